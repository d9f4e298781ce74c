package proofs

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/prover"
	"github.com/verdict/verdict/internal/refute/family"
	"github.com/verdict/verdict/internal/refute/floatcheck"
)

// An instance with unknown functions is proved as it stands, but cannot be
// evaluated. It is sampled through trials in which families of formulas stand in.

// A drawing gives each unknown function of an instance a formula.
type drawing struct {
	of       *claim.Instance
	formulas map[string]*claim.Formula
}

// must passes on an instance that is lowered again. That fails only where a
// formula takes the claim beyond the limits on size.
func must(in *claim.Instance, err error) *claim.Instance {
	if err != nil {
		panic(relayed{err})
	}
	return in
}

func (s *study) membership(in *claim.Instance, function string) membership {
	return func(f *claim.Formula) *claim.Instance {
		v := resolve.Variant{Picks: in.Picks}
		if f != nil {
			v.Formulas = map[string]*claim.Formula{function: f}
		}
		return must(s.file.Membership(s.id, s.lowering, v, function))
	}
}

// families returns those for one of an instance's unknown functions.
func (s *study) families(in *claim.Instance, member claim.Variable) []claim.Formula {
	return s.membership(in, member.Symbol.Name()).families(member.Member.Arguments)
}

// drawings returns the ways in which an instance's unknown functions are drawn:
// all from each family in turn, and then each from a different one.
func (s *study) drawings(in *claim.Instance) (all []drawing) {
	members, most := in.Members(), 0
	lists := make([][]claim.Formula, len(members))
	for i, member := range members {
		if lists[i] = s.families(in, member); len(lists[i]) == 0 {
			return nil
		}
		most = max(most, len(lists[i]))
	}
	for stride := range min(2, len(members), most) {
		for k := range most {
			d := drawing{in, map[string]*claim.Formula{}}
			for i, member := range members {
				name := member.Symbol.Name()
				f := family.Rename(lists[i][(k+i*stride)%len(lists[i])], name)
				d.formulas[name] = &f
			}
			all = append(all, d)
		}
	}
	return all
}

func (s *study) drawnTrial(d drawing, index int) *trial {
	in := must(s.file.Instance(s.id, s.lowering, resolve.Variant{Picks: d.of.Picks, Formulas: d.formulas}))
	t := s.trialOf(s.withoutProvedLines(in), nil, index)
	t.drawing = d
	return t
}

// withoutProvedLines drops the lines of a class that a formula which is set in
// its place is proved to meet, so that no sample need test them.
func (s *study) withoutProvedLines(in *claim.Instance) *claim.Instance {
	out := *in
	for _, named := range in.Named {
		if !slices.ContainsFunc(in.Assumptions, func(a claim.Statement) bool { return a.Of == named.Function }) {
			continue
		}
		lines := s.membership(in, named.Function)(nil)
		open := unproved(lines)
		out.Assumptions = slices.DeleteFunc(slices.Clone(out.Assumptions), func(a claim.Statement) bool {
			i := slices.IndexFunc(lines.Shows, func(line claim.Statement) bool { return line.Text == a.Text })
			return a.Of == named.Function && i >= 0 && !slices.Contains(open, i)
		})
	}
	return &out
}

// covering returns the instance that takes the whole class for each of an
// instance's named members, or nil if that is itself or there is none. A proof
// of that one serves for both.
func (s *study) covering(in *claim.Instance) *claim.Instance {
	picks := slices.Clone(in.Picks)
	for _, named := range in.Named {
		i := slices.IndexFunc(picks, func(p claim.Pick) bool { return p.Name == named.Function })
		if i < 0 || !named.Steady || named.ClassLabel == "" {
			continue
		}
		offered := claim.Pick{Name: named.Function, Text: named.ClassLabel}
		takesClass := func(other *claim.Instance) bool { return slices.Contains(other.Picks, offered) }
		if slices.ContainsFunc(s.instances, takesClass) && s.isMember(in, picks[i]) {
			picks[i] = offered
		}
	}
	if slices.Equal(picks, in.Picks) {
		return nil
	}
	for _, other := range s.instances {
		if !slices.ContainsFunc(other.Picks, func(p claim.Pick) bool { return !slices.Contains(picks, p) }) {
			return other
		}
	}
	return nil
}

// isMember reports whether an alternative of a choice is proved to be in that choice's class.
func (s *study) isMember(in *claim.Instance, alternative claim.Pick) bool {
	if known, ok := s.members[alternative]; ok {
		return known
	}
	lines := s.membership(in, alternative.Name)(nil)
	proved := len(unproved(lines)) == 0
	// Unless the formula reads further choices, the answer is the same for every instance.
	if len(lines.Picks) == 1 {
		s.members[alternative] = proved
	}
	return proved
}

// attemptForClass tries to prove an instance with the whole class in place of each
// named member, where the claim does not range over the class itself.
// A formula is assumed to be in its class, and a label must be shown to be.
func (s *study) attemptForClass(ctx context.Context, in *claim.Instance) claim.Attempt {
	v := resolve.Variant{Picks: in.Picks}
	for _, named := range in.Named {
		isAssumed := func(a claim.Statement) bool { return a.Of == named.Function }
		if !named.Steady {
			continue
		}
		if slices.ContainsFunc(in.Assumptions, isAssumed) || len(unproved(s.membership(in, named.Function)(nil))) == 0 {
			v.Unknown = append(v.Unknown, named.Function)
		}
	}
	if len(v.Unknown) == 0 {
		return claim.Attempt{}
	}
	a := prover.Instance(ctx, must(s.file.Instance(s.id, s.lowering, v)))
	const conclusion = "That uses only the lines of the class, so it holds for the given %s."
	a.Steps = append(a.Steps, proof.Say(conclusion, strings.Join(v.Unknown, ", ")))
	return a
}

// spell returns a drawn function at a point of its trial, as a formula in its arguments alone.
func (d drawing) spell(member claim.Variable, values map[expr.Expr]expr.Expr) Coordinate {
	f, function := d.formulas[member.Symbol.Name()], &Function{}
	with := maps.Clone(values)
	for i, argument := range member.Member.Arguments {
		with[f.Arguments[i]] = argument.Symbol
		function.Arguments = append(function.Arguments, argument.Symbol.Name())
	}
	function.arguments, function.body = member.Member.Arguments, tidied(f.Body.Substitute(with))
	return Coordinate{Name: member.Symbol.Name(), Text: function.body.String(), Value: math.NaN(), Function: function}
}

// tidied writes −1·x as −x.
func tidied(e expr.Expr) expr.Expr {
	with := map[expr.Expr]expr.Expr{}
	for _, node := range expr.Nodes(e) {
		if a, b := node.Operands(); node.Op() == expr.OpMul && a == expr.Int(-1) {
			with[node] = b.Neg()
		}
	}
	return e.Substitute(with)
}

// isShape reports whether a variable belongs to a drawn formula, and not to the claim.
func (d drawing) isShape(v expr.Expr) bool {
	for _, f := range d.formulas {
		if slices.Contains(claim.Symbols(f.Shape), v) {
			return true
		}
	}
	return false
}

// milder tries the mildest family for each function of a witness, so that only
// the functions that matter stay awkward.
func (s *study) milder(ctx context.Context, t *trial, w witness) (*trial, witness) {
	if t.drawing.of == nil || w.Status != claim.Fails {
		return t, w
	}
	for _, member := range t.drawing.of.Members() {
		name := member.Symbol.Name()
		mild, d := family.Rename(s.families(t.drawing.of, member)[0], name), t.drawing
		if mild.Body == d.formulas[name].Body {
			continue
		}
		d.formulas = maps.Clone(d.formulas)
		d.formulas[name] = &mild
		other := s.drawnTrial(d, t.index)
		var x []expr.Expr
		for _, axis := range other.program().Space.Axes {
			// Tags aside, the two trials name their variables alike.
			i := slices.IndexFunc(t.sampled.Variables, func(v claim.Variable) bool {
				return v.Symbol.Name() == axis.Symbol.Name() && v.Range == axis.Range &&
					d.isShape(axis.Symbol) == t.drawing.isShape(v.Symbol)
			})
			if x = append(x, axis.Exact(axis.At(0))); i >= 0 {
				x[len(x)-1] = w.x[i]
			}
		}
		if other.checker().Quick(ctx, x).Status != claim.Fails {
			continue
		}
		if simpler := other.bestWitness(ctx, x); simpler.weight() >= w.weight() {
			t, w = other, simpler
		}
	}
	return t, w
}

// furtherSamples bounds the samples of searchMembers.
const furtherSamples = 24_000

// searchMembers draws further samples of the awkward families for a claim that is
// still open. A failure that needs a special shape fills little of their range.
func (s *study) searchMembers(ctx context.Context, r *Result) error {
	var awkward []*trial
	for k, t := range s.trials {
		mildest := k == 0 || s.trials[k-1].drawing.of != t.drawing.of
		if t.drawing.of != nil && !mildest && t.program().Cost < floatcheck.Simulating {
			awkward = append(awkward, t)
		}
	}
	if len(awkward) == 0 {
		return nil
	}
	var sum tally
	quiet, drawn := s.Options, s.units()/len(s.trials)
	quiet.Progress = nil
	units := min(furtherSamples, 3*s.samplesOf(awkward[0].index)*len(s.trials)) / unitSize
	fold(ctx, quiet, 0, units, func(w *worker, u int) tally {
		return awkward[u%len(awkward)].survey(w, (drawn+u/len(awkward))*unitSize, unitSize)
	}, sum.add)
	if sum.Witness == nil {
		return nil
	}
	r.Samples += sum.Admitted
	_, err := s.reportSample(ctx, *sum.Witness, r)
	return err
}

// surveyEqualMembers samples the members that are one and the same function. Two
// functions may be tied so closely that no others meet the assumptions. These
// samples have no room around them, so none counts as interior.
func (s *study) surveyEqualMembers(ctx context.Context, sum *tally) {
	for _, t := range slices.Clone(s.trials) {
		if t.drawing.of == nil || len(t.drawing.formulas) < 2 || sum.Admitted > 0 {
			continue
		}
		d := drawing{t.drawing.of, map[string]*claim.Formula{}}
		for name, f := range t.drawing.formulas {
			shared := family.Shared(*f, name)
			d.formulas[name] = &shared
		}
		equal := s.drawnTrial(d, len(s.trials))
		s.trials = append(s.trials, equal)
		found := equal.survey(newWorker(ctx), 0, unitSize)
		found.Interior, found.InteriorUnknown = 0, 0
		sum.add(found)
		return
	}
}

// undrawn says why samples say nothing of a class, or returns "" if they do.
func (s *study) undrawn(ctx context.Context) string {
	w := newWorker(ctx)
	for _, in := range s.instances {
		members := in.Members()
		if len(members) == 0 || s.covering(in) != nil {
			continue
		}
		if slices.ContainsFunc(s.trials, func(t *trial) bool { return t.drawing.of == in && !t.hasNoVolume(w) }) {
			continue
		}
		var classes []string
		for _, member := range members {
			classes = append(classes, member.Member.Class)
		}
		return fmt.Sprintf("no member of %s that meets the assumptions is among the formulas that are drawn",
			strings.Join(slices.Compact(classes), " or "))
	}
	return ""
}
