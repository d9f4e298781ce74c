package algebra

import (
	"math/big"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/ratfunc"
	"github.com/verdict/verdict/internal/eval/tape"
)

// A tester evaluates a problem's atoms, on boxes and at points.
type tester struct {
	*problem
	vars []expr.Expr
	code *tape.Tape
	size int
}

func (p *problem) tester() tester {
	exprs := p.exprs()
	vars, size := expr.Variables(exprs...), len(expr.Nodes(exprs...))
	p.spend(nodeWork * size)
	return tester{p, vars, tape.Compile(vars, exprs), size}
}

func (t tester) evaluate(x box) box {
	t.spend(nodeWork + intervalWork*t.size)
	values := make(box, len(t.atoms))
	tape.Eval(t.code, x, values)
	return values
}

// solution returns the point with the given values for vars, if it surely
// solves the atoms, and otherwise nil.
func (t tester) solution(x []*big.Rat) point {
	t.spend(nodeWork * len(x))
	enclosure := make(box, len(x))
	for j := range x {
		enclosure[j] = interval.Interval{}.FromRat(x[j])
	}
	var unsure []int
	for i, value := range t.evaluate(enclosure) {
		if signs := signsOf(value); signs&t.atoms[i].signs == 0 {
			return nil
		} else if !value.Defined() || !signs.Within(t.atoms[i].signs) {
			unsure = append(unsure, i)
		}
	}
	at := point{}
	for j, v := range t.vars {
		if t.span(v).Where(x[j], ratfunc.Zero) == nil {
			return nil
		}
		at[v] = expr.Rat(x[j])
	}
	if len(unsure) > 0 && !t.holdPrecisely(unsure, x, at) {
		return nil
	}
	return at
}

// holdPrecisely settles some atoms at a point where floats cannot.
func (t tester) holdPrecisely(atoms []int, x []*big.Rat, at point) bool {
	if !t.spend(preciseWork * t.size) {
		return false
	}
	in, out := make([]exact.Number, len(x)), make([]exact.Number, len(t.atoms))
	for j := range x {
		in[j] = exact.Number{}.FromRat(x[j])
	}
	tape.Eval(t.code, in, out)
	return !slices.ContainsFunc(atoms, func(i int) bool {
		sign, sure := out[i].Sign()
		if !sure && out[i].Defined() && t.atoms[i].signs&ratfunc.Zero != 0 {
			// Only algebra can tell that an irrational expression is exactly 0.
			value := t.substitute(at, t.atoms[i].e)[0]
			t.inRing(false, estimateWork, func(r *ratfunc.Ring) { sign, sure = 0, r.From(value).IsZero() })
		}
		return !sure || !ratfunc.SignOf(sign).Within(t.atoms[i].signs)
	})
}

// coordinates lists a point's values for vars. One that it lacks is central.
func (t tester) coordinates(at point) []*big.Rat {
	x := make([]*big.Rat, len(t.vars))
	for j, v := range t.vars {
		if value, ok := at[v]; ok {
			x[j] = value.Rat()
		} else {
			x[j] = t.span(v).Middle()
		}
	}
	return x
}

// confirm returns a lead as a solution, or nil.
func (p *problem) confirm(lead point) point {
	if lead == nil {
		return nil
	}
	t := p.tester()
	return t.solution(t.coordinates(lead))
}
