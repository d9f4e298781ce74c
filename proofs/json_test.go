package proofs

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestJSONRoundTrip(t *testing.T) {
	nan := math.NaN()
	label := Point{{Name: "f", Text: "holt", Value: nan}, {Name: "a", Text: "0.5", Value: 0.5}}
	r := Result{ID: "c", Verdict: Supported, Margin: nan, At: label}
	r.Shares = []Share{{Choices: label, Estimate: nan, High: 1}}
	want := Exploration{Result: r, Failing: []Span{{Low: nan, High: 2}}, Repairs: []Repair{{"a < 1", Result{Margin: -3}}}}
	data, err := json.Marshal(want)
	if err != nil {
		t.Fatal(err)
	}
	var got Exploration
	if err := json.Unmarshal(data, &got); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("%s reads back as %v, %v", data, got, err)
	}
	data, err = json.Marshal(Solution{Eigenvalues: []complex128{1 - 2i}})
	if err != nil || !strings.Contains(string(data), `"Eigenvalues":[[1,-2]]`) {
		t.Errorf("got %s, %v", data, err)
	}
}
