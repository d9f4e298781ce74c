// Package global proves statements about all orbits of a model, by classical
// theorems whose hypotheses are algebra.
//
// A store (facts.go) holds what is known of the orbits from some starts. Each
// rule reads it and adds to it, in the order of the table in rules.go, until the
// claim's conclusion follows (conclusions.go). A rule is one theorem, in a file
// of its name. To add one, write a func(*orbits) argument, give it a row in the
// table, and add a test that breaks each of its hypotheses.
//
// The extinction, permanence, monotone and index rules need no facts, and work on
// D: the part of the closed state space that lies in the non-negative orthant.
// Under forcing, f is the map over one period and A = Df(0). That map is never
// expanded: each hypothesis is checked step by step, in a form that survives
// composition.
//
// Bounds, matrices and weights are found by heuristics, and each is then checked
// by package algebra on the whole parameter region.
package global
