package expr

import (
	"math"
	"math/big"

	"github.com/verdict/verdict/internal/arith/floatmath"
)

// An Op is the operation at the root of an expression.
type Op uint8

// The operations. Later releases may add to the end of this list.
const (
	OpConst Op = iota
	OpVar
	OpPi
	OpInf
	OpAdd
	OpSub
	OpMul
	OpDiv
	OpPow
	OpMin
	OpMax
	OpNeg
	OpAbs
	OpSqrt
	OpExp
	OpLog
	OpSin
	OpCos
	OpTan
	OpAtan
	OpTanh
	OpSinh
	// OpCall is an unknown function at its arguments: see [Call]. Its operands
	// are not numbers, and may hold the next two operations.
	OpCall
	OpPartial
	OpArguments
	OpCosh
	OpAsin
	OpAcos
	OpLog10
	// OpCbrt is the real cube root, which is negative below 0.
	OpCbrt
	OpFloor
	OpCeil
	// OpMod is a − b·floor(a/b), which has the sign of b.
	OpMod
	OpSign
	// OpHeaviside is 1 from 0 on, and 0 below.
	OpHeaviside
	// OpIf is the sum of an OpAbove and an OpBelow with the same first operand: see [If].
	OpIf
	// OpAbove is b where a ≥ 0, and 0 elsewhere.
	OpAbove
	// OpBelow is b where a < 0, and 0 elsewhere.
	OpBelow
)

// An operator is all that this package knows about an operation. Its machine code
// and its error bound are in the table of package tape.
type operator struct {
	name  string
	latex string // its command, if that is not its name
	arity int

	// A function of one operand has a slope at a, where its value is e. One of
	// two has a derivative, given those of its operands.
	slope      func(a, e Expr) Expr
	derivative func(e, da, db Expr) Expr
	// domain is nil if the operation is defined for all real operands.
	domain func(a, b Expr) (Expr, Requirement)
	// definition, if there is one, gives the value by other operations. The
	// evaluators and the prover then need no code for this one.
	definition func(a, b Expr) Expr
	// border is set for a function in pieces: see [Border].
	border func(a, b Expr) Expr
	// unary or binary gives the value in floats. An operation with a definition needs neither.
	unary  func(float64) float64
	binary func(a, b float64) float64
	// fold returns the value at rational operands if it is rational, or else nil.
	// It may overwrite them.
	fold func(x, y *big.Rat) *big.Rat

	continuous bool    // wherever it is defined
	increasing bool    // strictly, on its whole domain
	bound      float64 // on the absolute value, or 0 if there is none
}

var ops []operator

// The table uses the constructors, which read the table.
func init() {
	ops = []operator{
		OpConst: {name: "const", continuous: true},
		OpVar:   {name: "var", continuous: true},
		OpPi:    {name: "pi", continuous: true},
		OpInf:   {name: "inf", continuous: true},

		OpAdd: {
			name: "+", arity: 2, continuous: true,
			derivative: func(_, da, db Expr) Expr { return da.Add(db) },
			fold:       func(x, y *big.Rat) *big.Rat { return x.Add(x, y) },
			binary:     floatmath.Add,
		},
		OpSub: {
			name: "-", arity: 2, continuous: true,
			derivative: func(_, da, db Expr) Expr { return da.Sub(db) },
			fold:       func(x, y *big.Rat) *big.Rat { return x.Sub(x, y) },
			binary:     floatmath.Sub,
		},
		OpMul: {
			name: "*", arity: 2, continuous: true, derivative: productRule,
			fold:   func(x, y *big.Rat) *big.Rat { return x.Mul(x, y) },
			binary: floatmath.Mul,
		},
		OpDiv: {
			name: "/", arity: 2, continuous: true, derivative: quotientRule, domain: divisorDomain, fold: foldQuotient,
			binary: floatmath.Div,
		},
		// A power jumps at 0^0.
		OpPow: {
			name: "^", arity: 2, derivative: powerRule, domain: powerDomain, fold: foldPower,
			binary: floatmath.Pow,
		},
		OpMin: {
			name: "min", arity: 2, continuous: true, derivative: extremeRule, border: Expr.Sub, fold: foldExtreme(-1),
			binary: floatmath.Min,
		},
		OpMax: {
			name: "max", arity: 2, continuous: true, derivative: extremeRule, border: Expr.Sub, fold: foldExtreme(1),
			binary: floatmath.Max,
		},
		OpNeg: {
			name: "-", arity: 1, continuous: true,
			slope: func(_, _ Expr) Expr { return minusOne },
			fold:  func(x, _ *big.Rat) *big.Rat { return x.Neg(x) },
			unary: func(x float64) float64 { return -x },
		},
		OpAbs: {
			name: "abs", arity: 1, continuous: true, slope: Expr.Div, border: firstOperand,
			fold:  func(x, _ *big.Rat) *big.Rat { return x.Abs(x) },
			unary: math.Abs,
		},
		OpSqrt: {
			name: "sqrt", arity: 1, continuous: true, increasing: true, fold: knownValues{0: 0, 1: 1}.fold,
			slope:  func(_, e Expr) Expr { return one.Div(two.Mul(e)) },
			domain: operandIs(NonNegative),
			unary:  math.Sqrt,
		},
		OpExp: {
			name: "exp", arity: 1, continuous: true, increasing: true, fold: knownValues{0: 1}.fold,
			slope: func(_, e Expr) Expr { return e },
			unary: floatmath.Exp,
		},
		OpLog: {
			name: "log", latex: `\ln`, arity: 1, continuous: true, increasing: true, fold: knownValues{1: 0}.fold,
			slope:  func(a, _ Expr) Expr { return one.Div(a) },
			domain: operandIs(Positive),
			unary:  floatmath.Log,
		},
		OpSin: {
			name: "sin", arity: 1, continuous: true, bound: 1, fold: knownValues{0: 0}.fold,
			slope: func(a, _ Expr) Expr { return Apply(OpCos, a) },
			unary: floatmath.Sin,
		},
		OpCos: {
			name: "cos", arity: 1, continuous: true, bound: 1, fold: knownValues{0: 1}.fold,
			slope: func(a, _ Expr) Expr { return Apply(OpSin, a).Neg() },
			unary: floatmath.Cos,
		},
		OpTan: {
			name: "tan", arity: 1, continuous: true, fold: knownValues{0: 0}.fold,
			slope:  func(_, e Expr) Expr { return one.Add(e.Pow(two)) },
			domain: func(a, _ Expr) (Expr, Requirement) { return Apply(OpCos, a), NonZero },
			unary:  floatmath.Tan,
		},
		OpAtan: {
			name: "atan", latex: `\arctan`, arity: 1, continuous: true, increasing: true, bound: 1.571,
			slope: func(a, _ Expr) Expr { return one.Div(one.Add(a.Pow(two))) },
			fold:  knownValues{0: 0}.fold,
			unary: floatmath.Atan,
		},
		OpTanh: {
			name: "tanh", arity: 1, continuous: true, increasing: true, bound: 1, fold: knownValues{0: 0}.fold,
			slope: func(_, e Expr) Expr { return one.Sub(e.Pow(two)) },
			unary: floatmath.Tanh,
		},
		OpCall:      {name: "(", arity: 2, continuous: true, derivative: chainRule},
		OpPartial:   {name: "'", arity: 2, continuous: true},
		OpArguments: {name: ",", arity: 2, continuous: true, derivative: listRule},

		OpCosh: {
			name: "cosh", arity: 1, continuous: true,
			slope:      func(a, _ Expr) Expr { return Apply(OpSinh, a) },
			definition: func(a, _ Expr) Expr { return Apply(OpExp, a).Add(Apply(OpExp, a.Neg())).Div(two) },
		},
		// These two definitions halve the angle, so as to hold at ±1 and lose no digits.
		OpAsin: {
			name: "asin", latex: `\arcsin`, arity: 1, continuous: true, increasing: true, bound: 1.571,
			slope:      func(a, _ Expr) Expr { return one.Div(cosineOf(a)) },
			domain:     withinOne,
			definition: func(a, _ Expr) Expr { return two.Mul(Apply(OpAtan, a.Div(one.Add(cosineOf(a))))) },
		},
		OpAcos: {
			name: "acos", latex: `\arccos`, arity: 1, continuous: true, bound: 3.142,
			slope:  func(a, _ Expr) Expr { return minusOne.Div(cosineOf(a)) },
			domain: withinOne,
			definition: func(a, _ Expr) Expr {
				below := Apply(OpSqrt, two).Add(Apply(OpSqrt, one.Add(a)))
				return Int(4).Mul(Apply(OpAtan, Apply(OpSqrt, one.Sub(a)).Div(below)))
			},
			fold: knownValues{1: 0}.fold,
		},
		OpLog10: {
			name: "log10", latex: `\log_{10}`, arity: 1, continuous: true, increasing: true, fold: foldLog10,
			slope:      func(a, _ Expr) Expr { return one.Div(a.Mul(Apply(OpLog, Int(10)))) },
			domain:     operandIs(Positive),
			definition: func(a, _ Expr) Expr { return Apply(OpLog, a).Div(Apply(OpLog, Int(10))) },
		},
		OpCbrt: {
			name: "cbrt", arity: 1, continuous: true, increasing: true,
			slope:      func(_, e Expr) Expr { return one.Div(Int(3).Mul(e.Pow(two))) },
			definition: func(a, _ Expr) Expr { return Apply(OpSign, a).Mul(a.Abs().Pow(one.Div(Int(3)))) },
		},

		OpFloor: {
			name: "floor", arity: 1, slope: stepSlope, border: atIntegers,
			fold:  func(x, _ *big.Rat) *big.Rat { return x.SetInt(new(big.Int).Div(x.Num(), x.Denom())) },
			unary: math.Floor,
		},
		OpCeil: {
			name: "ceil", arity: 1, slope: stepSlope, border: atIntegers,
			definition: func(a, _ Expr) Expr { return Apply(OpFloor, a.Neg()).Neg() },
		},
		OpMod: {
			name: "mod", latex: `\mathrm{mod}`, arity: 2, derivative: remainderRule, domain: divisorDomain,
			border:     func(a, b Expr) Expr { return atIntegers(a.Div(b), b) },
			definition: func(a, b Expr) Expr { return a.Sub(b.Mul(Apply(OpFloor, a.Div(b)))) },
		},
		OpSign: {
			name: "sign", latex: `\mathrm{sign}`, arity: 1, bound: 1, border: firstOperand,
			slope: func(a, _ Expr) Expr { return zeroExceptAt(a) },
			definition: func(a, _ Expr) Expr {
				return nonNegative(a).choose(nonNegative(a.Neg()).choose(zero, one), minusOne)
			},
		},
		OpHeaviside: {
			name: "heaviside", latex: `\mathrm{heaviside}`, arity: 1, bound: 1, border: firstOperand,
			slope:      func(a, _ Expr) Expr { return zeroExceptAt(a) },
			definition: func(a, _ Expr) Expr { return nonNegative(a).choose(one, zero) },
		},
		// Diff, the printers and tapes take these three apart as one choice.
		OpIf:    {name: "?", arity: 2},
		OpAbove: {name: ">", arity: 2, border: firstOperand},
		OpBelow: {name: "<", arity: 2, border: firstOperand},
		OpSinh: {
			name: "sinh", arity: 1, continuous: true, increasing: true,
			slope:      func(a, _ Expr) Expr { return Apply(OpCosh, a) },
			definition: func(a, _ Expr) Expr { return Apply(OpExp, a).Sub(Apply(OpExp, a.Neg())).Div(two) },
			unary:      math.Sinh,
		},
	}
}

func firstOperand(a, _ Expr) Expr { return a }

// atIntegers changes sign at each whole a.
func atIntegers(a, _ Expr) Expr { return Apply(OpSin, Pi().Mul(a)) }

// cosineOf returns the cosine of the angle in [−π/2, π/2] whose sine is given.
func cosineOf(sine Expr) Expr { return Apply(OpSqrt, one.Sub(sine).Mul(one.Add(sine))) }

// Functions returns the operations that are written by name, as in exp(x).
func Functions() []Op {
	var functions []Op
	for op, row := range ops {
		if row.arity > 0 && len(row.name) > 1 {
			functions = append(functions, Op(op))
		}
	}
	return functions
}

// String returns the operator's symbol or the function's name.
func (op Op) String() string { return ops[op].name }

// Arity returns the number of operands: 0, 1 or 2.
func (op Op) Arity() int { return ops[op].arity }

// Continuous reports whether op is continuous wherever it is defined. [Jumps]
// answers that for whole expressions.
func (op Op) Continuous() bool { return ops[op].continuous }

// Increasing reports whether op is a strictly increasing function of one operand.
func (op Op) Increasing() bool { return ops[op].increasing }

// Bound returns a number that op never exceeds in absolute value, if there is one.
func (op Op) Bound() (float64, bool) { return ops[op].bound, ops[op].bound != 0 }
