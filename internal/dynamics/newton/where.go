package newton

import (
	"math"
	"slices"

	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// edgeRounding is the relative error of a point that may put it on the wrong
// side of an inequality, where the solution lies on the very edge.
const edgeRounding = 1e-12

// whereTest returns a test of whether a cycle meets the inequalities of a system's
// state space, or nil if there are none. A cycle within its error of the edge is on it.
func whereTest(sys *model.System) func(c *cycle, params [][]float64, lane int32) bool {
	if len(sys.Where) == 0 {
		return nil
	}
	gaps, dim := tape.Compile(slices.Concat(sys.States, sys.Params()), sys.Gaps()), sys.Dim()
	return func(c *cycle, params [][]float64, lane int32) bool {
		at, moved := make([]float64, len(sys.Where)), make([]float64, len(sys.Where))
		for first := 0; first < len(c.x); first += dim {
			in, doubt := slices.Concat(c.x[first:first+dim], tape.Row(nil, params, int(lane))), make([]float64, len(at))
			gaps.Float(in, at)
			for i := range dim {
				in[i] += c.err[first+i] + float64(edgeRounding*math.Abs(in[i]))
				gaps.Float(in, moved)
				in[i] = c.x[first+i]
				for k := range doubt {
					doubt[k] += math.Abs(moved[k] - at[k])
				}
			}
			for k, w := range sys.Where {
				if at[k] < -doubt[k] || w.Strict && at[k] <= doubt[k] || math.IsNaN(at[k]) {
					return false
				}
			}
		}
		return true
	}
}
