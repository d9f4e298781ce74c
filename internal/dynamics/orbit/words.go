package orbit

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/verdict/verdict/internal/arith/floatmath"
)

// shownPoints is the most points of a cycle that are written out.
const shownPoints = 4

func number(x float64) string {
	text := strconv.FormatFloat(x+0, 'g', 6, 64)
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(text)
}

// state writes x as "x = 1, y = 0".
func (j *Judge) state(x []float64) string {
	return j.assignments(func(i int) string { return number(x[i]) })
}

func (j *Judge) assignments(value func(i int) string) string {
	parts := make([]string, j.dim)
	for i, s := range j.sys.States {
		parts[i] = s.Name() + " = " + value(i)
	}
	return strings.Join(parts, ", ")
}

// solution writes "the origin", "the equilibrium x = 1" or "the 2-cycle (x, y) = (1, 0) → (0, 2)".
func (j *Judge) solution(points [][]float64) string {
	switch {
	case len(points) == 1 && floatmath.MaxAbs(points[0]) == 0 && j.dim > 1:
		return "the origin"
	case len(points) == 1:
		return "the equilibrium " + j.state(points[0])
	}
	var shown []string
	for _, x := range points[:min(len(points), shownPoints)] {
		shown = append(shown, j.tuple(func(i int) string { return number(x[i]) }))
	}
	if len(points) > shownPoints {
		shown = append(shown, "…")
	}
	names := j.tuple(func(i int) string { return j.sys.States[i].Name() })
	return fmt.Sprintf("the %d-cycle %s = %s", len(points), names, strings.Join(shown, " → "))
}

// tuple writes one entry for each of the user's states.
func (j *Judge) tuple(entry func(i int) string) string {
	parts := make([]string, j.sys.Named)
	for i := range parts {
		parts[i] = entry(i)
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// grows begins the account of an escape.
func (j *Judge) grows(t *trajectory) string {
	return "from " + j.state(t.start) + " the orbit grows beyond 1e75, and "
}

// swing writes the range of the state that varies most in a box.
func (j *Judge) swing(b box) string {
	most, widest := 0, 0.0
	for i := range j.sys.Named {
		if w := (b.hi[i] - b.lo[i]) / max(-b.lo[i], b.hi[i]); w > widest {
			most, widest = i, w
		}
	}
	return fmt.Sprintf("%s between %.3g and %.3g", j.sys.States[most].Name(), b.lo[most], b.hi[most])
}
