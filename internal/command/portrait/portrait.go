// Package portrait does the work of the portrait command: the phase plane of a model, with its solutions, some
// orbits, and the basins of its attractors.
package portrait

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/analyze"
	"github.com/verdict/verdict/internal/command/scenario"
	"github.com/verdict/verdict/internal/dynamics/orbit"
	"github.com/verdict/verdict/internal/eval/tape"
)

const (
	// Grid is the number of starts along each axis, unless the request says otherwise.
	Grid = 300
	// maxValues bounds the starts times the states, and so the memory. It allows 2,000 × 2,000 for a planar map.
	maxGrid, maxValues = 2000, 8_000_000
	// orbitPeriods is the length of a sample orbit, in forcing periods. It is shorter where its lines would cross
	// an aperiodic attractor again and again.
	orbitPeriods, aperiodicPeriods = 40, 8
	// graphPoints is the number of points on the graph of a cobweb.
	graphPoints = 600
	// skew moves the starts along the second axis by this part of a cell. On the diagonal of a symmetric model
	// they would keep to a line that no other orbit follows.
	skew = 1e-3 / math.Pi
)

// A Request holds the flags of the portrait command. The zero value asks for the usual portrait.
type Request struct {
	// Vary has a NAME=FROM:TO for each axis. Those that it leaves out are chosen to show the model's solutions.
	Vary []string
	// Grid is the number of starts along each axis, and Period the greatest period of the cycles that are marked.
	Grid, Period int
}

// A Portrait is the result of the portrait command. Under forcing it shows the states at the start of each period.
type Portrait struct {
	Title string
	*scenario.Scenario
	// Axes has two members, or one for a cobweb.
	Axes []Axis
	// Grid is the number of starts along each axis. Starts has a column for each state, and lists them with the
	// first axis changing fastest. So does Basins.Of.
	Grid   int
	Starts [][]float64
	orbit.Basins
	// Analysis holds the equilibria and cycles, whether or not they attract.
	Analysis *analyze.Analysis
	// Orbits holds a few orbits, each as its states in order.
	Orbits [][][]float64
	// Graph holds points (x, f(x)) for a cobweb.
	Graph [][]float64
}

// Run draws up the portrait of a case's model at its parameters' values.
func Run(ctx context.Context, env command.Env, in *command.Input, r Request) (*Portrait, error) {
	scenarios, err := scenario.Build(env, in, scenario.Request{}, nil)
	if err != nil {
		return nil, err
	}
	p := &Portrait{Title: in.Heading(), Scenario: scenarios[0], Grid: cmp.Or(r.Grid, Grid)}
	if p.Axes, err = readAxes(p.System, r.Vary); err != nil {
		return nil, err
	}
	if most := min(maxGrid, int(math.Sqrt(float64(maxValues/p.System.Dim())))); p.Grid > most {
		if p.Grid = most; r.Grid > 0 {
			return nil, fmt.Errorf("--grid is above its limit of %d for this model", most)
		}
	}
	if p.Analysis, err = analyze.Run(ctx, env, in, analyze.Options{Period: r.Period, Quick: true}); err != nil {
		return nil, err
	}
	judge := orbit.NewJudge(p.System, nil)
	p.completeAxes(judge)
	p.layStarts()
	progress := env.Start("following orbits", len(p.Starts[0]))
	defer progress.Stop()
	if p.Basins, err = judge.Basins(ctx, p.Params, p.Starts, env.Jobs, progress.Add); err != nil {
		return nil, err
	}
	if p.Inside == 0 {
		return nil, errors.New("none of the starts is in the state space; change --vary, or the other states with --set")
	}
	p.addOrbits(judge)
	return p, nil
}

// Share returns the part of the box, within the state space, whose starts end up at an attractor.
func (p *Portrait) Share(a *orbit.Attractor) float64 { return float64(a.Starts) / float64(p.Inside) }

// Held lists the states that have the same value in all starts.
func (p *Portrait) Held() (states []int) {
	for i := range p.System.Dim() {
		if p.axisOf(i) < 0 {
			states = append(states, i)
		}
	}
	return states
}

// axisOf returns the axis along which a state's start changes, or −1. A delayed state with no start of its own
// has a constant history, and so follows the state that it is a copy of.
func (p *Portrait) axisOf(state int) int {
	axis := slices.IndexFunc(p.Axes, func(a Axis) bool { return a.State == state })
	if original := p.System.Copies[state]; axis < 0 && original != state && p.Model.Start[state] == (expr.Expr{}) {
		return p.axisOf(original)
	}
	return axis
}

// startAt returns the start at the given shares of the way along the axes.
func (p *Portrait) startAt(shares ...float64) []float64 {
	x := slices.Clone(p.Start)
	for i := range x {
		if axis := p.axisOf(i); axis >= 0 {
			x[i] = p.Axes[axis].At(shares[axis])
		}
	}
	return x
}

// layStarts puts a start in the middle of each cell.
func (p *Portrait) layStarts() {
	n := p.Grid
	if len(p.Axes) == 2 {
		n *= p.Grid
	}
	p.Starts = tape.Columns(p.System.Dim(), n)
	for step := range p.Grid {
		share := (float64(step) + 0.5) / float64(p.Grid)
		for i, x := range p.startAt(share, share+skew/float64(p.Grid)) {
			first, stride := step, p.Grid
			if p.axisOf(i) == 1 {
				first, stride = step*p.Grid, 1
			}
			for k := range n / p.Grid {
				p.Starts[i][first+k*stride] = x
			}
		}
	}
}

// addOrbits adds the orbit from the file's start, if it gives one in view, and one from each of the larger basins.
func (p *Portrait) addOrbits(judge *orbit.Judge) {
	const mostBasins = 4
	var starts [][]float64
	if len(p.Guessed) == 0 && p.Shows(p.Start) {
		starts = append(starts, p.Start)
	}
	for _, a := range p.Attractors[:min(len(p.Attractors), mostBasins)] {
		// One staircase in each basin is all that a cobweb has room for.
		count := 1
		if len(p.Axes) == 2 {
			count += int(2 * p.Share(a))
		} else if len(p.Attractors) == 1 && starts != nil {
			break
		}
		starts = append(starts, p.startsIn(a, count)...)
	}
	periods := orbitPeriods
	aperiodic := func(a *orbit.Attractor) bool { return a.Period == 0 && a.Points != nil }
	if len(p.Axes) == 2 && slices.ContainsFunc(p.Attractors, aperiodic) {
		periods = aperiodicPeriods
	}
	for _, start := range starts {
		p.Orbits = append(p.Orbits, judge.Strobe(p.Params, start, periods+1))
	}
	for k := 0; len(p.Axes) == 1 && k <= graphPoints; k++ {
		step := judge.Strobe(p.Params, p.startAt(float64(k)/graphPoints), 2)
		p.Graph = append(p.Graph, append(slices.Concat(step...), math.NaN())[:2])
	}
}

// startsIn returns n starts that are spread over an attractor's basin.
func (p *Portrait) startsIn(a *orbit.Attractor, n int) (starts [][]float64) {
	// Multiples of these two, modulo 1, cover a square evenly.
	const across, up, tries = 0.7548776662, 0.5698402910, 1000
	cell := func(share float64) int { return int(math.Mod(share, 1) * float64(p.Grid)) }
	for try := 0.0; try < tries && len(starts) < n; try++ {
		k := (cell(0.1+float64(try*across)) + p.Grid*cell(0.15+float64(try*up))) % len(p.Of)
		if p.Of[k] == a {
			starts = append(starts, tape.Row(nil, p.Starts, k))
		}
	}
	return starts
}

// Shows reports whether a state lies within the axes.
func (p *Portrait) Shows(x []float64) bool {
	return !slices.ContainsFunc(p.Axes, func(a Axis) bool { return x[a.State] < a.Lo || x[a.State] > a.Hi })
}
