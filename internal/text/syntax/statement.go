package syntax

import (
	"regexp"
	"slices"
	"strings"
)

// Parse reads a case file.
func Parse(name, text string) (f *File, err error) {
	defer Catch(&err)
	src := &source{name: name, text: text}
	read := scan
	if isXPP(src) {
		read = scanXPP
	}
	tokens := translate(read(src), nil)
	f = parseFile(tokens)
	// Whether x_n is a name or a time depends on what the file declares.
	v := vocabularyOf(f)
	v.checkFlatTimes(tokens)
	if split := v.split(tokens); len(split) > len(tokens) {
		f = parseFile(split)
	}
	f.vocabulary = v
	f.sortEquations()
	return f, nil
}

// ParseExpr reads one expression. Errors name its origin, such as a flag.
func ParseExpr(origin, text string) (Node, error) {
	return parseFlag(vocabulary{}, origin, text, (*parser).expression)
}

// ParseExpr reads an expression that is about f.
func (f *File) ParseExpr(origin, text string) (Node, error) {
	return parseFlag(f.vocabulary, origin, text, (*parser).expression)
}

// ParseSettings reads a list such as "a=1, f(z)=exp(-z)" that is about f.
func (f *File) ParseSettings(origin, text string) ([]*Equation, error) {
	return parseFlag(f.vocabulary, origin, text, func(p *parser) []*Equation {
		return list(p, func() *Equation {
			if p.peek().kind == numberToken {
				panic(p.unexpected("a name"))
			}
			return p.setting()
		})
	})
}

func parseFlag[T any](v vocabulary, origin, text string, rule func(*parser) T) (result T, err error) {
	defer Catch(&err)
	src := &source{name: origin, text: text, flag: true}
	if len(text) > MaxBytes {
		panic(Span{src: src}.Errorf("this is longer than the limit of %d bytes", MaxBytes))
	}
	p := &parser{tokens: v.split(translate(scan(src), v.declared))}
	result = rule(p)
	if p.skipLineEnds(); p.peek().kind != endToken {
		panic(p.unexpected("an operator or the end"))
	}
	return result, nil
}

func (p *parser) skipLineEnds() {
	for p.peek().kind == lineToken {
		p.next()
	}
}

var blockKeywords = strings.Fields("set for let assume use show by expect note")

func parseFile(tokens []token) *File {
	p, f := &parser{tokens: tokens}, &File{}
	for p.skipLineEnds(); p.peek().kind != endToken; p.skipLineEnds() {
		p.statement(f)
	}
	return f
}

// keyword returns the word that opens a statement, unless it is being defined.
func (p *parser) keyword() string {
	t, next := p.peek(), p.ahead(1)
	if t.kind == nameToken && (next.kind != symbolToken || next.is("not") || next.is("-")) {
		return t.text
	}
	return ""
}

func (p *parser) statement(f *File) {
	first := p.peek()
	switch word := p.keyword(); {
	case p.times():
		return
	case word == "title":
		p.heading(&f.Title)
	case word == "source":
		p.heading(&f.Citation)
	case word == "param":
		p.next()
		f.Params = append(f.Params, p.variables()...)
	case word == "state":
		p.next()
		f.States = append(f.States, p.variables()...)
		if t := p.peek(); t.kind == nameToken && t.text == "where" {
			p.next()
			f.Where = append(f.Where, list(p, p.expression)...)
		}
	case word == "choice":
		f.Choices = append(f.Choices, p.choice())
	case word == "claim":
		f.Claims = append(f.Claims, p.block())
		return
	case word == "given":
		f.Givens = append(f.Givens, p.block())
		return
	case word == "class" && p.ahead(1).kind == nameToken:
		f.Classes = append(f.Classes, p.class())
		return
	case word == "function" && p.ahead(1).kind == nameToken:
		f.Functions = append(f.Functions, p.functions()...)
	case slices.Contains(blockKeywords, word):
		panic(first.Errorf("%s belongs in a claim", word).Hintf("indent it, below a line such as: claim ID \"words\""))
	case keyOf(word) == "Delta" && p.ahead(1).kind == nameToken:
		panic(first.Errorf("the left side of = must be a name, f(u) or x(t+1)").
			Hintf("write x(t+1) = x + … for a change Δx"))
	case word != "" && p.ahead(1).kind >= nameToken && p.ahead(1).kind <= stringToken &&
		!flatHead.MatchString(first.To(p.ahead(3)).Text()):
		panic(unknownStatement(first))
	case p.label():
		return
	default:
		f.Definitions = append(f.Definitions, rowsOf(p.equation())...)
		if p.take(",") || p.take(".") || p.take(";") {
			if p.peek().kind == numberToken {
				panic(p.unexpected("the end of the line"))
			}
			return
		}
	}
	p.endLine()
}

func (p *parser) endLine() {
	if _ = p.take(".") || p.take(";"); p.peek().kind > lineToken {
		panic(p.unexpected("an operator or the end of the line"))
	}
	p.next()
}

func (p *parser) heading(field *string) {
	keyword := p.next()
	if *field != "" {
		panic(keyword.Errorf("the file already has a %s", keyword.text))
	}
	*field = p.quoted()
}

func (p *parser) quoted() string {
	if p.peek().kind != stringToken {
		panic(p.unexpected("text in double quotes"))
	}
	return p.next().text
}

var labelPattern = regexp.MustCompile(`^\( ?([A-Z]\.?)?\d+(\.\d+)*[a-z]? ?\)$`)

// labelAt returns the number of tokens in an equation's number, such as (2.1a),
// that starts n tokens ahead, or else 0.
func (p *parser) labelAt(n int) int {
	for size := 3; size <= 6 && p.ahead(n).is("("); size++ {
		if last := p.ahead(n + size - 1); last.is(")") {
			if labelPattern.MatchString(p.ahead(n).To(last).Raw()) {
				return size
			}
			break
		}
	}
	return 0
}

// label skips an equation's number where it cannot be a factor.
func (p *parser) label() bool {
	size := p.labelAt(0)
	p.at += size
	return size > 0
}

func (p *parser) equation() *Equation {
	first := p.at
	var e *Equation
	if p.peek().is("[") && p.ahead(1).is("[") && p.startsMatrix() {
		e = p.equate(p.matrix())
	} else {
		e = p.setting()
	}
	if in, ok := e.Body.(*In); ok && len(Names(in.X)) == 0 {
		panic(in.Domain.Where().Errorf("a range goes in a param line").Hintf("write param %s", e.Brief()))
	}
	for i := max(first+1, p.at-6); i < p.at; i++ {
		before, open := p.tokens[i-1], p.tokens[i]
		if i+p.labelAt(i-p.at) != p.at || before.touches(open) || before.kind == symbolToken && !before.closes() {
			continue
		}
		// With one space before it, (2a) is more likely a factor.
		if p.at-i == 3 && p.tokens[i+1].kind == numberToken || open.start-before.end > 1 {
			panic(open.Errorf("%s may be the equation's number or a factor", p.since(open).Raw()).
				Hintf("delete it, or write * before it"))
		}
	}
	return e
}

// times skips what papers print after an equation: "n = 0, 1, …", "for t ≥ 0" or "n ∈ ℕ".
func (p *parser) times() bool {
	n := 0
	for _, word := range []string{"for", "all"} {
		if p.ahead(n).isWord(word) {
			n++
		}
	}
	if t := p.ahead(n); t.kind != nameToken || !isIndex(t.text) {
		return false
	}
	relation, end := p.ahead(n+1), n+2
	for t := p.ahead(end); t.kind == numberToken || t.is(",") || t.is("."); t = p.ahead(end) {
		end++
	}
	switch {
	case relation.is("=") && p.ahead(end).is("..."), relation.is("in") && p.ahead(end).text == integers:
		p.at += end + 1
		_ = p.take(",") || p.take(".")
	case relation.is(">=") && end > n+2 && p.at > 0 && (p.ahead(-1).kind != lineToken || p.ahead(-1).soft):
		p.at += end
	default:
		return false
	}
	return true
}

// rowsOf returns an equation alone, or one for each update in the column on its left.
func rowsOf(e *Equation) []*Equation {
	column, ok := e.Head.(*Matrix)
	if !ok {
		return []*Equation{e}
	}
	var rows []*Equation
	for i, row := range column.Rows {
		update := &Equation{Span: e.Span, Head: row[0], Body: e.Body, Column: column, Row: i}
		if len(row) > 1 || HeadName(row[0]) == nil || Lead(update) == 0 || i > 0 && Lead(update) != Lead(rows[0]) {
			panic(row[0].Where().Errorf("a matrix on the left of = is a column of states at one later time").
				Hintf("write [[x(t+1)], [y(t+1)]] = M*[[x], [y]]"))
		}
		rows = append(rows, update)
	}
	return rows
}

func (p *parser) setting() *Equation {
	head := p.sum()
	if group, ok := head.(*Group); ok && strings.HasPrefix(group.Raw(), "{") {
		head = Bare(group) // equation editors write {x_{n+1}}
	}
	if p.peek().is("<") && p.ahead(1).is("-") && p.peek().touches(p.ahead(1)) {
		p.next()
		p.next()
		checkHead(head)
		return p.body(head) // after R's arrow
	}
	if p.peek().is("=") {
		checkHead(head)
	}
	return p.equate(head)
}

// equate reads the rest of an equation.
func (p *parser) equate(head Node) *Equation {
	if !p.peek().is("=") {
		err := p.unexpected(`"="`)
		if p.peek().is("==") {
			err.Hintf("write one = to give a value")
		} else if first := head.Where(); slices.ContainsFunc(relations, p.peek().is) && first.followsComma() {
			err.Hintf(writeIf)
		} else if p.peek().is(",") {
			err.Hintf("give each state an update of its own, as in x(t+1) = …")
		} else if err.Hint == "" && p.peek().kind == symbolToken {
			err.Hintf("a range goes in a param line, as in param a in (0, 1), and a condition in a claim")
		}
		panic(err)
	}
	p.next()
	return p.body(head)
}

func (p *parser) body(head Node) *Equation {
	body := p.expression()
	// Papers name the map on the way, as in x(t+1) = f(x(t)) = r*x(t).
	call, ok := body.(*Apply)
	if ok && call.Open == '(' && HeadName(call) != nil && p.peek().is("=") && !p.startsJoinedLine() {
		if _, offset, _ := timeOf(head); offset != 0 {
			p.next()
			body = p.expression()
		}
	}
	return &Equation{Span: p.since(head), Head: head, Body: body}
}

// variables reads the rest of a param, state or for line. A range covers the
// names before it, back to the previous range.
func (p *parser) variables() []*Variable {
	var all []*Variable
	covered := 0
	for {
		v := &Variable{Head: p.name()}
		if p.peek().is("(") || p.take("_") {
			v.Head = p.apply(v.Head, '(')
		}
		if p.take("=") {
			v.Value = p.sum()
		}
		all = append(all, v)
		if p.take("in") {
			if p.peek().kind == nameToken {
				v.Domain = p.postfix()
			} else {
				v.Domain = p.domain()
			}
		}
		if p.take("~") {
			family := p.name()
			if !p.peek().is("(") {
				panic(p.unexpected(`"("`).Hintf("write uniform(a, b), loguniform(a, b) or normal(mean, sd)"))
			}
			v.Distribution = p.apply(family, '(')
		}
		if v.Domain != nil || v.Distribution != nil {
			for _, earlier := range all[covered:] {
				earlier.Domain, earlier.Distribution = v.Domain, v.Distribution
			}
			covered = len(all)
		}
		if slices.ContainsFunc(relations, p.peek().is) {
			panic(p.unexpected("a range").
				Hintf("write %s in (0, inf), with the ends that you mean", v.Head.Where().Brief()))
		}
		if p.peek().is("=") && !p.startsJoinedLine() {
			panic(p.unexpected("a range or a comma").
				Hintf("put commas between the names, as in param a = 1, b = 2 in (0, 5)"))
		}
		if !p.take(",") {
			return all
		}
	}
}

func (p *parser) choice() *Choice {
	first := p.next()
	c := &Choice{Head: p.postfix()}
	checkHead(c.Head)
	p.expect("=")
	for {
		if p.peek().kind != nameToken || !p.ahead(1).is(":") {
			panic(p.unexpected("a label and a colon").
				Hintf("write choice G(w) = ricker: exp(-w) | rational: 1/(1 + w)"))
		}
		label := p.name()
		p.next()
		body := p.expression()
		c.Alternatives = append(c.Alternatives, &Equation{Span: p.since(label), Head: label, Body: body})
		if !p.take("|") {
			c.Span = p.since(first)
			return c
		}
	}
}

func (p *parser) id() token {
	if p.peek().kind != idToken {
		panic(p.unexpected("a name").Hintf("a name such as theorem2.1-a comes first, then any words in double quotes"))
	}
	return p.next()
}

func (p *parser) block() *Block {
	first := p.next()
	return p.blockBody(first, p.id().text)
}

// blockBody reads the words and the indented lines that follow a block's name.
func (p *parser) blockBody(first token, id string) *Block {
	b := &Block{ID: id}
	if p.peek().kind == stringToken {
		b.Words = p.next().text
	}
	if p.peek().kind > lineToken {
		panic(p.unexpected("the end of the line").
			Hintf("put the words in double quotes, and each further line below, indented"))
	}
	b.Span = p.since(first)
	for p.skipLineEnds(); p.peek().indent > max(first.indent, 0) && p.peek().kind != endToken; p.skipLineEnds() {
		b.Lines = append(b.Lines, p.blockLine()...)
		b.Span = p.since(first)
		p.endLine()
	}
	return b
}

func (p *parser) blockLine() []*Line {
	first := p.next()
	line := &Line{Keyword: first.text}
	switch {
	case first.kind != nameToken || !slices.Contains(blockKeywords, first.text):
		err := first.Errorf("a line of a claim starts with %s or note",
			strings.Join(blockKeywords[:len(blockKeywords)-1], ", "))
		if near := Nearest(first.text, blockKeywords); near != "" && !p.peek().is("=") {
			panic(err.Hintf("did you mean %s?", near))
		}
		panic(err.Hintf("write let before a local name; a line of the model is not indented"))
	case first.text == "set":
		line.Equations = list(p, p.setting)
	case first.text == "let":
		line.Equations = list(p, p.setting)
		if last := line.Equations[len(line.Equations)-1]; len(line.Equations) == 1 && p.take("with") {
			settings := list(p, p.setting)
			last.Body = &With{p.since(last.Body), last.Body, settings}
		}
	case first.text == "for":
		line.Variables = p.variables()
	case first.text == "use":
		return list(p, func() *Line {
			id := p.id()
			return &Line{Span: id.Span, Keyword: "use", Word: id.text}
		})
	case first.text == "by":
		return p.hint(first)
	case first.text == "expect":
		if line.Word = p.peek().text; !slices.Contains([]string{"proved", "refuted", "slip", "vacuous"}, line.Word) {
			panic(p.unexpected("proved, refuted, slip or vacuous").
				Hintf("a claim that should hold needs no expect line"))
		}
		p.next()
	case first.text == "note":
		line.Word = p.quoted()
	default:
		if line.Condition = p.scenario(); p.peek().is(",") && p.ahead(1).kind != numberToken {
			panic(p.unexpected("the end of the line").Hintf("join conditions with and"))
		}
	}
	line.Span = p.since(first)
	return []*Line{line}
}
