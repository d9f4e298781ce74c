package syntax

import "math/big"

// A Node is a piece of an expression.
type Node interface{ Where() Span }

type (
	// A Number is a literal.
	Number struct {
		Span
		Value *big.Rat
		// Unit is the worth of its last digit.
		Unit *big.Rat
		// Suffix is the "e1" of 2e1, which could also be read as a name.
		Suffix string
	}

	// A Name has its plain Spelling, and a Key that all its spellings share.
	Name struct {
		Span
		Spelling, Key string
		Primes        int
		// Function marks a name that was written as one, as in \operatorname{f} or np.f.
		Function bool
	}

	// A Group is an expression in brackets of any shape.
	Group struct {
		Span
		X Node
	}

	// A Unary has the Op "-" or "not".
	Unary struct {
		Span
		Op string
		X  Node
	}

	// A Binary has the Op + - * / ^ and or implies iff, or Beside.
	Binary struct {
		Span
		Op   string
		X, Y Node
	}

	// A Chain is one or more comparisons: Ops[i] stands between Terms[i] and Terms[i+1].
	Chain struct {
		Span
		Ops   []string
		Terms []Node
	}

	// An Apply is X(Args), X[Args] or X_{Args}, as Open is '(', '[' or '_'.
	Apply struct {
		Span
		X    Node
		Open byte
		Args []Node
		// Brackets covers the arguments and their brackets.
		Brackets Span
	}

	// A Builtin is a function in notation, such as |x| or √x, which no name can hide.
	Builtin struct {
		Span
		Function string
		Args     []Node
		// Postfix marks the max(u, 0) that was written (u)^+.
		Postfix bool
	}

	// A Pieces is a function in pieces. It has the value of the first piece
	// whose condition holds, and is undefined if none does.
	Pieces struct {
		Span
		Rows []Piece
	}

	// A Field is X.Name.
	Field struct {
		Span
		X    Node
		Name *Name
	}

	// A Matrix has rows of equal length.
	Matrix struct {
		Span
		Rows [][]Node
	}

	// An In is "X in Domain", where Domain is an Interval, a Finite or the Name of a class.
	In struct {
		Span
		X, Domain Node
	}

	// An Interval is a range with two ends.
	Interval struct {
		Span
		Lo, Hi         Node
		LoOpen, HiOpen bool
	}

	// A Finite is a range such as {2, 3, 4}.
	Finite struct {
		Span
		Items []Node
	}

	// An Equation is Head = Body: an update, a definition, a setting or a named
	// argument. Head is a Name, or an Apply of one.
	Equation struct {
		Span
		Head, Body Node
		// Column is set if Head is one Row of it, and Body gives all the rows.
		Column *Matrix
		Row    int
	}

	// A With is an expression under other settings.
	With struct {
		Span
		X        Node
		Settings []*Equation
	}
)

// A Piece is one row of a function in pieces. A nil Condition means "otherwise".
type Piece struct{ Value, Condition Node }

// Beside is the operator of an implicit product.
const Beside = " "

// A File is a case file's statements, each kind in the order of the text.
type File struct {
	Title, Citation string
	Params, States  []*Variable
	// Updates and Definitions are the file's equations. Starts are those like x(0) = 1.
	Updates, Definitions, Starts []*Equation
	Choices                      []*Choice
	Claims, Givens               []*Block
	Classes                      []*Class
	// Functions are the names of the function lines. Each Domain is the name of a class.
	Functions []*Variable
	// Where holds the conditions at the ends of state lines.
	Where []Node
	// Index is the name of time: t, n, k, or "" if the file uses none.
	Index string

	vocabulary vocabulary
}

// A Variable is one name of a param, state or for line. All but Head may be nil.
type Variable struct {
	Head, Value, Domain Node
	Distribution        *Apply
}

// A Choice lists alternatives, each as label = body.
type Choice struct {
	Span
	Head         Node
	Alternatives []*Equation
}

// A Block is a claim or a given.
type Block struct {
	Span
	ID, Words string
	Lines     []*Line
}

// A Class is a set of functions. Its lines are for and assume lines about Member.
type Class struct {
	Block
	Name, Member *Name
}

// A Line is a line of a block. Which field is set depends on its Keyword.
type Line struct {
	Span
	Keyword   string
	Equations []*Equation // set, let
	Variables []*Variable // for
	Condition Node        // assume, show
	Word      string      // use, expect, note, lemma
	Items     []Node      // coordinates, lyapunov
}

// HeadName returns the name that the head of an equation is about.
func HeadName(head Node) *Name {
	if a, ok := head.(*Apply); ok {
		head = a.X
	}
	name, _ := head.(*Name)
	return name
}

// Bare returns n without the brackets around it.
func Bare(n Node) Node {
	for {
		g, ok := n.(*Group)
		if !ok {
			return n
		}
		n = g.X
	}
}

// Integer returns the value of a small whole literal, which may have a minus sign.
func Integer(n Node) (int, bool) {
	sign := 1
	if u, ok := n.(*Unary); ok && u.Op == "-" {
		sign, n = -1, u.X
	}
	if x, ok := n.(*Number); ok && x.Value.IsInt() {
		if x.Value.Num().BitLen() > 30 {
			return sign << 30, true // beyond every limit
		}
		return sign * int(x.Value.Num().Int64()), true
	}
	return 0, false
}

// Walk calls visit on n and, as long as it returns true, on what lies below.
// It leaves out the names of fields and the heads of equations.
func Walk(n Node, visit func(Node) bool) {
	if n == nil || !visit(n) {
		return
	}
	each := func(nodes ...Node) {
		for _, child := range nodes {
			Walk(child, visit)
		}
	}
	switch n := n.(type) {
	case *Group:
		each(n.X)
	case *Unary:
		each(n.X)
	case *Binary:
		each(n.X, n.Y)
	case *Chain:
		each(n.Terms...)
	case *Apply:
		each(n.X)
		each(n.Args...)
	case *Builtin:
		each(n.Args...)
	case *Pieces:
		for _, row := range n.Rows {
			each(row.Value, row.Condition)
		}
	case *Field:
		each(n.X)
	case *Matrix:
		for _, row := range n.Rows {
			each(row...)
		}
	case *In:
		each(n.X, n.Domain)
	case *Interval:
		each(n.Lo, n.Hi)
	case *Finite:
		each(n.Items...)
	case *Equation:
		each(n.Body)
	case *With:
		each(n.X)
		for _, s := range n.Settings {
			each(s)
		}
	}
}

// Names returns the names that Walk meets under n.
func Names(n Node) []*Name {
	var names []*Name
	Walk(n, func(n Node) bool {
		if name, ok := n.(*Name); ok {
			names = append(names, name)
		}
		return true
	})
	return names
}
