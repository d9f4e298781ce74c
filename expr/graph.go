package expr

import (
	"math/big"
	"strconv"
	"strings"
	"unique"
)

// An Expr is a node of the expression graph. The zero Expr is no expression:
// it can be compared with others, and nothing more.
type Expr struct{ h unique.Handle[node] }

type node struct {
	op       Op
	total    bool // defined for all real values of the variables
	function bool // a variable that stands for a function
	a, b     Expr
	text     string // a variable's name, or a constant as "p/q"
	tag      int
	value    float64 // the float nearest a constant
}

func intern(n node) Expr { return Expr{unique.Make(n)} }

var (
	zero = Int(0)
	one  = Int(1)
	two  = Int(2)

	minusOne = Int(-1)
	infinity = intern(node{op: OpInf})
)

// Rat returns the constant r.
func Rat(r *big.Rat) Expr {
	value, _ := r.Float64()
	return intern(node{op: OpConst, total: true, text: r.RatString(), value: value})
}

// Int returns the constant n.
func Int(n int64) Expr {
	return intern(node{op: OpConst, total: true, text: strconv.FormatInt(n, 10), value: float64(n)})
}

// Pi returns the constant π.
func Pi() Expr { return intern(node{op: OpPi, total: true}) }

// Inf returns +∞, which serves as the end of a range and as a side of a comparison.
func Inf() Expr { return infinity }

// Var returns the variable with the given name.
func Var(name string) Expr { return Tagged(name, 0) }

// Tagged returns a variable that prints as name but differs from every
// variable with another tag. It keeps bound variables from being captured.
func Tagged(name string, tag int) Expr {
	return intern(node{op: OpVar, total: true, text: name, tag: tag})
}

// Partial is [Tagged] for a variable that may have no value. No rule of
// simplification drops it, as 0·x = 0 would.
func Partial(name string, tag int) Expr { return intern(node{op: OpVar, text: name, tag: tag}) }

// Op returns the operation at the root of e.
func (e Expr) Op() Op { return e.h.Value().op }

// Operands returns the operands of e. Those beyond its arity are the zero Expr.
func (e Expr) Operands() (a, b Expr) {
	n := e.h.Value()
	return n.a, n.b
}

// Name returns the name of a variable, and "" for anything else.
func (e Expr) Name() string {
	if n := e.h.Value(); n.op == OpVar {
		return n.text
	}
	return ""
}

// Rat returns a copy of a constant's value, and nil for anything else.
func (e Expr) Rat() *big.Rat {
	n := e.h.Value()
	if n.op != OpConst {
		return nil
	}
	if small, ok := e.Int(); ok {
		return new(big.Rat).SetInt64(int64(small))
	}
	r, _ := new(big.Rat).SetString(n.text)
	return r
}

// Float returns the float nearest a constant, and whether e is one.
func (e Expr) Float() (float64, bool) {
	n := e.h.Value()
	return n.value, n.op == OpConst
}

// Int returns the value of e if it is an integer constant that fits in 32 bits.
func (e Expr) Int() (int, bool) {
	f, ok := e.Float()
	if !ok || f <= -1<<31 || f >= 1<<31 || strings.Contains(e.h.Value().text, "/") {
		return 0, false
	}
	return int(f), true
}

// IsZero reports whether e is the constant 0.
func (e Expr) IsZero() bool { return e == zero }

// Total reports whether the form of e shows it to be defined for all real
// values of its variables.
func (e Expr) Total() bool { return e.h.Value().total }
