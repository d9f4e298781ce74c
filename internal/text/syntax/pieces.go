package syntax

import (
	"math/big"
	"regexp"
	"strings"
)

const (
	writeIf    = "write if(CONDITION, A, B), which is A where the condition holds and B elsewhere"
	writeCases = `write x_{n+1} = \begin{cases} A & x_n < 1 \\ B & \text{otherwise} \end{cases}`
)

var (
	// rowWordPattern finds the word between a piece and its condition, with the start of any font around it.
	rowWordPattern = regexp.MustCompile(`^((?:\{ ?)*\\(?:text[a-z]*|[mh]box|math[a-z]+|operatorname|rm) ?\{?)?` +
		`(?:[\s,~]|\\[ ,;:])*(?i:(if|for|when|whenever)|otherwise|elsewhere|else)\b`)
	positivePartPattern = regexp.MustCompile(`^([_^] ?\{ ?\+ ?\}|[_^]\+|₊|⁺)`)
)

// rowMarkup scans what lays out the rows of a function in pieces, and reports
// whether there was any. Whatever parts a value from its condition becomes "if".
func (s *scanner) rowMarkup() bool {
	start := s.at
	switch word := rowWordPattern.FindStringSubmatch(s.ahead()); {
	case s.fontEnds[s.at]:
		s.at++
	case word != nil && s.peek() != ',':
		s.at += len(word[0])
		for i, c := range word[1] {
			if inside := start + i + 1; c == '{' {
				s.fontEnds[inside+closingBrace(s.text[inside:])] = true
			}
		}
		if word[2] != "" {
			s.emit(symbolToken, "if", start)
		} else {
			s.emit(symbolToken, "else", start)
		}
	case s.take(`\quad`), s.take(`\qquad`), !strings.HasPrefix(s.rest(), "&&") && s.take("&"):
		s.emit(symbolToken, "if", start)
	case s.take("=="), s.take("="):
		s.emit(symbolToken, "==", start)
	default:
		return false
	}
	return true
}

// positivePart scans the mark of (u)^+ or [u]_+, and reports whether there was one.
func (s *scanner) positivePart() bool {
	start, mark := s.at, positivePartPattern.FindString(s.ahead())
	if last := s.last(); mark == "" || !last.closes() || last.is("}") && last.Raw() != `\}` {
		return false
	}
	s.at += len(mark)
	if mark == "⁺" && isSuperscript(s.peek()) {
		s.at = start
		return false
	}
	if mark == "^+" && isDigit(s.peek()) {
		panic(s.span(start).Errorf("this may be a positive part or a power").
			Hintf("write max(u, 0), or the power without its plus sign"))
	}
	s.emit(symbolToken, "positive", start)
	return true
}

// checkRaisedSign refuses a lone sign after ^, which would take what follows into the exponent.
func (p *parser) checkRaisedSign(base Node) {
	sign, next := p.peek(), p.ahead(1)
	if sign.is("{") && p.ahead(2).is("}") {
		sign, next = p.ahead(1), p.ahead(2)
	}
	_, bracketed := base.(*Group)
	raised := p.ahead(-1).touches(sign) && !sign.touches(next)
	alone := next.closes() || next.isInfix() || next.kind <= lineToken
	if sign.is("+") && (alone || raised) || sign.is("-") && (alone || raised && bracketed) {
		panic(sign.Errorf("a raised sign may be a label, or a positive or negative part").
			Hintf("write max(u, 0) or max(-u, 0) for a part, xplus for a label, and x(t+1) for the next state"))
	}
}

// rows reads the pieces of LaTeX's cases, from the token after "pieces".
func (p *parser) rows(first token) Node {
	skipLayout := func() {
		for p.take("if") || p.take(",") || p.take(".") || p.take(";") || p.take(":") {
		}
	}
	p.expect("{")
	var rows []Piece
	for skipLayout(); !p.take("}"); skipLayout() {
		if p.take(`\\`) {
			continue
		}
		if n := len(rows); n > 0 && rows[n-1].Condition == nil {
			panic(p.peek().Errorf("no piece can follow the one for otherwise"))
		}
		row := Piece{Value: p.nested(p.remainder)}
		if p.peek().is("==") {
			panic(p.peek().Errorf("a piece is a value, and not an equation").Hintf(writeCases))
		}
		for skipLayout(); !p.peek().is(`\\`) && !p.peek().is("}") && !p.peek().is("else"); skipLayout() {
			row.Condition = both(row.Condition, p.nested(p.implication))
		}
		if otherwise := p.take("else"); otherwise == (row.Condition != nil) {
			panic(row.Value.Where().Errorf("this piece needs one condition").
				Hintf(`write A & x < 1, or A & \text{otherwise}`))
		}
		rows = append(rows, row)
	}
	return p.pieces(first, rows)
}

func (p *parser) pieces(first token, rows []Piece) Node {
	if len(rows) == 0 || len(rows) > maxPieces {
		panic(first.Errorf("a function has between 1 and the limit of %d pieces", maxPieces))
	}
	return &Pieces{p.since(first), rows}
}

// both joins two conditions, of which the first may be nil.
func both(x, y Node) Node {
	if x == nil {
		return y
	}
	return &Binary{x.Where().To(y), "and", x, y}
}

// piecewiseCall reads Mathematica's Piecewise[{{A, x < 1}}, B], in which B is 0
// if it is left out, and SymPy's Piecewise((A, x < 1), (B, True)).
func (p *parser) piecewiseCall(first token) Node {
	row := func() Piece {
		open := p.peek()
		if !open.opens() {
			panic(p.unexpected("a value and its condition, in brackets").Hintf(writeIf))
		}
		pair := p.apply(open, '(').Args
		if len(pair) != 2 {
			panic(open.Errorf("a piece is a value and its condition").Hintf(writeIf))
		}
		if name, ok := pair[1].(*Name); ok && name.Key == "True" {
			return Piece{Value: pair[0]}
		}
		return Piece{pair[0], pair[1]}
	}
	if p.take("(") {
		rows := list(p, row)
		p.expect(")")
		return p.pieces(first, rows)
	}
	p.expect("[")
	p.expect("{")
	rows, otherwise := list(p, row), Node(literal(first.Span, 0))
	p.expect("}")
	if p.take(",") {
		otherwise = p.nested(p.expression)
	}
	p.expect("]")
	return p.pieces(first, append(rows, Piece{Value: otherwise}))
}

// conditionFirst reads R's "if (c) A else B" and XPPAUT's "if(c)then(A)else(B)", after the if.
func (p *parser) conditionFirst(first token) Node {
	if !p.peek().is("(") {
		panic(p.unexpected("a condition in brackets").Hintf(writeIf))
	}
	condition, value := p.primary(), p.expression
	if p.take("then") && p.peek().is("(") {
		value = p.primary
	}
	a := p.nested(value)
	p.expectElse()
	return p.pieces(first, []Piece{{a, condition}, {Value: p.nested(value)}})
}

// conditionAfter reads the rest of Python's "A if c else B", after the if.
func (p *parser) conditionAfter(a Node) Node {
	condition := p.nested(p.implication)
	p.expectElse()
	b := p.nested(p.expression)
	return &Pieces{p.since(a), []Piece{{a, condition}, {Value: b}}}
}

func (p *parser) expectElse() {
	if !p.take("else") {
		panic(p.unexpected(`"else"`).Hintf(writeIf))
	}
}

// indicator returns a factor, unless it is a comparison in brackets, as in
// (x < 1)*a. That counts as 1 where it holds, and as 0 elsewhere.
func indicator(factor Node) Node {
	switch x := Bare(factor).(type) {
	case *Chain, *In:
	case *Binary:
		if x.Op != "and" && x.Op != "or" {
			return factor
		}
	default:
		return factor
	}
	at := factor.Where()
	return &Pieces{at, []Piece{{literal(at, 1), factor}, {Value: literal(at, 0)}}}
}

// remainder reads a sum with any "mod m" after it, which applies to all of it.
func (p *parser) remainder() Node {
	x := p.sum()
	mod := p.peek()
	if !p.take("mod") {
		return x
	}
	endsInBracket := false
	if sum, ok := x.(*Binary); ok && (sum.Op == "+" || sum.Op == "-") && mod.Raw() != `\pmod` {
		endsInBracket = strings.HasPrefix(sum.Y.Where().Raw(), "(") && Bare(sum.Y) != sum.Y
	}
	modulus := p.product()
	if endsInBracket || p.peek().is("+") || p.peek().is("-") {
		panic(mod.Errorf("it is not clear how much of the sum mod applies to").Hintf("write mod(A, B)"))
	}
	return &Builtin{Span: p.since(x), Function: "mod", Args: []Node{x, modulus}}
}

// literal returns a whole number that stands for some text.
func literal(at Span, n int64) *Number {
	return &Number{Span: at, Value: big.NewRat(n, 1), Unit: big.NewRat(1, 1)}
}
