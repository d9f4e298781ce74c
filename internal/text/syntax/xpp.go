package syntax

import (
	"regexp"
	"slices"
	"strings"
)

// An XPPAUT file is read as the case file that says the same. Its names ignore
// case, and claims may follow its last line, "done".

var (
	// xppMark finds a line that only XPPAUT has.
	xppMark     = regexp.MustCompile(`(?im)^[ \t]*(@[ \t]*\w+[ \t]*=|done[ \t]*(#.*)?$)`)
	xppEnd      = regexp.MustCompile(`(?im)^[ \t]*d(one)?[ \t]*(#.*)?$`)
	xppDiscrete = regexp.MustCompile(`(?im)^[ \t]*@[^#\n]*\bmeth(od)?[ \t]*=[ \t]*d`)
	xppClaims   = regexp.MustCompile(`(?m)^(claim|given) `)
	// xppIgnored finds options, remarks, and what is only for plotting or for menus.
	xppIgnored = regexp.MustCompile(`(?im)^[ \t]*(@|"|aux[ \t]|only[ \t]|set[ \t]+\w+[ \t]*\{|b(n?dry)?[ \t]+\w)` +
		`(.*\\\n)*.*|\\[ \t]*\n`)
	xppRefused = regexp.MustCompile(`(?im)^[ \t]*((table|wiener|markov|global|volterra|special|export|solve?|options?)` +
		`[ \t]+[^\s=]|#include|%\[|\w+\[\d+\.\.|0[ \t]*=)`)
	xppRate = regexp.MustCompile(`(?im)^[ \t]*(d\w+/dt|\w+')[ \t]*=`)
)

// xppKeywords maps the first word of a line to ours. XPPAUT goes by its first letter.
var xppKeywords = spellings(
	"param p par para parm params parameter parameters n num numb number", "state i ini init initial",
)

// isXPP reports whether a text is in XPPAUT's language.
func isXPP(src *source) bool {
	if strings.HasSuffix(strings.ToLower(src.name), ".ode") {
		return true
	}
	for _, at := range xppMark.FindAllStringIndex(src.text, -1) {
		// The word done may be a name, at the end of a formula that runs over two lines.
		before := strings.TrimSpace(src.text[max(0, at[0]-lookAhead):at[0]])
		runsOn := before == "" || strings.ContainsAny(before[len(before)-1:], "+-*/^(,=")
		if !runsOn || strings.Contains(src.text[at[0]:at[1]], "@") {
			return true
		}
	}
	return false
}

// scanXPP returns the tokens of an XPPAUT file, as those of a case file.
func scanXPP(src *source) []token {
	model, claims := src.text, len(src.text)
	if at := xppClaims.FindStringIndex(model); at != nil {
		model, claims = model[:at[0]], at[0]
	}
	if at := xppEnd.FindStringIndex(model); at != nil {
		model = model[:at[0]]
	}
	if at := xppRefused.FindStringIndex(model); at != nil {
		panic(Span{src, at[0], at[1]}.Errorf("this kind of XPPAUT line is not read").
			Hintf("a map is read from its equations, functions, and its par, number and init lines; write arrays out"))
	}
	if at := xppRate.FindStringIndex(model); at != nil && !xppDiscrete.MatchString(model) {
		panic(Span{src, at[0], at[1]}.Errorf("this XPPAUT file holds a differential equation, not a map").
			Hintf("if it is a map, add the line @ meth=discrete, or write x(t+1) = …"))
	}
	// Blanks keep every offset, so that errors point into the file as it is.
	blank := func(text string) string { return strings.Repeat(" ", len(text)) }
	model = xppIgnored.ReplaceAllStringFunc(model, blank)
	s := newScanner(src, model)
	s.xpp = true
	s.run()
	s.emit(lineToken, "", s.at)
	s.tokens = fromXPP(s.tokens)
	s.text, s.at, s.indent, s.xpp = src.text, claims, 0, false
	return s.finish()
}

// fromXPP rewrites the tokens of each line, and spells each name as it first was.
func fromXPP(tokens []token) []token {
	first := map[string]string{"t": "t", "pi": "pi", "if": "if", "then": "then", "else": "else", "ln": "ln"}
	var all []token
	for len(tokens) > 0 {
		end := slices.IndexFunc(tokens, func(t token) bool { return t.kind == lineToken })
		line := xppLine(tokens[:end:end])
		for i, t := range line {
			lower := strings.ToLower(t.text)
			switch {
			case t.kind != nameToken:
			case first[lower] != "":
				line[i].text = first[lower]
			case synonyms[lower] != "":
				line[i].text = lower
			default:
				first[lower] = t.text
			}
		}
		all, tokens = append(append(all, line...), tokens[end]), tokens[end+1:]
	}
	return all
}

func xppLine(line []token) []token {
	if len(line) < 3 {
		return line
	}
	line[0].indent = 0
	switch word := strings.ToLower(line[0].text); {
	case line[0].is("not"): // !a=2*b is a parameter that follows from others
		return line[1:]
	case strings.HasPrefix(word, "d") && len(word) > 1 && line[1].is("/") && strings.EqualFold(line[2].text, "dt"):
		prime := token{Span: line[1].To(line[2]), kind: symbolToken, text: "'", indent: -1}
		return append([]token{line[0].piece(nameToken, line[0].text[1:], 1, len(word)), prime}, line[3:]...)
	case xppKeywords[word] == "" || line[1].kind != nameToken:
		return line
	}
	line[0].text = xppKeywords[strings.ToLower(line[0].text)]
	// Spaces part the items as well as commas do.
	items := line[:2:2]
	for i := 2; i < len(line); i++ {
		if line[i].kind == nameToken && line[i-1].kind == numberToken {
			items = append(items, token{Span: line[i].Span, kind: symbolToken, text: ",", indent: -1})
		}
		if !line[i].is(",") || i < len(line)-1 {
			items = append(items, line[i])
		}
	}
	return items
}
