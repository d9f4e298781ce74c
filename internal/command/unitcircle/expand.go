package unitcircle

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/jury"
)

var errDegree = fmt.Errorf("the degree is above the limit of %d", jury.MaxDegree)

// A laurent polynomial is the sum of terms[k]·z^(lowest + k). Filters are often
// written in powers of 1/z.
type laurent struct {
	lowest int
	terms  []expr.Expr
}

func constant(c expr.Expr) laurent { return laurent{terms: []expr.Expr{c}} }

// expand returns the coefficients of e as a polynomial in z, highest power
// first, after clearing any negative powers.
func expand(e, z expr.Expr) ([]expr.Expr, error) {
	images := map[expr.Expr]laurent{z: {1, []expr.Expr{expr.Int(1)}}}
	image := func(e expr.Expr) laurent {
		if p, ok := images[e]; ok {
			return p
		}
		return constant(e)
	}
	for _, node := range expr.Nodes(e) {
		a, b := node.Operands()
		_, aVaries := images[a]
		_, bVaries := images[b]
		if !aVaries && !bVaries {
			continue
		}
		p, q := image(a), image(b)
		switch op := node.Op(); {
		case op == expr.OpAdd || op == expr.OpSub:
			p = p.combine(op, q)
		case op == expr.OpNeg:
			p = constant(expr.Int(0)).combine(expr.OpSub, p)
		case op == expr.OpMul:
			p = p.times(q)
		case op == expr.OpDiv && len(q.terms) == 1:
			p = p.times(q.reciprocal())
		case op == expr.OpPow && isPowerOf(p, b):
			n, _ := b.Int()
			if n < 0 {
				p, n = p.reciprocal(), -n
			}
			if n > jury.MaxDegree || n*(len(p.terms)-1) > jury.MaxDegree {
				return nil, errDegree
			}
			base := p
			for p = constant(expr.Int(1)); n > 0; n-- {
				p = p.times(base)
			}
		default:
			return nil, fmt.Errorf("%v is not a polynomial in %v", node, z)
		}
		if max(-p.lowest, len(p.terms)-1+max(0, p.lowest)) > jury.MaxDegree {
			return nil, errDegree
		}
		images[node] = p
	}
	p := image(e)
	for p.lowest < 0 && len(p.terms) > 1 && p.terms[0].IsZero() {
		p = laurent{p.lowest + 1, p.terms[1:]}
	}
	coefficients := p.combine(expr.OpAdd, constant(expr.Int(0))).terms
	slices.Reverse(coefficients)
	return coefficients, nil
}

// isPowerOf reports whether p to that exponent is again a Laurent polynomial.
func isPowerOf(p laurent, exponent expr.Expr) bool {
	n, whole := exponent.Int()
	return whole && (n >= 0 || len(p.terms) == 1)
}

func (p laurent) at(power int) expr.Expr {
	if k := power - p.lowest; k >= 0 && k < len(p.terms) {
		return p.terms[k]
	}
	return expr.Int(0)
}

func (p laurent) combine(op expr.Op, q laurent) laurent {
	sum := laurent{lowest: min(p.lowest, q.lowest)}
	for power := sum.lowest; power < max(p.lowest+len(p.terms), q.lowest+len(q.terms)); power++ {
		sum.terms = append(sum.terms, expr.Apply(op, p.at(power), q.at(power)))
	}
	return sum
}

func (p laurent) times(q laurent) laurent {
	product := laurent{p.lowest + q.lowest, slices.Repeat([]expr.Expr{expr.Int(0)}, len(p.terms)+len(q.terms)-1)}
	for i, a := range p.terms {
		for j, b := range q.terms {
			product.terms[i+j] = product.terms[i+j].Add(model.Symbols{}.Mul(a, b))
		}
	}
	return product
}

// reciprocal needs a single term.
func (p laurent) reciprocal() laurent {
	return laurent{-p.lowest, []expr.Expr{expr.Int(1).Div(p.terms[0])}}
}
