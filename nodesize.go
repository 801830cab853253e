//go:build !listkit_tiny

package listkit

// The sizes of the trees' nodes. The build tag listkit_tiny swaps in very
// small ones, so that tests reach deep trees with few items.
const (
	leafCap    = 30 // with its header, a leaf of 16- or 24-byte items fills an allocator size class
	leafMin    = 12
	branchBits = 5
	branchMin  = 12
	bucketCap  = 32
	chunkCap   = 32
)
