//go:build listkit_tiny

// Package nodesize says how large the nodes of the trees are. These are the
// sizes for tests.
package nodesize

// The sizes.
const (
	LeafCap    = 4
	LeafMin    = 2
	BranchBits = 2
	BranchMax  = 5
	BranchMin  = 2
	BucketCap  = 2
	ChunkCap   = 3
)
