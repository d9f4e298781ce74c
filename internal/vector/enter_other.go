//go:build !amd64

package vector

const canEnter = false

func enter(*registers) { panic("vector: no machine code for this processor") }
