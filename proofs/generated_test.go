package proofs

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/verdict/verdict/cases"
)

var (
	generatedClaims = flag.Uint64("claims", 150, "the number of generated claims")
	firstClaim      = flag.Uint64("first", 0, "the seed of the first generated claim")
)

// A generatedClaim is a case file with one claim, whose truth the oracle knows.
type generatedClaim struct {
	// text is the file, plain the same with lets written out and bound variables
	// renamed, and negated the same with the opposite conclusion.
	text, plain, negated string
	truthsSeen
	unspecified bool
}

// truthsSeen says what a conclusion is where the assumptions hold: found[t] that
// it is t at some point, and wide[t] that it is so on a set with an interior.
type truthsSeen struct{ found, wide [3]bool }

func overRegion(o *oracle, r knownRange, inner func(linear) truthsSeen) (seen truthsSeen) {
	cells, parts := overCells(o, r, inner)
	for i, part := range parts {
		for t := range part.found {
			seen.found[t] = seen.found[t] || part.found[t]
			seen.wide[t] = seen.wide[t] || part.wide[t] && cells[i].low != cells[i].high
		}
	}
	return seen
}

func generateClaim(seed uint64) generatedClaim {
	w := &claimWriter{Rand: rand.New(rand.NewPCG(seed, 11))}
	w.model = knownModels[w.IntN(len(knownModels))]
	rangeOfR, overR := w.interval()
	rangeOfX, overX := w.interval()
	rangeOfW, overW := w.interval()
	if !w.model.keepsSpace {
		rangeOfX, overX = "[1, 8]", knownRange{low: knownOne, high: ratio(8, 1), closedLow: true, closedHigh: true}
	}
	head := w.model.text + "param r in (0, inf)\n" + knownDefinitions + "claim c\n"
	head += "  for r in " + rangeOfR + "\n"
	if w.IntN(3) == 0 {
		w.locals = []string{"w"}
		head += "  for w in " + rangeOfW + "\n"
	}
	if w.hasMember = w.IntN(3) == 0; w.hasMember {
		head += "  for E in " + w.positiveSet() + "\n"
	}
	assume := knownCondition{truth: func(knownScope) knownTruth { return knownTrue }}
	if w.IntN(4) == 0 {
		assume = w.condition(w.IntN(2))
		assume.phrase = compose("  assume @\n", assume.phrase)
	}
	show := w.condition(1 + min(w.IntN(3), w.IntN(3)))
	if show.readsX || assume.readsX {
		head += "  for x in " + rangeOfX + "\n"
	}

	g := generatedClaim{
		text:    head + w.lets.text + assume.text + "  show " + show.text + "\n",
		plain:   head + w.lets.plain + assume.plain + "  show " + show.plain + "\n",
		negated: head + w.lets.text + assume.text + "  show " + negation(show).text + "\n",
	}
	o := &oracle{}
	atPoint := func(s knownScope) (seen truthsSeen) {
		members := []knownSolution{{}}
		if w.hasMember {
			members = w.model.positive(o, s.r)
		}
		s.siblings = len(members)
		for _, s.member = range members {
			if assume.truth(s) == knownTrue {
				seen.found[show.truth(s)] = true
			}
		}
		seen.wide = seen.found
		return seen
	}
	g.truthsSeen = overRegion(o, overR, func(r linear) truthsSeen {
		return overRegion(o, overX, func(x linear) truthsSeen {
			return overRegion(o, overW, func(w linear) truthsSeen {
				return atPoint(knownScope{oracle: o, r: r, x: x, locals: map[string]linear{"w": w}})
			})
		})
	})
	g.unspecified = o.unspecified
	return g
}

// A claimTrial checks generated claims, and counts what became of them.
type claimTrial struct {
	t      *testing.T
	counts map[string]int
}

// slowClaim is the time beyond which a claim is logged, for whoever tunes the checks.
const slowClaim = 3 * time.Second

// fewSamples keeps a round short. A verdict that may be bad luck is checked again with more.
const fewSamples = 32

func (c claimTrial) sampled(text string, samples int) (Result, error) {
	file, err := cases.Parse("generated.case", []byte(text))
	if err != nil {
		return Result{}, err
	}
	return Check(c.t.Context(), file, "c", Options{Samples: samples, Jobs: 1})
}

// proverAlone is the prover's verdict, or the text of its panic.
func (c claimTrial) proverAlone(text string, decide func(*testing.T, string) Verdict) (verdict Verdict) {
	defer func() {
		if p := recover(); p != nil {
			verdict = Verdict(fmt.Sprint("a panic: ", p))
		}
	}()
	return decide(c.t, text)
}

// provedOnly does not look into the prover's suspects, which takes longer than the attempt.
func provedOnly(t *testing.T, text string) Verdict {
	if studyOf(t, text).trials[0].attempt(t.Context()).Proved {
		return Proved
	}
	return Supported
}

// contradiction says what is wrong with a verdict, if the oracle knows better.
func contradiction(v Verdict, failing, undefined bool) string {
	switch {
	case strings.HasPrefix(string(v), "a panic"):
		return string(v)
	case v == Proved && failing:
		return "proved, and false"
	case v == Proved && undefined:
		return "proved, and undefined"
	case v == Refuted && !failing && undefined:
		return "refuted, and only undefined"
	case v == Refuted && !failing:
		return "refuted, and true"
	}
	return ""
}

// faults returns what is wrong with the verdicts on one claim.
func (c claimTrial) faults(g generatedClaim) (faults []string) {
	result, err := c.sampled(g.text, fewSamples)
	plain, plainErr := result, err
	if g.plain != g.text {
		plain, plainErr = c.sampled(g.plain, fewSamples)
	}
	if err != nil || plainErr != nil {
		if strings.Contains(fmt.Sprint(err, plainErr), "no sample would meet") {
			c.counts["refused for assuming an equation"]++
			return nil
		}
		return []string{fmt.Sprintf("an error: %.400v; rewritten: %.400v", err, plainErr)}
	}
	proof, opposite := c.proverAlone(g.text, unsampled), c.proverAlone(g.negated, provedOnly)
	c.counts["sampler: "+string(result.Verdict)]++
	c.counts["prover: "+string(proof)]++

	if g.plain != g.text {
		if other := c.proverAlone(g.plain, provedOnly); (other == Proved) != (proof == Proved) {
			faults = append(faults, fmt.Sprintf("rewriting changes the prover's verdict: %s, then %s", proof, other))
		}
	}
	missesUndefined := func() bool { return !g.unspecified && g.wide[knownUndefined] && result.Verdict == Supported }
	for _, samples := range []int{10 * fewSamples, 0} {
		if result.Verdict == plain.Verdict && !missesUndefined() {
			break
		}
		result, _ = c.sampled(g.text, samples)
		if plain = result; g.plain != g.text {
			plain, _ = c.sampled(g.plain, samples)
		}
	}
	if result.Verdict != plain.Verdict {
		faults = append(faults, fmt.Sprintf("rewriting changes the sampler's verdict: %s, then %s", result.Verdict, plain.Verdict))
	}
	if proof == Proved && result.Verdict == Refuted {
		faults = append(faults, "proved and refuted")
	}
	// Both hold if nothing meets the assumptions. Where the language leaves that open, the sampler has the last word.
	met := g.found != [3]bool{}
	if g.unspecified {
		met = result.Samples > result.Unknown
	}
	if proof == Proved && opposite == Proved && met {
		faults = append(faults, "proved together with its negation")
	}
	if g.unspecified {
		c.counts["truth left open by the language"]++
		return faults
	}
	if missesUndefined() {
		faults = append(faults, "supported, and undefined")
	}
	for i, fault := range []string{
		contradiction(result.Verdict, g.found[knownFalse], g.found[knownUndefined]),
		contradiction(proof, g.found[knownFalse], g.found[knownUndefined]),
		contradiction(opposite, g.found[knownTrue], g.found[knownUndefined]),
	} {
		if fault != "" {
			faults = append(faults, []string{"sampler", "prover", "prover on the negation"}[i]+" says "+fault)
		}
	}
	return faults
}

func TestGeneratedClaims(t *testing.T) {
	t.Parallel()
	trial := claimTrial{t, map[string]int{}}
	for seed := *firstClaim; seed < *firstClaim+*generatedClaims; seed++ {
		g := generateClaim(seed)
		began := time.Now()
		faults := trial.faults(g)
		if took := time.Since(began); took > slowClaim {
			t.Logf("seed %d took %v:\n%s", seed, took, g.text)
		}
		if faults != nil {
			t.Errorf("seed %d: %s\n%s", seed, strings.Join(faults, "\n"), g.text)
		}
	}
	t.Log(trial.counts)
	// Checks that settled nothing would contradict nothing.
	if n := int(*generatedClaims); n >= 100 && min(trial.counts["prover: proved"], trial.counts["sampler: refuted"]) < n/6 {
		t.Errorf("too few claims are settled: %v", trial.counts)
	}
}

func TestOracleAgainstHandWork(t *testing.T) {
	o := &oracle{}
	unit := knownRange{low: knownZero, high: knownOne}
	closed := knownRange{low: knownZero, high: knownOne, closedLow: true, closedHigh: true}
	// Every u in a range has a greater v there, unless the range holds its upper end.
	hasGreater := func(over knownRange) knownTruth {
		return o.forall(over, func(u linear) knownTruth {
			return o.forall(over, func(v linear) knownTruth { return known(o.compare(v, u) <= 0) }).not()
		})
	}
	if hasGreater(unit) != knownTrue || hasGreater(closed) != knownFalse {
		t.Errorf("got %v on (0, 1) and %v on [0, 1]", hasGreater(unit), hasGreater(closed))
	}
	// The tent min(2u, 1 − u) peaks at u = 1/3.
	peak := o.sup(unit, func(u linear) knownValue {
		return finiteValue(greater(o, u.times(-2, 1), u.minus(knownOne)).times(-1, 1))
	})
	if peak != finiteValue(ratio(2, 3)) {
		t.Errorf("the tent peaks at %v, want 2/3", peak)
	}
}
