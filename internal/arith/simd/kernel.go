package simd

import (
	"errors"
	"math"
	"runtime"
	"slices"
	"sync"
	"unsafe"
)

const (
	// burst is the most vector instructions run without returning to Go, which
	// can neither pause nor stop a goroutine in foreign code. It is about 0.1 ms.
	burst = 1 << 19
	// unrolledSteps is the most steps, counted once for each vector, that are
	// worth interleaving: longer code no longer fits the instruction caches.
	unrolledSteps = 4096
	// maxVectors is the most vectors that are interleaved.
	maxVectors = 4
	// maxSteps keeps every offset in the code within 32 bits.
	maxSteps = 1 << 22

	// LaneMultiple is a multiple of the lanes that any kernel takes at a time.
	// Other counts cost a copy of the last few lanes.
	LaneMultiple = maxVectors * 8
)

// A Kernel is a program as machine code. It is safe for concurrent use, and its
// code is freed when it is collected.
type Kernel struct {
	code            []byte
	constants       []float64 // each repeated to fill a vector
	sites           []site
	inputs, outputs int
	lanes           int // taken at a time
	frame           int // floats
	burst           int // lanes
}

// Compile returns the kernel that computes the outputs. It fails if the system
// refuses executable memory.
func (p *Program) Compile(isa ISA, outputs []Value) (*Kernel, error) {
	if isa == Portable || len(p.steps)+len(outputs) > maxSteps {
		return nil, errors.ErrUnsupported
	}
	outputs = slices.Clone(outputs)
	for i, v := range outputs {
		if p.steps[v].op == opInput { // it may be overwritten before its turn
			outputs[i] = p.unary(opCopy, v, 0)
		}
	}
	cost, vectors := p.cost()+len(outputs)+1, maxVectors
	for vectors > 1 && vectors*cost > unrolledSteps {
		vectors /= 2
	}
	g := generate(p, outputs, isa, vectors)
	code, err := executable(g.code)
	if err != nil {
		return nil, err
	}
	width := int(isa.size() / 8)
	k := &Kernel{
		code: code, constants: Aligned(len(p.constants) * width), sites: g.sites,
		inputs: p.inputs, outputs: len(outputs),
		lanes: vectors * width, frame: int(g.slots) * width,
		burst: max(1, burst/(vectors*cost)) * vectors * width,
	}
	for i := range k.constants {
		k.constants[i] = math.Float64frombits(p.constants[i/width])
	}
	runtime.AddCleanup(k, unmap, code)
	return k, nil
}

// Aligned returns n zeros that start on a cache line, where vectors load fastest.
func Aligned(n int) []float64 {
	const line = 8
	floats := make([]float64, n+line)
	skip := -uintptr(unsafe.Pointer(&floats[0])) / 8 % line
	return floats[skip:][:n]
}

// A workspace is the memory of one run.
type workspace struct {
	frame   []float64
	padded  []float64
	columns [][]float64
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// Run computes the outputs for the first n lanes, the given number of times
// over. An output column may be an input column too, so that each pass goes on
// from the last.
func (k *Kernel) Run(in, out [][]float64, n, passes int) {
	if n <= 0 || passes <= 0 {
		return
	}
	// The machine code checks nothing.
	in, out = in[:k.inputs], out[:k.outputs]
	for _, columns := range [...][][]float64{in, out} {
		for _, column := range columns {
			_ = column[n-1]
		}
	}
	w := workspaces.Get().(*workspace)
	if len(w.frame) < k.frame {
		w.frame = Aligned(k.frame)
	}
	whole := n - n%k.lanes
	for passes > 0 {
		now := min(passes, max(1, k.burst/n))
		if whole < n {
			now = 1
			k.runPadded(w, in, out, whole, n)
		}
		for first := 0; first < whole; first += k.burst {
			k.execute(w.frame, in, out, first, min(whole, first+k.burst), now)
		}
		passes -= now
	}
	workspaces.Put(w)
}

// runPadded computes fewer lanes than the kernel takes at a time, on a copy.
func (k *Kernel) runPadded(w *workspace, in, out [][]float64, first, end int) {
	if count := max(len(in), len(out)); len(w.columns) < count {
		w.padded, w.columns = Aligned(count*LaneMultiple), make([][]float64, count)
		for i := range w.columns {
			w.columns[i] = w.padded[i*LaneMultiple:][:LaneMultiple]
		}
	}
	for i, column := range in {
		clear(w.columns[i][copy(w.columns[i], column[first:end]):k.lanes])
	}
	k.execute(w.frame, w.columns, w.columns, 0, k.lanes, 1)
	for i, column := range out {
		copy(column[first:end], w.columns[i])
	}
}

// registers holds the general registers of a kernel. Their names are in x86.go.
type registers struct {
	entry            *byte
	inputs, outputs  *[]float64
	frame, constants *float64
	lane, end        int
	repeat           int
	site             int
}

// execute runs the machine code, and the Go functions that it pauses for. Each
// pass after the first starts from lane 0.
func (k *Kernel) execute(frame []float64, in, out [][]float64, first, end, passes int) {
	r := registers{
		entry: &k.code[0], inputs: unsafe.SliceData(in), outputs: unsafe.SliceData(out),
		frame: &frame[0], constants: unsafe.SliceData(k.constants),
		lane: 8 * first, end: 8 * end, repeat: passes,
	}
	for enter(&r); r.site != 0; enter(&r) {
		s := k.sites[r.site-1]
		for i, x := range frame[:k.lanes] {
			frame[i] = s.function(x)
		}
		r.entry = &k.code[s.resume]
	}
	runtime.KeepAlive(k)
}
