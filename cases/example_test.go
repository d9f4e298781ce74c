package cases_test

import (
	"fmt"
	"log"

	"github.com/verdict/verdict/cases"
)

func ExampleParse() {
	c, err := cases.Parse("models/logistic.case", []byte(`
title "The logistic map"
param r in (1, 4]
x(t+1) = r*x*(1 - x)

claim stable "The positive equilibrium is always stable"
  show stable(equilibrium)
  expect refuted`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %s\n", c.Name(), c.Title())
	for _, claim := range c.Claims() {
		fmt.Printf("%s: %s (%s)\n", claim.ID, claim.Words, claim.Expect)
	}
	// Output:
	// logistic: The logistic map
	// stable: The positive equilibrium is always stable (refuted)
}

func ExampleParse_mistake() {
	_, err := cases.Parse("slip.case", []byte("param gamma = 0.5\nx(t+1) = gama*x"))
	fmt.Println(err)
	// Output:
	// slip.case:2:10: gama is not declared
	//     x(t+1) = gama*x
	//              ^
	//   hint: did you mean gamma?
}

func ExampleSource() {
	const name = "ackleh-deleenheer-2008"
	text, _ := cases.Source(name)
	c, err := cases.Parse(name, text)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Name(), len(c.Claims()) > 0)
	// Output: ackleh-deleenheer-2008 true
}
