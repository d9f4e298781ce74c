package resolve

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// A binder is "z in RANGE".
type binder struct {
	name   *syntax.Name
	domain syntax.Node
}

// binders reads all the arguments of a call but the last. As in a for line, a
// range covers the names before it.
func binders(c call, usage string) []binder {
	list := make([]binder, len(c.args)-1)
	var domain syntax.Node
	for i := len(list) - 1; i >= 0; i-- {
		arg := c.args[i]
		if in, ok := arg.(*syntax.In); ok {
			arg, domain = in.X, in.Domain
		}
		name, ok := arg.(*syntax.Name)
		if !ok || domain == nil || len(list) > maxStates {
			panic(arg.Where().Errorf("a name and its range are needed here").Hintf("write %s", usage))
		}
		list[i] = binder{name, domain}
	}
	return list
}

// over gives a bound name a value. If the name is a parameter or a state,
// whatever reads it moves along.
func (e env) over(name *syntax.Name, x expr.Expr) env {
	d, key := e.lookup(name.Key), name.Key
	if d != nil && (d.kind == parameter || d.kind == variable || d.kind == state || d.isConstant()) {
		e, key = e.moved(slot{d, 0}, x, e.time, true), ""
	}
	e.args = &argument{key: key, value: x, bound: true, next: e.args}
	return e
}

func (e env) forall(c call) value {
	body := func(e env) claim.Cond { return e.condition(c.args[len(c.args)-1]) }
	return e.quantify(c.Text(), binders(c, builtins["forall"].usage), body)
}

// exists says that the condition does not fail for all values.
func (e env) exists(c call) value {
	fails := func(e env) claim.Cond { return claim.Negation(e.condition(c.args[len(c.args)-1])) }
	return &claim.Not{Text: c.Text(), Cond: e.quantify("not "+c.Text(), binders(c, builtins["exists"].usage), fails)}
}

func (e env) quantify(text string, list []binder, condition func(env) claim.Cond) claim.Cond {
	if len(list) == 0 {
		return condition(e)
	}
	b := list[0]
	if finite, ok := b.domain.(*syntax.Finite); ok {
		var parts []claim.Cond
		for _, item := range finite.Items {
			parts = append(parts, e.over(b.name, e.number(item)).quantify(text, list[1:], condition))
		}
		return all(parts...)
	}
	v := boundVariable(e.run().fresh(b.name.Spelling), model.Reals())
	guards := e.cut(&v, b.domain)
	body := e.over(b.name, v.Symbol).quantify(text, list[1:], condition)
	over := []claim.Variable{v}
	if inner, ok := body.(*claim.Forall); ok && len(list) > 1 {
		over, body = append(over, inner.Over...), inner.Body
	}
	for _, guard := range guards {
		body = implies(guard, body)
	}
	forall := e.run().forall(text, over, body, b.name)
	if len(over) == 1 && len(forall.Terms) == 0 && !slices.Contains(body.Reads(), v.Symbol) {
		return body // the range is not empty, and nothing varies over it
	}
	return forall
}

// forall binds variables, and with them the terms that depend on them.
func (r *run) forall(text string, over []claim.Variable, body claim.Cond, at syntax.Node) *claim.Forall {
	terms := r.termsOf(claim.Symbols(over), at, body.Reads()...)
	return &claim.Forall{Text: text, Over: over, Terms: terms, Body: body}
}

// anonymous returns x with a bound variable's identity taken out, for a key.
func (r *run) anonymous(x, bound expr.Expr, at syntax.Node) []expr.Expr {
	r.spendOn(1, at, x)
	return expr.Substitute(map[expr.Expr]expr.Expr{bound: expr.Tagged("", stateTag)}, x)
}

func (e env) sup(c call) value {
	r, b := e.run(), binders(c, builtins["sup"].usage)[0]
	if finite, ok := b.domain.(*syntax.Finite); ok {
		greatest := e.over(b.name, e.number(finite.Items[0])).number(c.args[1])
		for _, item := range finite.Items[1:] {
			greatest = expr.Apply(expr.OpMax, greatest, e.over(b.name, e.number(item)).number(c.args[1]))
		}
		return greatest
	}
	v := boundVariable(r.fresh(b.name.Spelling), e.interval(b.domain.(*syntax.Interval)))
	z, zero := v.Symbol, expr.Int(0)
	// Where an end varies, the variable runs over a fixed range and is moved into place.
	if lo, hi := v.Range.Lo, v.Range.Hi; len(expr.Variables(lo, hi)) > 0 || isEmpty(v.Range) {
		switch {
		case !v.Range.BoundedAbove():
			z, v.Range.Lo = lo.Add(z), zero
		case !v.Range.BoundedBelow():
			z, v.Range.Hi = hi.Add(z), zero
		default:
			// The supremum of an empty range is undefined, as these functions of its width are.
			nonEmpty := expr.OpSqrt
			if v.Range.LoOpen || v.Range.HiOpen {
				nonEmpty = expr.OpLog
			}
			z = e.keepDomain(lo.Add(hi.Sub(lo).Mul(z)), c, expr.Apply(nonEmpty, hi.Sub(lo)))
			v.Range.Lo, v.Range.Hi = zero, expr.Int(1)
		}
	}
	of := e.keepDomain(e.over(b.name, z).number(c.args[1]), c, z)
	key := r.shared.key(fmt.Sprint("sup", v.Range.LoOpen, v.Range.HiOpen), r.anonymous(of, v.Symbol, c), []expr.Expr{v.Range.Lo, v.Range.Hi})
	return intern(r, key, func() *claim.Sup {
		terms := r.termsOf([]expr.Expr{v.Symbol}, c, of)
		return &claim.Sup{Text: c.wording(e), Value: r.partial(c.wording(e)), Over: v, Terms: terms, Of: of}
	}).Value
}

func (e env) limit(c call) value {
	name, ok := c.args[1].(*syntax.Name)
	if !ok {
		panic(c.args[1].Where().Errorf("a name is needed here").Hintf("limit(EXPR, z) is the limit as z grows without bound"))
	}
	r := e.run()
	z := r.fresh(name.Spelling)
	of := e.over(name, z).number(c.args[0])
	return intern(r, r.shared.key("limit", r.anonymous(of, z, c)), func() *claim.Limit {
		text := c.wording(e)
		return &claim.Limit{Text: text, Value: r.partial(text), Var: z, Of: of, Terms: r.termsOf([]expr.Expr{z}, c, of)}
	}).Value
}

func (e env) share(c call) value {
	r, of := e.run(), e.condition(c.args[0])
	reached, terms := r.reach(c, of.Reads()...)
	if hasShare(terms) {
		panic(c.Errorf("a share cannot be taken of another share"))
	}
	var bound []string
	for v := range reached {
		if r.definer[v] == nil && v != expr.Var(v.Name()) && !v.IsFunction() {
			bound = append(bound, v.Name())
		}
	}
	if bound != nil {
		panic(c.Errorf("a share cannot depend on the bound variable %s", slices.Min(bound)))
	}
	key := fmt.Sprintf("share %p %p %d %p %s", e.scenario, e.frame, e.time, e.args, c.Text())
	return intern(r, key, func() *claim.Share { return &claim.Share{Text: c.Text(), Value: r.partial(c.Text()), Of: of} }).Value
}

func hasShare(terms []claim.Term) bool {
	for _, t := range terms {
		if _, ok := t.(*claim.Share); ok {
			return true
		}
	}
	return false
}
