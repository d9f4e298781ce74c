package proofs_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/proofs"
)

func logisticCase() *cases.Case {
	c, err := cases.Parse("logistic.case", []byte(`
state x in [0, 1]
param r = 2.5 in (0, 4]
x(t+1) = r*x*(1 - x)

claim stable
  assume 1 < r < 3
  show stable(point(x = 1 - 1/r))

claim slope
  show jacobian(origin)[1, 1] == r
`))
	if err != nil {
		log.Fatal(err)
	}
	return c
}

func ExampleEquilibria() {
	found, err := proofs.Equilibria(context.Background(), logisticCase(), proofs.Options{Set: []string{"r=2.5"}})
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range found.List {
		fmt.Printf("x = %.4g is %s, with eigenvalue %.4g\n", e.Points[0][0], e.Count.Stability(), real(e.Eigenvalues[0]))
	}
	fmt.Println("there is no other:", found.Complete)
	// Output:
	// x = 0 is unstable, with eigenvalue 2.5
	// x = 0.6 is stable, with eigenvalue -0.5
	// there is no other: true
}

// The points of the 2-cycle are (r + 1 ± √((r − 3)(r + 1)))/2r.
func ExampleCycles() {
	found, err := proofs.Cycles(context.Background(), logisticCase(), 2, proofs.Options{Set: []string{"r=3.2"}})
	if err != nil {
		log.Fatal(err)
	}
	for _, cycle := range found.List {
		fmt.Printf("%.5f is %s\n", cycle.Points, cycle.Count.Stability())
	}
	// Output: [[0.51304] [0.79946]] is stable
}

func ExampleHypotheses() {
	c := logisticCase()
	hypotheses, err := proofs.Hypotheses(c, "stable", proofs.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, h := range hypotheses {
		r, err := proofs.Check(context.Background(), c, "stable", proofs.Options{Without: []string{h}})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("without %s: %s\n", h, r.Verdict)
	}
	// Output:
	// without 1 < r: refuted
	// without r < 3: refuted
}

// An identity has no margin.
func ExampleResult_MarshalJSON() {
	r, err := proofs.Check(context.Background(), logisticCase(), "slope", proofs.Options{Prove: true})
	if err != nil {
		log.Fatal(err)
	}
	data, err := json.Marshal(r)
	if err != nil {
		log.Fatal(err)
	}
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(data, &fields); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %s\n", fields["Verdict"], fields["Margin"])
	// Output: "proved" null
}
