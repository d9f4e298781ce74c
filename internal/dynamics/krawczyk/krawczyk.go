package krawczyk

import (
	"slices"

	"github.com/verdict/verdict/internal/arith/multiprec"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/matrix"
)

const (
	// targetBits is the relative size of the Newton step at which to stop. That
	// last step then gains some 45 bits more.
	targetBits = 176
	// minGain is the fewest bits that a step must gain for the Jacobian to be kept.
	minGain = 20
	// inflations is how often a box is enlarged before the test is given up.
	inflations = 4
)

// A shooting problem has the components that are not pinned as its unknowns,
// and their equations. Only residuals need many digits: T serves for the rest.
type shooting[T number[T]] struct {
	*Certifier
	a       arithmetic[T]
	params  []exact.Number
	rounded []T   // the parameters again
	free    []int // indices into x
	scale   []int // the binary exponent of each unknown's guess
	x       []exact.Number
}

// krawczyk encloses a solution near start whose pinned components are as in start.
func krawczyk[T number[T]](a arithmetic[T], c *Certifier, params, start []exact.Number, pinned []bool) ([]exact.Number, bool) {
	raise := func(v exact.Number) exact.Number { return v.WithPrecision(v.Precision() + a.effort().extraBits) }
	s := shooting[T]{Certifier: c, a: a, params: matrix.Map(params, raise), x: matrix.Map(start, raise)}
	s.rounded = matrix.Map(s.params, a.from)
	for k := range start {
		if !pinned[k] {
			s.x[k] = centre(s.x[k])
			s.free, s.scale = append(s.free, k), append(s.scale, s.x[k].Enclosure().Exponent())
		}
	}
	if len(s.free) > 0 {
		if inverse, step, ok := s.newton(); !ok || !s.contract(inverse, step) {
			return nil, false
		}
	}
	if !slices.Contains(pinned, true) {
		return s.x, true
	}
	// The equations that were left out must hold on the whole enclosure.
	for k, v := range c.image(s.x, s.params) {
		if pinned[k] && !v.Sub(s.x[k]).IsZero() {
			return nil, false
		}
	}
	return s.x, true
}

// newton moves x until its next step is tiny. It returns an enclosure of that
// step, Y·F(x), and the approximate inverse Y of the Jacobian.
func (s *shooting[T]) newton() (inverse [][]T, step []T, ok bool) {
	effort := s.a.effort()
	if max(slices.Max(s.scale), -slices.Min(s.scale)) > effort.maxExponent {
		return nil, nil, false
	}
	known := 0 // bits of x that are right
	for range effort.steps {
		if inverse == nil {
			if inverse, ok = approximateInverse(s.a, s.derivative(s.x), s.scale); !ok {
				break
			}
		}
		image := s.image(s.x, s.params)
		step = matrix.Apply(s.a, inverse, matrix.Map(s.free, func(k int) T { return s.a.from(image[k].Sub(s.x[k])) }))
		moves := matrix.Map(step, s.a.to)
		if !exact.AllFinite(moves) {
			break
		}
		// A step of unknown sign is lost in the width of the parameters.
		bits := targetBits
		for i, move := range moves {
			if sign, _ := move.Sign(); sign != 0 {
				bits = min(bits, s.scale[i]-move.Enclosure().Exponent())
			}
		}
		if bits == targetBits {
			return inverse, step, true
		}
		for i, k := range s.free {
			s.x[k] = centre(s.x[k].Sub(moves[i]))
		}
		if bits < known+minGain {
			inverse = nil
		}
		known = bits
	}
	return nil, nil, false
}

// contract is Krawczyk's test on a box X around x. If F is smooth on X, and
//
//	K = x − Y·F(x) − (Y·F′(X) − I)·(X − x)
//
// lies in the interior of X, then F has exactly one zero in X, and it is in K.
// If so, x becomes K.
func (s *shooting[T]) contract(inverse [][]T, step []T) bool {
	offsets := matrix.Map(step, func(v T) exact.Number { return s.a.to(v.Neg()) })
	for range inflations {
		box, reach := slices.Clone(s.x), make([]multiprec.Interval, len(s.free))
		for i, k := range s.free {
			size := max(offsets[i].Enclosure().Exponent()+2, s.scale[i]-targetBits)
			radius := multiprec.Float(1, s.x[k].Precision()).Scale(size)
			reach[i] = radius.Hull(radius.Neg())
			box[k] = s.x[k].Add(exact.Enclosed(reach[i]))
		}
		// A derivative can be defined where its function is not.
		for t := range s.period {
			if !s.definedOn(t, box) {
				return false
			}
		}
		spread := matrix.Apply(s.a, lessIdentity(s.a, product(s.a, inverse, s.derivative(box))),
			matrix.Map(reach, func(r multiprec.Interval) T { return s.a.from(exact.Enclosed(r)) }))
		for i := range offsets {
			offsets[i] = s.a.to(step[i].Add(spread[i]).Neg())
		}
		if !exact.AllFinite(offsets) {
			return false
		}
		if slices.EqualFunc(offsets, reach, func(v exact.Number, r multiprec.Interval) bool { return v.Enclosure().Inside(r) }) {
			for i, k := range s.free {
				s.x[k] = s.x[k].Add(offsets[i])
			}
			return true
		}
	}
	return false
}

func (s *shooting[T]) definedOn(t int, box []exact.Number) bool {
	return allDefined(step(s.equations, t, matrix.Map(at(s.Certifier, box, t), s.a.from), s.rounded))
}

// derivative encloses F′ on a box.
func (s *shooting[T]) derivative(box []exact.Number) [][]T {
	blocks := make([][][]T, s.period)
	for t := range blocks {
		blocks[t] = jacobian(s.equations, t, matrix.Map(at(s.Certifier, box, t), s.a.from), s.rounded)
	}
	return assemble(s.a, s.Certifier, blocks, s.free)
}

// assemble lays out F′ in the free components, from the Jacobian of each step.
func assemble[T number[T]](a arithmetic[T], c *Certifier, blocks [][][]T, free []int) [][]T {
	return lessIdentity(a, matrix.Map(free, func(row int) []T {
		before := (row/c.dim + c.period - 1) % c.period
		return matrix.Map(free, func(column int) (entry T) {
			if column/c.dim == before {
				entry = blocks[before][row%c.dim][column%c.dim]
			}
			return entry
		})
	}))
}
