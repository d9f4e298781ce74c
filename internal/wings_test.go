package internal

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/verdict/verdict/"

// wings lists the parts of the code from the bottom up. Each imports only from itself and from earlier rows.
var wings = [][]string{
	{"text", "arith", "parallel"},
	{"expr", "jury"},
	{"eval"},
	{"model"},
	{"cases", "docs"},
	{"dynamics"},
	{"refute", "prover"},
	{"proofs"},
	{"command"},
	{"output"},
	{"web"},
	{"cmd", "tools"},
}

// wingOf returns the wing of a path within the module, and its row or -1.
func wingOf(path string) (name string, row int) {
	name, _, _ = strings.Cut(strings.TrimPrefix(path, "internal/"), "/")
	return name, slices.IndexFunc(wings, func(names []string) bool { return slices.Contains(names, name) })
}

func TestImportsFollowTheWings(t *testing.T) {
	checked := 0
	err := filepath.WalkDir("..", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if name := entry.Name(); entry.IsDir() && (name == "node_modules" || name == ".git") {
			return fs.SkipDir
		}
		if !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		path = strings.TrimPrefix(filepath.ToSlash(path), "../")
		wing, row := wingOf(path)
		if row < 0 {
			t.Errorf("%s is in no wing", path)
		}
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if imported, own := strings.CutPrefix(imported, module); own {
				checked++
				if other, otherRow := wingOf(imported); other != wing && otherRow >= row {
					t.Errorf("%s imports %s, but %s does not come before %s", path, imported, other, wing)
				}
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("%d imports were checked: %v", checked, err)
	}
}
