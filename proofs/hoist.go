package proofs

import (
	"slices"

	"github.com/verdict/verdict/internal/model/claim"
)

// hoist returns an equivalent instance in which the outermost quantifiers of the
// shows are variables of the claim. They then get its faces, search and shrinking,
// in place of a few inner points for each sample.
func hoist(in *claim.Instance) *claim.Instance {
	out := *in
	out.Variables, out.Shows = slices.Clone(in.Variables), slices.Clone(in.Shows)
	for i, show := range out.Shows {
		out.Shows[i].Cond = unbind(&out, show.Cond)
	}
	return &out
}

func unbind(in *claim.Instance, c claim.Cond) claim.Cond {
	switch c := c.(type) {
	case *claim.And:
		parts := make([]claim.Cond, len(c.Parts))
		for i, part := range c.Parts {
			parts[i] = unbind(in, part)
		}
		return &claim.And{Parts: parts}
	case *claim.Derived:
		return unbind(in, c.Means)
	case *claim.Forall:
		if adopt(in, c.Over) {
			return unbind(in, c.Body)
		}
	}
	return c
}

// adopt adds the variables to the instance, unless one is there with another range.
func adopt(in *claim.Instance, vars []claim.Variable) bool {
	all := in.Variables
	for _, v := range vars {
		i := slices.IndexFunc(all, func(u claim.Variable) bool { return u.Symbol == v.Symbol })
		if i < 0 {
			all = append(all, v)
		} else if all[i].Range != v.Range {
			return false
		}
	}
	in.Variables = all
	return true
}
