package resolve

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/verdict/verdict/internal/text/syntax"
)

// In a file with no param line, an unknown name is a parameter. The checks here
// refuse those that are likelier something else.

// missingFunctions are names that other languages know, with what to write for them.
var missingFunctions = map[string]string{
	"tr": "write trace(M)", "round": "write floor(x + 1/2)", "infinity": "write inf", "Infinity": "write inf",
	"rand": random, "sum": "write the sum out",
}

const random = "random terms are not handled"

// missingCalls are the like, but serve as parameters unless a bracket follows.
var missingCalls = map[string]string{
	"Round": "write floor(x + 1/2)", "rint": "write floor(x + 1/2)", "frac": "write mod(x, 1)",
	"rem": "write mod(a, b), which has the sign of b", "fmod": "write mod(a, b), which has the sign of b",
	"clip": "write min(max(x, low), high)", "clamp": "write min(max(x, low), high)", "relu": "write max(x, 0)",
	"sigmoid": writeExpit, "logistic": writeExpit, "softplus": "write log(1 + exp(x))",
	"lg":        "write log10(x) or log2(x)",
	"piecewise": writeIf, "Which": writeIf, "where": writeIf,
	"Sum": "write the sum out", "prod": "write the product out", "delay": "write x(t-2) for a delay of two steps",
	"random": random, "ran": random, "randn": random, "rnorm": random, "runif": random, "rpois": random,
	"erf": special, "erfc": special, "Erf": special, "pnorm": special, "normcdf": special, "lgamma": special,
	"factorial": special, "lambertw": special, "besselj": special, "besseli": special,
}

const writeExpit = "write expit(u) for 1/(1 + exp(-u)), or define it"

const writeIf = "write if(CONDITION, A, B)"

const special = "special functions are not handled; define a formula that approximates it"

// functionLetters are the letters that papers give to functions.
var functionLetters = strings.Fields("f g F G H phi psi Phi Psi Theta Gamma")

// checkCall refuses an unknown name before a bracket, unless the two are surely a product.
func (c *checker) checkCall(name *syntax.Name, a *syntax.Apply, bound []*syntax.Name) {
	missing := cmp.Or(missingCalls[name.Key], missingFunctions[name.Key])
	if missing == "" && !name.Function && c.mayDeclare() && (c.standsAlone(name.Key) || c.isFactor(name, a)) {
		return
	}
	guess, define := c.plan.suggest(name, bound), "define it, as in "+name.Spelling+"(u) = …"
	if missing != "" || name.Function || len(a.Args) != 1 {
		panic(name.Errorf("%s is not a function that verdict knows", name.Brief()).
			Hintf("%s", cmp.Or(missing, guess, define)))
	}
	err := name.Errorf("%s is not declared: is it a function or a factor?", name.Spelling)
	err.Hintf("if it is a function, %s; if it is a number, declare it with param %s", define, name.Spelling)
	if guess != "" && len(name.Key) > 1 {
		err.Hint = guess + " If not: " + err.Hint
	}
	panic(err)
}

// isFactor reports whether a bracket after an unknown name reads only as a factor.
// It must be one that a product needs, as in r(1 - x) or a(x/K).
func (c *checker) isFactor(name *syntax.Name, a *syntax.Apply) bool {
	if len(a.Args) != 1 {
		return false
	}
	if _, _, isTime := syntax.Offset(a.Args[0]); isTime && c.plan.file.tree.Index == syntax.Names(a.Args[0])[0].Key {
		return true // an error of its own follows
	}
	first, isSum, sign := a.Args[0], false, ""
	for sum, ok := first.(*syntax.Binary); ok && (sum.Op == "+" || sum.Op == "-"); sum, ok = first.(*syntax.Binary) {
		first, isSum, sign = sum.X, true, sum.Op
	}
	if one, ok := syntax.Integer(first); sign == "-" && ok && one == 1 {
		return true
	}
	symbol := syntax.Typeset(name.Key)
	letter := utf8.RuneCountInString(symbol.Base) == 1 &&
		!slices.Contains(functionLetters, cmp.Or(symbol.Greek, symbol.Base))
	spaced := strings.HasPrefix(a.Raw()[len(name.Raw()):], " ")
	inner, _ := a.Args[0].(*syntax.Binary)
	needsBrackets := literal(a.Args[0]) != nil || inner != nil && (inner.Op == "/" || inner.Op == "^")
	return isSum && (letter || spaced) || needsBrackets && letter
}

// standsAlone reports whether the model uses a name somewhere with no bracket after it.
func (c *checker) standsAlone(key string) bool {
	if c.alone == nil {
		c.alone = map[string]bool{}
		called := map[syntax.Node]bool{}
		for _, e := range slices.Concat(c.plan.file.tree.Updates, c.plan.file.tree.Definitions) {
			syntax.Walk(e.Body, func(n syntax.Node) bool {
				if a, ok := n.(*syntax.Apply); ok {
					called[a.X] = true
				} else if name, ok := n.(*syntax.Name); ok && !called[n] {
					c.alone[name.Key] = true
				}
				return true
			})
		}
	}
	return c.alone[key]
}

// flattened finds a name's end that may be a power or a time that has lost its place, as in x2, xn or x2n.
var flattened = regexp.MustCompile(`^(.+?)([2-4]?)_?([tnk]?)$`)

// checkFlattened refuses an undeclared name that is a state's, with a power or a time run on.
func (f *File) checkFlattened(name *syntax.Name) {
	m := flattened.FindStringSubmatch(name.Spelling)
	if m == nil || strings.ContainsAny(name.Raw(), "{₂₃₄") || strings.HasSuffix(m[1], "_") {
		return
	}
	stem, power, index := syntax.Canonical(m[1]), m[2], m[3]
	d := f.decls[stem]
	if d == nil || d.kind != state || index != "" && index != f.tree.Index || f.decls[stem+"1"] != nil {
		return
	}
	if power != "" {
		power = "^" + power
	}
	panic(name.Errorf("%s is not declared, and looks like %s with a power or a time that has lost its place",
		name.Spelling, m[1]).
		Hintf("write %s%s, or declare the parameters in a param line", m[1], power))
}

// checkEuler refuses an undeclared E that is raised to a formula, as Mathematica's E^(-x) is.
func (c *checker) checkEuler(power *syntax.Binary) {
	_, bracketed := power.Y.(*syntax.Group)
	_, signed := power.Y.(*syntax.Unary)
	if (bracketed && strings.HasPrefix(power.Y.Where().Raw(), "(") || signed) && len(syntax.Names(power.Y)) > 0 {
		panic(power.X.Where().Errorf("E is not declared, and may be Euler's number").
			Hintf("write exp(…), or declare it with param E"))
	}
}
