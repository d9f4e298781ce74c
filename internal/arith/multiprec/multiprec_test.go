package multiprec

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

const bits = 128

func (x Interval) holds(r *big.Rat) bool {
	lo, _ := x.lo.Rat(nil)
	hi, _ := x.hi.Rat(nil)
	return (lo == nil || lo.Cmp(r) <= 0) && (hi == nil || r.Cmp(hi) <= 0)
}

// In 8 bits almost every result is rounded, so that an end rounded inwards soon shows.
func TestArithmeticHoldsTheExactResult(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func() (Interval, *big.Rat) {
		member := big.NewRat(random.Int64N(2001)-1000, 1+random.Int64N(300))
		x := Rat(member, 8)
		if random.IntN(2) == 0 {
			x = x.Hull(Float(random.NormFloat64()*10, 8))
		}
		return x, member
	}
	for range 3000 {
		x, a := draw()
		y, b := draw()
		check := func(name string, got Interval, want *big.Rat) {
			if sign, sure := got.Sign(); !got.holds(want) || sure && sign != want.Sign() {
				t.Fatalf("%s of %v and %v is %v, which is not in %v", name, a, b, want, got.Floats())
			}
		}
		check("the sum", x.Add(y), new(big.Rat).Add(a, b))
		check("the difference", x.Sub(y), new(big.Rat).Sub(a, b))
		check("the product", x.Mul(y), new(big.Rat).Mul(a, b))
		check("the cube", x.Power(3), new(big.Rat).Mul(a, new(big.Rat).Mul(a, a)))
		check("the root of the square", x.Power(2).Sqrt(), new(big.Rat).Abs(a))
		check("the floor", x.Floor(), new(big.Rat).SetInt(new(big.Int).Div(a.Num(), a.Denom())))
		if b.Sign() != 0 {
			check("the quotient", x.Div(y), new(big.Rat).Quo(a, b))
		}
	}
}

// The digits are mpmath's.
func TestFunctionsToThirtyFiveDigits(t *testing.T) {
	at := func(x float64) Interval { return Float(x, bits) }
	for _, c := range []struct {
		got  Interval
		want string
	}{
		{Pi(bits), "3.141592653589793238462643383279502884197169399375105820974944592307816406286208998628"},
		{at(1).Exp(), "2.718281828459045235360287471352662497757247093699959574966967627724076630353547594571"},
		{at(-700.5).Exp(), "5.980196118639791206412107330495100047980772892641430289910143068312918726162882772884e-305"},
		{at(2).Log(), "0.6931471805599453094172321214581765680755001343602552541206800094933936219696947156059"},
		{at(1e-300).Log(), "-690.7755278982137051803383445701005029086133415836413440625472017900871354489271975628"},
		{at(2).Sqrt(), "1.41421356237309504880168872420969807856967187537694807317667973799073247846210703885"},
		{at(1).Sin(), "0.8414709848078965066525023216302989996225630607983710656727517099919104043912396689486"},
		{at(1e22).Sin(), "-0.8522008497671888017727058937530293682617621504100436562565093260259103119920962015354"},
		{at(3).Cos(), "-0.9899924966004454572715727947312613023936790966155883288140859329283291975131332204283"},
		{at(0.5).Atan(), "0.4636476090008061162142562314612144020285370542861202638109330887201978641657417053006"},
		{at(-40).Atan(), "-1.545801533175976459729604317990079734205031907185704730879139018395052408172590872737"},
		{at(1e-9).Tanh(), "0.000000001000000000000000061948258124446523023415477235006118526495419006541406689042193619748"},
		{at(2).Tanh(), "0.9640275800758168839464137241009231502550299762409347760482632174131079463176102025595"},
	} {
		want, _ := new(big.Rat).SetString(c.want)
		if !c.got.holds(want) || c.got.width().Exponent() > c.got.Exponent()-bits+10 {
			t.Errorf("got %v to %v, want a narrow enclosure of %s", c.got.lo, c.got.hi, c.want)
		}
	}
}

func TestFunctionsHoldTheirValuesOnWideIntervals(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		a, b := random.NormFloat64()*4, random.NormFloat64()*4
		x, v := Float(a, 64).Hull(Float(b, 64)), a+(b-a)*random.Float64()
		for want, got := range map[float64]Interval{
			math.Exp(v): x.Exp(), math.Log(math.Abs(v)): x.Abs().Log(), math.Sin(v): x.Sin(), math.Cos(v): x.Cos(),
			math.Atan(v): x.Atan(), math.Tanh(v): x.Tanh(),
		} {
			if !got.Floats().Contains(want) {
				t.Errorf("at %v from %v to %v: %v is not in %v", v, a, b, want, got.Floats())
			}
		}
	}
}

func TestTheSignOutlivesUnderflow(t *testing.T) {
	tiny := Float(-1e100, bits).Exp()
	if sign, sure := tiny.Mul(tiny).Sign(); sign != 1 || !sure {
		t.Errorf("exp(-1e100)² has the sign %d, %v", sign, sure)
	}
	if !tiny.Neg().Floor().holds(big.NewRat(-1, 1)) {
		t.Error("the floor of a tiny negative number is not -1")
	}
}
