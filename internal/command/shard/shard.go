// Package shard splits a check into parts that run on separate machines, and joins their results.
package shard

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/verdict/verdict/internal/command/check"
	"github.com/verdict/verdict/internal/text/decode"
	"github.com/verdict/verdict/proofs"
)

const (
	formatName = "verdict shard"
	// formatVersion changes when an older verdict could misread a shard.
	formatVersion = 1
	// maxShards is far above the size of a cluster's job array.
	maxShards = 1_000_000
	// MaxBytes is far above the size of a shard of every built-in claim.
	MaxBytes = 256 << 20
)

// A Shard is the file that check --shard writes. It holds the case files too,
// so that merging needs nothing else.
type Shard struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	// Program is the version of the verdict that wrote it.
	Program string `json:"program"`
	Number
	Request check.Request `json:"request"`
	Files   []caseFile    `json:"files"`
	// Parts lists a proofs.Partial for each claim.
	Parts    json.RawMessage `json:"parts"`
	Checksum string          `json:"checksum"`
}

type caseFile struct {
	Operand string `json:"name"`
	Text    string `json:"text"`
}

// A Number says which part of the work a shard is. Its Index counts from 1. It is the value of the flag --shard.
type Number struct {
	Index int `json:"shard"`
	Count int `json:"shards"`
}

func (n *Number) Set(text string) error {
	index, count, _ := strings.Cut(text, "/")
	// What is no number reads as 0 or as the largest, and neither is valid.
	n.Index, _ = strconv.Atoi(index)
	n.Count, _ = strconv.Atoi(count)
	if !n.valid() {
		return fmt.Errorf("want I/N, as in 3/40, with I from 1 to N and N at most %d", maxShards)
	}
	return nil
}

func (n *Number) valid() bool { return 1 <= n.Index && n.Index <= n.Count && n.Count <= maxShards }

func (n *Number) String() string {
	if n.Count == 0 {
		return ""
	}
	return fmt.Sprint(n.Index, "/", n.Count)
}

func (n *Number) Type() string { return "I/N" }

// checksum ties the results to the shard's number.
func (s *Shard) checksum() string {
	content := bytes.NewBufferString(s.Number.String())
	// Parts is valid JSON, or else missing, and then the sum differs.
	_ = json.Compact(content, s.Parts)
	return fmt.Sprintf("%x", sha256.Sum256(content.Bytes()))
}

// Run does one part of the plan's work. If that is cut short, it returns an error.
func Run(ctx context.Context, p *check.Plan, n Number) (*Shard, error) {
	parts := make([]proofs.Partial, len(p.Tasks))
	err := p.ForEach(func(i int, t check.Task, o proofs.Options) (err error) {
		parts[i], err = proofs.CheckShard(ctx, t.Input.Case, t.Claim.ID, o, n.Index-1, n.Count)
		return err
	})
	if err != nil {
		return nil, err
	}
	s := &Shard{Format: formatName, Version: formatVersion, Program: p.Env.Version, Number: n, Request: p.Request}
	for i, t := range p.Tasks {
		if i == 0 || t.Input != p.Tasks[i-1].Input {
			s.Files = append(s.Files, caseFile{t.Input.Operand, t.Input.Text})
		}
	}
	if s.Parts, err = json.Marshal(parts); err != nil {
		return nil, fmt.Errorf("%w: %v", proofs.ErrInternal, err)
	}
	s.Checksum = s.checksum()
	return s, nil
}

// parse reads a shard and checks that it is whole. Its errors follow a file's name in a sentence.
func parse(data []byte) (*Shard, []proofs.Partial, error) {
	// PowerShell saves redirected output as UTF-16.
	if text, err := decode.Text(data); err == nil {
		data = []byte(text)
	}
	var s Shard
	decoder := json.NewDecoder(bytes.NewReader(bytes.TrimSpace(data)))
	err := decoder.Decode(&s)
	switch {
	case errors.Is(err, io.EOF):
		return nil, nil, errors.New("is empty; run that shard again")
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, nil, errors.New("is cut off; run that shard again")
	case s.Format != formatName && !bytes.Contains(data, []byte(`"`+formatName+`"`)):
		return nil, nil, errors.New("is not a shard; 'verdict check --shard I/N' writes one")
	case s.Format == formatName && s.Version != formatVersion:
		return nil, nil, fmt.Errorf("is a shard of version %d, and this verdict reads version %d", s.Version, formatVersion)
	case err == nil && decoder.More():
		return nil, nil, errors.New("has more after its end; give each shard a file of its own")
	}
	var parts []proofs.Partial
	if err != nil || !s.valid() || s.Checksum != s.checksum() || json.Unmarshal(s.Parts, &parts) != nil {
		return nil, nil, errors.New("is damaged; run that shard again")
	}
	return &s, parts, nil
}
