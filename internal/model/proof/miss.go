package proof

import (
	"slices"

	"github.com/verdict/verdict/expr"
)

// A Miss is a method that was tried, and gave no proof.
type Miss struct {
	// Method names the rule. It may be empty.
	Method string
	// Met counts the method's hypotheses that were shown before one failed.
	// The miss with the most is the nearest.
	Met int
	// Obstacle says what failed.
	Obstacle string
	// Advice, if not empty, is a sentence on what the user might try: a hint
	// to add, or a place to split the region.
	Advice string
	// At, if not nil, is a point at which the hypothesis is false. The claim may fail there too.
	At map[expr.Expr]expr.Expr
}

func (m Miss) String() string {
	if m.Method == "" {
		return m.Obstacle
	}
	return m.Method + ": " + m.Obstacle
}

// Explain says why there is no proof: the nearest miss, and what might help.
func Explain(misses []Miss) []string {
	if len(misses) == 0 {
		return nil
	}
	nearest := slices.MaxFunc(misses, func(a, b Miss) int { return a.Met - b.Met })
	lines := []string{nearest.String()}
	// If the nearest miss suggests nothing, another may.
	for _, m := range append([]Miss{nearest}, misses...) {
		if m.Advice != "" {
			return append(lines, m.Advice)
		}
	}
	return lines
}
