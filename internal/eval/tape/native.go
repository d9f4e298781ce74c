package tape

import (
	"sync"
	"sync/atomic"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/simd"
)

// Making machine code costs about as much as interpreting compileLanes lanes
// and compileWork instructions more. A tape is interpreted until it has spent
// that much, so one that is used once or twice never pays.
const (
	compileLanes = 128
	compileWork  = 16_000
)

// best is the instruction set that new tapes use.
var best = simd.Best()

// A lazyKernel makes machine code once that is worth its cost.
type lazyKernel struct {
	isa    simd.ISA
	lanes  atomic.Int64 // interpreted so far
	once   sync.Once
	kernel atomic.Pointer[simd.Kernel]
}

// get returns the kernel for n more lanes of a program with the given number
// of instructions, or nil if they are to be interpreted. build returns the
// outputs of the program that it writes.
func (l *lazyKernel) get(n, size int, build func(*simd.Program) []simd.Value) *simd.Kernel {
	if k := l.kernel.Load(); k != nil || l.isa == simd.Portable {
		return k
	}
	if l.lanes.Add(int64(n)) < int64(compileLanes+compileWork/(size+1)) {
		return nil
	}
	l.once.Do(func() {
		var p simd.Program
		// Where executable memory is refused, the interpreter carries on.
		if k, err := p.Compile(l.isa, build(&p)); err == nil {
			l.kernel.Store(k)
		}
	})
	return l.kernel.Load()
}

func inputs(p *simd.Program, n int) []simd.Value {
	values := make([]simd.Value, n)
	for i := range values {
		values[i] = p.Input()
	}
	return values
}

// emit appends the tape to a vector program, and returns its outputs there.
func (t *Tape) emit(p *simd.Program, in []simd.Value) []simd.Value {
	slots := make([]simd.Value, t.slots)
	copy(slots, in)
	for i, x := range t.floats {
		slots[t.inputs+i] = p.Constant(x)
	}
	for _, c := range t.code {
		switch op := c.op; {
		case op == opPowInt:
			slots[c.dst] = p.PowInt(slots[c.a], int(c.third))
		case op == expr.OpIf:
			slots[c.dst] = p.If(slots[c.a], slots[c.b], slots[c.third])
		case op.Arity() == 2:
			slots[c.dst] = operations[op].binaryVector(p, slots[c.a], slots[c.b])
		case operations[op].unaryVector != nil:
			slots[c.dst] = operations[op].unaryVector(p, slots[c.a])
		default:
			slots[c.dst] = p.Call(operations[op].unary, slots[c.a])
		}
	}
	out := make([]simd.Value, len(t.outputs))
	for i, slot := range t.outputs {
		out[i] = slots[slot]
	}
	return out
}
