// Package linkheader reads the syntax of a Link header (RFC 8288).
//
// It reads each byte once, and knows no relation by name. A target that it
// returns has no control character and no angle bracket.
package linkheader

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/listkit/listkit/internal/limits"
)

const space = " \t"

// A Link is a URL, as written, and its relations in lower case. A link about
// another resource, which is one with an anchor, has none; nor has one that is
// marked results="false".
type Link struct {
	Target string
	Rels   []string
}

// Parse returns the links of one header, or an error that quotes the bad one.
func Parse(header string) ([]Link, error) {
	var links []Link
	for s := scanner(header); s.skip(space + ","); {
		start := string(s)
		target, rels, ok := s.link()
		if !ok {
			return nil, fmt.Errorf(`listkit: bad link %s in a Link header; want <url>; rel="next"`, limits.Quote(start))
		}
		links = append(links, Link{target, strings.Fields(strings.ToLower(rels))})
	}
	return links, nil
}

// A scanner is the unread rest of a Link header.
type scanner string

// skip passes any of these bytes, and reports whether anything is left.
func (s *scanner) skip(set string) bool {
	*s = scanner(strings.TrimLeft(string(*s), set))
	return *s != ""
}

// accept passes spaces and then c, if that is what comes next.
func (s *scanner) accept(c byte) bool {
	if !s.skip(space) || (*s)[0] != c {
		return false
	}
	*s = (*s)[1:]
	return true
}

// until passes and returns what comes before any of these bytes, or the end.
func (s *scanner) until(set string) string {
	text := string(*s)
	if end := strings.IndexAny(text, set); end >= 0 {
		text = text[:end]
	}
	*s = (*s)[len(text):]
	return text
}

// link reads one link, and returns its target and its relations.
func (s *scanner) link() (target, rels string, ok bool) {
	if !s.accept('<') {
		return "", "", false
	}
	target = strings.Trim(s.until("<>"), space)
	if !s.accept('>') || strings.ContainsFunc(target, unicode.IsControl) {
		return "", "", false
	}
	sawRel, void := false, false
	for s.accept(';') {
		s.skip(space)
		name := strings.ToLower(s.until(space + `=;,"<`))
		value, ok := s.value()
		if !ok {
			return "", "", false
		}
		if name == "rel" && !sawRel { // any further rel must be ignored
			rels, sawRel = value, true
		}
		void = void || name == "anchor" && value != "" || name == "results" && strings.EqualFold(value, "false")
	}
	if void {
		rels = ""
	}
	return target, rels, !s.skip(space) || s.accept(',')
}

// value reads a parameter's value, if it has one: a token or a quoted string.
func (s *scanner) value() (value string, ok bool) {
	if !s.accept('=') {
		return "", true
	}
	if !s.accept('"') {
		return strings.Trim(s.until(`;,"<`), space), true
	}
	var text strings.Builder
	for {
		text.WriteString(s.until(`"\`))
		if s.accept('"') {
			return text.String(), true
		}
		if len(*s) < 2 {
			return "", false
		}
		text.WriteByte((*s)[1]) // escaped by the backslash
		*s = (*s)[2:]
	}
}
