package sweep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/verdict/verdict/internal/command/scenario"
	"github.com/verdict/verdict/internal/dynamics/bifurcation"
)

// variedNames returns the name in each --vary.
func variedNames(flags []string) []string {
	names := make([]string, len(flags))
	for i, flag := range flags {
		name, _, _ := strings.Cut(flag, "=")
		names[i] = strings.TrimSpace(name)
	}
	return names
}

// readRanges reads each --vary as a parameter's range.
func readRanges(s *scenario.Scenario, flags []string) ([]bifurcation.Range, error) {
	var ranges []bifurcation.Range
	for i, name := range variedNames(flags) {
		p, err := s.Model.Param(name)
		if err != nil {
			return nil, err
		}
		r, err := scenario.ReadRange(flags[i], p.Range)
		r.Name, r.Param = p.Symbol.Name(), slices.Index(s.System.Params(), p.Symbol)
		switch {
		case err != nil:
			return nil, fmt.Errorf("--vary %s: %w", flags[i], err)
		case r.Param < 0:
			return nil, fmt.Errorf("--vary %s: with these settings the equations do not depend on %s", flags[i], r.Name)
		case i > 0 && r.Param == ranges[0].Param:
			return nil, fmt.Errorf("--vary names %s twice", r.Name)
		}
		ranges = append(ranges, r)
	}
	return ranges, nil
}
