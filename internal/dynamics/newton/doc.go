// Package newton finds the equilibria and cycles of a system, in floats.
//
// A cycle is a fixed point of one larger map, whose unknowns are the states at
// each time of the cycle (multiple shooting). Newton's method looks for those
// from many starts at once, on every face of the state space that the map
// keeps. It works in relative terms throughout, so a solution at 1e-9 is as
// easy to find, and to tell from the origin, as one at 1e9.
//
// This is a search, and proves nothing: package krawczyk shows that a solution
// is real, and that none is missing.
package newton
