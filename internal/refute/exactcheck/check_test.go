package exactcheck_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model/claim"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/refute/exactcheck"
	"github.com/verdict/verdict/internal/refute/floatcheck"
)

// The positive equilibrium is r − 1, and the slope there is 1/r.
const holt = "state x in [0, inf)\nparam r in (0, inf)\nx(t+1) = r*x/(1 + x)\n"

// The 2-cycle is born at r = 3, and its multiplier is 4 + 2r − r².
const logistic = "state x in [0, 1]\nparam r in (0, 4]\nx(t+1) = r*x*(1 - x)\n"

// checker returns the checker of a claim whose lines ";" separates, and a point with the value for each variable.
func checker(t *testing.T, model, lines, value string, prover exactcheck.Prover) (*exactcheck.Checker, []expr.Expr) {
	t.Helper()
	file, err := resolve.Load("test.case", model+"claim c\n "+strings.ReplaceAll(lines, ";", "\n"))
	if err != nil {
		t.Fatal(err)
	}
	instances, err := file.Instances("c", resolve.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	x, err := expr.Parse(value)
	if err != nil {
		t.Fatal(err)
	}
	point := slices.Repeat([]expr.Expr{x}, len(instances[0].Variables))
	return exactcheck.New(floatcheck.Compile(instances[0], nil), prover), point
}

func TestOutcomesAndWhatTheyRestOn(t *testing.T) {
	const certain = exactcheck.Basis(0)
	for _, test := range []struct {
		model, lines, r string
		status          claim.Status
		basis           exactcheck.Basis
	}{
		// Floats get each of these wrong, or cannot tell.
		{holt, "show r + 0.2 == 0.3", "0.1", claim.Holds, certain},
		{holt, "show r + 1e-30 <= r", "1", claim.Fails, certain},
		{holt, "show exp(r) > 1 + r + r^2/2", "1e-40", claim.Holds, certain},
		{holt, "show sqrt(r)^2 != r + 1e-50", "2", claim.Holds, certain},
		{holt, "show exp(log(r)) == r", "3", claim.Holds, exactcheck.Rounding},
		{holt, "show exp(log(r)) != r", "3", claim.Unsettled, exactcheck.Rounding},
		{holt, "show r approx 1.25", "1.255", claim.Holds, certain},
		{holt, "show r approx 1.25", "1.2550000000000000001", claim.Fails, certain},

		{holt, "show r > 1", "0", claim.Outside, certain},
		{holt, "assume r > 2; show r < 0", "2", claim.Outside, certain},
		{holt, "assume log(r - 2) > 0; show r < 0", "2", claim.Excluded, certain},
		{holt, "show 0*log(r - 2) == 0", "2", claim.Undefined, certain},
		{holt, "show log(r - 2) > 0 and r > 3", "2", claim.Fails, certain},
		{holt, "show log(r - 2) > 0 or r < 3", "2", claim.Holds, certain},
		{holt, "show log(r - 2) > 0 iff r < 3", "2", claim.Undefined, certain},

		{holt, "show stable(origin)", "1", claim.Fails, certain},
		{holt, "show unstable(origin)", "1 + 1e-40", claim.Holds, certain},
		{holt, "show stable(point(x = 1))", "3", claim.Undefined, certain},
		{holt, "show rho([[0, r], [1, 0]]) == 2", "4", claim.Holds, certain},
		{holt, "show equilibrium.x > 2", "3", claim.Fails, exactcheck.Uniqueness},
		{holt, "show equilibrium.x > 2", "0.5", claim.Unsettled, exactcheck.Uniqueness},
		{holt, "for E in equilibria; show stable(E)", "3", claim.Fails, certain},
		{holt, "for E in equilibria; show E.x < r", "3", claim.Holds, exactcheck.Listing},
		{holt, "show count(equilibria) == 3", "3", claim.Fails, certain},
		{logistic, "for C in cycles(2); show stable(C)", "3.45", claim.Fails, certain},
		{logistic, "for C in cycles(2); show C.x > C[1].x", "3.2", claim.Fails, certain},
		{logistic, "set x = 0.75; show x(100) == 0.75", "4", claim.Holds, certain},

		{holt, "show forall(z in [0, 1], z < r)", "1", claim.Fails, certain},
		{holt, "show forall(z in [0, 1), z < r)", "1", claim.Holds, exactcheck.Sampling},
		{holt, "show exists(z in [0, 1], z >= r)", "1", claim.Holds, certain},
		{holt, "show exists(z in [0, 1), z >= r)", "1", claim.Doubtful, exactcheck.Sampling},
		{holt, "assume forall(z in [0, 1), z < r); show r > 1", "1", claim.Doubtful, exactcheck.Sampling},
		{holt, "show sup(z in [0, 1], z) > r", "2", claim.Doubtful, exactcheck.Sampling},
		{holt, "show sup(z in [0, 1], log(z)) < r", "2", claim.Undefined, certain},
		{holt, "show limit(r*z/(1 + z), z) < r", "2", claim.Fails, certain},
		{holt, "show attracts(origin)", "2", claim.Fails, exactcheck.Simulation},
		{holt, "show attracts(equilibrium, x >= 0)", "2", claim.Fails, exactcheck.Simulation | exactcheck.Uniqueness},
	} {
		c, x := checker(t, test.model, test.lines, test.r, nil)
		if f := c.Careful(t.Context(), x); f.Status != test.status || f.Basis&^exactcheck.OpenPart != test.basis {
			t.Errorf("%s at r = %s: status %d on %q, want %d on %q", test.lines, test.r, f.Status, f.Basis, test.status, test.basis)
		}
	}
}

// Even with no prover, a second solution or a complete search can make an outcome certain.
func TestCertifyUsesSolutions(t *testing.T) {
	for _, test := range []struct {
		lines, r string
		status   claim.Status
	}{
		{"show attracts(origin)", "2.5", claim.Fails},
		{"show persistent(x - 0.7)", "2.5", claim.Fails},
		{"show equilibrium.x > 0.7", "2.5", claim.Fails},
		{"show equilibrium.x > 0", "0.5", claim.Undefined},
		{"show attracts(equilibria)", "3.2", claim.Fails},
	} {
		c, x := checker(t, logistic, test.lines, test.r, nil)
		if f := c.Certify(t.Context(), x); f.Status != test.status || !f.Basis.Certifies() {
			t.Errorf("%s at r = %s: status %d on %q, want %d", test.lines, test.r, f.Status, f.Basis, test.status)
		}
	}
}

// The prover must be asked about the very point, with nothing assumed.
func TestTheProverSettlesASampledQuantifier(t *testing.T) {
	prover := func(_ context.Context, in *claim.Instance) claim.Attempt {
		if r := in.Variables[0].Range; len(in.Assumptions) > 0 || r.Lo != expr.Int(1) || r.Hi != r.Lo {
			t.Errorf("it is asked about %v, with the assumptions %v", r, in.Assumptions)
		}
		_, isForall := in.Shows[0].Cond.(*claim.Forall)
		return claim.Attempt{Proved: isForall}
	}
	c, x := checker(t, holt, "assume r < 2; show exists(z in [0, 1), z >= r)", "1", prover)
	if f := c.Careful(t.Context(), x); f.Status != claim.Fails || !f.Basis.Certifies() {
		t.Errorf("status %d on %q", f.Status, f.Basis)
	}
}
