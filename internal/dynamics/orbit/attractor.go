package orbit

import "math"

const (
	// An orbit has reached a cycle within reachedCycle of each state's value there, plus reachedZero of the
	// state's size among the starts.
	reachedCycle, reachedZero = 1e-3, 1e-7
	// A cycle with an exponent above -weakRate attracts so slowly that an orbit counts as its own from as far
	// as nearWeak, after a long run.
	weakRate, nearWeak = 1e-3, 0.05
	// An aperiodic attractor is known by the cells that cloudPoints of its points meet, on a grid with
	// cloudCells across it.
	cloudPoints, cloudCells = 40_000, 96
	// drawnPoints of those are kept, which is enough to draw it.
	drawnPoints = 4000
)

// An Attractor is where some of the starts end up. Divergence, an undefined state and an unknown fate each
// count as one.
type Attractor struct {
	Behavior Behavior
	// Period is that of an equilibrium or cycle, and otherwise 0.
	Period int
	// Points holds a cycle as in a Limit. Otherwise it holds some states of the attractor, if it has any, at
	// multiples of the forcing period.
	Points [][]float64
	// Lyapunov is as in a Simulation.
	Lyapunov float64
	// Family says that it stands for many limit sets that do not attract one another's starts, such as a line
	// of equilibria or nested curves.
	Family bool
	// Why is the cause of Undecided.
	Why string
	// Starts counts the starts that end up here.
	Starts int

	// cycle holds a cycle's states at multiples of the forcing period.
	cycle [][]float64
	cloud *cloud
}

// neutral reports whether orbits beside the attractor neither near it nor leave it at any clear rate.
func (a *Attractor) neutral() bool {
	return a.Behavior == ToCurve || a.Period > 0 && math.Abs(a.Lyapunov) <= marginal
}

// nearCycle reports whether each state is within relative·|its value| + absolute·size of a point of the cycle.
func (a *Attractor) nearCycle(x, size []float64, relative, absolute float64) bool {
points:
	for _, point := range a.cycle {
		for i, v := range point {
			if !(math.Abs(x[i]-v) <= float64(relative*math.Abs(v))+float64(absolute*size[i])) {
				continue points
			}
		}
		return true
	}
	return false
}

// A cloud is the set of grid cells that an aperiodic attractor meets.
type cloud struct {
	bounds box
	width  []float64
	cells  map[uint64]bool
}

// newCloud returns the cloud of some points, where size gives each state's scale.
func newCloud(points [][]float64, size []float64) *cloud {
	c := &cloud{bounds: emptyBox(len(size)), width: make([]float64, len(size)), cells: map[uint64]bool{}}
	for _, x := range points {
		c.bounds.include(x, x)
	}
	for i := range c.width {
		c.width[i] = max((c.bounds.hi[i]-c.bounds.lo[i])/cloudCells, reachedZero*size[i])
		c.bounds.lo[i] -= c.width[i] / 2
		c.bounds.hi[i] += c.width[i] / 2
	}
	for _, x := range points {
		c.cells[c.cell(x)] = true
	}
	return c
}

// cell returns a hash of the cell of a state within the bounds.
func (c *cloud) cell(x []float64) (hash uint64) {
	const prime = 1099511628211
	for i, v := range x {
		hash = hash*prime + uint64((v-c.bounds.lo[i])/c.width[i])
	}
	return hash
}

func (c *cloud) holds(x []float64) bool {
	for i, v := range x {
		if !(c.bounds.lo[i] <= v && v <= c.bounds.hi[i]) {
			return false
		}
	}
	return c.cells[c.cell(x)]
}

// matches reports whether a long stretch of an orbit is on the cloud's attractor: most of it is in the cloud, and it
// reaches about as far. One of many nested curves may do the first, but not the second.
func (c *cloud) matches(states [][]float64) bool {
	const mostShortfall = 0.2 * cloudCells
	held, reach := 0, emptyBox(len(c.width))
	for _, x := range states {
		if c.holds(x) {
			held++
		}
		reach.include(x, x)
	}
	for i, width := range c.width {
		if math.Abs(reach.lo[i]-c.bounds.lo[i])+math.Abs(reach.hi[i]-c.bounds.hi[i]) > mostShortfall*width {
			return false
		}
	}
	return 2*held > len(states)
}
