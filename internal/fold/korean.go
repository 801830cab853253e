package fold

import "strings"

// A Korean syllable is typed a key at a time, and a consonant joins the syllable before
// it until a vowel claims it. On the way to 서울 the screen shows ㅅ, 서, 성 and 서우.
// None of those is part of 서울, but their keystrokes are each a prefix of its own:
//
//	ㅅ  ㅅㅓ  ㅅㅓㅇ  ㅅㅓㅇㅜ  ㅅㅓㅇㅜㄹ
//
// So searches compare keystrokes, as on the standard two-set keyboard.

// koreanKeys has the keys for each part of a syllable, as NFKD gives the parts.
var koreanKeys = func() map[rune]string {
	keys := map[rune]string{
		// Typed alone, ㅀ and ㅄ become these, and not the last consonants below.
		'\u111a': "ㄹㅎ",
		'\u1121': "ㅂㅅ",
	}
	addFrom := func(first rune, list string) {
		for i, typed := range strings.Fields(list) {
			keys[first+rune(i)] = typed
		}
	}
	// First consonants, vowels and last consonants, each in Unicode's order.
	addFrom('\u1100', "ㄱ ㄲ ㄴ ㄷ ㄸ ㄹ ㅁ ㅂ ㅃ ㅅ ㅆ ㅇ ㅈ ㅉ ㅊ ㅋ ㅌ ㅍ ㅎ")
	addFrom('\u1161', "ㅏ ㅐ ㅑ ㅒ ㅓ ㅔ ㅕ ㅖ ㅗ ㅗㅏ ㅗㅐ ㅗㅣ ㅛ ㅜ ㅜㅓ ㅜㅔ ㅜㅣ ㅠ ㅡ ㅡㅣ ㅣ")
	addFrom('\u11a8', "ㄱ ㄲ ㄱㅅ ㄴ ㄴㅈ ㄴㅎ ㄷ ㄹ ㄹㄱ ㄹㅁ ㄹㅂ ㄹㅅ ㄹㅌ ㄹㅍ ㄹㅎ ㅁ ㅂ ㅂㅅ ㅅ ㅆ ㅇ ㅈ ㅊ ㅋ ㅌ ㅍ ㅎ")
	return keys
}()

// koreanKeystrokes replaces the parts of syllables in a decomposed text by their keys.
func koreanKeystrokes(decomposed string) string {
	var out strings.Builder
	for _, r := range decomposed {
		if keys, ok := koreanKeys[r]; ok {
			out.WriteString(keys)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}
