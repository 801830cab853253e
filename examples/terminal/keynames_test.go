package main

import (
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/gdamore/tcell/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

// libraryMods returns the modifiers as each library has them.
func libraryMods(mods listkit.Mods) (teaMods tea.KeyMod, tcellMods tcell.ModMask) {
	for i := range 4 {
		if mods&(1<<i) != 0 {
			teaMods |= []tea.KeyMod{tea.ModCtrl, tea.ModAlt, tea.ModShift, tea.ModMeta}[i]
			tcellMods |= []tcell.ModMask{tcell.ModCtrl, tcell.ModAlt, tcell.ModShift, tcell.ModMeta}[i]
		}
	}
	return teaMods, tcellMods
}

func parsed(t *testing.T, name string) listkit.KeyEvent {
	t.Helper()
	e, err := listkit.ParseKey(name)
	require.NoError(t, err)
	return e
}

func TestNamedKeysOfBothLibraries(t *testing.T) {
	shared := map[rune]tcell.Key{
		tea.KeyUp: tcell.KeyUp, tea.KeyDown: tcell.KeyDown, tea.KeyLeft: tcell.KeyLeft, tea.KeyRight: tcell.KeyRight,
		tea.KeyHome: tcell.KeyHome, tea.KeyEnd: tcell.KeyEnd, tea.KeyPgUp: tcell.KeyPgUp, tea.KeyPgDown: tcell.KeyPgDn,
		tea.KeyEnter: tcell.KeyEnter, tea.KeyTab: tcell.KeyTab, tea.KeyEscape: tcell.KeyEsc, tea.KeyBackspace: tcell.KeyBackspace2,
		tea.KeyInsert: tcell.KeyInsert, tea.KeyDelete: tcell.KeyDelete, tea.KeyBegin: tcell.KeyCenter,
		tea.KeyPause: tcell.KeyPause, tea.KeyPrintScreen: tcell.KeyPrint, tea.KeyMenu: tcell.KeyMenu,
		tea.KeyCapsLock: tcell.KeyCapsLock, tea.KeyScrollLock: tcell.KeyScrollLock, tea.KeyNumLock: tcell.KeyNumLock,
	}
	for n := range 63 {
		shared[tea.KeyF1+rune(n)] = tcell.KeyF1 + tcell.Key(n)
	}
	for code, key := range shared {
		for mods := range listkit.Mods(16) {
			teaMods, tcellMods := libraryMods(mods)
			want := listkit.KeyEvent{Key: tea.KeyPressMsg{Code: code}.String(), Mods: mods}
			teaName := tea.KeyPressMsg{Code: code, Mod: teaMods}.String()
			assert.Equal(t, want, parsed(t, teaName))
			assert.Equal(t, want, parsed(t, tcell.NewEventKey(key, 0, tcellMods).Name()))
			assert.Equal(t, teaName, want.String())
		}
	}
}

func TestCharactersOfBothLibraries(t *testing.T) {
	for _, r := range "asz7+-[]? éж語" {
		for mods := range listkit.Mods(16) {
			if mods == listkit.ModShift {
				continue // both report the shifted character instead
			}
			teaMods, tcellMods := libraryMods(mods)
			teaName := tea.KeyPressMsg{Code: r, Mod: teaMods}.String()
			assert.Equal(t, parsed(t, teaName), parsed(t, tcell.NewEventKey(tcell.KeyRune, r, tcellMods).Name()), teaName)
		}
	}
	assert.Equal(t, "shift+g", parsed(t, tea.KeyPressMsg{Code: 'g', Text: "G", Mod: tea.ModShift}.String()).String())
	assert.Equal(t, "shift+g", parsed(t, tcell.NewEventKey(tcell.KeyRune, 'G', tcell.ModShift).Name()).String())
}

func TestEveryNameOfEitherLibraryParses(t *testing.T) {
	for _, name := range tcell.KeyNames {
		parsed(t, name)
	}
	for code := tea.KeyUp; code <= tea.KeyIsoLevel5Shift; code++ {
		parsed(t, tea.KeyPressMsg{Code: code}.String())
	}
}
