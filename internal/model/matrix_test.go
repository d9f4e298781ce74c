package model_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
)

// sparse returns a matrix of small fractions, about half of them zero.
func sparse(r *rand.Rand, n int, denominator int64) model.Matrix {
	return model.NewMatrix(n, n, func(int, int) expr.Expr {
		return expr.Int(r.Int64N(2) * r.Int64N(10)).Div(expr.Int(denominator))
	})
}

func dense(m model.Matrix) *mat.Dense {
	var data []float64
	for _, e := range m.Entries() {
		x, _ := e.Float()
		data = append(data, x)
	}
	return mat.NewDense(len(m), len(m), data)
}

func radius(m mat.Matrix) (rho float64) {
	var eigen mat.Eigen
	eigen.Factorize(m, mat.EigenNone)
	for _, value := range eigen.Values(nil) {
		rho = max(rho, cmplx.Abs(value))
	}
	return rho
}

func TestMatricesAgreeWithGonum(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		n := 1 + r.IntN(5)
		births, transitions := sparse(r, n, 2), sparse(r, n, 50)
		if got, _ := births.Det().Float(); math.Abs(got-mat.Det(dense(births))) > 1e-9 {
			t.Fatalf("det %v = %v", births, got)
		}
		var lifetimes, next mat.Dense
		rest := model.Identity(n).Sub(transitions)
		if err := lifetimes.Inverse(dense(rest)); err != nil {
			t.Fatal(err)
		}
		if !mat.EqualApprox(dense(rest.Inverse()), &lifetimes, 1e-12) {
			t.Fatalf("the inverse of %v is %v", rest, rest.Inverse())
		}
		next.Mul(dense(births), &lifetimes)
		whole := model.NewMatrix(n, n, func(i, j int) expr.Expr { return births[i][j].Add(transitions[i][j]) })
		// gonum finds a triple eigenvalue to five digits only.
		if got, want := radius(dense(model.NextGeneration(whole, transitions))), radius(&next); math.Abs(got-want) > 1e-3 {
			t.Fatalf("births %v and transitions %v give R0 = %v, want %v", births, transitions, got, want)
		}
	}
}
