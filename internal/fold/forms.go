package fold

import (
	"cmp"
	"strings"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// A form is what is known of one rune.
type form struct {
	text      string // folded
	continues bool   // it belongs to the character before it
	mark      bool   // it is nothing but marks
	bare      bool   // marks after it are dropped
}

func (f *form) appendTo(out []byte) []byte {
	switch len(f.text) { // the common lengths, without a call to copy
	case 1:
		return append(out, f.text[0])
	case 2:
		return append(out, f.text[0], f.text[1])
	}
	return append(out, f.text...)
}

const pageSize = 128

// forms remembers each page of runes that has been met, since asking x/text for
// every character of every row would take some twenty times as long.
var forms [(unicode.MaxRune + 1) / pageSize]atomic.Pointer[[pageSize]form]

// formAt returns the form of the rune at s[i], and its size. A byte that is not
// UTF-8 stands for U+FFFD.
func formAt(s string, i int) (*form, int) {
	r, size := utf8.DecodeRuneInString(s[i:])
	page := forms[r/pageSize].Load()
	if page == nil {
		page = fillPage(r / pageSize)
	}
	return &page[r%pageSize], size
}

func fillPage(n rune) *[pageSize]form {
	page, folder := new([pageSize]form), cases.Fold()
	for i := range page {
		page[i] = formOf(n*pageSize+rune(i), folder)
	}
	forms[n].Store(page) // a goroutine that races with this one stores the same
	return page
}

const breve = "\u0306"

// plainLetters are those that readers take for accented ones, though Unicode
// does not take them apart.
var plainLetters = map[string]string{"ı": "i", "ø": "o", "ł": "l", "đ": "d", "æ": "ae", "œ": "oe"}

func formOf(r rune, folder cases.Caser) form {
	parts := norm.NFKD.String(string(r))
	first, _ := utf8.DecodeRuneInString(parts)
	f := form{mark: true, continues: unicode.IsMark(first) || !norm.NFC.PropertiesString(parts).BoundaryBefore()}
	for _, part := range parts {
		switch {
		case !unicode.IsMark(part):
			folded := strings.ToLower(folder.String(string(part))) // which leaves Cherokee in either case
			f.text += cmp.Or(plainLetters[folded], folded)
			f.mark, f.bare = false, unicode.IsLetter(part) &&
				unicode.In(part, unicode.Latin, unicode.Greek, unicode.Cyrillic, unicode.Arabic, unicode.Hebrew)
		case !f.bare, string(part) == breve && strings.HasSuffix(f.text, "и"):
			f.text += string(part)
		}
	}
	f.text = norm.NFC.String(f.text)
	return f
}
