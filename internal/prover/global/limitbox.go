package global

import (
	"cmp"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// A limitBox has as its corners the liminf and the limsup of a bounded orbit in D.
//
// Each limit point of the orbit is the image of another. So for each state, f
// takes both the low and the high value somewhere in the box.
type limitBox struct {
	*study
	low, high []expr.Expr
	// gone holds states that tend to 0.
	gone set
	// known is the region, with the corners as variables and what is known of them.
	known *algebra.Prover
}

// corners returns a box of which nothing is known yet, but that the states that
// are gone tend to 0.
func (s *study) corners(gone set) *limitBox {
	b := &limitBox{study: s, known: s.params, gone: gone, low: s.Origin(), high: s.Origin()}
	for i, original := range s.Copies {
		if original != i {
			b.low[i], b.high[i] = b.low[original], b.high[original]
		} else if !gone.has(i) {
			b.low[i], b.high[i] = b.variable("liminf "+s.States[i].Name(), i), b.variable("limsup "+s.States[i].Name(), i)
			b.assume(atMost(b.low[i], b.high[i]))
		}
	}
	return b
}

func (s *study) newLimitBox(gone set) *limitBox {
	b := s.corners(gone)
	for _, i := range b.alive().members() {
		least := b.extreme(s.Steps[0][i], b.low, b.high)
		b.assume(atMost(least, b.low[i]))
		b.capAt(i, s.Steps[0][i])
	}
	return b
}

// alive returns the named states that are not known to tend to 0.
func (b *limitBox) alive() set { return (single(b.Named) - 1) &^ b.gone }

func (b *limitBox) assume(facts ...claim.Cond) { b.known = b.known.With(nil, facts...) }

// capAt uses that state i's update is at most the continuous e.
func (b *limitBox) capAt(i int, e expr.Expr) {
	greatest := b.extreme(e, b.high, b.low)
	b.assume(atMost(b.high[i], greatest))
}

// dieOut reports whether the states that should vanish are shown to, by
// comparison: their updates are at most their linear parts in those states, and
// those of the others are greatest without them.
func (s *study) dieOut(vanishing set) bool {
	b, without := s.corners(0), s.only(s.all&^vanishing)
	for _, i := range b.alive().members() {
		f := s.Steps[0][i]
		above := f.Substitute(without)
		if vanishing.has(i) {
			above = dot(expr.Substitute(without, vanishing.of(s.Jacobian(0)[i])...), vanishing.of(s.States))
		}
		if s.inD.Quick(atMost(f, above)) && s.continuous(above, "").holds() {
			b.capAt(i, above)
		}
	}
	if s.totalBound().holds() {
		// The total's limsup is its next value at a limit point where it is no greater.
		z := make([]expr.Expr, s.Dim())
		for i, x := range s.States {
			z[i] = b.variable(x.Name(), i)
		}
		next := s.params.Simplify(sum(s.Steps[0])).Substitute(s.At(z))
		b.assume(atMost(sum(z), next), each(b.high, func(e expr.Expr) claim.Cond { return atMost(e, next) }))
	}
	return require(b.known, atMost(sum(vanishing.of(b.high)), zero), "").holds()
}

// variable adds one that ranges as state i does in D.
func (b *limitBox) variable(name string, i int) expr.Expr {
	v := b.known.Rename(expr.Var(name))
	b.known = b.known.With([]claim.Variable{{Symbol: v, Range: b.closed(0)[i]}})
	return v
}

// extreme returns the least value of a continuous e on the box, or with the
// corners exchanged, the greatest. Where e may not be monotone in a state, that
// component is a new variable.
func (b *limitBox) extreme(e expr.Expr, ifRising, ifFalling []expr.Expr) expr.Expr {
	e = e.Substitute(b.only(b.all &^ b.gone))
	at, inside := map[expr.Expr]expr.Expr{}, b.positiveOn(b.all)
	for _, j := range b.statesIn(e).members() {
		switch x := b.States[j]; {
		case inside.Quick(nonNegative(e.Diff(x))):
			at[x] = ifRising[j]
		case inside.Quick(atMost(e.Diff(x), zero)):
			at[x] = ifFalling[j]
		default:
			at[x] = b.variable(x.Name(), j)
			b.assume(atMost(b.low[j], at[x]), atMost(at[x], b.high[j]))
		}
	}
	return e.Substitute(at)
}

// invade uses that a state with x′ = x·g, g > 0, that starts positive cannot
// come near 0 again and again if g > 1 on the box's face x = 0.
func (b *limitBox) invade(starts *algebra.Prover) (invaders set) {
	for _, i := range b.alive().members() {
		x := b.States[i]
		rate := b.params.Simplify(b.Steps[0][i].Div(x))
		if !starts.Quick(positive(x)) || !b.inD.Quick(positive(rate)) || !b.continuous(rate, "").holds() {
			continue
		}
		least := b.extreme(rate.Substitute(map[expr.Expr]expr.Expr{x: zero}), b.low, b.high)
		if b.known.Quick(less(one, least)) {
			b.assume(positive(b.low[i]))
			invaders |= single(i)
		}
	}
	return invaders
}

// collapse shows, state by state, that the box is a point. Those that should
// vanish go first, as they are the likeliest to settle the others.
func (b *limitBox) collapse(vanishing set) argument {
	settled := func(i int) claim.Cond {
		if vanishing.has(i) {
			return atMost(b.high[i], zero)
		}
		return atMost(b.high[i], b.low[i])
	}
	for open := b.alive(); open != 0; {
		i := cmp.Or(open.where(func(i int) bool { return b.known.Quick(settled(i)) }), open&vanishing, open).members()[0]
		if !require(b.known, settled(i), "").holds() {
			return gap("the bounds that the map puts on liminf %s and limsup %[1]s are not shown to meet", b.States[i].Name())
		}
		b.assume(settled(i), equal(b.high[i], b.low[i]))
		open &^= single(i)
	}
	return argument{}
}
