package syntax

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

type kind uint8

const (
	endToken kind = iota
	lineToken
	nameToken
	numberToken
	stringToken
	idToken       // the name of a claim or given, which may hold - and .
	symbolToken   // an operator, bracket or reserved word
	functionToken // a function in notation, such as \ln, which needs no brackets
)

type token struct {
	Span
	kind kind
	text string // in plain form
	// indent counts the blanks before the first token of a line, and is -1 for the others.
	indent int
	// soft marks a line end inside LaTeX mathematics, where it is only a space.
	soft bool
	// function marks a name that was written as one, as in \operatorname{f} or np.f.
	function bool
}

func (t token) is(symbol string) bool { return t.kind == symbolToken && t.text == symbol }

func (t token) isWord(words ...string) bool {
	return t.kind == nameToken && slices.Contains(words, t.text)
}

// touches reports whether next follows t without a space.
func (t token) touches(next token) bool { return t.end >= next.start }

// symbols maps each way to write an operator or bracket to its plain form.
var symbols = spellings(
	"+ ＋", "- − – — ‐ ‑ ‒ －", "* .* × · ⋅ ∙ ∗ • ＊ %*%", "/ ./ ÷ ∕ ⁄ ／", "^ ** .^ ＾", "= := ≔ ＝ ≡",
	"< ＜", "> ＞", "<= ≤ ⩽ ≦", ">= ≥ ⩾ ≧", "==", "!= ≠", "approx ≈", "in ∈", "~ ∼",
	"and && ∧", "or || ∨", "not ! ¬", "implies => ==> ⇒ ⟹", "iff <=> ⇔ ⟺", "with",
	"( （", ") ） ⌋ ⌉", "[ ［", "] ］", "{", "}", ", ，", ";", ":", "|", ".", "... … ⋯", "' ′ ’ ‘ ´ ʹ ʼ",
)

// mistakes are spellings that other languages give a meaning, with advice.
var mistakes = map[string]string{
	"~=": "write != for \"differs\", or approx for \"is about\"",
	"<>": "write !=", "=<": "write <=", "=/=": "write !=", "===": "write ==",
	"->": "write implies; a limit is limit(EXPR, z)", "→": "write implies; a limit is limit(EXPR, z)",
	"//": "a comment starts with #", "±": "write the two cases apart",
	"+=": "write the whole update, as in x(t+1) = x + …",
	"%":  "write mod(a, b) for a remainder; a comment starts with #, and a percentage has no space, as in 5%",
	"@":  "write * for a product of matrices",
	"&":  "write and", "ˆ": "write ^ for a power, or bhat for b with a hat",
	"∂": "write diff(EXPR, x)", "∑": "write the sum out", "∏": "write the product out",
	"?":      "if a letter was lost when the file was saved, type it again and save as UTF-8",
	"\uFFFD": "a character was lost when the text was copied or saved; type it again",
}

var (
	numberPattern = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE](\+|-|−)?\d+)?`)
	idPattern     = regexp.MustCompile(`^[\pL\pN\pM_][\pL\pN\pM_.\-–]*`)
	// Text copied from a PDF loses raised type, and some journals raise the decimal point.
	flatPowerOfTen = regexp.MustCompile(`^[×·⋅] ?10[-−–]\d`)
	powerOfTen     = regexp.MustCompile(`^10(\^|[⁰¹²³⁴⁵⁶⁷⁸⁹⁻])`)
)

type scanner struct {
	src    *source
	text   string // the source's text, or the plain form of a piece of it
	at     int
	whole  *Span // if text is such a piece, the span of all its tokens
	tokens []token
	indent int  // for the next token
	xpp    bool // the text is in XPPAUT's language
	latex
}

func newScanner(src *source, text string) *scanner {
	return &scanner{src: src, text: text, latex: latex{letters: map[string]string{}, fontEnds: map[int]bool{}}}
}

func scan(src *source) []token { return newScanner(src, src.text).finish() }

// finish scans the rest of the text, and returns all its tokens.
func (s *scanner) finish() []token {
	s.run()
	if s.inMath() {
		open := s.environments[len(s.environments)-1]
		panic(open.Errorf("%s is never closed", open.Brief()))
	}
	s.at = len(strings.TrimRightFunc(s.text, unicode.IsSpace))
	s.emit(endToken, "", s.at)
	return joinLines(unwrap(s.tokens))
}

func (s *scanner) span(start int) Span {
	if s.whole != nil {
		return *s.whole
	}
	return Span{s.src, start, s.at}
}

func (s *scanner) emit(k kind, text string, start int) {
	if len(s.tokens) > maxTokens {
		panic(tooLong(s.span(start)))
	}
	s.tokens = append(s.tokens, token{Span: s.span(start), kind: k, text: text, indent: s.indent})
	s.indent = -1
}

func (s *scanner) emitSymbols(start int, symbols ...string) {
	for _, symbol := range symbols {
		s.emit(symbolToken, symbol, start)
	}
}

// openFunction emits a function that is written as a pair of brackets, such as ⌊x⌋.
func (s *scanner) openFunction(name string, start int) {
	s.emit(functionToken, name, start)
	s.emit(symbolToken, "(", start)
}

func tooLong(at Span) *Error {
	return at.Errorf("the text is beyond the limit of %d names, numbers and signs", maxTokens)
}

func (s *scanner) rest() string { return s.text[s.at:] }

// lookAhead bounds the bytes that a pattern may read, so that scanning takes linear time.
const lookAhead = 200

func (s *scanner) ahead() string { return s.text[s.at:min(len(s.text), s.at+lookAhead)] }

func (s *scanner) peek() rune {
	if s.at == len(s.text) {
		return -1
	}
	r, _ := utf8.DecodeRuneInString(s.rest())
	return r
}

func (s *scanner) take(prefix string) bool {
	ok := strings.HasPrefix(s.rest(), prefix)
	if ok {
		s.at += len(prefix)
	}
	return ok
}

func (s *scanner) takeWhile(ok func(rune) bool) string {
	start := s.at
	s.at = len(s.text) - len(strings.TrimLeftFunc(s.rest(), ok))
	return s.text[start:s.at]
}

// back returns the nth token from the end. Before the start of the text, that is a soft line end.
func (s *scanner) back(n int) token {
	if n > len(s.tokens) {
		return token{kind: lineToken, soft: true}
	}
	return s.tokens[len(s.tokens)-n]
}

func (s *scanner) last() token { return s.back(1) }

func (t token) isHardBreak() bool { return t.kind == lineToken && !t.soft }

// isBlank includes invisible characters, and the pieces of the tall brace beside a system.
func isBlank(r rune) bool {
	return r != '\n' && unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || '⎧' <= r && r <= '⎭'
}

func (s *scanner) run() {
	for s.at < len(s.text) {
		start, r := s.at, s.peek()
		switch {
		case r == '\n':
			s.at++
			if s.inMath() {
				s.softBreak(start)
			} else if s.last().kind != lineToken || !s.back(2).isHardBreak() {
				s.emit(lineToken, "", start) // two say as much as more
			}
			s.indent = 0
		case isBlank(r):
			if blanks := s.takeWhile(isBlank); s.indent >= 0 {
				s.indent += utf8.RuneCountInString(blanks)
			}
		case r == '#', r == '%' && (s.inMath() || s.indent >= 0):
			s.takeWhile(func(r rune) bool { return r != '\n' })
		case s.layout() == pieceRows && s.rowMarkup():
		case strings.ContainsRune("^_⁺₊", r) && s.positivePart():
		case isDigit(r), r == '.' && len(s.rest()) > 1 && isDigit(rune(s.rest()[1])):
			s.number()
		case isLetter(r) && r != 'ℕ' && r != 'ℤ':
			s.name()
		case isSuperscript(r):
			raised := plain(s.takeWhile(isSuperscript))
			s.emit(symbolToken, "^", start)
			s.bracketed(raised, start)
		case strings.ContainsRune(`"“”„«`, r):
			s.quoted()
		case !s.markup():
			s.symbol()
		}
	}
}

// softBreak emits a line end that counts only between two equations.
func (s *scanner) softBreak(start int) {
	if s.last().kind != lineToken && s.layout() <= equationRows {
		s.emit(lineToken, "", start)
		s.tokens[len(s.tokens)-1].soft = true
	}
}

// bracketed scans a piece of text, which stands for all since start, as a group.
func (s *scanner) bracketed(text string, start int) {
	span := s.span(start)
	if s.whole != nil {
		panic(span.Errorf("subscripts and superscripts cannot be nested here").
			Hintf("write x(t+1) for a time, and ^(…) for a power"))
	}
	inner := newScanner(s.src, "{"+text+"}")
	inner.whole, inner.indent, inner.letters = &span, -1, s.letters
	inner.run()
	s.tokens = append(s.tokens, inner.tokens...)
}

func (s *scanner) symbol() {
	start := s.at
	if flatPowerOfTen.MatchString(s.ahead()) {
		panic(s.span(start).Errorf("this looks like a power of ten that has lost its raised type").
			Hintf("write 1e-3 or 10^-3; to subtract, put spaces around the minus"))
	}
	if form := map[rune]string{'&': "and", '|': "or"}[s.peek()]; s.xpp && form != "" {
		s.takeWhile(func(r rune) bool { return r == '&' || r == '|' })
		s.emit(symbolToken, form, start)
		return
	}
	if line, _, _ := strings.Cut(s.ahead(), "\n"); s.peek() == '?' && strings.Contains(line, ":") {
		panic(s.span(start).Errorf("a ? b : c is not part of the language").Hintf(writeIf))
	}
	if s.peek() == '&' && s.inMath() {
		panic(s.span(start).Errorf("& has no meaning here").
			Hintf("conditions go inside one equation: " + writeCases))
	}
	for size := min(3, len(s.rest())); size > 0; size-- {
		text := s.rest()[:size]
		if hint, ok := mistakes[text]; ok {
			panic(s.span(start).Errorf("%s has no meaning here", text).Hintf("%s", hint))
		}
		if form, ok := symbols[text]; ok {
			s.at += size
			s.emit(symbolToken, form, start)
			return
		}
	}
	switch r := s.peek(); {
	case s.take("∞"):
		s.emit(nameToken, "inf", start)
	case s.take("∀"):
		s.emit(nameToken, "for", start)
	case s.take("√"):
		s.emit(functionToken, "sqrt", start)
	case s.take("∛"):
		s.emit(functionToken, "cbrt", start)
	case s.take("⌊"):
		s.openFunction("floor", start)
	case s.take("⌈"):
		s.openFunction("ceil", start)
	case s.take("″"):
		s.emitSymbols(start, "'", "'")
	case r == '_' || isSubscript(r):
		panic(s.span(start).Errorf("a subscript must follow its name directly").Hintf("write x_1, or x_{n+1}^2"))
	default:
		panic(s.span(start).Errorf("unexpected character %q (%U)", r, r).Hintf("delete it, or type what it stands for"))
	}
}

func (s *scanner) number() {
	start := s.at
	text := numberPattern.FindString(s.rest()[:min(len(s.rest()), 2*maxLength)])
	if len(text) > maxLength {
		panic(s.span(start).Errorf("this number is longer than the limit of %d digits", maxLength))
	}
	s.at += len(text)
	after, dotted := strings.CutPrefix(s.ahead(), "·")
	if dotted && after != "" && isDigit(rune(after[0])) && !powerOfTen.MatchString(after) {
		panic(s.span(s.at).Errorf("· between digits may be a decimal point or a product").Hintf("write . or *"))
	}
	if whole := s.span(start); s.take("{,}") {
		part := s.at
		s.takeWhile(isDigit)
		panic(decimalComma(whole, s.span(part)))
	}
	if s.take(`\%`) || !s.inMath() && s.take("%") {
		text += "%"
	}
	s.emit(numberToken, strings.Replace(text, "−", "-", 1), start)
}

func (s *scanner) quoted() {
	start, open := s.at, s.peek()
	s.at += utf8.RuneLen(open)
	line, _, _ := strings.Cut(s.rest(), "\n")
	// Curly quotes may stand inside straight ones, and inside each other.
	end, depth := -1, 0
	for i, r := range line {
		if r == '"' && !strings.HasSuffix(line[:i], `\`) {
			end = i
			break
		}
		if r == '“' && open != '„' {
			depth++
		} else if strings.ContainsRune("“”»", r) {
			if end, depth = i, depth-1; depth < 0 && open != '"' {
				break
			}
		}
	}
	if end < 0 {
		panic(s.span(start).Errorf("this quotation is not closed on its line").Hintf(`end it with "`))
	}
	_, size := utf8.DecodeRuneInString(line[end:])
	s.at += end + size
	s.emit(stringToken, strings.ReplaceAll(line[:end], `\"`, `"`), start)
}

func (s *scanner) name() {
	start, first := s.at, s.indent >= 0
	word := s.word()
	if form, ok := symbols[word]; ok {
		s.emit(symbolToken, form, start)
		return
	}
	afterBy := s.last().kind == nameToken && s.last().text == "by" && s.last().indent > 0
	s.finishName(word, start, false)
	if first && (word == "claim" || word == "given" || word == "use") || afterBy && word == "lemma" {
		s.ids()
	}
}

// word takes letters and digits, and the underscores between them.
func (s *scanner) word() string {
	start := s.at
	inWord := func(r rune) bool { return isLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || r == '\u00ad' }
	for s.takeWhile(inWord); s.peek() == '_'; s.takeWhile(inWord) {
		if next, _ := utf8.DecodeRuneInString(s.rest()[1:]); !inWord(next) {
			break
		}
		s.at++
	}
	return plain(strings.ReplaceAll(s.text[start:s.at], "\u00ad", ""))
}

// ids takes the names after claim, given, use or "by lemma".
func (s *scanner) ids() {
	for {
		s.takeWhile(isBlank)
		start, id := s.at, idPattern.FindString(s.rest())
		if id == "" {
			return
		}
		s.at += len(id)
		s.emit(idToken, strings.ReplaceAll(id, "–", "-"), start)
		if s.takeWhile(isBlank); !s.take(",") {
			return
		}
		s.emit(symbolToken, ",", s.at-1)
	}
}
