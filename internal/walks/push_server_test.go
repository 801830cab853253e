package walks

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/listkit/listkit"
)

// A post is a row of a pushServer. Pages go forward by rising rank.
type post struct{ id, rank, version int }

func (p post) key() string    { return fmt.Sprint(p.id) }
func (p post) score() int     { return (p.id + p.version) % 5 }
func (p post) String() string { return fmt.Sprintf("%d@%dv%d", p.id, p.rank, p.version) }

// matches reports whether a search finds the post. Any text hides a third of them.
func (p post) matches(search string) bool { return search == "" || p.id%3 != 0 }

func byRank(a, b post) int { return cmp.Compare(a.rank, b.rank) }

// A layout says where new posts appear, and which way the pages run on screen.
type layout string

const (
	chatLayout layout = "chat" // the first page is the newest, at the bottom
	feedLayout layout = "feed" // the first page is the newest, at the top
	logLayout  layout = "log"  // the first page is the oldest, at the top
)

// A push tells of one change on the server.
type push struct {
	post    post
	deleted bool
}

// A pushServer pages through posts by keyset, and records each change as a push.
type pushServer struct {
	layout   layout
	pageSize int
	// eager gives a cursor without looking whether any post lies beyond it.
	eager bool
	// bare gives no cursors with an empty page.
	bare bool
	// stalls sometimes gives an empty page whose cursor leads on.
	stalls bool

	posts   []post // by rank
	ranks   []int  // every rank ever given, in order, so that none ties
	lastID  int
	history []push
}

const (
	rankStep  = 1000
	noRank    = 1 << 30 // beyond every rank
	cursorFmt = "%c%d"
)

var errDeadLink = errors.New("the link leads nowhere")

// rankCursor returns the cursor for the posts beyond a rank.
func rankCursor(rank int, backward bool) string {
	if backward {
		return fmt.Sprintf(cursorFmt, '<', rank)
	}
	return fmt.Sprintf(cursorFmt, '>', rank)
}

// onScreen is the server's order from top to bottom.
func (s *pushServer) onScreen(a, b post) int {
	if s.layout == chatLayout {
		return byRank(b, a)
	}
	return byRank(a, b)
}

func (s *pushServer) matching(search string) []post {
	return slices.DeleteFunc(slices.Clone(s.posts), func(p post) bool { return !p.matches(search) })
}

// outerRank returns a new rank before all others, or after them.
func (s *pushServer) outerRank(first bool) int {
	switch {
	case len(s.ranks) == 0:
		return 0
	case first:
		return s.ranks[0] - rankStep
	}
	return s.ranks[len(s.ranks)-1] + rankStep
}

func (s *pushServer) newestRank() int { return s.outerRank(s.layout != logLayout) }

// rankAfter returns a new rank a little after the given one.
func (s *pushServer) rankAfter(rank int) int {
	rank += rankStep / 50
	for slices.Contains(s.ranks, rank) {
		rank++
	}
	return rank
}

func (s *pushServer) add(rank int) {
	s.lastID++
	s.put(post{id: s.lastID, rank: rank})
}

func (s *pushServer) addNewest(n int) {
	for range n {
		s.add(s.newestRank())
	}
}

// put adds a post, or replaces the one with its id.
func (s *pushServer) put(p post) {
	s.posts = slices.DeleteFunc(s.posts, func(old post) bool { return old.id == p.id })
	i, _ := slices.BinarySearchFunc(s.posts, p, byRank)
	s.posts = slices.Insert(s.posts, i, p)
	if j, found := slices.BinarySearch(s.ranks, p.rank); !found {
		s.ranks = slices.Insert(s.ranks, j, p.rank)
	}
	s.history = append(s.history, push{post: p})
}

func (s *pushServer) remove(p post) {
	s.posts = slices.DeleteFunc(s.posts, func(old post) bool { return old.id == p.id })
	s.history = append(s.history, push{post: p, deleted: true})
}

// page answers a request as of now. With stall it finds no posts yet, and says to go on.
func (s *pushServer) page(req listkit.Request[post], stall bool) listkit.Page[post] {
	posts := s.matching(req.Search)
	side, rank := '>', -noRank
	if req.Cursor != "" {
		if _, err := fmt.Sscanf(req.Cursor, cursorFmt, &side, &rank); err != nil {
			panic(err)
		}
	}
	backward := side == '<'
	if backward != req.Backward {
		panic("the request goes against its cursor " + req.Cursor)
	}

	// The cursor lies between the ranks split-1 and split.
	split := rank + 1
	if backward {
		split = rank
	}
	lo, _ := slices.BinarySearchFunc(posts, post{rank: split}, byRank)
	hi := lo
	if !stall && backward {
		lo = max(lo-s.pageSize, 0)
	} else if !stall {
		hi = min(hi+s.pageSize, len(posts))
	}

	page := listkit.Page[post]{Items: slices.Clone(posts[lo:hi])}
	if lo == hi && s.bare && !stall {
		return page
	}
	first, last := split, split-1
	if lo < hi {
		first, last = posts[lo].rank, posts[hi-1].rank
	}
	mayGoOn := stall || s.eager && hi-lo == s.pageSize
	if lo > 0 || backward && mayGoOn || s.eager && !backward && req.Cursor != "" {
		page.Prev = rankCursor(first, true)
	}
	if hi < len(posts) || !backward && mayGoOn || s.eager && backward {
		page.Next = rankCursor(last, false)
	}
	// A cursor that leads to itself would be a cycle, so a stall marks its own.
	if stall && backward {
		page.Prev += fmt.Sprint("/", req.Cursor)
	} else if stall {
		page.Next += fmt.Sprint("/", req.Cursor)
	}
	slices.SortFunc(page.Items, s.onScreen)
	return page
}
