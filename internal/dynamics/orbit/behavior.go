package orbit

import "math"

// A Behavior names what an orbit tends to.
type Behavior string

const (
	ToEquilibrium Behavior = "equilibrium"
	ToCycle       Behavior = "cycle"
	ToCurve       Behavior = "invariant curve"
	Chaos         Behavior = "chaos"
	Divergence    Behavior = "divergence"
	Undefined     Behavior = "undefined"
	Undecided     Behavior = "undecided"
)

// CycleBehavior names the fate of an orbit that tends to a solution of the given least period.
func CycleBehavior(period int) Behavior {
	if period == 1 {
		return ToEquilibrium
	}
	return ToCycle
}

// AperiodicBehavior names the fate of an orbit that stays within a box but is on
// no cycle that was found. Its largest Lyapunov exponent is known to within doubt.
func AperiodicBehavior(exponent, doubt float64, dim int) Behavior {
	switch {
	case exponent > doubt:
		return Chaos
	case exponent < -doubt:
		return ToCycle // one too long to be found
	case math.Abs(exponent) <= doubt && dim > 1: // a line holds no closed curve
		return ToCurve
	}
	return Undecided
}
