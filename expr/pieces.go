package expr

// A Condition chooses between two pieces. It says that a number, its margin, is
// at least 0, or else that it is below 0.
type Condition struct {
	margin Expr
	below  bool
}

// Compare returns the condition that a and b are in a relation, and whether that
// is one of <, <=, >, >=, == and !=.
func Compare(a Expr, relation string, b Expr) (Condition, bool) {
	switch relation {
	case ">=", "<":
		return Condition{a.Sub(b), relation == "<"}, true
	case "<=", ">":
		return Condition{b.Sub(a), relation == ">"}, true
	case "==", "!=":
		return Condition{a.Sub(b).Abs().Neg(), relation == "!="}, true
	}
	return Condition{}, false
}

func nonNegative(margin Expr) Condition { return Condition{margin: margin} }

// Undefined returns an expression that has a value nowhere, for a function whose pieces leave gaps.
func Undefined() Expr { return Apply(OpSqrt, minusOne) }

// Not returns the opposite of c.
func (c Condition) Not() Condition { return Condition{c.margin, !c.below} }

// And returns the condition that both hold. Where c fails, d may be undefined.
func (c Condition) And(d Condition) Condition {
	return whereOne(If(c, If(d, one, minusOne), minusOne))
}

// Or returns the condition that either holds. Where c holds, d may be undefined.
func (c Condition) Or(d Condition) Condition {
	return whereOne(If(c, one, If(d, one, minusOne)))
}

// whereOne returns the condition that an expression with the values ±1 is 1.
func whereOne(sign Expr) Condition {
	if c, yes, no, ok := sign.choice(); ok && yes == one && no == minusOne {
		return c
	}
	return nonNegative(sign)
}

// If returns a where c holds, and b elsewhere. A piece may be undefined where it
// is not taken.
//
// Every node of a graph is nevertheless defined wherever its root is, which
// evaluators and provers rely on. For that, an operand that could make a piece
// undefined is replaced by 1 where the piece is not taken: if(x > 0, log(x), 0)
// holds log(if(x > 0, x, 1)). [Expr.Pieces] and the printers undo this.
func If(c Condition, a, b Expr) Expr {
	a, b = c.assumedIn(a), c.Not().assumedIn(b)
	if a.Total() && b.Total() {
		return c.choose(a, b)
	}
	// What the condition or both pieces need must be defined in any case.
	needed, inA := map[Expr]bool{}, map[Expr]bool{}
	for _, e := range Nodes(c.margin) {
		needed[e] = true
	}
	for _, e := range Nodes(a) {
		inA[e] = true
	}
	for _, e := range Nodes(b) {
		needed[e] = needed[e] || inA[e]
	}
	return c.choose(c.protect(a, needed), c.Not().protect(b, needed))
}

// choose is If for pieces that need no protection.
func (c Condition) choose(a, b Expr) Expr {
	if c.below {
		return build(OpIf, build(OpBelow, c.margin, a), build(OpAbove, c.margin, b))
	}
	return build(OpIf, build(OpAbove, c.margin, a), build(OpBelow, c.margin, b))
}

// protect returns an expression that is the piece where c holds. Where c fails,
// it is defined if the needed nodes are.
func (c Condition) protect(piece Expr, needed map[Expr]bool) Expr {
	return rewrite([]Expr{piece}, func(e, a, b Expr) Expr {
		if e.Total() || needed[e] || e.Op().Arity() == 0 {
			return e
		}
		switch _, requirement := domain(e.Op(), a, b); {
		case requirement == Nothing:
		case e.Op() == OpDiv || e.Op() == OpMod:
			b = c.choose(b, one)
		default:
			a = c.choose(a, one)
		}
		return build(e.Op(), a, b)
	})[0]
}

// assumedIn returns e with each choice by c's margin made as it is where c holds.
func (c Condition) assumedIn(e Expr) Expr {
	return rewrite([]Expr{e}, func(e, a, b Expr) Expr {
		switch oldA, oldB := e.Operands(); {
		case e.isHalf() && oldA == c.margin:
			if (e.Op() == OpBelow) == c.below {
				return b
			}
			return zero
		case a == oldA && b == oldB:
			return e
		}
		return build(e.Op(), a, b)
	})[0]
}

// Assume returns e as it is where the margin is at least 0, or else below 0:
// each [If] that turns on that margin gives way to one of its pieces.
func (e Expr) Assume(margin Expr, atLeastZero bool) Expr {
	return Condition{margin, !atLeastZero}.assumedIn(e)
}

func (e Expr) isHalf() bool { return e.Op() == OpAbove || e.Op() == OpBelow }

// Choice takes apart an [OpIf], [OpAbove] or [OpBelow]. Its value is above where
// the margin is at least 0, and below elsewhere. Both are defined wherever e is.
func (e Expr) Choice() (margin, above, below Expr, ok bool) {
	c, a, b, ok := e.choice()
	if c.below {
		a, b = b, a
	}
	return c.margin, a, b, ok
}

func (e Expr) choice() (c Condition, a, b Expr, ok bool) {
	first, second := e.Operands()
	switch {
	case e.isHalf():
		return Condition{first, e.Op() == OpBelow}, second, zero, true
	case e.Op() == OpIf:
		c, a, _, _ = first.choice()
		_, b = second.Operands()
		return c, a, b, true
	}
	return c, a, b, false
}

// Pieces returns the arguments of the [If] that makes e, if there is one.
func (e Expr) Pieces() (c Condition, a, b Expr, ok bool) {
	if c, a, b, ok = e.choice(); ok {
		a, b = c.assumedIn(a), c.Not().assumedIn(b)
	}
	return c, a, b, ok
}

// simplifyChoice applies the identities of the operations that make an If.
func simplifyChoice(op Op, a, b Expr) (Expr, bool) {
	if op != OpIf {
		// A margin that is 1 or −1 by some condition stands for that condition.
		if c := whereOne(a); c.margin != a {
			if c.below == (op == OpBelow) {
				return build(OpAbove, c.margin, b), true
			}
			return build(OpBelow, c.margin, b), true
		}
		if a.Op() != OpConst {
			return Expr{}, false
		}
		if (a.Rat().Sign() < 0) == (op == OpBelow) {
			return b, true
		}
		return zero, true
	}
	margin, first := a.Operands()
	other, second := b.Operands()
	if !a.isHalf() || !b.isHalf() || a.Op() == b.Op() || margin != other {
		return a.Add(b), true
	}
	return first, first == second && margin.Total()
}

// joined takes apart a margin that And or Or has made.
func (c Condition) joined() (first Condition, word string, second Condition, ok bool) {
	first, a, b, ok := c.margin.Pieces()
	switch {
	case ok && b == minusOne:
		word = "and"
	case ok && a == one:
		word, a = "or", b
	default:
		return first, "", second, false
	}
	second, yes, no, ok := a.Pieces()
	return first, word, second, ok && yes == one && no == minusOne
}

// comparison returns the sides and the relation of a condition that is not joined.
func (c Condition) comparison() (left Expr, relation string, right Expr) {
	difference, relations := c.margin, [2][2]string{{">=", "<="}, {"<", ">"}}
	if size, _ := difference.Operands(); difference.Op() == OpNeg && size.Op() == OpAbs {
		difference, _ = size.Operands()
		relations = [2][2]string{{"==", ""}, {"!=", ""}}
	}
	spellings := relations[0]
	if c.below {
		spellings = relations[1]
	}
	switch a, b := difference.Operands(); difference.Op() {
	case OpSub:
		left, right = a, b
	case OpNeg:
		left, right = zero, a
	default:
		left, right = difference, zero
	}
	if left.Op() == OpConst && spellings[1] != "" {
		return right, spellings[1], left
	}
	return left, spellings[0], right
}

// String returns c as a case file would spell it.
func (c Condition) String() string {
	return c.format(Expr.String, func(word string) string { return word })
}

// format writes c, given how to write its numbers, and its relations and words.
func (c Condition) format(number func(Expr) string, word func(string) string) string {
	first, joint, second, ok := c.joined()
	if !ok {
		left, relation, right := c.comparison()
		return number(left) + " " + word(relation) + " " + number(right)
	}
	left, right := first.format(number, word), second.format(number, word)
	if _, inner, _, ok := first.joined(); ok && inner != joint && !first.below {
		left = "(" + left + ")"
	}
	if _, _, _, ok := second.joined(); ok && !second.below {
		right = "(" + right + ")"
	}
	text := left + " " + word(joint) + " " + right
	if c.below {
		return word("not") + " (" + text + ")"
	}
	return text
}

// A Border is where a function passes from one formula to another.
type Border struct {
	// Node is the abs, min, if, floor or other function in pieces.
	Node Expr
	// Zero is 0 on the border. It changes sign there, unless it only touches 0.
	Zero Expr
	// MayJump is false if the node is continuous across the border by its nature.
	MayJump bool
}

// Borders returns the borders between the pieces of the roots that the given
// variables can cross, each once. A border inside a piece is listed whether or
// not that piece is taken there.
func Borders(variables []Expr, roots ...Expr) []Border {
	moves, index := moving(variables, roots), map[Expr]int{}
	var borders []Border
	for _, e := range Nodes(roots...) {
		border := ops[e.Op()].border
		if border == nil || !moves[e] {
			continue
		}
		a, b := e.Operands()
		if e.isHalf() {
			// The borders of a joined condition are those of its parts.
			if _, _, _, joined := (Condition{margin: a}).joined(); joined || !moves[a] {
				continue
			}
		}
		found := Border{Node: e, Zero: border(a, b), MayJump: !e.Op().Continuous()}
		if i, seen := index[found.Zero]; !seen {
			index[found.Zero], borders = len(borders), append(borders, found)
		} else if found.MayJump {
			borders[i] = found
		}
	}
	return borders
}
