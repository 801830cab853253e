// Package walks has only tests: those that drive listkit's public types through
// many steps, rather than check one answer.
//
// A walk applies random events to a snapshot and to a model, which states the
// same promises in a slow and obvious way, and compares the two after each event.
// Now and then it goes on from an old snapshot, which must not have changed.
//
// Each walk draws its choices from bytes, so it serves both a seeded test and a
// fuzz target. The inputs in testdata/fuzz replay bugs that the fuzzer found. They
// keep their meaning only while a walk makes the same rolls in the same order, so
// its table of events must keep its length and order.
//
// The extremes call every method with zero values and the largest ints. The
// allocation tests cap the cost of the hot paths; they are not built under the
// race detector or with tiny nodes, which both change that cost.
package walks
