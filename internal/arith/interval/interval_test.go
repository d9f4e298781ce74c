package interval

import (
	"math"
	"math/big"
	"testing"
)

// Package precise tests these enclosures against high-precision values.

func TestDefinedness(t *testing.T) {
	const everywhere, somewhere, nowhere = "everywhere", "somewhere", "nowhere"
	unit, around := New(0, 1), New(-1, 1)
	for name, test := range map[string]struct {
		x    Interval
		want string
	}{
		"sqrt on [0, 1]":      {unit.Sqrt(), everywhere},
		"sqrt on [-1, 1]":     {around.Sqrt(), somewhere},
		"sqrt on [-2, -1]":    {New(-2, -1).Sqrt(), nowhere},
		"log on [0, 1]":       {unit.Log(), somewhere},
		"log on (0, 1]":       {unit.WithoutZero().Log(), everywhere},
		"log 0":               {Point(0).Log(), nowhere},
		"x/x on [-1, 1]":      {around.Div(around), somewhere},
		"0*(1/x) on [0, 1]":   {Point(0).Mul(one.Div(unit)), somewhere},
		"(1/x)^0 on [0, 1]":   {one.Div(unit).PowInt(0), somewhere},
		"min(0, 1/x)":         {Point(0).Min(one.Div(unit)), somewhere},
		"1/0":                 {one.Div(Point(0)), nowhere},
		"1/exp(-x), x >= 0":   {one.Div(New(-inf, 0).Exp()), everywhere},
		"tan on [1, 2]":       {New(1, 2).Tan(), somewhere},
		"tan on [2, 4]":       {New(2, 4).Tan(), everywhere},
		"x^0.3 on [0, 1]":     {unit.Pow(Point(0.3)), everywhere},
		"x^-0.3 on [0, 1]":    {unit.Pow(Point(-0.3)), somewhere},
		"(-2)^y on [1, 2]":    {Point(-2).Pow(New(1, 2)), somewhere},
		"(-2)^0.3":            {Point(-2).Pow(Point(0.3)), nowhere},
		"(-2)^3":              {Point(-2).Pow(Point(3)), everywhere},
		"inf - inf":           {one.Inf().Sub(one.Inf()), nowhere},
		"the slope of |x|, 0": {around.Div(around.Abs()), somewhere},
	} {
		got := somewhere
		if test.x.Defined() {
			got = everywhere
		} else if test.x.Empty() {
			got = nowhere
		}
		if got != test.want {
			t.Errorf("%s is defined %s, want %s", name, got, test.want)
		}
	}
}

func TestExactResultsStayExact(t *testing.T) {
	half := Point(0.5)
	for i, test := range []struct {
		x    Interval
		want float64
	}{
		{half.Mul(one.Sub(half)), 0.25}, {Point(3).Div(Point(4)), 0.75}, {Point(9).Sqrt(), 3}, {Point(4).Pow(Point(1.5)), 8},
		{Point(0).Exp(), 1}, {one.Log(), 0}, {Point(0).Sin(), 0}, {Point(0).Cos(), 1}, {Point(0).Atan(), 0}, {Point(0).Tanh(), 0},
		{one.FromRat(big.NewRat(3, 8)), 0.375},
	} {
		if test.x.Lo != test.want || test.x.Hi != test.want {
			t.Errorf("%d: got %v, want exactly %v", i, test.x, test.want)
		}
	}
}

func TestLimitsAreNotReached(t *testing.T) {
	if x := Point(-1e300).Exp().Mul(Point(1e-300)); !x.Positive() {
		t.Errorf("an underflow lost its sign: %v", x)
	}
	if x := Point(math.MaxFloat64).Tanh(); x.Lo >= 1 {
		t.Errorf("tanh of the largest float is in %v", x)
	}
	if x := Point(math.MaxFloat64).Mul(Point(2)); x.Lo == inf {
		t.Errorf("an overflow became infinite: %v", x)
	}
}
