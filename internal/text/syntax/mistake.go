package syntax

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// unexpected reports the next token, with a hint if it is a common slip.
func (p *parser) unexpected(want string) *Error {
	t := p.peek()
	for back := range 2 {
		whole, comma, part := p.ahead(-1-back), p.ahead(-back), p.ahead(1-back)
		if whole.kind == numberToken && comma.is(",") &&
			part.kind == numberToken && whole.touches(comma) && comma.touches(part) {
			return decimalComma(whole.Span, part.Span)
		}
	}
	got := strconv.Quote(t.Brief())
	switch t.kind {
	case endToken:
		got = "the end of the text"
	case lineToken:
		got = "the end of the line"
	}
	err := t.Errorf("expected %s, but found %s", want, got)
	switch {
	case t.is("=") && p.startsJoinedLine():
		err.Hintf("the line before ends in an operator or has an open bracket, so it runs on into this one")
	case t.is("="):
		err.Hintf("compare with ==; give a name a value with set, or on a line of its own")
	case t.is("with"):
		err.Hintf("with goes at the end of a let, show or assume line")
	case t.is("not") && t.Raw() == "!":
		err.Hintf("there is no factorial; write != for \"differs\"")
	case t.is("'"):
		err.Hintf("a prime follows a name, as in f'(x); text goes in double quotes")
	case t.is("..."):
		err.Hintf("write every term out")
	case t.is("|"):
		err.Hintf("write abs(x) for |x|, and or between conditions")
	case t.kind == symbolToken && isLetter(rune(t.Raw()[0])) && t.Raw() == t.text:
		err.Hintf("%s is a reserved word", t.text)
	case t.closes():
		err.Hintf("check that the brackets pair up")
	}
	return err
}

// unknownStatement is the error for a word that starts a line, and is neither a keyword nor being defined.
func unknownStatement(word token) *Error {
	const keywords = "param, state, choice, class, function, claim, given, title or source"
	err := word.Errorf("%q does not start a statement", word.text)
	if ours := xppKeywords[word.text]; ours != "" && len(word.text) <= len("init") {
		return err.Hintf("write %s; an XPPAUT file is read as one if it has its @ line, or ends in done", ours)
	}
	candidates := strings.Fields("title source param state choice class function claim given parameter parameters")
	if near := Nearest(word.text, candidates); near != "" {
		return err.Hintf("did you mean %s?", cmp.Or(xppKeywords[near], near))
	}
	return err.Hintf("a line is an equation, or starts with %s; a comment starts with #", keywords)
}

// startsJoinedLine reports whether the next token's line continues an earlier one.
func (p *parser) startsJoinedLine() bool {
	for i := p.at; i > 0 && p.tokens[i-1].kind != lineToken; i-- {
		if p.tokens[i].indent >= 0 {
			return true
		}
	}
	return false
}

func decimalComma(whole, part Span) *Error {
	err := whole.Errorf("a number cannot hold a comma")
	if len(part.Raw()) == 3 && whole.Raw() != "0" {
		return err.Hintf("write %s.%s, or %[1]s%[2]s", whole.Raw(), part.Raw())
	}
	return err.Hintf("write %s.%s", whole.Raw(), part.Raw())
}

// checkDecimalCommas refuses a list like {0,5, 1,5}, whose spacing pairs its numbers off.
func checkDecimalCommas(items []Node) {
	if len(items) < 4 || len(items)%2 != 0 {
		return
	}
	for i, item := range items {
		if _, ok := Integer(item); !ok || i > 0 && (items[i-1].Where().end+1 == item.Where().start) != (i%2 == 1) {
			return
		}
	}
	panic(decimalComma(items[0].Where(), items[1].Where()))
}

// checkBeside refuses the implicit products that are more often something else.
// The product began at the token first.
func (p *parser) checkBeside(first int) {
	t, before := p.peek(), p.ahead(-1)
	switch {
	case t.kind == numberToken && before.kind == numberToken:
		panic(t.Errorf("two numbers stand side by side").Hintf("write a number without spaces, and a product with *"))
	case t.kind == numberToken:
		left := p.since(p.tokens[first]).Brief()
		panic(t.Errorf("a number cannot follow a factor directly").
			Hintf("write %s*%s, or %[1]s^%[2]s if it was raised", left, t.text))
	case t.isWord("if", "for", "where", "mod") && !before.touches(t):
		panic(t.Errorf("%q cannot be part of an expression", t.text).
			Hintf("write if(CONDITION, A, B) for cases, and a line of its own for a definition"))
	}
}

// checkFlatPower refuses e−x, as a PDF gives e^(-x). A typed e-x is a
// difference, unless it ends an implicit product.
func (p *parser) checkFlatPower(beside bool) {
	t, minus := p.peek(), p.ahead(1)
	if !t.isWord("e") || !minus.is("-") || !t.touches(minus) {
		return
	}
	if beside && minus.touches(p.ahead(2)) || minus.Raw() != "-" {
		panic(t.Errorf("this looks like a power of e that has lost its raised type").
			Hintf("write exp(-…); to subtract, put spaces around the minus"))
	}
}

// checkFlatExponent refuses the minus of (1 + x)−b after a term, as a PDF gives
// (1 + x)^(-b). The minus of a difference would have spaces, like the other signs.
func (p *parser) checkFlatExponent(term Node) {
	before, minus := p.ahead(-1), p.peek()
	if minus.Raw() != "−" || !before.closes() || !before.touches(minus) || !minus.touches(p.ahead(1)) {
		return
	}
	if text := term.Where().Raw(); strings.Contains(text, " + ") || strings.Contains(text, " − ") {
		panic(minus.Errorf("this looks like a power that has lost its raised type").
			Hintf("write ^(-…); to subtract, put spaces around the minus"))
	}
}

// checkFlatTimes refuses x_n-1, which is how x_{n-1} looks once its braces are lost.
//
// A file that has braces on the left, as in x_{n+1}, is taken to be LaTeX, where
// x_n-1 is a difference. It is refused there only in a sum whose other sign has spaces.
func (v vocabulary) checkFlatTimes(tokens []token) {
	if v.index == "" {
		return
	}
	braced := slices.ContainsFunc(tokens, func(t token) bool { return t.is("_") && strings.Contains(t.Raw(), "{") })
	updated := ""
	for i := 0; i+3 < len(tokens); i++ {
		t, sign, step, after := tokens[i], tokens[i+1], tokens[i+2], tokens[i+3]
		if i == 0 || tokens[i-1].kind == lineToken {
			updated = t.text
			continue
		}
		stem, timed := strings.CutSuffix(t.text, "_"+v.index)
		if t.kind != nameToken || !timed || v.declared[keyOf(t.text)] || strings.HasSuffix(t.Raw(), "}") ||
			!t.touches(sign) || !sign.touches(step) || !sign.is("-") && (!sign.is("+") || stem == updated) {
			continue
		}
		coefficient := after.kind == nameToken || after.kind == functionToken || after.opens() || after.is("*")
		isStep := step.text == "1" || step.isWord("k", "tau", "τ") && !coefficient ||
			step.kind == numberToken && len(step.text) == 1 && !coefficient
		before := tokens[i-1]
		spaced := (before.is("+") || before.is("-")) && !before.touches(t)
		if isStep && (!braced || spaced && sign.is("-")) {
			panic(t.Errorf("%s is ambiguous", t.To(step).Brief()).
				Hintf("write %s_{%s%s%s} for another time, or %[1]s_%[2]s %[3]s %[4]s with spaces",
					stem, v.index, sign.text, step.text))
		}
	}
}

var (
	differentialHead = regexp.MustCompile(`^(d ?\S+ ?/ ?d ?t|\\.?frac ?\{.*d.*\} ?\{.*d.*t ?\}|` +
		`\S+['′] ?\(t\)|\pL\x{307}\d*(\(t\))?)$`)
	flatHead = regexp.MustCompile(`^(\S+?) ?_?([tnkij]) ?\+ ?(\d+)$`)
)

// checkHead refuses a left side that is not a name, or a name with arguments.
func checkHead(head Node) {
	at := head.Where()
	if differentialHead.MatchString(norm.NFD.String(at.Text())) {
		panic(differential(at))
	}
	if HeadName(head) != nil {
		return
	}
	err := at.Errorf("the left side of = must be a name, f(u) or x(t+1)")
	if m := flatHead.FindStringSubmatch(plain(at.Text())); m != nil {
		panic(err.Hintf("write %s(%s+%s); on the right, write %[1]s(%[2]s) and %[1]s(%[2]s-1)", m[1], m[2], m[3]))
	}
	panic(err.Hintf("solve the equation for the newest state, as in x(t+1) = x + …"))
}
