package smtlib

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/verdict/verdict/internal/command/check"
	"github.com/verdict/verdict/internal/model/proof"
	"github.com/verdict/verdict/internal/output/atomicfile"
)

var unsafeInFileName = regexp.MustCompile(`[^\pL\pN_.-]`)

// maxStem keeps a file's name, in runes, within what file systems allow.
const maxStem = 60

// Export writes one file CASE-CLAIM-NNN.smt2 into a directory for each distinct
// problem of each claim's proof. It returns the number of files.
func Export(ctx context.Context, dir string, r *check.Report) (files int, err error) {
	// Numbers go by the name in lower case, as two cases may share a name, and some file systems ignore case.
	numbers := map[string]int{}
	for _, c := range r.Cases {
		for _, claim := range c.Claims {
			stem := []rune(strings.TrimLeft(unsafeInFileName.ReplaceAllString(c.Name()+"-"+claim.ID, "_"), ".-"))
			name := string(stem[:min(len(stem), maxStem)])
			header := Comment(fmt.Sprintf("From the proof of %s in %s. The answer should be unsat.", claim.ID, c.Name()))
			written := map[string]bool{}
			for _, problem := range proof.Problems(claim.Result.Steps()) {
				script := Script(problem)
				if written[script] {
					continue
				}
				if err := ctx.Err(); err != nil {
					return files, err
				}
				written[script] = true
				numbers[strings.ToLower(name)]++
				path := filepath.Join(dir, fmt.Sprintf("%s-%03d.smt2", name, numbers[strings.ToLower(name)]))
				err := atomicfile.Replace(path, func(w io.Writer) error {
					_, err := io.WriteString(w, header+script)
					return err
				})
				if err != nil {
					return files, err
				}
				files++
			}
		}
	}
	return files, nil
}
