// Package algebra proves conditions on a region: variables with ranges, and
// assumptions.
//
// Every proof is by contradiction. The assumptions, and the statement that the
// condition is false or undefined, become a formula whose atoms each say that
// an expression is defined and has certain signs (formula.go, reading.go).
// What cannot be expressed is left out, which only adds solutions. Each case of
// the formula must then be shown to have none (refute.go), by
//
//   - the signs of its parts (region.go),
//   - exact algebra, in which each function is a symbol (relax.go, lemmas.go),
//   - the mean value theorem (calculus.go, logarithm.go), or
//   - interval branch and bound (branch.go).
//
// All work is charged to one budget, so no call runs for long.
package algebra
