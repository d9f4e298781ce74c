// Package sample draws points from a box of variables: its interior over many
// orders of magnitude, its closed faces, and the approach to its ends.
//
// A point depends on its [Stream] alone, and has the same bits on every machine.
package sample

import "math/bits"

// A Stream is a SplitMix64 generator. It is small enough for each sample to
// have its own, which makes a sample independent of who draws its neighbours.
type Stream uint64

// NewStream returns the stream for a seed and a name.
func NewStream(seed uint64, name string) Stream {
	s := Stream(0).Fork(seed)
	for _, b := range []byte(name) {
		s = s.Fork(uint64(b))
	}
	return s
}

// Fork returns the independent stream with the given index.
func (s Stream) Fork(index uint64) Stream {
	s += Stream(index * 0xd1342543de82ef95)
	return Stream(s.next())
}

func (s *Stream) next() uint64 {
	*s += 0x9e3779b97f4a7c15
	z := uint64(*s)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Float returns a number in (0, 1).
func (s *Stream) Float() float64 { return float64(int64(s.next()>>11|1)) * 0x1p-53 }

// Between returns a number between lo and hi.
func (s *Stream) Between(lo, hi float64) float64 { return lo + float64((hi-lo)*s.Float()) }

// Below returns an integer from 0 to n − 1.
func (s *Stream) Below(n int) int {
	hi, _ := bits.Mul64(s.next(), uint64(n))
	return int(hi)
}

// Early is Below with a bias to the first few.
func (s *Stream) Early(n int) int { return s.Below(1 + s.Below(n)) }

// Chance reports true with probability p.
func (s *Stream) Chance(p float64) bool { return s.Float() < p }

// Sign returns 1 or −1.
func (s *Stream) Sign() float64 { return float64(int(s.next()&2) - 1) }
