package multiprec

// A Field is the arithmetic of one precision, in the form that package jury takes.
type Field struct{ Precision uint }

func (f Field) Int(n int) Interval                  { return Float(float64(n), f.Precision) }
func (Field) Add(a, b Interval) Interval            { return a.Add(b) }
func (Field) Sub(a, b Interval) Interval            { return a.Sub(b) }
func (Field) Mul(a, b Interval) Interval            { return a.Mul(b) }
func (Field) Div(a, b Interval) Interval            { return a.Div(b) }
func (Field) Sign(a Interval) (sign int, sure bool) { return a.Sign() }
