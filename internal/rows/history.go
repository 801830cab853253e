package rows

import (
	"reflect"
	"slices"
	"strings"

	"github.com/listkit/listkit/internal/nodesize"
	"github.com/listkit/listkit/internal/search"
	"github.com/listkit/listkit/internal/seq"
)

// The limits of a history. The comment of View.Search states them.
const (
	maxHistoryTexts = 64
	maxHistoryBytes = 32 << 20 // 12 letters over a million paths take about half
)

// A Query is the text of a built-in searcher. The zero value has no words, and
// matches every item.
type Query struct {
	Text    string
	Pattern *search.Pattern // compiled from Text
}

// narrows reports whether q has words, and is sure to match no item that an earlier
// query does not.
func (q Query) narrows(earlier Query) bool {
	if q.Pattern == nil {
		return false
	}
	return earlier.Pattern == nil || q.Pattern.Narrows(earlier.Pattern)
}

// extends reports whether q may have come from another query by typing. Typing need
// not narrow: и and a combining breve are й, which matches other items.
func (q Query) extends(earlier Query) bool {
	if q.Text == earlier.Text {
		return false
	}
	return strings.HasPrefix(q.Text, earlier.Text) || q.narrows(earlier)
}

// A history is what shorter search texts found in one source under one filter,
// newest first. It makes deleting a letter free.
//
// It never changes, so forks of a view share it without a lock. It points to no
// Rows and no matches, since those grow when an old snapshot is read further. So
// its size is known when it is made, and it keeps no other version alive.
type history[T any] []finding[T]

// A finding is what had been worked out for a search text when another replaced it.
type finding[T any] struct {
	test  Test[T]
	count int // of matches
	bytes int // about how much memory it holds

	// The matches, in one of their two forms. Both are nil if every item is a row.
	flat     *hits
	labelled *seq.Seq[int]

	sorted *prefix[T] // nil if no rows were read, or the order has changed
}

// Searched returns the same items under a test that differs from r's only in its
// Query and what follows from that. The order may differ only in Ranked.
//
// If the text is in r's history, no item is tested. Otherwise only the matches of
// a text that it narrows are, if there is one.
func (r *Rows[T]) Searched(test Test[T], order Order[T]) *Rows[T] {
	earlier := r.history
	if current, ok := r.finding(); ok {
		earlier = slices.Concat(history[T]{current}, earlier)
	}

	next := New(r.source, test, order)
	next.history = earlier.keptFor(test.Query)
	for _, f := range earlier {
		if f.test.Query.Text == test.Query.Text {
			f.restore(next.matches)
			next.sorted.Store(f.sorted)
			return next
		}
	}
	next.within.Store(r.candidatesFor(test.Query, earlier))
	return next
}

// candidatesFor returns the fewest known matches that include those of a query, or
// nil for all the items.
func (r *Rows[T]) candidatesFor(query Query, earlier history[T]) *matches[T] {
	// These may be too large for a history, so they are considered apart.
	var best *matches[T]
	if query.narrows(r.test.Query) {
		best = r.nearestKnown()
	}
	fewest := r.source.Len()
	if best != nil {
		fewest = best.Len()
	}

	for _, f := range earlier {
		if f.count < fewest && query.narrows(f.test.Query) {
			best = &matches[T]{source: r.source, test: f.test}
			f.restore(best)
			fewest = f.count
		}
	}
	return best
}

// finding returns what r has worked out so far, and whether that is anything.
func (r *Rows[T]) finding() (f finding[T], ok bool) {
	sorted := r.sorted.Load()
	if sorted == nil && !r.known() {
		return f, false
	}
	f = finding[T]{test: r.test, count: r.Len(), sorted: sorted.trimmed()}

	// The flat form is the smaller, but an edit leaves only the labelled one.
	f.flat = r.flat.value.Load()
	if f.flat == nil {
		f.labelled = r.labelled.value.Load()
	}
	f.bytes = f.size()
	return f, true
}

// restore gives f's matches to m, which nobody sees yet.
func (f *finding[T]) restore(m *matches[T]) {
	m.flat.value.Store(f.flat)
	m.labelled.value.Store(f.labelled)
}

// size returns about how many bytes f holds.
func (f *finding[T]) size() int {
	const patternBytes = 32 // for each byte of text: a pattern has a string for each letter
	size := patternBytes * len(f.test.Query.Text)
	if f.flat != nil {
		size += f.flat.size()
	}
	if f.labelled != nil {
		size += sizeOfSeq(f.labelled)
	}
	if f.sorted != nil {
		size += sizeOfSeq(&f.sorted.Seq)
	}
	return size
}

// sizeOfSeq returns about the most bytes that a sequence holds: its leaves may be
// half empty, and it has a buffer at each end. What the items point to is the list's.
func sizeOfSeq[T any](s *seq.Seq[T]) int {
	const labelBytes = 8
	slots := 2 * (s.Len() + nodesize.LeafCap)
	return slots * (int(reflect.TypeFor[T]().Size()) + labelBytes)
}

// trimmed returns at most the first MaxFirst rows of p, which may be nil. A full
// sort would push the matches of many texts out of a history.
func (p *prefix[T]) trimmed() *prefix[T] {
	if p == nil || p.Len() <= MaxFirst {
		return p
	}
	short := &prefix[T]{Seq: p.Seq, picked: MaxFirst}
	short.Remove(MaxFirst, short.Len())
	return short
}

// keptFor returns the findings that deleting from a query's text can lead back to,
// as far as they fit in the limits. Newer ones go first.
func (h history[T]) keptFor(query Query) history[T] {
	var kept history[T]
	room := maxHistoryBytes
	for _, f := range h {
		if len(kept) == maxHistoryTexts {
			break
		}
		if f.bytes <= room && query.extends(f.test.Query) {
			kept = append(kept, f)
			room -= f.bytes
		}
	}
	return kept
}

// unsorted returns h for another order: with its matches, but no sorted rows.
func (h history[T]) unsorted() history[T] {
	h = slices.Clone(h)
	for i := range h {
		h[i].sorted = nil
		h[i].bytes = h[i].size()
	}
	return h
}
