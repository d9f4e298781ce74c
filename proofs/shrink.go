package proofs

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/refute/exactcheck"
	"github.com/verdict/verdict/internal/refute/floatcheck"
	"github.com/verdict/verdict/internal/refute/sample"
)

const (
	// clearMargin is a failure that a reader can see with a pocket calculator.
	// Shrinking gives up margin only down to a fraction of this, or of what it had.
	clearMargin = 0.01
	// shrinkPasses bounds the passes over the variables, since one may free another.
	shrinkPasses = 3
)

// A shrinker replaces a witness by simpler ones. Floats pick the candidates, and
// each replacement is confirmed like the first.
type shrinker struct {
	*worker
	trial *trial
	best  witness
	floor float64 // the least size of margin that is kept
	look  lookAt
	looks int
	// seen is what floats make of the first witness. They may even pass it, as
	// they do an identity that is out by less than rounding.
	seen claim.Status
}

// shrink returns the simplest witness that it finds within some looks.
func (t *trial) shrink(ctx context.Context, start witness, look lookAt, looks int) witness {
	if len(start.x) == 0 {
		return start
	}
	s := &shrinker{worker: newWorker(ctx), trial: t, look: look, looks: looks}
	s.accept(start)
	s.seen = s.screen([][]expr.Expr{start.x}).Status[0]
	s.tryRoundPoints()
	for pass, changed := 0, true; pass < shrinkPasses && changed; pass++ {
		changed = false
		for axis := range start.x {
			changed = s.tryAxis(axis) || changed
		}
	}
	return s.best
}

// A lookAt is one of the exact check's ways to settle a point.
type lookAt func(context.Context, []expr.Expr) exactcheck.Finding

func (s *shrinker) accept(w witness) {
	s.best = w
	if floor := min(math.Abs(w.Margin), clearMargin) / 4; floor > s.floor {
		s.floor = floor
	}
}

// tryRoundPoints moves all variables at once, which one at a time may not reach.
func (s *shrinker) tryRoundPoints() {
	space, r := s.trial.program().Space, s.trial.stream.Fork(shrinkStream)
	candidates := make([][]expr.Expr, 0, unitSize)
	if slices.ContainsFunc(space.Axes, func(a sample.Axis) bool { return len(a.Simple) == 0 }) {
		return
	}
	complexity := func(x []expr.Expr) (sum int) {
		for i := range x {
			sum += space.Axes[i].Complexity(tape.Constant(x[i]))
		}
		return sum
	}
	simple := make([][]expr.Expr, len(space.Axes))
	for i, a := range space.Axes {
		simple[i] = matrix.Map(a.Simple, a.Exact)
	}
	for limit, tries := complexity(s.best.x), 0; tries < unitSize; tries++ {
		x := make([]expr.Expr, len(simple))
		for i := range x {
			x[i] = simple[i][r.Early(len(simple[i]))]
		}
		if complexity(x) < limit {
			candidates = append(candidates, x)
		}
	}
	slices.SortStableFunc(candidates, func(x, y []expr.Expr) int { return cmp.Compare(complexity(x), complexity(y)) })
	s.try(slices.CompactFunc(candidates, slices.Equal))
}

func (s *shrinker) tryAxis(i int) bool {
	axis := &s.trial.program().Space.Axes[i]
	var candidates [][]expr.Expr
	for _, value := range axis.Simpler(tape.Constant(s.best.x[i])) {
		x := slices.Clone(s.best.x)
		x[i] = axis.Exact(value)
		candidates = append(candidates, x)
	}
	return s.try(candidates)
}

// try accepts the first candidate that is as good a witness, and reports whether there was one.
func (s *shrinker) try(candidates [][]expr.Expr) bool {
	if len(candidates) == 0 {
		return false
	}
	j, misses := s.screen(candidates), 0
	for lane, status := range j.Status {
		promising := status == claim.Fails && s.best.SeemsToFail || status == claim.Recheck ||
			status == s.seen && status != claim.Outside
		if !promising || math.Abs(j.Margin[lane]) < s.floor {
			continue
		}
		if s.looks--; s.looks < 0 || misses > s.trial.effort().confirmations/2 {
			return false
		}
		f := s.look(s.ctx, candidates[lane])
		alike := f.Status == s.best.Status && f.Why == s.best.Why || f.Status == claim.Fails
		if alike && !(math.Abs(f.Margin) < s.floor) && (f.Basis &^ s.best.Basis).Certifies() {
			s.accept(witness{Finding: f, x: candidates[lane]})
			return true
		}
		misses++
	}
	return false
}

func (s *shrinker) screen(candidates [][]expr.Expr) floatcheck.Judgement {
	p := s.trial.program()
	points := p.Space.Columns(len(candidates))
	for lane, x := range candidates {
		tape.SetRow(points, lane, matrix.Map(x, tape.Constant))
	}
	return s.Judge(p, points, len(candidates))
}
