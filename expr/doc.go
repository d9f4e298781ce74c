// Package expr holds real-valued expressions as a graph in which equal
// subexpressions are one node, and differentiates and prints them.
//
// An [Expr] is a small immutable value. Two are == exactly when they have the
// same structure, so they serve as map keys, and all functions are safe for
// concurrent use. Constants are exact rationals: 0.1 is 1/10.
//
// The constructors simplify, but never in a way that enlarges the set on which
// an expression is defined: 0*x is 0, while 0*(1/x) and x/x stay as written.
package expr
