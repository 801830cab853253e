//go:build unix

package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const asProgram = "LISTKIT_TEST_AS_PICK"

// TestMain lets the tests run this binary as the program.
func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	os.Exit(m.Run())
}

func command(t *testing.T, args ...string) (*exec.Cmd, *bytes.Buffer) {
	self, err := os.Executable()
	require.NoError(t, err)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	cmd, out := exec.CommandContext(ctx, self, args...), new(bytes.Buffer)
	cmd.Env, cmd.Stdout = append(os.Environ(), asProgram+"=1", "TERM=xterm-256color", "GORACE=atexit_sleep_ms=0"), out
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true} // away from any real terminal
	return cmd, out
}

func status(cmd *exec.Cmd) int {
	_ = cmd.Wait() // the status says it
	return cmd.ProcessState.ExitCode()
}

func TestFilter(t *testing.T) {
	long := strings.Repeat("x", 1<<20) + "b"
	for _, c := range []struct {
		input, text, want string
		status            int
	}{
		{"crab\r\nab\r\nx\r\nab", "ab", "ab\nab\ncrab\n", 0},
		{"\uFEFFa\n\n\xff\x1b\n", "", "a\n\n\xff\x1b\n", 0},
		{"\xff\xfea\x00\r\x00\n\x00\x22\x6f", "", "a\n漢\n", 0},
		{"\xfe\xff\x00a", "a", "a\n", 0},
		{"\xffa\n", "a", "\xffa\n", 0},
		{"a\n" + long, "b", long + "\n", 0},
		{"a\n", "z", "", 1},
		{"\uFEFF", "", "", 1},
	} {
		cmd, out := command(t, "-filter", c.text)
		cmd.Stdin = strings.NewReader(c.input)
		require.NoError(t, cmd.Start())
		assert.Equal(t, c.status, status(cmd))
		assert.True(t, out.String() == c.want, "%.40q gave %.40q", c.input, out)
	}
}

func TestWithoutAPipe(t *testing.T) {
	for args, want := range map[string]string{"-filter=maintest": "0 main_test.go\n", "stray": "2 ", "-nope": "2 ", "": "2 "} {
		cmd, out := command(t, strings.Fields(args)...)
		require.NoError(t, cmd.Start())
		assert.Equal(t, want, fmt.Sprint(status(cmd), " ", out), args)
	}
}

// A terminal has the program on a pseudo-terminal, with pipes at both ends.
type terminal struct {
	t     *testing.T
	cmd   *exec.Cmd
	tty   *os.File
	input io.Writer
	out   *bytes.Buffer
}

func startTerminal(t *testing.T) terminal {
	cmd, out := command(t)
	input, err := cmd.StdinPipe()
	require.NoError(t, err)
	tty, err := pty.StartWithAttrs(cmd, &pty.Winsize{Cols: 24, Rows: 5}, &syscall.SysProcAttr{Setsid: true, Setctty: true, Ctty: 2})
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, tty.Close()) })
	return terminal{t, cmd, tty, input, out}
}

// send writes text, and reads the screen until it has drawn what is awaited.
func (term terminal) send(to io.Writer, text, awaited string) {
	term.t.Helper()
	_, err := io.WriteString(to, text)
	require.NoError(term.t, err)
	for drawn, chunk := "", make([]byte, 4096); !strings.Contains(ansi.Strip(drawn), awaited); {
		n, err := term.tty.Read(chunk)
		require.NoError(term.t, err, "waiting for %q after %q", awaited, drawn)
		drawn += string(chunk[:n])
	}
}

// finish presses keys, and returns the exit status and the output.
func (term terminal) finish(keys string) string {
	term.send(term.tty, keys, "")
	_, _ = io.Copy(io.Discard, term.tty) // which ends in an error when the program does
	return fmt.Sprint(status(term.cmd), " ", term.out)
}

func TestPickingWhileLinesArrive(t *testing.T) {
	term := startTerminal(t)
	term.send(term.input, "same\nsame\nother\x1b[2J\r\n", `other\x1b[2J`)
	term.send(term.tty, "\t\t", "marked")
	term.send(term.input, "four\nfive\nLATE\n", "6")
	term.send(term.tty, "lt", "LATE")
	assert.Equal(t, "0 same\nsame\nother\x1b[2J\nLATE\n", term.finish("\t\x15o h\t\r"))
}

func TestExits(t *testing.T) {
	for keys, want := range map[string]string{"\x1b[B\r": "0 two\n", "zz\x7f\r": "1 ", "\x1b": "130 ", "\t\x03": "130 "} {
		term := startTerminal(t)
		term.send(term.input, "one\ntwo\n", "two")
		assert.Equal(t, want, term.finish(keys), "%q", keys)
	}
}
