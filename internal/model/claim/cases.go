package claim

import "slices"

// A SharedStep is a step, with the indices of the proofs that make it.
type SharedStep struct {
	Text string
	In   []int
}

// Interleave merges the proofs of several cases, so that a step that they have
// in common stands once. Each proof's steps keep their order.
func Interleave(proofs ...[]string) (merged []SharedStep) {
	for i, steps := range proofs {
		// New steps go just before the next shared one, and so beside their alternatives.
		var pending []SharedStep
		done := 0
		for _, text := range steps {
			skipped := slices.IndexFunc(merged[done:], func(s SharedStep) bool { return s.Text == text })
			if skipped < 0 {
				pending = append(pending, SharedStep{text, []int{i}})
				continue
			}
			done += skipped
			merged[done].In = append(merged[done].In, i)
			merged, done, pending = slices.Insert(merged, done, pending...), done+len(pending)+1, nil
		}
		merged = append(merged, pending...)
	}
	return merged
}

// InCase labels a step with the case that it is about.
func InCase(label, step string) string { return "[" + label + "] " + step }
