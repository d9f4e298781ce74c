//go:build !amd64

package simd

const canEnter = false

func enter(*registers) { panic("vector: no machine code for this processor") }
