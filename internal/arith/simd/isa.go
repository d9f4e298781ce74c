package simd

import (
	"os"
	"strings"

	"golang.org/x/sys/cpu"
)

// An ISA is a set of vector instructions. A processor with one has those before it.
type ISA uint8

const (
	Portable ISA = iota // no machine code
	AVX2
	AVX512
)

var isaNames = [...]string{Portable: "portable", AVX2: "avx2", AVX512: "avx512"}

func (isa ISA) String() string { return isaNames[isa] }

// size returns the bytes in a vector.
func (isa ISA) size() int32 { return 16 << isa }

func (isa ISA) registers() int { return 16 * int(isa) }

// Best returns the widest ISA that this processor has and that the environment
// variable VERDICT_EVALUATOR, if it names one, allows.
func Best() ISA {
	best := Portable
	if x := cpu.X86; canEnter && x.HasAVX2 && x.HasFMA {
		best = AVX2
		if x.HasAVX512F && x.HasAVX512DQ {
			best = AVX512
		}
	}
	for isa := range best {
		if strings.EqualFold(os.Getenv("VERDICT_EVALUATOR"), isa.String()) {
			return isa
		}
	}
	return best
}
