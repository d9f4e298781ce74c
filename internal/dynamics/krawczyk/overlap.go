package krawczyk

import (
	"slices"

	"github.com/verdict/verdict/internal/eval/exact"
)

// Overlap reports whether two results of [Certifier.Cycle] could enclose one
// solution, in any rotation.
func Overlap(a, b [][]exact.Number) bool {
	x := slices.Concat(a...)
	for shift := range b {
		if slices.EqualFunc(x, slices.Concat(slices.Concat(b[shift:], b[:shift])...), func(u, v exact.Number) bool { return !differ(u, v) }) {
			return true
		}
	}
	return false
}
