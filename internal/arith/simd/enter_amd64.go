package simd

const canEnter = true

// enter runs machine code from r.entry until it returns, with results below the
// normal range flushed to zero.
//
//go:noescape
func enter(r *registers)
