package expr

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
)

var ops = [...]struct {
	name    string
	arity   int
	partial bool // undefined for some real operands
}{
	OpConst: {"const", 0, false},
	OpVar:   {"var", 0, false},
	OpPi:    {"pi", 0, false},
	OpInf:   {"inf", 0, true},
	OpAdd:   {"+", 2, false},
	OpSub:   {"-", 2, false},
	OpMul:   {"*", 2, false},
	OpDiv:   {"/", 2, true},
	OpPow:   {"^", 2, true},
	OpMin:   {"min", 2, false},
	OpMax:   {"max", 2, false},
	OpNeg:   {"-", 1, false},
	OpAbs:   {"abs", 1, false},
	OpSqrt:  {"sqrt", 1, true},
	OpExp:   {"exp", 1, false},
	OpLog:   {"log", 1, true},
	OpSin:   {"sin", 1, false},
	OpCos:   {"cos", 1, false},
	OpTan:   {"tan", 1, true},
	OpAtan:  {"atan", 1, false},
	OpTanh:  {"tanh", 1, false},
}

// String returns the operator's symbol or the function's name.
func (op Op) String() string { return ops[op].name }

// Arity returns the number of operands: 0, 1 or 2.
func (op Op) Arity() int { return ops[op].arity }
