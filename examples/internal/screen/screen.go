// Package screen draws text from outside on a terminal.
package screen

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"

	"github.com/listkit/listkit"
)

// Plain returns text that cannot control a terminal. Control codes and bytes that
// are not UTF-8 are spelled out, as in \x1b, and a tab is a space.
func Plain(text string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == '\t':
			out.WriteByte(' ')
		case r == utf8.RuneError && size == 1, unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control):
			out.WriteString(strings.Trim(strconv.QuoteToASCII(text[:size]), `"`))
		default:
			out.WriteString(text[:size])
		}
		text = text[size:]
	}
	return out.String()
}

// Highlighted is [Plain] for the bytes [start, end) of a text, with what lies in
// the ranges bold and underlined. Any other style stays on.
func Highlighted(text string, ranges []listkit.TextRange, start, end int) string {
	on, off := ansi.Style{}.Bold().Underline(true).String(), ansi.Style{}.Normal().Underline(false).String()
	var out strings.Builder
	for _, r := range ranges {
		if from, to := max(r.Start, start), min(r.End, end); from < to {
			out.WriteString(Plain(text[start:from]) + on + Plain(text[from:to]) + off)
			start = to
		}
	}
	return out.String() + Plain(text[start:end])
}

// Line is [Highlighted] for a line of any length in so many columns. If the
// highlights do not fit, it leaves out the start to show them.
func Line(text string, ranges []listkit.TextRange, columns int) string {
	start, cut := 0, ""
	if n := len(ranges); n > 0 && ranges[n-1].End > columns && ansi.StringWidth(Plain(text[:min(ranges[n-1].End, 4*columns+4)])) >= columns {
		start = min(ranges[0].Start, ranges[n-1].End-columns+2)
	}
	for start > 0 && !utf8.RuneStart(text[start]) && start < ranges[0].Start {
		start++
	}
	if start > 0 {
		cut = "…"
	}
	end := min(len(text), start+32*columns) // no character of any use has more bytes
	return ansi.Truncate(cut+Highlighted(text, ranges, start, end), columns, "…")
}
