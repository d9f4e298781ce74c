package proofs

// A knownModel has one parameter, r > 0, and a first state, x. All that a claim
// can say of it was worked out by hand, and is linear in r.
type knownModel struct {
	text string
	// period is that of the forcing. The model's solutions all have this period.
	period int
	// bounded and keepsSpace say that orbits end up in one bounded set, and stay in the state space.
	bounded, keepsSpace bool
	// fixesOrigin says that the origin is an equilibrium, and originSlope is the spectral radius there.
	fixesOrigin bool
	originSlope func(r linear) linear
	// allee says that small populations die out, whatever r is.
	allee bool
	// entry indexes the Jacobian where it is 1/2 at every state, if it is.
	entry string
	// positive lists the positive solutions.
	positive func(o *oracle, r linear) []knownSolution
	// next is x(1), if that is linear.
	next func(r, x linear) linear
	// traps is the truth of invariant(x <= u) for u > 0.
	traps func(o *oracle, r, u linear) bool
}

type knownSolution struct {
	// x is the first state at t = 0, and mean its average.
	x, mean linear
	// radius is the sign of the spectral radius less 1.
	radius int
}

func equilibriumAt(x linear, radius int) knownSolution { return knownSolution{x, x, radius} }

var knownOne = ratio(1, 1)

// Beverton and Holt's map has the equilibrium r − 1, which attracts every positive orbit.
func holtEquilibria(o *oracle, r linear) []knownSolution {
	if o.compare(r, knownOne) <= 0 {
		return nil
	}
	return []knownSolution{equilibriumAt(r.minus(knownOne), -1)}
}

func holtTraps(o *oracle, r, u linear) bool { return o.compare(u, r.minus(knownOne)) >= 0 }

func inflowEquilibria(_ *oracle, r linear) []knownSolution {
	return []knownSolution{equilibriumAt(r.times(2, 1), -1)}
}

func inflowNext(r, x linear) linear           { return x.times(1, 2).plus(r) }
func inflowTraps(o *oracle, r, u linear) bool { return o.compare(u, r.times(2, 1)) >= 0 }
func neverTraps(*oracle, linear, linear) bool { return false }

var knownModels = []knownModel{
	{
		text:   "state x in [0, inf)\nx(t+1) = birth(r*x/(1 + x))\n",
		period: 1, bounded: true, keepsSpace: true, fixesOrigin: true,
		originSlope: func(r linear) linear { return r },
		positive:    holtEquilibria, traps: holtTraps,
	},
	{
		text:   "state x in [0, inf)\nx(t+1) = x/2 + r\n",
		period: 1, bounded: true, keepsSpace: true, entry: "[1, 1]",
		positive: inflowEquilibria, next: inflowNext, traps: inflowTraps,
	},
	{
		// A large x(t-1) takes x past any bound.
		text:   "state x in [0, inf)\nx(t+1) = x(t-1)/2 + r\n",
		period: 1, bounded: true, keepsSpace: true, entry: "[1, 2]",
		positive: inflowEquilibria, traps: neverTraps,
	},
	{
		text:   "state x in [0, inf)\nx(t+1) = x/2 + periodic(r, 0)\n",
		period: 2, bounded: true, keepsSpace: true,
		positive: func(_ *oracle, r linear) []knownSolution { return []knownSolution{{r.times(2, 3), r, -1}} },
		next:     inflowNext, traps: inflowTraps,
	},
	{
		// An increasing map with the equilibria 0, 1 and r. The slope at E > 0 is 2r/(r + E²).
		text:   "state x in [0, inf)\nx(t+1) = birth((1 + r)*x^2/(r + x^2))\n",
		period: 1, bounded: true, keepsSpace: true, fixesOrigin: true, allee: true,
		originSlope: func(linear) linear { return ratio(0, 1) },
		positive: func(o *oracle, r linear) []knownSolution {
			side := o.compare(r, knownOne)
			if side == 0 {
				return []knownSolution{equilibriumAt(r, 0)}
			}
			return []knownSolution{equilibriumAt(knownOne, side), equilibriumAt(r, -side)}
		},
		traps: func(o *oracle, r, u linear) bool { return o.compare(u, knownOne)*o.compare(u, r) >= 0 },
	},
	{
		text:   "state x, y in [0, inf)\nx(t+1) = birth(r*x/(1 + x))\ny(t+1) = x + y/2\n",
		period: 1, bounded: true, keepsSpace: true, fixesOrigin: true, entry: "[2, 2]",
		positive: holtEquilibria, traps: holtTraps,
	},
	{
		// Every orbit leaves the state space.
		text:     "state x in [0, 8]\nx(t+1) = x + r\n",
		period:   1,
		positive: func(*oracle, linear) []knownSolution { return nil },
		next:     func(r, x linear) linear { return x.plus(r) }, traps: neverTraps,
	},
}

// knownDefinitions follow every model. The functions bind the names that their
// arguments are likely to mention.
const knownDefinitions = `K = 2*r
twice = 2*x
traps(u) = invariant(x <= u)
above(u) = forall(r in [1, 2], r < u)
shifted(u) = sup(x in [0, 1], u + x)
`
