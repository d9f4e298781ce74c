package syntax

// Factors returns the two factors of a node that the parser could not tell to
// be a product: a(1 - x), and with it a(1 - x)^2 and x^a(1 - x). For any other
// node it returns nil. Like the parser, it raises an *Error by panic.
func Factors(n Node, isProduct func(*Apply) bool) (first, rest Node) {
	switch n := n.(type) {
	case *Apply:
		if isProduct(n) {
			return n.X, &Group{n.Brackets, n.Args[0]}
		}
	case *Builtin:
		if !n.Postfix {
			break
		}
		if first, rest = Factors(n.Args[0], isProduct); first != nil {
			return first, &Builtin{rest.Where().To(n), n.Function, []Node{rest, n.Args[1]}, true}
		}
	case *Unary:
		if n.Op != "-" {
			break
		}
		if first, rest = Factors(n.X, isProduct); first != nil {
			return &Unary{n.To(first), n.Op, first}, rest
		}
	case *Binary:
		if n.Op == "*" || n.Op == Beside {
			// Products group to the left, however they are spelt.
			if first, rest = Factors(n.Y, isProduct); first != nil {
				return &Binary{n.To(first), n.Op, n.X, first}, rest
			}
		}
		if n.Op != "^" {
			break
		}
		if first, rest = Factors(n.X, isProduct); first != nil {
			return first, &Binary{rest.Where().To(n), n.Op, rest, n.Y}
		}
		if first, rest = Factors(n.Y, isProduct); first != nil {
			power := &Binary{n.To(first), n.Op, n.X, first}
			if err := ambiguousPower(power, rest); err != nil {
				panic(err)
			}
			return power, rest
		}
	}
	return nil, nil
}

// CheckQuotient raises an *Error if n is like a/b(1 - x), where b is no function.
func CheckQuotient(n *Binary, isProduct func(*Apply) bool) {
	if n.Op != "/" {
		return
	}
	if first, rest := Factors(n.Y, isProduct); first != nil {
		panic(ambiguousQuotient(n.X, first, rest))
	}
}

// ambiguousQuotient is the error for top/bottom next, as in a/2x.
func ambiguousQuotient(top, bottom, next Node) *Error {
	a, b, c := top.Where().Brief(), bottom.Where().Brief(), next.Where().Brief()
	return next.Where().Errorf("%s is ambiguous", top.Where().To(next).Brief()).
		Hintf("write %s/(%s*%s) or (%[1]s/%[2]s)*%[3]s", a, b, c)
}

// ambiguousPower returns an error if left, with next beside it, is like e^2x or
// 2^-a b, where the writer may have meant all of it to be raised.
func ambiguousPower(left, next Node) *Error {
	if sign, ok := left.(*Unary); ok {
		left = sign.X
	}
	power, ok := left.(*Binary)
	if !ok || power.Op != "^" {
		return nil
	}
	_, closed := power.Y.(*Group)
	_, signed := power.Y.(*Unary)
	if base, ok := power.X.(*Name); closed || !signed && (!ok || base.Key != "e") {
		return nil
	}
	return next.Where().Errorf("%s is ambiguous", power.To(next).Brief()).
		Hintf("write %s^(%s*%s) or %[1]s^(%[2]s)*%[3]s",
			power.X.Where().Brief(), power.Y.Where().Brief(), next.Where().Brief())
}
