package listkit

import "github.com/listkit/listkit/internal/pages"

// This file is what an Infinite asks of the AsyncList under it.

// loadNews is what has happened to a list since an earlier state.
type loadNews struct {
	restarted bool     // its rows began with another first page
	resorted  bool     // they were sorted on the client
	arrival   *arrival // a later page came, or a refresh ended
}

func (a *AsyncList[T]) since(earlier *AsyncList[T]) loadNews {
	news := loadNews{restarted: a.firstID != earlier.firstID, resorted: a.resorts != earlier.resorts}
	if a.arrival.id != earlier.arrival.id {
		news.arrival = new(a.arrival)
	}
	return news
}

// underWindow returns a list that leaves it to its holder to call trimmed.
func (a AsyncList[T]) underWindow() AsyncList[T] {
	a.windowed = true
	return a
}

// wants reports whether the page beyond an end may be asked for without the
// user's word.
func (a *AsyncList[T]) wants(end pages.End) bool {
	return a.pending == nil && !a.halted && a.opensAt(end)
}

func (a *AsyncList[T]) isFront(end pages.End) bool { return a.rows.isFront(end) }

func (a *AsyncList[T]) loadsBothWays() bool { return a.rows.bothWays }

func (a *AsyncList[T]) isBounded() bool { return a.rows.bounded() }
