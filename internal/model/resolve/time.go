package resolve

import (
	"cmp"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/text/syntax"
)

// isTime reports whether the bracket after a name holds a time.
func (e env) isTime(d *decl, a *syntax.Apply) bool {
	if a.Open == '_' || e.countsTime(a.Args[0]) {
		return true
	}
	if !isWhole(a.Args[0]) && !e.isStepCount(a.Args[0]) {
		if index, _, ok := syntax.Offset(a.Args[0]); ok && d.kind == state && e.inClaim && len(e.updating) == 0 && e.isContinuous(index) {
			panic(a.Errorf("%s looks like a time, but %s does not range over whole numbers", a.Brief(), index).
				Hintf("give it a range such as {1, 2, 3}; claim what holds for ever with invariant, absorbing or attracts; write * for a product"))
		}
		return false
	}
	return d.kind == state || len(d.formulas) > 0 && e.varies(d, a)
}

// isContinuous reports whether a claim's own variable ranges over an interval.
func (e env) isContinuous(key string) bool {
	a, d := e.args.find(key), e.lookup(key)
	return a != nil && a.bound || d != nil && d.kind == variable
}

// varies reports whether a name's value depends on the states or the time.
func (e env) varies(d *decl, at syntax.Node) bool {
	before := e.reads
	v := e.slot(slot{d, 0}, at)
	_, isSolution := v.(*solution)
	return e.reads != before && !isSolution
}

// countsTime reports whether the file's index is a term of the sum n.
func (e env) countsTime(n syntax.Node) bool {
	for {
		sum, ok := n.(*syntax.Binary)
		if !ok || sum.Op != "+" && sum.Op != "-" {
			name, ok := n.(*syntax.Name)
			return ok && name.Key == e.run().plan.file.tree.Index && !e.declares(name.Key)
		}
		if n = sum.X; e.countsTime(sum.Y) {
			return true
		}
	}
}

// isStepCount reports whether n, outside an update, is a name that stands for
// whole numbers, or in a claim a formula such as 2m + 1 in ranges of them.
func (e env) isStepCount(n syntax.Node) bool {
	if len(e.updating) > 0 {
		return false
	}
	name, alone := n.(*syntax.Name)
	if !alone {
		return e.inClaim && len(syntax.Names(n)) > 0 && e.overWholeNumbers(n)
	}
	d := e.lookup(name.Key)
	if d == nil || len(e.run().plan.domains(slot{d, 0})) > 0 {
		return e.overWholeNumbers(n)
	}
	return d.kind == parameter && d.declared != nil && isWhole(d.declared.Value) || d.kind != choice && len(d.formulas) > 0 && isWhole(d.formulas[0].body)
}

// overWholeNumbers reports whether n adds and multiplies whole numbers and names
// that range over them. It leaves out 1 - m, which is surely a factor.
func (e env) overWholeNumbers(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Binary:
		grows := n.Op == "+" || n.Op == "*" || n.Op == syntax.Beside
		return (grows && e.overWholeNumbers(n.Y) || n.Op == "-" && isWhole(n.Y)) && e.overWholeNumbers(n.X)
	case *syntax.Name:
		if a := e.args.find(n.Key); a != nil {
			x, _ := a.value.(expr.Expr)
			return a.bound && x.Op() == expr.OpConst && x.Rat().IsInt()
		}
		d := e.lookup(n.Key)
		return d != nil && d.kind != state && slices.ContainsFunc(e.run().plan.domains(slot{d, 0}), func(domain syntax.Node) bool {
			finite, ok := domain.(*syntax.Finite)
			return ok && !slices.ContainsFunc(finite.Items, func(n syntax.Node) bool { return !isWhole(n) })
		})
	}
	return isWhole(n)
}

func isWhole(n syntax.Node) bool {
	_, ok := syntax.Integer(n)
	return ok
}

// later evaluates a state or definition at another time.
func (e env) later(d *decl, name *syntax.Name, a *syntax.Apply) value {
	when := a.Args[0]
	index, offset, simple := syntax.Offset(when)
	switch {
	case !e.countsTime(when):
		if len(e.updating) > 0 {
			panic(a.Errorf("in an update, a time is counted from %s", e.indexName()).Hintf("write %s(%s-1) for a delay, or %[1]s*%[3]s for a product", name.Spelling, e.indexName(), a.Brackets.Brief()))
		}
		offset = e.integer(when, "a count of steps")
	case !simple || index != e.indexName():
		t := e.run().fresh(e.indexName())
		time := e.bind(&syntax.Name{Key: e.indexName()}, t).number(when)
		if time.Diff(t) != expr.Int(1) {
			panic(when.Where().Errorf("a time is %s plus or minus a whole number", e.indexName()))
		}
		offset = e.whole(time.Substitute(map[expr.Expr]expr.Expr{t: expr.Int(0)}), when, "a delay")
	}
	if d.kind == parameter && e.scenario.find(slot{d, 0}) == nil {
		e.run().remediable = true
		panic(a.Errorf("%s is a parameter, and does not change with time", name.Spelling).Hintf("define %s = periodic(…), or give it an update", name.Spelling))
	}
	if name.Primes > 0 {
		panic(a.Errorf("write a time or a prime, not both"))
	}
	if e.time += offset; d.kind == state {
		return e.state(d, e.time, a)
	}
	return e.slot(slot{d, 0}, a)
}

func (e env) indexName() string { return cmp.Or(e.run().plan.file.tree.Index, "t") }
