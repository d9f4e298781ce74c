package expr

import (
	"math"
	"sync"

	"github.com/verdict/verdict/internal/text/syntax"
)

// maxExponent bounds an exponent that is a constant, so that 9^9^9 is refused.
const maxExponent = 100_000

// function returns the operation that a name calls, or 0.
func function(name *syntax.Name) Op { return functions()[name.Key] }

var functions = sync.OnceValue(func() map[string]Op {
	byName := map[string]Op{"ln": OpLog, "pow": OpPow}
	for _, op := range Functions() {
		byName[op.String()] = op
	}
	return byName
})

var operators = map[string]Op{"+": OpAdd, "-": OpSub, "*": OpMul, syntax.Beside: OpMul, "/": OpDiv, "^": OpPow}

// Parse reads a number-valued expression, written as in a case file: products
// may be implicit, and text pasted from a PDF or LaTeX reads as it looks.
//
// The names pi, e and inf are constants, and any other name that is not a
// function is a variable. A name's spellings, such as γ₁ and gamma_1, give one
// variable, which is named as it first appears.
func Parse(text string) (e Expr, err error) {
	tree, err := syntax.ParseExpr("expression", text)
	if err != nil {
		return Expr{}, err
	}
	defer syntax.Catch(&err)
	return variables{"pi": Pi(), "inf": Inf(), "e": Apply(OpExp, one)}.lower(tree), nil
}

// variables holds the names met so far, by key.
type variables map[string]Expr

func isProduct(a *syntax.Apply) bool {
	name, named := a.X.(*syntax.Name)
	return a.Open != '_' && len(a.Args) == 1 && (!named || function(name) == 0)
}

func (v variables) lower(n syntax.Node) Expr {
	if first, rest := syntax.Factors(n, isProduct); first != nil {
		return v.lower(first).Mul(v.lower(rest))
	}
	switch n := n.(type) {
	case *syntax.Number:
		return Rat(n.Value)
	case *syntax.Group:
		return v.lower(n.X)
	case *syntax.Builtin:
		if op := functions()[n.Function]; op.Arity() == 1 {
			return Apply(op, v.lower(n.X))
		}
		panic(n.Errorf("the function %s is not known", n.Function))
	case *syntax.Name:
		// The functions after tanh came later, and their names still serve for variables.
		if op := function(n); n.Primes > 0 || op != 0 && op <= OpTanh {
			panic(n.Errorf("%s is not a number", n.Brief()).Hintf("a function needs brackets, as in exp(x)"))
		}
		if _, ok := v[n.Key]; !ok {
			v[n.Key] = Var(n.Spelling)
		}
		return v[n.Key]
	case *syntax.Unary:
		if n.Op == "-" {
			return v.lower(n.X).Neg()
		}
	case *syntax.Binary:
		if op, ok := operators[n.Op]; ok {
			syntax.CheckQuotient(n, isProduct)
			return v.binary(op, n.X, n.Y)
		}
	case *syntax.Apply:
		return v.call(n)
	}
	panic(n.Where().Errorf("%s is not a number", n.Where().Brief()))
}

func (v variables) binary(op Op, x, y syntax.Node) Expr {
	a, b := v.lower(x), v.lower(y)
	if op != OpPow {
		return Apply(op, a, b)
	}
	if name, ok := syntax.Bare(x).(*syntax.Name); ok && name.Key == "e" {
		return Apply(OpExp, b)
	}
	if size, ok := b.Float(); ok && math.Abs(size) > maxExponent {
		panic(y.Where().Errorf("this exponent is beyond the limit of %d", maxExponent))
	}
	return a.Pow(b)
}

func (v variables) call(a *syntax.Apply) Expr {
	name := syntax.HeadName(a)
	if name == nil || function(name) == 0 || name.Primes > 0 || a.Open == '_' {
		panic(a.Errorf("%s is not a function", a.X.Where().Brief()))
	}
	switch op := function(name); {
	case op.Arity() == 1 && len(a.Args) == 1:
		return Apply(op, v.lower(a.Args[0]))
	case op.Arity() == 2 && len(a.Args) == 2:
		return v.binary(op, a.Args[0], a.Args[1])
	case (op == OpMin || op == OpMax) && len(a.Args) >= 2:
		e := v.lower(a.Args[0])
		for _, arg := range a.Args[1:] {
			e = Apply(op, e, v.lower(arg))
		}
		return e
	}
	panic(a.Errorf("%s has the wrong number of arguments", name.Spelling))
}
