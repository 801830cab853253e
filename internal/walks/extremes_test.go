package walks

import (
	"errors"
	"fmt"
	"math"
	"net/url"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit"
	"github.com/listkit/listkit/internal/ints"
	"github.com/listkit/listkit/internal/testkit"
)

var extremeInts = []int{math.MinInt, -1, 0, 1, math.MaxInt - 1, math.MaxInt}

// candidates returns the values to try for a parameter of some type.
func candidates(typ reflect.Type) []reflect.Value {
	var out []reflect.Value
	switch {
	case typ == reflect.TypeFor[listkit.Order]():
		return []reflect.Value{reflect.ValueOf(listkit.List[rec]{}), reflect.ValueOf(listkit.View[rec]{}), reflect.ValueOf(testkit.KeyedList("a", ""))}
	case typ == reflect.TypeFor[listkit.Mods]():
		return []reflect.Value{reflect.Zero(typ), reflect.ValueOf(listkit.ModCtrl), reflect.ValueOf(listkit.Mods(math.MaxUint8))}
	case typ.Kind() == reflect.Int:
		for _, n := range extremeInts {
			out = append(out, reflect.ValueOf(n).Convert(typ))
		}
	case typ.Kind() == reflect.String:
		out = append(out, reflect.ValueOf(""), reflect.ValueOf("a"))
	case typ.Kind() == reflect.Func:
		var zeros []reflect.Value
		for result := range typ.Outs() {
			zeros = append(zeros, reflect.Zero(result))
		}
		out = append(out, reflect.MakeFunc(typ, func([]reflect.Value) []reflect.Value { return zeros }))
	case typ.Kind() == reflect.Slice:
		out = append(out, reflect.Zero(typ), reflect.Append(reflect.Zero(typ), candidates(typ.Elem())...))
	default:
		out = append(out, reflect.Zero(typ))
	}
	if typ.Kind() == reflect.Struct { // also with each exported int at each extreme
		for field := range typ.Fields() {
			if !field.IsExported() || field.Type.Kind() != reflect.Int {
				continue
			}
			for _, n := range candidates(field.Type) {
				v := reflect.New(typ).Elem()
				v.FieldByIndex(field.Index).Set(n)
				out = append(out, v)
			}
		}
	}
	return out
}

// argumentLists returns every combination of candidates for a function.
func argumentLists(fn reflect.Type) [][]reflect.Value {
	lists := [][]reflect.Value{nil}
	for param := range fn.Ins() {
		var longer [][]reflect.Value
		for _, arg := range candidates(param) {
			for _, list := range lists {
				longer = append(longer, append(slices.Clip(list), arg))
			}
		}
		lists = longer
	}
	return lists
}

// tryCall calls a function, drains any iterator that it returns, and gives back
// its results or its panic.
func tryCall(fn reflect.Value, args []reflect.Value) (results []reflect.Value, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err, _ = cause.(error)
			if err == nil {
				err = fmt.Errorf("%v", cause)
			}
		}
	}()
	if fn.Type().IsVariadic() {
		results = fn.CallSlice(args)
	} else {
		results = fn.Call(args)
	}
	if len(results) == 1 && results[0].Type().CanSeq2() && results[0].Kind() == reflect.Func {
		var seen []string
		for k, v := range results[0].Seq2() {
			seen = append(seen, fmt.Sprint(k, v))
		}
		results[0] = reflect.ValueOf(seen)
	}
	return results, nil
}

// tooMuchToDraw reports whether a window really has countless items on screen.
func tooMuchToDraw(w listkit.VirtualWindow) bool {
	const many = 1000
	if w.Len() <= many {
		return false
	}
	start, end := w.Visible()
	if end-start > many || w.Item(many).Lane == many {
		return true
	}
	// A shorter window with the same overscan is cheap to draw.
	short := w.WithLanes(1).WithCount(2 * many).WithViewport(1).ScrollTo(0)
	start, end = short.Visible()
	return len(short.Items())-(end-start) > many
}

// checkBounds checks the rules on positions that a value of any type must keep.
func checkBounds(t *testing.T, value reflect.Value, path string) {
	ok := true
	switch v := value.Interface().(type) {
	case listkit.Pagination:
		start, end := v.Bounds()
		ok = v.Page() >= 1 && 0 <= start && start <= end &&
			(v.TotalPages() == listkit.UnknownTotal || v.Page() <= v.TotalPages()) && (v.TotalItems() == listkit.UnknownTotal || end <= v.TotalItems())
	case listkit.View[rec]:
		start, end := v.Pagination().Bounds()
		ok = v.Len() == 0 && v.Focus() == -1 || start <= v.Focus() && v.Focus() < end
	case listkit.VirtualWindow:
		start, end := v.Visible()
		ok = 0 <= start && start <= end && end <= v.Len() && v.TotalSize() >= 0 &&
			0 <= v.Offset() && v.Offset() <= max(0, v.TotalSize()-v.Viewport())
	case listkit.Infinite[rec]:
		ok = v.Window().Len() == v.Async().List().Len() && -1 <= v.Focus() && v.Focus() < v.Window().Len()
		checkBounds(t, reflect.ValueOf(v.Window()), path)
	case listkit.ScrollView[rec]:
		ok = v.Window().Len() == v.View().Len()
		checkBounds(t, reflect.ValueOf(v.Window()), path)
		checkBounds(t, reflect.ValueOf(v.View()), path)
	case []listkit.VirtualItem:
		ok = !slices.ContainsFunc(v, func(item listkit.VirtualItem) bool { return item.Start < 0 || item.End < item.Start })
	}
	testkit.Must(t, ok, path+" is within bounds")
}

// observe returns what the methods without arguments say of a value, as far as
// that is plain data.
func observe(value reflect.Value) string {
	var seen []string
	for method, fn := range value.Methods() {
		if method.Name == "LastCursor" { // salted afresh each time
			continue
		}
		if fn.Type().NumIn() == 0 && fn.Type().Out(0).Kind() != reflect.Struct && fn.Type().Out(0).Kind() != reflect.Pointer {
			results, err := tryCall(fn, nil)
			seen = append(seen, fmt.Sprint(method.Name, results[0], err))
		}
	}
	return strings.Join(seen, "\n")
}

// exercise calls every method of a value with every combination of arguments,
// and goes on with the snapshots that they return.
func exercise(t *testing.T, value reflect.Value, path string, depth int) (calls int) {
	for method, fn := range value.Methods() {
		if w, ok := value.Interface().(listkit.VirtualWindow); ok && method.Name == "Items" && tooMuchToDraw(w) {
			continue
		}
		for _, args := range argumentLists(fn.Type()) {
			path := path + "." + method.Name
			for _, arg := range args {
				if arg.CanInt() {
					path += " " + strconv.FormatInt(arg.Int(), 10)
				}
			}
			results, err := tryCall(fn, args)
			calls++
			if method.Name == "At" || method.Name == "KeyAt" || method.Name == "Item" || method.Name == "StartsGroup" {
				i, n := args[0].Int(), value.MethodByName("Len").Call(nil)[0].Int()
				if i < 0 || i >= n {
					testkit.Must(t, errors.As(err, new(ints.IndexError)), path+" panics")
					continue
				}
			}
			if err != nil {
				t.Fatalf("%s panics: %v", path, err)
			}
			checkBounds(t, results[0], path)
			if results[0].Type() == value.Type() && depth > 1 {
				calls += exercise(t, results[0], path, depth-1)
			}
		}
	}
	return calls
}

func TestEveryMethodTakesZeroValuesAndExtremeInts(t *testing.T) {
	list := listkit.NewList(testkit.Recs("a:3 b:1 c:2 d:2 e"), listkit.ListOptions[rec]{Key: testkit.RecID, SizeLimit: math.MaxInt})
	feed := listkit.NewInfinite(listkit.InfiniteOptions[rec]{Async: listkit.AsyncOptions[rec]{Key: testkit.RecID}, Window: listkit.VirtualOptions{Viewport: 2, Gap: 1}, Threshold: -1})
	req, _ := feed.Pending()
	feed = feed.Resolve(req, listkit.Page[rec]{Items: list.Items(), Next: "more"}, nil)
	bounded := listkit.NewInfinite(listkit.InfiniteOptions[rec]{Async: listkit.AsyncOptions[rec]{Key: testkit.RecID, MaxPages: math.MaxInt, CursorAt: testkit.FeedCursor}, Threshold: math.MaxInt})
	bounded = testkit.ReplyBetween(t, testkit.ReplyBetween(t, bounded, "<b", "b", ">b"), "<c", "c", ">c")
	ranked := listkit.NewView(list, listkit.ViewOptions[rec]{Searcher: listkit.SearchFuzzy(testkit.RecID), Group: listkit.By(testkit.RecScore), Focus: listkit.FocusOnItem, SkipDisabled: true})
	keyset := testkit.RecKeyset(t, listkit.SQLite)
	keyset.Codec = testkit.NewCodec(t, math.MaxInt64, testkit.OldSecret)
	plan, err := keyset.Plan(listkit.Query{PageSize: math.MaxInt})
	require.NoError(t, err)
	assert.Equal(t, math.MaxInt, plan.Limit)

	for _, sample := range []any{
		list, listkit.NewSelection("a").SelectAll(), listkit.NewPagination(45, 10).Next(), listkit.NewPagination(listkit.UnknownTotal, 10),
		listkit.NewView(list, listkit.ViewOptions[rec]{PageSize: 2, Columns: testkit.RecColumns}).ToggleSort("score").Toggle("b"),
		bounded, bounded.Async(), listkit.NewScrollView(ranked, listkit.ScrollViewOptions[rec]{Window: listkit.VirtualOptions{Viewport: 2}, SizeOf: testkit.RecScore, HeaderSize: 1}), ranked,
		listkit.NewScrollView(ranked, listkit.ScrollViewOptions[rec]{Window: listkit.VirtualOptions{Viewport: 2, Lanes: 2}, SizeOf: func(rec) int { return math.MaxInt }}),
		listkit.ScrollViewKeymap[rec](), feed, feed.Async(), feed.Window().ScrollTo(3), req, listkit.Page[rec]{Next: "a"}, listkit.Query{Page: math.MaxInt, PageSize: math.MaxInt},
		listkit.ViewKeymap[rec](), listkit.HeldKeys{}.Apply(listkit.KeyEvent{Key: "a"}), listkit.KeyEvent{Key: "a", Mods: math.MaxUint8},
		listkit.InfiniteKeymap[rec](), listkit.NewVirtualWindow(listkit.VirtualOptions{Count: 5, Viewport: 2, FollowStart: true}),
		listkit.Links{Next: "a"}, keyset, keyset.Codec, plan, &listkit.QueryError{},
	} {
		value := reflect.ValueOf(sample)
		t.Run(value.Type().String(), func(t *testing.T) {
			before := observe(value)
			assert.Positive(t, exercise(t, value, "sample", 2))
			assert.Equal(t, before, observe(value), "the receiver never changes")
			if value.Kind() != reflect.Pointer {
				assert.Positive(t, exercise(t, reflect.Zero(value.Type()), "zero", 2))
			}
		})
	}
}

func TestInfiniteKeysTakeZeroValuesAndExtremeInts(t *testing.T) {
	feeds := []listkit.Infinite[rec]{{}}
	for _, window := range candidates(reflect.TypeFor[listkit.VirtualOptions]()) {
		opts := listkit.InfiniteOptions[rec]{Async: listkit.AsyncOptions[rec]{Key: testkit.RecID}}
		reflect.ValueOf(&opts.Window).Elem().Set(window)
		empty := listkit.NewInfinite(opts)
		loaded := testkit.ReplyBetween(t, empty, "", "a b c d e", "more")
		feeds = append(feeds, empty, loaded.WithViewport(2), loaded.WithViewport(math.MaxInt).WithFocus(3), loaded)
	}
	keymap := listkit.InfiniteKeymap[rec]()
	for i, f := range feeds {
		for key := range strings.FieldsSeq("up down left right pgup pgdown home end space esc") {
			for _, mods := range []listkit.Mods{0, listkit.ModShift} {
				after, _ := keymap.Handle(f, listkit.KeyEvent{Key: key, Mods: mods})
				checkBounds(t, reflect.ValueOf(after), fmt.Sprint("feed ", i, " after ", mods, key))
			}
		}
	}
}

func TestConstructorsTakeExtremeInts(t *testing.T) {
	for _, fn := range []any{listkit.NewList[rec], listkit.NewView[rec], listkit.NewPagination, listkit.NewVirtualWindow, listkit.NewAsyncList[rec], listkit.NewInfinite[rec], listkit.NewScrollView[rec]} {
		for _, args := range argumentLists(reflect.TypeOf(fn)) {
			made, path := reflect.ValueOf(fn).Call(args)[0], fmt.Sprintf("%T with %+v", fn, args[len(args)-1])
			checkBounds(t, made, path)
			if made.Type() == reflect.TypeFor[listkit.VirtualWindow]() {
				made = reflect.ValueOf(made.Interface().(listkit.VirtualWindow).Insert(0, 3).WithViewport(2))
			}
			exercise(t, made, path, 1)
		}
	}
	for _, n := range extremeInts {
		q, err := listkit.ParseQuery(url.Values{}, listkit.QueryOptions{DefaultPageSize: n, MaxPageSize: n})
		require.NoError(t, err)
		assert.Positive(t, q.PageSize)
		p := listkit.NewPagination(n, n).GoTo(n)
		assert.Subset(t, []int{1, 2, 3}, listkit.PageOf([]int{1, 2, 3}, p))
		assert.NotEmpty(t, listkit.PageLinks(nil, p, listkit.QueryOptions{}).First)
	}
}
