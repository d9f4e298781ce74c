package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// A trend says how a formula moves with one state, while the others stay fixed.
type trend int

const (
	falling trend = iota - 1
	irregular
	rising
	// monotone is rising or falling, according to the other states.
	monotone
)

// trends finds and remembers the trends of continuous formulas on a box.
type trends struct {
	*study
	// regions each hold the box, or its interior.
	regions []*algebra.Prover
	found   map[[2]expr.Expr]foundTrend
}

type foundTrend struct {
	trend
	argument
}

// of returns the trend of e in state j, with its proof.
func (t *trends) of(e expr.Expr, j int) (trend, argument) {
	key := [2]expr.Expr{e, t.States[j]}
	if _, ok := t.found[key]; !ok {
		t.found[key] = t.find(e, j)
	}
	return t.found[key].trend, t.found[key].argument
}

// Beyond these sizes, a formula is better bounded term by term: the first for a
// slope of one sign, and the second for one whose sign depends on other states.
const maxTrendSize, maxMonotoneSize = 120, 40

func (t *trends) find(e expr.Expr, j int) foundTrend {
	if len(expr.Nodes(e)) > maxTrendSize {
		return foundTrend{trend: irregular}
	}
	x := t.States[j]
	slope := e.Diff(x)
	for _, p := range t.regions {
		for _, guess := range []trend{rising, falling} {
			if a := shown(p, allOf(algebra.Defined(e), side(-guess).holds(slope, zero)), ""); a.holds() {
				return foundTrend{guess, a}
			}
		}
	}
	if len(expr.Nodes(e)) > maxMonotoneSize {
		return foundTrend{trend: irregular}
	}
	p, other := t.regions[0], t.params.Rename(expr.Var(x.Name()+"₂"))
	p = p.With([]claim.Variable{{Symbol: other, Range: rangeOf(p, x)}})
	if !p.Quick(algebra.Defined(slope)) {
		// At a kink there is no slope, so compare two values.
		for _, guess := range []trend{rising, falling} {
			if a := shown(p.With(nil, less(x, other)), side(guess).holds(e, e.Substitute(with(x, other))),
				""); a.holds() {
				return foundTrend{guess, a}
			}
		}
	} else if a := shown(p, nonNegative(slope.Mul(slope.Substitute(with(x, other)))), ""); a.holds() {
		return foundTrend{monotone, a}
	}
	return foundTrend{trend: irregular}
}

func rangeOf(p *algebra.Prover, x expr.Expr) model.Range {
	variables := p.Variables()
	return variables[slices.Index(claim.Symbols(variables), x)].Range
}

// interior returns a box without its faces.
func interior(box []model.Range) []model.Range {
	open := slices.Clone(box)
	for i := range open {
		if open[i].Lo != open[i].Hi {
			open[i].LoOpen, open[i].HiOpen = true, true
		}
	}
	return open
}

// A bounder bounds formulas in the states by formulas in the ends of a box.
type bounder struct {
	*trends
	// region has the ends among its variables.
	region *algebra.Prover
	// end returns the variable for one end of state j, if that may be used.
	end func(j int, side side) (expr.Expr, bool)
	// otherwise bounds a formula that is irregular in state j by one without that state.
	otherwise func(e expr.Expr, j int, side side) (expr.Expr, bool)
	// termByTerm prefers one formula to the tighter choice between two.
	termByTerm bool
	// proof collects the checks.
	proof argument
}

// maxCorners bounds the formulas among which an extreme is said to lie.
const maxCorners = 4

// bound returns formulas in the ends, one of which bounds e on the given side
// at each point of the box, or nil. e must be continuous.
//
// Each state in which e is monotone moves to an end. What is left is bounded
// term by term. Since the ends are still variables when a state without an end
// is taken to its limit, the result also holds for a box that is larger by ε.
func (b *bounder) bound(e expr.Expr, side side) []expr.Expr {
	ends, open := map[expr.Expr]expr.Expr{}, b.statesIn(e)
	for _, j := range open.members() {
		if trend, a := b.of(e, j); trend == rising || trend == falling {
			if end, ok := b.end(j, side*trend.side()); ok {
				ends[b.States[j]], b.proof, open = end, b.proof.then(a), open&^single(j)
			}
		}
	}
	if open == 0 {
		return []expr.Expr{e.Substitute(ends)}
	}
	terms := b.grouped(e)
	for _, j := range open.members() {
		if trend, a := b.of(e, j); trend != irregular && (trend != monotone || !b.termByTerm || len(terms) == 1) {
			if corners := b.atEnds(e.Substitute(ends), j, trend, side); corners != nil {
				b.proof = b.proof.then(a)
				return corners
			}
		}
	}
	if len(terms) == 1 {
		terms = b.summands(e)
	}
	if len(terms) > 1 {
		return b.boundSum(expr.Substitute(ends, terms...), side)
	}
	if rest, ok := b.otherwise(e.Substitute(ends), open.members()[0], side); ok {
		return b.bound(rest, side)
	}
	return nil
}

func (t trend) side() side { return side(t) }

// atEnds moves a state in which e is monotone to each end at which e may be extreme.
func (b *bounder) atEnds(e expr.Expr, j int, trend trend, bounded side) (corners []expr.Expr) {
	for _, towards := range []side{below, above} {
		if trend != monotone && towards != bounded*trend.side() {
			continue
		}
		value, ok := b.atEnd(e, j, towards)
		if !ok {
			return nil
		}
		more := b.bound(value, bounded)
		if corners = append(corners, more...); more == nil || len(corners) > maxCorners {
			return nil
		}
	}
	return corners
}

// atEnd returns e with state j at one end of the box, or else its limit at that end of the range.
func (b *bounder) atEnd(e expr.Expr, j int, towards side) (expr.Expr, bool) {
	x := b.States[j]
	if end, ok := b.end(j, towards); ok {
		return e.Substitute(with(x, end)), true
	}
	r := rangeOf(b.region, x)
	approach := pick(towards, x.Neg(), x)
	if end := pick(towards, r.Lo, r.Hi); isFinite(end) {
		approach = end.Sub(one.Div(approach))
	}
	limit, ok := b.region.Limit(e.Substitute(with(x, approach)), x)
	return limit, ok && isFinite(limit)
}

// grouped splits a sum, but keeps together the terms that read the same states.
func (s *study) grouped(e expr.Expr) (groups []expr.Expr) {
	var readers []set
	for _, term := range s.topTerms(e) {
		k := slices.Index(readers, s.statesIn(term))
		if k < 0 {
			readers, groups = append(readers, s.statesIn(term)), append(groups, term)
		} else {
			groups[k] = groups[k].Add(term)
		}
	}
	return groups
}

// topTerms is summands, but leaves whole each sum in a single state that is a factor.
func (s *study) topTerms(e expr.Expr) []expr.Expr {
	return s.split(e, func(node expr.Expr) bool { return len(s.statesIn(node).members()) > 1 })
}

func (b *bounder) boundSum(terms []expr.Expr, side side) []expr.Expr {
	totals := []expr.Expr{zero}
	for _, term := range terms {
		var longer []expr.Expr
		for _, corner := range b.bound(term, side) {
			for _, total := range totals {
				longer = append(longer, total.Add(corner))
			}
		}
		if totals = longer; len(totals) == 0 || len(totals) > maxCorners {
			return nil
		}
	}
	return totals
}

// A comparer is a bounder on the orbits' region, whose ends stand for the
// liminf and the limsup of each state.
type comparer struct {
	bounder
	orbits    *orbits
	low, high []expr.Expr
}

// newComparer returns one that may use the known bounds, and the ends given as free.
func (o *orbits) newComparer(free ...expr.Expr) *comparer {
	if o.comparing == nil {
		o.comparing = &trends{o.study, []*algebra.Prover{o.withEnds(interior(o.box))}, map[[2]expr.Expr]foundTrend{}}
	}
	c := &comparer{orbits: o}
	c.low, c.high = o.endVariables()
	c.trends, c.region = o.comparing, o.withEnds(o.box)
	c.end = func(j int, side side) (expr.Expr, bool) {
		end, bound := pick(side, c.low, c.high)[j], o.bounds(side)[j]
		// At an open end of the range a formula may have only a limit.
		usable := isFinite(bound) &&
			(bound != pick(side, o.Space[j].Lo, o.Space[j].Hi) || !pick(side, o.Space[j].LoOpen, o.Space[j].HiOpen))
		return end, usable || slices.Contains(free, end)
	}
	c.otherwise = c.supremum
	return c
}

// withEnds returns the region times a box, with the ends as further variables in it.
func (o *orbits) withEnds(box []model.Range) *algebra.Prover {
	p := o.over(box)
	low, high := o.endVariables()
	for _, i := range o.heads.members() {
		p = p.With([]claim.Variable{{Symbol: low[i], Range: box[i]}, {Symbol: high[i], Range: box[i]}})
	}
	return p
}

// supremum takes the extreme over the whole range of a state.
func (c *comparer) supremum(e expr.Expr, j int, side side) (expr.Expr, bool) {
	x := c.States[j]
	z := c.params.Rename(x)
	e = e.Substitute(with(x, z))
	over := claim.Variable{Symbol: z, Range: c.orbits.box[j]}
	if side == below {
		a := shown(c.region.With([]claim.Variable{over}), nonNegative(e), "")
		c.proof = c.proof.then(a)
		return zero, a.holds()
	}
	value, a := c.region.Sup(e, over)
	c.proof = c.proof.then(argument{checks: a.Steps})
	return value, a.Proved && isFinite(value)
}

// atBounds puts the known bounds in place of the ends, but for those that are free.
func (c *comparer) atBounds(e expr.Expr, free ...expr.Expr) expr.Expr {
	values := map[expr.Expr]expr.Expr{}
	for _, i := range c.heads.members() {
		values[c.low[i]], values[c.high[i]] = c.orbits.lower[i], c.orbits.upper[i]
	}
	for _, end := range free {
		delete(values, end)
	}
	return e.Substitute(values)
}

// corners is bound, for a formula that is yet to be shown continuous. The
// results are continuous in the ends wherever they are defined.
func (c *comparer) corners(e expr.Expr, side side) []expr.Expr {
	if o, read := c.orbits, c.statesIn(e); read&o.known() != 0 && read.within(o.finite) &&
		c.continuousOn(o.limitBox(), e, "").holds() {
		e = o.atKnownLimits(e)
	}
	if !c.continuousOn(c.region, e, "").holds() {
		return nil
	}
	corners := c.bound(e, side)
	for _, corner := range corners {
		if !c.noJumps(c.region, corner, slices.Concat(c.low, c.high), "").holds() {
			return nil
		}
	}
	return corners
}

// extreme returns a constant that bounds the liminf or the limsup of a formula along the orbits.
func (o *orbits) extreme(e expr.Expr, side side) (expr.Expr, argument) {
	c := o.newComparer()
	corners := c.corners(e, side)
	for i, corner := range corners {
		corners[i] = c.atBounds(corner)
	}
	if corners == nil || !o.params.Quick(algebra.Defined(corners...)) {
		return e, gap("found no bound on %v", e)
	}
	return o.outermost(corners, side), c.proof
}

// outermost returns the least or the greatest of some constants.
func (s *study) outermost(values []expr.Expr, side side) expr.Expr {
	outer := tidy(s.params, values[0])
	for _, value := range values[1:] {
		switch value = tidy(s.params, value); {
		case s.params.Quick(side.holds(value, outer)):
		case s.params.Quick(side.holds(outer, value)):
			outer = value
		default:
			outer = expr.Apply(pick(side, expr.OpMin, expr.OpMax), outer, value)
		}
	}
	return outer
}
