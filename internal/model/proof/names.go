package proof

import (
	"maps"
	"strconv"

	"github.com/verdict/verdict/expr"
)

// A Namer makes up variables, such as u1 and u2, that look like no other.
type Namer struct {
	// taken holds names as they are typeset, so that u1 and u_1 are one.
	taken map[string]bool
	last  map[string]int
}

// NewNamer returns a namer that avoids the names of the variables.
func NewNamer(variables []expr.Expr) *Namer {
	n := &Namer{map[string]bool{}, map[string]int{}}
	for _, v := range variables {
		n.taken[v.LaTeX()] = true
	}
	return n
}

// Next returns a new variable whose name is the letter and a number.
func (n *Namer) Next(letter string) expr.Expr {
	for {
		n.last[letter]++
		if v := expr.Var(letter + strconv.Itoa(n.last[letter])); !n.taken[v.LaTeX()] {
			return v
		}
	}
}

// fork returns a namer that goes on from here by itself.
func (n *Namer) fork() *Namer { return &Namer{n.taken, maps.Clone(n.last)} }
