package newton

import (
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// Bounds is the range of one state, in floats.
type Bounds struct {
	Lo, Hi         float64
	loOpen, hiOpen bool
}

// BoundsOf rounds the ends of a range.
func BoundsOf(r model.Range) Bounds {
	return Bounds{tape.Constant(r.Lo), tape.Constant(r.Hi), r.LoOpen, r.HiOpen}
}

// Holds reports whether x is in the range.
func (b Bounds) Holds(x float64) bool {
	return (x > b.Lo || x == b.Lo && !b.loOpen) && (x < b.Hi || x == b.Hi && !b.hiOpen)
}

// Finite reports whether both ends are.
func (b Bounds) Finite() bool { return floatmath.Finite(b.Lo) && floatmath.Finite(b.Hi) }
