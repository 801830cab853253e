package fold

import (
	"strings"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// A form is what is known of one rune.
type form struct {
	text       string // folded for a search
	sortText   string // the same, but for Korean
	simple     rune   // its simple folding
	continues  bool   // it belongs to the character before it
	onlyMarks  bool   // it is nothing but marks
	dropsMarks bool   // marks after it are dropped
	emoji      bool   // a zero-width joiner can join it to another such
	inFlag     bool   // it is a regional letter, of which two make a flag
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

const (
	breve           = "\u0306"
	zeroWidthJoiner = "\u200d"
	tatweel         = '\u0640' // stretches an Arabic word, and means nothing

	regionalA = '\U0001F1E6'
	tagA      = '\U000E0061'
)

// formOf takes a rune apart (NFKD), folds the parts, and puts together those that stay.
func formOf(r rune, folder cases.Caser) form {
	parts := norm.NFKD.String(string(r))
	f := form{
		continues: continuesCharacter(parts),
		simple:    simpleRune(r),
		onlyMarks: true,
		emoji:     mayBeEmoji(r),
		inFlag:    unicode.Is(unicode.Regional_Indicator, r),
	}
	folded := ""
	for _, part := range parts {
		if isInvisible(part) {
			continue
		}
		if unicode.IsMark(part) {
			makesShortI := string(part) == breve && strings.HasSuffix(folded, "и") // й
			if !f.dropsMarks || makesShortI {
				folded += string(part)
			}
			continue
		}
		// The folder alone leaves Cherokee in either case.
		for _, small := range strings.ToLower(folder.String(string(part))) {
			folded += asTyped(small)
		}
		f.onlyMarks = false
		f.dropsMarks = ignoresMarks(part)
	}
	f.sortText = norm.NFC.String(folded)
	f.text = norm.NFC.String(koreanKeystrokes(folded))
	return f
}

// continuesCharacter reports whether a rune, taken apart, belongs to the one before.
func continuesCharacter(parts string) bool {
	first, _ := utf8.DecodeRuneInString(parts)
	if unicode.IsMark(first) || isInvisible(first) || isSkinTone(first) || isTag(first) {
		return true
	}
	// This is so for the vowel and the last consonant of a Korean syllable.
	return !norm.NFC.PropertiesString(parts).BoundaryBefore()
}

// spellings has the runes that people type as others, though Unicode does not say so.
var spellings = map[rune]string{
	// Readers take these for accented letters.
	'ı': "i", 'ø': "o", 'ł': "l", 'đ': "d", 'æ': "ae", 'œ': "oe",

	// A phone's keyboard turns ' and " into these, depending on its language.
	'‘': "'", '’': "'", '‚': "'", '‛': "'", '‹': "'", '›': "'",
	'“': `"`, '”': `"`, '„': `"`, '‟': `"`, '«': `"`, '»': `"`,

	// These are letters that look like an apostrophe, as in Hawaiʻi.
	'ʻ': "'", 'ʼ': "'",

	// Persian and Arabic keyboards give different runes for yeh and kaf.
	'\u06cc': "\u064a", '\u0649': "\u064a", '\u06a9': "\u0643",
}

// asTyped returns the spelling that stands for a small letter or a sign.
func asTyped(r rune) string {
	if spelling, ok := spellings[r]; ok {
		return spelling
	}
	isHiragana := 'ぁ' <= r && r <= 'ゖ' || r == 'ゝ'
	switch {
	case unicode.Is(unicode.Dash, r):
		return "-"
	case unicode.IsDigit(r):
		return string('0' + digitValue(r))
	case isHiragana:
		// Not the other way: ヷ has no hiragana, so it would fall apart and わ would find it.
		return string(r + ('ア' - 'あ'))
	}
	return string(r)
}

// digitValue returns a decimal digit's value. Unicode keeps each set of digits
// together, from 0 to 9, though one set may follow another directly.
func digitValue(r rune) rune {
	first := r
	for unicode.IsDigit(first - 1) {
		first--
	}
	return (r - first) % 10
}

// isInvisible reports whether a search ignores r: the tatweel, and characters that are
// not drawn, such as soft hyphens, joiners and variation selectors.
func isInvisible(r rune) bool {
	if isTag(r) {
		return false // tags are all that tells England's flag from Scotland's
	}
	if unicode.Is(unicode.Prepended_Concatenation_Mark, r) {
		return false // these are format characters, but are drawn
	}
	return r == tatweel ||
		unicode.In(r, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}

func isTag(r rune) bool { return '\U000E0020' <= r && r <= '\U000E007F' }

func isSkinTone(r rune) bool { return '\U0001F3FB' <= r && r <= '\U0001F3FF' }

// mayBeEmoji reports whether r may be part of an emoji made with joiners. Go has no
// table of emoji, so this takes every symbol, and the blocks kept for future emoji.
func mayBeEmoji(r rune) bool {
	if r < utf8.RuneSelf || unicode.Is(unicode.Regional_Indicator, r) {
		return false
	}
	return unicode.IsSymbol(r) || '\U0001F000' <= r && r <= '\U0001FAFF'
}

// ignoresMarks reports whether r is a letter of a script in which people often
// search without typing the marks.
func ignoresMarks(r rune) bool {
	return unicode.IsLetter(r) &&
		unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic, unicode.Arabic, unicode.Hebrew)
}
