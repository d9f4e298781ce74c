package jury

// A Recursion is the outcome of the Schur–Cohn recursion.
//
// Each step takes a monic p with constant term k to (p − k·p*)/((1 − k²)·z),
// where p* is p reversed. All roots are inside the circle exactly when |k| < 1
// at every step.
type Recursion[T any] struct {
	// Reflections holds k for each step. After a k of 1 or −1, the recursion
	// goes on with another polynomial from which the count follows.
	Reflections []T
	// Count is the result, if Decided. It is not decided if some |k| cannot be
	// compared with 1. The recursion then goes on as if the two differed.
	Count   Count
	Decided bool
}

// SchurCohn runs the Schur–Cohn recursion on a polynomial, given highest power
// first. Leading zeros are dropped. The zero polynomial is not decided.
//
// It always agrees with [Jury], but takes other steps, in singular cases too,
// so each can check the other.
func SchurCohn[T any](f Field[T], poly []T) Recursion[T] {
	start, sign := leading(f, poly)
	if start == len(poly) {
		return Recursion[T]{}
	}
	r := Recursion[T]{Decided: sign != 0}
	if count := r.descend(f, monic(f, poly[start:])); r.Decided {
		r.Count = count
	}
	return r
}

func (r *Recursion[T]) descend(f Field[T], p []T) Count {
	n := len(p) - 1
	if n == 0 {
		return Count{}
	}
	k, one := p[n], f.Int(1)
	r.Reflections = append(r.Reflections, k)
	next := []T{f.Mul(f.Sub(one, k), f.Add(one, k))}
	for j := 1; j < n; j++ {
		next = append(next, f.Sub(p[j], f.Mul(k, p[n-j])))
	}
	zeros, sign := leading(f, next)
	if zeros == n {
		return selfInversive(r.descend(f, monic(f, derivative(f, p))))
	}
	r.Decided = r.Decided && sign != 0
	switch {
	case zeros > 0 && !r.Decided:
		return Count{}
	case zeros > 0:
		return r.descend(f, monic(f, cohn(f, p, next, zeros, sign)))
	}
	count := r.descend(f, monic(f, next))
	count.Inside++
	if sign < 0 {
		count.Inside, count.Outside = count.Outside, count.Inside
	}
	return count
}

// cohn applies Cohn's rule to a monic p with k = ±1, for which d = p − k·p*
// begins with q zeros and then an entry of the given sign.
//
// It multiplies p by 2z^q − sign, which adds q roots inside, and takes them off
// again in q regular steps. What is left is 3p + d − 2·sign·d/z^q. It has the
// count of p, and |k| > 1.
func cohn[T any](r Ring[T], p, d []T, q, sign int) []T {
	h := make([]T, len(p))
	for j := range h {
		h[j] = r.Mul(r.Int(3), p[j])
		if j < len(d) {
			h[j] = r.Add(h[j], d[j])
		}
		if j >= q {
			h[j] = r.Sub(h[j], r.Mul(r.Int(2*sign), d[j-q]))
		}
	}
	return h
}
