package proofs

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

var generatedBifurcations = flag.Uint64("bifurcations", 20, "the number of generated bifurcations")

// A plantedBifurcation is a normal form with random coefficients, some of them 0,
// in coordinates that hide it. It is critical at p = 0, whatever the parameter k is.
type plantedBifurcation struct {
	model string
	// truths holds what each term is there. One that it lacks is undefined.
	truths map[string]bool
}

var bifurcationTerms = []string{
	"fold(E, p)", "transcritical(E, p)", "pitchfork(E, p)", "flip(E, p)", "neimark_sacker(E, p)",
	"supercritical(E)", "subcritical(E)", "normalform(E) > 0",
}

func plantBifurcation(random *rand.Rand) plantedBifurcation {
	pick := func(options ...int) int { return options[random.IntN(len(options))] }
	speed, square, cube, push := pick(0, 1, -2, 1), pick(0, 0, 1, -2), pick(0, 1, -1, -4), pick(0, 0, 3)
	// The multiplier of w, in halves, is on the circle in one case out of six.
	halves := pick(1, -1, 0, 6, -3, pick(2, -2))
	simple := halves != 2 && halves != -2
	truths := map[string]bool{}
	for _, term := range bifurcationTerms[:5] {
		truths[term] = false
	}
	direct := func(coefficient int, isSuper bool) {
		truths["supercritical(E)"], truths["subcritical(E)"] = coefficient != 0 && isSuper, coefficient != 0 && !isSuper
		truths["normalform(E) > 0"] = coefficient > 0
	}
	nextU, nextV := "", "v/4"
	switch random.IntN(3) {
	case 0:
		nextU = fmt.Sprintf("(%d)*p + (1 + (%d)*p)*u + (%d)*u^2 + (%d)*u^3", push, speed, square, cube)
		truths["fold(E, p)"] = simple && push != 0 && square != 0
		truths["transcritical(E, p)"] = simple && push == 0 && square != 0 && speed != 0
		truths["pitchfork(E, p)"] = simple && push == 0 && square == 0 && speed != 0 && cube != 0
	case 1:
		nextU = fmt.Sprintf("(-1 + (%d)*p)*u + (%d)*u^2 + (%d)*u^3", speed, square, cube)
		coefficient := cube + square*square
		if truths["flip(E, p)"] = simple && speed != 0 && coefficient != 0; simple {
			direct(coefficient, coefficient > 0)
		}
	default:
		// These are the cosine and sine of the angle, in fifths. With the cosine 0 it is resonant.
		angle := [][2]int{{3, 4}, {-4, 3}, {4, -3}, {0, 5}}[random.IntN(4)]
		growth := fmt.Sprintf("(1 + (%d)*p + (%d)*(u^2 + v^2))/5", speed, cube)
		nextU = fmt.Sprintf("%s*((%d)*u - (%d)*v)", growth, angle[0], angle[1])
		nextV = fmt.Sprintf("%s*((%d)*u + (%d)*v)", growth, angle[1], angle[0])
		simple = simple && angle[0] != 0
		if truths["neimark_sacker(E, p)"] = simple && speed != 0 && cube != 0; simple {
			direct(cube, cube < 0)
		}
	}
	// Each change of one coordinate by a function of the others can be undone.
	shears := []string{"k*@", "@^2", "k*@^2 - @", "p*@ + p", "0", "2*@"}
	shear := func() func(string) string {
		form := shears[random.IntN(len(shears))]
		return func(of string) string { return "(" + strings.ReplaceAll(form, "@", of) + ")" }
	}
	f, g, h := shear(), shear(), shear()
	return plantedBifurcation{truths: truths, model: "param p = 0\nparam k in [1, 2]\n" +
		fmt.Sprintf("u = x - 1 + %s\nw = z + %s\nv = y + %s\n", f("y"), g("u"), h("w")) +
		fmt.Sprintf("U = %s\nV = %s\nW = (%d + p)*w/2\nY = V - %s\n", nextU, nextV, halves, h("W")) +
		fmt.Sprintf("x(t+1) = U + 1 - %s\ny(t+1) = Y\nz(t+1) = W - %s\n", f("Y"), g("U")) +
		"claim c\n  let E = point(x = 1, y = 0, z = 0)\n"}
}

func TestGeneratedBifurcations(t *testing.T) {
	t.Parallel()
	trial := claimTrial{t, map[string]int{}}
	for seed := range *generatedBifurcations {
		random := rand.New(rand.NewPCG(seed, 17))
		planted := plantBifurcation(random)
		// A term that holds is the telling one to try, if there is one.
		term := bifurcationTerms[random.IntN(len(bifurcationTerms))]
		for tries := 0; tries < 4 && !planted.truths[term]; tries++ {
			term = bifurcationTerms[random.IntN(len(bifurcationTerms))]
		}
		holds, defined := planted.truths[term]
		g := generatedClaim{text: planted.model + "  show " + term + "\n", negated: planted.model + "  show not " + term + "\n"}
		g.plain = g.text
		g.found[knownTrue], g.found[knownFalse], g.found[knownUndefined] = holds, defined && !holds, !defined
		g.wide = g.found
		if faults := trial.faults(g); faults != nil {
			t.Errorf("seed %d: %q\n%s", seed, faults, g.text)
		}
		if holds {
			trial.counts["true"]++
		}
	}
	t.Log(trial.counts)
	if trial.counts["prover: proved"] < trial.counts["true"]*3/4 {
		t.Errorf("too few are proved: %v", trial.counts)
	}
}
