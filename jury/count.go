package jury

import "slices"

// A Count says where the roots of a polynomial are, relative to the unit
// circle. Each root is counted as often as it is repeated.
type Count struct{ Inside, On, Outside int }

// Stability returns "unstable" if a root is outside the circle, or else
// "marginal" if one is on it, or else "stable".
func (c Count) Stability() string {
	switch {
	case c.Outside > 0:
		return "unstable"
	case c.On > 0:
		return "marginal"
	}
	return "stable"
}

// Add returns the count for the product of two polynomials.
func (c Count) Add(d Count) Count {
	return Count{c.Inside + d.Inside, c.On + d.On, c.Outside + d.Outside}
}

// selfInversive returns the count for a polynomial that is ± its own reverse,
// from the count for its derivative. By a theorem of Cohn's the two have equally
// many roots outside, and the polynomial has their reciprocals inside.
func selfInversive(derivative Count) Count {
	degree := derivative.Inside + derivative.On + derivative.Outside + 1
	return Count{derivative.Outside, degree - 2*derivative.Outside, derivative.Outside}
}

func derivative[T any](r Ring[T], poly []T) []T {
	d := make([]T, len(poly)-1)
	for i := range d {
		d[i] = r.Mul(r.Int(len(d)-i), poly[i])
	}
	return d
}

func monic[T any](f Field[T], poly []T) []T {
	scaled := []T{f.Int(1)}
	for _, c := range poly[1:] {
		scaled = append(scaled, f.Div(c, poly[0]))
	}
	return scaled
}

// leading returns the index of the first entry that is not surely 0, or the
// length if there is none, and that entry's sign, or 0 if that is not known.
func leading[T any](f Field[T], entries []T) (index, sign int) {
	index = slices.IndexFunc(entries, func(c T) bool {
		s, sure := f.Sign(c)
		if sure {
			sign = s
		}
		return s != 0 || !sure
	})
	if index < 0 {
		return len(entries), 0
	}
	return index, sign
}
