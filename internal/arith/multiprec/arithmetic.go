package multiprec

// Neg returns −x.
func (x Interval) Neg() Interval {
	return Interval{negated(x.hi), negated(x.lo), x.precision, -x.sign}
}

// Add returns x + y.
func (x Interval) Add(y Interval) Interval {
	p := x.shared(y)
	z := between(down.add(x.lo, y.lo, p), up.add(x.hi, y.hi, p), p)
	if x.NonNegative() && y.NonNegative() || x.hi.Sign() <= 0 && y.hi.Sign() <= 0 {
		return z.signed(x.sign).signed(y.sign)
	}
	return z
}

// Sub returns x − y.
func (x Interval) Sub(y Interval) Interval { return x.Add(y.Neg()) }

// Mul returns x·y.
func (x Interval) Mul(y Interval) Interval {
	p := x.shared(y)
	if x.straddles() {
		if y.straddles() {
			return between(least(down.mul(x.lo, y.hi, p), down.mul(x.hi, y.lo, p)),
				greatest(up.mul(x.lo, y.lo, p), up.mul(x.hi, y.hi, p)), p)
		}
		x, y = y, x
	}
	// Now x has one sign. That picks the end of y for each end of the product,
	// and that end's sign picks the end of x.
	forLo, forHi := y.lo, y.hi
	if !x.NonNegative() {
		forLo, forHi = forHi, forLo
	}
	loFactor, hiFactor := x.lo, x.hi
	if forLo.Sign() < 0 {
		loFactor = x.hi
	}
	if forHi.Sign() < 0 {
		hiFactor = x.lo
	}
	return between(down.mul(loFactor, forLo, p), up.mul(hiFactor, forHi, p), p).signed(x.sign * y.sign)
}

func (x Interval) straddles() bool { return x.lo.Sign() < 0 && x.hi.Sign() > 0 }

// Div returns x/y, or the whole line if y may be 0.
func (x Interval) Div(y Interval) Interval {
	p := x.shared(y)
	switch y.sign {
	case 0:
		return Reals(p)
	case -1:
		x, y = x.Neg(), y.Neg()
	}
	forLo, forHi := y.hi, y.lo
	if x.lo.Sign() < 0 {
		forLo = y.lo
	}
	if x.hi.Sign() < 0 {
		forHi = y.hi
	}
	return between(down.quo(x.lo, forLo, p), up.quo(x.hi, forHi, p), p).signed(x.sign)
}

// Abs returns |x|.
func (x Interval) Abs() Interval {
	switch {
	case x.NonNegative():
		return x
	case x.straddles():
		return between(zero, greatest(negated(x.lo), x.hi), x.Precision())
	}
	return x.Neg()
}

// Min returns the lesser of x and y.
func (x Interval) Min(y Interval) Interval {
	return between(least(x.lo, y.lo), least(x.hi, y.hi), x.shared(y)).signed(min(x.sign, y.sign))
}

// Sqrt returns the square root of x ≥ 0.
func (x Interval) Sqrt() Interval {
	p := x.Precision()
	return between(down.sqrt(x.lo, p), up.sqrt(x.hi, p), p).signed(x.sign)
}

// Power returns xⁿ for n ≥ 1.
func (x Interval) Power(n uint) Interval {
	if n == 1 {
		return x
	}
	size := x.Abs()
	even := size.Mul(size).Power(n / 2)
	if n%2 == 1 {
		return even.Mul(x)
	}
	return even
}

// Floor returns the greatest integer that is at most x.
func (x Interval) Floor() Interval {
	hi := floor(x.hi)
	if x.sign < 0 {
		hi = least(hi, signedPower(-1, 0))
	}
	return between(floor(x.lo), hi, x.Precision())
}
