package syntax

import (
	"slices"
	"strings"
)

// infix lists the operators that need an operand on each side.
var infix = strings.Fields("+ - * / ^ = < <= > >= == != approx in ~ and or implies iff with :")

func (t token) opens() bool  { return t.is("(") || t.is("[") || t.is("{") }
func (t token) closes() bool { return t.is(")") || t.is("]") || t.is("}") }

func (t token) isInfix() bool { return t.kind == symbolToken && slices.Contains(infix, t.text) }

// unwrap makes line ends of the braces around whole equations, as in the
// {\displaystyle x = y} that Wikipedia gives.
func unwrap(tokens []token) []token {
	var open []int
	wrapping := 0 // how many of the open braces start a statement
	for i, t := range tokens {
		switch n := len(open); {
		case t.is("{"):
			open = append(open, i)
			if n == wrapping && (i == 0 || tokens[i-1].isHardBreak() || n > 0 && open[n-1] == i-1) {
				wrapping++
			}
		case t.is("=") && n == wrapping:
			for _, brace := range slices.Backward(open) {
				if tokens[brace].kind == lineToken {
					break
				}
				tokens[brace].kind = lineToken
			}
		case t.is("}") && n > 0:
			if tokens[open[n-1]].kind == lineToken {
				tokens[i].kind = lineToken
			}
			open, wrapping = open[:n-1], min(wrapping, n-1)
		}
	}
	return tokens
}

// joinLines drops each line end that does not end a statement.
func joinLines(tokens []token) []token {
	var kept, open []token
	var inChoice bool
	var flattened *Error
	for i, t := range tokens {
		fresh := len(kept) == 0 || kept[len(kept)-1].kind == lineToken
		switch {
		case t.kind == lineToken:
			if fresh || len(open) > 0 || continues(kept[len(kept)-1], tokens[i:], inChoice) {
				if !fresh && flattened == nil {
					flattened = flattenedAt(kept[len(kept)-1], t, tokens[i+1], len(open) > 0)
				}
				continue
			}
		case fresh:
			inChoice = t.kind == nameToken && t.text == "choice"
		}
		if t.opens() {
			if open = append(open, t); len(open) > maxNesting {
				panic(tooDeep(t))
			}
		} else if t.closes() && len(open) > 0 {
			open = open[:len(open)-1]
		}
		kept = append(kept, t)
	}
	if len(open) > 0 {
		panic(open[0].Errorf("this bracket is never closed").
			Hintf("count the brackets from here to the end of the statement"))
	}
	if flattened != nil {
		panic(flattened)
	}
	return kept
}

// flattenedAt returns an error if a statement runs over a line end as text from
// a PDF does, which puts a denominator or an exponent on a line of its own.
func flattenedAt(before, end, next token, bracketed bool) *Error {
	operand := func(t token) bool { return t.kind == nameToken || t.kind == numberToken }
	if end.soft || end.Raw() != "\n" || next.indent != 0 || !operand(before) && !before.closes() {
		return nil
	}
	// A typed sign in brackets is plainly a continuation, and only a PDF has the long minus.
	if operand(next) || next.opens() || next.is("-") && (!bracketed || next.Raw() != "-") {
		return next.Errorf("this line may be a denominator or an exponent that has lost its place").
			Hintf("write / or ^ if it is; otherwise indent it, or end the line before with the operator")
	}
	return nil
}

// continues reports whether a statement goes on over the line end ahead[0].
func continues(before token, ahead []token, inChoice bool) bool {
	if before.isInfix() || before.is(",") || before.is("not") {
		return true
	}
	// The last bar of |x| ends a choice, but one that a label follows does not.
	if label := slices.IndexFunc(ahead, func(t token) bool { return t.kind != lineToken }); inChoice && before.is("|") {
		return ahead[label].kind == nameToken && ahead[label+1].is(":")
	}
	// Of several line ends in a row, the last one decides.
	next := ahead[1]
	if next.kind == lineToken {
		return ahead[0].soft
	}
	if next.isInfix() || inChoice && next.is("|") {
		return true
	}
	if !ahead[0].soft || before.is(".") || before.is(";") {
		return false
	}
	end := slices.IndexFunc(ahead[1:], func(t token) bool { return t.kind <= lineToken || t.is("=") })
	return end > 0 && !ahead[1+end].is("=")
}

func tooDeep(t token) *Error {
	return t.Errorf("this is nested beyond the limit of %d levels", maxNesting).
		Hintf("name a part of it in a definition")
}
