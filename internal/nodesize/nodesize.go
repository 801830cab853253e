//go:build !listkit_tiny

// Package nodesize says how large the nodes of the trees are. The build tag
// listkit_tiny swaps in very small ones, so that tests reach deep trees with
// few items.
package nodesize

// The sizes.
const (
	LeafCap    = 30 // with its header, a leaf of 16- or 24-byte items fills an allocator size class
	LeafMin    = 15 // a leaf with fewer items merges with a neighbour
	BranchBits = 5  // a full branch has 1<<BranchBits children
	BranchMax  = 39 // above the 32 of a new tree, so that its first insert does not split every level
	BranchMin  = 16 // a branch with fewer children merges with a neighbour
	BucketCap  = 32 // of the key trie
	ChunkCap   = 32 // of the rope of sizes
)
