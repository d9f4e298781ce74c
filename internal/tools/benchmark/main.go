//go:build linux

// Benchmark measures the tables of docs/performance.md and prints them as
// Markdown. It times whole processes, and fails if verdict and its peers
// disagree on a result.
//
//	go run ./internal/tools/benchmark [-runs N] [-python PATH] [peers] [scaling] [commands]
package main

import (
	"embed"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"

	"github.com/verdict/verdict/internal/arith/simd"
)

//go:embed inputs
var inputs embed.FS

// A bench is a scratch folder that holds the inputs and the built programs.
type bench struct {
	dir    string
	runs   int
	python string
}

// A part measures one table, whose first row is its header.
type part struct {
	name    string
	measure func(*bench) ([][]string, error)
}

var parts = []part{{"peers", (*bench).peers}, {"scaling", (*bench).scaling}, {"commands", (*bench).commands}}

func main() {
	log.SetFlags(0)
	var b bench
	flag.IntVar(&b.runs, "runs", 5, "runs of each command, of which the fastest counts")
	flag.StringVar(&b.python, "python", "/usr/bin/python3", `a Python with NumPy, Numba and SciPy, or "" for none`)
	flag.Parse()
	if err := b.measure(flag.Args()); err != nil {
		log.Fatal("benchmark: ", err)
	}
}

func (b *bench) measure(names []string) (err error) {
	for _, name := range names {
		if !slices.ContainsFunc(parts, func(p part) bool { return p.name == name }) {
			return fmt.Errorf("no part %q: want peers, scaling or commands", name)
		}
	}
	if b.runs < 1 {
		return errors.New("-runs must be at least 1")
	}
	if b.dir, err = os.MkdirTemp("", "verdict-benchmark"); err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)
	if err := b.prepare(); err != nil {
		return err
	}
	fmt.Printf("%s, %d cores, %v evaluator, %s; fastest of %d\n", processor(), runtime.NumCPU(), simd.Best(), runtime.Version(), b.runs)
	for _, p := range parts {
		if len(names) > 0 && !slices.Contains(names, p.name) {
			continue
		}
		rows, err := p.measure(b)
		if err != nil {
			return err
		}
		if err := printTable(rows); err != nil {
			return err
		}
	}
	return nil
}

// prepare unpacks the inputs and builds verdict.
func (b *bench) prepare() error {
	files, err := fs.Sub(inputs, "inputs")
	if err != nil {
		return err
	}
	if err := os.CopyFS(b.dir, files); err != nil {
		return err
	}
	build := exec.Command("go", "build", "-o", b.path("verdict"), "github.com/verdict/verdict/cmd/verdict")
	build.Stderr = os.Stderr
	return build.Run()
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	if m := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); m != nil {
		return string(m[1])
	}
	return runtime.GOARCH
}

func printTable(rows [][]string) error {
	fmt.Println()
	table := tablewriter.NewTable(os.Stdout, tablewriter.WithRenderer(renderer.NewMarkdown()),
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithHeaderAlignment(tw.AlignLeft))
	table.Header(rows[0])
	return errors.Join(table.Bulk(rows[1:]), table.Render())
}
