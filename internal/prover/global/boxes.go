package global

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/boxes"
)

const (
	// maxRanging is the most parameters with a range that the method of boxes takes on.
	maxRanging = 3
	// roomToSpare widens bounds in the limit, by this part of their size, to a box that orbits enter for good.
	roomToSpare = 0.01
	// nearestMiss ranks a gap above those of the other rules, and below a hint that fails.
	nearestMiss = 500
	// boxDigits is the precision of the ends of boxes.
	boxDigits = 4
)

// byBoxes applies the method of boxes, if the parameters are fixed or a few of them lie in a bounded box.
func (o *orbits) byBoxes() argument {
	// A box of parameter values takes seconds, which only a claim of attraction is likely to repay.
	fixed := len(o.Params()) == 0
	if !fixed && o.target == nil || o.settled == o.all || len(o.narrowing) > 0 {
		return argument{}
	}
	if len(o.Params()) > maxRanging || slices.ContainsFunc(o.Params(), expr.Expr.IsFunction) {
		return argument{}
	}
	restore := o.params.Reserve()
	params, ranges := o.parameterBox()
	if !ranges.holds() {
		restore()
		return argument{}
	}
	problem := boxes.Problem{
		System: o.System, Params: params, Region: o.absorbingBox(params), Present: o.hasPositive, Work: boxes.Work,
	}
	target, isFixed := o.targetFormula()
	if target != nil {
		problem.Target = func(part boxes.Box) boxes.Box { return o.enclose(target, part) }
	}
	done, err := boxes.Prove(o.params.Context(), problem)
	if err != nil {
		restore()
		a := gap("%s", err.Error())
		if rival, ok := errors.AsType[*boxes.Rival](err); ok {
			a.suspect = o.suspectAt(rival)
		}
		if fixed && o.target != nil { // the other rules' hypotheses then matter less
			a = a.withGaps(func(m *proof.Miss) { m.Met = nearestMiss })
		}
		return a
	}
	for _, i := range (o.heads &^ o.known()).members() {
		if target != nil {
			o.addLimit(i, target[i])
		} else {
			lo, hi := outwards(done.Limit[i])
			o.addBound(i, below, model.Decimal(lo))
			o.addBound(i, above, model.Decimal(hi))
		}
	}
	o.settle(o.all)
	return ranges.then(isFixed).then(argument{steps: done.Steps()})
}

func (o *orbits) hasPositive(states []int) bool { return slices.ContainsFunc(states, o.positive.has) }

// parameterBox returns a box that holds the parameter region, in the order of the system's parameters.
func (o *orbits) parameterBox() (box boxes.Box, a argument) {
	for _, p := range o.Params() {
		lo, belowIt := o.extent(p, below)
		hi, aboveIt := o.extent(p, above)
		if !belowIt.holds() || !aboveIt.holds() {
			return nil, gap("no bounded range")
		}
		side := exact.Constant(lo).Interval().Hull(exact.Constant(hi).Interval())
		box, a = append(box, side), a.then(belowIt).then(aboveIt)
	}
	return box, a
}

// extent returns a number that bounds a parameter on one side. It searches by bisection, since the bound may
// follow from the assumptions rather than from the parameter's range.
func (o *orbits) extent(p expr.Expr, side side) (expr.Expr, argument) {
	const farthest, halvings = 1e6, 48
	bounds := func(x float64) bool { return o.params.Quick(side.holds(p, model.Decimal(x))) }
	outer, inner := float64(side)*farthest, -float64(side)*farthest
	if !bounds(outer) {
		return p, gap("unbounded")
	}
	for range halvings {
		// Halving on this scale finds small numbers as soon as large ones.
		const unit = 1e-6
		x := floatmath.RoundDigits(unit*math.Sinh((math.Asinh(outer/unit)+math.Asinh(inner/unit))/2), boxDigits)
		if x == outer || x == inner {
			break
		} else if bounds(x) {
			outer = x
		} else {
			inner = x
		}
	}
	return model.Decimal(outer), shown(o.params, side.holds(p, model.Decimal(outer)), "")
}

// enclose evaluates formulas in the system's parameters on a box of those.
func (o *orbits) enclose(formulas []expr.Expr, params boxes.Box) boxes.Box {
	values := make(boxes.Box, len(formulas))
	tape.Eval(tape.Compile(o.Params(), formulas), params, values)
	return values
}

// inParameters puts in the values that the region fixes. It reports whether only the system's parameters are left.
func (o *orbits) inParameters(formulas []expr.Expr) ([]expr.Expr, bool) {
	fixed := map[expr.Expr]expr.Expr{}
	for _, v := range o.params.Variables() {
		if v.Range.Lo == v.Range.Hi {
			fixed[v.Symbol] = v.Range.Lo
		}
	}
	formulas, params := expr.Substitute(fixed, formulas...), o.Params()
	foreign := func(v expr.Expr) bool { return !slices.Contains(params, v) }
	return formulas, !slices.ContainsFunc(expr.Variables(formulas...), foreign)
}

// absorbingBox returns a box that each orbit is in from some step on. It may be unbounded.
func (o *orbits) absorbingBox(params boxes.Box) (region boxes.Box) {
	for i, r := range o.box {
		side := interval.New(math.Inf(-1), math.Inf(1))
		if bounds, ok := o.inParameters([]expr.Expr{o.lower[i], o.upper[i]}); ok {
			if ends := o.enclose(bounds, params); ends[0].Defined() && ends[1].Defined() {
				side = withRoom(interval.New(ends[0].Lo, ends[1].Hi))
			}
		}
		if ends, ok := o.inParameters([]expr.Expr{r.Lo, r.Hi}); ok {
			if ends := o.enclose(ends, params); ends[0].Defined() && ends[1].Defined() {
				side = side.Intersect(interval.New(ends[0].Lo, ends[1].Hi))
			}
		}
		region = append(region, side)
	}
	return region
}

// withRoom moves each end outwards. One that is not 0 keeps its sign.
func withRoom(x interval.Interval) interval.Interval {
	room := func(end float64) float64 { return roomToSpare * cmp.Or(math.Abs(end), min(x.Mag(), 1), 1) }
	return interval.New(outwards(interval.New(x.Lo-room(x.Lo), x.Hi+room(x.Hi))))
}

// targetFormula returns the target, if it is an equilibrium with a formula in the parameters.
func (o *orbits) targetFormula() ([]expr.Expr, argument) {
	if o.target == nil || len(o.target.Points) != 1 {
		return nil, argument{}
	}
	point, ok := o.inParameters(o.target.Points[0])
	if !ok {
		return nil, argument{}
	}
	if isFixed := shown(o.params, o.isPeriodicOrbit([][]expr.Expr{point}), ""); isFixed.holds() {
		return point, isFixed
	}
	return nil, argument{}
}

func (o *orbits) suspectAt(rival *boxes.Rival) map[expr.Expr]expr.Expr {
	suspect := map[expr.Expr]expr.Expr{}
	values := slices.Concat(rival.Params, rival.Start)
	for k, v := range slices.Concat(o.Params(), o.States) {
		suspect[v] = model.Decimal(values[k])
	}
	return suspect
}

// outwards returns the ends of an interval that holds x, with few digits. It keeps the sign of each end.
func outwards(x interval.Interval) (lo, hi float64) {
	const lastDigit = 1e-3 // of boxDigits, at its largest
	return floatmath.RoundDigits(x.Lo-lastDigit*math.Abs(x.Lo), boxDigits),
		floatmath.RoundDigits(x.Hi+lastDigit*math.Abs(x.Hi), boxDigits)
}
