package resolve

import (
	"fmt"
	"slices"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/normalform"
	"github.com/verdict/verdict/internal/text/syntax"
)

// The terms for bifurcations are the hypotheses of the usual theorems, written
// as comparisons of the formulas of package normalform. A formula may be
// undefined where an earlier hypothesis is false, which leaves their "and" false.

// maxExpandedStates and maxExpandedSteps bound the maps whose normal forms are written out.
const maxExpandedStates, maxExpandedSteps = 12, 16

// A localMap is the map near a solution, for one use of a term.
type localMap struct {
	*normalform.Expansion
	env
	solution *solution
	call     call
}

// localMap expands the map at the first argument. A second one is the parameter that moves.
func (e env) localMap(c call) localMap {
	s := e.solution(c.args[0])
	if s.target.Orbit != nil {
		panic(c.args[0].Where().Errorf("this needs a point, an equilibrium or a cycle, not an orbit"))
	}
	sys, span := s.system, s.system.Span(len(s.target.Points))
	if sys.Dim() > maxExpandedStates || span > maxExpandedSteps {
		panic(c.Errorf("normal forms are worked out for up to %d states, and for cycles and forcing of up to %d steps",
			maxExpandedStates, maxExpandedSteps).Hintf("verdict sweep finds the bifurcations of larger models"))
	}
	var p normalform.Parameter
	if len(c.args) > 1 {
		sys, p = env{frame: s.frame, inClaim: e.inClaim}.movingSystem(c.args[1])
	}
	e.run().spendOnJacobians(4*span*sys.Dim(), sys.System, c)
	x := s.target.Points[0]
	if !s.isGiven() {
		x = s.target.Points[s.shift%len(s.target.Points)]
	}
	return localMap{normalform.At(sys.System, x, s.shift, span, p), e, s, c}
}

// movingSystem returns the system with a new symbol in the place of a parameter. As
// in a derivative, all that is set or defined in terms of that moves with it.
func (e env) movingSystem(by syntax.Node) (*system, normalform.Parameter) {
	name, isName := syntax.Bare(by).(*syntax.Name)
	var d *decl
	if isName {
		d = e.lookup(name.Key)
	}
	if d == nil || d.kind == state || e.varies(d, by) {
		panic(by.Where().Errorf("%s is not a parameter", by.Where().Brief()).
			Hintf("name the parameter that moves, as in flip(E, r)"))
	}
	p := normalform.Parameter{Symbol: e.run().fresh(name.Spelling), Value: e.number(by)}
	sys := e.moved(slotOf(d, by), p.Symbol, 0, false).scenario.systemAt(by)
	if !slices.Contains(sys.Params(), p.Symbol) {
		e.run().remediable = true
		panic(by.Where().Errorf("the model does not depend on %s", name.Spelling).
			Hintf("name a parameter of its equations, or set one of those in terms of %s", name.Spelling))
	}
	return sys, p
}

// whereSmooth returns c, made undefined unless the solution is one and the map is smooth there.
func (m localMap) whereSmooth(c claim.Cond) claim.Cond {
	derivatives := m.Derivatives()
	m.run().spendOn(1, m.call, slices.Concat(derivatives, compared(c))...)
	smooth := claim.Defined("the map has three derivatives at "+m.call.args[0].Where().Text(), derivatives...)
	return m.atSolution(m.solution, provided(smooth, c, ""), m.call.args[0])
}

// A signTest compares a formula with 0. The name says what the formula is.
type signTest func(name string, x expr.Expr) claim.Cond

func comparedWithZero(relation claim.Relation, words string) signTest {
	return func(name string, x expr.Expr) claim.Cond {
		return &claim.Compare{Text: name + words, Relation: relation, Left: x, Right: expr.Int(0)}
	}
}

var (
	isZero     = comparedWithZero(claim.Equal, " is 0")
	isPositive = comparedWithZero(claim.Greater, " is positive")
	isNegative = comparedWithZero(claim.Less, " is negative")
)

// isNonzero means that |x| > 0. Unlike x != 0, floats leave that open where x is lost in rounding.
func isNonzero(name string, x expr.Expr) claim.Cond {
	means := comparedWithZero(claim.Greater, " is not 0")(name, x.Abs())
	differs := &claim.Not{Text: means.Wording(), Cond: isZero(name, x)}
	criteria := []claim.Cond{differs, isPositive(name, x), isNegative(name, x)}
	return &claim.Derived{Text: means.Wording(), Means: means, Criteria: criteria}
}

// each applies the test to some formulas.
func (test signTest) each(name string, formulas []expr.Expr) []claim.Cond {
	conds := make([]claim.Cond, len(formulas))
	for i, x := range formulas {
		conds[i] = test(name, x)
	}
	return conds
}

// someNonzero says that the formulas are not all 0.
func someNonzero(name string, formulas []expr.Expr) claim.Cond {
	return &claim.Not{Text: name + " is not 0", Cond: all(isZero.each(name, formulas)...)}
}

// differs says that two formulas are not equal. The text is what it would mean if they were.
func differs(x, y expr.Expr, text, negated string) claim.Cond {
	return &claim.Not{Text: negated, Cond: &claim.Compare{Text: text, Relation: claim.Equal, Left: x, Right: y}}
}

// cubicIs tests the sign of a cubic coefficient. Any one of its parts may show it.
func cubicIs(test signTest, c normalform.Coefficient) claim.Cond {
	const name = "the cubic coefficient"
	means, criteria := test(name, c.Value), []claim.Cond{test(name, c.Sum)}
	if len(c.Parts) > 1 {
		criteria = append(criteria, test.each(name, c.Parts)...)
	}
	return &claim.Derived{Text: means.Wording(), Means: means, Criteria: criteria}
}

// noOthersOnCircle says that a monic polynomial has no root on the unit circle.
func noOthersOnCircle(poly []expr.Expr) claim.Cond {
	const text = "no other multiplier is on the unit circle"
	one, n := expr.Int(1), len(poly)-1
	switch n {
	case 0:
		return all()
	case 1:
		other := poly[1].Neg()
		return all(differs(other, one, "the other multiplier is 1", "the other multiplier is not 1"),
			differs(other, one.Neg(), "the other multiplier is −1", "the other multiplier is not −1"))
	}
	companion := model.NewMatrix(n, n, func(i, j int) expr.Expr {
		switch i {
		case 0:
			return poly[j+1].Neg()
		case j + 1:
			return one
		}
		return expr.Int(0)
	})
	return &claim.Spectrum{Text: text, Is: claim.Hyperbolic, Matrix: companion}
}

// hasOnly says that z, which is 1 or −1, is the only multiplier on the circle, and is simple.
func (m localMap) hasOnly(z int) claim.Cond {
	f := normalform.FactorReal(m.CharPoly(), z)
	return all(isZero(fmt.Sprintf("the characteristic polynomial at %d", z), f.Gap), noOthersOnCircle(f.Others))
}

// hasOnlyPair says that only one pair of multipliers is on the circle, and not in strong resonance.
func (m localMap) hasOnlyPair() claim.Cond {
	f := normalform.FactorPair(m.CharPoly())
	sum := func(relation claim.Relation, bound int64) claim.Cond {
		text := fmt.Sprint("the sum of that pair ", relation, " ", bound)
		return &claim.Compare{Text: text, Relation: relation, Left: f.Sum, Right: expr.Int(bound)}
	}
	return all(
		comparedWithZero(claim.Equal, " has the product 1")("a pair of multipliers", f.Gap),
		sum(claim.Less, 2), sum(claim.Greater, -2),
		differs(f.Sum, expr.Int(-1), "there is a 1:3 resonance", "there is no 1:3 resonance"),
		differs(f.Sum, expr.Int(0), "there is a 1:4 resonance", "there is no 1:4 resonance"),
		noOthersOnCircle(f.Others),
	)
}

// bifurcation returns the built-in term with the given hypotheses.
func bifurcation(name string, hypotheses func(localMap) []claim.Cond) builtin {
	return builtin{name + "(E, PARAMETER)", 2, 2, true, func(e env, c call) value {
		m := e.localMap(c)
		return &claim.Derived{Text: c.Text(), Means: m.whereSmooth(all(hypotheses(m)...))}
	}}
}

// The names of the quantities in the hypotheses.
const (
	speed     = "the speed of crossing the circle"
	quadratic = "the quadratic coefficient"
	drift     = "the parameter's push along the critical direction"
)

func (m localMap) fold() []claim.Cond {
	u := m.Unit()
	return []claim.Cond{m.hasOnly(1), someNonzero(drift, u.Drift), someNonzero(quadratic, u.Quadratic)}
}

func (m localMap) transcritical() []claim.Cond {
	u := m.Unit()
	return []claim.Cond{
		m.hasOnly(1), all(isZero.each(drift, u.Drift)...), someNonzero(quadratic, u.Quadratic),
		isPositive("the discriminant for two crossing branches", u.Discriminant),
	}
}

func (m localMap) pitchfork() []claim.Cond {
	u := m.Unit()
	return []claim.Cond{
		m.hasOnly(1), all(isZero.each(drift, u.Drift)...), all(isZero.each(quadratic, u.Quadratic)...),
		isNonzero(speed, u.Mixed), cubicIs(isNonzero, u.Cubic),
	}
}

func (m localMap) flip() []claim.Cond {
	return []claim.Cond{m.hasOnly(-1), isNonzero(speed, m.FlipSpeed()), cubicIs(isNonzero, m.Flip())}
}

func (m localMap) neimarkSacker() []claim.Cond {
	if len(m.CharPoly()) == 2 {
		return []claim.Cond{isPositive("the number of pairs of multipliers", expr.Int(0))}
	}
	crosses := isNonzero(speed, m.NeimarkSackerSpeed())
	return []claim.Cond{m.hasOnlyPair(), crosses, cubicIs(isNonzero, m.NeimarkSacker())}
}

// A criticalPoint is a kind of point that has a direction.
type criticalPoint struct {
	is          claim.Cond
	coefficient normalform.Coefficient
	// positive says that a positive coefficient is the supercritical one.
	positive bool
}

// criticalPoints returns a flip point and a Neimark–Sacker point. No solution is both.
func (m localMap) criticalPoints() []criticalPoint {
	points := []criticalPoint{{m.hasOnly(-1), m.Flip(), true}}
	if len(m.CharPoly()) > 2 {
		points = append(points, criticalPoint{m.hasOnlyPair(), m.NeimarkSacker(), false})
	}
	return points
}

func (m localMap) notCritical() string {
	return m.call.args[0].Where().Text() + " is at no flip or Neimark–Sacker point, or is at a strong resonance"
}

// direction returns the term supercritical, or subcritical.
func direction(name string, super bool) builtin {
	return builtin{name + "(E)", 1, 1, true, func(e env, c call) value {
		m := e.localMap(c)
		var kinds, ways []claim.Cond
		for _, p := range m.criticalPoints() {
			sign := cubicIs(isPositive, p.coefficient)
			if p.positive != super {
				sign = cubicIs(isNegative, p.coefficient)
			}
			kinds, ways = append(kinds, p.is), append(ways, all(p.is, sign))
		}
		means := provided(either(kinds...), either(ways...), m.notCritical())
		return m.whereSmooth(&claim.Derived{Text: c.Text(), Means: means, Criteria: ways, Exclusive: true})
	}}
}

func (e env) normalForm(c call) value {
	m, r := e.localMap(c), e.run()
	t := claim.Cases{Text: c.Text(), Otherwise: m.notCritical()}
	var formulas []expr.Expr
	for _, p := range m.criticalPoints() {
		when := m.whereSmooth(p.is)
		t.Cases = append(t.Cases, claim.Case{When: when, Is: p.coefficient.Value})
		formulas = append(append(formulas, compared(when)...), p.coefficient.Value)
	}
	r.spendOn(1, c, formulas...)
	return intern(r, r.shared.key("normalform", formulas), func() *claim.Cases {
		t.Value = r.partial(t.Text)
		return &t
	}).Value
}
