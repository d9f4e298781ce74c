package expr

import (
	"math/big"
	"strconv"
	"strings"
)

// A level says how tightly an expression's printed form binds.
type level uint8

const (
	sumLevel level = iota
	productLevel
	minusLevel
	powerLevel
	atomLevel
)

// maxPadding is the most zeros that a decimal gets before it takes an exponent.
const maxPadding = 6

// String returns e as a case file would spell it, with every bracket that
// [Parse] needs to rebuild the same graph. Shared nodes are written out each
// time, so the text can be far larger than the graph.
func (e Expr) String() string {
	if e == (Expr{}) {
		return "<none>"
	}
	var text strings.Builder
	e.print(&text, sumLevel)
	return text.String()
}

// print writes e, in brackets if it binds less tightly than least.
func (e Expr) print(w *strings.Builder, least level) {
	if e.level() < least {
		w.WriteByte('(')
		defer w.WriteByte(')')
	}
	a, b := e.Operands()
	infix := func(left level, symbol string, right level) {
		a.print(w, left)
		w.WriteString(symbol)
		b.print(w, right)
	}
	switch op := e.Op(); op {
	case OpConst:
		w.WriteString(numeral(e.Rat()))
	case OpVar:
		w.WriteString(e.Name())
	case OpIf, OpAbove, OpBelow:
		c, first, second, _ := e.Pieces()
		w.WriteString("if(" + c.String() + ", " + first.String() + ", " + second.String() + ")")
	case OpCall:
		c, _ := e.Call()
		c.print(w)
	case OpPi, OpInf:
		w.WriteString(op.String())
	case OpAdd, OpSub:
		infix(sumLevel, " "+op.String()+" ", b.afterOperator(productLevel))
	case OpMul, OpDiv:
		infix(productLevel, op.String(), powerLevel)
	case OpPow:
		infix(atomLevel, "^", atomLevel)
	case OpNeg:
		w.WriteByte('-')
		a.print(w, powerLevel)
	default:
		w.WriteString(op.String() + "(")
		if op.Arity() == 2 {
			infix(sumLevel, ", ", sumLevel)
		} else {
			a.print(w, sumLevel)
		}
		w.WriteByte(')')
	}
}

// afterOperator raises least if e starts with a minus, to avoid "a - -b".
func (e Expr) afterOperator(least level) level {
	for e.Op() == OpMul || e.Op() == OpDiv {
		e, _ = e.Operands()
	}
	if e.Op() == OpNeg || e.Op() == OpConst && e.Rat().Sign() < 0 {
		return powerLevel
	}
	return least
}

func (e Expr) level() level {
	switch e.Op() {
	case OpAdd, OpSub:
		return sumLevel
	case OpMul, OpDiv:
		return productLevel
	case OpNeg:
		return minusLevel
	case OpPow:
		return powerLevel
	case OpConst:
		if text := numeral(e.Rat()); strings.Contains(text, "/") {
			return productLevel
		} else if text[0] == '-' {
			return minusLevel
		}
	}
	return atomLevel
}

// numeral writes r exactly: as a decimal if it has one, or else as a fraction.
func numeral(r *big.Rat) string {
	places, exact := r.FloatPrec()
	if !exact {
		return r.RatString()
	}
	plain := r.FloatString(places)
	unsigned := strings.TrimPrefix(plain, "-")
	significant := strings.TrimLeft(strings.Replace(unsigned, ".", "", 1), "0")
	digits := strings.TrimRight(significant, "0")
	if len(unsigned)-len(digits)-min(places, 1) <= maxPadding {
		return plain
	}
	mantissa := strings.TrimSuffix(digits[:1]+"."+digits[1:], ".")
	return plain[:len(plain)-len(unsigned)] + mantissa + "e" + strconv.Itoa(len(significant)-1-places)
}
