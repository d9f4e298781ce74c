package proof

import "slices"

// MergeCases joins the proofs of several cases into one, in which a step that
// they have in common stands once. Each proof's steps keep their order. A step
// that only some cases take gets the label for those, which are given by index.
func MergeCases(label func(cases []int) string, proofs ...[]Step) []Step {
	all := make([]int, len(proofs))
	for i := range all {
		all[i] = i
	}
	return mergeCases(label, all, proofs)
}

func mergeCases(label func(cases []int) string, cases []int, proofs [][]Step) (steps []Step) {
	for _, shared := range interleave(cases, proofs) {
		step := shared.versions[0]
		if len(shared.versions) > 1 {
			step = joinVersions(label, shared)
		}
		if len(shared.cases) < len(cases) {
			step = step.In(label(shared.cases))
		}
		steps = append(steps, step)
	}
	return steps
}

// A sharedStep holds steps that say the same, and the case that each comes from.
type sharedStep struct {
	versions []Step
	cases    []int
}

func interleave(cases []int, proofs [][]Step) (merged []sharedStep) {
	for i, steps := range proofs {
		// New steps go just before the next shared one, and so beside their alternatives.
		var pending []sharedStep
		done := 0
		for _, step := range steps {
			skipped := slices.IndexFunc(merged[done:], func(s sharedStep) bool { return step.Same(s.versions[0]) })
			if skipped < 0 {
				pending = append(pending, sharedStep{[]Step{step}, []int{cases[i]}})
				continue
			}
			done += skipped
			merged[done].versions = append(merged[done].versions, step)
			merged[done].cases = append(merged[done].cases, cases[i])
			merged = slices.Insert(merged, done, pending...)
			done += len(pending) + 1
			pending = nil
		}
		merged = append(merged, pending...)
	}
	return merged
}

// joinVersions makes one step of several that say the same, but may have other
// reasons in each case.
func joinVersions(label func(cases []int) string, shared sharedStep) Step {
	step := shared.versions[0]
	var supports [][]Step
	for _, version := range shared.versions {
		supports = append(supports, version.RestsOn)
	}
	// The calculation keeps the versions for their algebra alone.
	for i, version := range shared.versions {
		if shared.versions[i].RestsOn = nil; version.Algebra != nil {
			step.Algebra = &caseByCase{label, shared}
		}
	}
	step.RestsOn = mergeCases(label, shared.cases, supports)
	return step
}

// caseByCase is the calculation of a step that has one for each case.
type caseByCase struct {
	label func(cases []int) string
	sharedStep
}

func (c *caseByCase) Steps() (steps []Step) {
	var distinct [][]Step
	var cases [][]int
	for i, version := range c.versions {
		if version.Algebra == nil {
			continue
		}
		calculation := version.Algebra.Steps()
		k := slices.IndexFunc(distinct, func(known []Step) bool { return identical(known, calculation) })
		if k < 0 {
			k = len(distinct)
			distinct = append(distinct, calculation)
			cases = append(cases, nil)
		}
		cases[k] = append(cases[k], c.cases[i])
	}
	if len(cases[0]) == len(c.cases) {
		return distinct[0]
	}
	for k, calculation := range distinct {
		steps = append(steps, Step{Goal: Textf("For %s:", c.label(cases[k])), RestsOn: calculation})
	}
	return steps
}

func (c *caseByCase) Problems() []Problem { return Problems(c.versions) }

// identical reports whether two lists of steps agree all the way down.
func identical(a, b []Step) bool {
	return slices.EqualFunc(a, b, func(s, t Step) bool { return s.Same(t) && identical(s.Support(), t.Support()) })
}
