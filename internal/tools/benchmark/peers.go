//go:build linux

package main

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
)

// deviations is how many standard errors apart two estimates of one share may
// be. Chance exceeds it less than once in a million comparisons.
const deviations = 5

// A job is one computation, as verdict and its peers do it.
type job struct {
	file, claim string
	// shareClaim estimates the share that the peers print.
	shareClaim string
	samples    int
	c          string
	pythons    []string
	// pythonSamples is smaller, and times are compared by the sample.
	pythonSamples int
}

var jobs = []job{
	{"orbits.case", "orbits", "orbits", 1_000_000, "orbits-simd", []string{"orbits-numpy", "orbits-numba"}, 100_000},
	{"orbits.case", "ricker", "ricker", 400_000, "ricker-simd", []string{"ricker-numpy", "ricker-numba"}, 50_000},
	{"stability.case", "stability", "margin", 1_000_000, "stability", []string{"stability-scipy"}, 5_000},
}

func (j job) check(cores int, claim string, samples int) command {
	return verdict(cores, "check", j.file, "--claim", claim, "--samples", strconv.Itoa(samples), "--format", "json")
}

// A result is one program's answer to a job.
type result struct {
	program        string
	samples        int
	share, seconds float64
}

func (r result) microseconds() float64 { return 1e6 * r.seconds / float64(r.samples) }

// agrees reports whether two shares differ by no more than sampling explains.
func (r result) agrees(s result) bool {
	variance := s.share * (1 - s.share) * (1/float64(r.samples) + 1/float64(s.samples))
	return math.Abs(r.share-s.share) <= deviations*math.Sqrt(variance)
}

func (b *bench) peers() ([][]string, error) {
	if _, err := b.run(command{1, []string{"gcc", "-O3", "-march=native", "-ffast-math", "peers.c", "-o", "peers", "-lm"}}); err != nil {
		return nil, err
	}
	rows := [][]string{{"Job", "Program", "Samples", "Share", "µs a sample", "verdict's time over it"}}
	for _, j := range jobs {
		results, err := b.compare(j)
		if err != nil {
			return nil, err
		}
		ours := results[0]
		for _, r := range results {
			if !r.agrees(ours) {
				return nil, fmt.Errorf("%s: %s finds a share of %.4f, and verdict %.4f", j.claim, r.program, r.share, ours.share)
			}
			rows = append(rows, []string{
				j.claim, r.program, strconv.Itoa(r.samples), fmt.Sprintf("%.4f", r.share),
				fmt.Sprintf("%.2f", r.microseconds()), fmt.Sprintf("%.3g", ours.microseconds()/r.microseconds()),
			})
		}
	}
	return rows, nil
}

// compare returns verdict's result, and then each peer's.
func (b *bench) compare(j job) ([]result, error) {
	used, err := b.fastest(j.check(1, j.claim, j.samples), command{1, []string{"./peers", j.c, strconv.Itoa(j.samples)}})
	if err != nil {
		return nil, err
	}
	ours := result{program: "verdict", samples: j.samples, seconds: used[0].seconds}
	if ours.share, err = b.share(j); err != nil {
		return nil, err
	}
	c := result{program: "C, " + j.c, samples: j.samples, seconds: used[1].seconds}
	if _, err := fmt.Sscan(string(used[1].output), &c.share); err != nil {
		return nil, fmt.Errorf("%s: %w", c.program, err)
	}
	results := []result{ours, c}
	if b.python == "" {
		return results, nil
	}
	for _, name := range j.pythons {
		r := result{program: "Python, " + name, samples: j.pythonSamples}
		u, err := b.run(command{1, []string{b.python, "peers.py", name, strconv.Itoa(r.samples)}})
		if err != nil {
			return nil, fmt.Errorf(`%w (-python "" leaves Python out)`, err)
		}
		// Python times itself, and is not charged for imports and compilation.
		if _, err := fmt.Sscan(string(u.output), &r.share, &r.seconds); err != nil {
			return nil, fmt.Errorf("%s: %w", r.program, err)
		}
		results = append(results, r)
	}
	return results, nil
}

// share returns verdict's estimate of the share that the peers print.
func (b *bench) share(j job) (float64, error) {
	u, err := b.run(j.check(2, j.shareClaim, j.samples))
	if err != nil {
		return 0, err
	}
	var report struct {
		Cases []struct{ Claims []struct{ Estimate float64 } }
	}
	if err := json.Unmarshal(u.output, &report); err != nil {
		return 0, err
	}
	if len(report.Cases) == 0 || len(report.Cases[0].Claims) == 0 {
		return 0, fmt.Errorf("%s: the report has no claim", j.shareClaim)
	}
	return report.Cases[0].Claims[0].Estimate, nil
}

// scaling compares two cores with one, and ten times the samples with once.
func (b *bench) scaling() ([][]string, error) {
	rows := [][]string{{"Job", "Samples", "One core", "Two cores, speed-up", "A tenth of the samples", "Memory", "Memory for a tenth"}}
	for _, j := range jobs {
		n := 4 * j.samples
		used, err := b.fastest(j.check(1, j.claim, n), j.check(2, j.claim, n), j.check(1, j.claim, n/10))
		if err != nil {
			return nil, err
		}
		one, two, tenth := used[0], used[1], used[2]
		rows = append(rows, []string{
			j.claim, strconv.Itoa(n), one.time(), fmt.Sprintf("%.2f", one.seconds/two.seconds), tenth.time(), one.memory(), tenth.memory(),
		})
	}
	return rows, nil
}
