package proofs_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/prover"
	"github.com/verdict/verdict/proofs"
)

var classClaims = flag.Int("class-claims", 300, "the number of generated claims about classes of functions")

// classLines are the lines from which classes are put together.
var classLines = []string{
	"0 < s(z)", "s(z) < 1", "s'(z) < 0", "diff(z*s(z), z) > 0", "limit(z*s(z), z) < inf",
	"s'(z) <= 0", "s'(z) >= 0", "s(0) == 0.5", "z*s(z) <= 2", "s'(z) > -1",
}

// knownFunctions lists functions with their derivatives, and the lines that each meets, worked out by hand.
var knownFunctions = []struct {
	value, slope func(float64) float64
	meets        []int
}{
	{func(z float64) float64 { return 0.5 / (1 + z) },
		func(z float64) float64 { return -0.5 / (1 + z) / (1 + z) },
		[]int{0, 1, 2, 3, 4, 5, 7, 8, 9}},
	{func(z float64) float64 { return 0.9 / (1 + 9*z) },
		func(z float64) float64 { return -8.1 / (1 + 9*z) / (1 + 9*z) },
		[]int{0, 1, 2, 3, 4, 5, 8}},
	{func(z float64) float64 { return 0.99 / (1 + z/100) },
		func(z float64) float64 { return -0.0099 / math.Pow(1+z/100, 2) },
		[]int{0, 1, 2, 3, 4, 5, 9}},
	{func(z float64) float64 { return 0.5 / math.Sqrt(1+z/8+z*z) },
		func(z float64) float64 { return -0.25 * (0.125 + 2*z) / math.Pow(1+z/8+z*z, 1.5) },
		[]int{0, 1, 2, 3, 4, 5, 7, 8, 9}},
	{func(z float64) float64 { return 0.5 * math.Exp(-z) },
		func(z float64) float64 { return -0.5 * math.Exp(-z) },
		[]int{0, 1, 2, 4, 5, 7, 8, 9}},
	{func(z float64) float64 { return 3 / (1 + 2*z) },
		func(z float64) float64 { return -6 / (1 + 2*z) / (1 + 2*z) },
		[]int{0, 2, 3, 4, 5, 8}},
	{func(float64) float64 { return 0.5 }, func(float64) float64 { return 0 }, []int{0, 1, 3, 5, 6, 7, 9}},
	{func(z float64) float64 { return 0.5 + z }, func(float64) float64 { return 1 }, []int{0, 3, 6, 7, 9}},
	{func(z float64) float64 { return 0.5 - 2*z }, func(float64) float64 { return -2 }, []int{1, 2, 4, 5, 7, 8}},
	{func(z float64) float64 { return (0.5 + 2*z) / (1 + z) / (1 + z) },
		func(z float64) float64 { return (1 - 2*z) / math.Pow(1+z, 3) },
		[]int{0, 1, 3, 4, 7, 8, 9}},
}

// A classTerm is a formula in u, v and two members, with its value computed apart from the code under test.
type classTerm struct {
	text string
	at   func(u, v float64, members [2]int) float64
}

func randomArgument(r *rand.Rand, depth int) classTerm {
	switch r.IntN(5 + min(depth, 1)) {
	case 0:
		return classTerm{"0", func(_, _ float64, _ [2]int) float64 { return 0 }}
	case 1, 2:
		return classTerm{"u", func(u, _ float64, _ [2]int) float64 { return u }}
	case 3:
		return classTerm{"v", func(_, v float64, _ [2]int) float64 { return v }}
	case 4:
		return classTerm{"(u + v)", func(u, v float64, _ [2]int) float64 { return u + v }}
	}
	inner := randomClassTerm(r, 0)
	return classTerm{"abs(" + inner.text + ")", func(u, v float64, m [2]int) float64 {
		return math.Abs(inner.at(u, v, m))
	}}
}

func randomClassTerm(r *rand.Rand, depth int) classTerm {
	x, which, form := randomArgument(r, depth), r.IntN(8)/7, r.IntN(7)
	text := []string{"F(X)", "F(X)", "X*F(X)", "X*F(X)", "F'(X)", "(F(X) + X*F'(X))", "(F(X) + X)"}[form]
	return classTerm{
		strings.NewReplacer("X", x.text, "F", []string{"f", "g"}[which]).Replace(text),
		func(u, v float64, m [2]int) float64 {
			z, known := x.at(u, v, m), knownFunctions[m[which]]
			s, slope := known.value(z), known.slope(z)
			return []float64{s, s, z * s, z * s, slope, s + z*slope, s + z}[form]
		},
	}
}

// Each claim compares two terms on a class. Known members of the class plant
// the false ones: a claim that fails for one of them must not be proved.
func TestGeneratedClassClaimsAreProvedOnlyIfTrue(t *testing.T) {
	proved, planted, refuted := 0, 0, 0
	for seed := range *classClaims {
		// Few classes serve many claims, as finding a class's families takes longer than a claim.
		lines := randomClass(rand.New(rand.NewPCG(14, uint64(seed/75))))
		r := rand.New(rand.NewPCG(15, uint64(seed)))
		left, right, strict := randomClassTerm(r, 1), randomClassTerm(r, 1), r.IntN(3) == 0
		text := "class C(s)\n  for z in [0, inf)\n"
		for _, i := range lines {
			text += "  assume " + classLines[i] + "\n"
		}
		ordered := r.IntN(2) == 0
		text += fmt.Sprintf("function f, g in C\nparam u, v in [0, inf)\nclaim c\n  show %s %s %s\n",
			left.text, map[bool]string{true: "<", false: "<="}[strict], right.text)
		if ordered {
			text += "  assume u < v\n"
		}
		c, err := cases.Parse("generated", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		isFalse, isProved := failsForAKnownMember(lines, left, right, strict, ordered), provedAlone(t, c)
		if isFalse {
			planted++
		}
		// Drawn members are a second check on each proof, and must refute most of what is false.
		if !isProved && (!isFalse || planted%20 != 0) {
			continue
		}
		result, err := proofs.Check(t.Context(), c, "c", proofs.Options{Samples: 200, Jobs: 1})
		switch {
		case err != nil:
			t.Fatalf("%s: %v", text, err)
		case isProved && (isFalse || result.Verdict == proofs.Refuted):
			t.Errorf("a false claim is proved (any witness is %v):\n%s", result.At, text)
		case isProved:
			proved++
		case result.Verdict == proofs.Refuted && result.Failure.Certified:
			refuted++
		}
	}
	t.Logf("%d proved; %d known to be false, of which %d of %d tried are refuted", proved, planted, refuted, planted/20)
	if proved < *classClaims/15 || planted < *classClaims/2 || refuted < planted/25 {
		t.Error("too few are proved, planted or refuted")
	}
}

// randomClass picks most of the lines that one known function meets.
func randomClass(r *rand.Rand) []int {
	lines := slices.Clone(knownFunctions[r.IntN(len(knownFunctions))].meets)
	return slices.DeleteFunc(lines, func(int) bool { return r.IntN(4) == 0 })
}

func failsForAKnownMember(lines []int, left, right classTerm, strict, ordered bool) bool {
	var members []int
	for i, known := range knownFunctions {
		if !slices.ContainsFunc(lines, func(line int) bool { return !slices.Contains(known.meets, line) }) {
			members = append(members, i)
		}
	}
	grid := []float64{0, 0.015625, 0.25, 0.5, 1, 2, 8}
	for n := range len(members) * len(members) * len(grid) * len(grid) {
		u, v, pair := grid[n%len(grid)], grid[n/len(grid)%len(grid)], n/len(grid)/len(grid)
		chosen := [2]int{members[pair%len(members)], members[pair/len(members)]}
		gap := left.at(u, v, chosen) - right.at(u, v, chosen)
		if (!ordered || u < v) && (gap > 1e-9 || strict && gap == 0) {
			return true
		}
	}
	return false
}

// provedAlone asks the prover, without sampling first.
func provedAlone(t *testing.T, c *cases.Case) bool {
	instances, err := (*resolve.File)(c).Instances("c", resolve.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return prover.Instance(t.Context(), instances[0]).Proved
}
