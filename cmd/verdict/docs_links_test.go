package main

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	codeSpan    = regexp.MustCompile("(?s)```.*?```|`[^`\n]*`")
	localLink   = regexp.MustCompile(`\]\(([^):]+)\)`)
	headingLine = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

// TestLinks wants each link in the README and the docs to lead to a file, and to a heading if it names one.
func TestLinks(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(projectRoot, "docs", "*.md"))
	for _, page := range append(pages, filepath.Join(projectRoot, "README.md")) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, link := range localLink.FindAllStringSubmatch(codeSpan.ReplaceAllString(string(text), ""), -1) {
			path, anchor, _ := strings.Cut(link[1], "#")
			path = filepath.Join(filepath.Dir(page), cmp.Or(path, filepath.Base(page)))
			target, _ := os.ReadFile(path) // it may be a folder
			if _, err := os.Stat(path); err != nil || anchor != "" && !slices.Contains(anchors(string(target)), anchor) {
				t.Errorf("%s links to %s, which is not there", filepath.Base(page), link[1])
			}
		}
	}
}

// anchors returns the anchors that GitHub gives a page's headings.
func anchors(text string) (all []string) {
	for _, heading := range headingLine.FindAllStringSubmatch(text, -1) {
		words := punctuation.ReplaceAllString(strings.ToLower(heading[1]), "")
		all = append(all, strings.ReplaceAll(words, " ", "-"))
	}
	return all
}
