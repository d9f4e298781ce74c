package resolve

import (
	"fmt"
	"maps"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// Instances lowers a claim, once for each combination of the choices and finite
// ranges that it reads.
func (f *File) Instances(id string, s Settings) (instances []*claim.Instance, err error) {
	p, err := f.planClaim(id, s)
	if err != nil {
		return nil, err
	}
	defer syntax.Catch(&err)
	instances, _ = p.instances(f.claims[id])
	return instances, nil
}

// instances also returns the classes that they read.
func (p *plan) instances(b *syntax.Block) (all []*claim.Instance, classes []*class) {
	common := newShared()
	for path := []int{}; path != nil; {
		r := newRun(p, common, path)
		all = append(all, r.instance(b))
		classes = append(classes, r.classesRead...)
		if path = r.nextPath(); path != nil && len(all) == maxInstances {
			panic(b.Errorf("this claim's choices and finite ranges have more than the limit of %d combinations", maxInstances).Hintf("fix some of them with set"))
		}
	}
	return all, classes
}

// Hypotheses lists what Settings.Without can leave out of a claim: each
// assumption, split at "and" and at the links of a chain, and each range that
// narrows a parameter's own, and each line of a class that the claim reads.
func (f *File) Hypotheses(id string, s Settings) (texts []string, err error) {
	p, err := f.planClaim(id, s)
	if err != nil {
		return nil, err
	}
	defer syntax.Catch(&err)
	var read []*class
	if len(f.classes) > 0 {
		_, read = p.instances(f.claims[id])
	}
	for _, h := range p.hypotheses {
		if h.class == nil || slices.Contains(read, h.class) {
			texts = append(texts, h.text)
		}
	}
	return texts, nil
}

func (f *File) planClaim(id string, s Settings) (*plan, error) {
	if f.claims[id] == nil {
		return nil, fmt.Errorf("%s has no claim %q; %s", f.name, id, among(id, sortedKeys(f.claims), "claims"))
	}
	return f.plan(f.claims[id], s)
}

// checkEarly lowers the model, the definitions and each claim under their first
// choices, so that mistakes show before any work starts. It leaves out what
// settings could mend, and stops before it makes loading slow.
func (f *File) checkEarly() {
	common := newShared()
	attempt := func(b *syntax.Block, task func(*run)) {
		p, err := f.plan(b, Settings{})
		if err != nil {
			panic(err)
		}
		r := newRun(p, common, nil)
		r.early = true
		func() {
			defer syntax.Catch(&err)
			task(r)
		}()
		if err != nil && !r.remediable {
			panic(err)
		}
	}
	if len(f.states) > 0 {
		attempt(nil, func(r *run) { r.base.systemAt(f.states[0].name) })
	}
	for _, d := range f.order {
		if d.kind == definition && d.arity() == 0 && common.work < maxWork/4 {
			attempt(nil, func(r *run) { r.top().slot(slot{d, 0}, d.name) })
		}
	}
	for _, b := range f.tree.Claims {
		if common.work < maxWork/2 {
			attempt(b, func(r *run) { r.instance(b) })
		}
	}
}

func (r *run) instance(b *syntax.Block) *claim.Instance {
	in, top := &claim.Instance{}, r.top()
	var roots []expr.Expr
	for _, d := range r.plan.order {
		if d.kind == member {
			roots = append(roots, top.slot(slot{d, 0}, d.name).(*solution).target.Points[0][0])
		}
	}
	for _, h := range r.plan.hypotheses {
		if h.condition != nil && h.class == nil {
			in.Assumptions = append(in.Assumptions, r.assumptions(h)...)
		}
		if len(in.Assumptions) > maxAssumptions {
			panic(b.Errorf("this claim has more than the limit of %d assumptions", maxAssumptions))
		}
	}
	for _, l := range r.plan.lines {
		if l.Keyword == "show" {
			in.Shows = append(in.Shows, r.statement(l.Condition))
		}
	}
	r.startInSpace(b)
	in.Pinned = r.applySettings()
	in.Named = r.named()
	in.Assumptions = slices.Concat(r.classAssumptions(), r.implied, in.Assumptions)
	r.complete(in, b, roots)
	in.Hints = r.hints(r.plan.lines, in)
	in.Picks = r.sortedPicks() // a hint may read a choice too
	if len(in.Members()) > 0 && hasShare(in.Terms) && !r.early {
		u := r.unknowns[0]
		panic(b.Errorf("a share needs a formula for %s, as a class has no distribution", u.decl.name.Spelling).
			Hintf("give it one with set, or list its other alternatives in a for line"))
	}
	return in
}

// complete lists what an instance's statements and the roots read, and the picks that were made for them.
func (r *run) complete(in *claim.Instance, b *syntax.Block, roots []expr.Expr) {
	for _, s := range slices.Concat(in.Assumptions, in.Shows) {
		r.spend(size(s.Cond, maxWork), b)
		roots = append(roots, s.Cond.Reads()...)
	}
	reached := r.include(in, b, roots...)
	for _, s := range slices.SortedFunc(maps.Keys(r.variables), compareSlots) {
		if v := r.variables[s]; reached[v.Symbol] {
			in.Variables = append(in.Variables, *v)
			r.checkDistribution(s, in, b)
		}
	}
	in.Picks = r.sortedPicks()
	for _, v := range r.memberVariables() {
		// A formula keeps all its shape, so that a witness can give it whole.
		if v.Member == nil || reached[v.Symbol] {
			in.Variables = append(in.Variables, v)
		}
	}
}

func (r *run) sortedPicks() (picks []claim.Pick) {
	for _, p := range slices.SortedFunc(slices.Values(r.picks), func(a, b *pick) int { return compareSlots(a.slot, b.slot) }) {
		picks = append(picks, p.Pick)
	}
	return picks
}

// applySettings assumes the ranges of what is set, and returns the user's
// settings among them. Those count only if the claim reads them.
func (r *run) applySettings() (pinned []claim.Pick) {
	for _, s := range r.plan.setOrder {
		if set := r.plan.settings[s]; set.origin != fromSetFlag && !slices.Contains(r.read, set) {
			r.read = append(r.read, set)
		}
	}
	for i := 0; i < len(r.read); i++ {
		r.constrain(r.read[i])
	}
	for _, s := range slices.SortedFunc(slices.Values(r.plan.setOrder), compareSlots) {
		set := r.plan.settings[s]
		if set.origin != fromSetFlag || !slices.Contains(r.read, set) {
			continue
		}
		pick := claim.Pick{Name: set.head(), Text: set.formula.text()}
		isNumber := s.decl.arity() == 0 && set.formula.label == nil && len(syntax.Names(set.formula.body)) == 0
		if x, err := expr.Parse(pick.Text); isNumber && err == nil {
			pick.Value = x
		}
		pinned = append(pinned, pick)
	}
	return pinned
}

// assumptions evaluates a hypothesis, and splits it where a definition hid an "and".
func (r *run) assumptions(h hypothesis) []claim.Statement {
	c := r.top().condition(h.condition)
	r.spend(size(c, maxWork), h.condition)
	if _, terms := r.reach(h.condition, c.Reads()...); hasShare(terms) {
		panic(h.condition.Where().Errorf("a share cannot be assumed, as it is taken given the assumptions"))
	}
	parts := spliced[*claim.And]([]claim.Cond{c})
	var statements []claim.Statement
	for _, part := range parts {
		if r.isEquation(part) {
			r.remediable = r.early && len(r.plan.file.tree.Params) == 0
			panic(h.condition.Where().Errorf("no sample would meet this equation between continuous values").
				Hintf("solve it for one name and use set, as in set b = 1/a"))
		}
		text := part.Wording()
		if text == "" || len(parts) == 1 {
			text = h.text
		}
		statements = append(statements, claim.Statement{Text: text, Cond: part})
	}
	return statements
}

// isEquation reports whether a condition can hold only where continuous values are equal.
func (r *run) isEquation(c claim.Cond) bool {
	switch c := c.(type) {
	case *claim.Or:
		return !slices.ContainsFunc(c.Parts, func(c claim.Cond) bool { return !r.isEquation(c) })
	case *claim.And:
		return slices.ContainsFunc(c.Parts, r.isEquation)
	case *claim.Compare:
		vars := c.Reads()
		// A count, a limit or a supremum may well be the same over a whole region.
		return c.Relation == claim.Equal && c.Left != c.Right && len(vars) > 0 && !slices.ContainsFunc(vars, func(v expr.Expr) bool {
			switch t := r.definer[v].(type) {
			case *claim.Count, *claim.Limit, *claim.Sup:
				return true
			case *claim.Solution:
				// So may a component be zero, on a face of the state space.
				return t.Filter != model.Positive && (c.Left == v && c.Right.IsZero() || c.Right == v && c.Left.IsZero())
			}
			return false
		})
	}
	return false
}

// checkDistribution refuses a share over a variable that cannot be drawn.
func (r *run) checkDistribution(s slot, in *claim.Instance, b *syntax.Block) {
	v := r.variables[s]
	if v.Distribution.Family != claim.OverRange || v.Range.BoundedBelow() && v.Range.BoundedAbove() || !hasShare(in.Terms) {
		return
	}
	var roots []expr.Expr
	for _, a := range in.Assumptions {
		roots = append(roots, a.Cond.Reads()...)
	}
	for _, t := range in.Terms {
		if share, ok := t.(*claim.Share); ok {
			roots = append(roots, share.Value)
		}
	}
	if reached, _ := r.reach(b, roots...); reached[v.Symbol] {
		r.remediable = true
		panic(b.Errorf("a share needs a distribution for %s, whose range is unbounded", s.name()).
			Hintf("add a line such as for %s ~ normal(8, 3), or for %[1]s in (0, 10)", s.name()))
	}
}
