package resolve

import (
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// An env is where and when a node is evaluated.
type env struct {
	*frame
	time    int
	args    *argument
	inClaim bool
}

// An argument binds a function's parameter or a bound variable to a value, so
// nothing inside the function can capture a name in what the caller wrote.
type argument struct {
	key string
	// value is nil if node is to be read again, under the change.
	value  value
	bound  bool // by forall, sup, limit or diff
	node   syntax.Node
	caller env
	change func(env) env
	next   *argument
	// function is set for the name by which a class speaks of its member.
	function *decl
}

// rereading returns e with each argument read again, where the change takes its
// caller. That is for terms that act on an argument, as diff(u, b) does on u.
func (e env) rereading(change func(caller env) env) env {
	var again func(a *argument) *argument
	again = func(a *argument) *argument {
		if a == nil {
			return nil
		}
		b := *a
		if b.next = again(a.next); a.node != nil {
			b.value, b.caller, b.change = nil, change(a.caller), change
		}
		return &b
	}
	e.args = again(e.args)
	return e
}

func (a *argument) find(key string) *argument {
	for a != nil && a.key != key {
		a = a.next
	}
	return a
}

func (e env) run() *run { return e.scenario.run }

func (e env) bind(name *syntax.Name, v value) env {
	e.args = &argument{key: name.Key, value: v, bound: true, next: e.args}
	return e
}

// lookup returns the declaration of a name that no argument hides, or nil.
func (e env) lookup(key string) *decl {
	if a := e.args.find(key); a != nil {
		return a.function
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
		if _, named := n.Domain.(*syntax.Name); named {
			return e.inClass(n)
		}
		return e.within(e.number(n.X), n.X.Where().Text(), n.Domain)
	case *syntax.Apply:
		return e.apply(n)
	case *syntax.Builtin:
		return e.notation(n)
	case *syntax.Pieces:
		return e.pieces(n)
	case *syntax.Field:
		return e.field(n)
	case *syntax.Matrix:
		if max(len(n.Rows), len(n.Rows[0])) > maxStates {
			panic(n.Errorf("this matrix is beyond the limit of %d rows and columns", maxStates))
		}
		return model.NewMatrix(len(n.Rows), len(n.Rows[0]), func(i, j int) expr.Expr { return e.number(n.Rows[i][j]) })
	case *syntax.With:
		return e.under(n).eval(n.X)
	}
	panic(n.Where().Errorf("= has no meaning here").Hintf("compare with =="))
}

func (e env) name(n *syntax.Name) value {
	d := e.lookup(n.Key)
	switch {
	case d != nil && d.arity() > 0:
		panic(n.Errorf("%s is a function, and needs its arguments", n.Spelling).Hintf("write %s", d.signature()))
	case d != nil && d.kind == state:
		return e.state(d, e.time+n.Primes, n)
	case n.Primes > 0:
		panic(n.Errorf("only a function or a state takes a prime").Hintf("write diff(%s, x) for a derivative", n.Spelling))
	case d != nil:
		return e.slot(slot{d, 0}, n)
	}
	if a := e.args.find(n.Key); a != nil {
		if a.value == nil {
			return a.caller.rereading(a.change).eval(a.node)
		}
		return a.value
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

// call evaluates a user's function, or a derivative of it.
func (e env) call(d *decl, name *syntax.Name, a *syntax.Apply) value {
	if len(a.Args) != d.arity() || a.Open == '_' {
		panic(a.Errorf("%s takes %s", name.Spelling, count(d.arity(), "argument")).Hintf("write %s", d.signature()))
	}
	f, inner := e.formula(slot{d, 0})
	if layer := e.scenario.find(slot{d, 0}); layer == nil || layer == e.run().base {
		inner.noteFormula(d, f, a)
	} else if f.class != nil {
		panic(a.Errorf("a with cannot put a whole class in place of %s", d.name.Spelling).
			Hintf("declare a second function in %s, and write with %s = that one", f.class.ID, d.name.Spelling))
	}
	if name.Primes > 1 && d.wholeClass() != nil && f.class == nil {
		e.run().bodies[d] = append(e.run().bodies[d], expr.Expr{}) // being a member does not make it that smooth
	}
	switch {
	case name.Primes > 0 && len(a.Args) > 1:
		panic(name.Errorf("a prime needs a function of one argument").
			Hintf("write diff(%s, %s)", d.signature(), d.formulas[0].params[0].Spelling))
	case f.class != nil:
		return e.callMember(d, f, name.Primes, a)
	case name.Primes > 0:
		return inner.derivative(f, name.Primes, e.number(a.Args[0]), a)
	case f.through != nil:
		return inner.bind(f.params[0], e.totalOf(f.through, a.Args)).eval(f.body)
	}
	if m := e.run().asModel; m != nil && m.symbolic != nil {
		if symbol, ok := m.opaque(e, d, f, a); ok {
			return symbol
		}
	}
	for i, arg := range a.Args {
		inner.args = &argument{key: f.params[i].Key, value: e.eval(arg), node: arg, caller: e, next: inner.args}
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
			return e.keepDomain(x[within(0, 1, len(x))-1][within(1, 1, len(x[0]))-1], a, x.Entries()...)
		case len(a.Args) == 1 && min(len(x), len(x[0])) == 1:
			return e.keepDomain(x.Entries()[within(0, 1, len(x)*len(x[0]))-1], a, x.Entries()...)
		}
	case polynomial:
		if len(a.Args) == 1 {
			return e.keepDomain(x[len(x)-1-within(0, 0, len(x)-1)], a, x...)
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
	if d := inner.lookup(n.Name.Key); d != nil && d.kind == member {
		inner.inClaim = false // E.E, in a model with an exposed class
	}
	if inner.lookup(n.Name.Key) == nil {
		panic(n.Name.Errorf("%s is not a state or a definition", n.Name.Spelling).Hintf("%s", among(n.Name.Spelling, spellings(e.run().plan.file.states), "states")))
	}
	return s.provided(inner.eval(n.Name), n)
}
