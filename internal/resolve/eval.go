package resolve

import (
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/claim"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/syntax"
)

// An env is where and when a node is evaluated.
type env struct {
	*frame
	time    int
	args    *argument
	inClaim bool
}

// An argument binds a function's parameter or a bound variable.
type argument struct {
	key   string
	value value
	// node, if set, is what the caller wrote. In another frame, as inside
	// mean(u, C) or diff(u, b), it is evaluated again.
	node   syntax.Node
	caller env
	next   *argument
}

func (a *argument) find(key string) *argument {
	for a != nil && a.key != key {
		a = a.next
	}
	return a
}

func (e env) run() *run { return e.world.run }

func (e env) bind(name *syntax.Name, v value) env {
	e.args = &argument{key: name.Key, value: v, next: e.args}
	return e
}

// lookup returns the declaration of a name that no argument hides, or nil.
func (e env) lookup(key string) *decl {
	if e.args.find(key) != nil {
		return nil
	}
	return e.run().plan.lookup(key, e.inClaim)
}

func (e env) declares(key string) bool { return e.args.find(key) != nil || e.lookup(key) != nil }

func (e env) eval(n syntax.Node) value {
	r := e.run()
	r.spend(1, n)
	if r.depth++; r.depth > maxDepth {
		panic(n.Where().Errorf("with its definitions put in, this is nested beyond the limit of %d levels", maxDepth).
			Hintf("a function cannot call itself; a very long sum can be split into definitions"))
	}
	v := e.dispatch(n)
	r.depth--
	return v
}

func (e env) dispatch(n syntax.Node) value {
	if first, rest := syntax.Factors(n, e.isProduct); first != nil {
		e.checkFlatPower(first)
		return e.multiply(e.eval(first), e.eval(rest), first, rest)
	}
	switch n := n.(type) {
	case *syntax.Number:
		if n.Suffix != "" && e.declares(n.Suffix) {
			mantissa := n.Raw()[:len(n.Raw())-len(n.Suffix)]
			panic(n.Errorf("%s is ambiguous, because %s is a name", n.Raw(), n.Suffix).Hintf("write %s*%s, or %[1]se+%[3]s", mantissa, n.Suffix, n.Suffix[1:]))
		}
		return e.charged(expr.Rat(n.Value), n)
	case *syntax.Name:
		return e.name(n)
	case *syntax.Group:
		return e.eval(n.X)
	case *syntax.Unary:
		if n.Op == "not" {
			return &claim.Not{Text: n.Text(), Cond: e.condition(n.X)}
		}
		return e.entrywise(e.eval(n.X), n.X, expr.Expr.Neg)
	case *syntax.Binary:
		return e.binary(n)
	case *syntax.Chain:
		return e.chain(n)
	case *syntax.In:
		return e.within(e.number(n.X), n.X.Where().Text(), n.Domain)
	case *syntax.Apply:
		return e.apply(n)
	case *syntax.Builtin:
		return builtins[n.Function].eval(e, call{n.Span, []syntax.Node{n.X}})
	case *syntax.Field:
		return e.field(n)
	case *syntax.Matrix:
		if max(len(n.Rows), len(n.Rows[0])) > maxStates {
			panic(n.Errorf("this matrix is beyond the limit of %d rows and columns", maxStates))
		}
		return model.NewMatrix(len(n.Rows), len(n.Rows[0]), func(i, j int) expr.Expr { return e.number(n.Rows[i][j]) })
	case *syntax.With:
		e.frame = e.frame.in(e.world.with(n, e.args))
		return e.eval(n.X)
	}
	panic(n.Where().Errorf("= has no meaning here").Hintf("compare with =="))
}

func (e env) name(n *syntax.Name) value {
	d := e.lookup(n.Key)
	switch {
	case d != nil && d.arity() > 0:
		panic(n.Errorf("%s is a function, and needs its arguments", n.Spelling).Hintf("write %s", signature(d.name, d.formulas)))
	case d != nil && d.kind == state:
		return e.state(d, e.time+n.Primes, n)
	case n.Primes > 0:
		panic(n.Errorf("only a function or a state takes a prime").Hintf("write diff(%s, x) for a derivative", n.Spelling))
	case d != nil:
		return e.slot(slot{d, 0}, n)
	}
	if a := e.args.find(n.Key); a != nil {
		if a.node == nil || a.caller.frame == e.frame && a.caller.time == e.time {
			return a.value
		}
		e.args, e.inClaim = a.caller.args, a.caller.inClaim
		return e.eval(a.node)
	}
	if _, ok := builtins[n.Key]; ok {
		return e.callBuiltin(n, call{Span: n.Span})
	}
	if n.Key == e.run().plan.file.tree.Index {
		panic(n.Errorf("%s counts time, and is not a value", n.Spelling).Hintf("write periodic(…) or pulse(…) for a value that changes with time"))
	}
	panic(e.run().plan.unknown(n, nil))
}

func (e env) isProduct(a *syntax.Apply) bool {
	if a.Open == '_' || len(a.Args) != 1 {
		return false
	}
	if name, ok := a.X.(*syntax.Name); ok {
		d := e.lookup(name.Key)
		if d != nil && (d.arity() > 0 || e.isTime(d, a)) || !e.declares(name.Key) && builtins[name.Key].most > 0 {
			return false
		}
		if a.Open == '(' {
			return true
		}
	}
	_, isNumber := e.eval(a.X).(expr.Expr)
	return isNumber
}

// isTime reports whether the bracket after a name holds a time.
func (e env) isTime(d *decl, a *syntax.Apply) bool {
	if a.Open == '_' || e.countsTime(a.Args[0]) {
		return true
	}
	if _, literal := syntax.Integer(a.Args[0]); !literal && !e.isStepCount(a.Args[0]) {
		return false
	}
	return d.kind == state || len(d.formulas) > 0 && e.varies(d, a)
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

// isStepCount reports whether n is like m or m + 1 outside an update, where m
// is declared as a whole number or with a range of them.
func (e env) isStepCount(n syntax.Node) bool {
	sum, offset := n.(*syntax.Binary)
	if offset {
		if _, literal := syntax.Integer(sum.Y); !literal || sum.Op != "+" && sum.Op != "-" {
			return false
		}
		n = sum.X
	}
	name, ok := n.(*syntax.Name)
	if !ok || len(e.updating) > 0 || e.lookup(name.Key) == nil {
		return false
	}
	d := e.lookup(name.Key)
	whole := func(n syntax.Node) bool {
		_, ok := syntax.Integer(n)
		return ok
	}
	domains := e.run().plan.domains(slot{d, 0})
	for _, domain := range domains {
		if finite, ok := domain.(*syntax.Finite); ok && !slices.ContainsFunc(finite.Items, func(n syntax.Node) bool { return !whole(n) }) {
			return d.kind != state && (e.inClaim || !offset)
		}
	}
	// x(K - 1) with a constant K is surely a product.
	return len(domains) == 0 && !offset &&
		(d.kind == parameter && d.declared != nil && whole(d.declared.Value) || d.kind != choice && len(d.formulas) > 0 && whole(d.formulas[0].body))
}

// apply evaluates a call, a time or an index.
func (e env) apply(a *syntax.Apply) value {
	name, named := a.X.(*syntax.Name)
	if !named {
		return e.index(a)
	}
	switch d := e.lookup(name.Key); {
	case d != nil && d.arity() > 0:
		return e.call(d, name, a)
	case d != nil && len(a.Args) == 1 && e.isTime(d, a):
		return e.later(d, name, a)
	case !e.declares(name.Key) && builtins[name.Key].most > 0:
		return e.callBuiltin(name, call{a.Span, a.Args})
	case a.Open == '[':
		return e.index(a)
	case a.Open == '_':
		panic(name.Errorf("%s does not change with time", name.Spelling))
	}
	panic(name.Errorf("%s is not a function", name.Spelling).Hintf("define it, as in %s(u, v) = …; a matrix entry is M[i, j]; a decimal is 0.5", name.Spelling))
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
	if d.kind == parameter && e.world.find(slot{d, 0}) == nil {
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

func (e env) indexName() string {
	if index := e.run().plan.file.tree.Index; index != "" {
		return index
	}
	return "t"
}

// call evaluates a user's function, or a derivative of it.
func (e env) call(d *decl, name *syntax.Name, a *syntax.Apply) value {
	if len(a.Args) != d.arity() || a.Open == '_' {
		panic(a.Errorf("%s takes %s", name.Spelling, count(d.arity(), "argument")).Hintf("write %s", signature(d.name, d.formulas)))
	}
	f, inner := e.formula(slot{d, 0})
	if name.Primes > 0 {
		if len(a.Args) > 1 {
			panic(name.Errorf("a prime needs a function of one argument").Hintf("write diff(%s, %s)", signature(d.name, d.formulas), f.params[0].Spelling))
		}
		return inner.derivative(f, name.Primes, e.number(a.Args[0]), a)
	}
	if m := e.run().asModel; m != nil && m.symbolic != nil {
		if symbol, ok := m.opaque(e, d, f, a); ok {
			return symbol
		}
	}
	for i, arg := range a.Args {
		inner.args = &argument{key: f.params[i].Key, value: e.eval(arg), node: arg, caller: e, next: inner.args}
		if inner.frame != e.frame {
			inner.args.node = nil // the body comes from a with, and is read outside it
		}
	}
	e.run().spend(len(a.Args)*len(a.Args)/cheap, a)
	return inner.eval(f.body)
}

// index evaluates M[i, j], C[t] and charpoly(E)[k].
func (e env) index(a *syntax.Apply) value {
	within := func(arg, lo, hi int) int {
		i := e.integer(a.Args[arg], "an index")
		if i < lo || i > hi {
			panic(a.Args[arg].Where().Errorf("this index must lie between %d and %d", lo, hi))
		}
		return i
	}
	x := e.eval(a.X)
	switch x := x.(type) {
	case model.Matrix:
		switch {
		case len(a.Args) == 2:
			return x[within(0, 1, len(x))-1][within(1, 1, len(x[0]))-1]
		case len(a.Args) == 1 && min(len(x), len(x[0])) == 1:
			return x.Entries()[within(0, 1, len(x)*len(x[0]))-1]
		}
	case polynomial:
		if len(a.Args) == 1 {
			return x[len(x)-1-within(0, 0, len(x)-1)]
		}
	case *solution:
		if len(a.Args) == 1 {
			shifted := *x
			shifted.shift += within(0, 0, maxPeriod)
			return &shifted
		}
	}
	panic(a.Brackets.Errorf("%s is %s, which cannot be indexed this way", a.X.Where().Brief(), describe(x)).
		Hintf("write M[i, j] for a matrix, C[t] for a cycle, and charpoly(E)[k] for a coefficient"))
}

// field evaluates E.x.
func (e env) field(n *syntax.Field) value {
	v := e.eval(n.X)
	s, ok := v.(*solution)
	if !ok {
		panic(mismatch(v, "a solution", n.X).Hintf("a dot takes a component of a solution; write * for a product"))
	}
	inner := env{frame: s.frame, time: s.shift, inClaim: e.inClaim}
	if inner.lookup(n.Name.Key) == nil {
		panic(n.Name.Errorf("%s is not a state or a definition", n.Name.Spelling).Hintf("%s", among(n.Name.Spelling, spellings(e.run().plan.file.states), "states")))
	}
	return inner.eval(n.Name)
}
