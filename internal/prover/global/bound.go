package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// proveBound shows that all orbits in D end up in one bounded set.
func (s *study) proveBound() argument {
	return chain(s.kept, func() argument {
		o := s.orbitsInD()
		return o.until(boundedness, o.allBounded)
	})
}

func (o *orbits) allBounded() argument {
	if loose := o.all &^ o.bounded; loose != 0 {
		return gap("no one bound is shown to hold in the end for %s", o.names(loose&o.heads))
	}
	return step("So all orbits end up in one bounded set.")
}

// linearBound applies the bound rule: if some non-negative states obey
// x′ ≤ Lx + c in the end, with L ≥ 0 and ρ(L) < 1, then they are bounded.
//
// Iterating the inequality gives limsup x(t) ≤ (I − L)⁻¹c. A remainder that
// grows more slowly than x serves as well as c: it is at most ε|x| + c for any
// ε > 0, and adding a small ε to each entry leaves L stable.
func (o *orbits) linearBound() argument {
	loose := o.all &^ o.finite
	if loose == 0 {
		return argument{}
	}
	if signed := loose &^ o.nonNegative; signed != 0 {
		name := o.States[o.Copies[signed.members()[0]]].Name()
		return gap("%s may be negative, and the rule needs `state %[1]s in [0, inf)`", name)
	}
	b := o.newLinearBound()
	ways := []lemma{func() argument { return b.bounds(loose) }, func() argument { return o.totalBound(loose) }}
	tried := []set{loose}
	for _, i := range loose.members() {
		if states := b.dependsOn.reach(single(i)); !slices.Contains(tried, states) {
			tried = append(tried, states)
			ways = append(ways, func() argument { return b.bounds(states) })
		}
	}
	return either(ways...)
}

// A linearBound holds a matrix L ≥ 0 for each step, with f(x) ≤ Lx + o(|x|).
type linearBound struct {
	*orbits
	steps []model.Matrix
	// rows holds the proof for each state, and dependsOn the states that its bound grows with.
	rows      []argument
	dependsOn graph
}

func (o *orbits) newLinearBound() linearBound {
	b := linearBound{o, make([]model.Matrix, o.Period()), make([]argument, o.Dim()), make(graph, o.Dim())}
	for t, updates := range o.Steps {
		for i, f := range updates {
			if o.finite.has(i) {
				f = zero
			}
			row, growsWith, a := o.slopesOf(f, t, o.next(i)+o.during(t))
			b.steps[t], b.rows[i] = append(b.steps[t], row), chain(b.rows[i].restated, a.restated)
			b.dependsOn[i] |= growsWith
		}
	}
	return b
}

// bounds applies the rule to some states whose bounds grow with no others.
func (b linearBound) bounds(states set) argument {
	var lemmas []lemma
	for _, i := range states.members() {
		lemmas = append(lemmas, b.rows[i].restated)
	}
	a := chain(append(lemmas, func() argument {
		l := tidyMatrix(b.params, product(blocks(b.steps, states)))
		if !slices.ContainsFunc(l.Entries(), func(e expr.Expr) bool { return !e.IsZero() }) {
			return step("Term by term, the updates of %s grow more slowly than those states do.", b.names(states))
		}
		found := proof.Textf("f(x) ≤ Lx + o(|x|) for x = (%s), with L = %v", b.names(states), l)
		return chain(says("Term by term, %v.", found), func() argument {
			return contracts(b.params, "L", l).under(found.String() + ", is not enough")
		})
	})...)
	return b.concludeFinite(states, a)
}

func (o *orbits) concludeFinite(states set, a argument) argument {
	if !a.holds() {
		return a
	}
	o.addFinite(states, o.uniform(o.all))
	return a.then(step("By the bound rule, the orbits are bounded in %s.", o.names(o.withCopies(states)&o.heads)))
}

// totalBound applies the rule to the sum of the states, in which transfers
// from one to another cancel.
func (o *orbits) totalBound(loose set) argument {
	var whole argument
	for t, updates := range o.Steps {
		total := o.params.Simplify(sum(o.nonNegative.of(updates)))
		if len(expr.Nodes(total)) > 3*len(expr.Nodes(updates...))/2 {
			return gap("little cancels in the total of the states")
		}
		row, _, a := o.slopesOf(total, t, "")
		falls := each(loose.of(row), func(e expr.Expr) claim.Cond { return less(e, one) })
		if a = chain(a.restated, shows(o.params, falls, "")); !a.holds() {
			return gap("the total of the states may grow")
		}
		whole = whole.then(a).then(step("The total of the states at the next step%s is at most %v + o(|x|), "+
			"in which each factor is below 1.", o.during(t), dot(row, o.States)))
	}
	return o.concludeFinite(loose, whole)
}

// slopesOf returns a row ℓ ≥ 0 for which in the end f ≤ (ℓ + ε)·x + o(|x|), for any
// ε > 0 and a formula f at phase t. Only the states that it returns are in that x.
func (o *orbits) slopesOf(f expr.Expr, t int, name string) (row []expr.Expr, growsWith set, whole argument) {
	row = o.Origin()
	for _, term := range o.summands(f) {
		if states, ok := o.sublinear(term); ok {
			growsWith |= states
		} else if states, a := o.sublinearInThePast(term, t); a.holds() {
			growsWith, whole = growsWith|states, whole.then(a)
		} else if j, slope, a := o.slope(term); a.holds() {
			row[j], growsWith, whole = row[j].Add(slope), growsWith|single(j), whole.then(a)
		} else if a := shown(o.region(), atMost(term, zero), ""); a.holds() {
			whole = whole.then(a)
		} else {
			return row, growsWith, gap("found no linear bound on the term %v of %s", term, name)
		}
	}
	for j, slope := range row {
		if !o.params.Quick(nonNegative(slope)) {
			row[j] = expr.Apply(expr.OpMax, slope, zero)
		}
	}
	return row, growsWith, whole
}

// maxLookBack bounds the steps that sublinearInThePast writes out.
const maxLookBack = 4

// sublinearInThePast writes a term in earlier states, as crowding may take some
// steps to act on the state that caused it.
func (o *orbits) sublinearInThePast(term expr.Expr, t int) (growsWith set, a argument) {
	read := o.statesIn(term)
	if len(read.members()) < 2 || read&o.heads == read && read&o.finite == 0 {
		return 0, gap("nothing crowds it later")
	}
	for steps := 1; steps <= min(max(slices.Max(o.lag), 1), maxLookBack); steps++ {
		earlier, ok := term, true
		for k := 1; k <= steps; k++ {
			earlier = earlier.Substitute(o.At(o.Steps[o.phase(t-k)]))
		}
		growsWith = 0
		for _, part := range o.summands(earlier) {
			states, slow := o.sublinear(part)
			if growsWith, ok = growsWith|states, slow; !ok {
				break
			}
		}
		if ok {
			return growsWith, step("In the state %d steps earlier, %v is %v, which is o(|x|).", steps, term,
				earlier).asCheck()
		}
	}
	return 0, gap("it grows")
}

// slope finds a state j and a constant with term ≤ (slope + ε)·x[j] + o(|x|). It
// tries the term's rate per head of j within the known bounds, at the origin, and
// as each state grows. For a term in one state, that limit needs no check.
func (o *orbits) slope(term expr.Expr) (j int, slope expr.Expr, a argument) {
	region, read := o.region(), o.statesIn(term)
	loose := (read &^ o.finite).members()
	continuous := o.noJumps(region, term, o.States, "").holds()
	withinBounds := func() bool {
		for _, j = range loose {
			if slope, a = o.extreme(o.params.Simplify(term.Div(o.States[j])), above); a.holds() {
				return true
			}
		}
		return false
	}
	bounds := func() bool {
		a = shown(region, atMost(term, slope.Mul(o.States[j])), "")
		return a.holds()
	}
	several := len(read.members()) > 1
	if continuous && several && read&(o.finite|o.away) != 0 && withinBounds() {
		return j, slope, a
	}
	for _, j = range loose {
		if slope = term.Diff(o.States[j]).Substitute(o.only(0)); bounds() {
			return j, slope, a
		}
	}
	for _, j = range loose {
		perHead := term.Div(o.States[j])
		if several {
			perHead = o.params.Simplify(perHead)
		}
		for _, k := range read.members() {
			var ok bool
			if slope, ok = o.params.Limit(perHead.Substitute(o.only(single(k))), o.States[k]); !ok || !isFinite(slope) {
				continue
			}
			if !several && continuous && o.limitBox().Quick(algebra.Defined(term)) {
				return j, slope, argument{}
			}
			if bounds() {
				return j, slope, a
			}
		}
	}
	return 0, zero, gap("no slope")
}

// maxSummands stops products of sums from being multiplied out without end.
const maxSummands = 64

// summands multiplies out the sums in e that depend on the state.
func (s *study) summands(e expr.Expr) []expr.Expr { return s.split(e, s.varies) }

// split multiplies out the sums in e, within the nodes that pass a test.
func (s *study) split(e expr.Expr, opens func(node expr.Expr) bool) []expr.Expr {
	split := map[expr.Expr][]expr.Expr{}
	for _, node := range expr.Nodes(e) {
		a, b := node.Operands()
		var terms []expr.Expr
		switch node.Op() {
		case expr.OpAdd:
			terms = slices.Concat(split[a], split[b])
		case expr.OpSub:
			terms = slices.Concat(split[a], negated(split[b]))
		case expr.OpNeg:
			terms = negated(split[a])
		case expr.OpMul:
			for _, u := range split[a] {
				for _, v := range split[b] {
					terms = append(terms, u.Mul(v))
				}
			}
		case expr.OpDiv:
			for _, u := range split[a] {
				terms = append(terms, u.Div(b))
			}
		}
		if !opens(node) || len(terms) == 0 || len(terms) > maxSummands {
			terms = []expr.Expr{node}
		}
		split[node] = terms
	}
	return split[e]
}

func negated(es []expr.Expr) []expr.Expr {
	opposites := make([]expr.Expr, len(es))
	for i, e := range es {
		opposites[i] = e.Neg()
	}
	return opposites
}
