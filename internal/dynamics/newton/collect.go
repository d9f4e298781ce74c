package newton

import (
	"cmp"
	"math"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/arith/floatmath"
	"github.com/verdict/verdict/internal/eval/matrix"
	"github.com/verdict/verdict/internal/eval/tape"
	"github.com/verdict/verdict/internal/model"
)

// The reasons why a list of solutions cannot be relied on.
const (
	doubtContinuum  = "the solutions form a continuum"
	doubtDegenerate = "a solution is degenerate: it may be a multiple root, or one of a continuum"
	doubtEdge       = "a solution is too close to 0 to tell its sign"
	doubtJump       = "the map jumps where a solution would be"
	doubtMany       = "there are too many solutions to find them all"
	doubtStopped    = "the search was stopped"
)

// A cycle is a root written out for every time, at t*dim+state.
type cycle struct {
	x, err             []float64
	degenerate, atJump bool
}

func (c cycle) size() float64 { return floatmath.MaxAbs(c.x) }

// newExpansion returns the tape from a root and its errors to a cycle and its errors.
func (s *Solver) newExpansion() *tape.Tape {
	errs := variables("error", len(s.unknowns))
	return tape.Compile(slices.Concat(s.inputs(), errs), slices.Concat(s.points, s.pointErrors(errs)))
}

// pointErrors returns the error of each point, given those of the unknowns.
func (e *equations) pointErrors(errs []expr.Expr) []expr.Expr {
	given := map[expr.Expr]expr.Expr{}
	for i, x := range e.unknowns {
		given[x] = errs[i]
	}
	bounds := tape.ErrorBound(given, e.points...)
	for i, slot := range e.slot {
		bounds[slot] = errs[i]
	}
	return bounds
}

func (s *Solver) expand(params [][]float64, roots []root) []cycle {
	trials := matrix.Map(roots, func(r root) trial { return trial{r.lane, slices.Concat(r.x, r.err)} })
	cycles, n := make([]cycle, len(roots)), len(s.points)
	for k, out := range evaluate(s.expansion().Batch, 2*n, params, trials) {
		cycles[k] = cycle{out[:n], out[n:], roots[k].degenerate, roots[k].atJump}
	}
	return cycles
}

// near reports whether component i of c cannot be told from component j of d.
func near(c, d *cycle, i, j int) bool {
	reach := slack * (c.err[i] + d.err[j])
	if c.degenerate || d.degenerate {
		reach = max(reach, multipleRootWidth*math.Abs(c.x[i]))
	}
	return math.Abs(c.x[i]-d.x[j]) <= reach
}

// matches reports whether c is d, shifted by the given number of steps.
func (s *Solver) matches(c, d *cycle, shift int) bool {
	for i := range c.x {
		if !near(c, d, i, (i+shift*s.dim)%len(d.x)) {
			return false
		}
	}
	return true
}

// same reports whether c is d, or a rotation of it that keeps the forcing in step.
func (s *Solver) same(c, d *cycle) bool {
	for shift := 0; shift < s.span; shift += s.forcing {
		if s.matches(c, d, shift) {
			return true
		}
	}
	return false
}

func (s *Solver) leastPeriod(c *cycle) int {
	for p := 1; p < s.span; p++ {
		if s.span%p == 0 && s.matches(c, c, p) {
			return p
		}
	}
	return s.span
}

// rotated returns c from its lexicographically least point among those at the
// start of a forcing period.
func (s *Solver) rotated(c cycle) cycle {
	n, best := len(c.x), 0
	for first := s.forcing * s.dim; first < n; first += s.forcing * s.dim {
		for k := range n {
			if i, j := (first+k)%n, (best+k)%n; !near(&c, &c, i, j) {
				if c.x[i] < c.x[j] {
					best = first
				}
				break
			}
		}
	}
	if best > 0 {
		c.x, c.err = slices.Concat(c.x[best:], c.x[:best]), slices.Concat(c.err[best:], c.err[:best])
	}
	return c
}

// admits reports whether c is in the state space and passes the filter, and
// whether its errors leave that in doubt.
func (s *Solver) admits(c *cycle) (ok, unsure bool) {
	for i, x := range c.x {
		if !s.space[i%s.dim].Holds(x) || s.filter == model.Positive && (x < 0 || x == 0 && c.err[i] == 0) {
			return false, false
		}
	}
	switch s.filter {
	case model.Positive:
		onEdge := slices.Contains(c.x, 0)
		return !onEdge, onEdge
	case model.Nonzero:
		return c.size() > 0, false
	}
	return true, false
}

// A solutionList holds the distinct solutions of one lane.
type solutionList struct {
	cycles      []cycle
	doubt       string
	degenerates int // how many of the cycles were entered as degenerate
}

// maxDegenerates degenerate solutions are plenty to recognise a continuum by.
const maxDegenerates = 256

// add enters c if it is a solution of the kind sought, and reports whether it is new.
func (s *Solver) add(t *solutionList, c cycle) bool {
	if c.atJump {
		t.doubt = cmp.Or(t.doubt, doubtJump)
		return false
	}
	ok, unsure := s.admits(&c)
	period := s.leastPeriod(&c)
	switch {
	case t.doubt != "":
	case unsure && period == s.period:
		t.doubt = doubtEdge
	case c.degenerate && s.inSpace(&c):
		// Even a root of another kind may hide one of this kind.
		t.doubt = doubtDegenerate
	}
	if !ok || period != s.period || c.degenerate && t.degenerates >= maxDegenerates {
		return false
	}
	for k := range t.cycles {
		if old := &t.cycles[k]; s.same(old, &c) {
			degenerate := old.degenerate || c.degenerate
			if floatmath.MaxAbs(c.err) < floatmath.MaxAbs(old.err)/2 {
				*old = s.rotated(c)
			}
			old.degenerate = degenerate
			return false
		}
	}
	t.cycles = append(t.cycles, s.rotated(c))
	if c.degenerate {
		t.degenerates++
	}
	return true
}

func (s *Solver) inSpace(c *cycle) bool {
	for i, x := range c.x {
		if !s.space[i%s.dim].Holds(x) {
			return false
		}
	}
	return true
}

func (t *solutionList) sort() {
	slices.SortFunc(t.cycles, func(c, d cycle) int {
		for i := range c.x {
			if !near(&c, &d, i, i) {
				return cmp.Compare(c.x[i], d.x[i])
			}
		}
		return 0
	})
}

// removeDegenerate takes the degenerate solutions out and returns them, if there are
// too many of them to be isolated.
func (t *solutionList) removeDegenerate() []cycle {
	degenerate := slices.DeleteFunc(slices.Clone(t.cycles), func(c cycle) bool { return !c.degenerate })
	if len(degenerate) < continuumCount {
		return nil
	}
	t.cycles = slices.DeleteFunc(t.cycles, func(c cycle) bool { return c.degenerate })
	return degenerate
}
