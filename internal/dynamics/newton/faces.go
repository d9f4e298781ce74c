package newton

import (
	"math/bits"
	"math/rand/v2"
	"strings"

	"github.com/verdict/verdict/internal/eval/tape"
)

// maxSubsets is the most states for which every subset is tried as a face.
// With more, only those that hold or lack one or two states are.
const maxSubsets = 10

// A face says which unknowns are not 0, with one byte for each.
type face string

const absent, present = '0', '1'

func faceOf(x []float64) face {
	marks := make([]byte, len(x))
	for i, value := range x {
		marks[i] = present
		if value == 0 {
			marks[i] = absent
		}
	}
	return face(marks)
}

func (f face) size() int { return strings.Count(string(f), string(present)) }

// findFaces returns the faces that the map takes onto themselves. It sees them
// by following points with no special values, on which a component comes out
// as exactly 0 only if the form of its equation makes it so.
func (s *Solver) findFaces() map[face]bool {
	random := rand.New(rand.NewPCG(1, 1))
	in := make([]float64, len(s.params)+len(s.unknowns))
	for i := range in {
		in[i] = 0.1 + float64(0.3*random.Float64())
	}
	x := in[len(s.params):]
	generic, out := append([]float64(nil), x...), make([]float64, len(x))
	next := func(t *tape.Tape, f face) face {
		for i := range x {
			x[i] = generic[i] * float64(f[i]-absent)
		}
		t.Float(in, out)
		return faceOf(out)
	}

	image := tape.Compile(s.inputs(), s.image)
	faces, seen := map[face]bool{}, map[face]bool{}
	for _, f := range s.subsets() {
		for ; !seen[f]; f = next(s.follow(), f) {
			seen[f] = true
			if next(image, f) == f {
				faces[f] = true
			}
		}
	}
	return faces
}

// subsets returns faces to start from, which differ in the states at time 0.
func (s *Solver) subsets() []face {
	free := 0
	for free < len(s.slot) && s.slot[free] < s.dim {
		free++
	}
	var faces []face
	add := func(holds func(i int) bool) {
		x := make([]float64, len(s.unknowns))
		for i := range free {
			if holds(i) {
				x[i] = 1
			}
		}
		faces = append(faces, faceOf(x))
	}
	if free <= maxSubsets {
		for set := range uint(1) << free {
			add(func(i int) bool { return bits.RotateLeft(set, -i)&1 == 1 })
		}
		return faces
	}
	for a := range free + 1 {
		for b := range a + 1 {
			add(func(i int) bool { return i == a || i == b })
			add(func(i int) bool { return i != a && i != b })
		}
	}
	return faces
}
