// Package family lists formulas from which members of a class of functions are
// drawn. Each has a few variables for its shape, which are sampled and searched
// like any parameter. Which of them a class admits is for the caller to find out.
//
// Mild functions miss most failures, so the list has steep steps, sharp corners,
// humps and slow tails too. Exponents are whole numbers, which keeps membership
// within the reach of exact algebra.
package family

import (
	"fmt"
	"math"
	"strings"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/model"
	"github.com/verdict/verdict/internal/model/claim"
)

// factors are functions of u ≥ 0 with values in (0, a], as a survivorship has.
// The mildest comes first.
var factors = []string{
	"a/(1 + k*u)", // Beverton–Holt
	// A step down by a sixth, near u = 1/h. That is nearly the steepest for which u·f still rises.
	"a/(1.2 + k*u - 0.2/(1 + (h*u)^20))",
	// Flat up to u = 1/k, from where u·f is flat. The corner sharpens as q grows.
	"2*a/(1 + k*u + sqrt((1 - k*u)^2 + 4*k/q^2*u))",
	"a*exp(-k*u)",               // Ricker
	"a/(1 + k*u + (h*u)^8)",     // a collapse
	"a",                         // no dependence at all
	"a*(c + 2*k*u)/(1 + k*u)^2", // a hump, as with an Allee effect
	"a/sqrt(1 + k*u)",           // a slow tail
	"a*(1 + c*k*u)/(1 + k*u)",   // a floor above 0
	"a*(c + (1 - c)*((1 - k*u)/(1 + k*u))^2)", // a dip
}

// others rise, change sign, or suit an argument of either sign.
var others = []string{
	"a*k*u/(1 + k*u)",
	"a*(1 - exp(-k*u))",
	"a*(k*u)^2/(1 + (k*u)^2)",
	"a*(k*u + (h*u)^8)/(1 + k*u + (h*u)^8)",
	"a*(c + k*u)/(1 + k*u)",
	"a*log(1 + k*u)",
	"a*(1 + k*u)",
	"a*(u + k*u^3)",
	"a*(1 + k*u + (h*u)^2)",
	"a*(1 - k*u)",
	"a*tanh(k*u)",
	"a/(1 + exp(k*u))",
	"a/(1 + (k*u)^2)",
}

var zero, one = expr.Int(0), expr.Int(1)

// The ranges that a family's variables take.
var (
	Positive = model.Range{Lo: zero, Hi: expr.Inf(), LoOpen: true, HiOpen: true}
	Negative = model.Range{Lo: expr.Inf().Neg(), Hi: zero, LoOpen: true, HiOpen: true}
	Fraction = model.Range{Lo: zero, Hi: one, LoOpen: true, HiOpen: true}
	UpToOne  = model.Range{Lo: zero, Hi: one, LoOpen: true}
)

// sharp is a q at which a corner is rounded over a few per cent of its argument.
const sharp = 100

// early is an h at which a step comes before the other functions of a model have begun to fall.
const early = 100

// shapes holds the variables of the formulas above. The first is the scale, in which each is linear.
var shapes = []claim.Variable{
	{Symbol: expr.Var("a"), Range: Positive, Typical: math.NaN()},
	{Symbol: expr.Var("k"), Range: Positive, Typical: math.NaN()},
	{Symbol: expr.Var("h"), Range: Positive, Typical: early},
	{Symbol: expr.Var("c"), Range: Fraction, Typical: math.NaN()},
	{Symbol: expr.Var("q"), Range: model.Range{Lo: one, Hi: expr.Inf(), HiOpen: true}, Typical: sharp},
}

// For returns the families for a function with arguments in the given ranges, the
// mildest first. The first variable of each shape is a positive scale.
//
// Several arguments enter through a weighted sum, and as factors.
func For(domain []model.Range) []claim.Formula {
	var arguments, distances []expr.Expr
	variables, total, product := shapes, zero, one
	for i, r := range domain {
		x := expr.Tagged(fmt.Sprint("x", i+1), ownTag)
		distance := x
		if r.BoundedBelow() {
			distance = x.Sub(r.Lo)
		} else if r.BoundedAbove() {
			distance = r.Hi.Sub(x)
		}
		arguments, distances, product = append(arguments, x), append(distances, distance), product.Mul(distance)
		if i > 0 {
			weight := claim.Variable{Symbol: expr.Var(fmt.Sprint("w", i+1)), Range: Positive, Typical: 1}
			variables, distance = append(variables[:len(variables):len(variables)], weight), weight.Symbol.Mul(distance)
		}
		total = total.Add(distance)
	}
	if len(distances) > 1 {
		distances = append(distances, product)
	}
	var bodies []expr.Expr
	for _, text := range factors {
		bodies = append(bodies, parse(text, total))
	}
	for _, distance := range distances {
		scale := shapes[0].Symbol
		for _, text := range factors {
			bodies = append(bodies, parse(text, total).Substitute(map[expr.Expr]expr.Expr{scale: scale.Mul(distance)}))
		}
	}
	for _, text := range others {
		bodies = append(bodies, parse(text, total))
	}
	families := make([]claim.Formula, len(bodies))
	for i, body := range bodies {
		families[i] = renamed(claim.Formula{Arguments: arguments, Body: body, Shape: variables}, strings.Clone)
	}
	return families
}

// ownTag keeps a family's variables apart from those of every case file.
const ownTag = -1 << 21

func parse(text string, u expr.Expr) expr.Expr {
	e, err := expr.Parse(text)
	if err != nil {
		panic(err)
	}
	return e.Substitute(map[expr.Expr]expr.Expr{expr.Var("u"): u})
}

// IsScale reports whether a variable is the scale of a family that has not been renamed.
func IsScale(v claim.Variable) bool { return v.Symbol == expr.Tagged("a", ownTag) }

// Shared undoes Rename, so that the formulas of several functions have one shape.
func Shared(f claim.Formula, function string) claim.Formula {
	return renamed(f, func(name string) string { return strings.TrimSuffix(name, " of "+function) })
}

// Rename gives a formula shape variables of its own, for the function with the
// given name.
func Rename(f claim.Formula, function string) claim.Formula {
	return renamed(f, func(name string) string { return name + " of " + function })
}

// renamed also drops the variables that the formula does not read.
func renamed(f claim.Formula, rename func(string) string) claim.Formula {
	read, with := map[expr.Expr]bool{}, map[expr.Expr]expr.Expr{}
	for _, v := range expr.Variables(f.Body) {
		read[v] = true
	}
	var shape []claim.Variable
	for _, v := range f.Shape {
		if read[v.Symbol] {
			with[v.Symbol] = expr.Tagged(rename(v.Symbol.Name()), ownTag)
			v.Symbol = with[v.Symbol]
			shape = append(shape, v)
		}
	}
	f.Body, f.Shape = f.Body.Substitute(with), shape
	return f
}
