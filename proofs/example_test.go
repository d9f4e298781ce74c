package proofs_test

import (
	"context"
	"fmt"
	"log"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/proofs"
)

func ExampleCheck() {
	c, err := cases.Parse("logistic.case", []byte(`
state x in [0, 1]
param r in (1, 3]
x(t+1) = r*x*(1 - x)

claim settles
  show stable(equilibrium)
`))
	if err != nil {
		log.Fatal(err)
	}
	r, err := proofs.Check(context.Background(), c, "settles", proofs.Options{Prove: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Verdict, "at", r.At[0].Name, "=", r.At[0].Text, "certified:", r.Failure.Certified)
	// Output: refuted at r = 3 certified: true
}
