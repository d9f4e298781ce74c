package boxes

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/interval"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// A phase is one step of the forcing period, as tapes that read the states and then the parameters.
type phase struct {
	// step gives the next state, and linear gives that and then the Jacobian, row by row.
	step, linear *tape.Tape
	// cost is the number of operations in one enclosure of a step.
	cost int
}

func compile(sys *model.System) (phases []phase) {
	inputs := slices.Concat(sys.States, sys.Params())
	for t, step := range sys.Steps {
		linear := slices.Concat(step, sys.Jacobian(t).Entries())
		cost := len(expr.Nodes(step...)) + len(expr.Nodes(linear...)) + 4*len(linear)
		phases = append(phases, phase{tape.Compile(inputs, step), tape.Compile(inputs, linear), cost})
	}
	return phases
}

// iterate steps a state of floats, which the parameters follow, from the start of a forcing period.
func (s *search) iterate(x []float64, steps int) {
	for t := range steps {
		s.phases[t%len(s.phases)].step.Float(x, x[:s.System.Dim()])
	}
}

// An enclosure bounds the images of boxes. It reuses its memory, so each thread needs its own.
type enclosure struct {
	phases []phase
	dim    int
	// After image, jacobian encloses the derivative of all its steps on the box, row by row, if smooth is set.
	// Centre then encloses the image of the box's middle.
	jacobian, centre Box
	smooth           bool

	in, out, offset, product, result Box
}

func (s *search) newEnclosure() *enclosure {
	n := s.System.Dim()
	return &enclosure{
		phases: s.phases, dim: n, jacobian: make(Box, n*n), product: make(Box, n*n), out: make(Box, n+n*n),
		in: make(Box, n+len(s.Params)), centre: make(Box, n), offset: make(Box, n), result: make(Box, n),
	}
}

// image encloses the states that follow those of a box, at the given phase, after some steps. It leaves out those
// at which the map is undefined. The result lasts until the next call.
//
// Plain interval arithmetic always gives an enclosure. Where the map and its derivative are defined on the whole
// box, which they are not at a kink, so does the mean value theorem: f(X) ⊂ f(c) + Df(X)(X − c).
func (e *enclosure) image(phase, steps int, box, params Box) Box {
	n := e.dim
	copy(e.in[n:], params)
	copy(e.result, box)
	for i, side := range box {
		e.centre[i] = interval.Point(side.Mid())
		e.offset[i] = side.Sub(e.centre[i])
	}
	e.smooth = true
	for t := range steps {
		tapes := e.phases[(phase+t)%len(e.phases)]
		copy(e.in, e.result)
		tape.Eval(tapes.linear, e.in, e.out)
		copy(e.result, e.out)
		if e.smooth = e.smooth && e.out.defined(); !e.smooth {
			continue
		}
		e.chain(e.out[n:], t == 0)
		copy(e.in, e.centre)
		tape.Eval(tapes.step, e.in, e.centre)
		for i, y := range e.centre {
			for j, offset := range e.offset {
				y = y.Add(e.jacobian[i*n+j].Mul(offset))
			}
			if e.smooth = e.smooth && y.Defined(); e.smooth {
				e.result[i] = e.result[i].Intersect(y)
			}
		}
	}
	return e.result
}

// chain applies the chain rule for one more step.
func (e *enclosure) chain(slopes Box, first bool) {
	if first {
		copy(e.jacobian, slopes)
		return
	}
	n := e.dim
	clear(e.product)
	for i := range n {
		for k, slope := range slopes[i*n:][:n] {
			for j := 0; j < n && slope.Mag() != 0; j++ {
				e.product[i*n+j] = e.product[i*n+j].Add(slope.Mul(e.jacobian[k*n+j]))
			}
		}
	}
	e.jacobian, e.product = e.product, e.jacobian
}
