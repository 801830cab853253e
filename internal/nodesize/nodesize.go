//go:build !listkit_tiny

// Package nodesize says how large the nodes of the trees are. The build tag
// listkit_tiny swaps in very small ones, so that tests reach deep trees with
// few items.
package nodesize

// The sizes.
const (
	LeafCap    = 30 // with its header, a leaf of 16- or 24-byte items fills an allocator size class
	LeafMin    = 12
	BranchBits = 5
	BranchMin  = 12
	BucketCap  = 32 // of the key trie
	ChunkCap   = 32 // of the rope of sizes
)
