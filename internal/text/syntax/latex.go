package syntax

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// latex is what the scanner remembers about pasted LaTeX.
type latex struct {
	environments []environment
	lefts        []int // the index of the token of each open \left
	// letters holds the command by which each Greek letter was written.
	letters map[string]string
	// fontEnds holds the offsets of the braces that close a \text{if …} in a function in pieces.
	fontEnds map[int]bool
}

// integers is the name of any set of whole numbers.
const integers = "ℕ"

const indicatorAdvice = "write if(CONDITION, 1, 0) for an indicator, and (-inf, inf) for the real line"

// The commands, by what the scanner does with them.
var (
	latexSymbols = map[string]string{
		"cdot": "*", "times": "*", "ast": "*", "div": "/", "le": "<=", "leq": "<=", "leqslant": "<=",
		"ge": ">=", "geq": ">=", "geqslant": ">=", "lt": "<", "gt": ">", "ne": "!=", "neq": "!=",
		"approx": "approx", "in": "in", "sim": "~", "land": "and", "wedge": "and", "lor": "or", "vee": "or",
		"neg": "not", "lnot": "not", "implies": "implies", "Rightarrow": "implies", "Longrightarrow": "implies",
		"iff": "iff", "Leftrightarrow": "iff", "Longleftrightarrow": "iff", "coloneqq": "=", "prime": "'",
		"ldots": "...", "dots": "...", "cdots": "...", "{": "{", "}": "}", "lbrace": "{", "rbrace": "}",
		"lbrack": "[", "rbrack": "]", "vert": "|", "frac": "frac", "dfrac": "frac", "tfrac": "frac", "cfrac": "frac",
		"equiv": "=", "mod": "mod", "bmod": "mod", "pmod": "mod", "rvert": ")", "rfloor": ")", "rceil": ")", "mid": "|",
	}
	latexAdvice = map[string]string{
		"over": `write \frac{a}{b}`, "cases": `write \begin{cases} … \end{cases}`,
		"mathbb": indicatorAdvice, "mathds": indicatorAdvice,
		"sum": "write the sum out", "prod": "write the product out", "pm": "write the two cases apart",
	}
	latexBrackets  = map[string]string{"lvert": "abs", "lfloor": "floor", "lceil": "ceil"}
	latexFunctions = strings.Fields(`abs exp ln log sqrt sin cos tan cot sec csc sinh cosh tanh coth sech csch
		arcsin arccos arctan min max det sgn sign`)
	latexSpacing = strings.Fields(`, ; : ! > ( ) middle enspace thinspace displaystyle textstyle nonumber notag
		big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr bigm Bigm limits hfill rm it bf`)
	latexAsides = strings.Fields("tag label hspace vspace phantom")
	latexFonts  = strings.Fields(`mathrm mathit mathbf mathsf mathcal mathscr mathfrak boldsymbol bm
		text textrm textit mbox operatorname`)
	latexAccents = spellings("hat widehat", "bar overline", "tilde widetilde")
)

var (
	commandPattern = regexp.MustCompile(`^\\([a-zA-Z]+|(?s:.))`)
	rowGapPattern  = regexp.MustCompile(`^\*?(\[[-\d. ]+(pt|mm|cm|em|ex|in)\])?`)
	primePattern   = regexp.MustCompile(`^\^ ?(\\prime\b|\{ ?(\\prime ?)+\})`)
	starPattern    = regexp.MustCompile(`^ ?\^ ?(\*|\\ast\b|\\star\b|\{ ?(\*|\\ast|\\star) ?\})`)
	// powerPattern finds the power in x^2_n, which belongs after the subscript.
	powerPattern = regexp.MustCompile(`^ ?\^ ?(\w|\{[^{}]{1,40}\}) ?_`)
	// bracedPattern finds the {x} of {x}_{n}, as journals' web pages write it.
	bracedPattern = regexp.MustCompile(`^\{ ?([a-zA-Z]|\\(?i:(var)?(` + strings.Join(greek, "|") + `))) ?\} ?_`)
	// integersPattern finds the set in "n ∈ ℕ₀".
	integersPattern = regexp.MustCompile(`^([ℕℤ]|\\mathbb ?\{?[NZ]\}?)([₀₊⁺]|[_^][0+*]|[_^]\{([0+*]|\\geq? ?0)\})*`)
	markupPattern   = regexp.MustCompile(`\\(math[a-z]+|text[a-z]*|rm|it|[,;! ])|\\var|[\\{}\s]`)
)

// markup scans LaTeX's own syntax, and reports whether there was any.
func (s *scanner) markup() bool {
	start := s.at
	switch r := s.peek(); {
	case (r == '\\' || r == 'ℕ' || r == 'ℤ') && integersPattern.MatchString(s.rest()):
		s.at += len(integersPattern.FindString(s.rest()))
		s.emit(nameToken, integers, start)
	case r == '\\':
		s.command()
	case r == '{' && bracedPattern.MatchString(s.rest()):
		name := bracedPattern.FindStringSubmatch(s.rest())
		s.at += len(name[0]) - 1
		s.finishName(withoutMarkup(name[1]), start, true)
	case s.take("$$"):
		if s.inMath() && s.environments[len(s.environments)-1].name == "$$" {
			s.leave("$$", start)
		} else {
			s.enter(environment{Span: s.span(start), name: "$$", layout: equationRows})
		}
	case s.take("$"), r == '~' && s.inMath() && s.take("~"):
	case r == '&' && s.layout() == matrixRows:
		s.at++
		s.emit(symbolToken, ",", start)
	case r == '&' && !s.xpp && s.aligns():
		s.at++
	case r == '^' && primePattern.MatchString(s.rest()):
		primes := primePattern.FindString(s.rest())
		s.at += len(primes)
		for range strings.Count(primes, "prime") {
			s.emit(symbolToken, "'", start)
		}
	default:
		return false
	}
	return true
}

// aligns reports whether the & ahead only lines equations up. Dropped between
// two operands, it would make them a product.
func (s *scanner) aligns() bool {
	before, after := s.last(), strings.TrimLeft(s.rest()[1:min(len(s.rest()), 80)], " \t&")
	if !s.inMath() && strings.HasPrefix(s.rest(), "&&") {
		return false
	}
	return before.kind == lineToken || before.isInfix() || before.is(",") || before.is(".") ||
		after == "" || strings.ContainsRune("=+-\n", rune(after[0])) ||
		strings.HasPrefix(after, `\\`) || strings.HasPrefix(after, ":=")
}

func (s *scanner) command() {
	start := s.at
	command := commandPattern.FindString(s.rest())
	s.at += max(1, len(command))
	name := strings.TrimPrefix(command, `\`)
	switch letter := strings.TrimPrefix(name, "var"); {
	case name == `\`:
		s.at += len(rowGapPattern.FindString(s.rest()))
		s.endRow(start)
	case strings.TrimSpace(name) == "", slices.Contains(latexSpacing, name):
	case name == "quad" || name == "qquad":
		s.softBreak(start)
	case name == "forall":
		s.emit(nameToken, "for", start)
	case name == "[":
		s.enter(environment{Span: s.span(start), name: "]", layout: equationRows})
	case name == "]":
		s.leave("]", start)
	case name == "begin":
		s.begin(start, "")
	case name == "end":
		s.leave(strings.TrimSuffix(s.argument(), "*"), start)
	case name == "left" || name == "right":
		s.delimiter(name == "left", start)
	case latexBrackets[name] != "":
		s.openFunction(latexBrackets[name], start)
	case name == "infty":
		s.emit(nameToken, "inf", start)
	case name == "dot" || name == "ddot" || name == "partial":
		panic(differential(s.span(start)))
	case latexSymbols[name] != "":
		s.emit(symbolToken, latexSymbols[name], start)
		if latexSymbols[name] == "frac" {
			s.fractionLetters()
		}
	case slices.Contains(latexFunctions, name):
		s.function(name, start)
	case slices.Contains(latexAsides, name):
		s.take("*")
		s.argument()
	case greekLetters[letter] != 0:
		s.greekCommand(letter, name, start)
	case name == "ell":
		s.finishName("l", start, true)
	case latexAccents[name] != "":
		base, subscript, _ := strings.Cut(s.nameArgument(start), "_")
		s.finishName(strings.TrimSuffix(base+latexAccents[name]+"_"+subscript, "_"), start, true)
	case slices.Contains(latexFonts, name):
		s.inFont(name, start)
	default:
		panic(s.span(start).Errorf("the LaTeX command %s is not known", command).
			Hintf("%s", cmp.Or(latexAdvice[name], "write what it stands for")))
	}
}

// function emits a function in notation, and the base of a logarithm.
func (s *scanner) function(name string, start int) {
	s.emit(functionToken, cmp.Or(synonyms[name], name), start)
	if s.takeWhile(isBlank); name == "log" && s.take("_") {
		s.emit(symbolToken, "_", s.at-1)
		s.bracketed(s.argument(), start)
	}
}

// remainderPattern finds the end of \text{ (mod 1)}.
var remainderPattern = regexp.MustCompile(`^ ?\{[ ,~]*\(?mod[ ~]+([\w.]+)\)? ?\}`)

// punctuationPattern finds the end of \text{, }.
var punctuationPattern = regexp.MustCompile(`^ ?\{ *([,.;]?) *\}`)

// inFont reads the word in a command such as \mathrm.
func (s *scanner) inFont(command string, start int) {
	if m := remainderPattern.FindStringSubmatch(s.ahead()); m != nil {
		s.at += len(m[0])
		s.emit(symbolToken, "mod", start)
		s.bracketed(m[1], start)
		return
	}
	if m := punctuationPattern.FindStringSubmatch(s.ahead()); m != nil {
		s.at += len(m[0])
		s.emitSymbols(start, strings.Fields(m[1])...)
		return
	}
	if strings.HasPrefix(s.rest(), "{1}") {
		panic(s.span(start).Errorf("an indicator function is not read in this form").Hintf(writeIf))
	}
	isOperator := command == "operatorname"
	switch word := s.nameArgument(start); {
	case symbols[word] != "":
		s.emit(symbolToken, word, start)
	case isOperator && word != "mod" && (synonyms[word] != "" || slices.Contains(latexFunctions, word)):
		s.function(word, start)
	default:
		first := len(s.tokens)
		s.finishName(word, start, true)
		s.tokens[first].function = isOperator
	}
}

var stepPattern = regexp.MustCompile(`^ ?t\b`)

// greekCommand reads a letter such as \phi or \varphi. Those are one name, so a
// paper that uses both would be misread.
func (s *scanner) greekCommand(letter, command string, start int) {
	if other := s.letters[letter]; other != "" && other != command {
		panic(s.span(start).Errorf(`\%s and \%s are one name here`, other, command).
			Hintf("rename one if they differ, or else spell both alike"))
	}
	s.letters[letter] = command
	if step := stepPattern.FindString(s.rest()); letter == "Delta" && step != "" {
		s.at += len(step)
		letter = "Δt"
	}
	s.finishName(letter, start, true)
}

// argument takes a command's argument: a group, a command or one character.
func (s *scanner) argument() string {
	s.takeWhile(isBlank)
	start := s.at
	if !s.take("{") {
		if command := commandPattern.FindString(s.rest()); command != "" {
			if s.at += len(command); slices.Contains(latexFonts, command[1:]) && s.peek() == '{' {
				s.argument()
			}
		} else if r := s.peek(); isLetter(r) || isDigit(r) {
			s.at += len(string(r))
		}
		return s.text[start:s.at]
	}
	line, _, _ := strings.Cut(s.text[s.at:min(len(s.text), s.at+2*maxLength)], "\n")
	end := closingBrace(line)
	if end < 0 {
		panic(s.span(start).Errorf("this brace is not closed on its line"))
	}
	s.at += end + 1
	return line[:end]
}

// closingBrace returns the index of the brace that closes one just before the text, or -1.
func closingBrace(text string) int {
	depth := 1
	for i := range min(len(text), 2*maxLength) {
		switch text[i] {
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return -1
}

// withoutMarkup removes the markup from a name or subscript.
func withoutMarkup(text string) string { return plain(markupPattern.ReplaceAllString(text, "")) }

var namePattern = regexp.MustCompile(`^\pL[\pL\pN\pM_]*$`)

// nameArgument takes an argument that must be one name.
func (s *scanner) nameArgument(start int) string {
	text := s.argument()
	if name := withoutMarkup(text); namePattern.MatchString(name) && len(strings.Fields(text)) == 1 {
		return name
	}
	if s.layout() == pieceRows {
		panic(s.span(start).Errorf("a condition is made of comparisons, and not of words").
			Hintf("write periodic(A, B) for even and odd times"))
	}
	panic(s.span(start).Errorf("%s must hold a single name", commandPattern.FindString(s.text[start:])).
		Hintf("delete the words, or put them after #"))
}

// fractionLetters reads \frac12 and \frac ab, where each character is an argument.
func (s *scanner) fractionLetters() {
	for range 2 {
		if s.takeWhile(isBlank); !isDigit(s.peek()) && (!isLetter(s.peek()) || s.peek() > unicode.MaxASCII) {
			return
		}
		s.at++
		s.bracketed(s.text[s.at-1:s.at], s.at-1)
	}
}

// finishName adds its subscript to a name and emits it. A subscript that holds
// a sign is a time, and follows as the symbol _ and a group.
func (s *scanner) finishName(name string, start int, command bool) {
	star := func() {
		if mark := s.raised(starPattern); mark != nil {
			s.at += len(mark[0])
			name += "star"
		}
	}
	star()
	power := s.raised(powerPattern)
	if power != nil {
		s.at += len(power[0]) - 1
	}
	// Publishers put a space before a subscript.
	if after := strings.TrimLeft(s.ahead(), " "); strings.HasPrefix(after, "_") {
		s.at += len(s.ahead()) - len(after)
	}
	subscriptStart := s.at
	subscript, time := s.subscript(command || power != nil)
	name += subscript
	star()
	if len(name) > maxLength {
		panic(s.span(start).Errorf("this name is longer than the limit of %d characters", maxLength))
	}
	s.emit(nameToken, name, start)
	if time != "" {
		s.tokens[len(s.tokens)-1].end = s.span(subscriptStart).start
		s.emit(symbolToken, "_", subscriptStart)
		s.bracketed(time, subscriptStart)
	} else if strings.HasPrefix(s.rest(), "_(") {
		s.at++
		s.emit(symbolToken, "_", s.at-1)
	}
	if power != nil {
		s.emit(symbolToken, "^", subscriptStart)
		s.bracketed(strings.Trim(power[1], "{}"), subscriptStart)
	}
}

// raised matches a pattern that starts with ^, perhaps after a space.
func (s *scanner) raised(pattern *regexp.Regexp) []string {
	if !strings.HasPrefix(s.rest(), "^") && !strings.HasPrefix(s.rest(), " ^") {
		return nil
	}
	return pattern.FindStringSubmatch(s.ahead())
}

// subscript takes a subscript, as a part of the name and a time. Without
// braces it is short, as in LaTeX, or else has been taken with the word.
func (s *scanner) subscript(short bool) (suffix, time string) {
	start := s.at
	var text string
	switch {
	case isSubscript(s.peek()):
		if text = plain(s.takeWhile(isSubscript)); strings.Trim(text, "0123456789") == "" {
			return text, ""
		}
	case strings.HasPrefix(s.rest(), "_("):
		return "", ""
	case short && len(s.rest()) > 1 && s.peek() == '_' && isDigit(rune(s.rest()[1])):
		s.at++
		text = s.takeWhile(isDigit)
	case s.take("_"):
		if text = withoutMarkup(s.argument()); text == "" && strings.HasPrefix(s.rest(), "]") {
			panic(s.span(start).Errorf("a pattern such as x_ is not part of the language").Hintf("write f(x) = …"))
		}
	default:
		return "", ""
	}
	parts := strings.Split(text, ",")
	if last := parts[len(parts)-1]; strings.ContainsAny(last, "+-−–") {
		parts, time = parts[:len(parts)-1], last
	}
	for _, part := range parts {
		if part == "" || !namePattern.MatchString("x"+part) {
			panic(s.span(start).Errorf("a subscript must be a word, a number or a time").
				Hintf("write x_1, x_{max} or x_{n-1}"))
		}
		suffix += "_" + part
	}
	return suffix, time
}

func differential(at Span) *Error {
	return at.Errorf("differential equations are not handled").
		Hintf("write a difference equation, such as x(t+1) = x + h*(…) for a step h")
}
