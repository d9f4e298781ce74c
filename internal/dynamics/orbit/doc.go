// Package orbit decides what a system's orbits do in the long run, for batches
// of parameter values.
//
// An orbit is followed by real steps, many orbits at a time. Where it moves too
// slowly for that, and the linearised map predicts its next steps well, it jumps
// ahead by iterating the linearised map through repeated squaring. The same
// squaring shows when an orbit has entered the linear neighbourhood of an
// attractor, which settles its fate.
//
// True means that every orbit tried behaved as claimed. Running out of steps is
// Unknown. In a quick job False is only a suspicion. In a careful job it needs
// evidence: a certified rival solution, an orbit that reaches a rival without
// jumps, or an orbit that does not return from beyond 1e100 in high precision.
package orbit
