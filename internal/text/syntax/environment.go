package syntax

import (
	"regexp"
	"slices"
	"strings"
)

// A layout says what the rows of a LaTeX environment are.
type layout uint8

const (
	noLayout layout = iota
	equationRows
	matrixRows
	pieceRows
)

// An environment is an open \begin, \[ or $$.
type environment struct {
	Span
	name string
	layout
	// closer, if set, finds the \right that belongs to a \left just before it.
	closer *regexp.Regexp
}

var latexEnvironments = strings.Fields(`equation align aligned alignat alignedat flalign eqnarray gather
	gathered multline split cases dcases rcases array subequations displaymath math
	matrix pmatrix bmatrix`)

var (
	// fencePattern finds what stands between \left and \begin. Equation editors add a plain brace.
	fencePattern      = regexp.MustCompile(`^(\\\{|\\lbrace|[.(\[])\s*(\{\s*)?\\begin\b`)
	rightBracePattern = regexp.MustCompile(`^\s*(\}\s*)?\\right ?(\.|\\\}|\\rbrace)`)
	rightRoundPattern = regexp.MustCompile(`^\s*(\}\s*)?\\right ?[)\]]`)
)

func (s *scanner) layout() layout {
	if len(s.environments) == 0 {
		return noLayout
	}
	return s.environments[len(s.environments)-1].layout
}

func (s *scanner) inMath() bool { return s.layout() != noLayout }

// delimiter handles \left and \right. A bracket is then scanned as usual, but
// for bars, and for those around an environment or a system of equations.
func (s *scanner) delimiter(left bool, start int) {
	s.takeWhile(isBlank)
	if fence := fencePattern.FindStringSubmatch(s.ahead()); left && fence != nil {
		s.at += len(fence[0])
		s.begin(start, fence[1])
		return
	}
	if left {
		s.lefts = append(s.lefts, len(s.tokens))
		if s.take("|") || s.take(`\vert`) {
			s.openFunction("abs", start)
		}
		s.take(".")
		return
	}
	if len(s.lefts) == 0 {
		panic(s.span(start).Errorf(`\right has no \left`))
	}
	opener := s.lefts[len(s.lefts)-1]
	s.lefts = s.lefts[:len(s.lefts)-1]
	startsLine := opener < len(s.tokens) && (opener == 0 || s.tokens[opener-1].kind == lineToken)
	switch {
	case s.take("|"), s.take(`\vert`):
		s.emit(symbolToken, ")", start)
	case s.take("."):
		if startsLine && s.tokens[opener].is("{") {
			s.tokens[opener].kind = lineToken
		}
	case startsLine && !s.tokens[opener].is("{"):
		s.take(`\}`)
	}
}

// begin opens an environment. fence is the bracket of a \left before it, or "".
func (s *scanner) begin(start int, fence string) {
	e := environment{name: strings.TrimSuffix(s.argument(), "*"), layout: equationRows}
	if e.Span = s.span(start); !slices.Contains(latexEnvironments, e.name) {
		panic(e.Errorf("the LaTeX environment %s is not known", e.name).Hintf("paste the equations alone"))
	}
	if e.name == "array" || strings.HasSuffix(e.name, "at") {
		s.at += len(positionPattern.FindString(s.ahead()))
		s.argument() // the columns
	}
	switch {
	case fence == "(" || fence == "[":
		e.layout, e.closer = matrixRows, rightRoundPattern
	case fence != "" || strings.HasSuffix(e.name, "cases"):
		if fence != "" {
			e.closer = rightBracePattern
		}
		if s.withinFormula() {
			e.layout = pieceRows
		}
	case strings.HasSuffix(e.name, "matrix"):
		e.layout = matrixRows
	}
	s.enter(e)
}

// positionPattern finds the [c] of \begin{array}[c]{ll}.
var positionPattern = regexp.MustCompile(`^ ?\[[tcb]\]`)

// withinFormula reports whether a statement has begun, and not ended.
func (s *scanner) withinFormula() bool {
	newLine := false
	for _, t := range slices.Backward(s.tokens[max(0, len(s.tokens)-maxNesting):]) {
		if t.kind == lineToken {
			newLine = true
		} else if !t.is("{") {
			return t.isInfix() || !newLine
		}
	}
	return s.src.flag
}

func (s *scanner) enter(e environment) {
	s.environments = append(s.environments, e)
	switch e.layout {
	case matrixRows:
		// Sources put each factor of a matrix product on a line of its own.
		if s.back(2).is("]") && s.last().kind == lineToken && s.last().Raw() == "\n" {
			s.tokens[len(s.tokens)-1].soft = true
		}
		s.emitSymbols(e.start, "[", "[")
	case pieceRows:
		s.emitSymbols(e.start, "pieces", "{")
	}
}

func (s *scanner) leave(name string, start int) {
	if !s.inMath() || s.environments[len(s.environments)-1].name != name {
		panic(s.span(start).Errorf("%s closes nothing that is open", s.span(start).Brief()))
	}
	e := s.environments[len(s.environments)-1]
	s.environments = s.environments[:len(s.environments)-1]
	if e.closer != nil {
		right := e.closer.FindString(s.ahead())
		if s.at += len(right); right == "" {
			panic(e.Errorf(`this \left has no \right after the end of its environment`))
		}
	}
	switch e.layout {
	case matrixRows:
		if n := len(s.tokens); s.last().is("[") && s.tokens[n-2].is(",") {
			s.tokens = s.tokens[:n-3] // the last row ended in \\
		}
		s.emitSymbols(start, "]", "]")
	case pieceRows:
		s.emitSymbols(start, "}")
	default:
		s.emit(lineToken, "", start)
	}
}

func (s *scanner) endRow(start int) {
	switch s.layout() {
	case matrixRows:
		s.emitSymbols(start, "]", ",", "[")
	case pieceRows:
		s.emitSymbols(start, `\\`)
	default:
		s.emit(lineToken, "", start)
	}
}
