package ratfunc

type term struct {
	m monomial
	c integer
}

// terms is a polynomial over the integers: its nonzero terms, highest first.
// It is never changed once built.
type terms []term

var one = integer{small: 1}

func constant(c integer) terms {
	if c.sign() == 0 {
		return nil
	}
	return terms{{c: c}}
}

// degrees returns the least and the greatest exponent of each symbol.
func (p terms) degrees() (least, greatest monomial) {
	least = p[0].m
	for i := range p {
		least, _ = least.extremes(p[i].m)
		_, greatest = greatest.extremes(p[i].m)
	}
	return least, greatest
}

// addScaled returns p + t·q.
func (r *Ring) addScaled(p, q terms, t term) terms {
	if len(q) == 0 || t.c.sign() == 0 {
		return p
	}
	r.Spend(2 + len(p) + len(q))
	sum := r.room(len(p) + len(q))
	i := 0
	for j := range q {
		next := term{q[j].m.times(t.m), r.times(q[j].c, t.c)}
		if next.m.overflowed() {
			r.giveUp()
		}
		for i < len(p) && p[i].m.compare(&next.m) > 0 {
			sum = append(sum, p[i])
			i++
		}
		if i < len(p) && p[i].m == next.m {
			next.c = r.plus(p[i].c, next.c)
			i++
		}
		if next.c != (integer{}) {
			sum = append(sum, next)
		}
	}
	if sum = append(sum, p[i:]...); len(sum) > maxTerms {
		r.giveUp()
	}
	return sum
}

// product multiplies by merging shifted copies of the longer factor.
func (r *Ring) product(p, q terms) terms {
	if len(p) > len(q) {
		p, q = q, p
	}
	if len(p) == 1 && p[0] == (term{c: one}) {
		r.Spend(2 + len(q))
		return q
	}
	mark := r.used
	var sum terms
	if half := len(p) / 2; len(p) > 4 {
		sum = r.addScaled(r.product(p[:half], q), r.product(p[half:], q), term{c: one})
	} else {
		for _, t := range p {
			sum = r.addScaled(sum, q, t)
		}
	}
	if len(p) == 1 {
		return sum
	}
	return r.releaseBut(mark, sum)
}

// quotient returns p/d if the division is exact. It produces the terms of
// p − q·d from the highest down, keeping for each term of d the next term of q
// that it has yet to multiply. No term of q may exceed room.
func (r *Ring) quotient(p, d terms, room monomial) (terms, bool) {
	const likelyQuotient = 1024 // a longer one grows on the heap
	mark := r.used
	q, next := r.room(min(len(p), likelyQuotient)), make([]int, len(d))
	for i := 0; ; {
		r.Spend(1 + len(d)/2)
		var top term
		pending := i < len(p)
		if pending {
			top.m = p[i].m
		}
		for j := 1; j < len(d); j++ {
			if next[j] < len(q) {
				if m := q[next[j]].m.times(d[j].m); !pending || m.compare(&top.m) > 0 {
					top.m, pending = m, true
				}
			}
		}
		if !pending {
			return q, true
		}
		if i < len(p) && p[i].m == top.m {
			top.c = p[i].c
			i++
		}
		for j := 1; j < len(d); j++ {
			if next[j] < len(q) && q[next[j]].m.times(d[j].m) == top.m {
				top.c = r.plus(top.c, r.times(q[next[j]].c.neg(), d[j].c))
				next[j]++
			}
		}
		if top.c.sign() == 0 {
			continue
		}
		c, exact := r.over(top.c, d[0].c)
		m := top.m.over(d[0].m)
		if !exact || !d[0].m.divides(&top.m) || !m.divides(&room) || len(q) >= maxTerms {
			r.release(mark)
			return nil, false
		}
		q = append(q, term{m, c})
	}
}

// content returns the positive gcd of the coefficients.
func (r *Ring) content(p terms) integer {
	var g integer
	for i := 0; i < len(p) && g != one; i++ {
		g = r.gcd(g, p[i].c)
	}
	return g
}

// divided returns p/t for a term that divides every term of p.
func (r *Ring) divided(p terms, t term) terms {
	r.Spend(len(p))
	q := r.room(len(p))[:len(p)]
	for i := range p {
		q[i].m = p[i].m.over(t.m)
		q[i].c, _ = r.over(p[i].c, t.c)
	}
	return q
}

// collect returns the coefficients of the powers of v, lowest first.
func (r *Ring) collect(p terms, v, degree int) []terms {
	r.Spend(2 + len(p))
	var counts [maxExponent + 1]int32
	for i := range p {
		counts[p[i].m.exponent(v)]++
	}
	store, parts := r.room(len(p))[:len(p)], make([]terms, degree+1)
	for k, n := range counts[:degree+1] {
		parts[k], store = store[:0:n], store[n:]
	}
	for _, t := range p {
		k := t.m.exponent(v)
		parts[k] = append(parts[k], term{t.m.over(unit(v, k)), t.c})
	}
	return parts
}
