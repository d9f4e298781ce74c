package tape

import (
	"math"
	"sync"

	"github.com/verdict/verdict/expr"
)

// opPowInt is a power whose exponent is an integer constant. It is numbered
// past the operations of expr.
const opPowInt expr.Op = math.MaxUint8

// An instruction sets slot dst to op of slots a and b. With one operand, b is a.
// An OpIf gives slot b where slot a is at least 0, and the third slot elsewhere.
type instruction struct {
	op        expr.Op
	dst, a, b int32
	third     int32 // or the exponent of opPowInt
}

// A Tape computes some expressions from the values of others. It is safe for
// concurrent use.
//
// Its slots hold the inputs, then the constants, then intermediate results.
// Only the last kind is ever overwritten.
type Tape struct {
	inputs    int
	constants []expr.Expr
	floats    []float64 // the constants, rounded
	code      []instruction
	outputs   []int32
	slots     int

	native  lazyKernel
	scratch sync.Map // for each number type, a pool of slots with the constants in place
}

// Compile returns the tape that computes the outputs. An input may be any
// expression, and is then not computed. Compile panics if the outputs need a
// variable that is not an input.
func Compile(inputs, outputs []expr.Expr) *Tape {
	c := compiler{index: make(map[expr.Expr]int32, 4*(len(inputs)+len(outputs)))}
	for i, e := range inputs {
		c.index[e] = int32(i)
		c.values = append(c.values, value{op: expr.OpVar, slot: int32(i)})
	}
	t := &Tape{inputs: len(inputs), outputs: make([]int32, len(outputs))}
	t.native.isa = best
	for i, e := range outputs {
		t.outputs[i] = c.visit(t, e)
		c.values[t.outputs[i]].uses++
	}
	c.assignSlots(t)
	for i, v := range t.outputs {
		t.outputs[i] = c.values[v].slot
	}
	return t
}

// CompileEach returns a tape for each list of outputs, such as those of each phase of a forcing period.
func CompileEach(inputs []expr.Expr, phases [][]expr.Expr) (tapes []*Tape) {
	for _, outputs := range phases {
		tapes = append(tapes, Compile(inputs, outputs))
	}
	return tapes
}

// Constant returns the float value of an expression with no variables.
func Constant(e expr.Expr) float64 {
	if x, ok := e.Float(); ok {
		return x
	}
	var out [1]float64
	Compile(nil, []expr.Expr{e}).Float(nil, out[:])
	return out[0]
}

// A value is a node of the graph on its way to becoming an instruction.
type value struct {
	op    expr.Op
	a, b  int32 // indices of the operands
	third int32 // as in an instruction
	uses  int32
	slot  int32
}

func (v value) computed() bool { return v.op == opPowInt || v.op.Arity() > 0 }

func (v value) operands() []int32 {
	switch {
	case v.op == expr.OpIf:
		return []int32{v.a, v.b, v.third}
	case v.computed():
		return []int32{v.a, v.b}
	}
	return nil
}

type compiler struct {
	index  map[expr.Expr]int32
	values []value // operands first
}

func (c *compiler) visit(t *Tape, e expr.Expr) int32 {
	if i, ok := c.index[e]; ok {
		return i
	}
	if formula, ok := formulaOf(e); ok {
		c.index[e] = c.visit(t, formula)
		return c.index[e]
	}
	v := value{op: e.Op()}
	switch margin, above, below, isChoice := e.Choice(); {
	case v.op == expr.OpIf && c.readsInput(t, e):
		first, second := e.Operands()
		v = value{op: expr.OpAdd, a: c.visit(t, first), b: c.visit(t, second)}
	case isChoice:
		v = value{op: expr.OpIf, a: c.visit(t, margin), b: c.visit(t, above), third: c.visit(t, below)}
	case v.op == expr.OpVar:
		panic("tape: " + e.Name() + " is not an input")
	case v.op.Arity() == 0:
		v.slot = int32(t.inputs + len(t.constants))
		t.constants = append(t.constants, e)
		t.floats = append(t.floats, nearest(e))
	default:
		a, b := e.Operands()
		v.a = c.visit(t, a)
		v.b = v.a
		if n, ok := integerExponent(e); ok {
			v.op, v.third = opPowInt, int32(n)
		} else if v.op.Arity() == 2 {
			v.b = c.visit(t, b)
		}
	}
	for _, operand := range v.operands() {
		c.values[operand].uses++
	}
	c.index[e] = int32(len(c.values))
	c.values = append(c.values, v)
	return int32(len(c.values) - 1)
}

// readsInput reports whether an operand of e is an input. What lies below that may not be.
func (c *compiler) readsInput(t *Tape, e expr.Expr) bool {
	a, b := e.Operands()
	i, knowsA := c.index[a]
	j, knowsB := c.index[b]
	return knowsA && int(i) < t.inputs || knowsB && int(j) < t.inputs
}

// assignSlots writes the code, reusing a slot once its value is dead so that a
// batch stays in the cache.
func (c *compiler) assignSlots(t *Tape) {
	t.slots = t.inputs + len(t.constants)
	t.code = make([]instruction, 0, len(c.values)-t.slots)
	var free []int32
	for i := range c.values {
		v := &c.values[i]
		if !v.computed() {
			continue
		}
		for _, index := range v.operands() {
			operand := &c.values[index]
			if operand.uses--; operand.uses == 0 && operand.computed() {
				free = append(free, operand.slot)
			}
		}
		if last := len(free) - 1; last >= 0 {
			v.slot, free = free[last], free[:last]
		} else {
			v.slot = int32(t.slots)
			t.slots++
		}
		code := instruction{v.op, v.slot, c.values[v.a].slot, c.values[v.b].slot, v.third}
		if v.op == expr.OpIf {
			code.third = c.values[v.third].slot
		}
		t.code = append(t.code, code)
	}
}

func integerExponent(e expr.Expr) (int, bool) {
	if e.Op() != expr.OpPow {
		return 0, false
	}
	_, exponent := e.Operands()
	return exponent.Int()
}

func nearest(constant expr.Expr) float64 {
	switch constant.Op() {
	case expr.OpPi:
		return math.Pi
	case expr.OpInf:
		return math.Inf(1)
	}
	x, _ := constant.Float()
	return x
}
