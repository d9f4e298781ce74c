package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// The garbage that may pile up before any is collected. Exact arithmetic makes
// much of it beside a small live heap, which Go's default would answer with
// hundreds of collections a second. Sampling makes little, and a table of parameters
// is live itself.
const (
	samplingGarbage = 4 << 20
	tableGarbage    = 16 << 20
	exactGarbage    = 64 << 20
)

// heapTarget is where the collector starts to work harder, so that a long table
// stays within a gigabyte if it can. It is no limit.
const heapTarget = 700 << 20

// ballast is never touched, so it takes address space but no memory.
var ballast []byte

// allowGarbage tunes the collector, unless the user has.
func allowGarbage(bytes int) {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" && bytes > len(ballast) {
		ballast = make([]byte, bytes)
		runtime.KeepAlive(ballast)
		debug.SetMemoryLimit(heapTarget)
	}
}

// limitGarbage takes back some of what allowGarbage has allowed.
func limitGarbage(bytes int) {
	if len(ballast) > bytes {
		ballast = nil
		runtime.GC()
		allowGarbage(bytes)
		debug.SetGCPercent(60)
	}
}
