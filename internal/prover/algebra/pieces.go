package algebra

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// maxFloorValues is the most values of a floor that are taken as cases.
const maxFloorValues = 8

// A piece is a part of the region on which some nodes have simpler values.
type piece struct {
	where  formula
	values point
}

// choicePieces returns the two sides of a choice's border. All the choices that
// turn on the same margin are made together.
func (p *problem) choicePieces(margin expr.Expr) []piece {
	above, below := piece{has(margin, ratfunc.NonNegative), point{}}, piece{has(margin, ratfunc.Negative), point{}}
	for _, node := range expr.Nodes(p.exprs()...) {
		if other, _, _, ok := node.Choice(); ok && other == margin {
			above.values[node] = node.Assume(margin, true)
			below.values[node] = node.Assume(margin, false)
		}
	}
	return []piece{below, above}
}

// floorPieces returns a piece for each value of floor(a) if those are few. If
// not, the floor is either 0, or any real k with |k| ≥ 1 and k ≤ a < k + 1.
func (p *problem) floorPieces(floor, a expr.Expr) []piece {
	is := func(k expr.Expr) piece {
		return piece{and(has(a.Sub(k), ratfunc.NonNegative), has(a.Sub(k.Add(one)), ratfunc.Negative)), point{floor: k}}
	}
	if values := p.enclose(floor); values.Width() < maxFloorValues && values.Mag() < 1<<31 {
		var pieces []piece
		for k := int64(values.Lo); k <= int64(values.Hi); k++ {
			pieces = append(pieces, is(expr.Int(k)))
		}
		return pieces
	}
	taken := expr.Variables(p.exprs()...)
	for tag := firstTag; ; tag++ {
		if k := expr.Tagged("k", tag); !slices.Contains(taken, k) && p.spans[k] == nil {
			others := is(k)
			others.where = and(others.where, has(k.Mul(k).Sub(one), ratfunc.NonNegative))
			return []piece{is(zero), others}
		}
	}
}
