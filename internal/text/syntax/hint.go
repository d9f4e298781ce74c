package syntax

// hint reads the rest of a "by" line. Its second word becomes the line's keyword.
func (p *parser) hint(by token) []*Line {
	word := p.peek()
	if word.kind != nameToken || word.text != "lemma" && word.text != "coordinates" && word.text != "lyapunov" {
		panic(p.unexpected("lemma, coordinates or lyapunov").
			Hintf("write by lemma ID, by coordinates J, W, or by lyapunov EXPR"))
	}
	p.next()
	if word.text == "lemma" {
		return list(p, func() *Line {
			id := p.id()
			return &Line{Span: id.Span, Keyword: word.text, Word: id.text}
		})
	}
	items := list(p, p.expression)
	return []*Line{{Span: p.since(by), Keyword: word.text, Items: items}}
}
