package eliminate

import (
	"slices"

	"github.com/verdict/verdict/internal/eval/ratfunc"
)

// core tries to refute the goals with as few other constraints as it can, since
// each needless one takes moves and makes the rest grow. Whenever those chosen
// have a solution, it adds the shortest constraint that rules that out.
func (h search) core(s *System) []func() Result {
	var chosen, others []Constraint
	for _, c := range s.constraints() {
		if c.Goal && c.Signs != ratfunc.NonZero || c.Signs == ratfunc.Zero {
			chosen = append(chosen, c)
		} else {
			others = append(others, c)
		}
	}
	if h.sifted || len(others) == 0 {
		return nil
	}
	h.sifted = true
	slices.SortStableFunc(others, byLength)
	return only(func() Result {
		for len(others) > 0 {
			result := h.run(s.only(chosen...))
			if result.Solution == nil {
				return result
			}
			i := slices.IndexFunc(others, func(c Constraint) bool { return !s.holds(c, result.Solution) })
			if i < 0 {
				return result
			}
			chosen, others = append(chosen, others[i]), slices.Delete(others, i, i+1)
		}
		return Result{}
	})
}
