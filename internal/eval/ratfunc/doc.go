// Package ratfunc does exact arithmetic on rational functions of several
// variables, and finds their signs on boxes.
//
// A [Frac] is a rational constant times powers of polynomials. There is no
// general gcd: each new sum is divided by the factors that its [Ring] has seen
// before, which cancels what population models need and keeps products as
// products. A Frac is therefore not a canonical form, but it is zero exactly
// when the function is. Each exp, log, root or other function is a symbol of
// its own.
//
// All arithmetic is charged to a budget, and must run inside [Ring.Try].
package ratfunc
