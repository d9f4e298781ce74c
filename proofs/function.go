package proofs

import (
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/sample"
)

// A Function is a member of a class, as a witness gives it.
type Function struct {
	// Arguments are the names that its formula uses.
	Arguments []string

	arguments []claim.Variable
	body      expr.Expr
}

// A Graph holds a function's values along one argument. The others are held at
// the end of their range that is nearest 0.
type Graph struct {
	Argument string
	X, Y     []float64
	// Log says that X is best drawn on a logarithmic axis.
	Log bool
}

const (
	graphPoints = 600
	// graphDecades is how far either side of 1 the bends of a function are looked for.
	graphDecades = 9
	// straight is the second difference of log |f| below which a graph is taken not to bend.
	straight = 1e-5
)

// Graphs returns the function along each of its arguments, over the stretch where it bends.
// It returns nil for a function that was read back from JSON.
func (f *Function) Graphs() []Graph {
	if f.arguments == nil {
		return nil
	}
	code := tape.Compile(claim.Symbols(f.arguments), []expr.Expr{f.body})
	var graphs []Graph
	for i, v := range f.arguments {
		axis, at := sample.NewAxis(v), make([]float64, len(f.arguments))
		for j, other := range f.arguments {
			held := sample.NewAxis(other)
			at[j] = held.Clamp(0)
		}
		trace := func(from, to float64) Graph {
			g := Graph{Argument: v.Symbol.Name(), Log: axis.Lo >= 0 && !axis.Bounded()}
			for k := range graphPoints {
				value := []float64{0}
				at[i] = axis.At(from + float64((to-from)*float64(k)/(graphPoints-1)))
				code.Float(at, value)
				g.X, g.Y = append(g.X, at[i]), append(g.Y, value[0])
			}
			return g
		}
		const reach = graphDecades * math.Ln10
		from, to := -3.0, 3.0
		if wide := trace(-reach, reach); axis.Bounded() {
			from, to = -reach/3, reach/3
		} else if first, last, ok := bends(wide.Y); ok && wide.Log {
			from, to = axis.Chart(wide.X[first]), axis.Chart(wide.X[last])
		}
		graphs = append(graphs, trace(from, to))
	}
	return graphs
}

// bends returns the first and last index at which values depart from a power law, and are not yet negligible.
func bends(y []float64) (first, last int, ok bool) {
	var bent []int
	peak := 0.0
	for k := 1; k+1 < len(y); k++ {
		peak = max(peak, math.Abs(y[k]))
		curvature := floatmath.Log(math.Abs(y[k-1] / y[k] * (y[k+1] / y[k])))
		if math.Abs(curvature) > straight && math.Abs(y[k]) > straight*peak {
			bent = append(bent, k)
		}
	}
	if len(bent) < 2 {
		return 0, 0, false
	}
	return slices.Min(bent), slices.Max(bent), true
}

// fixing returns the options with the functions of a point set to their formulas.
func (o Options) fixing(p Point) Options {
	for _, c := range p {
		if c.Function != nil {
			o.Set = append(slices.Clip(o.Set), c.Head()+"="+c.Text)
		}
	}
	return o
}
