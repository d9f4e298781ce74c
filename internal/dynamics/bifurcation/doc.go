// Package bifurcation follows a system's equilibria and cycles as parameters vary.
//
// A cycle is a fixed point of the map F over its span, the steps after which it
// and the forcing both repeat. [Problem.Sweep] follows the curves F(x, μ) = x by
// pseudo-arclength continuation, from solutions found at many values of μ and
// from the bifurcations that it meets. It locates each point where a multiplier
// crosses the unit circle, and classifies it by its normal form. [Problem.FollowCurves]
// adds the condition for a bifurcation to those equations, and so follows it in two
// parameters. [Problem.Map] finds the attractors on a grid of two parameters.
//
// All of it is floating-point evidence; nothing here is certified.
package bifurcation
