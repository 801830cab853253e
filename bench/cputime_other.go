//go:build !unix

package main

import "time"

// cpuTime falls back on the wall clock where there is no getrusage.
func cpuTime() time.Duration { return wallTime() }
