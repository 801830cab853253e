package ints

// A Range is the indexes from Lo up to, but not including, Hi.
type Range struct{ Lo, Hi int }
