package tape

import (
	"math/big"
	"reflect"
	"sync"

	"github.com/verdict/verdict/expr"
)

// A Number is an immutable value that a tape can compute with. FromRat, Pi and
// Inf are called on the zero value.
type Number[T any] interface {
	Add(T) T
	Sub(T) T
	Mul(T) T
	Div(T) T
	Pow(T) T
	Min(T) T
	Max(T) T
	PowInt(int) T
	Neg() T
	Abs() T
	Sqrt() T
	Exp() T
	Log() T
	Sin() T
	Cos() T
	Tan() T
	Atan() T
	Tanh() T
	Floor() T
	// If returns above where the receiver is at least 0, and below elsewhere.
	If(above, below T) T
	FromRat(*big.Rat) T
	Pi() T
	Inf() T
}

// Eval computes the tape's outputs in the arithmetic of T.
func Eval[T Number[T]](t *Tape, in, out []T) {
	pool := scratchFor[T](t)
	scratch := pool.Get().(*[]T)
	slots := *scratch
	copy(slots, in[:t.inputs])
	run(t.code, slots)
	for i, slot := range t.outputs {
		out[i] = slots[slot]
	}
	pool.Put(scratch)
}

func run[T Number[T]](code []instruction, slots []T) {
	for _, c := range code {
		a, dst := slots[c.a], &slots[c.dst]
		switch c.op {
		case expr.OpAdd:
			*dst = a.Add(slots[c.b])
		case expr.OpSub:
			*dst = a.Sub(slots[c.b])
		case expr.OpMul:
			*dst = a.Mul(slots[c.b])
		case expr.OpDiv:
			*dst = a.Div(slots[c.b])
		case expr.OpPow:
			*dst = a.Pow(slots[c.b])
		case expr.OpMin:
			*dst = a.Min(slots[c.b])
		case expr.OpMax:
			*dst = a.Max(slots[c.b])
		case opPowInt:
			*dst = a.PowInt(int(c.third))
		case expr.OpNeg:
			*dst = a.Neg()
		case expr.OpAbs:
			*dst = a.Abs()
		case expr.OpSqrt:
			*dst = a.Sqrt()
		case expr.OpExp:
			*dst = a.Exp()
		case expr.OpLog:
			*dst = a.Log()
		case expr.OpSin:
			*dst = a.Sin()
		case expr.OpCos:
			*dst = a.Cos()
		case expr.OpTan:
			*dst = a.Tan()
		case expr.OpAtan:
			*dst = a.Atan()
		case expr.OpTanh:
			*dst = a.Tanh()
		case expr.OpFloor:
			*dst = a.Floor()
		case expr.OpIf:
			*dst = a.If(slots[c.b], slots[c.third])
		default:
			panic("tape: Number has no method for " + c.op.String())
		}
	}
}

// scratchFor returns the tape's pool of *[]T. It converts the constants once.
func scratchFor[T Number[T]](t *Tape) *sync.Pool {
	key := reflect.TypeFor[T]()
	if pool, ok := t.scratch.Load(key); ok {
		return pool.(*sync.Pool)
	}
	constants := make([]T, len(t.constants))
	for i, e := range t.constants {
		var zero T
		switch e.Op() {
		case expr.OpPi:
			constants[i] = zero.Pi()
		case expr.OpInf:
			constants[i] = zero.Inf()
		default:
			constants[i] = zero.FromRat(e.Rat())
		}
	}
	size, first := t.slots, t.inputs
	pool, _ := t.scratch.LoadOrStore(key, &sync.Pool{New: func() any {
		slots := make([]T, size)
		copy(slots[first:], constants)
		return &slots
	}})
	return pool.(*sync.Pool)
}
