package resolve

import (
	"math"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// A call is the use of a built-in name.
type call struct {
	syntax.Span
	args []syntax.Node
}

// A builtin is a constant, function or term of the language.
type builtin struct {
	usage       string
	least, most int // arguments
	// term is false for plain mathematics. A term's name, such as rho, is free
	// to be an undeclared parameter.
	term bool
	eval func(env, call) value
}

var builtins map[string]builtin

const many = math.MaxInt

// The table refers to the evaluator, which refers to the table.
func init() {
	builtins = map[string]builtin{
		"pi":   constant(expr.Pi()),
		"e":    constant(euler()),
		"inf":  constant(expr.Inf()),
		"ln":   elementary(expr.OpLog),
		"pow":  {"pow(x, y)", 2, 2, false, env.pow},
		"diff": {"diff(EXPR, x)", 2, 2, true, env.diff},

		"det":   {"det(M)", 1, 1, true, env.det},
		"trace": {"trace(M)", 1, 1, true, env.traceOf},
		"inv":   {"inv(M)", 1, 1, true, env.inv},

		"periodic": {"periodic(a, b, …)", 1, many, true, env.periodic},
		"pulse":    {"pulse(PERIOD, VALUE)", 2, 2, true, env.pulse},
		"birth":    {"birth(EXPR)", 1, 1, true, env.birth},

		"origin":      {"origin", 0, 0, true, env.origin},
		"point":       {"point(x = 1, y = 2)", 1, many, true, env.point},
		"orbit":       {"orbit(x = 1, y = 2)", 1, many, true, env.orbit},
		"equilibria":  {"equilibria", 0, 0, true, env.cycles},
		"cycles":      {"cycles(PERIOD)", 1, 1, true, env.cycles},
		"equilibrium": {"equilibrium", 0, 0, true, only(model.Positive)},
		"cycle":       {"cycle(PERIOD)", 1, 1, true, only(model.Nonzero)},
		"positive":    {"positive(equilibria)", 1, 1, true, filter(model.Positive)},
		"nonzero":     {"nonzero(equilibria)", 1, 1, true, filter(model.Nonzero)},
		"union":       {"union(equilibria, cycles(2))", 2, many, true, env.union},
		"count":       {"count(equilibria)", 1, 1, true, env.count},
		"mean":        {"mean(EXPR, C)", 2, 2, true, env.mean},

		"jacobian": {"jacobian(E)", 1, 1, true, env.jacobian},
		"charpoly": {"charpoly(E)[k]", 1, 1, true, env.charpoly},
		"rho":      {"rho(E)", 1, 1, true, env.rho},
		"netrep":   {"netrep or netrep(E)", 0, 1, true, env.netrep},

		"fold":           bifurcation("fold", localMap.fold),
		"transcritical":  bifurcation("transcritical", localMap.transcritical),
		"pitchfork":      bifurcation("pitchfork", localMap.pitchfork),
		"flip":           bifurcation("flip", localMap.flip),
		"neimark_sacker": bifurcation("neimark_sacker", localMap.neimarkSacker),
		"supercritical":  direction("supercritical", true),
		"subcritical":    direction("subcritical", false),
		"normalform":     {"normalform(E)", 1, 1, true, env.normalForm},

		"attracts":   {"attracts(E), attracts(SET) or attracts(E, COND)", 1, 2, true, env.attracts},
		"bounded":    {"bounded", 0, 0, true, env.bounded},
		"persistent": {"persistent(EXPR) or persistent(EXPR, COND)", 1, 2, true, env.persistent},
		"tends":      {"tends(EXPR, VALUE) or tends(EXPR, VALUE, COND)", 2, 3, true, env.tends},
		"permanent":  {"permanent", 0, 0, true, env.permanent},
		"monotone":   {"monotone", 0, 0, true, env.monotone},
		"invariant":  {"invariant(COND)", 1, 1, true, env.invariant},
		"absorbing":  {"absorbing(COND) or absorbing(COND, STEPS)", 1, 2, true, env.absorbing},

		"forall": {"forall(z in (0, inf), COND)", 2, many, true, env.forall},
		"exists": {"exists(z in (0, inf), COND)", 2, many, true, env.exists},
		"sup":    {"sup(z in [0, inf), EXPR)", 2, 2, true, env.sup},
		"limit":  {"limit(EXPR, z)", 2, 2, true, env.limit},
		"share":  {"share(COND)", 1, 1, true, env.share},
	}
	for name, is := range claim.Placements {
		builtins[name] = spectrum(name, is)
	}
	for _, op := range expr.Functions() {
		builtins[op.String()] = elementary(op)
	}
}

func (e env) callBuiltin(name *syntax.Name, c call) value {
	b := builtins[name.Key]
	if len(c.args) < b.least || len(c.args) > b.most {
		err := c.Errorf("%s is given %s", name.Spelling, count(len(c.args), "argument")).Hintf("write %s", b.usage)
		if len(c.args) == 0 {
			err.Hint += "; to use the name for a parameter, declare it with param"
		} else if len(c.args) > b.most && literal(c.args[len(c.args)-1]) != nil {
			err.Hint += "; a decimal is written 0.5"
		}
		panic(err)
	}
	if name.Primes > 0 {
		panic(name.Errorf("a built-in function takes no prime").Hintf("write diff(%s, x)", b.usage))
	}
	e.run().spend(len(c.Raw())/cheap, c)
	return b.eval(e, c)
}

func euler() expr.Expr { return expr.Apply(expr.OpExp, expr.Int(1)) }

func constant(x expr.Expr) builtin { return builtin{eval: func(env, call) value { return x }} }

// elementary returns the built-in for one of expr's functions.
func elementary(op expr.Op) builtin {
	// The functions after tanh came later, and their names still serve for undeclared parameters.
	b := builtin{usage: op.String() + "(x)", least: op.Arity(), most: op.Arity(), term: op > expr.OpTanh}
	if op == expr.OpMin || op == expr.OpMax {
		b.usage, b.most = op.String()+"(x, y, …)", many
	} else if op.Arity() == 2 {
		b.usage = op.String() + "(x, y)"
	}
	b.eval = func(e env, c call) value {
		x := e.number(c.args[0])
		if op.Arity() == 1 {
			return e.charged(expr.Apply(op, x), c)
		}
		for _, arg := range c.args[1:] {
			x = e.charged(expr.Apply(op, x, e.number(arg)), arg)
		}
		return x
	}
	return b
}

func (e env) pow(c call) value {
	return e.charged(e.raise(e.number(c.args[0]), e.exponent(c.args[1]), c.args[1]), c)
}

func (e env) square(n syntax.Node) model.Matrix { return asSquare(e.eval(n), n) }

func (e env) det(c call) value {
	m := e.square(c.args[0])
	e.run().spendOnDeterminants(1, m, c)
	return e.keepDomain(m.Det(), c, m.Entries()...)
}

func (e env) traceOf(c call) value {
	m, sum := e.square(c.args[0]), expr.Int(0)
	e.run().spend(len(m), c)
	for i := range m {
		sum = sum.Add(m[i][i])
	}
	return e.keepDomain(sum, c, m.Entries()...)
}

func (e env) inv(c call) value { return e.inverse(e.square(c.args[0]), c) }

func (e env) periodic(c call) value {
	return e.eval(c.args[e.cycle(len(c.args), e.time, c)])
}

func (e env) pulse(c call) value {
	period, v := e.period(c.args[0]), e.number(c.args[1])
	if e.cycle(period, e.time, c) != period-1 {
		return expr.Int(0)
	}
	return v
}

func (e env) birth(c call) value {
	v := e.eval(c.args[0])
	e.births = true
	if e.withoutBirths {
		return e.entrywise(v, c, func(expr.Expr) expr.Expr { return expr.Int(0) })
	}
	return v
}
