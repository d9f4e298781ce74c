package expr

import "math/big"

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
		y := new(big.Rat)
		if !unary {
			y = b.Rat()
		}
		if r := fold(op, a.Rat(), y); r != nil {
			return Rat(r)
		}
	}
	total := a.Total() && (unary || b.Total()) && alwaysDefined(op, b)
	return intern(node{op: op, total: total, a: a, b: b})
}

func alwaysDefined(op Op, b Expr) bool {
	switch op {
	case OpDiv:
		return b.Op() == OpPi || b.Op() == OpConst && b != zero
	case OpPow:
		n, ok := b.Int()
		return ok && n >= 0
	}
	return !ops[op].partial
}

// identity applies the rules that keep both the value and the domain.
func identity(op Op, a, b Expr) (Expr, bool) {
	switch {
	case op == OpAdd && a == zero, op == OpMul && a == one:
		return b, true
	case (op == OpAdd || op == OpSub) && b == zero,
		(op == OpMul || op == OpDiv || op == OpPow) && b == one,
		(op == OpMin || op == OpMax) && a == b,
		op == OpAbs && a.Op() == OpAbs,
		op == OpSqrt && (a == zero || a == one):
		return a, true
	case op == OpSub && a == zero:
		return b.Neg(), true
	case op == OpNeg && a.Op() == OpNeg:
		inner, _ := a.Operands()
		return inner, true
	case op == OpMul && (a == zero && b.Total() || b == zero && a.Total()),
		op == OpSub && a == b && a.Total(),
		op == OpLog && a == one,
		(op == OpSin || op == OpTan || op == OpAtan || op == OpTanh) && a == zero:
		return zero, true
	case op == OpPow && (b == zero && a.Total() || a == one && b.Total()),
		(op == OpExp || op == OpCos) && a == zero:
		return one, true
	}
	return Expr{}, false
}

// fold returns op(x, y) if it is a rational of moderate size, or else nil.
func fold(op Op, x, y *big.Rat) *big.Rat {
	if bitLen(x)+bitLen(y) > maxFoldBits {
		return nil
	}
	switch op {
	case OpAdd:
		return x.Add(x, y)
	case OpSub:
		return x.Sub(x, y)
	case OpMul:
		return x.Mul(x, y)
	case OpDiv:
		if y.Sign() != 0 {
			return x.Quo(x, y)
		}
	case OpPow:
		return foldPower(x, y)
	case OpNeg:
		return x.Neg(x)
	case OpAbs:
		return x.Abs(x)
	case OpMin, OpMax:
		if (x.Cmp(y) < 0) == (op == OpMin) {
			return x
		}
		return y
	}
	return nil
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

func bitLen(r *big.Rat) int { return r.Num().BitLen() + r.Denom().BitLen() }
