package boxes

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/proof"
)

// shownDigits is the precision of the numbers in a proof. The matrix of the norm has no more.
const shownDigits = 4

// A Proof records what a search did.
type Proof struct {
	problem Problem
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

func (p *Proof) add(done part) { p.parts = append(p.parts, done) }

func (p *Proof) count(cells int) { p.graphs, p.largest = p.graphs+1, max(p.largest, cells) }

func (p *Proof) addFace(states []int, hull Box) {
	k := slices.IndexFunc(p.faces, func(f invadedFace) bool { return slices.Equal(f.states, states) })
	if k < 0 {
		k, p.faces = len(p.faces), append(p.faces, invadedFace{states: states})
	}
	p.faces[k].hull = p.faces[k].hull.widen(hull)
}

// Steps returns the proof, from the point where all orbits are known to end up in the region. Present gives the
// steps which show that orbits keep one of some states above 0.
func (p *Proof) Steps(present func(states []int) []proof.Step) []proof.Step {
	states := p.problem.System.States
	steps := []proof.Step{
		p.localStep(),
		proof.Say("Cover the box %s with cells, and join each to those that its enclosed image meets. "+
			"In the end an orbit stays in one strongly connected component of that graph, so the other cells "+
			"are dropped, with those in the ellipsoid. The rest are halved, and so on.", describeBox(states, p.problem.Region)),
	}
	for _, face := range p.faces {
		sum := states[face.states[0]]
		for _, i := range face.states[1:] {
			sum = sum.Add(states[i])
		}
		steps = append(steps, proof.Say("On some components within %s, the lower ends of the enclosed Jacobian "+
			"make %v grow by a fixed factor along every path. Orbits keep %[2]v > 0, so none stays there, "+
			"and those are dropped too.", describeBox(states, face.hull), sum).On(present(face.states)...))
	}
	return append(steps, proof.Say("No cell is left after %d graphs, of at most %d cells. So each of the orbits "+
		"enters the ellipsoid, and tends to the solution in it.", p.graphs, p.largest))
}

// localStep says on which ellipsoids the map contracts.
func (p *Proof) localStep() proof.Step {
	subject := "the map"
	if p.problem.Period > 1 {
		subject = fmt.Sprintf("the map over %d steps", p.problem.Period)
	}
	says := func(e *ellipsoid) proof.Step {
		r := make(model.Matrix, len(e.r))
		for i, row := range e.r {
			r[i] = decimals(Box(row).middle())
		}
		// Rounded up, the factor stays true.
		factor := math.Ceil(e.factor*1e6) / 1e6
		return proof.Say("Near c ≈ %v, take the norm |Rx| with R = %v. On the ellipsoid |R(x − c)| ≤ %v, %s "+
			"shrinks distances by a factor of at most %v, and it keeps that ellipsoid. So all orbits that enter "+
			"it tend to one solution.", decimals(e.centre), r, e.radius, subject, factor).By("interval arithmetic")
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

func decimals(x []float64) []expr.Expr {
	numbers := make([]expr.Expr, len(x))
	for i, v := range x {
		r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', shownDigits-1, 64))
		numbers[i] = expr.Rat(r)
	}
	return numbers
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
