package interval

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var (
	itlComment  = regexp.MustCompile(`(?s)/\*.*?\*/|//[^\n]*`)
	itlVector   = regexp.MustCompile(`(?m)^\s*(\w+) +(\[.*=.*);`)
	itlOperand  = regexp.MustCompile(`\[[^\]]*\]|-?\d+`)
	itlDecorate = regexp.MustCompile(`\]_|\[nai\]`)
)

func unary(f func(Interval) Interval) func(x, _ Interval) Interval {
	return func(x, _ Interval) Interval { return f(x) }
}

var itlOperations = map[string]func(x, y Interval) Interval{
	"add": Interval.Add, "sub": Interval.Sub, "mul": Interval.Mul, "div": Interval.Div,
	"min": Interval.Min, "max": Interval.Max, "pow": Interval.Pow, "pown": Interval.Pow,
	"neg": unary(Interval.Neg), "abs": unary(Interval.Abs), "sqrt": unary(Interval.Sqrt),
	"exp": unary(Interval.Exp), "log": unary(Interval.Log), "sin": unary(Interval.Sin), "cos": unary(Interval.Cos),
	"tan": unary(Interval.Tan), "atan": unary(Interval.Atan), "tanh": unary(Interval.Tanh),
	"floor": unary(Interval.Floor), "recip": unary(one.Div), "sqr": unary(func(x Interval) Interval { return x.PowInt(2) }),
	"convexHull": Interval.Hull, "intersection": Interval.Intersect,
}

func parseITL(t *testing.T, text string) Interval {
	switch text = strings.Trim(text, "[ ]"); text {
	case "empty":
		return empty
	case "entire":
		return New(-inf, inf)
	}
	var ends []float64
	for end := range strings.SplitSeq(strings.ToLower(text), ",") {
		if end = strings.TrimSpace(end); strings.Contains(end, "x") && !strings.Contains(end, "p") {
			end += "p0"
		}
		x, err := strconv.ParseFloat(end, 64)
		if err != nil {
			t.Fatal(err)
		}
		ends = append(ends, x)
	}
	return New(ends[0], ends[len(ends)-1])
}

// The vectors are those of ITF1788, github.com/oheim/ITF1788. Each gives the
// tightest result, which a sound one contains.
func TestIEEE1788Vectors(t *testing.T) {
	files := vectorFiles(t)
	vectors, tight := 0, 0
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, vector := range itlVector.FindAllStringSubmatch(itlComment.ReplaceAllString(string(text), ""), -1) {
			operation := itlOperations[vector[1]]
			if operation == nil || itlDecorate.MatchString(vector[2]) {
				continue
			}
			operands := itlOperand.FindAllString(vector[2], -1)
			got, want := operation(parseITL(t, operands[0]), parseITL(t, operands[1])), parseITL(t, operands[len(operands)-1])
			if !want.Empty() && !(got.Lo <= want.Lo && want.Hi <= got.Hi) {
				t.Errorf("%s: got %v", strings.TrimSpace(vector[0]), got)
			}
			if vectors++; got.Empty() || almost(got.Lo, want.Lo) && almost(got.Hi, want.Hi) {
				tight++
			}
		}
	}
	// The rest are mostly powers, whose domain is larger here than in the standard.
	if t.Logf("%d vectors, %d tight to 12 digits", vectors, tight); vectors < 3465 || tight < vectors*3/4 {
		t.Error("too few")
	}
}

// vectorFiles returns the files in the folder that ITF1788 names, or else in
// shared/itf1788 beside the project. That is found from go.mod, wherever this package lies.
func vectorFiles(t *testing.T) []string {
	dir := os.Getenv("ITF1788")
	if dir == "" {
		module, err := exec.Command("go", "env", "GOMOD").Output()
		if err != nil {
			t.Fatal(err)
		}
		dir = filepath.Join(filepath.Dir(strings.TrimSpace(string(module))), "..", "shared", "itf1788")
		if _, err := os.Stat(dir); err != nil {
			t.Skipf("the ITF1788 vectors are not in %s; set ITF1788 to their folder", dir)
		}
	}
	files, _ := filepath.Glob(filepath.Join(dir, "*.itl"))
	if len(files) == 0 {
		t.Fatalf("there are no vectors in %s", dir)
	}
	return files
}

func almost(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-12*math.Abs(b)+1e-320 }
