// Package linkheader reads and writes the syntax of a Link header (RFC 8288).
//
// It knows no relation by name. Parse reads each byte once, and a target that it
// returns has no control character and no angle bracket.
package linkheader

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/listkit/listkit/internal/limits"
)

const space = " \t"

// notInURLs are the visible ASCII characters that RFC 3986 allows nowhere in a URL.
const notInURLs = `<>"\{}|^` + "`"

// A Link is a URL, as written, and its relations in lower case. A link about
// another resource, which is one with an anchor, has none; nor has one that is
// marked results="false".
type Link struct {
	Target string
	Rels   []string
}

// Format returns one link of a header. Bytes that a URL may not hold are
// percent-encoded, so that the target cannot break out of its brackets. The
// relation must need no escapes.
func Format(target, rel string) string {
	var escaped []byte
	for _, c := range []byte(target) {
		visible := c > ' ' && c <= '~'
		excluded := strings.IndexByte(notInURLs, c) >= 0
		if visible && !excluded {
			escaped = append(escaped, c)
		} else {
			escaped = fmt.Appendf(escaped, "%%%02X", c)
		}
	}
	return "<" + string(escaped) + `>; rel="` + rel + `"`
}

// Parse returns the links of one header, or an error that quotes the bad one.
func Parse(header string) ([]Link, error) {
	var links []Link
	s := scanner(header)
	for {
		s.skip(space + ",")
		if s == "" {
			return links, nil
		}
		start := string(s)
		link, ok := s.link()
		if !ok {
			return nil, fmt.Errorf(`listkit: bad link %s in a Link header; want <url>; rel="next"`, limits.Quote(start))
		}
		links = append(links, link)
	}
}

// A scanner is the unread rest of a Link header.
type scanner string

// skip passes any of these bytes.
func (s *scanner) skip(set string) {
	*s = scanner(strings.TrimLeft(string(*s), set))
}

// accept passes spaces and then c, if that is what comes next.
func (s *scanner) accept(c byte) bool {
	s.skip(space)
	if *s == "" || (*s)[0] != c {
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

// link reads one link, up to the comma after it or the end of the header.
func (s *scanner) link() (link Link, ok bool) {
	target, ok := s.target()
	if !ok {
		return Link{}, false
	}
	rels, ok := s.params()
	if !ok {
		return Link{}, false
	}
	s.skip(space)
	if *s != "" && (*s)[0] != ',' {
		return Link{}, false
	}
	return Link{Target: target, Rels: strings.Fields(strings.ToLower(rels))}, true
}

// target reads a URL in angle brackets.
func (s *scanner) target() (target string, ok bool) {
	if !s.accept('<') {
		return "", false
	}
	target = strings.Trim(s.until("<>"), space)
	if !s.accept('>') {
		return "", false
	}
	return target, !strings.ContainsFunc(target, unicode.IsControl)
}

// params reads a link's parameters, and returns the value of its rel, or "" if
// the link is one to ignore.
func (s *scanner) params() (rels string, ok bool) {
	var sawRel, ignored bool
	for s.accept(';') {
		s.skip(space)
		name := strings.ToLower(s.until(space + `=;,"<`))
		value, ok := s.value()
		if !ok {
			return "", false
		}
		switch {
		case name == "rel" && !sawRel: // the RFC says to ignore any further rel
			rels = value
			sawRel = true
		case name == "anchor" && value != "":
			ignored = true
		case name == "results" && strings.EqualFold(value, "false"):
			ignored = true
		}
	}
	if ignored {
		return "", true
	}
	return rels, true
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
		// What is left is a backslash and the byte that it escapes, unless the
		// header ends inside the quotes.
		if len(*s) < 2 {
			return "", false
		}
		text.WriteByte((*s)[1])
		*s = (*s)[2:]
	}
}
