package recipes

import (
	"cmp"
	"sort"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
)

func byTitleAndID(a, b Book) int {
	return cmp.Or(cmp.Compare(a.Title, b.Title), cmp.Compare(a.ID, b.ID))
}

// pageOfView needs a view that is sorted with SortFunc(byTitleAndID).
func pageOfView(view listkit.View[Book], codec listkit.CursorCodec, query listkit.Query) (listkit.Page[Book], error) {
	var page listkit.Page[Book]
	position, err := codec.Open(query)
	if err != nil {
		return page, err
	}
	start := 0
	if position != nil {
		seen := Book{Title: position[0].(string), ID: position[1].(int64)}
		start = sort.Search(view.Len(), func(i int) bool { return byTitleAndID(view.At(i), seen) > 0 })
	}

	end := min(start+query.PageSize, view.Len())
	for i := start; i < end; i++ {
		page.Items = append(page.Items, view.At(i))
	}
	if end < view.Len() {
		last := view.At(end - 1)
		page.Next, err = codec.Seal(query, last.Title, last.ID)
	}
	return page, err
}

func TestCursorsOverALiveView(t *testing.T) {
	view := listkit.NewView(listkit.ListOf[Book](), listkit.ViewOptions[Book]{}).SortFunc(byTitleAndID)
	titles := map[int64]string{1: "Emma", 2: "Odes", 3: "Odes", 4: "Poems", 5: "Walden", 6: "Beloved", 7: "Ulysses"}
	query := listkit.Query{PageSize: 2}
	for _, step := range []struct{ stored, want []int64 }{
		{stored: []int64{5, 4, 3, 2, 1}, want: []int64{1, 2}},
		// The cursor's own row is deleted, in the middle of a tie, with the row before it.
		{stored: []int64{5, 4, 3}, want: []int64{3, 4}},
		// One row is added before the cursor, and one after it.
		{stored: []int64{5, 4, 3, 6, 7}, want: []int64{7, 5}},
	} {
		var books []Book
		for _, id := range step.stored {
			books = append(books, Book{ID: id, Title: titles[id]})
		}
		view = view.WithList(listkit.ListOf(books...))
		page, err := pageOfView(view, codec, query)
		require.NoError(t, err)
		assert.Equal(t, step.want, ids(page.Items))
		query.Cursor = page.Next
	}
	assert.Empty(t, query.Cursor)

	query.Cursor = "not a cursor"
	_, err := pageOfView(view, codec, query)
	assert.ErrorIs(t, err, listkit.ErrInvalidCursor)
}
