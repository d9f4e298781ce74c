package boxes

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/proof"
)

// shownDigits is the precision of the numbers in a proof. The matrix of the norm has no more.
const shownDigits = 4

// A Proof records what a search did.
type Proof struct {
	// Limit holds the solution that the orbits tend to, at every phase and for all values of the parameters.
	Limit Box

	problem Problem
	// region is the problem's, once it is bounded, and far says how, if it was not so from the start.
	region Box
	far    *farReturn
	// parts holds the boxes of parameter values into which the problem's was cut.
	parts []part
	faces []invadedFace
	// graphs counts those that were built, and largest the cells of the largest.
	graphs, largest int
}

// An invadedFace is a set of states that were shown to grow, on components within the hull.
type invadedFace struct {
	states []int
	hull   Box
}

// record notes that no cell is left for some values of the parameters.
func (s *search) record(done part) {
	p, e := s.proof, s.newEnclosure()
	p.parts = append(p.parts, done)
	p.Limit = p.Limit.widen(done.whole.hull)
	for t := 1; t < len(s.phases); t++ {
		p.Limit = p.Limit.widen(e.image(0, t, done.whole.hull, done.params))
	}
}

func (p *Proof) count(cells int) { p.graphs, p.largest = p.graphs+1, max(p.largest, cells) }

func (p *Proof) addFace(states []int, hull Box) {
	k := slices.IndexFunc(p.faces, func(f invadedFace) bool { return slices.Equal(f.states, states) })
	if k < 0 {
		k, p.faces = len(p.faces), append(p.faces, invadedFace{states: states})
	}
	p.faces[k].hull = p.faces[k].hull.widen(hull)
}

// Steps returns the proof, from the point where all orbits are known to end up in the region.
func (p *Proof) Steps() []proof.Step {
	states := p.problem.System.States
	var steps []proof.Step
	if far := p.far; far != nil {
		steps = append(steps, proof.Say("Let s be the greatest size among the states that have no bound yet. "+
			"Interval arithmetic on their ratios to s shows that from s ≥ %g, within %d steps s falls to %v times "+
			"its value or less, and meanwhile rises at most %.4g-fold. One period from s < %[1]g keeps s ≤ %.4[5]g. "+
			"So in the end s ≤ %.4g.", far.radius, far.steps, leastFall, roundUp(far.rise), roundUp(far.reach), far.bound))
	}
	steps = append(steps,
		p.localStep(),
		proof.Say("Cover the box %s with cells, and join each to those that its enclosed image meets. "+
			"In the end an orbit stays in one strongly connected component of that graph, so the other cells "+
			"are dropped, with those in the ellipsoid. The rest are halved, and so on.", describeBox(states, p.region)),
	)
	for _, face := range p.faces {
		sum := states[face.states[0]]
		for _, i := range face.states[1:] {
			sum = sum.Add(states[i])
		}
		steps = append(steps, proof.Say("On some components within %s, the lower ends of the enclosed Jacobian "+
			"make %v grow by a fixed factor along every path. Orbits keep %[2]v > 0, so none stays there, "+
			"and those are dropped too.", describeBox(states, face.hull), sum))
	}
	return append(steps, proof.Say("No cell is left after %d graphs, of at most %d cells. So each of the orbits "+
		"enters the ellipsoid, and tends to the solution in it.", p.graphs, p.largest))
}

// localStep says on which ellipsoids the map contracts.
func (p *Proof) localStep() proof.Step {
	subject := "the map"
	if period := p.problem.System.Period(); period > 1 {
		subject = fmt.Sprintf("the map over %d steps", period)
	}
	says := func(e *ellipsoid) proof.Step {
		r := make(model.Matrix, len(e.r))
		for i, row := range e.r {
			r[i] = decimals(Box(row).middle())
		}
		// Rounded up, the factor stays true.
		factor := math.Ceil(e.factor*1e6) / 1e6
		return proof.Say("Near c ≈ %v, take the norm |Rx| with R = %v. Interval arithmetic shows that "+
			"on the ellipsoid |R(x − c)| ≤ %v, %s "+
			"shrinks distances by a factor of at most %v, and keeps that ellipsoid. So all orbits that enter "+
			"it tend to one solution.", decimals(e.centre), r, e.radius, subject, factor)
	}
	if len(p.parts) == 1 {
		return says(p.parts[0].whole)
	}
	step := proof.Say("The parameters' values are cut into %d parts. For each, %s contracts on an ellipsoid and "+
		"keeps it, so all orbits that enter it tend to one solution.", len(p.parts), subject)
	for _, part := range p.parts {
		label := describeBox(varying(p.problem.System.Params(), part.params, p.problem.Params))
		step.RestsOn = append(step.RestsOn, says(part.whole).In(label))
	}
	return step
}

// varying returns the parameters that have a range in the whole box, with their sides of a part of it.
func varying(params []expr.Expr, part, whole Box) (names []expr.Expr, sides Box) {
	for k, side := range whole {
		if side.Width() > finestCell*side.Mag() {
			names, sides = append(names, params[k]), append(sides, part[k])
		}
	}
	return names, sides
}

// roundUp returns a number of shownDigits that is not below a positive x.
func roundUp(x float64) float64 { return floatmath.RoundDigits(x*1.001, shownDigits) }

func decimals(x []float64) []expr.Expr {
	return matrix.Map(x, func(v float64) expr.Expr { return model.Decimal(floatmath.RoundDigits(v, shownDigits)) })
}

// describeBox writes "x in [0, 2.226], y in [1, 3]".
func describeBox(names []expr.Expr, box Box) string {
	sides := make([]string, len(box))
	for i, side := range box {
		lo, hi := floatmath.RoundDigits(side.Lo, shownDigits), floatmath.RoundDigits(side.Hi, shownDigits)
		sides[i] = fmt.Sprintf("%s in [%v, %v]", names[i].Name(), lo, hi)
	}
	return strings.Join(sides, ", ")
}

// describe writes "x = 0.5, y = 2".
func describe(names []expr.Expr, values []float64) string {
	parts := make([]string, len(values))
	for i, x := range values {
		parts[i] = fmt.Sprintf("%s = %v", names[i].Name(), floatmath.RoundDigits(x, shownDigits))
	}
	return strings.Join(parts, ", ")
}

// atParams says where a part of the parameters' values lies, if any have a range.
func (s *search) atParams(part Box) string {
	names, sides := varying(s.System.Params(), part, s.Params)
	if names == nil {
		return ""
	}
	return " at " + describe(names, sides.middle())
}

// whereLeft says where some cells lie.
func (s *search) whereLeft(p part, g *graph, cells []int32) string {
	if len(cells) == 0 {
		return s.atParams(p.params)
	}
	return ", within " + describeBox(s.System.States, g.hull(cells)) + s.atParams(p.params)
}
