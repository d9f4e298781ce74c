// Package jury says where the roots of a real polynomial, or the eigenvalues of
// a real matrix, are relative to the unit circle. That decides the stability of
// a linear discrete-time system.
//
// [Roots] and [Eigenvalues] give an exact [Count], also for roots on the circle
// or too near it for a numerical eigenvalue to tell. They work in floats with an
// error bound, and go to higher precision and to rationals only if that cannot
// decide.
//
// [Jury], [SchurCohn], [Conditions] and [CharPoly] give the working, in any
// [Ring] or [Field]: [Floats], [Rationals], or intervals or symbols of the
// caller's own.
//
// A polynomial is a slice of its coefficients, highest power first.
package jury
