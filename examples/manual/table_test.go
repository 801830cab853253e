package manual_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/listkit/listkit"
)

type Process struct {
	PID  int
	Name string
	CPU  int
}

type Table = listkit.View[Process]

var byPID = listkit.ListOptions[Process]{
	Key: listkit.IntKey(func(p Process) int { return p.PID }),
}

func newTable(processes []Process) Table {
	name := func(p Process) string { return p.Name }
	cpu := func(p Process) int { return p.CPU }
	table := listkit.NewView(listkit.NewList(processes, byPID), listkit.ViewOptions[Process]{
		PageSize: 20,
		Columns: listkit.Columns[Process]{
			"name": listkit.ByFunc(name, listkit.CompareNatural),
			"cpu":  listkit.By(cpu),
		},
		Searcher:      listkit.SearchWords(name),
		Focus:         listkit.FocusOnItem, // the focus follows its process
		KeepSelection: true,                // a search does not deselect what it hides
	})
	return table.SortBy(listkit.Sort{Column: "cpu", Desc: true})
}

func draw(w io.Writer, table Table) {
	start, end := table.Pagination().Bounds()
	for i := start; i < end; i++ {
		focus, box := " ", "[ ]"
		if i == table.Focus() {
			focus = ">"
		}
		if table.Selection().Has(table.KeyAt(i)) {
			box = "[x]"
		}
		p := table.At(i)
		_, _ = fmt.Fprintf(w, "%s %s %-8s %2d%%\n", focus, box, p.Name, p.CPU)
	}
}

func drawn(table Table) string {
	var out strings.Builder
	draw(&out, table)
	return out.String()
}

func TestEditUnderAView(t *testing.T) {
	table := newTable([]Process{{1, "nginx", 4}, {2, "postgres", 31}, {3, "cron", 0}})
	table = table.WithFocus(1).Toggle("1") // focus row 1, and select PID 1

	busy := table.List().Update("1", func(p Process) Process {
		p.CPU = 57
		return p
	})
	table = table.WithList(busy)

	assert.Equal(t, "> [x] nginx    57%\n  [ ] postgres 31%\n  [ ] cron      0%\n", drawn(table))
}

func poll(ctx context.Context, store *listkit.Store[Table], fetch func(context.Context) ([]Process, error)) {
	ticks := time.Tick(time.Second)
	for {
		processes, err := fetch(ctx) // outside Update, so that other updates do not wait for it
		if err != nil {
			log.Print(err) // the table keeps its rows
		} else {
			store.Update(func(table Table) Table {
				return table.WithList(table.List().Sync(processes, nil))
			})
		}
		select {
		case <-ticks:
		case <-ctx.Done():
			return
		}
	}
}

func sendChanges(ctx context.Context, store *listkit.Store[Table], send func(listkit.Change[Process]) error) error {
	sent := listkit.NewList(nil, byPID) // the receiver starts with no rows
	for table := range store.Watch(ctx) {
		rows := listkit.NewList(table.Rows(), byPID)
		for change := range rows.ChangesSince(sent) {
			if err := send(change); err != nil {
				return err
			}
		}
		sent = rows
	}
	return ctx.Err()
}

// scripted returns a source that gives these answers in turn. It fails for a nil one.
func scripted(answers ...[]Process) func(context.Context) ([]Process, error) {
	return func(context.Context) ([]Process, error) {
		answer := answers[0]
		answers = answers[1:]
		if answer == nil {
			return nil, errors.New("the source is down")
		}
		return answer, nil
	}
}

func TestPolledTable(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		fetch := scripted(
			[]Process{{1, "nginx", 4}, {2, "postgres", 31}, {3, "cron", 0}},
			nil,
			[]Process{{1, "nginx", 57}, {2, "postgres", 31}, {4, "postfix", 40}},
		)
		var mu sync.Mutex // guards screen and shown
		screen := &lastWrite{mu: &mu}

		store := listkit.NewStore(newTable(nil))
		go poll(ctx, store, fetch)
		go func() {
			for table := range store.Watch(ctx) {
				draw(screen, table)
			}
		}()

		var shown []Process
		go func() {
			_ = sendChanges(ctx, store, func(change listkit.Change[Process]) error {
				mu.Lock()
				defer mu.Unlock()
				shown = slices.Replace(shown, change.Index, change.Index+len(change.Removed), change.Added...)
				return nil
			})
		}()
		expect := func(want string) {
			t.Helper()
			synctest.Wait()
			mu.Lock()
			defer mu.Unlock()
			assert.Equal(t, want, drawn(store.Load()))
			assert.Equal(t, store.Load().Rows(), shown)
			assert.True(t, strings.HasSuffix(want, screen.text))
		}

		expect("> [ ] postgres 31%\n  [ ] nginx     4%\n  [ ] cron      0%\n")
		store.Update(func(table Table) Table { return table.Toggle("1") })
		store.Update(func(table Table) Table { return table.Search("post") })
		expect("> [ ] postgres 31%\n")

		time.Sleep(time.Second) // this poll fails
		expect("> [ ] postgres 31%\n")
		time.Sleep(time.Second)
		expect("  [ ] postfix  40%\n> [ ] postgres 31%\n")

		store.Update(func(table Table) Table { return table.Search("") })
		expect("  [x] nginx    57%\n  [ ] postfix  40%\n> [ ] postgres 31%\n")
	})
}

// A lastWrite is a screen with room for one line.
type lastWrite struct {
	mu   *sync.Mutex
	text string
}

func (w *lastWrite) Write(p []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.text = string(p)
	return len(p), nil
}
