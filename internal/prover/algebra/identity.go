package algebra

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
)

// byOutline proves an equation by sameOutline, if it can.
func (p *Prover) byOutline(c *claim.Compare, r *record) bool {
	var domain record
	if !p.sameOutline(c) || !p.prove(Defined(c.Left, c.Right), effort{}, quickWork, &domain) {
		return false
	}
	sides, _ := p.scope().lookup(c.Left, c.Right)
	r.add(domain.steps...)
	if sides[0] == sides[1] {
		r.add(proof.Say("%v, as the sides are the same formula.", Statement(c)))
		return true
	}
	how := saying(byExpansion, "%v = 0, as all terms cancel over a common denominator. "+
		"The parts that the sides share need not be multiplied out.", sides[0].Sub(sides[1]))
	r.proved(p, c, p.scope().read(c).notYes, how)
	return true
}

// sameOutline reports whether the sides of an equation agree, wherever both are
// defined, whatever values the parts that they share may take. That spares
// multiplying out those parts.
func (p *Prover) sameOutline(c *claim.Compare) (same bool) {
	sides, ok := p.scope().lookup(c.Left, c.Right)
	if !ok {
		return false
	}
	const minShared = 6 // a smaller part may be bracketed otherwise on the other side
	sizes := proof.WrittenSizes(sides[0], minShared)
	shared := map[expr.Expr]expr.Expr{}
	for _, node := range expr.Nodes(sides[1]) {
		if sizes[node] == minShared {
			shared[node] = expr.Tagged("part", firstTag+1+len(shared))
		}
	}
	if len(shared) == 0 {
		return false
	}
	gap := p.substitute(shared, sides[0].Sub(sides[1]))[0]
	r := ratfunc.NewRing()
	r.Try(p.ctx, min(estimateWork, p.available()), func() { same = r.From(gap).IsZero() })
	p.spend(r.Spent())
	return same
}
