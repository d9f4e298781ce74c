// Package eliminate shows that sign conditions on rational functions have no
// common solution in a box, or finds one. All of it is exact.
//
// A system is refuted when a sign certificate of package ratfunc contradicts one
// of its conditions. Until then the search makes one move at a time, and each
// move replaces a system by cases that between them keep all its solutions:
//
//   - an equation that is linear in a symbol is solved for it (equation.go);
//   - an inequality that is linear in a symbol becomes that symbol's range
//     (bound.go);
//   - a polynomial is least at an end of a span or at a critical point
//     (minimum.go);
//   - a span, or the sign of a factor, is split (split.go).
//
// Each statement on the way is a [Line] that records what it follows from, so a
// refutation can be written out in full.
//
// Floating point only steers the search. The moves are not a decision
// procedure, and they are charged to the ring's budget.
package eliminate
