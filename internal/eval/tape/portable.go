package tape

import (
	"math"
	"sync"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/arith/simd"
)

const (
	// stackSlots is the most slots that Float keeps on the stack.
	stackSlots = 64
	// blockLanes is the number of samples that share the cost of decoding an
	// instruction. The slots of a typical tape then fit the first-level cache.
	blockLanes = 64
)

var buffers = sync.Pool{New: func() any { return new([]float64) }}

// borrow returns n floats of any value, to be put back in buffers.
func borrow(n int) *[]float64 {
	buffer := buffers.Get().(*[]float64)
	if cap(*buffer) < n {
		*buffer = simd.Aligned(n)
	}
	*buffer = (*buffer)[:n]
	return buffer
}

// Float computes the outputs at one point. The slices may be the same.
func (t *Tape) Float(in, out []float64) {
	if t.slots <= stackSlots {
		var slots [stackSlots]float64
		t.point(slots[:], in, out)
		return
	}
	buffer := borrow(t.slots)
	t.point(*buffer, in, out)
	buffers.Put(buffer)
}

func (t *Tape) point(slots, in, out []float64) {
	copy(slots, in[:t.inputs])
	copy(slots[t.inputs:], t.floats)
	for _, c := range t.code {
		a := slots[c.a]
		switch c.op {
		case expr.OpAdd:
			a = floatmath.Add(a, slots[c.b])
		case expr.OpSub:
			a = floatmath.Sub(a, slots[c.b])
		case expr.OpMul:
			a = floatmath.Mul(a, slots[c.b])
		case expr.OpDiv:
			a = floatmath.Div(a, slots[c.b])
		case expr.OpAbs:
			a = math.Abs(a)
		case expr.OpIf:
			a = floatmath.If(a, slots[c.b], slots[c.third])
		default:
			a = c.float(a, slots[c.b])
		}
		slots[c.dst] = a
	}
	for i, slot := range t.outputs {
		out[i] = slots[slot]
	}
}

// Batch computes the outputs at n points, with one column for each input and
// each output. It touches only the first n entries of a column. An output
// column may be an input column too.
func (t *Tape) Batch(in, out [][]float64, n int) {
	build := func(p *simd.Program) []simd.Value { return t.emit(p, inputs(p, t.inputs)) }
	if k := t.native.get(n, len(t.code), build); k != nil {
		k.Run(in, out, n, 1)
	} else {
		t.interpret(in, out, n)
	}
}

func (t *Tape) interpret(in, out [][]float64, n int) {
	width := min(n, blockLanes)
	buffer := borrow(t.slots * width)
	slots := *buffer
	for i, x := range t.floats {
		constant := slots[(t.inputs+i)*width:][:width]
		for lane := range constant {
			constant[lane] = x
		}
	}
	for first := 0; first < n; first += width {
		end := min(n, first+width)
		for i, column := range in[:t.inputs] {
			copy(slots[i*width:], column[first:end])
		}
		for _, c := range t.code {
			c.apply(slots, width, end-first)
		}
		for i, slot := range t.outputs {
			copy(out[i][first:end], slots[int(slot)*width:])
		}
	}
	buffers.Put(buffer)
}

// apply runs c on the first n lanes of slots that are width lanes apart. The
// commonest operations have their own loops, which saves a call for each lane.
func (c instruction) apply(slots []float64, width, n int) {
	dst, a, b := slots[int(c.dst)*width:][:n], slots[int(c.a)*width:][:n], slots[int(c.b)*width:][:n]
	switch c.op {
	case expr.OpAdd:
		for i := range dst {
			dst[i] = floatmath.Add(a[i], b[i])
		}
	case expr.OpSub:
		for i := range dst {
			dst[i] = floatmath.Sub(a[i], b[i])
		}
	case expr.OpMul:
		for i := range dst {
			dst[i] = floatmath.Mul(a[i], b[i])
		}
	case expr.OpDiv:
		for i := range dst {
			dst[i] = floatmath.Div(a[i], b[i])
		}
	case expr.OpAbs:
		for i := range dst {
			dst[i] = math.Abs(a[i])
		}
	case expr.OpNeg:
		for i := range dst {
			dst[i] = -a[i]
		}
	case expr.OpMin:
		for i := range dst {
			dst[i] = floatmath.Min(a[i], b[i])
		}
	case expr.OpMax:
		for i := range dst {
			dst[i] = floatmath.Max(a[i], b[i])
		}
	case expr.OpIf:
		below := slots[int(c.third)*width:][:n]
		for i := range dst {
			dst[i] = floatmath.If(a[i], b[i], below[i])
		}
	default:
		for i := range dst {
			dst[i] = c.float(a[i], b[i])
		}
	}
}
