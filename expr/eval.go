package expr

import (
	"fmt"
	"math"
)

// Eval returns the value of e in floating point, given the value of each variable by name. The result is NaN where e
// is undefined, as log(0) and 1/0 are. It is an error if a variable has no value, or stands for a function.
//
// For exact results, [Expr.Substitute] rational constants instead.
func (e Expr) Eval(values map[string]float64) (float64, error) {
	known := evaluation{}
	for _, v := range Variables(e) {
		x, given := values[v.Name()]
		if v.IsFunction() {
			return math.NaN(), fmt.Errorf("%s is an unknown function", v.Name())
		} else if !given {
			return math.NaN(), fmt.Errorf("%s has no value", v.Name())
		}
		known[v] = x
	}
	return known.value(e), nil
}

// An evaluation holds the values found so far, so that a shared node is computed once.
type evaluation map[Expr]float64

func (known evaluation) value(e Expr) float64 {
	x, ok := known[e]
	if !ok {
		x = known.compute(e)
		known[e] = x
	}
	return x
}

func (known evaluation) compute(e Expr) float64 {
	// Floating point would make these infinite.
	if x, needs := e.Domain(); (needs == NonZero || needs == Positive) && known.value(x) == 0 {
		return math.NaN()
	}
	a, b := e.Operands()
	switch row := &ops[e.Op()]; {
	case row.unary != nil:
		return row.unary(known.value(a))
	case row.binary != nil:
		return row.binary(known.value(a), known.value(b))
	case e.Op() == OpPi:
		return math.Pi
	case e.Op() == OpInf:
		return math.Inf(1)
	}
	if x, ok := e.Float(); ok {
		return x
	}
	if margin, above, below, ok := e.Choice(); ok {
		switch m := known.value(margin); {
		case m >= 0:
			return known.value(above)
		case m < 0:
			return known.value(below)
		}
		return math.NaN()
	}
	if definition, ok := e.Definition(); ok {
		return known.value(definition)
	}
	panic("expr: no value for the operation " + e.Op().String())
}

// Floats returns the function that computes op in floating point, as its arity asks. Both are nil for an operation
// that is computed by its [Expr.Definition], or that chooses between pieces.
func (op Op) Floats() (unary func(float64) float64, binary func(a, b float64) float64) {
	return ops[op].unary, ops[op].binary
}
