package syntax

import (
	"slices"
	"strings"
)

func isIndex(name string) bool { return len(name) == 1 && strings.Contains("tnkij", name) }

// Offset reads a time such as t, n+1 or t-2 as its index and the number added.
func Offset(n Node) (index string, offset int, ok bool) {
	if sum, isSum := n.(*Binary); isSum && (sum.Op == "+" || sum.Op == "-") {
		number := sum.Y
		if n = sum.X; sum.Op == "+" && isInteger(n) {
			n, number = number, n
		}
		if offset, ok = Integer(number); !ok {
			return "", 0, false
		}
		if sum.Op == "-" {
			offset = -offset
		}
	}
	if name, isName := n.(*Name); isName && isIndex(name.Key) && name.Primes == 0 {
		return name.Key, offset, true
	}
	return "", 0, false
}

// timeOf reads the time in a node such as x(t+1).
func timeOf(n Node) (index string, offset int, ok bool) {
	if a, isApply := n.(*Apply); isApply && len(a.Args) == 1 {
		return Offset(a.Args[0])
	}
	return "", 0, false
}

// Lead returns how many steps after the index an update's head lies.
func Lead(update *Equation) int {
	if _, offset, ok := timeOf(update.Head); ok {
		return offset
	}
	return HeadName(update.Head).Primes
}

// A vocabulary is what it takes to read a subscript as a time.
type vocabulary struct {
	index    string
	states   map[string]bool // those whose update shows a later time
	timed    map[string]bool // states and definitions
	declared map[string]bool
}

// vocabularyOf surveys a file whose equations are not yet sorted.
func vocabularyOf(f *File) vocabulary {
	v := vocabulary{states: map[string]bool{}, timed: map[string]bool{}, declared: map[string]bool{}}
	for _, p := range f.Params {
		v.declared[HeadName(p.Head).Key] = true
	}
	blocks := slices.Concat(f.Claims, f.Givens)
	for _, c := range f.Classes {
		v.declared[c.Name.Key], v.declared[c.Member.Key] = true, true
		blocks = append(blocks, &c.Block)
	}
	for _, function := range f.Functions {
		v.declared[HeadName(function.Head).Key] = true
	}
	for _, b := range blocks {
		for _, line := range b.Lines {
			for _, x := range line.Variables {
				v.declared[HeadName(x.Head).Key] = true
			}
			for _, e := range line.Equations {
				if line.Keyword == "let" {
					v.declared[HeadName(e.Head).Key] = true
				}
			}
		}
	}
	var heads []Node
	for _, s := range f.States {
		heads = append(heads, s.Head)
	}
	for _, c := range f.Choices {
		heads = append(heads, c.Head)
	}
	for _, e := range f.Definitions {
		heads = append(heads, e.Head)
		if index, offset, ok := timeOf(e.Head); ok && offset != 0 {
			if v.index != "" && v.index != index {
				panic(e.Head.Where().Errorf("this update counts time by %s, but an earlier one by %s", index, v.index).
					Hintf("use one letter throughout"))
			}
			v.index, v.states[HeadName(e.Head).Key] = index, true
		}
	}
	for _, head := range heads {
		key := HeadName(head).Key
		v.timed[key], v.declared[key] = true, true
	}
	if v.index == "" {
		v.index = v.indexOnTheRight(f)
	}
	// The head of N_t = x_t + y_t defines N, unless there is an N already.
	equations := slices.Clone(f.Definitions)
	for _, c := range f.Choices {
		for _, alt := range c.Alternatives {
			equations = append(equations, &Equation{Head: c.Head, Body: alt.Body})
		}
	}
	for _, e := range equations {
		name, bare := e.Head.(*Name)
		if !bare || v.index == "" {
			continue
		}
		stem, ok := strings.CutSuffix(name.Key, "_"+v.index)
		if ok && (v.timed[stem] || !v.declared[stem] && v.readsTime(e.Body)) {
			v.timed[stem], v.declared[stem], v.declared[name.Key] = true, true, false
		}
	}
	return v
}

// readsTime reports whether n mentions a time, or a value that cycles.
func (v vocabulary) readsTime(n Node) (found bool) {
	Walk(n, func(n Node) bool {
		index, _, _ := timeOf(n)
		name, _ := n.(*Name)
		found = found || index == v.index ||
			name != nil && (strings.Contains(name.Key, "_"+v.index) && !v.declared[name.Key] ||
				name.Key == "periodic" || name.Key == "pulse")
		return !found
	})
	return found
}

// indexOnTheRight finds the index of a file whose updates are like x' = x(t-1)
// or x_n = x_{n-1}.
func (v vocabulary) indexOnTheRight(f *File) (index string) {
	for _, e := range f.Definitions {
		own, _, _ := timeOf(e.Head)
		Walk(e.Body, func(n Node) bool {
			found, offset, ok := timeOf(n)
			if !ok || index != "" || v.declared[found] || HeadName(n) == nil {
				return true
			}
			// The i and j of a program's loop are commoner as the arguments of functions.
			key := HeadName(n).Key
			timed := v.timed[key] && (found != "i" && found != "j" || key == HeadName(e.Head).Key)
			if n.(*Apply).Open == '_' || timed && (found == own && offset < 0 || found == "t" && own == "") {
				index = found
			}
			return true
		})
	}
	return index
}

// sortEquations tells updates and starts from definitions, and takes the time
// off the head of a definition like N(t) = x(t) + y(t).
func (f *File) sortEquations() {
	f.Index = f.vocabulary.index
	equations := f.Definitions
	f.Definitions = nil
	states, bodies := map[string]bool{}, map[string]*Equation{}
	for _, s := range f.States {
		states[HeadName(s.Head).Key] = true
	}
	for _, e := range equations {
		if Lead(e) == 0 {
			bodies[HeadName(e.Head).Key] = e
		}
	}
	budget := maxSearch
	for _, e := range equations {
		name := HeadName(e.Head)
		index, _, timed := timeOf(e.Head)
		a, _ := e.Head.(*Apply)
		switch {
		case Lead(e) != 0, timed && index == f.Index && (states[name.Key] || recurs(e, bodies, &budget)):
			f.Updates = append(f.Updates, e)
		case a != nil && len(a.Args) == 1 && isInteger(a.Args[0]):
			f.Starts = append(f.Starts, e)
		case timed && index == f.Index && !f.usesIndexAsValue(e.Body, bodies):
			f.Definitions = append(f.Definitions, &Equation{Span: e.Span, Head: name, Body: e.Body})
		default:
			f.Definitions = append(f.Definitions, e)
		}
	}
	for _, c := range f.Choices {
		index, offset, timed := timeOf(c.Head)
		usesIndex := func(alt *Equation) bool { return f.usesIndexAsValue(alt.Body, bodies) }
		if timed && index == f.Index && offset == 0 && !slices.ContainsFunc(c.Alternatives, usesIndex) {
			c.Head = HeadName(c.Head)
		}
	}
}

func isInteger(n Node) bool {
	_, ok := Integer(n)
	return ok
}

// maxSearch bounds the names that recurs follows in one file.
const maxSearch = 1 << 20

// recurs reports whether an equation like x(t) = r*x(t-1) leads back to itself.
func recurs(e *Equation, bodies map[string]*Equation, budget *int) bool {
	seen := map[*Equation]bool{}
	for queue := []*Equation{e}; len(queue) > 0 && !seen[e]; queue = queue[1:] {
		for _, name := range Names(queue[0].Body) {
			if *budget--; *budget < 0 {
				panic(e.Errorf("the definitions refer to each other more often than the limit of %d times", maxSearch))
			}
			if next := bodies[name.Key]; next != nil && !seen[next] {
				seen[next] = true
				queue = append(queue, next)
			}
		}
	}
	return seen[e]
}

// usesIndexAsValue tells the function f(n) = n/(1 + n) from a definition.
func (f *File) usesIndexAsValue(body Node, bodies map[string]*Equation) (found bool) {
	Walk(body, func(n Node) bool {
		if name, ok := n.(*Name); ok && name.Key == f.Index {
			found = true
		}
		if _, _, ok := timeOf(n); !ok || HeadName(n) == nil || !f.vocabulary.timed[HeadName(n).Key] {
			return true
		}
		// It is a time unless it is the argument of a function of something else.
		callee := bodies[HeadName(n).Key]
		if callee == nil {
			return false
		}
		index, _, _ := timeOf(callee.Head)
		head, function := callee.Head.(*Apply)
		return function && index != f.Index && !(len(head.Args) == 1 && isInteger(head.Args[0]))
	})
	return found
}
