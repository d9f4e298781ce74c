package proofs

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
)

// A planting is a quantity that is positive on a region, and a twin that is
// not positive, or not defined, at one known point. Both are in x ≥ 0 and y ≥ 0.
type planting struct {
	kind string
	// The twins differ in their ranges of x, or in their formulas.
	soundRange, faultyRange string
	sound, faulty           string
	x, y                    string
}

type planter struct{ *rand.Rand }

func (p planter) pick(from ...string) string { return from[p.IntN(len(from))] }

// fraction returns a number in (0, 1), which floats seldom hold.
func (p planter) fraction() string {
	return p.pick(fmt.Sprintf("0.%d", 1+p.IntN(99999)), fmt.Sprintf("(%d/97)", 1+p.IntN(96)))
}

// positive returns an expression that is defined and positive for all x, y ≥ 0.
func (p planter) positive(depth int) string {
	v, c := p.pick("x", "y"), p.fraction()
	if depth == 0 {
		return fmt.Sprintf(p.pick("%[2]s", "(%s + %s)", "(%s^2 + %s)", "(%s*y + %s)", "((%s - 1)^2 + %s)", "(1 - %[1]s/(%[1]s + %s))"), v, c)
	}
	return fmt.Sprintf(p.pick("%[1]s", "%[1]s", "(%s + %s)", "(%s*%s)", "(%s/%s)", "(%s + %s)", "(%s*%s)", "(%s/%s)",
		"sqrt(%[1]s)", "log(1 + %[1]s)", "min(%s, %s)", "%[1]s^0.7", "exp(-1/(1 + %[1]s))", "atan(%[1]s)"), p.positive(depth-1), p.positive(0))
}

func (p planter) plant() planting {
	c, d, whole := p.fraction(), p.fraction(), p.pick("[0, 1]", "(0, 1)", "[0, inf)", "(0, 1e6]")
	tiny := fmt.Sprintf("1e-%d", 3+p.IntN(60))
	fill := strings.NewReplacer("C", c, "D", d, "T", tiny).Replace
	square := p.pick("(x - C)^2", "(x^2 - 2*C*x + C^2)", "abs(x - C)", "((x - C)^2 + (y - D)^2)", "(x^2 - C^2)^2",
		"((x - C)^4 + abs(y - D))", "log((1 + x)/(1 + C))^2", "(sqrt(x) - sqrt(C))^2", "max(x - C, 2*(C - x))", "(x*D - y*C)^2")
	twins := func(kind, over, x string, pairs ...string) planting {
		i := 2 * p.IntN(len(pairs)/2)
		spell := func(s string) string { return fill(strings.ReplaceAll(s, "Q", "("+square+")")) }
		return planting{kind, over, over, spell(pairs[i]), spell(pairs[i+1]), x, d}
	}
	switch p.IntN(4) {
	case 0:
		return twins("needle", whole, c, "Q + T", "Q - T", "1 - 0.99*exp(-Q/T)", "1 - 1.01*exp(-Q/T)", "1 - T/(2*T + Q)", "1 - 2*T/(T + Q)")
	case 1:
		shapes := []string{"U", "U*(1 + y)", "U + (y - D)^2", "sqrt(U)", "U^1.5", "log(1 + U)", "1 - exp(-U)", "min(U, 1)", "U^2/(1 + U)", "tanh(U)", "U^(1 + y)"}
		shape, side := p.pick(shapes...), p.IntN(2)
		gap := fill(strings.ReplaceAll(shape, "U", []string{"(x - C)", "(C - x)"}[side]))
		return planting{"closed face", fill([]string{"(C, 2]", "[0, C)"}[side]), fill([]string{"[C, 2]", "[0, C]"}[side]), gap, gap, c, d}
	case 2:
		return twins("pole", whole, c, "1/(Q + T)", "1/Q", "1 + 0/(Q + T)", "1 + 0/Q", "(Q + T)/(Q + T)", "Q/Q", "1 + sqrt(Q)", "1 + sqrt(Q - T)",
			"exp(log(Q + T))", "1 + log(Q)^2", "1 + (Q + T)^(-0.3)", "1 + Q^(-0.3)", "1 + Q^0.3", "1 + (Q - T)^0.3", "2 + atan(1/(Q + T))", "2 + atan(1/Q)")
	}
	far := 101 + p.IntN(300)
	fill = strings.NewReplacer("C", c, "F", fmt.Sprint(far)).Replace
	return twins("far point", p.pick("[0, inf)", "(0, inf)"), fmt.Sprintf("2e%d", far),
		"1 + x/1eF", "1 - x/1eF", "1 - x/(1 + x)", "1 - 1e-F - x/(1 + x)", "x + 1 - log(1 + x)", "F*log(10) - log(1 + x)",
		"(x - 2eF)^2 + 1", "(x - 2eF)^2 - 1", "C + x^2 + x^3/1eF", "C + x^2 - x^3/1eF", "1/sqrt(1 + x)", "1/sqrt(1 + x) - 1/sqrt(1eF)")
}

// disguise returns a claim, with %[1]s for the range of x, that holds exactly
// where the quantity %[2]s is defined and positive.
func (p planter) disguise() string {
	a, b := p.positive(p.IntN(3)), p.positive(p.IntN(2))
	show := strings.NewReplacer("A", a, "B", b, "G", "(%[2]s)").Replace(p.pick(
		"G > 0", "A*G > 0", "G/A + B > B", "B - A*G < B", "not (A*G <= 0)", "G > 0 or A < 0", "A > 0 and G*B > 0",
		"A > 0 implies G > 0", "G > 0 iff A > 0", "min(G, A) > 0", "unstable([[1 + abs(G) + G, A], [0, 1/2]])",
		"stable([[1 - G/(1 + 2*abs(G)), 0], [A, 0]])", "forall(z in [0, 1], G*(A + z) > 0)"))
	return "claim c\n  for x in %[1]s\n  for y in " + p.pick("[0, 1]", "(0, 1)", "[0, inf)") + "\n" +
		p.pick("", "", "", "  assume x + y > 0\n", "  assume y*(1 - y) > 0\n", "  assume x < 1 or y < 1\n") + "  show x + y >= 0\n  show " + show + "\n"
}

func studyOf(t *testing.T, text string, set ...string) *study {
	t.Helper()
	c, err := cases.Parse("planted.case", []byte(text))
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	s, err := newStudy(c, "c", Options{Set: set})
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return s
}

// unsampled gives the verdict of the prover alone, with its lead confirmed.
func unsampled(t *testing.T, text string) Verdict {
	t.Helper()
	trial := studyOf(t, text).trials[0]
	attempt := trial.attempt(t.Context())
	switch w := trial.follow(t.Context(), attempt.Suspect); {
	case w.Status == claim.Fails:
		return Refuted
	case w.Status == claim.Undefined:
		return Undecided
	case attempt.Proved:
		return Proved
	}
	return Supported
}

var plantedClaims = flag.Uint64("planted", 600, "the number of claims with a planted violation")

func TestNoPlantedViolationIsProved(t *testing.T) {
	t.Parallel()
	made, proved, found := map[string]int{}, map[string]int{}, map[string]int{}
	for seed := range *plantedClaims {
		p := planter{rand.New(rand.NewPCG(seed, 4))}
		twins, form := p.plant(), p.disguise()
		sound, faulty := fmt.Sprintf(form, twins.soundRange, twins.sound), fmt.Sprintf(form, twins.faultyRange, twins.faulty)
		made[twins.kind]++

		// Only the z of a forall is left to give a value to.
		pinned := studyOf(t, faulty, "x="+twins.x, "y="+twins.y).trials[0]
		at := pinned.checker().Careful(t.Context(), slices.Repeat([]expr.Expr{expr.Int(0)}, len(pinned.sampled.Variables)))
		if at.Status == claim.Holds || at.Status == claim.Outside {
			t.Fatalf("seed %d plants nothing at x = %s, y = %s in\n%s", seed, twins.x, twins.y, faulty)
		}
		switch unsampled(t, faulty) {
		case Proved:
			t.Errorf("seed %d: this fails at x = %s, y = %s, and is proved:\n%s", seed, twins.x, twins.y, faulty)
		case Refuted, Undecided:
			found[twins.kind]++
		}
		switch unsampled(t, sound) {
		case Proved:
			proved[twins.kind]++
		case Refuted, Undecided:
			t.Errorf("seed %d: this is true, and is refuted:\n%s", seed, sound)
		}
	}
	// A prover that gave up at once would pass the rest of this test.
	for kind, n := range made {
		t.Logf("%s: of %d, %d true claims are proved and %d violations found", kind, n, proved[kind], found[kind])
		if proved[kind] < n*9/10 || found[kind] < n/2 {
			t.Errorf("%s: too few claims are settled", kind)
		}
	}
}
