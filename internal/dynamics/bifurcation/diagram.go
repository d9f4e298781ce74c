package bifurcation

import (
	"fmt"
	"math"
	"slices"
)

// A Kind is a kind of bifurcation.
type Kind string

const (
	Fold          Kind = "fold"
	Transcritical Kind = "transcritical"
	Pitchfork     Kind = "pitchfork"
	Flip          Kind = "flip"
	NeimarkSacker Kind = "neimark-sacker"
	// BorderCollision is where a solution meets a kink or a jump of the map, and either
	// ends or has a multiplier jump across the circle.
	BorderCollision Kind = "border-collision"
)

// Words returns the kind's name as a sentence has it.
func (k Kind) Words() string {
	switch k {
	case NeimarkSacker:
		return "Neimark–Sacker"
	case BorderCollision:
		return "border collision"
	}
	return string(k)
}

// Criticality says whether what is born at a bifurcation attracts along the
// critical direction. It is empty where that has no meaning.
type Criticality string

const (
	Supercritical Criticality = "supercritical"
	Subcritical   Criticality = "subcritical"
	// Degenerate says that the normal form does not decide.
	Degenerate Criticality = "degenerate"
)

// A Bifurcation is a solution with a multiplier that crosses the unit circle.
type Bifurcation struct {
	Kind        Kind
	Criticality Criticality
	Period      int
	Value       float64
	Points      [][]float64 // the states at times 0 to Period − 1
	Multiplier  complex128
	// Coefficient is that of the normal form, or nil where that does not apply.
	Coefficient *float64
	// Resonance is k at a 1:k resonance, and otherwise 0. A pair of multipliers
	// are then k-th roots of unity, for a k up to 4.
	Resonance int
	// Continuum is the period of a continuum of solutions that exists at this one value, or 0.
	Continuum int
	// Unstable says that another multiplier is outside the circle, so that nothing here attracts.
	Unstable bool
	// simple says that no other multiplier is on the circle, and no resonance is strong.
	simple bool
}

// An Arc is a part of a branch along which stability does not change.
type Arc struct {
	Period    int
	Stability Stability
	Values    []float64
	Points    [][][]float64 // for each value, the states at times 0 to Period − 1
}

// Stability is "stable", "unstable" or "marginal".
type Stability string

const (
	Stable   Stability = "stable"
	Unstable Stability = "unstable"
	Marginal Stability = "marginal"
)

// A Diagram is the result of a sweep.
type Diagram struct {
	Arcs         []Arc
	Bifurcations []Bifurcation // in order of the parameter
	// Notes says where the diagram may be incomplete.
	Notes Notes
}

// Notes is a short list of remarks, without repeats.
type Notes []string

const tooMany = "Only the first %d %s were followed. Ask for a shorter period or range."

func (n *Notes) add(format string, args ...any) {
	const mostNotes = 8
	if text := fmt.Sprintf(format, args...); len(*n) < mostNotes && !slices.Contains(*n, text) {
		*n = append(*n, text)
	}
}

// arcs splits the curve where its stability changes.
func (c *curve) arcs() []Arc {
	var arcs []Arc
	// Near the bifurcation that it leaves, a cycle looks like a shorter one.
	period := 1
	for k := 0; k < len(c.nodes) && period < c.span; k++ {
		period = max(period, c.leastPeriod(c.nodes[k].u, c.span, same))
	}
	add := func(arc *Arc, n node) {
		arc.Values, arc.Points = append(arc.Values, n.u[c.dim]), append(arc.Points, c.path(n.u, period))
	}
	for k := 1; k < len(c.nodes); k++ {
		// Unless one end is a crossing, the end that is further from the circle decides.
		from, to := c.nodes[k-1], c.nodes[k]
		a, b := from.radius()-1, to.radius()-1
		if from.crossing && !to.crossing || from.crossing == to.crossing && math.Abs(b) > math.Abs(a) {
			a = b
		}
		stability := Marginal
		if a < -converged {
			stability = Stable
		} else if a > converged {
			stability = Unstable
		}
		brief := distance(c.nodes[k-1].u, c.nodes[k].u, c.units(c.nodes[k].u)) < junction && stability == Marginal
		if len(arcs) == 0 || arcs[len(arcs)-1].Stability != stability && !brief {
			arcs = append(arcs, Arc{Period: period, Stability: stability})
			add(&arcs[len(arcs)-1], c.nodes[k-1])
		}
		add(&arcs[len(arcs)-1], c.nodes[k])
	}
	if last := len(arcs) - 1; c.closed && last > 0 && arcs[0].Stability == arcs[last].Stability {
		arcs[0], arcs = c.joined(arcs[last], arcs[0]), arcs[:last]
	}
	for _, arc := range arcs {
		if arc.Values[0] > arc.Values[len(arc.Values)-1] {
			slices.Reverse(arc.Values)
			slices.Reverse(arc.Points)
		}
		time := c.fromLeast(arc.Points[len(arc.Points)/2])
		for k, cycle := range arc.Points {
			arc.Points[k] = rotated(cycle, time)
		}
	}
	return arcs
}

// joined returns the arc b with a before it. They meet on a cycle that each may
// list from another point.
func (f *family) joined(a, b Arc) Arc {
	end, begin, time := a.Points[len(a.Points)-1], b.Points[0][0], 0
	units := f.units(append(slices.Clone(begin), b.Values[0]))
	for t := 0; t < len(end); t += len(f.steps) {
		if distance(end[t], begin, units) < distance(end[time], begin, units) {
			time = t
		}
	}
	for k, cycle := range a.Points {
		a.Points[k] = rotated(cycle, time)
	}
	a.Values, a.Points = append(a.Values, b.Values[1:]...), append(a.Points, b.Points[1:]...)
	return a
}

// fromLeast returns the time at which to start listing a cycle: that of its
// lexicographically least point, unless the forcing sets the clock.
func (f *family) fromLeast(cycle [][]float64) (time int) {
	for t, x := range cycle {
		if len(f.steps) == 1 && slices.Compare(x, cycle[time]) < 0 {
			time = t
		}
	}
	return time
}

func rotated(cycle [][]float64, time int) [][]float64 {
	return slices.Concat(cycle[time:], cycle[:time])
}
