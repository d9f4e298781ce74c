package web

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/docs/examples"
	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/scenario"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/output/atomicfile"
	"github.com/verdict/verdict/internal/text/decode"
	"github.com/verdict/verdict/internal/text/syntax"
)

// A Document is the text of a case, with the name that a command line would give it.
type Document struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

// An opening is what the page starts with.
type opening struct {
	Document
	// Path is the absolute path of the file that Save writes, or "".
	Path string `json:"path"`
	// Version identifies the contents of that file. It is "" if there is no such file yet.
	Version  string                   `json:"version"`
	Settings list[resolve.Assignment] `json:"settings"`
}

// A diskFile is the file that the workbench edits.
type diskFile struct {
	path string
	// saving keeps two pages from passing the test for changes at the same time.
	saving sync.Mutex
}

// read returns the file's contents and their version. A missing file has neither.
func (f *diskFile) read() (data []byte, version string, err error) {
	info, err := os.Stat(f.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, "", nil
	case err != nil:
		return nil, "", err
	case !info.Mode().IsRegular():
		return nil, "", fmt.Errorf("cannot edit %s: it is not a plain file", f.path)
	case info.Size() > syntax.MaxBytes:
		return nil, "", fmt.Errorf("%s is larger than the limit of %d bytes", f.path, syntax.MaxBytes)
	}
	data, err = os.ReadFile(f.path)
	return data, versionOf(data), err
}

func versionOf(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

func (s *Server) open(context.Context, struct{}) (opening, error) {
	var o opening
	for _, setting := range scenario.SplitFormulas(s.Env.Settings.Set) {
		name, value, ok := strings.Cut(setting, "=")
		if !ok {
			return o, fmt.Errorf("--set %s: write NAME=VALUE", setting)
		}
		o.Settings = append(o.Settings, resolve.Assignment{Name: strings.TrimSpace(name), Value: value})
	}
	if s.Path == "" {
		o.Document = s.Input
		return o, nil
	}
	data, version, err := s.file.read()
	if err != nil {
		return o, err
	}
	o.Name, o.Version = s.Path, version
	if o.Text, err = decode.Text(data); err != nil {
		return o, fmt.Errorf("%s: %w", s.Path, err)
	}
	o.Path, err = filepath.Abs(s.Path)
	return o, err
}

type saveRequest struct {
	Text string `json:"text"`
	// Version is that of the file as the page last saw it.
	Version string `json:"version"`
}

type saveResult struct {
	// Saved is false if the file has changed since the page saw it. Version is that of the file now.
	Saved   bool   `json:"saved"`
	Version string `json:"version"`
}

func (s *Server) save(_ context.Context, r saveRequest) (saveResult, error) {
	if s.Path == "" {
		return saveResult{}, errors.New("there is no file to save; start with 'verdict serve FILE'")
	}
	s.file.saving.Lock()
	defer s.file.saving.Unlock()
	old, version, err := s.file.read()
	if err != nil || version != r.Version {
		return saveResult{Version: version}, err
	}
	data := []byte(r.Text)
	// A browser ends every line in \n. A file from Windows keeps its own line ends.
	if bytes.Contains(old, []byte("\r\n")) {
		data = bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))
	}
	if len(data) > syntax.MaxBytes {
		return saveResult{}, fmt.Errorf("the text is longer than the limit of %d bytes", syntax.MaxBytes)
	}
	if err := atomicfile.Check(s.Path); err != nil {
		return saveResult{}, err
	}
	return saveResult{true, versionOf(data)}, atomicfile.Replace(s.Path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// A libraryEntry is a case in the page's menu.
type libraryEntry struct {
	Document
	Title string `json:"title"`
	// Paper tells a built-in paper from an example.
	Paper bool `json:"paper"`
}

// library lists the examples and then the built-in papers.
func library(context.Context, struct{}) ([]libraryEntry, error) {
	names, _ := fs.Glob(examples.Files, "*.case") // the pattern is valid
	var entries []libraryEntry
	for _, name := range append(names, cases.Builtin()...) {
		source, paper := cases.Source(name)
		if !paper {
			source, _ = examples.Files.ReadFile(name) // it is embedded
		}
		// Parsing is enough for a title, and far quicker than loading.
		tree, err := syntax.Parse(name, string(source))
		if err != nil {
			return nil, err
		}
		entries = append(entries, libraryEntry{Document{name, string(source)}, tree.Title, paper})
	}
	return entries, nil
}

// A lastParsed remembers one case, since a moving slider sends the same text again and again.
type lastParsed struct {
	sync.Mutex
	document Document
	input    *command.Input
}

func (p *lastParsed) parse(d Document) (*command.Input, error) {
	p.Lock()
	known, in := p.document, p.input
	p.Unlock()
	if in != nil && known == d {
		return in, nil
	}
	in, err := command.Parse(d.Name, []byte(d.Text))
	if err == nil {
		p.Lock()
		p.document, p.input = d, in
		p.Unlock()
	}
	return in, err
}
