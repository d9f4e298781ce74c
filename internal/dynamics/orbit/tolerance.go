package orbit

const (
	// cushion bounds the argument of exp on an orbit. A Ricker population that
	// crashes to e⁻⁵⁰⁰⁰ is not extinct, but its float would be.
	cushion = 460
	// underflowing is the size below which a state may have met the cushion.
	underflowing = 1e-150
	// overflowing is the size above which an orbit counts as having escaped.
	overflowing = 1e150

	// stepRounding is the relative error assumed of one step of a map.
	stepRounding = 0x1p-51
	// blur is the share of a state that rounding may grow to in a leap.
	blur = 0.05
	// noiseFloor times a state's rounding error is the least size that it is
	// given, since one that tends to 0 by cancellation has no size of its own.
	noiseFloor = 1e6

	// probeDoublings sets the 2³ periods over which a linearisation is tried out.
	probeDoublings = 3
	// misfit is the share of the real movement by which it may be wrong there.
	misfit = 0.25
	// mostDoublings bounds a leap. A rate below 2⁻⁵² a step is lost to rounding.
	mostDoublings = 52
	// died and exploded are the sizes at which a matrix's powers have shown their
	// trend. They are far enough apart for states in very different units.
	died, exploded = 1e-30, 1e100
	// steadyRate is the relative change in growth rate, from one leap to the
	// next, below which the map is so nearly linear that leaps may lengthen.
	steadyRate = 0.15
	// longestReach bounds the factor by which a leap changes the state.
	longestReach = 1e12
	// vanishing is the share of itself that a state must be predicted to lose
	// all but, to count as tending to 0.
	vanishing = 1e-3
	// negligible times the start's size, or 1 if that is less, is how small it
	// must be by then: no model is expected to have structure further down.
	negligible = 1e-12

	// shortfall times its rounding error is how far a settled orbit may be from its
	// limit. Near a root of order m, a linearisation goes only 1/m of the way.
	shortfall = 64
	// slowRate is the decay a step below which rounding moves a solution visibly.
	slowRate = 1e-9
	// imperceptible is the decay a step below which it may stop an orbit short.
	imperceptible = 1e-12
	// near is the relative distance within which an orbit has reached a stable target.
	near = 1e-4
	// distinct is the relative distance beyond which two solutions differ.
	distinct = 1e-7
)
