package bifurcation

import (
	"slices"
	"testing"
)

func cells(t *testing.T, p Problem, x, y Range, size int) [][]Cell {
	return p.Map(t.Context(), [2]Range{x, y}, size, 1, func() {})
}

const duopoly = "x' = (1 - r)*x + r*m*y*(1 - y); y' = (1 - r)*y + r*m*x*(1 - x)"

// Each box lies within the region of all its attractors, whichever of them the start tends to.
func TestMapKeepsEveryAttractorInEveryCell(t *testing.T) {
	for _, c := range []struct {
		model  string
		m, r   [2]float64
		period int
		want   string
	}{
		{quadrant + duopoly, [2]float64{3.1, 3.4}, [2]float64{0.1, 0.5}, 1, "equilibrium + equilibrium"},
		{duopoly, [2]float64{3.05, 3.4}, [2]float64{0.05, 0.9}, 1, "equilibrium + equilibrium"},
		// The stable points are x = ±1 and y = ±1.
		{"x' = x + m*x*(1 - x^2); y' = y + r*y*(1 - y^2)", [2]float64{0.1, 0.9}, [2]float64{0.1, 0.9}, 1,
			"equilibrium + equilibrium + equilibrium + equilibrium"},
		// Two 2-cycles combine in phase and out of phase.
		{quadrant + "x' = m*x*(1 - x); y' = r*y*(1 - y)", [2]float64{3.1, 3.4}, [2]float64{3.1, 3.4}, 2, "2-cycle + 2-cycle"},
		// y tends to 0 or to 1, as it starts below or above m. At 1 it lets x be chaotic.
		{"x' = 3.99*y*x*(1 - x); y' = y + r*y*(y - m)*(1 - y)", [2]float64{0.5, 0.9}, [2]float64{0.5, 0.9}, 1,
			"origin + chaos"},
	} {
		sys := system(t, c.model)
		x, y := over(sys, "m", c.m[0], c.m[1]), over(sys, "r", c.r[0], c.r[1])
		for _, cell := range slices.Concat(cells(t, Problem{sys, []float64{0, 0}, []float64{0.2, 0.7}, c.period}, x, y, 10)...) {
			if cell.Name != c.want {
				t.Errorf("%s: a cell has %s, want %s", c.model, cell.Name, c.want)
				break
			}
		}
	}
}
