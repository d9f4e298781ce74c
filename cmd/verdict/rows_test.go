package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// A long table is surveyed in batches, which must keep each result with its row.
func TestALongTableKeepsItsOrder(t *testing.T) {
	const rows = 1100 // more than one window of batches
	dir, table := t.TempDir(), "r,G\n"
	growth := func(i int) float64 { return 1 + float64(i+1)/256 }
	for i := range rows {
		table += fmt.Sprintf("%v,%s\n", growth(i), [...]string{"holt", "ricker", "holt"}[i%3])
	}
	model := "state x in [0, inf)\nchoice G(w) = holt: 1/(1 + w) | ricker: exp(-w)\nx(t+1) = r*x*G(x)"
	for name, text := range map[string]string{"m.case": model, "t.csv": table} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	var out strings.Builder
	a := &app{stdout: &out, stderr: os.Stderr}
	if err := a.execute(context.Background(), []string{"analyze", filepath.Join(dir, "m.case"), "--params", filepath.Join(dir, "t.csv"), "--format", "json", "--jobs", "2"}); err != nil {
		t.Fatal(err)
	}
	var results []struct {
		Solutions []struct {
			Points    []struct{ X float64 }
			Certified bool
		}
	}
	if err := json.Unmarshal([]byte(out.String()), &results); err != nil || len(results) != rows {
		t.Fatalf("%d results, %v", len(results), err)
	}
	for i, r := range results {
		want := [...]float64{growth(i) - 1, math.Log(growth(i)), growth(i) - 1}[i%3]
		if len(r.Solutions) != 2 || !r.Solutions[1].Certified || math.Abs(r.Solutions[1].Points[0].X-want) > 1e-14 {
			t.Errorf("row %d: %+v, want the equilibrium %v", i, r, want)
		}
	}
}
