package proofs

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// A knownScope gives the oracle's values to a claim's names.
type knownScope struct {
	*oracle
	r, x linear
	// locals are the variables that the claim introduces, by their placeholders.
	locals map[string]linear
	// member is E, if the claim ranges over a set, and siblings is that set's size.
	member   knownSolution
	siblings int
	// moved says that r is no longer the claim's own, so that E must be found anew.
	moved bool
}

// A phrase is part of a claim, spelled in two ways that must mean the same.
type phrase struct {
	// text uses lets, and reuses names wherever it may. plain has the lets
	// written out, and a new name for every bound variable.
	text, plain string
	// readsR and readsX say that binding that name around it would change its meaning.
	readsR, readsX bool
}

type knownQuantity struct {
	phrase
	value func(knownScope) knownValue
}

type knownCondition struct {
	phrase
	truth func(knownScope) knownTruth
}

// compose fills each @ in a form with the next part, and @1 with the first again.
func compose(form string, parts ...phrase) phrase {
	p := phrase{text: form, plain: form}
	for i, part := range parts {
		if i == 0 {
			p.text = strings.ReplaceAll(p.text, "@1", part.text)
			p.plain = strings.ReplaceAll(p.plain, "@1", part.plain)
		}
		p.text = strings.Replace(p.text, "@", part.text, 1)
		p.plain = strings.Replace(p.plain, "@", part.plain, 1)
		p.readsR = p.readsR || part.readsR
		p.readsX = p.readsX || part.readsX
	}
	return p
}

// ofModel is compose for a term that reads the model, and so reads r.
func ofModel(form string, parts ...phrase) phrase {
	p := compose(form, parts...)
	p.readsR = true
	return p
}

// A claimWriter writes one random claim.
type claimWriter struct {
	*rand.Rand
	model knownModel
	// locals are the introduced variables in scope, and names counts those made so far.
	locals []string
	names  int
	// hasMember says that the claim has a "for E in" line.
	hasMember bool
	// lets are the let lines, in each spelling.
	lets phrase
}

func (w *claimWriter) pick(from ...string) string { return from[w.IntN(len(from))] }

func (w *claimWriter) newName(prefix string) string {
	w.names++
	return fmt.Sprintf("%s%02d", prefix, w.names)
}

func (w *claimWriter) constant() knownQuantity {
	halves := int64(w.IntN(7))
	return knownQuantity{compose(fmt.Sprint(float64(halves) / 2)), func(knownScope) knownValue {
		return finiteValue(ratio(halves, 2))
	}}
}

// variable favours the innermost variables, so that binders are seldom idle.
func (w *claimWriter) variable() knownQuantity {
	if n := len(w.locals); n > 0 && w.IntN(3) > 0 {
		name := w.locals[max(w.IntN(n), w.IntN(n))]
		return knownQuantity{compose(name), func(s knownScope) knownValue { return finiteValue(s.locals[name]) }}
	}
	switch w.IntN(6) {
	case 0:
		return knownQuantity{phrase{"x", "x", false, true}, func(s knownScope) knownValue { return finiteValue(s.x) }}
	case 1:
		return knownQuantity{ofModel("K"), func(s knownScope) knownValue { return finiteValue(s.r.times(2, 1)) }}
	case 2:
		if w.model.next != nil {
			return knownQuantity{phrase{"x(1)", "x(1)", true, true}, func(s knownScope) knownValue {
				return finiteValue(w.model.next(s.r, s.x))
			}}
		}
	}
	return knownQuantity{ofModel("r"), func(s knownScope) knownValue { return finiteValue(s.r) }}
}

// A knownOperator is a function of one or two finite values. A new function of the language joins this list.
type knownOperator struct {
	form  string
	apply func(o *oracle, a, b linear) knownValue
}

var knownZero = ratio(0, 1)

// definedIf returns a value that is undefined unless a condition holds.
func definedIf(holds bool, a linear) knownValue { return knownValue{defined: holds, linear: a} }

func greater(o *oracle, a, b linear) linear {
	if o.compare(a, b) > 0 {
		return a
	}
	return b
}

// clampedFloor is the floor of a, kept between −3 and 3 so that it has few pieces.
func clampedFloor(o *oracle, a linear) linear {
	k := int64(3)
	for k > -3 && o.compare(a, ratio(k, 1)) < 0 {
		k--
	}
	return ratio(k, 1)
}

var knownOperators = []knownOperator{
	{"(@ + @)", func(_ *oracle, a, b linear) knownValue { return finiteValue(a.plus(b)) }},
	{"(@ - @)", func(_ *oracle, a, b linear) knownValue { return finiteValue(a.minus(b)) }},
	{"(@/2)", func(_ *oracle, a, _ linear) knownValue { return finiteValue(a.times(1, 2)) }},
	{"max(@, @)", func(o *oracle, a, b linear) knownValue { return finiteValue(greater(o, a, b)) }},
	{"min(@, @)", func(o *oracle, a, b linear) knownValue { return finiteValue(a.plus(b).minus(greater(o, a, b))) }},
	{"abs(@)", func(o *oracle, a, _ linear) knownValue { return finiteValue(greater(o, a, a.times(-1, 1))) }},
	{"shifted(@)", func(_ *oracle, a, _ linear) knownValue { return finiteValue(a.plus(knownOne)) }},

	// These jump.
	{"if(@ < 1, 1/2, 2 - @1)", func(o *oracle, a, _ linear) knownValue {
		if o.compare(a, knownOne) < 0 {
			return finiteValue(ratio(1, 2))
		}
		return finiteValue(ratio(2, 1).minus(a))
	}},
	{"if(@ >= 1, sqrt(@1 - 1)^2, 1)", func(o *oracle, a, _ linear) knownValue {
		if o.compare(a, knownOne) >= 0 {
			return finiteValue(a.minus(knownOne))
		}
		return finiteValue(knownOne)
	}},
	{"sign(@ - @)", func(o *oracle, a, b linear) knownValue { return finiteValue(ratio(int64(o.compare(a, b)), 1)) }},
	{"heaviside(@ - @)", func(o *oracle, a, b linear) knownValue {
		return finiteValue(ratio(int64(min(o.compare(a, b)+1, 1)), 1))
	}},
	{"floor(min(max(@, -3), 3))", func(o *oracle, a, _ linear) knownValue { return finiteValue(clampedFloor(o, a)) }},
	{"ceil(min(max(@, -3), 3))", func(o *oracle, a, _ linear) knownValue {
		return finiteValue(clampedFloor(o, a.times(-1, 1)).times(-1, 1))
	}},
	{"mod(min(max(@, -3), 3), 1)", func(o *oracle, a, _ linear) knownValue {
		floor := clampedFloor(o, a)
		if o.compare(a, ratio(-3, 1)) < 0 || o.compare(a, ratio(3, 1)) > 0 {
			a = floor
		}
		return finiteValue(a.minus(floor))
	}},
	{"(cbrt(@)^3)", func(_ *oracle, a, _ linear) knownValue { return finiteValue(a) }},

	// These drop an operand, which must still be defined.
	{"(0*@)", func(*oracle, linear, linear) knownValue { return finiteValue(knownZero) }},
	{"(@ - @1)", func(*oracle, linear, linear) knownValue { return finiteValue(knownZero) }},
	{"(@ + @ - @1)", func(_ *oracle, _, b linear) knownValue { return finiteValue(b) }},
	{"trace([[@, @], [0, 0]])", func(_ *oracle, a, _ linear) knownValue { return finiteValue(a) }},
	{"det([[@, @], [0, 1]])", func(_ *oracle, a, _ linear) knownValue { return finiteValue(a) }},
	{"rho([[@, @], [0, 0]])", func(o *oracle, a, _ linear) knownValue {
		return finiteValue(greater(o, a, a.times(-1, 1)))
	}},

	// These are undefined for some operands.
	{"(@/@1)", func(o *oracle, a, _ linear) knownValue { return definedIf(o.compare(a, knownZero) != 0, knownOne) }},
	{"(sqrt(@)^2)", func(o *oracle, a, _ linear) knownValue { return definedIf(o.compare(a, knownZero) >= 0, a) }},
	{"exp(log(@))", func(o *oracle, a, _ linear) knownValue { return definedIf(o.compare(a, knownZero) > 0, a) }},
	{"(10^log10(@))", func(o *oracle, a, _ linear) knownValue { return definedIf(o.compare(a, knownZero) > 0, a) }},
	{"(0*asin(@) + 0*acos(@1) + 0*cosh(@1))", func(o *oracle, a, _ linear) knownValue {
		return definedIf(o.compare(greater(o, a, a.times(-1, 1)), knownOne) <= 0, knownZero)
	}},
	{"(inv([[@, 0], [0, 1]])[2, 2])", func(o *oracle, a, _ linear) knownValue {
		return definedIf(o.compare(a, knownZero) != 0, knownOne)
	}},
}

func (w *claimWriter) operation(depth int) knownQuantity {
	operator := knownOperators[w.IntN(len(knownOperators))]
	a := w.quantity(depth - 1)
	b := a
	if strings.Count(operator.form, "@")-strings.Count(operator.form, "@1") == 2 {
		b = w.quantity(depth - 1)
	}
	return knownQuantity{compose(operator.form, a.phrase, b.phrase), func(s knownScope) knownValue {
		u, v := a.value(s), b.value(s)
		if !u.defined || !v.defined {
			return knownValue{}
		}
		if u.infinite != 0 || v.infinite != 0 {
			// Of arithmetic on inf, only what cancels is certain: it is undefined.
			s.unspecified = s.unspecified || operator.form != "(0*@)" && operator.form != "(@ - @1)"
			return knownValue{}
		}
		return operator.apply(s.oracle, u.linear, v.linear)
	}}
}

func (w *claimWriter) quantity(depth int) knownQuantity {
	if depth <= 0 {
		return []func() knownQuantity{w.constant, w.variable, w.variable, w.modelQuantity}[w.IntN(4)]()
	}
	switch w.IntN(10) {
	case 0, 1:
		return w.quantity(0)
	case 2:
		return w.supremum(depth)
	case 3:
		return w.limit(depth)
	case 4, 5:
		return w.let(depth)
	}
	return w.operation(depth)
}

// let names a quantity, perhaps under another value of r.
func (w *claimWriter) let(depth int) knownQuantity {
	locals := w.locals
	w.locals = slices.DeleteFunc(slices.Clone(locals), func(name string) bool { return name != "w" })
	body := w.quantity(depth - 1)
	w.locals = locals

	name := w.newName("m")
	named := body
	named.text = name
	if !body.readsR || w.IntN(3) == 0 {
		w.lets.text += fmt.Sprintf("  let %s = %s\n", name, body.text)
		return named
	}
	settings := []struct {
		text  string
		apply func(linear) linear
	}{
		{"r/2", func(r linear) linear { return r.times(1, 2) }},
		{"r + 1", func(r linear) linear { return r.plus(knownOne) }},
		{"2", func(linear) linear { return ratio(2, 1) }},
		{"0.5", func(linear) linear { return ratio(1, 2) }},
	}
	setting := settings[w.IntN(len(settings))]
	w.lets.text += fmt.Sprintf("  let %s = %s with r = %s\n", name, body.text, setting.text)
	w.lets.plain += fmt.Sprintf("  let %s = %s with r = %s\n", name, body.plain, setting.text)
	named.plain = name
	named.value = func(s knownScope) knownValue {
		s.r, s.moved = setting.apply(s.r), true
		return body.value(s)
	}
	return named
}

// interval returns a range of positive numbers.
func (w *claimWriter) interval() (string, knownRange) {
	low := int64(1 + w.IntN(4))
	high := low + int64(1+w.IntN(4))
	r := knownRange{low: ratio(low, 2), high: ratio(high, 2), closedLow: w.IntN(2) == 0}
	text := fmt.Sprintf("(%v, ", float64(low)/2)
	if r.closedLow {
		text = "[" + text[1:]
	}
	switch w.IntN(5) {
	case 0:
		r.unbounded = true
		return text + "inf)", r
	case 1, 2:
		r.closedHigh = true
		return fmt.Sprintf("%s%v]", text, float64(high)/2), r
	}
	return fmt.Sprintf("%s%v)", text, float64(high)/2), r
}

// A binder introduces a variable: r, which the model follows, or a new one.
type binder struct {
	name  string
	enter func(s knownScope, v linear) knownScope
}

// bind puts a variable in scope until it is passed to unbind.
func (w *claimWriter) bind() binder {
	if w.IntN(3) == 0 {
		return binder{"r", func(s knownScope, v linear) knownScope {
			s.r, s.moved = v, true
			return s
		}}
	}
	name := w.newName("z")
	w.locals = append(w.locals, name)
	return binder{name, func(s knownScope, v linear) knownScope {
		s.locals = maps.Clone(s.locals)
		s.locals[name] = v
		return s
	}}
}

// unbind closes a binder around its body. The form has # for the variable.
// Where the meaning allows it, the variable takes a name that is in use outside.
func (w *claimWriter) unbind(b binder, form string, body phrase, after ...phrase) phrase {
	p := compose(strings.ReplaceAll(form, "#", b.name), append([]phrase{body}, after...)...)
	if b.name == "r" {
		p.readsR = true
		return p
	}
	w.locals = w.locals[:len(w.locals)-1]
	names := []string{b.name}
	for i, name := range []string{"r", "x", "w"} {
		text := p.text
		if name == "w" {
			text += w.lets.text // a let means what it does when written out, so it would follow the binder
		}
		taken := slices.Contains(strings.FieldsFunc(text, func(c rune) bool { return c < 'a' || c > 'z' }), name)
		if !taken && ![]bool{p.readsR, p.readsX, false}[i] {
			names = append(names, name)
		}
	}
	p.text = strings.ReplaceAll(p.text, b.name, w.pick(names...))
	return p
}

// boundRange returns the range of a bound variable. If it ends at w, it may be empty.
func (w *claimWriter) boundRange() (string, func(knownScope) knownRange) {
	if slices.Contains(w.locals, "w") && w.IntN(4) == 0 {
		return "(1, w)", func(s knownScope) knownRange { return knownRange{low: knownOne, high: s.locals["w"]} }
	}
	text, r := w.interval()
	return text, func(knownScope) knownRange { return r }
}

func (w *claimWriter) supremum(depth int) knownQuantity {
	text, over := w.boundRange()
	b := w.bind()
	body := w.quantity(depth - 1)
	return knownQuantity{w.unbind(b, "sup(# in "+text+", @)", body.phrase), func(s knownScope) knownValue {
		return s.sup(over(s), func(v linear) knownValue { return body.value(b.enter(s, v)) })
	}}
}

func (w *claimWriter) limit(depth int) knownQuantity {
	b := w.bind()
	body := w.quantity(depth - 1)
	return knownQuantity{w.unbind(b, "limit(@, #)", body.phrase), func(s knownScope) knownValue {
		return s.limit(func(v linear) knownValue { return body.value(b.enter(s, v)) })
	}}
}

func (w *claimWriter) quantifier(depth int) knownCondition {
	text, over := w.boundRange()
	b := w.bind()
	body := w.condition(depth - 1)
	if w.IntN(3) == 0 {
		return knownCondition{w.unbind(b, "exists(# in "+text+", @)", body.phrase), func(s knownScope) knownTruth {
			return s.forall(over(s), func(v linear) knownTruth { return body.truth(b.enter(s, v)).not() }).not()
		}}
	}
	return knownCondition{w.unbind(b, "forall(# in "+text+", @)", body.phrase), func(s knownScope) knownTruth {
		return s.forall(over(s), func(v linear) knownTruth { return body.truth(b.enter(s, v)) })
	}}
}

func (w *claimWriter) comparison(depth int) knownCondition {
	operator := w.pick("<", "<=", ">", ">=", "<", "<=", ">", ">=", "==", "!=")
	a, b := w.quantity(depth), w.quantity(w.IntN(2))
	return knownCondition{compose("@ "+operator+" @", a.phrase, b.phrase), func(s knownScope) knownTruth {
		u, v := a.value(s), b.value(s)
		if !u.defined || !v.defined {
			return knownUndefined
		}
		s.unspecified = s.unspecified || u.infinite != 0 && u.infinite == v.infinite
		return relation(operator, s.compareValues(u, v))
	}}
}

func negation(c knownCondition) knownCondition {
	return knownCondition{compose("not (@)", c.phrase), func(s knownScope) knownTruth { return c.truth(s).not() }}
}

func (w *claimWriter) connective(depth int) knownCondition {
	a, b := w.condition(depth-1), w.condition(depth-1)
	word := w.pick("and", "or", "implies", "iff")
	return knownCondition{compose("(@) "+word+" (@)", a.phrase, b.phrase), func(s knownScope) knownTruth {
		p, q := a.truth(s), b.truth(s)
		switch word {
		case "and":
			return min(p, q)
		case "or":
			return max(p, q)
		case "implies":
			return max(p.not(), q)
		}
		return min(max(p.not(), q), max(p, q.not()))
	}}
}

func (w *claimWriter) condition(depth int) knownCondition {
	switch choice := w.IntN(12); {
	case choice < 2:
		return w.modelCondition()
	case choice < 7 || depth <= 0:
		return w.comparison(depth)
	case choice < 9:
		return w.quantifier(depth)
	case choice < 10:
		return negation(w.condition(depth - 1))
	}
	return w.connective(depth)
}
