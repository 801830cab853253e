package main

import (
	"fmt"

	"github.com/listkit/listkit"
)

func Example() {
	main()
	// Output:
	// [1] 2 3 4 5 … 9 | [Alfa Bravo Charlie]
	// 1 [2] 3 4 5 … 9 | [Delta Echo Foxtrot]
	// 1 … 4 [5] 6 … 9 | [Mike November Oscar]
	// 1 … 5 6 7 8 [9] | [Yankee Zulu]
}

func Example_outOfRange() {
	p := listkit.NewPagination(len(words), 3)
	fmt.Println(p.GoTo(99))
	fmt.Println(p.GoTo(-1))
	fmt.Println(p.Last().WithTotal(10))
	fmt.Println(p.Last().WithTotal(0))
	// Output:
	// page 9 of 9
	// page 1 of 9
	// page 4 of 4
	// page 1 of 1
}

func Example_footer() {
	p := listkit.NewPagination(len(words), 3).Last()
	start, end := p.Bounds()
	fmt.Printf("%d to %d of %d\n", start+1, end, p.TotalItems())
	fmt.Println("previous:", p.CanPrev(), "next:", p.CanNext())
	// Output:
	// 25 to 26 of 26
	// previous: true next: false
}

func Example_pageSize() {
	p := listkit.NewPagination(len(words), 3).GoTo(5)
	show(p)
	show(p.WithPageSize(5))
	// Output:
	// 1 … 4 [5] 6 … 9 | [Mike November Oscar]
	// 1 2 [3] 4 5 6 | [Kilo Lima Mike November Oscar]
}

func Example_server() {
	p := listkit.NewPagination(listkit.UnknownTotal, 20).GoTo(7)
	offset, _ := p.Bounds()
	fmt.Printf("GET /orders?offset=%d&limit=%d\n", offset, p.PageSize())

	p = p.WithTotal(412) // from the server's reply
	fmt.Println(p)
	// Output:
	// GET /orders?offset=120&limit=20
	// page 7 of 21
}
