package orbit

const (
	// maxExpArgument bounds the argument of exp on an orbit. A Ricker population
	// that crashes to e⁻⁵⁰⁰⁰ is not extinct, but its float would be.
	maxExpArgument = 460
	// A state below nearUnderflow may owe its value to maxExpArgument.
	nearUnderflow = 1e-150
	// An orbit above nearOverflow counts as having escaped.
	nearOverflow = 1e150

	// stepRounding is the relative error assumed of one step of a map.
	stepRounding = 0x1p-51
	// A jump ends before its rounding error passes this fraction of a state.
	maxJumpError = 0.05
	// A state counts as at least noiseFloor times its rounding error, since one
	// that tends to 0 by cancellation has no size of its own.
	noiseFloor = 1e6

	// A linearisation is tried against 2^probeDoublings real periods.
	probeDoublings = 3
	// It passes if its error there is at most this fraction of the real movement.
	maxMisfit = 0.25
	// A jump covers at most 2^mostDoublings periods. A rate below 2⁻⁵² a step is lost to rounding.
	mostDoublings = 52
	// A matrix's powers have shown their trend once they pass one of these sizes,
	// which are far enough apart for states in very different units.
	decayedNorm, explodedNorm = 1e-30, 1e100
	// Jumps may lengthen while their growth rates differ by less than this
	// fraction, since the map is then nearly linear.
	steadyRate = 0.15
	// longestReach bounds the factor by which a jump changes the state.
	longestReach = 1e12
	// A state tends to 0 if it is predicted to fall below this fraction of its value.
	vanishing = 1e-3
	// It must also be below negligible times the start's size, or times 1 if that
	// is less: no model is expected to have structure further down.
	negligible = 1e-12

	// A settled orbit may be this many rounding errors from its limit. Near a
	// root of order m, a linearisation goes only 1/m of the way.
	settledError = 64
	// Rounding visibly moves a solution that attracts at less than slowRate a step.
	slowRate = 1e-9
	// At less than this rate, rounding may stop an orbit short of the solution.
	imperceptible = 1e-12
	// near is the relative distance within which an orbit has reached a stable target.
	near = 1e-4
	// distinct is the relative distance beyond which two solutions differ.
	distinct = 1e-7
)
