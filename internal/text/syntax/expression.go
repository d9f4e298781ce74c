package syntax

import (
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// A parser's methods are named for the rules that they read, loosest first.
type parser struct {
	tokens []token
	at     int
	depth  int
	// inBars is set between the bars of |x|, where the next bar closes.
	inBars bool
}

func (p *parser) peek() token { return p.ahead(0) }

func (p *parser) ahead(n int) token { return p.tokens[max(0, min(p.at+n, len(p.tokens)-1))] }

func (p *parser) next() token {
	t := p.peek()
	if t.kind != endToken {
		p.at++
	}
	return t
}

func (p *parser) take(symbol string) bool {
	ok := p.peek().is(symbol)
	if ok {
		p.at++
	}
	return ok
}

func (p *parser) expect(symbol string) {
	if !p.take(symbol) {
		panic(p.unexpected(strconv.Quote(symbol)))
	}
}

// since returns the span from first to the token last read.
func (p *parser) since(first Node) Span { return first.Where().To(p.ahead(-1)) }

// nested reads a rule one level down.
func (p *parser) nested(rule func() Node) Node {
	if p.depth++; p.depth > maxNesting {
		panic(tooDeep(p.peek()))
	}
	defer func() { p.depth-- }()
	return rule()
}

// list reads one or more items with commas between them.
func list[T any](p *parser, item func() T) []T {
	items := []T{item()}
	for p.take(",") {
		items = append(items, item())
	}
	return items
}

// leftwards reads operands joined by operators that group to the left.
func (p *parser) leftwards(operand func() Node, ops ...string) Node {
	x := operand()
	for slices.ContainsFunc(ops, p.peek().is) {
		op, y := p.next().text, operand()
		x = &Binary{p.since(x), op, x, y}
	}
	return x
}

func (p *parser) scenario() Node {
	x := p.expression()
	if !p.take("with") {
		return x
	}
	settings := list(p, p.setting)
	return &With{p.since(x), x, settings}
}

func (p *parser) expression() Node {
	x := p.leftwards(p.implication, "iff")
	if p.take("if") {
		return p.conditionAfter(x)
	}
	return x
}

func (p *parser) implication() Node {
	x := p.leftwards(p.conjunction, "or")
	if !p.take("implies") {
		return x
	}
	y := p.nested(p.implication)
	return &Binary{p.since(x), "implies", x, y}
}

func (p *parser) conjunction() Node { return p.leftwards(p.negation, "and") }

func (p *parser) negation() Node {
	if t := p.peek(); p.take("not") {
		x := p.nested(p.negation)
		return &Unary{p.since(t), "not", x}
	}
	return p.comparison()
}

var relations = []string{"<", "<=", ">", ">=", "==", "!=", "approx"}

func (p *parser) comparison() Node {
	x := p.remainder()
	if p.take("in") {
		if _, named := x.(*Name); named && p.peek().kind == nameToken && !p.ahead(1).opens() {
			class := p.name()
			return &In{p.since(x), x, class}
		}
		domain := p.domain()
		return &In{p.since(x), x, domain}
	}
	chain := &Chain{Terms: []Node{x}}
	for slices.ContainsFunc(relations, p.peek().is) {
		chain.Ops = append(chain.Ops, p.next().text)
		chain.Terms = append(chain.Terms, p.remainder())
	}
	if len(chain.Ops) == 0 {
		return x
	}
	chain.Span = p.since(x)
	return chain
}

func (p *parser) domain() Node {
	open := p.peek()
	if !open.opens() {
		panic(p.unexpected("a range").Hintf("write (0, 1), [0, inf) or {2, 3, 4}; " +
			"a set of solutions goes in a line of its own, as in for E in equilibria"))
	}
	p.next()
	items := p.items(p.sum)
	if open.is("{") {
		p.expect("}")
		return &Finite{p.since(open), items}
	}
	if !p.take(")") && !p.take("]") {
		panic(p.unexpected(`")" or "]"`))
	}
	if len(items) != 2 {
		panic(open.Errorf("a range has two ends, not %d", len(items)).
			Hintf("write (0, 0.5) with a decimal point, or {2, 3, 4} for a list"))
	}
	return &Interval{p.since(open), items[0], items[1], open.is("("), p.ahead(-1).is(")")}
}

func (p *parser) sum() Node { return p.leftwards(p.term, "+", "-") }

func (p *parser) term() Node {
	x := p.product()
	p.checkFlatExponent(x)
	return x
}

func (p *parser) product() Node {
	first := p.at
	p.checkFlatPower(false)
	x := p.signed()
	var last *Binary
	for {
		op := Beside
		if p.take("*") || p.take("/") {
			op = p.ahead(-1).text
		} else if !p.startsFactor() {
			return x
		} else {
			p.checkBeside(first)
		}
		p.checkFlatPower(op == Beside)
		y := p.signed()
		if op == Beside {
			if last != nil && last.Op == "/" {
				panic(ambiguousQuotient(last.X, last.Y, y))
			}
			left := x
			if last != nil {
				left = last.Y
			}
			if err := ambiguousPower(left, y); err != nil {
				panic(err)
			}
		}
		last = &Binary{p.since(x), op, indicator(x), indicator(y)}
		x = last
	}
}

// startsFactor reports whether the next token would extend an implicit product.
func (p *parser) startsFactor() bool {
	t := p.peek()
	if t.is("|") {
		return !p.inBars && p.opensBars()
	}
	return t.kind == nameToken || t.kind == numberToken || t.kind == functionToken ||
		t.opens() || t.is("frac") || t.is("pieces")
}

// opensBars tells the first bar of a|x| from the bar between the alternatives of a choice.
func (p *parser) opensBars() bool {
	for i := 1; p.ahead(i).kind > lineToken && !p.ahead(i).is(":"); i++ {
		if p.ahead(i).is("|") {
			return true
		}
	}
	return false
}

func (p *parser) signed() Node {
	t := p.peek()
	if !p.take("-") && !p.take("+") {
		return p.power()
	}
	x := p.nested(p.signed)
	if t.is("+") {
		return x
	}
	return &Unary{p.since(t), "-", x}
}

func (p *parser) power() Node {
	x := p.postfix()
	if !p.take("^") {
		return x
	}
	if p.peek().is("{") && p.ahead(1).is("(") && p.ahead(3).is(")") && p.ahead(4).is("}") {
		panic(p.peek().Errorf("a raised bracket may be a label or a power").
			Hintf("put a label in the name, as in x1, and write a power without the bracket"))
	}
	p.checkRaisedSign(x)
	y := p.nested(p.signed)
	return &Binary{p.since(x), "^", x, y}
}

func (p *parser) postfix() Node {
	x := p.primary()
	for range maxNesting {
		_, named := x.(*Name)
		_, isNumber := x.(*Number)
		switch t := p.peek(); {
		case t.is("(") && named, t.is("[") && !isNumber && !p.ahead(1).is("["):
			x = p.apply(x, t.text[0])
		case (t.is("{") && t.Raw() != "{" || t.is("[") && !p.startsMatrix()) && named:
			x = p.apply(x, '(') // exp\{…\}
		case p.take("positive"):
			x = &Builtin{p.since(x), "max", []Node{x, literal(t.Span, 0)}, true}
		case p.take("_"):
			x = p.apply(x, '_')
		case startsField(p.tokens[p.at:]):
			p.next()
			name := p.name()
			x = &Field{p.since(x), x, name}
		default:
			return x
		}
	}
	panic(tooDeep(p.peek()))
}

// startsMatrix tells [[a, b]] from the brackets of [[a + b]*c].
func (p *parser) startsMatrix() bool {
	depth := 0
	for i := 1; p.ahead(i).kind != endToken; i++ {
		if t := p.ahead(i); t.opens() {
			depth++
		} else if t.closes() {
			if depth--; depth <= 0 {
				return p.ahead(i+1).is(",") || p.ahead(i+1).is("]")
			}
		}
	}
	return false
}

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}

func (p *parser) apply(x Node, shape byte) *Apply {
	open := p.next()
	var args []Node
	if !p.peek().closes() {
		args = p.items(p.argument)
	}
	p.expect(closers[open.text])
	return &Apply{p.since(x), x, shape, args, p.since(open)}
}

// items reads a list inside brackets.
func (p *parser) items(rule func() Node) []Node {
	items := list(p, func() Node { return p.nested(rule) })
	checkDecimalCommas(items)
	return items
}

func (p *parser) argument() Node {
	x := p.expression()
	if HeadName(x) == nil || !p.take("=") {
		return x
	}
	body := p.expression()
	return &Equation{Span: p.since(x), Head: x, Body: body}
}

func (p *parser) primary() Node {
	t := p.peek()
	switch {
	case t.kind == numberToken:
		return number(p.next())
	case t.kind == nameToken:
		return p.name()
	case t.kind == functionToken:
		return p.nested(p.notation)
	case t.is("[") && p.ahead(1).is("[") && p.startsMatrix():
		return p.matrix()
	case t.opens():
		p.next()
		x := p.nested(p.expression)
		if t.is("[") && p.peek().is(",") {
			panic(t.Errorf("a matrix needs brackets around each row").Hintf("write [[a, b], [c, d]]"))
		}
		p.expect(closers[t.text])
		return &Group{p.since(t), x}
	case p.take("frac"):
		top, bottom := p.nested(p.fractionPart), p.nested(p.fractionPart)
		return &Group{p.since(t), &Binary{p.since(t), "/", top, bottom}}
	case p.take("|"):
		outer := p.inBars
		p.inBars = true
		x := p.nested(p.sum)
		p.inBars = outer
		p.expect("|")
		return &Builtin{Span: p.since(t), Function: "abs", Args: []Node{x}}
	case p.take("pieces"):
		return p.rows(t)
	case p.take("if"):
		return p.conditionFirst(t)
	}
	panic(p.unexpected("a number, a name or a bracket"))
}

func (p *parser) fractionPart() Node {
	if t := p.peek(); !t.is("{") && (t.kind != nameToken || !isOneLetter(t.text)) {
		panic(p.unexpected("a part of the fraction").Hintf(`write \frac{a}{b}`))
	}
	return p.primary()
}

func (p *parser) matrix() Node {
	open := p.next()
	var width int
	rows := list(p, func() []Node {
		first := p.peek()
		p.expect("[")
		row := p.items(p.remainder)
		p.expect("]")
		if width != 0 && len(row) != width {
			panic(first.Errorf("this row has %d entries, but the one before has %d", len(row), width))
		}
		width = len(row)
		return row
	})
	p.expect("]")
	return &Matrix{p.since(open), rows}
}

func (p *parser) name() *Name {
	if p.peek().kind != nameToken {
		panic(p.unexpected("a name"))
	}
	t := p.next()
	n := &Name{Spelling: t.text, Key: keyOf(t.text), Function: t.function}
	for p.take("'") {
		n.Primes++
	}
	n.Span = p.since(t)
	return n
}

func number(t token) *Number {
	text, percent := strings.CutSuffix(t.text, "%")
	n := &Number{Span: t.Span}
	exponent := 0
	if i := strings.IndexAny(text, "eE"); i >= 0 {
		var err error
		exponent, err = strconv.Atoi(text[i+1:])
		if err != nil || exponent > maxDecimalExponent || exponent < -maxDecimalExponent {
			panic(t.Errorf("this number's exponent is beyond the limit of %d", maxDecimalExponent))
		}
		if isDigit(rune(text[i+1])) {
			n.Suffix = text[i:]
		}
		text = text[:i]
	}
	whole, fraction, _ := strings.Cut(text, ".")
	if exponent -= len(fraction); percent {
		exponent -= 2
	}
	digits, _ := new(big.Int).SetString(whole+fraction, 10)
	n.Unit, _ = new(big.Rat).SetString("1e" + strconv.Itoa(exponent))
	n.Value = new(big.Rat).SetInt(digits)
	n.Value.Mul(n.Value, n.Unit)
	return n
}
