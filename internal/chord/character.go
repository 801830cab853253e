package chord

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// isCharacter reports whether text is what a user would call one character: a
// rune with any marks, a syllable, a flag, or emoji joined into one.
func isCharacter(text string) bool {
	var previous rune
	for i, r := range text {
		if unicode.IsControl(r) {
			return false
		}
		if i > 0 && !continuesCharacter(text, i, previous, r) {
			return false
		}
		previous = r
	}
	return text != "" && utf8.ValidString(text)
}

// continuesCharacter reports whether r, which is at text[i] and follows previous,
// belongs to the character that text starts with.
func continuesCharacter(text string, i int, previous, r rune) bool {
	const joiner = '\u200d' // ZERO WIDTH JOINER, which makes one emoji of two
	if unicode.IsMark(r) || r == joiner || previous == joiner {
		return true
	}
	isSkinTone := 0x1F3FB <= r && r <= 0x1F3FF
	isTag := 0xE0020 <= r && r <= 0xE007F // tags spell flags such as Scotland's
	if isSkinTone || isTag {
		return true
	}
	// A flag is two regional indicators of four bytes each. A third starts another.
	if i == utf8.UTFMax && isRegional(previous) && isRegional(r) {
		return true
	}
	return endsSyllable(previous, text[i:])
}

func isRegional(r rune) bool { return unicode.Is(unicode.Regional_Indicator, r) }

// endsSyllable reports whether the first rune of rest is a letter that joins the
// one before: Thai's ำ, which starts with a mark, or a Hangul vowel or final.
func endsSyllable(previous rune, rest string) bool {
	decomposed := norm.NFKD.PropertiesString(rest).Decomposition()
	first, _ := utf8.DecodeRune(decomposed)
	if unicode.IsMark(first) {
		return true
	}
	return unicode.Is(unicode.Hangul, previous) && !norm.NFC.PropertiesString(rest).BoundaryBefore()
}
