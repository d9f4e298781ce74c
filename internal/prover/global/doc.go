// Package global proves statements about all orbits of a model, by classical
// theorems whose hypotheses are algebra.
//
// The rules are in extinction.go, bound.go, permanence.go and monotone.go, and
// for unforced maps that are not monotone in scalar.go, squeeze.go and index.go.
// Linear bounds also show that a model is not bounded (escape.go) and that a
// box attracts (absorb.go).
//
// Throughout, D is the part of the closed state space that lies in the
// non-negative orthant: a box with a corner at the origin. Under forcing, f is
// the map over one period and A = Df(0). That map is never expanded: each
// hypothesis is checked step by step, in a form that survives composition.
//
// Matrices and weights are found by heuristics, and each is then checked by
// package algebra on the whole parameter region.
package global
