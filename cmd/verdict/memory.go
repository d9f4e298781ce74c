package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// heapFloor is the garbage that may pile up before any is collected. Exact
// arithmetic makes much of it beside a small live heap, which Go's default
// would answer with hundreds of collections a second.
const heapFloor = 48 << 20

// heapTarget is where the collector starts to work harder, so that a long table
// stays within a gigabyte if it can. It is no limit.
const heapTarget = 700 << 20

// ballast is never touched, so it takes address space but no memory.
var ballast []byte

// tuneMemory sets both, unless the user has tuned the collector.
func tuneMemory() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		ballast = make([]byte, heapFloor)
		runtime.KeepAlive(ballast)
		debug.SetMemoryLimit(heapTarget)
	}
}
