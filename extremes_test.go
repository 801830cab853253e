package listkit

import (
	"errors"
	"fmt"
	"math"
	"net/url"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/listkit/listkit/internal/ints"
)

var extremeInts = []int{math.MinInt, -1, 0, 1, math.MaxInt - 1, math.MaxInt}

// candidates returns the values to try for a parameter of some type.
func candidates(typ reflect.Type) []reflect.Value {
	var out []reflect.Value
	switch {
	case typ == reflect.TypeFor[Order]():
		return []reflect.Value{reflect.ValueOf(List[rec]{}), reflect.ValueOf(View[rec]{}), reflect.ValueOf(keyedList("a", ""))}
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
			if err, _ = cause.(error); err == nil {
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
func tooMuchToDraw(w VirtualWindow) bool {
	start, end := w.Visible()
	return w.Len() > 1000 && (end-start > 1000 || w.layout.Lanes() > 1000 || w.options().Overscan > 1000)
}

// checkBounds checks the rules on positions that a value of any type must keep.
func checkBounds(t *testing.T, value reflect.Value, path string) {
	ok := true
	switch v := value.Interface().(type) {
	case Pagination:
		start, end := v.Bounds()
		ok = v.Page() >= 1 && 0 <= start && start <= end &&
			(v.TotalPages() == UnknownTotal || v.Page() <= v.TotalPages()) && (v.TotalItems() == UnknownTotal || end <= v.TotalItems())
	case View[rec]:
		start, end := v.Pagination().Bounds()
		ok = v.Len() == 0 && v.Focus() == -1 || start <= v.Focus() && v.Focus() < end
	case VirtualWindow:
		start, end := v.Visible()
		ok = 0 <= start && start <= end && end <= v.Len() && v.TotalSize() >= 0 &&
			0 <= v.Offset() && v.Offset() <= max(0, v.TotalSize()-v.Viewport())
	case Infinite[rec]:
		ok = v.Window().Len() == v.Async().List().Len()
		checkBounds(t, reflect.ValueOf(v.Window()), path)
	case ScrollView[rec]:
		ok = v.Window().Len() == v.View().Len()
		checkBounds(t, reflect.ValueOf(v.Window()), path)
		checkBounds(t, reflect.ValueOf(v.View()), path)
	case []VirtualItem:
		ok = !slices.ContainsFunc(v, func(item VirtualItem) bool { return item.Start < 0 || item.End < item.Start })
	}
	must(t, ok, path+" is within bounds")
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
		if w, ok := value.Interface().(VirtualWindow); ok && method.Name == "Items" && tooMuchToDraw(w) {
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
			if calls++; method.Name == "At" || method.Name == "KeyAt" || method.Name == "Item" || method.Name == "StartsGroup" {
				i, n := args[0].Int(), value.MethodByName("Len").Call(nil)[0].Int()
				if i < 0 || i >= n {
					must(t, errors.As(err, new(ints.IndexError)), path+" panics")
					continue
				}
			}
			if err != nil {
				t.Fatalf("%s panics: %v", path, err)
			}
			if checkBounds(t, results[0], path); results[0].Type() == value.Type() && depth > 1 {
				calls += exercise(t, results[0], path, depth-1)
			}
		}
	}
	return calls
}

func TestEveryMethodTakesZeroValuesAndExtremeInts(t *testing.T) {
	list := NewList(recs("a:3 b:1 c:2 d:2 e"), ListOptions[rec]{Key: recID, SizeLimit: math.MaxInt})
	feed := NewInfinite(InfiniteOptions[rec]{Async: AsyncOptions[rec]{Key: recID}, Window: VirtualOptions{Viewport: 2, Gap: 1}, Threshold: -1})
	req, _ := feed.Pending()
	feed = feed.Resolve(req, Page[rec]{Items: list.Items(), Next: "more"}, nil)
	bounded := NewInfinite(InfiniteOptions[rec]{Async: AsyncOptions[rec]{Key: recID, MaxPages: math.MaxInt, CursorAt: feedCursor}, Threshold: math.MaxInt})
	bounded = replyBetween(t, replyBetween(t, bounded, "<b", "b", ">b"), "<c", "c", ">c")
	ranked := NewView(list, ViewOptions[rec]{Searcher: SearchFuzzy(recID), Group: By(recScore), Focus: FocusOnItem, SkipDisabled: true})
	keyset := recKeyset(t, SQLite)
	keyset.Codec = newCodec(t, math.MaxInt64, oldSecret)
	plan, err := keyset.Plan(Query{PageSize: math.MaxInt})
	require.NoError(t, err)
	assert.Equal(t, math.MaxInt, plan.Limit)

	for _, sample := range []any{
		list, NewSelection("a").SelectAll(), NewPagination(45, 10).Next(), NewPagination(UnknownTotal, 10),
		NewView(list, ViewOptions[rec]{PageSize: 2, Columns: recColumns}).ToggleSort("score").Toggle("b"),
		bounded, bounded.Async(), NewScrollView(ranked, ScrollViewOptions[rec]{Window: VirtualOptions{Viewport: 2}, SizeOf: recScore, HeaderSize: 1}), ranked,
		NewScrollView(ranked, ScrollViewOptions[rec]{Window: VirtualOptions{Viewport: 2, Lanes: 2}, SizeOf: func(rec) int { return math.MaxInt }}),
		ScrollViewKeymap[rec](), feed, feed.Async(), feed.Window().ScrollTo(3), req, Page[rec]{Next: "a"}, Query{Page: math.MaxInt, PageSize: math.MaxInt},
		ViewKeymap[rec](), HeldKeys{}.Apply(KeyEvent{Key: "a"}), KeyEvent{Key: "a", Mods: math.MaxUint8},
		Links{Next: "a"}, keyset, keyset.Codec, plan, &QueryError{},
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

func TestConstructorsTakeExtremeInts(t *testing.T) {
	for _, fn := range []any{NewList[rec], NewView[rec], NewPagination, NewVirtualWindow, NewAsyncList[rec], NewInfinite[rec], NewScrollView[rec]} {
		for _, args := range argumentLists(reflect.TypeOf(fn)) {
			made, path := reflect.ValueOf(fn).Call(args)[0], fmt.Sprintf("%T with %+v", fn, args[len(args)-1])
			if checkBounds(t, made, path); made.Type() == reflect.TypeFor[VirtualWindow]() {
				made = reflect.ValueOf(made.Interface().(VirtualWindow).Insert(0, 3).WithViewport(2))
			}
			exercise(t, made, path, 1)
		}
	}
	for _, n := range extremeInts {
		q, err := ParseQuery(url.Values{}, QueryOptions{DefaultPageSize: n, MaxPageSize: n})
		require.NoError(t, err)
		assert.Positive(t, q.PageSize)
		p := NewPagination(n, n).GoTo(n)
		assert.Subset(t, []int{1, 2, 3}, PageOf([]int{1, 2, 3}, p))
		assert.NotEmpty(t, PageLinks(nil, p, QueryOptions{}).First)
	}
}

func TestEnumsHaveNames(t *testing.T) {
	assert.Equal(t, "[SelectNone Mixed LoadAtTop LoadingMore AlignEnd FocusOnIndex KeyPress PostgreSQL ctrl+shift]",
		fmt.Sprint([]fmt.Stringer{SelectNone, Mixed, LoadAtTop, LoadingMore, AlignEnd, FocusOnIndex, KeyPress, PostgreSQL, ModCtrl | ModShift}))
	assert.Equal(t, "[SelectionMode(3) CheckState(-1) Direction(2) LoadStatus(4) Align(4) KeyEventType(3) Dialect(3)]",
		fmt.Sprint([]fmt.Stringer{SelectionMode(3), CheckState(-1), Direction(2), LoadStatus(4), Align(4), KeyEventType(3), Dialect(3)}))
}

func TestScrollingDelayDoesNotWrap(t *testing.T) {
	now := time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)
	assert.True(t, NewVirtualWindow(VirtualOptions{ScrollingDelay: math.MaxInt64}).MarkScrolled(now).IsScrolling(now.AddDate(200, 0, 0)))
	assert.False(t, NewVirtualWindow(VirtualOptions{ScrollingDelay: math.MinInt64}).MarkScrolled(now).IsScrolling(now))
}

// The race detector is the judge here, beside each goroutine getting one answer.
func TestSnapshotsAreShared(t *testing.T) {
	list := NewList(manyRecs(20_000), recOptions)
	view := NewView(list, ViewOptions[rec]{Searcher: SearchFuzzy(recID), KeepSelection: true}).ToggleAll().Toggle("1").Search("1")
	view.Len()
	narrowed := view.Search("12")
	scroll := pressKeys(t, NewScrollView(view, ScrollViewOptions[rec]{Window: VirtualOptions{Viewport: 9}, SizeOf: rank}), "shift+down")
	feed := NewInfinite(InfiniteOptions[rec]{Async: AsyncOptions[rec]{Key: recID, MaxPages: 2, CursorAt: feedCursor}, Threshold: -1})
	feed = replyBetween(t, replyBetween(t, feed, "", "a b", ">b").LoadMore(), "<c", "c d", ">d").LoadMore()
	keys, _ := pressAll(keymapOf(t, says("ran", "a b c", "a d")), "", "a")

	answers := make([]string, 8)
	var readers sync.WaitGroup
	for g := range answers {
		readers.Go(func() {
			_, pressed := pressAll(keys, "", "b c")
			edited := edit(pressKeys(t, scroll, "shift+pgdown"), func(l List[rec]) List[rec] { return l.Append(rec{ID: "1x"}) })
			answers[g] = fmt.Sprint(pressed, narrowed.CheckState(), narrowed.Search("123").At(0), narrowed.Highlights("ж12"),
				edited.View().SelectedCount(), sizesOf(edited.Window())[:20], rowsOf(replyBetween(t, feed, "<e", "e f", "").Refresh().Async()))
		})
	}
	readers.Wait()
	assert.Len(t, slices.Compact(answers), 1)
}
