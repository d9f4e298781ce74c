package resolve

import (
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/text/syntax"
)

// plan prepares a claim, or with a nil claim the model, under the user's settings.
func (f *File) plan(claim *syntax.Block, s Settings) (p *plan, err error) {
	defer syntax.Catch(&err)
	var givens []*syntax.Block
	for _, name := range s.Use {
		if f.givens[name] == nil {
			return nil, fmt.Errorf("--use: %s has no given %q; %s", f.name, name, among(name, sortedKeys(f.givens), "givens"))
		}
		givens = append(givens, f.givens[name])
	}
	p = f.gather(claim, givens)
	c := checker{plan: p, sealed: true}
	if len(givens) > 0 {
		c.lines()
	}
	p.settings = map[slot]*setting{}
	for _, l := range p.lines {
		for _, e := range l.Equations {
			if l.Keyword == "set" {
				p.set(e, l.origin)
			}
		}
	}
	for i, text := range slices.Concat(s.Set, s.Cells) {
		if strings.TrimSpace(text) == "" {
			continue
		}
		source, from := "--set", fromSetFlag
		if i >= len(s.Set) {
			source, from = "cell", fromTable
		}
		equations, err := f.tree.ParseSettings(source, text)
		if err != nil {
			return nil, err
		}
		for _, e := range equations {
			if key := syntax.HeadName(e.Head).Key; claim == nil || p.settable(key) != nil || !f.quantifies(key) {
				c.setting(e, nil)
				p.set(e, from)
			}
		}
	}
	if err := p.drop(s.Without); err != nil {
		return nil, err
	}
	for _, text := range s.Assuming {
		condition, err := f.tree.ParseExpr("assumption", text)
		if err != nil {
			return nil, err
		}
		c.check(condition, nil)
		p.assume(condition)
	}
	return p, nil
}

// Settable returns the names that a column of a parameter table may set.
func (f *File) Settable() []string {
	return spellings(slices.DeleteFunc(slices.Clone(f.order), func(d *decl) bool {
		return d.kind != parameter && d.kind != choice && !d.isConstant()
	}))
}

// quantifies reports whether any for line in the file has the given name.
func (f *File) quantifies(key string) bool {
	for _, b := range slices.Concat(f.tree.Claims, f.tree.Givens) {
		for _, l := range b.Lines {
			for _, v := range l.Variables {
				if syntax.HeadName(v.Head).Key == key && (v.Domain == nil || isRange(v.Domain)) {
					return true
				}
			}
		}
	}
	return false
}

// drop leaves out hypotheses. Their spacing does not matter.
func (p *plan) drop(texts []string) error {
	p.dropped = map[*syntax.Variable]bool{}
	var stated []string
	for _, h := range p.hypotheses {
		stated = append(stated, h.text)
	}
	for _, text := range texts {
		matches := func(other string) bool {
			return strings.ReplaceAll(other, " ", "") == strings.ReplaceAll(text, " ", "")
		}
		if !slices.ContainsFunc(stated, matches) {
			return fmt.Errorf("--without: %q is not a hypothesis of every claim that is checked; %s",
				text, among(text, stated, "hypotheses"))
		}
		p.hypotheses = slices.DeleteFunc(p.hypotheses, func(h hypothesis) bool {
			if matches(h.text) && h.narrows != nil {
				p.dropped[h.narrows] = true
			}
			return matches(h.text)
		})
	}
	return nil
}

// set records a setting. A claim's line overrides a given that the claim uses,
// and --set overrides --use. Any other two that differ are a clash.
func (p *plan) set(e *syntax.Equation, from origin) {
	s := p.setting(e)
	s.origin = from
	old := p.settings[s.slot]
	switch {
	case old == nil:
		p.setOrder = append(p.setOrder, s.slot)
	case old.origin == fromGiven && from == fromClaim, old.origin == fromUseFlag && from == fromSetFlag, from == fromTable:
	case old.formula.class != nil && from == fromSetFlag && old.origin != fromSetFlag: // it fixes a member
	case old.origin == fromClaim && from == fromGiven, sameFormula(old.formula, s.formula):
		return
	case old.origin == fromSetFlag:
		panic(e.Errorf("%s is set twice", s.name()))
	default:
		by := "the claim"
		if old.origin == fromUseFlag {
			by = "--use"
		}
		panic(e.Errorf("this clashes with %s, which sets %s to %s", by, s.name(), old.formula.text()).
			Hintf("leave one of them out, or pick another claim with --claim"))
	}
	p.settings[s.slot] = s
}

// text returns a formula as a setting would spell its right side.
func (f *formula) text() string {
	if f.label != nil {
		return f.label.Spelling
	}
	return f.body.Where().Text()
}

func sameFormula(a, b *formula) bool {
	if a.label != nil || b.label != nil {
		return a == b
	}
	x, errX := expr.Parse(a.text())
	y, errY := expr.Parse(b.text())
	return slices.EqualFunc(a.params, b.params, func(p, q *syntax.Name) bool { return p.Key == q.Key }) &&
		(a.text() == b.text() || errX == nil && errY == nil && x == y && x.Op() == expr.OpConst)
}
