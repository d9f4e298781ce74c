package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/text/decode"
	"github.com/verdict/verdict/internal/text/paramtable"
	"github.com/verdict/verdict/internal/text/syntax"
)

// standardInput is the operand that stands for it.
const standardInput = "-"

const caseExtension = ".case"

// An input is a parsed FILE operand.
type input struct {
	*cases.Case
	// operand is the FILE as it was typed.
	operand string
	// text is the file, decoded.
	text string
}

func (in *input) file() *resolve.File { return (*resolve.File)(in.Case) }

// settings returns what --set and --use ask for.
func (a *app) settings() resolve.Settings { return resolve.Settings{Set: a.set, Use: a.use} }

// load reads a FILE operand. A file hides the built-in case of the same name.
func (a *app) load(operand string) (*input, error) {
	if info, err := os.Stat(operand); operand != standardInput && (err != nil || info.IsDir()) {
		if source, ok := cases.Source(operand); ok {
			return parseInput(operand, source)
		}
		if errors.Is(err, fs.ErrNotExist) {
			return nil, noSuchCase(operand)
		}
	}
	source, err := a.read(operand, syntax.MaxBytes)
	if err != nil {
		return nil, err
	}
	return parseInput(operand, source)
}

// loadModel reads a FILE operand and applies --set and --use to its model.
func (a *app) loadModel(operand string) (*input, *resolve.Model, error) {
	in, err := a.load(operand)
	if err != nil {
		return nil, nil, err
	}
	m, err := in.file().Model(a.settings())
	return in, m, err
}

// loadTable reads a table whose columns may set the given names.
func (a *app) loadTable(operand string, names []string) (*paramtable.Table, error) {
	source, err := a.read(operand, paramtable.MaxBytes)
	if err != nil {
		return nil, err
	}
	return paramtable.Read(displayName(operand), source, names)
}

func parseInput(operand string, source []byte) (*input, error) {
	c, err := cases.Parse(displayName(operand), source)
	if err != nil {
		return nil, err
	}
	text, err := decode.Text(source)
	return &input{c, operand, text}, err
}

// builtinSource returns the text of a built-in case.
func builtinSource(name string) ([]byte, error) {
	if source, ok := cases.Source(name); ok {
		return source, nil
	}
	return nil, fmt.Errorf("there is no built-in case %q%s\nRun 'verdict cases' to list them, or 'verdict check FILE' for a file of your own", name, suggestion(name, cases.Builtin()))
}

func noSuchCase(operand string) error {
	if strings.Contains(operand, "=") {
		return fmt.Errorf("there is no file %q; values go after --set, and a model in a file or on standard input (-)", operand)
	}
	known := cases.Builtin()
	dir, _ := filepath.Split(operand)
	// The neighbours only improve the message, so an unreadable directory is no error.
	entries, _ := os.ReadDir(filepath.Clean(dir))
	for _, entry := range entries {
		if strings.Contains(entry.Name(), caseExtension) {
			known = append(known, dir+entry.Name())
		}
	}
	return fmt.Errorf("there is no file or built-in case %q%s", operand, suggestion(operand, known))
}

func displayName(operand string) string {
	if operand == standardInput {
		return "stdin"
	}
	return operand
}

// read returns the contents of a file or of standard input. It stops one byte
// past the limit, which leaves the refusal to whoever parses them.
func (a *app) read(operand string, limit int) ([]byte, error) {
	if operand == standardInput {
		if a.stdinTaken {
			return nil, errors.New("standard input (-) can be read only once")
		}
		a.stdinTaken = true
		if _, ok := terminalOf(a.stdin); ok {
			a.note("reading from the terminal; end with Ctrl-D (Ctrl-Z and Enter on Windows)")
		}
	}
	type outcome struct {
		data []byte
		err  error
	}
	// A read from a terminal or pipe cannot be cancelled, only abandoned.
	done := make(chan outcome, 1)
	go func() {
		data, err := a.readBlocking(operand, limit+1)
		done <- outcome{data, err}
	}()
	select {
	case <-a.stopped:
		return nil, context.Canceled
	case o := <-done:
		if cause, ok := errors.AsType[*fs.PathError](o.err); ok {
			return nil, fmt.Errorf("cannot read %s: %w", displayName(operand), cause.Err)
		}
		return o.data, o.err
	}
}

func (a *app) readBlocking(operand string, most int) ([]byte, error) {
	f := a.stdin
	if operand != standardInput {
		var err error
		if f, err = os.Open(operand); err != nil {
			return nil, err
		}
		defer f.Close()
	}
	return io.ReadAll(io.LimitReader(f, int64(most)))
}

// loadEach loads the operands in order, and a repeated one only once.
func loadEach(operands []string, load func(string) (*input, error)) ([]*input, error) {
	var inputs []*input
	for i, operand := range operands {
		if slices.Contains(operands[:i], operand) {
			continue
		}
		in, err := load(operand)
		if err != nil {
			return nil, err
		}
		inputs = append(inputs, in)
	}
	return inputs, nil
}

func loadBuiltin(name string) (*input, error) {
	source, err := builtinSource(name)
	if err != nil {
		return nil, err
	}
	return parseInput(name, source)
}
