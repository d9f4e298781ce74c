package simd

import (
	"math"
	"math/bits"
)

// never is the position of the next use of a dead value.
const never = math.MaxInt32

// A cell tracks one vector of one value while code is generated.
type cell struct {
	next     int32 // the step that next uses it
	spill    int32 // its slot in the frame, or 0
	register register
	loaded   bool
}

// A site is where machine code pauses for a Go function.
type site struct {
	function func(float64) float64
	resume   int // the offset at which the code goes on
}

// A generator allocates registers as it emits code. When none is free it evicts
// the value that is needed last (Belady's rule).
//
// Each step is emitted for several vectors in turn, so that the processor has
// independent work while a result is pending. The frame begins with one slot
// for each, through which calls pass their arguments and results.
type generator struct {
	assembler
	steps   []step
	vectors int32
	cells   []cell // vector u of value v is cell v·vectors + u

	holder       [32]int32 // the cell in each register
	free, locked uint32    // sets of registers; the locked serve the current instruction
	columns      [len(columnRegisters)]int32
	slots        int32
	freeSlots    []int32
	sites        []site
}

func generate(p *Program, outputs []Value, isa ISA, vectors int) *generator {
	g := &generator{
		assembler: assembler{isa, make([]byte, 0, 10*vectors*(len(p.steps)+len(outputs))+64)},
		steps:     p.steps,
		vectors:   int32(vectors),
		cells:     make([]cell, len(p.steps)*vectors),
		free:      1<<isa.registers() - 1,
		slots:     int32(vectors),
	}
	first, after := nextUses(p.steps, outputs)
	for i, s := range p.steps {
		if s.op == opConstant || s.op == opInput || first[i] == never {
			continue
		}
		if s.op == opCall {
			g.call(Value(i), p.functions[s.detail], first[i], after[i][0])
			continue
		}
		for u := range g.vectors {
			g.hold(g.cell(Value(i), u), g.compute(s, u, after[i]), first[i])
			g.locked = 0
		}
	}
	// Every input has been read by now, so outputs may overwrite them.
	for i, v := range outputs {
		for u := range g.vectors {
			r := g.load(g.cell(v, u))
			g.vector(moveOut, r, 0, g.column(outputsRegister, int32(i), u))
			g.locked = 0
		}
	}
	g.repeat(g.vectors * isa.size())
	g.leave(0)
	return g
}

// nextUses returns the step that first uses each value, and for each operand
// of each step the step that uses it next.
func nextUses(steps []step, outputs []Value) (first []int32, after [][3]int32) {
	first, after = make([]int32, len(steps)), make([][3]int32, len(steps))
	for i := range first {
		first[i] = never
	}
	for _, v := range outputs {
		first[v] = int32(len(steps))
	}
	for i := len(steps) - 1; i >= 0; i-- {
		if first[i] == never {
			continue
		}
		for k, v := range steps[i].args {
			if v != none {
				after[i][k] = first[v]
			}
		}
		for _, v := range steps[i].args {
			if v != none {
				first[v] = int32(i)
			}
		}
	}
	return first, after
}

func (g *generator) cell(v Value, u int32) int32 { return int32(v)*g.vectors + u }

// compute emits step s for vector u and returns the register of the result.
func (g *generator) compute(s step, u int32, after [3]int32) register {
	args := make([]int32, 0, 3)
	for k, v := range s.args {
		if v == none {
			break
		}
		c := g.cell(v, u)
		args = append(args, c)
		g.cells[c].next = after[k]
		if g.cells[c].loaded {
			g.locked |= 1 << g.cells[c].register
		}
	}
	if s.op == opFMA {
		return g.fma(args[0], args[1], args[2])
	}
	a, b := args[0], args[len(args)-1]
	if opcodes[s.op].commutes && !g.cells[a].loaded && (g.cells[b].loaded || g.cells[b].next < g.cells[a].next) {
		a, b = b, a
	}
	var x register
	if len(args) == 2 {
		x = g.load(a)
	} else if s.op == opShiftLeft || s.op == opShiftRight {
		g.load(a) // AVX2 cannot shift from memory
	}
	var dst register
	switch {
	case g.dying(a):
		dst = g.cells[a].register
	case g.dying(b):
		dst = g.cells[b].register
	default:
		dst = g.claim()
	}
	g.apply(s, dst, x, g.locate(b))
	g.release(a)
	g.release(b)
	return dst
}

// dying reports whether the current instruction may overwrite a cell's register.
func (g *generator) dying(c int32) bool { return g.cells[c].loaded && g.cells[c].next == never }

// fma emits a·b + c. The instruction overwrites one operand, which is one that
// dies here if possible, and otherwise a copy.
func (g *generator) fma(a, b, c int32) register {
	op, first, middle, last := fma213, a, b, c
	switch {
	case g.dying(a):
	case g.dying(b):
		first, middle = b, a
	case g.dying(c):
		op, first, middle, last = fma231, c, a, b
	case g.cells[a].loaded:
		first, middle = b, a
	}
	if !g.cells[middle].loaded && g.cells[last].loaded {
		middle, last = last, middle
		if op == fma213 {
			op = fma132
		}
	}
	x, dst := g.load(middle), g.cells[first].register
	if !g.dying(first) {
		dst = g.claim()
		g.vector(moveIn, dst, 0, g.locate(first))
	}
	g.vector(op, dst, x, g.locate(last))
	g.release(a)
	g.release(b)
	g.release(c)
	return dst
}

// call emits a pause in which Go computes value v. No register survives it.
func (g *generator) call(v Value, f func(float64) float64, next, argumentNext int32) {
	for u := range g.vectors {
		c := g.cell(g.steps[v].args[0], u)
		g.vector(moveOut, g.load(c), 0, g.frame(u))
		g.cells[c].next = argumentNext
		g.release(c)
		g.locked = 0
	}
	for r := range register(g.isa.registers()) {
		if g.free&(1<<r) == 0 {
			g.evict(r)
		}
	}
	g.leave(len(g.sites) + 1)
	g.sites = append(g.sites, site{f, len(g.code)})
	clear(g.columns[:])
	for u := range g.vectors {
		r := g.claim()
		g.vector(moveIn, r, 0, g.frame(u))
		g.hold(g.cell(v, u), r, next)
	}
	g.locked = 0
}

func (g *generator) hold(c int32, r register, next int32) {
	g.cells[c].register, g.cells[c].loaded, g.cells[c].next = r, true, next
	g.holder[r] = c
	g.free &^= 1 << r
}

// load brings a cell into a register, and locks that.
func (g *generator) load(c int32) register {
	if !g.cells[c].loaded {
		r := g.claim()
		g.vector(moveIn, r, 0, g.locate(c))
		g.hold(c, r, g.cells[c].next)
	}
	g.locked |= 1 << g.cells[c].register
	return g.cells[c].register
}

// locate returns where a cell is. It may emit code, so the result is for the
// very next instruction.
func (g *generator) locate(c int32) operand {
	switch s := g.steps[c/g.vectors]; {
	case g.cells[c].loaded:
		return direct(g.cells[c].register)
	case s.op == opConstant:
		return operand{memory: true, base: constantsRegister, offset: s.detail * g.isa.size()}
	case s.op == opInput:
		return g.column(inputsRegister, s.detail, c%g.vectors)
	}
	return g.frame(g.cells[c].spill)
}

func (g *generator) frame(slot int32) operand {
	return operand{memory: true, base: frameRegister, offset: slot * g.isa.size()}
}

// column returns vector u of the current lanes in the ith of the slices at base.
func (g *generator) column(base register, i, u int32) operand {
	k, key := int(i)%len(g.columns), i<<4|int32(base)
	if g.columns[k] != key {
		g.columns[k] = key
		g.loadColumn(columnRegisters[k], base, i)
	}
	return operand{memory: true, column: true, base: columnRegisters[k], offset: u * g.isa.size()}
}

// release frees what a dead cell holds.
func (g *generator) release(c int32) {
	x := &g.cells[c]
	if x.next != never {
		return
	}
	if x.loaded {
		g.free |= 1 << x.register
	}
	if x.spill != 0 {
		g.freeSlots = append(g.freeSlots, x.spill)
	}
	x.loaded, x.spill = false, 0
}

// claim returns a locked register that holds nothing of use.
func (g *generator) claim() register {
	if g.free == 0 {
		victim, latest := register(0), int32(-1)
		for r := range register(g.isa.registers()) {
			if next := g.cells[g.holder[r]].next; g.locked&(1<<r) == 0 && next > latest {
				victim, latest = r, next
			}
		}
		g.evict(victim)
	}
	r := register(bits.TrailingZeros32(g.free))
	g.free &^= 1 << r
	g.locked |= 1 << r
	return r
}

// evict frees a register, saving its value unless that is in memory already.
func (g *generator) evict(r register) {
	c := g.holder[r]
	x := &g.cells[c]
	if op := g.steps[c/g.vectors].op; x.spill == 0 && op != opConstant && op != opInput {
		if last := len(g.freeSlots) - 1; last >= 0 {
			x.spill, g.freeSlots = g.freeSlots[last], g.freeSlots[:last]
		} else {
			x.spill = g.slots
			g.slots++
		}
		g.vector(moveOut, r, 0, g.frame(x.spill))
	}
	x.loaded = false
	g.free |= 1 << r
}
