package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
)

const projectRoot = "../.."

// TestDocs runs the examples in the README and the docs, each page in its own
// copy of docs/examples.
//
// A block marked "case" whose first line is "# NAME.case" becomes that file,
// and so does any block below a line "<!-- NAME -->". With "# NAME.case,
// continued" it is added to the file. A name means the same on every page.
// In a block marked "console", lines that start with "$ " are commands and the
// rest is their output, where a line "..." stands for any lines. Other blocks,
// such as "sh", are not run. With UPDATE=1 in the environment, the real output
// replaces any that differs and has no "..." line.
func TestDocs(t *testing.T) {
	needShell(t)
	pages, err := filepath.Glob(filepath.Join(projectRoot, "docs", "*.md"))
	if err != nil {
		t.Fatal(err)
	}
	readme, _ := filepath.Glob(filepath.Join(projectRoot, "README.md"))
	files := &sync.Map{}
	for _, page := range append(readme, pages...) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			runPage(t, page, files)
		})
	}
}

func needShell(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh")
	}
}

// runPage records the text of each file that it writes in files, by name.
func runPage(t *testing.T, page string, files *sync.Map) {
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(projectRoot, "docs", "examples"))); err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(string(text), "\n")
	for i := 0; i < len(lines); i++ {
		kind, opens := strings.CutPrefix(lines[i], "```")
		if !opens {
			continue
		}
		length := slices.Index(lines[i+1:], "```")
		if length < 0 {
			t.Fatalf("line %d: the block is not closed", i+1)
		}
		block := lines[i+1 : i+1+length]
		if kind == "console" {
			block = runConsole(t, dir, block)
			lines = slices.Replace(lines, i+1, i+1+length, block...)
		} else if name := fileName(lines[max(i-1, 0)], lines[i+1]); name != "" {
			writeBlock(t, filepath.Join(dir, name), strings.Join(block, "\n")+"\n", files)
		}
		i += len(block) + 1
	}
	if updated := strings.Join(lines, "\n"); updated != string(text) {
		if err := os.WriteFile(page, []byte(updated), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func writeBlock(t *testing.T, path, text string, files *sync.Map) {
	name := filepath.Base(path)
	old, missing := os.ReadFile(path)
	if strings.HasPrefix(text, "# "+name+", continued") {
		text = string(old) + text
	} else if other, _ := files.LoadOrStore(name, text); missing == nil || other != text {
		t.Errorf("%s is something else in the examples, above, or on another page", name)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

var fileLine = regexp.MustCompile(`^(?:<!-- ([\w.-]+) -->|# ([\w.-]+\.case)(?:, continued)?)$`)

// fileName returns the name that one of the lines gives a block, or "".
func fileName(lines ...string) string {
	for _, line := range lines {
		if m := fileLine.FindStringSubmatch(line); m != nil {
			return m[1] + m[2]
		}
	}
	return ""
}

// runConsole runs a console block, and returns it as it should now read.
func runConsole(t *testing.T, dir string, block []string) []string {
	var updated []string
	lastStatus := 0
	for len(block) > 0 {
		if !strings.HasPrefix(block[0], "$ ") {
			t.Fatalf("a console block starts with %q, not with a command", block[0])
		}
		typed := 1
		for typed < len(block) && strings.HasSuffix(block[typed-1], `\`) {
			typed++
		}
		end := typed
		for end < len(block) && !strings.HasPrefix(block[end], "$ ") {
			end++
		}
		command, want := strings.Join(block[:typed], "\n")[2:], block[typed:end]
		// The subshell makes $? the status of the command before.
		cmd := exec.Command("sh", "-c", fmt.Sprintf("(exit %d); %s", lastStatus, strings.Replace(command, "go run ./cmd/verdict", "verdict", 1)))
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "COLUMNS=")
		out, _ := cmd.CombinedOutput()
		lastStatus = cmd.ProcessState.ExitCode()
		if got := trimBlankLines(strings.Split(string(out), "\n")); !matchLines(trimBlankLines(want), got) {
			if os.Getenv("UPDATE") != "" && !slices.ContainsFunc(want, isEllipsis) {
				want = got
			} else {
				t.Errorf("$ %s\n--- prints\n%s--- but the page shows\n%s", command, out, strings.Join(want, "\n"))
			}
		}
		updated, block = slices.Concat(updated, block[:typed], want), block[end:]
	}
	return updated
}

func trimBlankLines(lines []string) []string {
	for len(lines) > 0 && lines[len(lines)-1] == "" {
		lines = lines[:len(lines)-1]
	}
	return lines
}

func isEllipsis(line string) bool { return strings.TrimSpace(line) == "..." }

func matchLines(want, got []string) bool {
	if len(want) == 0 {
		return len(got) == 0
	}
	if isEllipsis(want[0]) {
		return matchLines(want[1:], got) || len(got) > 0 && matchLines(want, got[1:])
	}
	return len(got) > 0 && strings.TrimRight(want[0], " ") == strings.TrimRight(got[0], " ") && matchLines(want[1:], got[1:])
}

func TestMatchLines(t *testing.T) {
	for want, matches := range map[string]bool{
		"a b c": true, "a ... c": true, "... b ...": true, "a b c ...": true,
		"a b": false, "a c": false, "... b": false, "... c ... a": false,
	} {
		if matchLines(strings.Fields(want), []string{"a", "b", "c"}) != matches {
			t.Errorf("%q against a b c: want %v", want, matches)
		}
	}
}
