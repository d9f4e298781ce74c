package claim

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
)

// Strict returns x, made undefined wherever one of the sources is. It adds 0·u
// for each part u of the sources that may be undefined where x is not.
func Strict(x expr.Expr, sources ...expr.Expr) expr.Expr {
	type restriction struct {
		of          expr.Expr
		requirement expr.Requirement
	}
	seen, met := map[expr.Expr]bool{{}: true}, map[restriction]bool{}
	cover := func(root expr.Expr) {
		for _, node := range expr.Nodes(root) {
			of, requirement := node.Domain()
			seen[node], met[restriction{of, requirement}] = true, true
		}
	}
	var visit func(expr.Expr)
	visit = func(e expr.Expr) {
		if seen[e] || e.Total() || e == expr.Inf() {
			return
		}
		seen[e] = true
		of, requirement := e.Domain()
		harmless := requirement == expr.Nothing || requirement != expr.PowerBase && met[restriction{of, requirement}]
		if harmless && needsAllOperands(e.Op()) {
			a, b := e.Operands()
			visit(a)
			visit(b)
			return
		}
		x = x.Add(expr.Int(0).Mul(e))
		cover(e)
	}
	cover(x)
	for _, source := range sources {
		visit(source)
	}
	return x
}

// needsAllOperands lists the common operations that are defined exactly where their
// operands are and their Domain is met. Leaving one out costs only a longer formula.
func needsAllOperands(op expr.Op) bool {
	switch op {
	case expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpDiv, expr.OpPow, expr.OpNeg,
		expr.OpAbs, expr.OpMin, expr.OpMax, expr.OpSqrt, expr.OpExp, expr.OpLog:
		return true
	}
	return false
}

// Defined returns a condition that is true where the expressions are defined,
// and undefined elsewhere.
func Defined(text string, exprs ...expr.Expr) Cond {
	zero := Strict(expr.Int(0), exprs...)
	if zero.IsZero() {
		return &And{}
	}
	return &Compare{Text: text, Relation: Equal, Left: zero, Right: zero}
}

// Needing returns a condition that is true where c is, and undefined elsewhere.
func Needing(c Cond, otherwise string) Cond {
	return &Provided{Needs: c, Body: &And{}, Otherwise: otherwise}
}

// InSpace says that x is in a system's state space. Each part of its wording
// is a state's name with the suffix, as in "x(1) >= 0".
func InSpace(sys *model.System, x []expr.Expr, suffix string) *And {
	inside := &And{}
	for i, r := range sys.Space {
		name := sys.States[i].Name() + suffix
		bound := func(relation Relation, end expr.Expr) {
			text := fmt.Sprint(name, " ", relation, " ", end)
			inside.Parts = append(inside.Parts, &Compare{text, relation, x[i], end})
		}
		if r.BoundedBelow() {
			bound(atLeast(r.LoOpen), r.Lo)
		}
		if r.BoundedAbove() {
			bound(atLeast(r.HiOpen).Mirror(), r.Hi)
		}
	}
	inside.Parts = append(inside.Parts, Where(sys, x).Parts...)
	return inside
}

// Where says that x meets the inequalities that cut a system's state space out of its box.
func Where(sys *model.System, x []expr.Expr) *And {
	met := &And{}
	for _, w := range sys.Where {
		relation := atLeast(w.Strict)
		text := fmt.Sprint(w.Gap, " ", relation, " 0")
		met.Parts = append(met.Parts, &Compare{text, relation, w.Gap.Substitute(sys.At(x)), expr.Int(0)})
	}
	return met
}

func atLeast(strict bool) Relation {
	if strict {
		return Greater
	}
	return GreaterEq
}

// IsAlgebra reports whether c is made of comparisons by logic alone.
func IsAlgebra(c Cond) bool {
	switch c.(type) {
	case *Compare:
		return true
	case *And, *Or, *Not, *Iff, *Provided:
		return !slices.ContainsFunc(Parts(c), func(part Cond) bool { return !IsAlgebra(part) })
	}
	return false
}

// Substitute substitutes in a condition that binds no variable.
func Substitute(c Cond, with map[expr.Expr]expr.Expr) Cond {
	switch c := c.(type) {
	case *Compare:
		return &Compare{c.Text, c.Relation, c.Left.Substitute(with), c.Right.Substitute(with)}
	case *Spectrum:
		return &Spectrum{Text: c.Text, Is: c.Is, Matrix: c.Matrix.Substitute(with)}
	case *And, *Or, *Not, *Iff, *Provided:
		return MapParts(c, func(part Cond) Cond { return Substitute(part, with) })
	}
	panic(fmt.Sprintf("claim: cannot substitute in %T", c))
}
