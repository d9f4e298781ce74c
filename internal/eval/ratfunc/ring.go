package ratfunc

import (
	"context"
	"slices"

	"github.com/verdict/verdict/expr"
)

const (
	// maxTerms bounds one polynomial, and maxStored all that a ring keeps,
	// which at 48 bytes a term holds a ring to some tens of megabytes.
	maxTerms  = 150_000
	maxStored = 600_000
	// pollEvery is the work between two looks at the context.
	pollEvery = 1 << 15
)

// A Ring holds symbols, the factors seen so far and a budget. One unit of work
// is about one operation on a term. A Ring is for one goroutine.
type Ring struct {
	// SplitExponents makes exp(a + b) the product of two symbols, and sqrt(6) too.
	// That finds more identities, but forgets the sign of a + b. Set it before any use.
	SplitExponents bool

	ctx                    context.Context
	spent, limit, nextPoll int
	*scratch

	symbols []Symbol
	index   map[expr.Expr]int
	images  map[expr.Expr]Frac
	factors []*Poly
	byHash  map[uint64][]*Poly
	stored  int
	changes map[change][][]integer
}

// NewRing returns a ring with no symbols.
func NewRing() *Ring {
	return &Ring{
		index:   map[expr.Expr]int{},
		images:  map[expr.Expr]Frac{},
		byHash:  map[uint64][]*Poly{},
		changes: map[change][][]integer{},
	}
}

// exhausted unwinds the stack to the innermost Try.
type exhausted struct{}

func (r *Ring) giveUp() { panic(exhausted{}) }

// Try runs f, and abandons it if it needs more than the given work, or more
// than an enclosing Try has left, or if ctx ends, a size limit is passed, or it
// divides by the zero function. It reports whether f finished.
func (r *Ring) Try(ctx context.Context, work int, f func()) (finished bool) {
	outerCtx, outerLimit := r.ctx, r.limit
	if outerCtx != nil {
		work = min(work, r.Left())
	}
	if work <= 0 || ctx.Err() != nil {
		return false
	}
	r.ctx, r.limit = ctx, r.spent+work
	if outerCtx == nil {
		r.scratch = scratches.Get().(*scratch)
	}
	mark := r.used
	defer func() {
		r.ctx, r.limit = outerCtx, outerLimit
		if r.release(mark); outerCtx == nil {
			scratches.Put(r.scratch)
			r.scratch = nil
		}
		if p := recover(); p != nil && p != (exhausted{}) {
			panic(p)
		}
	}()
	f()
	return true
}

// Spend charges work to the innermost Try.
func (r *Ring) Spend(work int) {
	if r.spent+work > r.limit {
		r.spent = r.limit
		r.giveUp()
	}
	if r.spent += work; r.spent >= r.nextPoll {
		r.nextPoll = r.spent + pollEvery
		if r.ctx.Err() != nil {
			r.giveUp()
		}
	}
}

// Left returns the work that the innermost Try has left.
func (r *Ring) Left() int { return r.limit - r.spent }

// Spent returns all the work that the ring has done.
func (r *Ring) Spent() int { return r.spent }

// Crowded reports whether a new problem would do better in a new ring.
func (r *Ring) Crowded() bool {
	const manyFactors = 600 // each new sum is tried against them all
	return len(r.symbols) == MaxSymbols || r.stored > maxStored/8 || len(r.factors) > manyFactors
}

// A Poly is a factor: a symbol, or a polynomial over the integers with no
// content and a positive lowest term. Equal factors of a ring are one pointer.
type Poly struct {
	terms   terms
	id      int
	degree  monomial
	symbols []int
	atOnes  integer // the sum of the coefficients
	signs   []signOnBox
	// parts are its own factors, once some are found among the ring's first tried.
	parts []Factor
	tried int
}

// Len returns the number of terms.
func (p *Poly) Len() int { return len(p.terms) }

// Degree returns the degree in symbol v.
func (p *Poly) Degree(v int) int { return p.degree.exponent(v) }

// Symbols returns the symbols that occur, in order. Callers must not change it.
func (p *Poly) Symbols() []int { return p.symbols }

func (m *monomial) symbols() []int { return m.appendSymbols(nil) }

func (m *monomial) appendSymbols(present []int) []int {
	for i, word := range m {
		for v := 8 * i; word != 0; v, word = v+1, word<<8 {
			if word>>56 != 0 {
				present = append(present, v)
			}
		}
	}
	return present
}

func (r *Ring) atOnes(p terms) (sum integer) {
	for i := range p {
		sum = r.plus(sum, p[i].c)
	}
	return sum
}

func (p terms) hash() (h uint64) {
	const mix = 0x9e3779b97f4a7c15
	for i := range p {
		for _, word := range p[i].m {
			h = (h>>29 ^ h ^ word) * mix
		}
		h += uint64(p[i].c.small)
	}
	return h
}

func (r *Ring) find(p terms, hash uint64) *Poly {
	for _, known := range r.byHash[hash] {
		if slices.EqualFunc(known.terms, p, func(a, b term) bool { return a.m == b.m && a.c.equal(b.c) }) {
			return known
		}
	}
	return nil
}

func (r *Ring) intern(p terms) *Poly {
	hash := p.hash()
	if known := r.find(p, hash); known != nil {
		return known
	}
	if r.stored+len(p) > maxStored {
		r.giveUp()
	}
	made := &Poly{terms: slices.Clone(p), id: len(r.factors), atOnes: r.atOnes(p)}
	_, made.degree = p.degrees()
	made.symbols = made.degree.symbols()
	r.stored += len(p)
	r.factors = append(r.factors, made)
	r.byHash[hash] = append(r.byHash[hash], made)
	return made
}

// factor writes p as a product of its content, symbols, known factors and at
// most one new factor.
func (r *Ring) factor(p terms) Frac {
	if len(p) == 0 {
		return Int(0)
	}
	r.Spend(16 + len(p))
	defer r.release(r.used)
	least, greatest := p.degrees()
	common := term{least, r.content(p)}
	if p[len(p)-1].c.sign() < 0 {
		common.c = common.c.neg()
	}
	if common != (term{c: one}) {
		p = r.divided(p, common)
	}
	f := common.c.frac()
	var buffer [MaxSymbols]int
	for _, v := range least.appendSymbols(buffer[:0]) {
		f.factors = append(f.factors, Factor{r.symbols[v].poly, least.exponent(v)})
	}
	if known := r.find(p, p.hash()); known != nil {
		f.factors = append(f.factors, Factor{known, 1})
	} else if len(p) > 1 {
		f.factors = append(f.factors, r.trialDivide(p, greatest.over(least), r.factors)...)
	}
	f.factors = sorted(f.factors)
	return f
}

// sorted puts factors in the order that a Frac needs, and joins equal ones.
func sorted(factors []Factor) []Factor {
	slices.SortFunc(factors, func(a, b Factor) int { return a.Poly.id - b.Poly.id })
	joined := factors[:0]
	for _, f := range factors {
		if n := len(joined); n > 0 && joined[n-1].Poly == f.Poly {
			joined[n-1].Power += f.Power
		} else {
			joined = append(joined, f)
		}
	}
	return joined
}

// trialDivide splits known factors off p. Lowest terms are positive, and
// multiply, so each quotient is again in the form of a factor.
func (r *Ring) trialDivide(p terms, degree monomial, divisors []*Poly) []Factor {
	r.Spend(len(divisors) / 4)
	var found []Factor
	atOnes := r.atOnes(p)
	for _, d := range divisors {
		power := 0
		for len(d.terms) > 1 && d.degree.divides(&degree) && r.mayDivide(d, p, atOnes) {
			q, exact := r.quotient(p, d.terms, degree.over(d.degree))
			if !exact {
				break
			}
			p, degree, atOnes = q, degree.over(d.degree), r.atOnes(q)
			power++
		}
		if power > 0 {
			found = append(found, Factor{d, power})
		}
	}
	if len(p) > 1 {
		found = append(found, Factor{r.intern(p), 1})
	}
	return found
}

// mayDivide tests the highest terms, the lowest terms and the values at (1, …, 1).
func (r *Ring) mayDivide(d *Poly, p terms, atOnes integer) bool {
	if !d.terms[0].m.divides(&p[0].m) || !d.terms[len(d.terms)-1].m.divides(&p[len(p)-1].m) {
		return false
	}
	if d.atOnes.sign() == 0 {
		return atOnes.sign() == 0
	}
	_, exact := r.over(atOnes, d.atOnes)
	return exact
}
