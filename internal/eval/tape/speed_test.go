package tape

import (
	"testing"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/simd"
)

func BenchmarkLoop(b *testing.B) {
	const n, steps = 256, 1000
	params, states := variables("p", 5), variables("x", 3)
	x, y, z := states[0], states[1], states[2]
	w := params[0].Mul(x).Add(params[1].Mul(y)).Add(z)
	for name, recruits := range map[string]expr.Expr{
		"rational": one.Div(one.Add(w)),
		"exp":      expr.Apply(expr.OpExp, w.Neg()),
		"power":    one.Div(one.Add(w.Pow(params[4]))),
		"tanh":     one.Sub(expr.Apply(expr.OpTanh, w)),
	} {
		step := []expr.Expr{params[2].Mul(z).Mul(recruits), params[3].Mul(x), params[3].Mul(y).Add(params[4].Mul(z))}
		loop := CompileLoop(params, states, [][]expr.Expr{step})
		b.Run(name, func(b *testing.B) {
			in := columns(8, n, newSource(1).Float64)
			for i := range n {
				in[2][i], in[3][i] = 5+10*in[2][i], 0.5+in[3][i]/2
			}
			for b.Loop() {
				loop.Run(in[:5], in[5:], n, steps)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*n*steps), "ns/step")
		})
	}
}

func BenchmarkMachineCode(b *testing.B) {
	if best == simd.Portable {
		b.Skip("no machine code here")
	}
	vars := variables("x", 8)
	tape := Compile(vars, newSource(1).graph(vars, 100))
	for b.Loop() {
		var p simd.Program
		if _, err := p.Compile(best, tape.emit(&p, inputs(&p, len(vars)))); err != nil {
			b.Fatal(err)
		}
	}
}
