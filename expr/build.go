package expr

import (
	"math/big"
	"strings"
)

// maxFoldBits bounds the size of a folded constant, so that 9^9^9 or a long
// chain of products stays a small graph instead of becoming a vast number.
const maxFoldBits = 1 << 13

// Add returns e + f.
func (e Expr) Add(f Expr) Expr { return Apply(OpAdd, e, f) }

// Sub returns e − f.
func (e Expr) Sub(f Expr) Expr { return Apply(OpSub, e, f) }

// Mul returns e·f.
func (e Expr) Mul(f Expr) Expr { return Apply(OpMul, e, f) }

// Div returns e/f.
func (e Expr) Div(f Expr) Expr { return Apply(OpDiv, e, f) }

// Pow returns e^f. It is defined where e > 0, where e = 0 and f ≥ 0 (0^0 is 1),
// and where e < 0 and f is an integer.
func (e Expr) Pow(f Expr) Expr { return Apply(OpPow, e, f) }

// Neg returns −e.
func (e Expr) Neg() Expr { return Apply(OpNeg, e) }

// Abs returns |e|.
func (e Expr) Abs() Expr { return Apply(OpAbs, e) }

// Apply returns op applied to its one or two operands. It panics if their
// number is not op's arity.
func Apply(op Op, operands ...Expr) Expr {
	if len(operands) == 0 || len(operands) != op.Arity() {
		panic("expr: wrong number of operands for " + op.String())
	}
	var b Expr
	if len(operands) == 2 {
		b = operands[1]
	}
	return build(op, operands[0], b)
}

func build(op Op, a, b Expr) Expr {
	if e, ok := identity(op, a, b); ok {
		return e
	}
	unary := op.Arity() == 1
	if a.Op() == OpConst && (unary || b.Op() == OpConst) {
		if e, ok := fold(op, a, b); ok {
			return e
		}
	}
	_, requirement := domain(op, a, b)
	total := a.Total() && (unary || b.Total()) && requirement == Nothing
	if op == OpCall {
		total = callIsTotal(a, b)
	}
	return intern(node{op: op, total: total, a: a, b: b})
}

// identity applies the rules that keep both the value and the domain.
func identity(op Op, a, b Expr) (Expr, bool) {
	switch {
	case op == OpIf, op == OpAbove, op == OpBelow:
		return simplifyChoice(op, a, b)
	case op == OpAdd && a == zero, op == OpMul && a == one:
		return b, true
	case (op == OpAdd || op == OpSub) && b == zero,
		(op == OpMul || op == OpDiv || op == OpPow) && b == one,
		(op == OpMin || op == OpMax) && a == b,
		op == OpAbs && a.Op() == OpAbs:
		return a, true
	case op == OpSub && a == zero:
		return b.Neg(), true
	case op == OpNeg && a.Op() == OpNeg:
		inner, _ := a.Operands()
		return inner, true
	case op == OpMul && (a == zero && b.Total() || b == zero && a.Total()),
		op == OpSub && a == b && a.Total():
		return zero, true
	case op == OpPow && (b == zero && a.Total() || a == one && b.Total()):
		return one, true
	}
	return Expr{}, false
}

// fold returns op of constant operands, if that is a rational of moderate size.
func fold(op Op, a, b Expr) (Expr, bool) {
	row := &ops[op]
	if row.definition != nil {
		if e := row.definition(a, b); e.Op() == OpConst {
			return e, true
		}
	}
	x, y := a.Rat(), new(big.Rat)
	if row.arity == 2 {
		y = b.Rat()
	}
	if row.fold != nil && bitLen(x)+bitLen(y) <= maxFoldBits {
		if r := row.fold(x, y); r != nil {
			return Rat(r), true
		}
	}
	return Expr{}, false
}

// knownValues maps the integers at which a function is known to be an integer to its values.
type knownValues map[int64]int64

func (known knownValues) fold(x, _ *big.Rat) *big.Rat {
	if y, ok := known[x.Num().Int64()]; ok && x.IsInt() && x.Num().IsInt64() {
		return x.SetInt64(y)
	}
	return nil
}

func foldQuotient(x, y *big.Rat) *big.Rat {
	if y.Sign() == 0 {
		return nil
	}
	return x.Quo(x, y)
}

// foldExtreme returns the fold of max for the side 1, and of min for −1.
func foldExtreme(side int) func(x, y *big.Rat) *big.Rat {
	return func(x, y *big.Rat) *big.Rat {
		if x.Cmp(y) == side {
			return x
		}
		return y
	}
}

func foldPower(x, y *big.Rat) *big.Rat {
	if x.Sign() == 0 {
		if y.Sign() > 0 {
			return x
		}
		return nil
	}
	n := new(big.Int).Abs(y.Num())
	if !y.IsInt() || n.BitLen() > 16 || int(n.Int64())*bitLen(x) > maxFoldBits {
		return nil
	}
	if y.Sign() < 0 {
		x.Inv(x)
	}
	return x.SetFrac(new(big.Int).Exp(x.Num(), n, nil), new(big.Int).Exp(x.Denom(), n, nil))
}

// foldLog10 knows the powers of ten.
func foldLog10(x, _ *big.Rat) *big.Rat {
	top, bottom := x.Num().String(), x.Denom().String()
	if strings.TrimRight(top, "0") != "1" || strings.TrimRight(bottom, "0") != "1" {
		return nil
	}
	return x.SetInt64(int64(len(top) - len(bottom)))
}

func bitLen(r *big.Rat) int { return r.Num().BitLen() + r.Denom().BitLen() }
