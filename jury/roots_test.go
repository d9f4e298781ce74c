package jury

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/internal/arith/interval"
)

func parse(coefficients string) []*big.Rat {
	return convert(strings.Fields(coefficients), func(text string) *big.Rat {
		r, _ := new(big.Rat).SetString(text)
		return r
	})
}

func product(factors ...[]*big.Rat) []*big.Rat {
	p := parse("1")
	for _, f := range factors {
		next := convert(make([]int, len(p)+len(f)-1), Rationals{}.Int)
		for i, a := range p {
			for j, b := range f {
				next[i+j].Add(next[i+j], new(big.Rat).Mul(a, b))
			}
		}
		p = next
	}
	return p
}

// checkAll tests both checkers in exact arithmetic, and the staged count. In
// float intervals they may give up, but not err.
func checkAll(t *testing.T, poly []*big.Rat, want Count) {
	t.Helper()
	if got := Jury(Rationals{}, poly); !got.Decided || got.Count != want {
		t.Errorf("Jury(%v) = %v, want %v", poly, got.Count, want)
	}
	if got := SchurCohn(Rationals{}, poly); !got.Decided || got.Count != want {
		t.Errorf("SchurCohn(%v) = %v, want %v", poly, got.Count, want)
	}
	if got, err := RootsRat(poly); err != nil || got != want {
		t.Errorf("RootsRat(%v) = %v, %v, want %v", poly, got, err, want)
	}
	enclosed := convert(poly, interval.Interval{}.FromRat)
	if got := Jury(interval.Field{}, enclosed); got.Decided && got.Count != want {
		t.Errorf("Jury(%v) = %v, want %v", enclosed, got.Count, want)
	}
	if got := SchurCohn(interval.Field{}, enclosed); got.Decided && got.Count != want {
		t.Errorf("SchurCohn(%v) = %v, want %v", enclosed, got.Count, want)
	}
}

func TestHardPolynomials(t *testing.T) {
	nearOne := parse("1 -131071/131072")
	for _, test := range []struct {
		poly []*big.Rat
		want Count
	}{
		{product(parse("1 -1"), parse("1 -0.3"), parse("1 0.4")), Count{2, 1, 0}},
		{product(nearOne, nearOne, nearOne), Count{3, 0, 0}},
		{parse("1 0.25 1 0.25"), Count{1, 2, 0}},
		{parse("1 -1.7 -1 0.8"), Count{2, 0, 1}},
		{parse("1 3 1"), Count{1, 0, 1}},
		{parse("1 1 -1"), Count{1, 0, 1}},
		{parse("1 0 2 0 1"), Count{0, 4, 0}},
		{parse("1 0 0 0 0 0"), Count{5, 0, 0}},
		{parse("-2 1"), Count{1, 0, 0}},
		{parse("0 0 1 -0.5"), Count{1, 0, 0}},
		{parse("7"), Count{}},
		{parse("1e-400 1"), Count{0, 0, 1}},
		// Lehmer's polynomial has one root outside, and its reciprocal inside.
		{parse("1 1 0 -1 -1 -1 -1 -1 0 1 1"), Count{1, 8, 1}},
	} {
		checkAll(t, test.poly, test.want)
	}
}

// fromRoots multiplies factors whose roots are known. Their sizes come from a
// few reciprocal values, so that singular tables are common.
func fromRoots(random *rand.Rand, degree int, sizes []*big.Rat) (poly []*big.Rat, want Count) {
	poly = parse("-3/7")
	for len(poly) <= degree {
		size := sizes[random.IntN(len(sizes))]
		factor := []*big.Rat{big.NewRat(1, 1), new(big.Rat).Mul(size, big.NewRat(int64(2*random.IntN(2)-1), 1))}
		if len(poly) < degree && random.IntN(2) == 0 {
			factor[1].Mul(size, big.NewRat(int64(random.IntN(7)-3), 2)) // twice a cosine
			factor = append(factor, new(big.Rat).Mul(size, size))
		}
		*[]*int{&want.Inside, &want.On, &want.Outside}[size.Cmp(factor[0])+1] += len(factor) - 1
		poly = product(poly, factor)
	}
	return poly, want
}

func TestPolynomialsFromKnownRoots(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pools := []string{"0 1/2 1 2", "1", "1/2 2", "1/3 2/3 3/2 3 1", "0.1 0.5 0.9 0.999", "0.99999 1 1.00001 0.3"}
	for i := range 120 {
		poly, want := fromRoots(random, 1+i/len(pools)%20, parse(pools[i%len(pools)]))
		checkAll(t, poly, want)
	}
}

// Small coefficients give every kind of singular row, often several in one table.
func TestCheckersAgreeOnSmallCoefficients(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	kinds := map[RowKind]int{}
	for i := range 1000 {
		poly := parse("1")
		for range 1 + i%12 {
			poly = append(poly, big.NewRat(int64(random.IntN(3)-1), 1))
		}
		table := Jury(Rationals{}, poly)
		for _, row := range table.Rows {
			kinds[row.Kind]++
		}
		checkAll(t, poly, table.Count)
		// Slightly larger and smaller circles give regular tables.
		if inner, outer := scaledCount(poly, "0.99999"), scaledCount(poly, "1.00001"); inner.Inside != table.Count.Inside || outer.Outside != table.Count.Outside {
			t.Errorf("%v: the count is %v, but %v and %v for nearby circles", poly, table.Count, inner, outer)
		}
	}
	if kinds[Derivative] < 100 || kinds[Shifted] < 100 {
		t.Errorf("too few singular rows were tried: %v", kinds)
	}
}

func scaledCount(poly []*big.Rat, radius string) Count {
	scaled, power := slices.Clone(poly), big.NewRat(1, 1)
	for i, c := range slices.Backward(poly) {
		scaled[i] = new(big.Rat).Mul(c, power)
		power.Mul(power, parse(radius)[0])
	}
	count, _ := RootsRat(scaled)
	return count
}

func TestHighDegrees(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, degree := range []int{30, MaxDegree / 2} {
		for _, sizes := range []string{"0.13 0.57 0.91 0.99", "0.37 0.83 1 1.21", "1/2 1 2"} {
			poly, want := fromRoots(random, degree, parse(sizes))
			if got, err := RootsRat(poly); err != nil || got != want {
				t.Errorf("degree %d, sizes %s: got %v, %v, want %v", degree, sizes, got, err, want)
			}
		}
	}
}

func TestEigenvalues(t *testing.T) {
	for _, test := range []struct {
		m    [][]float64
		want Count
	}{
		{[][]float64{{0.9, 0.9}, {0.9, 0.9}}, Count{1, 0, 1}},
		{[][]float64{{0, -1}, {1, 0}}, Count{0, 2, 0}},
		{[][]float64{{0, 0, 10}, {0.6, 0, 0}, {0, 0.5, 0}}, Count{0, 0, 3}},
		{[][]float64{{0.25, 0.75}, {0.5, 0.5}}, Count{1, 1, 0}},
	} {
		if got, err := Eigenvalues(test.m); err != nil || got != test.want {
			t.Errorf("Eigenvalues(%v) = %v, %v, want %v", test.m, got, err, test.want)
		}
	}
}

func TestBadInput(t *testing.T) {
	failure := func(_ Count, err error) error { return err }
	for _, test := range []struct {
		err  error
		want string
	}{
		{failure(Roots([]float64{0, 0})), "the polynomial is zero"},
		{failure(Roots(nil)), "the polynomial is zero"},
		{failure(Roots([]float64{1, math.NaN()})), "coefficient 2 is NaN"},
		{failure(Roots(slices.Repeat([]float64{1}, MaxDegree+2))), "the limit is 200"},
		{failure(Eigenvalues([][]float64{{1, 2}, {math.Inf(1), 0}})), "row 2, column 1 is +Inf"},
		{failure(Eigenvalues([][]float64{{1, 2, 3}, {4, 5, 6}})), "not square"},
		{failure(Eigenvalues(nil)), "empty"},
	} {
		if test.err == nil || !strings.Contains(test.err.Error(), test.want) {
			t.Errorf("got error %v, want %q", test.err, test.want)
		}
	}
}

// The conditions are all positive exactly for a stable polynomial.
func TestConditionsMatchKnownRoots(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for i := range 400 {
		poly, count := fromRoots(random, 1+i%7, parse("0.2 0.5 0.7 0.9 0.95 0.99 1 1.1"))
		least := slices.Min(convert(Conditions(Rationals{}, monic(Rationals{}, poly)), (*big.Rat).Sign))
		if (least > 0) != (count.Stability() == "stable") || least < 0 && count.Outside == 0 {
			t.Errorf("%v has the count %v, but its least condition has sign %d", poly, count, least)
		}
	}
}

func BenchmarkRoots(b *testing.B) {
	for _, test := range []struct {
		name, sizes string
		degree      int
	}{{"degree=4", "0.13 0.57 0.91", 4}, {"degree=30", "0.13 0.57 0.91", 30}, {"degree=100", "0.13 0.57 0.91", 100}, {"degree=100/marginal", "0.13 0.57 1", 100}} {
		poly, _ := fromRoots(rand.New(rand.NewPCG(1, 1)), test.degree, parse(test.sizes))
		b.Run(test.name, func(b *testing.B) {
			for b.Loop() {
				RootsRat(poly)
			}
		})
	}
}
