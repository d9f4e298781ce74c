package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/output/report"
	"github.com/verdict/verdict/internal/text/decode"
	"github.com/verdict/verdict/proofs"
)

const (
	shardFormat = "verdict shard"
	// shardVersion changes when an older verdict could misread a shard.
	shardVersion = 1
	// maxShards is far above the size of a cluster's job array.
	maxShards = 1_000_000
	// maxShardBytes is far above the size of a shard of every built-in claim.
	maxShardBytes = 256 << 20
)

// A shard is the file that check --shard writes. It holds the case files too,
// so that merging needs nothing else.
type shard struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	// Program is the version of the verdict that wrote it.
	Program string `json:"program"`
	shardNumber
	Request request     `json:"request"`
	Files   []shardFile `json:"files"`
	// Parts lists a proofs.Partial for each claim.
	Parts    json.RawMessage `json:"parts"`
	Checksum string          `json:"checksum"`
}

type shardFile struct {
	Operand string `json:"name"`
	Text    string `json:"text"`
}

// A shardNumber is the value of --shard. Its Index counts from 1.
type shardNumber struct {
	Index int `json:"shard"`
	Count int `json:"shards"`
}

func (n *shardNumber) Set(text string) error {
	index, count, _ := strings.Cut(text, "/")
	// What is no number reads as 0 or as the largest, and neither is valid.
	n.Index, _ = strconv.Atoi(index)
	n.Count, _ = strconv.Atoi(count)
	if !n.valid() {
		return fmt.Errorf("want I/N, as in 3/40, with I from 1 to N and N at most %d", maxShards)
	}
	return nil
}

func (n *shardNumber) valid() bool { return 1 <= n.Index && n.Index <= n.Count && n.Count <= maxShards }

func (n *shardNumber) String() string {
	if n.Count == 0 {
		return ""
	}
	return fmt.Sprint(n.Index, "/", n.Count)
}

func (n *shardNumber) Type() string { return "I/N" }

// checksum ties the results to the shard's number.
func (s *shard) checksum() string {
	content := bytes.NewBufferString(s.shardNumber.String())
	// Parts is valid JSON, or else missing, and then the sum differs.
	_ = json.Compact(content, s.Parts)
	return fmt.Sprintf("%x", sha256.Sum256(content.Bytes()))
}

// writeShard does one part of the plan's work. If that is cut short, it writes nothing.
func (a *app) writeShard(cmd *cobra.Command, p *plan, n shardNumber) error {
	if cmd.Flags().Changed("format") && a.format != report.JSON {
		return errors.New("a shard is always JSON; give --format to 'verdict merge'")
	}
	parts := make([]proofs.Partial, len(p.tasks))
	err := a.forEachTask(p, func(i int, o proofs.Options) (err error) {
		parts[i], err = proofs.CheckShard(cmd.Context(), p.tasks[i].in.Case, p.tasks[i].claim.ID, o, n.Index-1, n.Count)
		return err
	})
	if err != nil {
		return err
	}
	s := shard{Format: shardFormat, Version: shardVersion, Program: buildVersion(), shardNumber: n, Request: p.request}
	for i, t := range p.tasks {
		if i == 0 || t.in != p.tasks[i-1].in {
			s.Files = append(s.Files, shardFile{t.in.operand, t.in.text})
		}
	}
	if s.Parts, err = json.Marshal(parts); err != nil {
		return fmt.Errorf("%w: %v", errInternal, err)
	}
	s.Checksum = s.checksum()
	return a.emit(func(w io.Writer) error { return json.NewEncoder(w).Encode(s) })
}

// readShard reads a shard and checks that it is whole.
func (a *app) readShard(operand string) (*shard, []proofs.Partial, error) {
	data, err := a.read(operand, maxShardBytes)
	if err != nil {
		return nil, nil, err
	}
	s, parts, err := parseShard(data)
	if err != nil {
		return nil, nil, fmt.Errorf("%s %w", displayName(operand), err)
	}
	return s, parts, nil
}

// parseShard returns errors that follow a file's name in a sentence.
func parseShard(data []byte) (*shard, []proofs.Partial, error) {
	// PowerShell saves redirected output as UTF-16.
	if text, err := decode.Text(data); err == nil {
		data = []byte(text)
	}
	var s shard
	decoder := json.NewDecoder(bytes.NewReader(bytes.TrimSpace(data)))
	err := decoder.Decode(&s)
	switch {
	case errors.Is(err, io.EOF):
		return nil, nil, errors.New("is empty; run that shard again")
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, nil, errors.New("is cut off; run that shard again")
	case s.Format != shardFormat && !bytes.Contains(data, []byte(`"`+shardFormat+`"`)):
		return nil, nil, errors.New("is not a shard; 'verdict check --shard I/N' writes one")
	case s.Format == shardFormat && s.Version != shardVersion:
		return nil, nil, fmt.Errorf("is a shard of version %d, and this verdict reads version %d", s.Version, shardVersion)
	case err == nil && decoder.More():
		return nil, nil, errors.New("has more after its end; give each shard a file of its own")
	}
	var parts []proofs.Partial
	if err != nil || !s.valid() || s.Checksum != s.checksum() || json.Unmarshal(s.Parts, &parts) != nil {
		return nil, nil, errors.New("is damaged; run that shard again")
	}
	return &s, parts, nil
}
