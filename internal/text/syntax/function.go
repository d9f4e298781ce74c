package syntax

import (
	"slices"
	"strings"
)

// synonyms maps the names that functions have in papers, Python, R, MATLAB,
// Mathematica, spreadsheets and XPPAUT to ours. Each row starts with ours.
var synonyms = spellings(
	"exp Exp EXP", "log Log Ln LN", "sqrt Sqrt SQRT", "cbrt CubeRoot", "abs Abs ABS fabs absolute",
	"min Min MIN minimum pmin fmin", "max Max MAX maximum pmax fmax", "pow power Power POWER",
	"sin Sin SIN", "cos Cos COS", "tan Tan TAN", "sec Sec", "csc Csc cosec", "cot Cot",
	"asin arcsin ArcSin", "acos arccos ArcCos", "atan arctan ArcTan",
	"sinh Sinh", "cosh Cosh", "tanh Tanh TANH", "sech Sech", "csch Csch", "coth Coth",
	"asinh arcsinh arsinh ArcSinh", "acosh arccosh arcosh ArcCosh", "atanh arctanh artanh ArcTanh",
	"log10 Log10 LOG10", "log2 Log2", "log1p", "expm1", "expit plogis LogisticSigmoid", "logit qlogis",
	"floor Floor flr", "ceil ceiling Ceiling", "mod Mod MOD", "sign sgn Sign Sgn SIGN",
	"heaviside Heaviside heav UnitStep HeavisideTheta", "if If IF ifelse if_else",
)

// spellings maps each word of each row to the first word of that row.
func spellings(rows ...string) map[string]string {
	forms := map[string]string{}
	for _, row := range rows {
		words := strings.Fields(row)
		for _, word := range words {
			forms[word] = words[0]
		}
	}
	return forms
}

// firstFunctions stay names under our own spelling, so that a definition in one claim may hide them there alone.
var firstFunctions = strings.Fields("exp log sqrt abs min max pow sin cos tan atan tanh")

// libraries are the prefixes of names such as np.exp.
var libraries = strings.Fields("np numpy math Math sp sym sympy scipy special jnp torch")

// ownNames returns the names that a text gives a meaning of its own, as far as
// its tokens show: those that it declares, and those on the left of an equation.
// No word of another language hides them.
func ownNames(tokens []token, known map[string]bool) map[string]bool {
	own := map[string]bool{}
	for len(tokens) > 0 {
		end := slices.IndexFunc(tokens, func(t token) bool { return t.kind <= lineToken })
		line := tokens[:end+1]
		equals := slices.IndexFunc(line, func(t token) bool { return t.is("=") })
		declares := line[0].isWord("param", "state", "for", "function") && line[1].kind == nameToken
		for i, t := range line[:end] {
			listed := declares && i > 0 && (i == 1 || line[i-1].is(","))
			onTheLeft := i < equals && !declares && !line[0].isWord("show", "assume", "by")
			given := line[i+1].is("=") || line[i+1].is("in")
			if t.kind == nameToken && (known[t.text] || listed || onTheLeft || given) {
				own[t.text] = true
			}
		}
		tokens = tokens[end+1:]
	}
	return own
}

// translate rewrites the words that stand for functions and operators in other
// languages, unless they are the text's own names.
func translate(tokens []token, declared map[string]bool) []token {
	own := ownNames(tokens, declared)
	plain := make([]token, 0, len(tokens))
	var mathematica, conditional bool
	for i := 0; i < len(tokens); i++ {
		t := tokens[i]
		for tokens[i].isWord(libraries...) && !own[tokens[i].text] && startsField(tokens[i+1:]) {
			i += 2
			t = fromLibrary(t, tokens[i], own)
		}
		switch {
		case t.kind != nameToken || own[t.text] && !t.function:
		case t.isWord("if", "mod") && !startsOperand(tokens[i+1]):
		case t.isWord("if", "mod") && !holdsList(tokens[i+1:]):
			t.kind, conditional = symbolToken, conditional || t.text == "if"
		case conditional && (t.text == "else" || t.text == "then"):
			t.kind = symbolToken
		case t.text == "Piecewise" && tokens[i+1].opens():
			t.kind = functionToken
		case synonyms[t.text] != "" && tokens[i+1].opens() && !own[t.text] && !t.isWord(firstFunctions...):
			mathematica = mathematica || tokens[i+1].is("[") && synonyms[t.text] != t.text
			t.kind, t.text = functionToken, synonyms[t.text]
		}
		plain = append(plain, t)
		if n := len(plain); t.is("mod") && n > 2 {
			plain = remainderOfAll(plain)
		}
	}
	for i, t := range plain {
		if mathematica && t.isWord("Pi", "E") && !own[t.text] {
			plain[i].text = strings.ToLower(t.text)
		}
	}
	return plain
}

// startsOperand reports whether a word before t may be an operator. Otherwise it is a plain name, as in mod*x.
func startsOperand(t token) bool {
	return t.kind > lineToken && !t.closes() && !t.is(",") && !t.isInfix()
}

// startsField reports whether tokens start with a dot that touches a name.
func startsField(tokens []token) bool {
	return tokens[0].is(".") && tokens[1].kind == nameToken && tokens[0].touches(tokens[1])
}

// fromLibrary returns the one token for a prefix such as np, and the name after its dot.
func fromLibrary(prefix, name token, own map[string]bool) token {
	name.Span, name.indent = prefix.To(name), prefix.indent
	switch {
	case name.text == "where":
		name.text = "ifelse"
	case own[name.text]:
		panic(name.Errorf("%s is also a name in this file, so %s is ambiguous", name.text, name.Brief()).
			Hintf("rename yours"))
	}
	name.function = !slices.Contains([]string{"pi", "e", "inf"}, name.text)
	return name
}

// holdsList reports whether tokens start with a bracket that has a comma directly inside.
func holdsList(tokens []token) bool {
	depth := 0
	for _, t := range tokens {
		switch {
		case t.opens():
			depth++
		case t.closes():
			depth--
		case t.is(",") && depth == 1:
			return true
		}
		if depth <= 0 {
			break
		}
	}
	return false
}

// remainderOfAll takes tokens that end in mod, and rewrites the "(mod 1)" and
// ", mod 1" that papers put after a formula as "mod (1)" and "mod 1".
func remainderOfAll(tokens []token) []token {
	at := len(tokens) - 1
	if tokens[at-1].is("(") {
		tokens[at-1], tokens[at] = tokens[at], tokens[at-1]
		at--
	}
	if tokens[at-1].is(",") {
		return slices.Delete(tokens, at-1, at)
	}
	return tokens
}

// notation reads a function that no name can hide. Some go without brackets: \ln x, √x.
func (p *parser) notation() Node {
	t := p.next()
	switch {
	case t.text == "sqrt" && p.peek().is("[") && t.Raw() == `\sqrt`:
		degree, x := p.primary(), p.primary()
		if n, _ := Integer(Bare(degree)); n == 3 {
			return &Builtin{Span: p.since(t), Function: "cbrt", Args: []Node{x}}
		}
		exponent := &Group{t.Span, &Binary{t.Span, "/", literal(t.Span, 1), degree}}
		return &Group{p.since(t), &Binary{p.since(t), "^", x, exponent}}
	case t.text == "log" && p.take("_"):
		base := &Builtin{Span: t.Span, Function: "log", Args: []Node{p.primary()}}
		x := p.arguments(t)
		if n, _ := Integer(Bare(base.Args[0])); n == 10 {
			x.Function = "log10"
			return x
		}
		return &Group{x.Span, &Binary{x.Span, "/", x, base}}
	case t.text == "Piecewise":
		return p.piecewiseCall(t)
	case p.take("^"):
		power := p.primary()
		if n, ok := Integer(Bare(power)); !ok || n < 1 {
			panic(power.Where().Errorf("this may be an inverse function or a power").
				Hintf("write the inverse by its name, as in atan(x), or a power as %s(x)^a", t.text))
		}
		x := p.arguments(t)
		return &Group{x.Span, &Binary{x.Span, "^", x, power}}
	}
	x := p.arguments(t)
	if x.Function != "if" {
		return x
	}
	if len(x.Args) != 3 {
		panic(x.Errorf("%s takes a condition and two values", t.Brief()).Hintf(writeIf))
	}
	return &Pieces{x.Span, []Piece{{x.Args[1], x.Args[0]}, {Value: x.Args[2]}}}
}

// arguments reads what the function t is applied to.
func (p *parser) arguments(t token) *Builtin {
	var args []Node
	switch {
	case p.peek().is("[") && p.ahead(1).is("[") && p.startsMatrix(), p.peek().is("|"):
		args = []Node{p.primary()}
	case p.peek().opens():
		args = p.apply(t, '(').Args
	case !p.startsFactor():
		panic(p.unexpected("the argument of "+t.text).Hintf("write %s(x)", t.text))
	default:
		x := p.power()
		if a, applied := x.(*Apply); p.startsFactor() || p.peek().is("/") || applied && a.Open != '_' {
			panic(t.Errorf("it is not clear where the argument of %s ends", t.text).Hintf("put it in brackets"))
		}
		args = []Node{x}
	}
	return &Builtin{Span: p.since(t), Function: t.text, Args: args}
}
