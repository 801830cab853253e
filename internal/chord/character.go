package chord

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// isCharacter reports whether text is what a user would call one character: a
// rune with any marks, a syllable, a flag, or emoji joined into one.
func isCharacter(text string) bool {
	const joiner = '\u200d'
	isRegional := func(r rune) bool { return unicode.Is(unicode.Regional_Indicator, r) }
	var last rune
	for i, r := range text {
		isSkinToneOrTag := 0x1F3FB <= r && r <= 0x1F3FF || 0xE0020 <= r && r <= 0xE007F
		continues := unicode.IsMark(r) || r == joiner || last == joiner || isSkinToneOrTag ||
			i == utf8.UTFMax && isRegional(last) && isRegional(r)
		if unicode.IsControl(r) || i > 0 && !continues && !endsSyllable(last, text[i:]) {
			return false
		}
		last = r
	}
	return text != "" && utf8.ValidString(text)
}

// endsSyllable reports whether the first rune of rest is a letter that joins the
// one before: Thai's ำ, which starts with a mark, or a Hangul vowel or final.
func endsSyllable(last rune, rest string) bool {
	first, _ := utf8.DecodeRune(norm.NFKD.PropertiesString(rest).Decomposition())
	return unicode.IsMark(first) || unicode.Is(unicode.Hangul, last) && !norm.NFC.PropertiesString(rest).BoundaryBefore()
}
