package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// proveBound applies the bound rule: if f(x) ≤ Lx + c on D, with L ≥ 0 and
// ρ(L) < 1, then every orbit in D ends up in one bounded set.
//
// Iterating the inequality gives limsup x(t) ≤ (I − L)⁻¹c. A remainder that
// grows more slowly than x serves as well as c: it is at most ε|x| + c for any
// ε > 0, and adding a small ε to each entry leaves L stable.
func (s *study) proveBound() argument {
	if s.assumedBounded {
		return step("By assumption, all orbits end up in one bounded set.")
	}
	return chain(s.kept, func() argument {
		a := s.linearBound()
		for _, variant := range []lemma{s.totalBound, s.delayedBound} {
			if a.holds() {
				break
			} else if b := variant(); b.holds() {
				a = b
			}
		}
		return a
	}, says("By the bound rule, all orbits end up in one bounded set.")).under("bound rule")
}

func (s *study) linearBound() argument {
	steps, a := s.slopes()
	if !a.holds() {
		return a
	}
	l := product(steps)
	if !slices.ContainsFunc(l.Entries(), func(e expr.Expr) bool { return !e.IsZero() }) {
		return step("Term by term, f(x) = o(|x|), so L = 0 serves as a linear bound.")
	}
	found := "f(x) ≤ Lx + o(|x|), with " + spell(s.params, "L", l)
	return chain(says("Term by term, %s.", found), func() argument {
		a := contracts(s.params, "L", l).under(found + ", is not enough")
		a.firm = false // part of the region may have a smaller L
		return a
	})
}

// totalBound applies the rule to the sum of the states, in which transfers
// from one to another cancel.
func (s *study) totalBound() argument {
	for _, updates := range s.Steps {
		total := s.params.Simplify(sum(updates))
		if len(expr.Nodes(total)) > 3*len(expr.Nodes(updates...))/2 {
			return gap("little cancels in the total")
		}
		row, a := s.slopesOf(total, "")
		if !a.holds() || !s.params.Quick(each(row, func(e expr.Expr) claim.Cond { return less(e, one) })) {
			return gap("the total may grow")
		}
	}
	return step("The total of the states at the next step is at most θ times the present one, plus o(|x|), for some θ < 1.")
}

// maxComposed bounds the steps that delayedBound writes out.
const maxComposed = 5

// delayedBound applies the rule to as many steps as it takes for crowding to
// act on the state that caused it. Continuity bounds the steps in between.
func (s *study) delayedBound() argument {
	steps := 1 + s.Dim() - s.Named
	if steps == 1 || steps > maxComposed || s.Period() > 1 {
		return gap("there is no short delay")
	}
	composed := *s.System
	composed.Steps = [][]expr.Expr{s.Path(s.States, steps)[steps]}
	return chain(says("For the bound, take %d steps as one.", steps), newStudy(s.params, &composed, false).linearBound)
}

// bounded extends the rule from D to the state space.
func (s *study) bounded() argument {
	finite := !slices.ContainsFunc(s.Space, func(r model.Range) bool { return !r.BoundedBelow() || !r.BoundedAbove() })
	switch {
	case s.assumedBounded:
		return s.bound()
	case finite:
		return chain(func() argument { return s.keeps(s.Space) }, says("The map keeps the state space, which is bounded."))
	case s.isLinear() && !s.inOrthant().holds():
		return s.linear()
	}
	return s.aboveFloor(chain(s.inOrthant, s.bound), func(raised *study, _ []expr.Expr) argument { return raised.bound() })
}

// findSlopes returns for each step a matrix L ≥ 0 with f(x) ≤ Lx + o(|x|).
func (s *study) findSlopes() ([]model.Matrix, argument) {
	steps := make([]model.Matrix, s.Period())
	a := s.everyUpdate(func(t, i int, f expr.Expr) argument {
		if s.Space[i].BoundedAbove() {
			f = zero
		}
		row, a := s.slopesOf(f, s.next(i)+s.during(t))
		steps[t] = append(steps[t], row)
		return a
	})
	return steps, a
}

// slopesOf returns a row ℓ ≥ 0 with f ≤ ℓ·x + o(|x|), for an f that is defined on D.
func (s *study) slopesOf(f expr.Expr, name string) ([]expr.Expr, argument) {
	row := s.Origin()
	for _, term := range s.summands(f) {
		if s.sublinear(term) {
			continue
		}
		j, slope, ok := s.slope(term)
		if !ok {
			return row, gap("found no linear bound on the term %s of %s", algebra.Brief(term), name)
		}
		row[j] = row[j].Add(slope)
	}
	for j, slope := range row {
		if !s.params.Quick(nonNegative(slope)) {
			row[j] = expr.Apply(expr.OpMax, slope, zero)
		}
	}
	return row, argument{}
}

// slope finds a state j and a constant with term ≤ slope·x[j] + o(|x|), for a
// continuous term. It tries the term's rate per head of j at the origin, and as
// each state grows. For a term in one state, that limit needs no check.
func (s *study) slope(term expr.Expr) (j int, slope expr.Expr, ok bool) {
	states := s.statesIn(term).members()
	bounds := func(j int, slope expr.Expr) bool { return s.inD.Quick(atMost(term, slope.Mul(s.States[j]))) }
	for _, j := range states {
		if slope := term.Diff(s.States[j]).Substitute(s.only(0)); bounds(j, slope) {
			return j, slope, true
		}
	}
	for _, j := range states {
		perHead := term.Div(s.States[j])
		if len(states) > 1 {
			perHead = s.inD.Simplify(perHead)
		}
		for _, k := range states {
			slope, ok := s.params.Limit(perHead.Substitute(s.only(single(k))), s.States[k])
			if ok && !slices.Contains(expr.Nodes(slope), expr.Inf()) && (len(states) == 1 || bounds(j, slope)) {
				return j, slope, true
			}
		}
	}
	return 0, zero, bounds(0, zero)
}

// maxSummands stops products of sums from being multiplied out without end.
const maxSummands = 64

// summands multiplies out the sums in e that depend on the state.
func (s *study) summands(e expr.Expr) []expr.Expr {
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
		if !s.varies(node) || len(terms) == 0 || len(terms) > maxSummands {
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
