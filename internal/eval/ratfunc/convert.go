package ratfunc

import (
	"math/big"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/matrix"
)

// A Symbol is a variable, or a function that the ring treats as one.
type Symbol struct {
	Expr expr.Expr
	// Operand is the first operand of a function.
	Operand Frac
	// Root is n if the symbol is the non-negative n-th root of Operand, else 0.
	Root int

	poly *Poly
}

// maxSymbolPower is the greatest n for which exp(n·w) is written exp(w)ⁿ, and
// x^(k/n) as a power of a root.
const maxSymbolPower = 12

// Symbols returns the symbols so far. An operand holds only earlier ones.
func (r *Ring) Symbols() []Symbol { return r.symbols }

// Symbol returns symbol v as a rational function.
func (r *Ring) Symbol(v int) Frac { return r.symbols[v].poly.Frac() }

func (r *Ring) symbol(s Symbol) Frac {
	v, ok := r.index[s.Expr]
	if !ok {
		if v = len(r.symbols); v == MaxSymbols {
			r.giveUp()
		}
		s.poly = r.intern(terms{{unit(v, 1), one}})
		r.symbols, r.index[s.Expr] = append(r.symbols, s), v
	}
	return r.Symbol(v)
}

// From returns a rational function that equals e wherever e is defined. At
// such points no factor of its denominator vanishes, and each of its symbols
// is defined.
func (r *Ring) From(e expr.Expr) Frac {
	f, ok := r.images[e]
	if !ok {
		f = r.lowerRoots(r.convert(e))
		r.images[e] = f
	}
	return f
}

// Image returns what From made of e, if it has met e.
func (r *Ring) Image(e expr.Expr) (Frac, bool) {
	f, ok := r.images[e]
	return f, ok
}

func (r *Ring) convert(e expr.Expr) Frac {
	a, b := e.Operands()
	switch e.Op() {
	case expr.OpConst:
		return Rat(e.Rat())
	case expr.OpVar, expr.OpPi:
		return r.symbol(Symbol{Expr: e})
	case expr.OpCall:
		call, _ := e.Call()
		for i, argument := range call.Arguments {
			call.Arguments[i] = r.Expr(r.From(argument))
		}
		return r.symbol(Symbol{Expr: call.Expr(), Operand: Int(0)})
	case expr.OpInf:
		r.giveUp()
	case expr.OpAdd:
		return r.Add(r.From(a), r.From(b))
	case expr.OpSub:
		return r.Sub(r.From(a), r.From(b))
	case expr.OpMul:
		return r.Mul(r.From(a), r.From(b))
	case expr.OpDiv:
		return r.Div(r.From(a), r.From(b))
	case expr.OpNeg:
		return r.From(a).Neg()
	case expr.OpPow:
		return r.power(r.From(a), r.From(b))
	case expr.OpSqrt:
		return r.power(r.From(a), Rat(big.NewRat(1, 2)))
	case expr.OpExp:
		return r.exp(r.From(a))
	case expr.OpLog:
		return r.log(r.From(a))
	}
	if e.Op().Arity() == 2 {
		return r.function(e.Op(), r.From(a), r.From(b))
	}
	return r.function(e.Op(), r.From(a))
}

// function returns the symbol for op of the operands. It is named by their
// normal forms, so that different spellings of an operand share it.
func (r *Ring) function(op expr.Op, operands ...Frac) Frac {
	spelled := matrix.Map(operands, r.Expr)
	e := expr.Apply(op, spelled...)
	if first, _ := e.Operands(); e.Op() != op || first != spelled[0] {
		return r.From(e)
	}
	return r.symbol(Symbol{Expr: e, Operand: operands[0]})
}

func small(n *big.Int, limit int64) bool { return n.CmpAbs(big.NewInt(limit)) <= 0 }

func smallExponent(c *big.Rat) bool {
	return small(c.Num(), maxPower) && small(c.Denom(), maxSymbolPower)
}

func (r *Ring) power(base, exponent Frac) Frac {
	c := exponent.scale
	if len(exponent.factors) > 0 || !smallExponent(c) {
		return r.function(expr.OpPow, base, exponent)
	}
	if n := int(c.Denom().Int64()); n > 1 {
		base = r.Root(base, n)
	}
	return r.Pow(base, int(c.Num().Int64()))
}

// lone returns the symbol that a factor consists of, if it is a function op.
func (r *Ring) lone(p *Poly, op expr.Op) (Symbol, bool) {
	s := r.symbols[p.symbols[0]]
	return s, s.poly == p && s.Expr.Op() == op
}

func (r *Ring) exp(f Frac) Frac {
	if !r.SplitExponents || f.IsZero() {
		return r.wholeExp(f)
	}
	top := f.Numerator()
	rest := r.Div(f, Product(top.factors...))
	product := Int(1)
	for _, t := range r.expand(one, top.factors) {
		product = r.Mul(product, r.wholeExp(r.Mul(r.factor(terms{t}), rest)))
	}
	return product
}

func (r *Ring) wholeExp(f Frac) Frac {
	if f.IsZero() {
		return Int(1)
	}
	n := f.scale.Sign()
	if small(f.scale.Num(), maxSymbolPower) {
		n = int(f.scale.Num().Int64())
	}
	f = r.Div(f, Int(int64(n)))
	if len(f.factors) == 1 && f.factors[0].Power == 1 && f.scale.Cmp(Int(1).scale) == 0 {
		if s, ok := r.lone(f.factors[0].Poly, expr.OpLog); ok {
			return r.Pow(s.Operand, n)
		}
	}
	return r.Pow(r.function(expr.OpExp, f), n)
}

// log takes out the factors that are exponentials, and writes log(1/a) as −log(a).
func (r *Ring) log(f Frac) Frac {
	sum, rest := Int(0), Rat(f.scale)
	for _, factor := range f.factors {
		if s, ok := r.lone(factor.Poly, expr.OpExp); ok {
			sum = r.Add(sum, r.Mul(Int(int64(factor.Power)), s.Operand))
		} else {
			rest.factors = append(rest.factors, factor)
		}
	}
	inverted := rest.scale.Num().CmpAbs(rest.scale.Denom()) < 0
	if len(rest.factors) > 0 {
		inverted = rest.factors[0].Power < 0
	}
	if inverted {
		return r.Sub(sum, r.function(expr.OpLog, r.Pow(rest, -1)))
	}
	return r.Add(sum, r.function(expr.OpLog, rest))
}
