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
	return a.Open != '_' && len(a.Args) == 1 && (!named || function(name) == 0 && !name.Function)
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
		return v.apply(n.Function, n.Args, n.Span)
	case *syntax.Pieces:
		return v.pieces(n.Rows)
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
	return v.apply(name.Key, a.Args, a.Span)
}

// formulas defines the functions that are only shorthand for others.
var formulas = map[string]string{
	"sec": "1/cos(x)", "csc": "1/sin(x)", "cot": "cos(x)/sin(x)",
	"sech": "1/cosh(x)", "csch": "1/sinh(x)", "coth": "1/tanh(x)",
	"asinh": "log(x + sqrt(x^2 + 1))", "acosh": "log(x + sqrt(x - 1)*sqrt(x + 1))", "atanh": "log((1 + x)/(1 - x))/2",
	"log2": "log(x)/log(2)", "log1p": "log(1 + x)", "expm1": "exp(x) - 1",
	"expit": "1/(1 + exp(-x))", "logit": "log(x/(1 - x))",
}

func (v variables) apply(name string, args []syntax.Node, at syntax.Span) Expr {
	switch op := functions()[name]; {
	case op == 0 && formulas[name] == "":
		panic(at.Errorf("the function %s is not known", name))
	case op == 0 && len(args) == 1:
		formula, _ := Parse(formulas[name])
		return formula.Substitute(map[Expr]Expr{Var("x"): v.lower(args[0])})
	case op.Arity() == 1 && len(args) == 1:
		return Apply(op, v.lower(args[0]))
	case op.Arity() == 2 && len(args) == 2:
		return v.binary(op, args[0], args[1])
	case (op == OpMin || op == OpMax) && len(args) >= 2:
		e := v.lower(args[0])
		for _, arg := range args[1:] {
			e = Apply(op, e, v.lower(arg))
		}
		return e
	}
	panic(at.Errorf("%s has the wrong number of arguments", name))
}

func (v variables) pieces(rows []syntax.Piece) Expr {
	switch {
	case len(rows) == 0:
		return Undefined()
	case rows[0].Condition == nil:
		return v.lower(rows[0].Value)
	}
	return If(v.condition(rows[0].Condition), v.lower(rows[0].Value), v.pieces(rows[1:]))
}

func (v variables) condition(n syntax.Node) Condition {
	switch n := syntax.Bare(n).(type) {
	case *syntax.Unary:
		if n.Op == "not" {
			return v.condition(n.X).Not()
		}
	case *syntax.Binary:
		switch n.Op {
		case "and":
			return v.condition(n.X).And(v.condition(n.Y))
		case "or":
			return v.condition(n.X).Or(v.condition(n.Y))
		}
	case *syntax.Chain:
		var all Condition
		for i, relation := range n.Ops {
			link, ok := Compare(v.lower(n.Terms[i]), relation, v.lower(n.Terms[i+1]))
			if !ok {
				panic(n.Errorf("%s cannot choose between pieces", relation))
			}
			if i > 0 {
				link = all.And(link)
			}
			all = link
		}
		return all
	}
	panic(n.Where().Errorf("%s is not a comparison", n.Where().Brief()))
}
