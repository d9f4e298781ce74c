// Package proofs gives a verdict on a claim about a model.
//
// [Check] samples the claim's region in floating point, searches from the least
// margins, and confirms any failure in exact or interval arithmetic before it
// reports it. If asked, it then tries to prove the claim on the whole region.
//
// A result depends on the case, the claim and the [Options] that change the
// work, and never on the number of threads or on how the work was split with
// [CheckShard]. The package returns data and prints nothing.
package proofs
