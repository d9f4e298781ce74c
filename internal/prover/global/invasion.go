package global

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/prover/algebra"
)

// invasion applies the invasion rule to a species: a least set of states that
// stay 0 once they all are. Let the orbits be compact, and the species be present
// along them and unable to vanish in one step. If it grows when rare on the limit
// set of every orbit that lacks it, its total persists.
//
// This is the theorem on average Lyapunov functions (Hutson). Every invariant
// measure of the face lives on those limit sets, so the mean of the logarithm of
// the growth rate is positive for each. By compactness the species then grows by
// a fixed factor within a fixed time, from anywhere near the face.
//
// Only orbits in the closure of the limit sets matter. They inherit the facts,
// so a prey that is known to persist is present when its predator invades.
func (o *orbits) invasion() argument {
	if o.basic || o.absent != 0 {
		return argument{}
	}
	var ways []lemma
	var tried []set
	for _, i := range (o.heads & o.nonNegative &^ o.away &^ o.known()).members() {
		species := o.speciesOf(i)
		if species == 0 || slices.Contains(tried, species) || slices.Contains(o.repelled, species) || o.isToVanish(i) {
			continue
		}
		tried = append(tried, species)
		ways = append(ways, func() argument { return o.invades(species) })
	}
	if len(ways) == 0 {
		return argument{}
	}
	return either(ways...)
}

// isToVanish reports whether the claim says that state i tends to 0.
func (o *orbits) isToVanish(i int) bool {
	return o.target != nil && len(o.target.Points) == 1 && o.target.Points[0][i].IsZero()
}

// keptFace returns the greatest part of some states that stays 0 once it is.
func (o *orbits) keptFace(absent set) set {
	for before := o.all + 1; absent != before; {
		before = absent
		absent = absent.where(func(i int) bool {
			return !slices.ContainsFunc(o.Steps, func(f []expr.Expr) bool {
				there := f[i].Substitute(o.only(o.all &^ before))
				return model.IsUndefined(there) || !o.vanishes(there)
			})
		})
	}
	return absent
}

// speciesOf returns a least set of states that holds state i and stays 0 once it is, or none.
func (o *orbits) speciesOf(i int) set {
	species := o.keptFace(o.nonNegative &^ o.away)
	if !species.has(i) {
		return 0
	}
	for _, j := range species.members() {
		if fewer := o.keptFace(species &^ single(j)); fewer.has(i) {
			species = fewer
		}
	}
	return species
}

func (o *orbits) invades(species set) argument {
	states, name := o.upstream(species), o.names(species)
	var rates []model.Matrix
	a := chain(
		func() argument { return o.compact(states) },
		func() argument { return o.isPresent(species) },
		func() argument { return o.cannotVanish(o.limitBox().With(nil, o.inLimit...), species) },
		func() (a argument) {
			rates, a = o.ratesWhenRare(species)
			return a
		},
		func() argument {
			face := o.without(species)
			a := chain(func() argument { return face.growAtFixedPoints(species, rates) }, func() argument {
				return face.until(convergence, func() argument { return face.growOnLimitSets(species, rates) })
			})
			if !a.holds() {
				missed := gap("%s is not shown to grow when rare, wherever the orbits without it end up", name)
				missed.suspect = a.suspect
				return missed
			}
			for k, step := range a.steps {
				a.steps[k] = step.In("without " + name)
			}
			return a
		},
		says("By the invasion rule, %v persists.", sum(species.of(o.States))))
	if !a.holds() {
		return a
	}
	o.repelled = append(o.repelled, species)
	return a.then(o.addPersistentTotal(species))
}

// isPresent shows that some state of a species is positive at every late time.
func (o *orbits) isPresent(species set) argument {
	if species&o.positive != 0 {
		return argument{}
	}
	if !o.starts().Quick(positive(sum(species.of(o.States)))) {
		return gap("%s may be 0 at the start", o.names(species))
	}
	return o.cannotVanish(o.over(o.firstBox).With(nil, o.within...), species)
}

// cannotVanish shows that a species that is present in a region is so one step later.
func (o *orbits) cannotVanish(p *algebra.Prover, species set) argument {
	var lemmas []lemma
	for _, updates := range o.Steps {
		for _, x := range species.of(o.States) {
			lemmas = append(lemmas, shows(p.With(nil, positive(x)), positive(sum(species.of(updates))),
				o.names(species)+" vanishes in one step from "+x.Name()+" > 0"))
		}
	}
	return chain(lemmas...)
}

// ratesWhenRare returns for each step the derivative of a species' updates by its
// own states, where it is absent. Other rows and columns are zero.
func (o *orbits) ratesWhenRare(species set) (rates []model.Matrix, whole argument) {
	near, absent := o.over(o.limitRanges()), o.only(o.all&^species)
	for _, updates := range o.Steps {
		rate := model.NewMatrix(o.Dim(), o.Dim(), func(i, j int) expr.Expr {
			if !species.has(i) || !species.has(j) || !whole.holds() {
				return zero
			}
			slope := updates[i].Diff(o.States[j])
			if perHead := o.params.Simplify(updates[i].Div(o.States[j])); species == single(i) &&
				near.Quick(algebra.Defined(perHead)) {
				slope = perHead
			}
			whole = chain(whole.restated, func() argument { return o.continuousOn(near, slope, o.partial(i, j)) })
			return tidy(o.params, slope.Substitute(absent))
		})
		for _, j := range species.members() {
			column := zero
			for _, row := range rate {
				column = column.Add(row[j])
			}
			whole = chain(whole.restated,
				shows(o.limitBox(), positive(column), "a rare "+o.States[j].Name()+" leaves nothing"))
		}
		rates = append(rates, rate)
	}
	if !whole.holds() {
		return nil, whole
	}
	for t, rate := range rates {
		whole = whole.then(step("While %v is small, it is multiplied by %v in a step%s.", species.of(o.States),
			block(rate, species), o.during(t)))
	}
	return rates, whole
}

// without returns the store for the orbits that lack a species, and lie in the
// closure of the limit sets.
func (o *orbits) without(species set) *orbits {
	face := o.clone()
	face.search, face.proof, face.absent = newSearch(), argument{}, species
	face.box, face.within, face.positive = o.limitRanges(), o.inLimit, o.away
	for _, i := range o.withCopies(species).members() {
		face.lower[i], face.upper[i] = zero, zero
	}
	face.settled |= o.withCopies(species)
	return &face
}

// growAtFixedPoints spares the search for facts on a face where it cannot succeed.
func (o *orbits) growAtFixedPoints(species set, rates []model.Matrix) argument {
	if o.Period() > 1 || len(species.members()) > 1 {
		return argument{}
	}
	states := o.upstream(o.statesIn(block(rates[0], species)[0][0]))
	fixed := o.limitRegion().With(nil, algebra.Same(states.of(o.limitStep(0)), states.of(o.States)))
	if a := require(fixed, less(one, block(rates[0], species)[0][0]), ""); a.firm {
		return a
	}
	return argument{}
}

// growOnLimitSets shows from the facts that the rates make a species grow on every limit set.
func (o *orbits) growOnLimitSets(species set, rates []model.Matrix) argument {
	return either(
		func() argument { return o.growWithinBounds(species, rates) },
		func() argument { return o.growOnAverage(species, rates) },
		func() argument {
			if a := o.converge(); !a.holds() {
				return a
			}
			along := make([]model.Matrix, o.limitPeriod())
			for t := range along {
				along[t] = rates[o.phase(t)].Substitute(o.At(o.limitPath()[t]))
			}
			return chain(says("Let A be the product of those factors along a limit cycle."),
				func() argument { return o.repels(o.periodic(o.params), "A", along, species) })
		})
}

func (o *orbits) growWithinBounds(species set, rates []model.Matrix) (whole argument) {
	least := make([]model.Matrix, len(rates))
	for t, rate := range rates {
		least[t] = model.NewMatrix(o.Dim(), o.Dim(), func(i, j int) expr.Expr {
			bound, a := o.extreme(rate[i][j], below)
			if rate[i][j].IsZero() || !a.holds() || !o.params.Quick(nonNegative(bound)) {
				return zero
			}
			whole = whole.then(a)
			return bound
		})
	}
	return chain(whole.restated,
		says("In the limit, the factor over one period is at least A = %v.",
			tidyMatrix(o.params, block(product(least), species))),
		func() argument { return o.repels(o.params, "A", least, species) })
}

// maxResidents bounds the states whose presence and absence growOnAverage combines.
const maxResidents = 3

// growOnAverage looks at each ergodic measure of the face. On it each resident
// with a growth rate h is either 0 throughout, or positive, and then log h has the
// mean 0. So any multiple of log h may be taken from the logarithm of the invader's rate.
func (o *orbits) growOnAverage(species set, rates []model.Matrix) argument {
	i := species.members()[0]
	if species != single(i) {
		return gap("averages are for a single state")
	}
	p := o.limitBox()
	invader := make([]expr.Expr, len(rates))
	for t, rate := range rates {
		invader[t] = logarithm(p, o.atKnownLimits(rate[i][i]))
	}
	residents := o.statesIn(sum(invader))
	if n := len(residents.members()); n == 0 || n > maxResidents || !o.continuousOn(p, sum(invader), "").holds() {
		return gap("no resident")
	}
	logs := make([][]expr.Expr, o.Dim())
	for _, j := range residents.members() {
		for t := range rates {
			log, ok := o.logRate(t, j)
			if logs[j] = append(logs[j], log); !ok {
				return gap("a resident has no growth rate")
			}
		}
	}
	var lemmas []lemma
	for _, absent := range (residents &^ o.away).subsets() {
		lemmas = append(lemmas, func() argument { return o.hasPositiveMean(invader, logs, residents&^absent, absent) })
	}
	return chain(lemmas...)
}

// hasPositiveMean bounds the mean of the invader's log rate where some residents
// are present, and the others absent.
func (o *orbits) hasPositiveMean(invader []expr.Expr, logs [][]expr.Expr, present, absent set) argument {
	adjusted := slices.Clone(invader)
	var weights, equations []expr.Expr
	for _, j := range present.members() {
		weight := o.params.Rename(expr.Var("c"))
		for t := range adjusted {
			adjusted[t] = adjusted[t].Sub(weight.Mul(logs[j][t]))
		}
		weights = append(weights, weight)
	}
	adjusted = expr.Substitute(o.only(o.all&^absent), adjusted...)
	// The weights cancel the residents' effect to first order.
	for _, x := range present.of(o.States) {
		equations = append(equations, sum(adjusted).Diff(x).Substitute(o.only(0)))
	}
	for _, values := range o.params.Guess(equations, weights) {
		whole, total := shown(o.params, algebra.Defined(values...), ""), zero
		for _, log := range adjusted {
			least, a := o.extreme(o.params.Simplify(log.Substitute(pairs(weights, values))), below)
			whole, total = chain(whole.restated, a.restated), total.Add(least)
		}
		a := chain(whole.restated, shows(o.params, positive(total), ""))
		switch {
		case !a.holds():
		case present == 0:
			return a.then(step("Where %s is absent, the logarithm of that factor is at least %v > 0 in a period.",
				o.names(absent), tidy(o.params, total)))
		default:
			return a.then(step("Where %s is present, the logarithm of its growth rate has the mean 0. Taking %v "+
				"times that from "+
				"the logarithm of the factor leaves at least %v > 0 in a period.", o.names(present), values,
				tidy(o.params, total)))
		}
	}
	return gap("no weights")
}

// logarithm returns log e, as a sum as far as the factors of e are positive on a region.
func logarithm(p *algebra.Prover, e expr.Expr) expr.Expr {
	a, b := e.Operands()
	switch op := e.Op(); {
	case op == expr.OpExp:
		return a
	case op == expr.OpMul && p.Quick(positive(a)):
		return logarithm(p, a).Add(logarithm(p, b))
	case op == expr.OpDiv && p.Quick(positive(a)):
		return logarithm(p, a).Sub(logarithm(p, b))
	case op == expr.OpPow && p.Quick(positive(a)):
		return b.Mul(logarithm(p, a))
	}
	return expr.Apply(expr.OpLog, e)
}
