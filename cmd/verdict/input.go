package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/unitcircle"
	"github.com/verdict/verdict/internal/text/paramtable"
	"github.com/verdict/verdict/internal/text/syntax"
)

// load reads a FILE operand. A file hides the built-in case of the same name.
func (a *app) load(operand string) (*command.Input, error) {
	if info, err := os.Stat(operand); operand != command.StandardInput && (err != nil || info.IsDir()) {
		if source, ok := cases.Source(operand); ok {
			return command.Parse(operand, source)
		}
		if errors.Is(err, fs.ErrNotExist) {
			return nil, noSuchCase(operand)
		}
	}
	source, err := a.read(operand, syntax.MaxBytes)
	if err != nil {
		return nil, err
	}
	return command.Parse(operand, source)
}

// loadTable reads a table whose columns may set the given names.
func (a *app) loadTable(operand string, names []string) (*paramtable.Table, error) {
	source, err := a.read(operand, paramtable.MaxBytes)
	if err != nil {
		return nil, err
	}
	return paramtable.Read(command.DisplayName(operand), source, names)
}

// loadLayout reads a polynomial or a matrix from the operands, or from the file that they name.
func (a *app) loadLayout(operands []string) (layout unitcircle.Layout, err error) {
	if len(operands) == 1 && isFileOperand(operands[0]) {
		source, err := a.read(operands[0], paramtable.MaxBytes)
		if err != nil {
			return layout, err
		}
		if layout, err = unitcircle.LayOutFile(source); err != nil {
			return layout, fmt.Errorf("%s: %w", command.DisplayName(operands[0]), err)
		}
	} else {
		layout, err = unitcircle.LayOut(operands)
	}
	for _, note := range layout.Notes {
		a.note(note)
	}
	return layout, err
}

// isFileOperand tells the name of a file, even of a missing one, from a formula.
func isFileOperand(operand string) bool {
	tables := []string{".csv", ".tsv", ".txt", ".md", ".xlsx", ".xls"}
	if operand == command.StandardInput || slices.Contains(tables, strings.ToLower(filepath.Ext(operand))) {
		return true
	}
	info, err := os.Stat(operand)
	return err == nil && !info.IsDir() && len(operand) > 1
}

func noSuchCase(operand string) error {
	if strings.Contains(operand, "=") {
		const advice = "values go after --set, and a model in a file or on standard input (-)"
		return fmt.Errorf("there is no file %q; %s", operand, advice)
	}
	known := cases.Builtin()
	dir, _ := filepath.Split(operand)
	// The neighbours only improve the message, so an unreadable directory is no error.
	entries, _ := os.ReadDir(filepath.Clean(dir))
	for _, entry := range entries {
		if strings.Contains(entry.Name(), ".case") {
			known = append(known, dir+entry.Name())
		}
	}
	return fmt.Errorf("there is no file or built-in case %q%s", operand, command.Suggestion(operand, known))
}

// read returns the contents of a file or of standard input. It stops one byte
// past the limit, which leaves the refusal to whoever parses them.
func (a *app) read(operand string, limit int) ([]byte, error) {
	if operand == command.StandardInput {
		if a.stdinTaken {
			return nil, errors.New("standard input (-) can be read only once")
		}
		a.stdinTaken = true
		if _, ok := terminalOf(a.stdin); ok {
			a.note("reading from the terminal; end with Ctrl-D (Ctrl-Z and Enter on Windows)")
		}
	}
	var data []byte
	err := a.unlessStopped(func() (err error) {
		f := a.stdin
		if operand != command.StandardInput {
			if f, err = os.Open(operand); err != nil {
				return err
			}
			defer f.Close()
		}
		data, err = io.ReadAll(io.LimitReader(f, int64(limit)+1))
		return err
	})
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot read %s: %w", command.DisplayName(operand), cause.Err)
	} else if err != nil {
		return nil, err
	}
	return data, nil
}

// loadEach loads the operands in order, and a repeated one only once.
func loadEach(operands []string, load func(string) (*command.Input, error)) ([]*command.Input, error) {
	var inputs []*command.Input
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
