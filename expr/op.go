package expr

import (
	"math/big"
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
)

// An operator is all that this package knows about an operation. The code that
// computes its values is in the table of package tape.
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
		},
		OpSub: {
			name: "-", arity: 2, continuous: true,
			derivative: func(_, da, db Expr) Expr { return da.Sub(db) },
			fold:       func(x, y *big.Rat) *big.Rat { return x.Sub(x, y) },
		},
		OpMul: {
			name: "*", arity: 2, continuous: true, derivative: productRule,
			fold: func(x, y *big.Rat) *big.Rat { return x.Mul(x, y) },
		},
		OpDiv: {name: "/", arity: 2, continuous: true, derivative: quotientRule, domain: divisorDomain, fold: foldQuotient},
		// A power jumps at 0^0.
		OpPow: {name: "^", arity: 2, derivative: powerRule, domain: powerDomain, fold: foldPower},
		OpMin: {name: "min", arity: 2, continuous: true, derivative: extremeRule, fold: foldExtreme(-1)},
		OpMax: {name: "max", arity: 2, continuous: true, derivative: extremeRule, fold: foldExtreme(1)},
		OpNeg: {
			name: "-", arity: 1, continuous: true,
			slope: func(_, _ Expr) Expr { return minusOne },
			fold:  func(x, _ *big.Rat) *big.Rat { return x.Neg(x) },
		},
		OpAbs: {
			name: "abs", arity: 1, continuous: true, slope: Expr.Div,
			fold: func(x, _ *big.Rat) *big.Rat { return x.Abs(x) },
		},
		OpSqrt: {
			name: "sqrt", arity: 1, continuous: true, increasing: true, fold: knownValues{0: 0, 1: 1}.fold,
			slope:  func(_, e Expr) Expr { return one.Div(two.Mul(e)) },
			domain: operandIs(NonNegative),
		},
		OpExp: {
			name: "exp", arity: 1, continuous: true, increasing: true, fold: knownValues{0: 1}.fold,
			slope: func(_, e Expr) Expr { return e },
		},
		OpLog: {
			name: "log", latex: `\ln`, arity: 1, continuous: true, increasing: true, fold: knownValues{1: 0}.fold,
			slope:  func(a, _ Expr) Expr { return one.Div(a) },
			domain: operandIs(Positive),
		},
		OpSin: {
			name: "sin", arity: 1, continuous: true, bound: 1, fold: knownValues{0: 0}.fold,
			slope: func(a, _ Expr) Expr { return Apply(OpCos, a) },
		},
		OpCos: {
			name: "cos", arity: 1, continuous: true, bound: 1, fold: knownValues{0: 1}.fold,
			slope: func(a, _ Expr) Expr { return Apply(OpSin, a).Neg() },
		},
		OpTan: {
			name: "tan", arity: 1, continuous: true, fold: knownValues{0: 0}.fold,
			slope:  func(_, e Expr) Expr { return one.Add(e.Pow(two)) },
			domain: func(a, _ Expr) (Expr, Requirement) { return Apply(OpCos, a), NonZero },
		},
		OpAtan: {
			name: "atan", latex: `\arctan`, arity: 1, continuous: true, increasing: true, bound: 1.571,
			slope: func(a, _ Expr) Expr { return one.Div(one.Add(a.Pow(two))) },
			fold:  knownValues{0: 0}.fold,
		},
		OpTanh: {
			name: "tanh", arity: 1, continuous: true, increasing: true, bound: 1, fold: knownValues{0: 0}.fold,
			slope: func(_, e Expr) Expr { return one.Sub(e.Pow(two)) },
		},
		OpCall:      {name: "(", arity: 2, continuous: true, derivative: chainRule},
		OpPartial:   {name: "'", arity: 2, continuous: true},
		OpArguments: {name: ",", arity: 2, continuous: true, derivative: listRule},
		OpSinh: {
			name: "sinh", arity: 1, continuous: true, increasing: true,
			slope:      func(a, _ Expr) Expr { return Apply(OpExp, a).Add(Apply(OpExp, a.Neg())).Div(two) },
			definition: func(a, _ Expr) Expr { return Apply(OpExp, a).Sub(Apply(OpExp, a.Neg())).Div(two) },
		},
	}
}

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
