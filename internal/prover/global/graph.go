package global

import (
	"math/bits"

	"github.com/verdict/verdict/expr"
)

// maxStates is the number of states that a set can hold.
const maxStates = 64

// A set holds indices of states.
type set uint64

func single(i int) set { return 1 << i }

func (s set) has(i int) bool    { return s&single(i) != 0 }
func (s set) within(t set) bool { return s&^t == 0 }

func (s set) members() []int {
	var members []int
	for ; s != 0; s &= s - 1 {
		members = append(members, bits.TrailingZeros64(uint64(s)))
	}
	return members
}

// subsets returns all of them, from s down to the empty one.
func (s set) subsets() []set {
	all := []set{s}
	for part := s; part != 0; {
		part = (part - 1) & s
		all = append(all, part)
	}
	return all
}

// of picks the members' entries from a vector.
func (s set) of(vector []expr.Expr) []expr.Expr {
	var picked []expr.Expr
	for _, i := range s.members() {
		picked = append(picked, vector[i])
	}
	return picked
}

// where returns the members that pass a test.
func (s set) where(test func(i int) bool) (passed set) {
	for _, i := range s.members() {
		if test(i) {
			passed |= single(i)
		}
	}
	return passed
}

// A graph gives, for each state, the states that it surely acts on.
type graph []set

func (g graph) image(s set) (image set) {
	for _, j := range s.members() {
		image |= g[j]
	}
	return image
}

// reach returns s and every state on a path from it.
func (g graph) reach(s set) set {
	for next := s | g.image(s); next != s; next = s | g.image(s) {
		s = next
	}
	return s
}

// core returns the members of s from which a path of one step or more leads to
// each member. They are connected to one another.
func (g graph) core(s set) set {
	return s.where(func(j int) bool { return s.within(g.reach(g[j])) })
}

// finalClasses returns the sets of connected members of s that lead to no others in s.
func (g graph) finalClasses(s set) (classes []set) {
	for _, j := range s.members() {
		class := g.reach(single(j)) & s
		if class.members()[0] == j && class.where(func(i int) bool { return g.reach(single(i)).has(j) }) == class {
			classes = append(classes, class)
		}
	}
	return classes
}

// primitive reports whether paths of one length lead from a member of a core to
// all of it. By Wielandt's bound, (n − 1)² + 1 steps decide that.
func (g graph) primitive(core set) bool {
	members := core.members()
	front := single(members[0])
	for range (len(members)-1)*(len(members)-1) + 1 {
		front = g.image(front) & core
	}
	return front == core
}

// A schedule holds a graph for each step of the forcing period.
type schedule []graph

// whole returns the graph of the paths through one period.
func (c schedule) whole() graph {
	g := make(graph, len(c[0]))
	for j := range g {
		g[j] = c.spread(single(j))[len(c)]
	}
	return g
}

// spread returns the states that s acts on at times 0 to the period.
func (c schedule) spread(s set) []set {
	sets := []set{s}
	for t, g := range c {
		sets = append(sets, g.image(sets[t]))
	}
	return sets
}

// gather returns the states, at the end of the period, that are acted on by
// what each step itself gives rise to.
func (c schedule) gather(arising func(t int) set) (s set) {
	for t, g := range c {
		s = g.image(s) | arising(t)
	}
	return s
}
