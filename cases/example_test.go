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

func ExampleCase_Model() {
	c, err := cases.Parse("delayed.case", []byte(`
state x = 0.5
param r = 1.5
x(t+1) = r*x*(1 - x(t-1))`))
	if err != nil {
		log.Fatal(err)
	}
	m, err := c.Model(cases.Settings{Set: []string{"r=2"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.States(), m.Parameters())
	fmt.Println(m.Update(0))
	fmt.Println(m.Jacobian(0))

	values := m.Values()
	values["x(-1)"] = 0.75
	fmt.Println(m.Orbit(values, 2))
	// Output:
	// [x x(-1)] [r]
	// [r*x*(1 - x(-1)) x]
	// [[r*(1 - x(-1)) -(r*x)] [1 0]]
	// [[0.5 0.75] [0.25 0.5] [0.25 0.25]] <nil>
}

func ExampleModel_Definition() {
	c, err := cases.Parse("seasons.case", []byte(`
param a = 3, b = 0.5
x(t+1) = periodic(a, b)*x
growth = a*b`))
	if err != nil {
		log.Fatal(err)
	}
	m, err := c.Model(cases.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	growth, _ := m.Definition("growth")
	fmt.Println(m.Period(), m.Update(0), m.Update(1), growth)
	fmt.Println(m.Orbit(m.Values(), 2))
	// Output:
	// 2 [a*x] [b*x] a*b
	// [] x has no value
}
