package proofs

import (
	"fmt"
	"slices"
)

// This file decides generated claims exactly, with no code of the product.
//
// The models are chosen so that every quantity is piecewise linear in the
// variables. A variable's range then falls into finitely many cells, points and
// open intervals, on each of which a condition has one truth value. The oracle
// finds the cells by noting the root of every comparison that it makes.

// maxVariables is the deepest nesting of variables, the claim's own included.
const maxVariables = 8

// A linear is (c[0] + c[1]·v₁ + c[2]·v₂ + …)/d, in lowest terms with d > 0.
// Variables are numbered from the outermost.
type linear struct {
	c [maxVariables + 1]int64
	d int64
}

func ratio(n, d int64) linear {
	return linear{c: [maxVariables + 1]int64{n}, d: 1}.times(1, d)
}

func (a linear) reduced() linear {
	g := a.d
	for _, c := range a.c {
		if c > 1<<30 || c < -1<<30 {
			panic("the oracle's integers are about to overflow")
		}
		for c != 0 {
			g, c = c, g%c
		}
	}
	if (g < 0) != (a.d < 0) {
		g = -g
	}
	for i := range a.c {
		a.c[i] /= g
	}
	a.d /= g
	return a
}

func (a linear) times(n, d int64) linear {
	for i := range a.c {
		a.c[i] *= n
	}
	a.d *= d
	return a.reduced()
}

func (a linear) plus(b linear) linear {
	for i := range a.c {
		a.c[i] = a.c[i]*b.d + b.c[i]*a.d
	}
	a.d *= b.d
	return a.reduced()
}

func (a linear) minus(b linear) linear { return a.plus(b.times(-1, 1)) }

// at substitutes a value for variable k.
func (a linear) at(k int, value linear) linear {
	part := value.times(a.c[k], a.d)
	a.c[k] = 0
	return a.plus(part)
}

// A knownTruth is ordered so that "and" is the least and "or" the greatest.
type knownTruth int

const (
	knownFalse knownTruth = iota
	knownUndefined
	knownTrue
)

func (t knownTruth) String() string  { return [...]string{"false", "undefined", "true"}[t] }
func (t knownTruth) not() knownTruth { return knownTrue - t }

func known(holds bool) knownTruth {
	if holds {
		return knownTrue
	}
	return knownFalse
}

// A knownValue is a quantity's value on a cell. Its zero value is undefined.
type knownValue struct {
	defined  bool
	infinite int // −1, 0 or 1
	linear
}

func finiteValue(a linear) knownValue { return knownValue{defined: true, linear: a} }

// A knownRange is an interval. Its upper end is open if it is unbounded.
type knownRange struct {
	low, high             linear
	closedLow, closedHigh bool
	unbounded             bool
}

// A rangeCell is a point if its ends are equal, and otherwise an open interval.
type rangeCell struct {
	low, high linear
	unbounded bool
}

// An oracle holds the variables that are in scope.
type oracle struct {
	// positions[k-1] is where variable k stands, in terms of the outer ones.
	positions []linear
	// roots[k-1] are the places at which some comparison changes with variable k.
	roots [][]linear
	// unspecified is set once a claim reaches a case that the language leaves open.
	unspecified bool
}

// compare returns the sign of a − b on the present cell.
func (o *oracle) compare(a, b linear) int {
	gap := a.minus(b)
	for k := len(o.positions); k > 0; k-- {
		if gap.c[k] == 0 {
			continue
		}
		root := gap.at(k, ratio(0, 1)).times(-gap.d, gap.c[k])
		if !slices.Contains(o.roots[k-1], root) {
			o.roots[k-1] = append(o.roots[k-1], root)
		}
		gap = gap.at(k, o.positions[k-1])
	}
	return int(max(-1, min(1, gap.c[0])))
}

func (o *oracle) compareValues(a, b knownValue) int {
	if a.infinite != 0 || b.infinite != 0 {
		return max(-1, min(1, a.infinite-b.infinite))
	}
	return o.compare(a.linear, b.linear)
}

// cells cuts a range at the given places, in increasing order.
func (o *oracle) cells(r knownRange, cuts []linear) (cells []rangeCell) {
	if !r.unbounded {
		switch order := o.compare(r.low, r.high); {
		case order == 0 && r.closedLow && r.closedHigh:
			return []rangeCell{{low: r.low, high: r.low}}
		case order >= 0:
			return nil
		}
	}
	cuts = slices.DeleteFunc(slices.Clone(cuts), func(c linear) bool {
		return o.compare(c, r.low) <= 0 || !r.unbounded && o.compare(c, r.high) >= 0
	})
	slices.SortFunc(cuts, o.compare)
	cuts = slices.CompactFunc(cuts, func(a, b linear) bool { return o.compare(a, b) == 0 })
	if r.closedLow {
		cells = append(cells, rangeCell{low: r.low, high: r.low})
	}
	low := r.low
	for _, c := range cuts {
		cells = append(cells, rangeCell{low: low, high: c}, rangeCell{low: c, high: c})
		low = c
	}
	if r.unbounded {
		return append(cells, rangeCell{low, low.plus(ratio(2, 1)), true})
	}
	cells = append(cells, rangeCell{low: low, high: r.high})
	if r.closedHigh {
		cells = append(cells, rangeCell{low: r.high, high: r.high})
	}
	return cells
}

// overCells introduces a variable, and evaluates f on each cell of its range.
func overCells[T knownTruth | knownValue | truthsSeen](o *oracle, r knownRange, f func(linear) T) ([]rangeCell, []T) {
	k := len(o.positions) + 1
	v := ratio(0, 1)
	v.c[k] = 1
	var cuts []linear
	for {
		cells := o.cells(r, cuts)
		results := make([]T, len(cells))
		o.positions = append(o.positions, linear{})
		o.roots = append(o.roots, cuts)
		for i, c := range cells {
			o.positions[k-1] = c.low.plus(c.high).times(1, 2)
			results[i] = f(v)
		}
		found := o.roots[k-1]
		o.positions = o.positions[:k-1]
		o.roots = o.roots[:k-1]
		if len(found) == len(cuts) {
			return cells, results
		}
		cuts = found
	}
}

func (o *oracle) forall(r knownRange, body func(linear) knownTruth) knownTruth {
	_, truths := overCells(o, r, body)
	return slices.Min(append(truths, knownTrue))
}

// upperEnd returns the limit of a value at the top of the cell that it holds on.
func (o *oracle) upperEnd(value knownValue, c rangeCell) knownValue {
	k := len(o.positions) + 1
	switch {
	case !value.defined || value.infinite != 0:
		return value
	case c.unbounded && value.c[k] != 0:
		return knownValue{defined: true, infinite: int(max(-1, min(1, value.c[k])))}
	}
	return finiteValue(value.at(k, c.high))
}

func (o *oracle) sup(r knownRange, body func(linear) knownValue) (greatest knownValue) {
	cells, values := overCells(o, r, body)
	for i, value := range values {
		if !value.defined {
			return knownValue{}
		}
		end := o.upperEnd(value, cells[i])
		if k := len(o.positions) + 1; value.infinite == 0 && value.c[k] < 0 {
			end = finiteValue(value.at(k, cells[i].low))
		}
		if !greatest.defined || o.compareValues(end, greatest) > 0 {
			greatest = end
		}
	}
	return greatest
}

func (o *oracle) limit(body func(linear) knownValue) knownValue {
	halfLine := knownRange{low: ratio(0, 1), unbounded: true}
	cells, values := overCells(o, halfLine, body)
	return o.upperEnd(values[len(values)-1], cells[len(cells)-1])
}

// relation gives the truth of a comparison whose sides differ with the given sign.
func relation(operator string, sign int) knownTruth {
	switch operator {
	case "<":
		return known(sign < 0)
	case "<=":
		return known(sign <= 0)
	case ">":
		return known(sign > 0)
	case ">=":
		return known(sign >= 0)
	case "==":
		return known(sign == 0)
	case "!=":
		return known(sign != 0)
	}
	panic(fmt.Sprintf("no relation %q", operator))
}
