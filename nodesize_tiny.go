//go:build listkit_tiny

package listkit

// Node sizes for tests; see nodesize.go.
const (
	leafCap    = 4
	leafMin    = 2
	branchBits = 2
	branchMin  = 2
	bucketCap  = 2
	chunkCap   = 3
)
