package bifurcation

import (
	"fmt"
	"math"
	"testing"
)

// The Lozi map has continua of 2-cycles at r = 1 − b, and of 4-cycles at r = 1 + b.
func TestAContinuumIsOneBifurcation(t *testing.T) {
	for _, b := range []float64{0.5, 0.3, 0.15} {
		d := sweepR(t, fmt.Sprintf("x' = 1 - r*abs(x) + y; y' = %v*x", b), 0, 1.1+b, 4)
		wantPoints(t, d, point{1 - b, Flip, Degenerate, 1}, point{1 + b, Flip, Degenerate, 2})
		if len(d.Arcs) != 6 || len(d.Notes) != 2 || d.Bifurcations[1].Continuum != 4 {
			t.Errorf("b = %v: got %d arcs and the notes %q, want 6 arcs and the two continua", b, len(d.Arcs), d.Notes)
		}
	}
}

func TestBorderCollisions(t *testing.T) {
	// The tent map's 3-cycles are born in a pair, at the golden ratio.
	wantPoints(t, sweepR(t, "x' = r*min(x, 1 - x)", 1.1, 2, 3), point{math.Phi, BorderCollision, "", 3})

	// Cut off at r, the logistic map collides at its own equilibrium and at the top of its 2-cycle.
	d := sweepR(t, "x' = min(r, 3.9*x*(1 - x))", 0.5, 1, 2)
	first, second := 1-1/3.9, (4.9+math.Sqrt(4.9*0.9))/7.8
	wantPoints(t, d, point{first, BorderCollision, "", 1}, point{second, BorderCollision, "", 2})
	for _, arc := range d.Arcs {
		if arc.Period == 2 && arc.Stability == Stable && math.Abs(arc.Values[0]-first) > 1e-10 {
			t.Errorf("the 2-cycle is stable from %v, want %v", arc.Values[0], first)
		}
	}
}

func TestBorderCollisionsAtJumps(t *testing.T) {
	collision := func(value float64, period int) point { return point{value, BorderCollision, "", period} }
	// The equilibrium 2r reaches 1. The 2-cycle 2r − 4/3, 2r − 2/3 enters at 0, and leaves at 1.
	wantPoints(t, sweepR(t, "state x in [0, 1); x' = mod(x/2 + r, 1)", 0.1, 0.95, 2),
		collision(0.5, 1), collision(2.0/3, 2), collision(5.0/6, 2))
	// Above the threshold r, a harvest of 40% moves the equilibrium from 1 to 1 + log(0.6)/1.5.
	wantPoints(t, sweepR(t, half+"x' = if(x > r, 0.6, 1)*x*exp(1.5*(1 - x))", 0.3, 1.3, 1),
		collision(1+math.Log(0.6)/1.5, 1), collision(1, 1))
	// A rotation of the circle has no border where the angle wraps round.
	wantPoints(t, sweepR(t, "state x in [0, 1); x' = mod(x + r - 0.8*sin(2*pi*x)/(2*pi), 1)", 0.01, 0.99, 1),
		point{0.4 / math.Pi, Fold, "", 1}, point{1 - 0.4/math.Pi, Fold, "", 1})
	// The tent map, in cases.
	wantPoints(t, sweepR(t, "state x in [0, 1]; x' = if(x < 1/2, r*x, r*(1 - x))", 0.5, 2, 3),
		point{1, Transcritical, Degenerate, 1}, collision(math.Phi, 3))
}
