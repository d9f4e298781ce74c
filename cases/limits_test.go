package cases

import (
	"fmt"
	"strings"
	"testing"

	"github.com/verdict/verdict/internal/model/resolve"
)

// numbered joins n copies of a pattern, in which # is 1 to n, and @ one less.
func numbered(n int, pattern string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(strings.NewReplacer("#", fmt.Sprint(i+1), "@", fmt.Sprint(i)).Replace(pattern))
	}
	return text.String()
}

func lower(source string) error {
	c, err := Parse("limit.case", []byte(source))
	if err != nil {
		return err
	}
	if len(c.Claims()) > 0 {
		_, err = c.file().Instances("c", resolve.Settings{})
	} else {
		_, err = c.file().Model(resolve.Settings{})
	}
	return err
}

func TestLimits(t *testing.T) {
	repeat, fill := strings.Repeat, func(format string) func(int) string {
		return func(n int) string { return fmt.Sprintf(format, n) }
	}
	for _, c := range []struct {
		limit          string
		within, beyond int
		source         func(n int) string
	}{
		{"1048576 bytes", 1<<20 - 6, 1<<20 - 5, func(n int) string { return "x' = x" + repeat("\n", n) }},
		{"200000 names, numbers and signs", 190_000, 200_000, func(n int) string { return "x' = x\nf(u) = max(u" + repeat(",u", n/2) + ")" }},
		{"5000 names", 4999, 5000, func(n int) string { return "x' = x\n" + numbered(n, "param a#\n") }},
		{"1000 characters", 1000, 1001, func(n int) string { return "x' = " + repeat("a", n) }},
		{"1000 digits", 1000, 1001, func(n int) string { return "x' = " + repeat("1", n) }},
		{"200 levels", 200, 201, func(n int) string { return "x' = " + repeat("(", n) + "x" + repeat(")", n) }},
		{"200 levels", 200, 201, func(n int) string { return "x' = " + repeat("-", n) + "x" }},
		{"200 levels", 200, 201, func(n int) string { return "x' = x" + repeat("^x", n) }},
		{"5000 levels", 2400, 2500, func(n int) string { return "a0 = x\n" + numbered(n, "a# = a@ + 1\n") + fill("x' = a%d")(n) }},
		{"5000 levels", 0, 1, func(n int) string { return "x' = f(x)\nf(u) = u" + repeat("*f(u)", n) }},
		{"200 states", 200, 201, func(n int) string { return numbered(n, "x#' = x1\n") }},
		{"200 states", 98, 100, fill("x(t+1) = x(t-100)\ny(t+1) = y(t-%d)")},
		{"100 steps", 100, 101, fill("x(t+1) = x(t-%d)")},
		{"100 steps", 100, 101, fill("x(t+%d) = x")},
		{"1000 steps", 1000, 1001, fill("x' = pulse(%d, 2)*x")},
		{"1000 steps", 500, 501, fill("x' = pulse(%d, 2)*x + periodic(0, 1)")},
		{"1000 steps", 1000, 1001, fill("x' = x\nclaim c\n show count(cycles(%d)) == 0")},
		{"1000000 steps", 1_000_000, 1_000_001, fill("x' = x/2\nclaim c\n show x(%d) > 0")},
		{"limit of 100000", 100_000, 100_001, fill("x' = x^-%d")},
		{"limit of 100000", 5, 9, fill("x' = x*9^9^%d")},
		{"limit of 1000", 1000, 1001, fill("x' = 1e-%d*x")},
		{"400000 operations", 10, 60, func(n int) string {
			return "f0(u) = u^2\n" + numbered(n, "f#(u) = f@(f@(u))\n") + fill("x' = f%d(x)")(n)
		}},
		{"400000 operations", 5, 1000, func(n int) string { return "f(u) = exp(u^2)/(1 + u)\nx' = f" + repeat("'", n) + "(x)" }},
		{"1000 assumptions", 1000, 1001, func(n int) string { return "claim c\n for a in (0, 1)\n show a > 0" + numbered(n, "\n assume a < #") }},
		{"4096 values", 4096, 4097, func(n int) string { return "param a in {1" + numbered(n-1, ", 1#") + "}\nclaim c\n show a > 0" }},
		{"4096 combinations", 8, 13, func(n int) string {
			return numbered(n, "param a# in {1, 2}\n") + "claim c\n show 0 < 1" + numbered(n, " + a#")
		}},
	} {
		if err := lower(c.source(c.within)); err != nil {
			t.Errorf("within %s: %v", c.limit, err)
		}
		if err := lower(c.source(c.beyond)); err == nil || !strings.Contains(err.Error(), "limit of") || !strings.Contains(err.Error(), c.limit) {
			t.Errorf("beyond %s: got %v", c.limit, err)
		}
	}
}
