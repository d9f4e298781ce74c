package interval

// Field is interval arithmetic in the form that package jury takes.
type Field struct{}

func (Field) Int(n int) Interval         { return Point(float64(n)) }
func (Field) Add(a, b Interval) Interval { return a.Add(b) }
func (Field) Sub(a, b Interval) Interval { return a.Sub(b) }
func (Field) Mul(a, b Interval) Interval { return a.Mul(b) }
func (Field) Div(a, b Interval) Interval { return a.Div(b) }

// Sign returns the sign of a, and whether a surely is defined and has it.
func (Field) Sign(a Interval) (sign int, sure bool) {
	switch {
	case a.Positive():
		return 1, true
	case a.Negative():
		return -1, true
	}
	return 0, a.isZero() && a.Defined()
}
