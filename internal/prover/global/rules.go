package global

import (
	"maps"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
)

// A rule is a theorem that adds to what is known of some orbits.
type rule struct {
	name string
	cost cost
	// apply records new facts and returns their proof. If it has none to add, it
	// returns the hypothesis that fails, or the empty argument if it does not apply.
	apply func(*orbits) argument
}

// A cost says when a rule is worth trying.
type cost int

const (
	cheap      cost = iota
	costly          // once the cheap rules have failed on each face of the parameter region
	lastResort      // and then only for a claim of convergence
)

// mayTry reports whether a row of the table is open to the search.
func (o *orbits) mayTry(row int, r rule) bool {
	_, failed := o.failures[row]
	switch {
	case failed, o.allowed != nil && !slices.Contains(o.allowed, row), o.params.Exhausted() && r.name != byBoxes:
		return false
	case r.cost == lastResort && (o.aim != convergence || o.absent != 0):
		return false
	}
	return r.cost == cheap || o.thorough && !o.basic
}

// byBoxes names the last rule, which has a budget of its own.
const byBoxes = "method of boxes"

// rules returns the table of rules. After each new fact the search starts again
// at the top, so a rule is used only where those above it add nothing.
func rules() []rule {
	return []rule{
		{"linear map", cheap, (*orbits).linearMap},
		{"bound rule", cheap, (*orbits).linearBound},
		{"permanence rule", cheap, (*orbits).permanent},
		{"comparison rule", cheap, (*orbits).positiveImage},
		{"limit-set rule", cheap, (*orbits).nameLimits},
		{"limit-set rule", costly, limitSet(1, unaided)},
		{"limit-set rule", costly, (*orbits).inOtherCoordinates},
		{"comparison rule", cheap, (*orbits).compareTogether},
		{"comparison rule", cheap, (*orbits).compareTotal},
		{"comparison rule", cheap, comparison(1)},
		{"comparison rule", cheap, comparison(2)},
		{"comparison rule", cheap, (*orbits).growthWhenRare},
		{"comparison rule", cheap, (*orbits).trappingIntervals},
		{"invasion rule", cheap, (*orbits).invasion},
		{"Lyapunov rule", cheap, (*orbits).hintedLyapunov},
		{"Lyapunov rule", costly, (*orbits).fallingTotal},
		{"Lyapunov rule", costly, (*orbits).exclusion},
		{"Lyapunov rule", costly, (*orbits).fallingDistance},
		{"Lyapunov rule", costly, (*orbits).volterra},
		{"limit-set rule", costly, limitSet(1, withBounds)},
		{"semicycle rule", costly, (*orbits).semicycles},
		{"limit-set rule", lastResort, limitSet(2, unaided)},
		{"competition rule", costly, (*orbits).competition},
		{"contraction rule", costly, (*orbits).contraction},
		{"Singer's rule", costly, (*orbits).singer},
		{"limit-set rule", lastResort, limitSet(2, withBounds)},
		{"limit-set rule", lastResort, limitSet(3, withBounds)},
		{"scalar rule", costly, (*orbits).orderOnALine},
		{"planar order rule", costly, (*orbits).planarOrder},
		{"limit-set rule", lastResort, limitSet(1, thorough)},
		{"limit-set rule", lastResort, limitSet(2, thorough)},
		{byBoxes, lastResort, (*orbits).byBoxes},
	}
}

// A search is the state of the search for facts.
type search struct {
	// failures holds the outcome of each row of the table that has added nothing
	// to the present facts.
	failures map[int]argument
	// used lists the rows that have added facts, and allowed, unless nil, those that may.
	used, allowed []int
	// improved counts the bounds found for each liminf and limsup.
	improved map[expr.Expr]int
	// attempts holds the outcomes of the limit-set rule, and comparedTogether the sets of states
	// that have had their turn.
	attempts         map[attempt]argument
	comparedTogether map[attempt]bool
	// comparing remembers which formulas are monotone on the orbits' box.
	comparing *trends
	// aim is the stage that the conclusion in hand belongs to.
	aim stage
	// target is where the orbits are claimed to go, if anywhere. It only guides the search.
	target *claim.Target
	// basic leaves out the costly rules, and those that ask for a store of their own.
	basic bool
}

func newSearch() search {
	return search{failures: map[int]argument{}, improved: map[expr.Expr]int{}, attempts: map[attempt]argument{},
		comparedTogether: map[attempt]bool{}}
}

// until applies rules until a conclusion follows from the facts, or none adds to them.
func (o *orbits) until(aim stage, conclusion lemma) argument {
	if !o.proof.holds() {
		return o.proof
	}
	defer func(before stage) { o.aim = before }(o.aim)
	o.aim = aim
	before := o.clone()
	a := o.conclude(conclusion)
	if !a.holds() {
		return o.nearestMisses(a)
	}
	if o.absent != 0 || o.basic {
		return a
	}
	return o.shorten(before, conclusion, a)
}

func (o *orbits) conclude(conclusion lemma) argument {
	for {
		a := conclusion()
		if a.holds() {
			return o.proof.then(a)
		}
		if !o.advance() {
			return a
		}
	}
}

// shorten spares the reader facts that a proof can do without. It starts again
// from the facts as they were, with only the rules that were used, less one.
func (o *orbits) shorten(before orbits, conclusion lemma, shortest argument) argument {
	table := rules()
	used := slices.Compact(slices.Sorted(slices.Values(o.used[len(before.used):])))
	if len(used) < 2 || table[used[len(used)-1]].name == byBoxes {
		return shortest
	}
	for _, row := range slices.Backward(slices.Clone(used)) {
		if name := table[row].name; name != "comparison rule" && name != "permanence rule" {
			continue
		}
		longer := *o
		*o = before.clone()
		o.allowed = slices.DeleteFunc(slices.Clone(used), func(other int) bool { return other == row })
		if a := o.conclude(conclusion); a.holds() {
			shortest, used, o.allowed = a, o.allowed, nil
		} else {
			*o = longer
		}
	}
	return shortest
}

// clone returns a store with the same facts, that shares nothing which changes.
func (o *orbits) clone() orbits {
	c := *o
	c.lower, c.upper = slices.Clone(o.lower), slices.Clone(o.upper)
	c.inLimit, c.repelled, c.used = slices.Clip(o.inLimit), slices.Clip(o.repelled), slices.Clip(o.used)
	c.failures, c.improved = maps.Clone(o.failures), maps.Clone(o.improved)
	c.attempts, c.comparedTogether = maps.Clone(o.attempts), maps.Clone(o.comparedTogether)
	return c
}

// advance applies the first rule that adds to the facts, and reports whether there is one.
func (o *orbits) advance() bool {
	for row, r := range rules() {
		if !o.mayTry(row, r) {
			continue
		}
		a := r.apply(o)
		if a.holds() && len(a.steps) > 0 {
			o.proof, o.used = o.proof.then(a), append(o.used, row)
			clear(o.failures)
			return true
		}
		o.failures[row] = a.withGaps(func(m *proof.Miss) {
			if m.Method != r.name {
				m.Method, m.Obstacle = r.name, m.String()
			}
		})
	}
	return false
}

// A stage is what a rule mainly shows. Each stage builds on those before it.
type stage int

const (
	boundedness stage = iota
	persistence
	convergence
)

func (r rule) stage() stage {
	switch r.name {
	case "bound rule", "linear map":
		return boundedness
	case "permanence rule", "invasion rule":
		return persistence
	}
	return convergence
}

// stuckAt returns the first stage that the facts do not complete.
func (o *orbits) stuckAt() stage {
	switch {
	case o.finite != o.all:
		return boundedness
	case !o.offTheFaces(o.all, o.mayVanish()).holds() || o.aim == persistence:
		return min(persistence, o.aim)
	}
	return o.aim
}

// stagePriority puts the misses of the stage at which the search is stuck before the others.
const stagePriority = 10

// nearestMisses adds to the gap in a conclusion those of the rules that might have closed it.
func (o *orbits) nearestMisses(conclusion argument) argument {
	// A conclusion that fails once the orbits converge is nearer than any rule.
	if o.limitPeriod() != 0 && o.aim == convergence {
		conclusion = conclusion.withGaps(func(m *proof.Miss) { m.Met += 2 * stagePriority })
	}
	ways := []lemma{conclusion.restated}
	for row, r := range rules() {
		a := o.failures[row]
		a.gaps = slices.DeleteFunc(slices.Clone(a.gaps), func(m proof.Miss) bool { return m.Met < 0 })
		if r.stage() == o.stuckAt() {
			a = a.withGaps(func(m *proof.Miss) { m.Met += stagePriority })
		}
		if !a.holds() && (r.stage() <= o.aim || a.gaps[0].Met >= hintPriority) {
			ways = append(ways, a.restated)
		}
	}
	a := either(ways...)
	a.firm = false // a part of the parameter region may have more facts
	return a
}
