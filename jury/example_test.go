package jury_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/verdict/verdict/jury"
)

// The roots of this polynomial are 0.8, 0.5, 0.4 and −0.5.
func ExampleRoots() {
	count, err := jury.Roots([]float64{1, -1.2, 0.07, 0.3, -0.08})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %+v\n", count.Stability(), count)
	// Output: stable {Inside:4 On:0 Outside:0}
}

// No float is 1.3, so only rationals keep the root 1 of (z − 1)(z − 0.3) on the circle.
func ExampleRootsRat() {
	count, err := jury.RootsRat([]*big.Rat{big.NewRat(1, 1), big.NewRat(-13, 10), big.NewRat(3, 10)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %+v\n", count.Stability(), count)
	// Output: marginal {Inside:1 On:1 Outside:0}
}

// A double integrator under the feedback u = −k·position − 1.5·velocity.
func ExampleEigenvalues() {
	for _, k := range []float64{1, 1.5, 2} {
		count, err := jury.Eigenvalues([][]float64{{1, 1}, {-k, 1 - 1.5}})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(k, count.Stability())
	}
	// Output:
	// 1 stable
	// 1.5 marginal
	// 2 unstable
}

func ExampleCharPoly() {
	fmt.Println(jury.CharPoly(jury.Floats{}, [][]float64{{1, 2}, {3, 4}}))
	// Output: [1 -5 -2]
}

// The first entries of the rows below the first are positive, so this is stable.
func ExampleJury() {
	table := jury.Jury(jury.Floats{}, []float64{1, -1, 0.5})
	for _, row := range table.Rows {
		fmt.Println(row.Entries)
	}
	fmt.Println(table.Count.Stability())
	// Output:
	// [1 -1 0.5]
	// [0.75 -0.5]
	// [0.3125]
	// stable
}

func ExampleSchurCohn() {
	r := jury.SchurCohn(jury.Rationals{}, []*big.Rat{big.NewRat(1, 1), big.NewRat(-1, 1), big.NewRat(1, 2)})
	fmt.Println(r.Reflections, r.Count.Stability())
	// Output: [1/2 -2/3] stable
}

// For z² + az + b they are 1 + a + b, 1 − a + b and 1 − b.
func ExampleConditions() {
	fmt.Println(jury.Conditions(jury.Floats{}, []float64{1, -1, 0.25}))
	// Output: [0.25 2.25 0.75]
}
