//go:build linux

package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
)

// tasks are things that users wait for.
var tasks = []struct{ what, args string }{
	{"Start-up", "--version"},
	{"All built-in claims, with proofs", "audit"},
	{"10,000 samples of local stability, three states", "check stability.case --claim stability --samples 10000"},
	{"A Leslie model of 10 stages", "analyze leslie10.case"},
	{"A Leslie model of 30 stages", "analyze leslie30.case"},
	{"A sweep, three states", "sweep stages.case --vary P=1:100"},
	{"A 200 × 200 stability map", "sweep stages.case --vary P=1:100 --vary s=0:0.9"},
	{"Bifurcation curves in two parameters", "sweep euler.case --vary delta=1:3.5 --vary b=0.55:1.2"},
	{"A 500 × 500 portrait", "portrait planar.case --vary x=0:3 --vary y=0:3 --grid 500 --plot basins.png"},
	{"Global stability, by boxes", "analyze delay.case --global"},
	// Its long output swells this process, whose size a later child would report as its own.
	{"100,000 parameter sets, three states", "analyze stages.case --params table.csv --format csv"},
}

func (b *bench) commands() ([][]string, error) {
	for name, text := range map[string][]byte{"leslie10.case": leslie(10), "leslie30.case": leslie(30), "table.csv": table(100_000)} {
		if err := os.WriteFile(b.path(name), text, 0o600); err != nil {
			return nil, err
		}
	}
	rows := [][]string{{"Task", "Command", "Two cores", "Memory"}}
	for _, task := range tasks {
		used, err := b.fastest(verdict(2, strings.Fields(task.args)...))
		if err != nil {
			return nil, err
		}
		rows = append(rows, []string{task.what, "`verdict " + task.args + "`", used[0].time(), used[0].memory()})
	}
	return rows, nil
}

// leslie returns an age-structured model in which births and survival both
// fall as the whole population grows.
func leslie(stages int) []byte {
	names := make([]string, stages)
	for i := range names {
		names[i] = fmt.Sprint("x", i+1)
	}
	text := fmt.Appendf(nil, "state %s in [0, inf)\n", strings.Join(names, ", "))
	text = fmt.Appendf(text, "param b = 2, s = 0.9, c = 0.01, k = 0.001\nN = %s\n", strings.Join(names, " + "))
	text = fmt.Appendf(text, "x1(t+1) = birth(b*(%s)*exp(-c*N))\n", strings.Join(names[stages/3:], " + "))
	for i := 1; i < stages; i++ {
		text = fmt.Appendf(text, "%s(t+1) = s*%s/(1 + k*N)\n", names[i], names[i-1])
	}
	return text
}

// table returns parameter sets for stages.case, on both sides of R0 = 1.
func table(rows int) []byte {
	random := rand.New(rand.NewPCG(1, 1))
	text := bytes.NewBufferString("P,g,s\n")
	for range rows {
		fmt.Fprintf(text, "%.3f,%.3f,%.3f\n", 1+49*random.Float64(), 0.3+0.7*random.Float64(), 0.9*random.Float64())
	}
	return text.Bytes()
}
