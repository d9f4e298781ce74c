package syntax

// class reads a line such as: class Sigma1(s) "words", and the lines below it.
func (p *parser) class() *Class {
	first := p.next()
	c := &Class{Name: p.name()}
	if !p.take("(") {
		panic(p.unexpected(`"("`).
			Hintf("name the function that the lines speak of, as in class %s(f)", c.Name.Spelling))
	}
	c.Member = p.name()
	if !p.take(")") {
		panic(p.unexpected(`")"`).Hintf("a class is about one function, whose arguments go in for lines below"))
	}
	c.Block = *p.blockBody(first, c.Name.Spelling)
	for _, line := range c.Lines {
		if line.Keyword != "for" && line.Keyword != "assume" && line.Keyword != "let" {
			panic(line.Errorf("a line of a class starts with for, assume or let"))
		}
	}
	return c
}

// functions reads a line such as: function f, g in Sigma1.
func (p *parser) functions() []*Variable {
	p.next()
	const hint = "write function f in NAME for any member of a class, or f(z) = … for one formula"
	var all, waiting []*Variable
	for {
		v := &Variable{Head: p.name()}
		all, waiting = append(all, v), append(waiting, v)
		if p.take("in") {
			if p.peek().kind != nameToken {
				panic(p.unexpected("the name of a class").Hintf(hint))
			}
			class := p.name()
			for _, earlier := range waiting {
				earlier.Domain = class
			}
			waiting = nil
		}
		if !p.take(",") {
			break
		}
	}
	if waiting != nil {
		panic(p.unexpected(`"in" and a class`).Hintf(hint))
	}
	return all
}
