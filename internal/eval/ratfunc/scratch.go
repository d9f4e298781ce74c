package ratfunc

import "sync"

// scratchTerms is the room for intermediate polynomials: about 3 MB. Larger ones go to the heap.
const scratchTerms = 1 << 16

// A scratch is a stack of terms. Nearly all polynomials that arithmetic makes
// are intermediate, and allocating each would take longer than computing it.
// Whatever outlives the operation that made it is copied, as [Ring.intern] does.
type scratch struct {
	store terms
	used  int
}

// scratches lends a ring its stack for the length of its outermost Try.
var scratches = sync.Pool{New: func() any { return &scratch{store: make(terms, scratchTerms)} }}

// room returns an empty polynomial that can take n terms.
func (s *scratch) room(n int) terms {
	if s.used+n > len(s.store) {
		return make(terms, 0, n)
	}
	s.used += n
	return s.store[s.used-n : s.used-n : s.used]
}

// release frees all that was taken since used was at the mark.
func (s *scratch) release(mark int) { s.used = mark }

// releaseBut is release, but keeps one polynomial, which it may move.
func (s *scratch) releaseBut(mark int, p terms) terms {
	if mark+len(p) > len(s.store) {
		return p
	}
	s.used = mark
	return append(s.room(len(p)), p...)
}
