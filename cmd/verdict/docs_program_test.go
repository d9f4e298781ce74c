package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestGoPage runs the program in docs/go.md. The comment after each Println is the line that it should print.
func TestGoPage(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile(filepath.Join(projectRoot, "docs", "go.md"))
	if err != nil {
		t.Fatal(err)
	}
	_, program, _ := strings.Cut(string(page), "```go\n")
	program, _, _ = strings.Cut(program, "```")
	want := ""
	for _, match := range regexp.MustCompile(`Println.* // (.*\n)`).FindAllStringSubmatch(program, -1) {
		want += match[1]
	}
	path := filepath.Join(t.TempDir(), "main.go")
	if err := os.WriteFile(path, []byte(program), 0o644); err != nil {
		t.Fatal(err)
	}
	if got, err := exec.Command("go", "run", path).CombinedOutput(); err != nil || want == "" || string(got) != want {
		t.Errorf("got %v:\n%s\nwant:\n%s", err, got, want)
	}
}
