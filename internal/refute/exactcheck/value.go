package exactcheck

import (
	"fmt"
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/exact"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/secondopinion"
)

// The precisions, in bits, at which a formula is evaluated.
const (
	// rough is usualPrecision with intervals in place of fractions, which is far quicker.
	rough          = 0
	usualPrecision = 256
	// highPrecision resolves a third-order term at the smallest values that are sampled.
	highPrecision = 2400
)

const (
	// maxPreciseSteps is the longest orbit that is followed in interval arithmetic.
	maxPreciseSteps = 20_000
	// maxOrbitPrecision, in bits, ends the attempts to outrun a chaotic orbit's loss of digits.
	maxOrbitPrecision = 4096
	// maxFigures bounds the values kept for the second opinion.
	maxFigures = 400
)

// A value is a variable's number, or the reason why it has none.
type value struct {
	exact.Number
	basis     Basis
	failure   *outcome
	certified int       // how much of a count is certain
	peak      float64   // where a supremum seems to be reached
	written   expr.Expr // the constant that a variable was given
}

func missing(o outcome) value { return value{failure: &o} }

// undefinedBecause returns an outcome that is undefined, with those details that are not empty.
func undefinedBecause(basis Basis, details ...string) *outcome {
	details = slices.DeleteFunc(slices.Clone(details), func(detail string) bool { return detail == "" })
	return &outcome{truth: model.Undefined, margin: math.NaN(), basis: basis, details: details}
}

// assign gives a variable an exact value, and reports whether that is surely in its range.
func (s *scope) assign(v claim.Variable, x expr.Expr) bool {
	n := exact.Constant(x)
	s.values[v.Symbol] = value{Number: n, written: x}
	within := func(end expr.Expr, side int, open bool) bool {
		if end == x {
			return !open
		}
		sign, sure, _ := difference(n, exact.Constant(end))
		return sure && (sign == side || sign == 0 && !open)
	}
	return within(v.Range.Lo, 1, v.Range.LoOpen) && within(v.Range.Hi, -1, v.Range.HiOpen)
}

func (s *scope) value(v expr.Expr) value {
	if x, ok := s.values[v]; ok {
		return x
	}
	switch t := s.program.Instance.Definer(v).(type) {
	case *claim.Solution:
		s.place(t, s.only(&t.Set))
	case *claim.Count:
		s.values[v] = s.count(&t.Set)
	case *claim.Radius:
		s.values[v] = s.radius(t)
	case *claim.Cases:
		s.values[v] = s.cases(t)
	case *claim.Iterate:
		s.iterate(t)
	case *claim.Limit:
		s.values[v] = s.limit(t)
	case *claim.Sup:
		s.values[v] = s.supremum(t)
	case *claim.Share:
		s.estimate(t, Statistics)
	case *claim.OrbitState, *claim.OrbitMean, *claim.OrbitMonodromy:
		s.estimate(t, Simulation)
	default:
		panic(fmt.Sprintf("exactcheck: no value for %s, of %T", v.Name(), t))
	}
	return s.values[v]
}

// cases returns the formula of the case that holds.
func (s *scope) cases(t *claim.Cases) value {
	none := undefinedBecause(0, t.Otherwise)
	for _, c := range t.Cases {
		switch when := s.test(c.When); when.truth {
		case model.True:
			x := s.evalOne(c.Is)
			x.basis |= when.basis
			return x
		case model.False:
			none.basis |= when.basis
		default:
			none = &when
		}
	}
	return missing(*none)
}

// iterate follows an orbit in interval arithmetic, with more digits if its
// enclosure grows wide, and falls back on floats only if it is very long.
func (s *scope) iterate(t *claim.Iterate) {
	if t.Steps > maxPreciseSteps {
		s.estimate(t, Simulation)
		return
	}
	state, basis, failure := s.run(t, usualPrecision)
	for precision := uint(1024); precision <= maxOrbitPrecision && s.careful && !sharp(state, failure); precision *= 4 {
		state, basis, failure = s.run(t, precision)
	}
	for i, v := range t.End {
		s.values[v] = value{basis: basis, failure: failure}
		if failure == nil {
			s.values[v] = value{Number: state[i], basis: basis}
		}
	}
}

func sharp(state []exact.Number, failure *outcome) bool {
	for _, x := range state {
		if box := x.Interval(); !(box.Hi-box.Lo <= 1e-12*math.Abs(x.Float())) {
			return false
		}
	}
	return failure == nil || failure.truth == model.Undefined
}

func (s *scope) run(t *claim.Iterate, precision uint) (state []exact.Number, basis Basis, failure *outcome) {
	state, basis, failure = s.eval(formulaKey{list: &t.Start}, precision)
	inner := s.rebinding(t.System.States)
	for step := 0; step < t.Steps && failure == nil; step++ {
		if s.ctx.Err() != nil {
			return nil, 0, new(unsettled("interrupted"))
		}
		for i, v := range t.System.States {
			inner.values[v] = value{Number: state[i], basis: basis}
		}
		state, basis, failure = inner.eval(formulaKey{list: &t.System.Steps[step%t.System.Period()]}, precision)
	}
	return state, basis, failure
}

// A formulaKey names the expressions of a pair, a list or a matrix.
type formulaKey struct {
	pair   [2]expr.Expr
	list   *[]expr.Expr
	matrix *model.Matrix
}

type formula struct {
	exprs, reads []expr.Expr
	tape         *tape.Tape
}

func (c *Checker) formula(key formulaKey) *formula {
	if f, ok := c.tapes.Load(key); ok {
		return f.(*formula)
	}
	f := &formula{exprs: key.pair[:]}
	if key.list != nil {
		f.exprs = *key.list
	} else if key.matrix != nil {
		f.exprs = key.matrix.Entries()
	}
	f.reads = expr.Variables(f.exprs...)
	f.tape = tape.Compile(f.reads, f.exprs)
	c.tapes.Store(key, f)
	return f
}

// eval evaluates expressions, at the given precision.
// It fails unless all are surely defined.
func (s *scope) eval(key formulaKey, precision uint) ([]exact.Number, Basis, *outcome) {
	f := s.formula(key)
	in, out := make([]exact.Number, len(f.reads)), make([]exact.Number, len(f.exprs))
	var basis Basis
	var failure *outcome
	for i, v := range f.reads {
		x := s.value(v)
		if x.failure != nil && (failure == nil || x.failure.truth < failure.truth) {
			failure = x.failure
		}
		in[i], basis = x.WithPrecision(precision), basis|x.basis
		if precision == rough && x.Exact() && x.Float() != math.Trunc(x.Float()) {
			in[i] = exact.Enclosed(x.Enclosure())
		}
	}
	if failure != nil {
		return nil, 0, failure
	}
	tape.Eval(f.tape, in, out)
	for _, x := range out {
		if x.Undefined() {
			return nil, 0, undefinedBecause(basis)
		}
	}
	for _, x := range out {
		if !x.Defined() {
			return nil, 0, new(unsettled("a value was too close to a pole, or too large, to tell whether it is defined"))
		}
	}
	s.record(f, in, out)
	return out, basis, nil
}

// evalOne evaluates one expression at the usual precision.
func (s *scope) evalOne(e expr.Expr) value {
	x, basis, failure := s.eval(formulaKey{pair: [2]expr.Expr{e, e}}, usualPrecision)
	if failure != nil {
		return missing(*failure)
	}
	return value{Number: x[0], basis: basis}
}

// record keeps a careful visit's figures for the second opinion.
func (s *scope) record(f *formula, in, out []exact.Number) {
	if !s.careful || len(s.figures) >= maxFigures {
		return
	}
	at := make(map[expr.Expr]float64, len(in))
	for i, v := range f.reads {
		// A float cannot stand for a number that underflows or overflows it.
		if sign, _ := in[i].Sign(); sign != 0 && in[i].Float() == 0 || math.IsInf(in[i].Float(), 0) {
			return
		}
		at[v] = in[i].Float()
	}
	for i, e := range f.exprs {
		if e.Op().Arity() > 0 && out[i].IsInf() == 0 {
			box := out[i].Interval()
			s.figures = append(s.figures, secondopinion.Figure{Of: e, At: at, Low: box.Lo, High: box.Hi})
		}
	}
}

// recordSteps evaluates a model's equations along some states, for the second opinion.
func (s *scope) recordSteps(sys *model.System, points [][]exact.Number) {
	if !s.careful {
		return
	}
	for time := range sys.Span(len(points)) {
		s.at(sys, points[time%len(points)], 0).eval(formulaKey{list: &sys.Steps[time%sys.Period()]}, usualPrecision)
	}
}
