package claim

import "github.com/verdict/verdict/expr"

// A Member describes a [Variable] that is an unknown function: any member of a
// class. It is defined and smooth on the ranges of its arguments. All else that
// is known of it, the lines of its class included, is among the assumptions.
type Member struct {
	// Class is the name of the class.
	Class string
	// Arguments have the function's own names for them, and the ranges of its class.
	Arguments []Variable
}

// A Formula stands in for an unknown function, so that it can be evaluated.
type Formula struct {
	// Body reads the Arguments, the Shape and perhaps a claim's own variables.
	Arguments []expr.Expr
	Body      expr.Expr
	Shape     []Variable
	// Unproved lists the conditions of membership that may fail for some shapes,
	// and so must be assumed. They are numbered as the shows of a membership are.
	Unproved []int
}

// At returns the formula's value, or a derivative, at the arguments of a call.
func (f *Formula) At(call expr.Call) expr.Expr {
	value := expr.Define(call.Function, f.Arguments, f.Body, call.Expr())[0]
	if len(call.Partials) == 0 {
		return value
	}
	call.Partials = nil
	return Strict(value, f.At(call))
}

// A Named says that an instance takes a formula for a function that has a class.
type Named struct {
	Function string
	// ClassLabel is the label under which its choice offers the whole class, or "".
	ClassLabel string
	// Steady says that it is one and the same function wherever the claim reads it.
	// It is not if it reads the state or the time, or if the claim moves a parameter in it.
	Steady bool
}

// Members returns the instance's unknown functions.
func (in *Instance) Members() (members []Variable) {
	for _, v := range in.Variables {
		if v.Member != nil {
			members = append(members, v)
		}
	}
	return members
}
