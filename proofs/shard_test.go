package proofs_test

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/proofs"
)

func text(r proofs.Result) string {
	failure := r.Failure
	r.Failure = nil
	return fmt.Sprintf("%+v %+v", r, failure)
}

// shards runs n shards and passes each through JSON, with a change to the text.
func shards(t *testing.T, c *cases.Case, o proofs.Options, n int, change *strings.Replacer) []proofs.Partial {
	t.Helper()
	parts := make([]proofs.Partial, n)
	for i := range parts {
		part, err := proofs.CheckShard(context.Background(), c, "c", o, i, n)
		if err != nil {
			t.Fatal(err)
		}
		data, err := json.Marshal(part)
		if err != nil {
			t.Fatal(err)
		}
		if err := json.Unmarshal([]byte(change.Replace(string(data))), &parts[i]); err != nil {
			t.Fatal(err)
		}
	}
	return parts
}

func TestThreadsAndShardsChangeNothing(t *testing.T) {
	for _, claim := range [][2]string{
		{stages, "assume 1 < R0 < 7; show stable(equilibrium)"},
		{stages, "assume R0 > 1; for E in positive(equilibria); show stable(E)"},
		{stages, "for b in (0, 9); show share(R0 > 1 and stable(equilibrium)) > 0.5"},
		{stages, "assume R0 < 1; show attracts(origin)"},
		{"", "for x, y in (0, 1); show x + y < 1.9999 or x < 0.5"},
		{"", "for x in [-1, 1]; show sqrt(x) >= 0"},
		{"", "for x in (0, 1); assume x > 1; show x > 0"},
	} {
		c, o := parse(t, claim[0], claim[1]), proofs.Options{Samples: 2500, Seed: 3, Jobs: 1}
		want := text(check(t, c, o))
		o.Jobs = 5
		if got := text(check(t, c, o)); got != want {
			t.Errorf("%s: five threads give\n%s\nand one gives\n%s", claim[1], got, want)
		}
		for _, n := range []int{3, 11} {
			r, err := proofs.Merge(context.Background(), c, "c", o, shards(t, c, o, n, strings.NewReplacer()))
			if got := text(r); err != nil || got != want {
				t.Errorf("%s: %d shards give\n%s, %v\nand one run gives\n%s", claim[1], n, got, err, want)
			}
		}
	}
}

func TestMergeTakesNoShardOnTrust(t *testing.T) {
	c, o := parse(t, "", "for x in (0, 1); show x^2 < x"), proofs.Options{Samples: 100}
	for _, change := range [][]string{
		{`"inner":`, `"witness":{"instance":0,"x":[0.5]},"inner":`},
		{`"inner":`, `"witness":{"instance":0,"x":[2]},"inner":`},
		{`"instance":0`, `"instance":1`},
		{`"x":[`, `"x":[0.5,`},
		{`"admitted":`, `"admitted":-`},
		{`"admitted":`, `"unknown":5,"admitted":`},
	} {
		if r, err := proofs.Merge(context.Background(), c, "c", o, shards(t, c, o, 1, strings.NewReplacer(change...))); err == nil {
			t.Errorf("with %s the verdict is %s", change[1], r.Verdict)
		}
	}
}
