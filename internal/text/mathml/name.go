package mathml

import "github.com/verdict/verdict/internal/text/syntax"

// Name returns one MathML element for a name, with its accent and subscript, and some primes.
func Name(spelling string, primes int) string {
	var w writer
	w.name(&syntax.Name{Spelling: spelling, Primes: primes})
	return w.String()
}
