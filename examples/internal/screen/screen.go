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
		invalid := r == utf8.RuneError && size == 1
		control := unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
		switch {
		case r == '\t':
			out.WriteByte(' ')
		case invalid || control:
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
	on := ansi.Style{}.Bold().Underline(true).String()
	off := ansi.Style{}.Normal().Underline(false).String()
	var out strings.Builder
	for _, r := range ranges {
		from := max(r.Start, start)
		to := min(r.End, end)
		if from < to {
			out.WriteString(Plain(text[start:from]) + on + Plain(text[from:to]) + off)
			start = to
		}
	}
	return out.String() + Plain(text[start:end])
}

// Line is [Highlighted] for a line of any length in so many columns. If the
// highlights do not fit, it leaves out the start to show them.
func Line(text string, ranges []listkit.TextRange, columns int) string {
	start := lineStart(text, ranges, columns)
	ellipsis := ""
	if start > 0 {
		ellipsis = "…"
	}
	end := min(len(text), start+32*columns) // no character of any use has more bytes
	return ansi.Truncate(ellipsis+Highlighted(text, ranges, start, end), columns, "…")
}

// lineStart returns the byte at which Line starts to draw: 0 if the highlights fit,
// and otherwise far enough on to show the last one, but never past the first.
func lineStart(text string, ranges []listkit.TextRange, columns int) int {
	if len(ranges) == 0 {
		return 0
	}
	firstStart := ranges[0].Start
	lastEnd := ranges[len(ranges)-1].End
	if lastEnd <= columns {
		return 0
	}
	// A rune has at most 4 bytes, so there is no need to measure all of a long line.
	head := text[:min(lastEnd, 4*columns+4)]
	if ansi.StringWidth(Plain(head)) < columns {
		return 0
	}
	start := min(firstStart, lastEnd-columns+2) // 2 for an ellipsis at each end
	for start > 0 && !utf8.RuneStart(text[start]) && start < firstStart {
		start++
	}
	return start
}
