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
	text       string // folded
	continues  bool   // it belongs to the character before it
	onlyMarks  bool   // it is nothing but marks
	dropsMarks bool   // marks after it are dropped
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

// forms caches each page of runes that has been met, since asking x/text for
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

// fillPage works out the forms of page n, and caches them.
func fillPage(n rune) *[pageSize]form {
	page := new([pageSize]form)
	folder := cases.Fold()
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

// formOf takes a rune apart (NFKD), folds the parts, and puts together those that stay.
func formOf(r rune, folder cases.Caser) form {
	parts := norm.NFKD.String(string(r))
	first, _ := utf8.DecodeRuneInString(parts)
	f := form{
		continues: unicode.IsMark(first) || !norm.NFC.PropertiesString(parts).BoundaryBefore(),
		onlyMarks: true,
	}
	for _, part := range parts {
		if unicode.IsMark(part) {
			makesShortI := string(part) == breve && strings.HasSuffix(f.text, "и") // й
			if !f.dropsMarks || makesShortI {
				f.text += string(part)
			}
			continue
		}
		// The folder alone leaves Cherokee in either case.
		folded := strings.ToLower(folder.String(string(part)))
		f.text += cmp.Or(plainLetters[folded], folded)
		f.onlyMarks = false
		f.dropsMarks = ignoresMarks(part)
	}
	f.text = norm.NFC.String(f.text)
	return f
}

// ignoresMarks reports whether r is a letter of a script in which people often
// search without typing the marks.
func ignoresMarks(r rune) bool {
	return unicode.IsLetter(r) &&
		unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic, unicode.Arabic, unicode.Hebrew)
}
