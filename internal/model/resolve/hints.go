package resolve

import (
	"maps"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/text/syntax"
)

// maxLemmaDepth bounds a chain of lemmas, each of which is proved again where it is used.
const maxLemmaDepth = 20

// checkLemmas makes sure that each lemma is a claim of the file, and that none rests on itself.
func (f *File) checkLemmas() {
	checked := map[string]bool{}
	var visit func(b *syntax.Block, path []string)
	visit = func(b *syntax.Block, path []string) {
		path = append(slices.Clip(path), b.ID)
		for _, l := range f.expand(b, fromClaim, map[*syntax.Block]bool{}) {
			switch first := slices.Index(path, l.Word); {
			case l.Keyword != "lemma" || checked[l.Word]:
			case f.claims[l.Word] == nil:
				panic(l.Errorf("there is no claim %s", l.Word).Hintf("%s", among(l.Word, sortedKeys(f.claims), "claims")))
			case first >= 0:
				panic(l.Errorf("these lemmas form a circle: %s, %s", strings.Join(path[first:], ", "), l.Word).
					Hintf("one of them must be proved without the others"))
			case len(path) > maxLemmaDepth:
				panic(l.Errorf("lemmas are nested beyond the limit of %d levels", maxLemmaDepth))
			default:
				visit(f.claims[l.Word], path)
			}
		}
		checked[b.ID] = true
	}
	for _, b := range f.tree.Claims {
		visit(b, nil)
	}
}

// hints evaluates the "by" lines among some lines, for an instance that is
// otherwise complete. It adds the terms that they read.
func (r *run) hints(lines []line, in *claim.Instance) (h claim.Hints) {
	for _, l := range lines {
		var quantities []claim.Quantity
		for _, item := range l.Items {
			of := r.top().alongOrbits(item).quantity(r.base, item)
			quantities = append(quantities, claim.Quantity{Text: item.Where().Text(), System: r.base.system.System, Of: of})
			r.include(in, item, of...)
		}
		switch l.Keyword {
		case "coordinates":
			h.Coordinates = append(h.Coordinates, quantities)
		case "lyapunov":
			h.Lyapunov = append(h.Lyapunov, quantities...)
		}
	}
	for _, l := range lines {
		if l.Keyword == "lemma" {
			h.Lemmas = append(h.Lemmas, r.lemma(r.plan.file.claims[l.Word], in))
		}
	}
	return h
}

// include adds to an instance the terms that the roots read, and returns all the variables that they do.
func (r *run) include(in *claim.Instance, at syntax.Node, roots ...expr.Expr) map[expr.Expr]bool {
	reached, terms := r.reach(at, roots...)
	in.Terms = slices.DeleteFunc(slices.Clone(r.terms), func(t claim.Term) bool {
		return !slices.Contains(terms, t) && !slices.Contains(r.bound, t) && !slices.Contains(in.Terms, t)
	})
	return reached
}

// lemma reads another claim under this one's settings. A variable or solution of
// the same name is the same one, and the lemma's other variables are bound in it.
func (r *run) lemma(b *syntax.Block, in *claim.Instance) (lemma claim.Lemma) {
	lemma.ID = b.ID
	own, other := r.plan, r.plan.file.gather(b, nil)
	merged := *own
	merged.locals, merged.ranges = maps.Clone(own.locals), maps.Clone(own.ranges)
	for _, d := range other.order {
		same := own.locals[d.name.Key]
		switch {
		case same != nil && same.kind == d.kind && d.kind != local:
		case d.kind == member:
			lemma.Obstacle = "it ranges over " + d.name.Spelling + ", and this claim does not"
			return lemma
		default:
			merged.locals[d.name.Key], merged.ranges[slot{d, 0}] = d, other.ranges[slot{d, 0}]
		}
	}
	r.plan, r.implied = &merged, nil
	defer func() { r.plan = own }()

	var needs []claim.Statement
	for _, l := range other.lines {
		for _, v := range l.Variables {
			if d := r.top().lookup(syntax.HeadName(v.Head).Key); isRange(v.Domain) && d != nil && d.kind != choice {
				name := v.Head.Where().Text()
				within := r.top().within(r.top().number(v.Head), name, v.Domain)
				needs = append(needs, claim.Statement{Text: name + " in " + v.Domain.Where().Text(), Cond: within})
			}
		}
		if l.Keyword == "assume" {
			needs = append(needs, r.statement(l.Condition))
		} else if l.Keyword == "show" {
			lemma.Shows = append(lemma.Shows, r.statement(l.Condition))
		}
	}
	r.bindLemma(&lemma, slices.Concat(r.implied, needs), in, b)
	lemma.Hints = r.hints(other.lines, in)
	return lemma
}

func (r *run) statement(condition syntax.Node) claim.Statement {
	return claim.Statement{Text: condition.Where().Text(), Cond: r.top().condition(condition)}
}

// bindLemma quantifies a lemma's shows over the variables that the instance
// lacks, under the assumptions on those. The other assumptions are its Needs.
func (r *run) bindLemma(lemma *claim.Lemma, assumptions []claim.Statement, in *claim.Instance, at syntax.Node) {
	lacking := func(c claim.Cond) (vars []claim.Variable) {
		reached := r.include(in, at, c.Reads()...)
		for _, s := range slices.SortedFunc(maps.Keys(r.variables), compareSlots) {
			if v := r.variables[s]; reached[v.Symbol] && !slices.Contains(claim.Symbols(in.Variables), v.Symbol) {
				vars = append(vars, *v)
			}
		}
		return vars
	}
	var inside []claim.Cond
	for _, a := range assumptions {
		if len(lacking(a.Cond)) == 0 {
			lemma.Needs = append(lemma.Needs, a)
		} else {
			inside = append(inside, a.Cond)
		}
	}
	for i, show := range lemma.Shows {
		if len(lacking(show.Cond)) > 0 {
			body := implies(all(inside...), show.Cond)
			lemma.Shows[i].Cond = r.forall(show.Text, lacking(body), body, at)
		}
	}
}
