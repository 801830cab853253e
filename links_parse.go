package listkit

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/listkit/listkit/internal/limits"
)

const linkSpace = " \t"

// ParseLinks reads the values of a response's Link headers (RFC 8288):
//
//	links, err := listkit.ParseLinks(res.Header.Values("Link")...)
//
// Names are read in any letter case, "previous" is "prev", and one link may have
// several relations. The first link of a relation wins. Other relations are
// ignored, as are links with an anchor, which are about another resource. URLs
// come back as written, so resolve a relative one against the request's.
//
// A malformed header is an error, as is more than 64 KiB of them.
func ParseLinks(headers ...string) (Links, error) {
	size := 0
	for _, header := range headers {
		if size += len(header); size > limits.LinkBytes {
			return Links{}, fmt.Errorf("listkit: the Link header %s is too long; want at most %d bytes in all", limits.Quote(header), limits.LinkBytes)
		}
	}
	var links Links
	slots := map[string]*string{"first": &links.First, "prev": &links.Prev, "previous": &links.Prev, "next": &links.Next, "last": &links.Last}
	for _, header := range headers {
		for s := linkScanner(header); s.skip(linkSpace + ","); {
			start := string(s)
			target, rels, ok := s.link()
			if !ok {
				return Links{}, fmt.Errorf(`listkit: bad link %s in a Link header; want <url>; rel="next"`, limits.Quote(start))
			}
			for rel := range strings.FieldsSeq(strings.ToLower(rels)) {
				if slot := slots[rel]; slot != nil && *slot == "" {
					*slot = target
				}
			}
		}
	}
	return links, nil
}

// A linkScanner is the unread rest of a Link header.
type linkScanner string

// skip passes any of these bytes, and reports whether anything is left.
func (s *linkScanner) skip(set string) bool {
	*s = linkScanner(strings.TrimLeft(string(*s), set))
	return *s != ""
}

// accept passes spaces and then c, if that is what comes next.
func (s *linkScanner) accept(c byte) bool {
	if !s.skip(linkSpace) || (*s)[0] != c {
		return false
	}
	*s = (*s)[1:]
	return true
}

// until passes and returns what comes before any of these bytes, or the end.
func (s *linkScanner) until(set string) string {
	text := string(*s)
	if end := strings.IndexAny(text, set); end >= 0 {
		text = text[:end]
	}
	*s = (*s)[len(text):]
	return text
}

// link reads one link, and returns its target and its relations.
func (s *linkScanner) link() (target, rels string, ok bool) {
	if !s.accept('<') {
		return "", "", false
	}
	target = strings.Trim(s.until("<>"), linkSpace)
	if !s.accept('>') || strings.ContainsFunc(target, unicode.IsControl) {
		return "", "", false
	}
	sawRel, anchored := false, false
	for s.accept(';') {
		s.skip(linkSpace)
		name := strings.ToLower(s.until(linkSpace + `=;,"<`))
		value, ok := s.value()
		if !ok {
			return "", "", false
		}
		if name == "rel" && !sawRel { // any further rel must be ignored
			rels, sawRel = value, true
		}
		anchored = anchored || name == "anchor" && value != ""
	}
	if anchored {
		rels = ""
	}
	return target, rels, !s.skip(linkSpace) || s.accept(',')
}

// value reads a parameter's value, if it has one: a token or a quoted string.
func (s *linkScanner) value() (value string, ok bool) {
	if !s.accept('=') {
		return "", true
	}
	if !s.accept('"') {
		return strings.Trim(s.until(`;,"<`), linkSpace), true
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
