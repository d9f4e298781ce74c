package tape

import (
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/arith/simd"
)

// eachEvaluator runs a test for each instruction set that this processor has.
func eachEvaluator(t *testing.T, test func(*testing.T, simd.ISA)) {
	for isa := range simd.AVX512 + 1 {
		t.Run(isa.String(), func(t *testing.T) {
			if isa > best {
				t.Skipf("the widest evaluator here is %v", best)
			}
			test(t, isa)
		})
	}
}

// force makes the next run compile for isa, and checks afterwards that it did.
func (l *lazyKernel) force(t testing.TB, isa simd.ISA) {
	l.isa = isa
	l.lanes.Store(math.MaxInt32)
	t.Cleanup(func() {
		if made := l.kernel.Load() != nil; made != (isa != simd.Portable) {
			t.Errorf("machine code made for %v: %v", isa, made)
		}
	})
}

// walk evaluates the graph itself, with no tape.
func walk(inputs []expr.Expr, at []float64, nodes []expr.Expr) map[expr.Expr]float64 {
	values := make(map[expr.Expr]float64, len(nodes))
	for i, e := range inputs {
		values[e] = at[i]
	}
	var value func(expr.Expr) float64
	value = func(e expr.Expr) float64 {
		x, known := values[e]
		if known {
			return x
		}
		a, b := e.Operands()
		if formula, ok := formulaOf(e); ok {
			x = value(formula)
		} else if margin, above, below, ok := e.Choice(); ok {
			x = floatmath.If(value(margin), value(above), value(below))
		} else if n, ok := integerExponent(e); ok {
			x = floatmath.PowInt(value(a), n)
		} else if e.Op().Arity() == 2 {
			x = operations[e.Op()].binary(value(a), value(b))
		} else if e.Op().Arity() == 1 {
			x = operations[e.Op()].unary(value(a))
		} else {
			x = nearest(e)
		}
		values[e] = x
		return x
	}
	for _, e := range nodes {
		value(e)
	}
	return values
}

func same(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

// compare checks Batch and Float, bit for bit, against a walk of the graph.
func compare(t *testing.T, isa simd.ISA, inputs, outputs []expr.Expr, in [][]float64) {
	t.Helper()
	const untouched = 12345
	n, nodes, tape := len(in[0]), expr.Nodes(outputs...), Compile(inputs, outputs)
	tape.native.force(t, isa)
	out := columns(len(outputs), n+1, func() float64 { return untouched })
	tape.Batch(in, out, n)
	point := make([]float64, len(outputs))
	for lane := range n {
		at := row(in, lane)
		want := walk(inputs, at, nodes)
		tape.Float(at, point)
		for i, e := range outputs {
			if !same(out[i][lane], want[e]) || !same(point[i], want[e]) || out[i][n] != untouched {
				t.Fatalf("%v at %v: batch %v, point %v, want %v; past the end %v",
					e, at, out[i][lane], point[i], want[e], out[i][n])
			}
		}
	}
}

func TestEachOperation(t *testing.T) {
	values := []float64{math.NaN(), math.Inf(1), math.Inf(-1)}
	for _, x := range edges {
		values = append(values, x, -x)
	}
	in := columns(2, 5000, newSource(1).float)
	for _, a := range values {
		for _, b := range values {
			in[0], in[1] = append(in[0], a), append(in[1], b)
		}
	}
	vars := variables("x", 2)
	x, y := vars[0], vars[1]
	var outputs []expr.Expr
	for _, op := range allOperations {
		if op.Arity() == 1 {
			outputs = append(outputs, expr.Apply(op, x))
			continue
		}
		outputs = append(outputs, expr.Apply(op, x, y))
		for _, c := range []expr.Expr{zero, two, expr.Int(-3), exactly(0.25), exactly(0x1p1023), expr.Inf()} {
			outputs = append(outputs, expr.Apply(op, x, c), expr.Apply(op, c, x))
		}
	}
	eachEvaluator(t, func(t *testing.T, isa simd.ISA) { compare(t, isa, vars, outputs, in) })
}

func TestKnownValues(t *testing.T) {
	x, nan := expr.Var("x"), math.NaN()
	tests := []struct {
		e        expr.Expr
		at, want float64
	}{
		{two.Sub(x).Div(x.Add(one)), 3, -0.25},
		{x.Pow(expr.Int(-3)), -2, -0.125},
		{two.Pow(x), 10, 1024},
		{x.Pow(x), 0, 1},
		{x.Pow(exactly(0.5)), -1, nan},
		{expr.Apply(expr.OpSqrt, x), 6.25, 2.5},
		{expr.Apply(expr.OpExp, x), 0, 1},
		{expr.Apply(expr.OpLog, x), 2, math.Ln2},
		{expr.Apply(expr.OpLog, x), -1, nan},
		{expr.Apply(expr.OpCos, x), math.Pi, -1},
		{expr.Apply(expr.OpAtan, x), math.Inf(1), math.Pi / 2},
		{expr.Apply(expr.OpMin, x, one), nan, nan},
		{expr.Apply(expr.OpMax, one, x), nan, nan},
		{x.Div(two), 0x1p-1021, 0x1p-1022},
		{x.Div(two), 0x1p-1022, 0},
		{x.Mul(exactly(0x1p100)), 0x1p-1074, 0x1p-974},
	}
	eachEvaluator(t, func(t *testing.T, isa simd.ISA) {
		for _, test := range tests {
			tape, column := Compile([]expr.Expr{x}, []expr.Expr{test.e}), [][]float64{{test.at}}
			tape.native.force(t, isa)
			if tape.Batch(column, column, 1); !same(column[0][0], test.want) {
				t.Errorf("%v at %v = %v, want %v", test.e, test.at, column[0][0], test.want)
			}
		}
	})
}

func TestRandomExpressions(t *testing.T) {
	eachEvaluator(t, func(t *testing.T, isa simd.ISA) {
		for seed := range 150 {
			s := newSource(seed)
			vars, size := variables("x", 1+s.IntN(12)), 1+s.IntN(60)
			if seed%20 == 0 { // enough to spill registers, and to stop interleaving
				size = s.IntN(2000)
			}
			outputs := s.pick(s.graph(vars, size), 1+s.IntN(size))
			compare(t, isa, vars, outputs, columns(len(vars), 1+s.IntN(100), s.float))
		}
	})
}

func TestLoopEqualsSingleSteps(t *testing.T) {
	eachEvaluator(t, func(t *testing.T, isa simd.ISA) {
		for seed := range 150 {
			s := newSource(seed)
			params, states := variables("p", s.IntN(4)), variables("x", 1+s.IntN(5))
			inputs := slices.Concat(states, params)
			var phases [][]expr.Expr
			var tapes []*Tape
			for range 1 + s.IntN(3) {
				phase := s.pick(s.graph(inputs, 12), len(states))
				phases, tapes = append(phases, phase), append(tapes, Compile(inputs, phase))
			}
			n, steps := 1+s.IntN(300), s.IntN(20)
			if seed%2 == 0 {
				n -= n%simd.LaneMultiple - simd.LaneMultiple
			}
			got := columns(len(inputs), n, s.finite)
			want := make([][]float64, n)
			for lane := range want {
				want[lane] = row(got, lane)
				for t := range steps {
					tapes[t%len(tapes)].Float(want[lane], want[lane])
				}
			}
			loop := CompileLoop(params, states, phases)
			loop.native.force(t, isa)
			loop.Run(got[len(states):], got[:len(states)], n, steps)
			for lane := range want {
				if !slices.EqualFunc(row(got, lane), want[lane], same) {
					t.Fatalf("seed %d, lane %d: got %v, want %v", seed, lane, row(got, lane), want[lane])
				}
			}
		}
	})
}

// A long run is cut into bursts, and no step may be lost between them.
func TestLongLoopCountsItsSteps(t *testing.T) {
	const n, steps = 40, 300_001
	p, x := variables("p", 1), variables("x", 1)
	eachEvaluator(t, func(t *testing.T, isa simd.ISA) {
		loop := CompileLoop(p, x, [][]expr.Expr{{x[0].Add(p[0])}, {x[0].Sub(one)}})
		loop.native.force(t, isa)
		state := columns(1, n, func() float64 { return 0 })
		loop.Run(columns(1, n, func() float64 { return 3 }), state, n, steps)
		if least, most := slices.Min(state[0]), slices.Max(state[0]); least != steps+2 || most != least {
			t.Errorf("got %v to %v, want %v", least, most, steps+2)
		}
	})
}

func TestCompilesOnlyWhatIsUsedMuch(t *testing.T) {
	x := variables("x", 1)
	tape := Compile(x, []expr.Expr{x[0].Add(one)})
	run := func(times int) {
		column := [][]float64{make([]float64, 50)}
		for range times {
			tape.Batch(column, column, 50)
		}
		if column[0][49] != float64(times) {
			t.Errorf("counted to %v, want %d", column[0][49], times)
		}
	}
	if run(2); tape.native.kernel.Load() != nil {
		t.Error("compiled for 100 lanes")
	}
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() { run(1000) })
	}
	if group.Wait(); tape.native.kernel.Load() == nil && best != simd.Portable {
		t.Error("still interpreted after 200,000 lanes")
	}
}
