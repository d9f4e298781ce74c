package resolve

import (
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// A Variant names one instance of a claim, and changes its functions.
type Variant struct {
	Picks []claim.Pick
	// Formulas stand in for unknown functions, by name.
	Formulas map[string]*claim.Formula
	// Unknown names functions that stand for their whole class, whatever is picked or set.
	Unknown []string
}

// Instance lowers one variant of a claim.
func (f *File) Instance(id string, s Settings, v Variant) (*claim.Instance, error) {
	return f.lowerVariant(id, s, v, func(r *run) *claim.Instance { return r.instance(f.claims[id]) })
}

// Membership returns an instance whose shows say that one of a variant's functions
// is in its class, or in the one that is named. It has none of the claim's assumptions.
func (f *File) Membership(id string, s Settings, v Variant, function string) (*claim.Instance, error) {
	return f.lowerVariant(id, s, v, func(r *run) *claim.Instance {
		d := f.decls[syntax.Canonical(function)]
		in := &claim.Instance{Shows: r.top().membership(d, r.classInForce(d), r.plan.keeps)}
		r.complete(in, f.claims[id], nil)
		return in
	})
}

type lowering func(*run) *claim.Instance

func (f *File) lowerVariant(id string, s Settings, v Variant, lower lowering) (in *claim.Instance, err error) {
	p, err := f.planClaim(id, s)
	if err != nil {
		return nil, err
	}
	defer syntax.Catch(&err)
	r := newRun(p, newShared(), nil)
	r.variant = v
	return lower(r), nil
}

// classInForce returns the class that a function is picked from, or else its only one.
func (r *run) classInForce(d *decl) *class {
	if f, _ := r.top().formula(slot{d, 0}); f.class != nil {
		return f.class
	}
	return d.wholeClass().class
}

// An unknown is a function that a run has met as a member of a class.
type unknown struct {
	decl  *decl
	class *class
	claim.Variable
}

// unknown returns the variable for a function that stands for a whole class.
func (r *run) unknown(d *decl, f *formula) *unknown {
	for _, u := range r.unknowns {
		if u.decl == d {
			return u
		}
	}
	member, definedAtZero := &claim.Member{Class: f.class.ID}, true
	for i, domain := range r.ranges(f.class) {
		member.Arguments = append(member.Arguments, boundVariable(expr.Var(f.params[i].Spelling), domain))
		definedAtZero = definedAtZero && holdsZero(domain)
	}
	symbol := expr.Function(d.name.Spelling, 0, definedAtZero)
	u := &unknown{d, f.class, boundVariable(symbol, model.Reals())}
	u.Member = member
	r.unknowns = append(r.unknowns, u)
	return u
}

// callMember evaluates a call of a function that stands for a whole class.
func (e env) callMember(d *decl, f *formula, primes int, a *syntax.Apply) expr.Expr {
	r := e.run()
	if m := r.asModel; m != nil && !m.keepsUnknowns {
		r.remediable = true
		panic(a.Errorf("%s is any function of the class %s, and this needs a formula", d.name.Spelling, f.class.ID).
			Hintf("give it one, as in --set '%s=…'", d.signature()))
	}
	call := expr.Call{Function: r.unknown(d, f).Symbol, Partials: make([]int, primes)}
	for _, argument := range a.Args {
		call.Arguments = append(call.Arguments, e.number(argument))
	}
	if drawn := r.variant.Formulas[d.name.Spelling]; drawn != nil {
		r.spendOn(2+2*primes, a, append(call.Arguments, drawn.Body)...)
		return e.keepDomain(drawn.At(call), a, call.Arguments...)
	}
	return call.Expr()
}

// inClass evaluates "f in NAME".
func (e env) inClass(n *syntax.In) claim.Cond {
	c := e.run().plan.file.class(n.Domain.(*syntax.Name))
	name := n.X.(*syntax.Name)
	d := e.lookup(name.Key)
	if d == nil || d.arity() == 0 || name.Primes > 0 {
		panic(name.Errorf("%s is not a function", name.Text()).
			Hintf("a class holds functions, such as f after f(z) = 1/(1 + z)"))
	}
	c.checkArity(d.name, d.arity(), n)
	return all(claim.Conds(e.membership(d, c, func(hypothesis) bool { return true }))...)
}

// membership says that a function is smooth on the ranges of a class's
// arguments, and then that it meets each wanted line there.
func (e env) membership(d *decl, c *class, wanted func(hypothesis) bool) []claim.Statement {
	r := e.run()
	e.inClaim, e.args = false, &argument{key: c.Member.Key, function: d}
	var over []claim.Variable
	for i, domain := range r.ranges(c) {
		name := syntax.HeadName(c.arguments[i].Head)
		over = append(over, boundVariable(r.fresh(name.Spelling), domain))
		e = e.bind(name, over[i].Symbol)
	}
	if c.total != nil {
		e = e.bind(c.total.Head.(*syntax.Name), e.number(c.total.Body))
	}
	everywhere := func(text string, body claim.Cond) claim.Statement {
		reached, _ := r.reach(c, body.Reads()...)
		read := slices.DeleteFunc(slices.Clone(over), func(v claim.Variable) bool { return !reached[v.Symbol] })
		if len(read) > 0 {
			body = r.forall(text, read, body, c)
		}
		return claim.Statement{Text: text, Cond: body, Of: d.name.Spelling}
	}
	text := fmt.Sprintf("%s is defined and has a continuous derivative", d.name.Spelling)
	statements := []claim.Statement{everywhere(text, e.smooth(text, c, claim.Symbols(over)))}
	for _, line := range c.lines {
		if wanted(line) {
			text, body := e.wording(syntax.Bare(line.condition)), e.condition(line.condition)
			if compare, ok := body.(*claim.Compare); ok {
				body = &claim.Compare{Text: text, Relation: compare.Relation, Left: compare.Left, Right: compare.Right}
			}
			statements = append(statements, everywhere(text, body))
		}
	}
	return statements
}

// smooth says that a class's member and its derivatives are defined. A formula
// that is defined with its derivative has a continuous one, unless it has pieces.
func (e env) smooth(text string, c *class, arguments []expr.Expr) claim.Cond {
	call := &syntax.Apply{Span: c.Member.Span, X: c.Member, Open: '(', Brackets: c.Member.Span}
	for _, name := range c.argumentNames() {
		call.Args = append(call.Args, name)
	}
	value := e.number(call)
	if len(expr.Jumps(arguments, value)) > 0 {
		return &claim.Unknown{Why: "a function in pieces cannot be shown to be smooth"}
	}
	parts := []expr.Expr{value}
	for _, x := range arguments {
		e.run().spendOn(2, c, value)
		parts = append(parts, value.Diff(x))
	}
	return claim.Defined(text, parts...)
}

// wording returns the text of a node, with a class's member under the name of the function that it stands for.
func (e env) wording(n syntax.Node) string {
	return syntax.Rewrite(n, func(name *syntax.Name) string {
		if a := e.args.find(name.Key); a != nil && a.function != nil {
			return a.function.name.Spelling + strings.Repeat("'", name.Primes)
		}
		return ""
	})
}

// wording returns the text of a call of a built-in function, worded likewise.
func (c call) wording(e env) string {
	return e.wording(&syntax.Apply{Span: c.Span, Args: c.args})
}

// keeps reports whether a line of a class has not been left out.
func (p *plan) keeps(line hypothesis) bool {
	return slices.ContainsFunc(p.hypotheses, func(h hypothesis) bool { return h == line })
}

// classAssumptions returns what an instance assumes because of classes: the lines of
// each unknown function that it has met, and of each formula that is set in place of one.
func (r *run) classAssumptions() (assumed []claim.Statement) {
	// A formula that is set may read further functions, so the lists grow.
	for unknowns, settings := 0, 0; unknowns < len(r.unknowns) || settings < len(r.read); {
		if unknowns < len(r.unknowns) {
			assumed = append(assumed, r.linesOf(r.unknowns[unknowns])...)
			unknowns++
			continue
		}
		set := r.read[settings]
		if whole := set.decl.wholeClass(); whole != nil && set.formula.label == nil {
			assumed = append(assumed, r.top().membership(set.decl, whole.class, r.plan.keeps)...)
			r.classesRead = append(r.classesRead, whole.class)
		}
		settings++
	}
	return assumed
}

// linesOf returns the lines of an unknown function's class. Of a formula that
// stands in for it, only those that are not proved already are needed.
func (r *run) linesOf(u *unknown) (lines []claim.Statement) {
	r.classesRead = append(r.classesRead, u.class)
	statements := r.top().membership(u.decl, u.class, r.plan.keeps)
	drawn := r.variant.Formulas[u.decl.name.Spelling]
	if drawn == nil {
		reached, _ := r.reach(u.class, claim.ReadBy(claim.Conds(statements)...)...)
		for _, other := range r.unknowns {
			if other != u && reached[other.Symbol] {
				panic(u.class.Name.Errorf("this class reads %v, which has a class too", other.Symbol).
					Hintf("relate the two in a claim, with assume forall(z in [0, inf), …)"))
			}
		}
		return statements[1:]
	}
	for _, i := range drawn.Unproved {
		lines = append(lines, statements[i])
	}
	return lines
}

// memberVariables returns the unknown functions, or the variables that shape the formulas in their place.
func (r *run) memberVariables() (variables []claim.Variable) {
	for _, d := range r.plan.file.order {
		for _, u := range r.unknowns {
			drawn := r.variant.Formulas[d.name.Spelling]
			if u.decl == d && drawn == nil {
				variables = append(variables, u.Variable)
			} else if u.decl == d {
				// Several formulas may share a shape.
				for _, v := range drawn.Shape {
					if !slices.Contains(claim.Symbols(variables), v.Symbol) {
						variables = append(variables, v)
					}
				}
				break
			}
		}
	}
	return variables
}

// noteFormula records what a function that has a class comes to, where it is
// called. The class's proof serves for it only if that is the same everywhere.
func (e env) noteFormula(d *decl, f *formula, at syntax.Node) {
	r := e.run()
	if r.asModel != nil || d.wholeClass() == nil || f.body == nil {
		return
	}
	body := e.remember(moment{slot{d, -1}, e.time, false}, at, func() value {
		for i, name := range f.params {
			e = e.bind(name, expr.Tagged(name.Spelling, argumentTag-i))
		}
		return e.eval(f.body)
	})
	x, _ := body.(expr.Expr)
	if !slices.Contains(r.bodies[d], x) {
		r.bodies[d] = append(r.bodies[d], x)
	}
}

// argumentTag and the tags below it mark the arguments in noteFormula.
const argumentTag = -1 << 20

// named lists the functions that have a class, but for which the instance takes a formula.
func (r *run) named() (named []claim.Named) {
	for _, d := range r.plan.file.order {
		if len(r.bodies[d]) == 0 {
			continue
		}
		f, inner := r.top().formula(slot{d, 0})
		inner.noteFormula(d, f, d.name)
		n := claim.Named{Function: d.name.Spelling}
		if label := d.wholeClass().label; label != nil {
			n.ClassLabel = label.Spelling
		}
		n.Steady = len(r.bodies[d]) == 1 && r.bodies[d][0] != expr.Expr{}
		named = append(named, n)
	}
	return named
}
