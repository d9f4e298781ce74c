package web

import (
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/check"
	"github.com/verdict/verdict/internal/command/scenario"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/output/report"
	"github.com/verdict/verdict/proofs"
)

type claimRequest struct {
	Document
	ID string `json:"id"`
	// Without lists the hypotheses that are switched off.
	Without []string `json:"without"`
	Prove   bool     `json:"prove"`
}

type claimResult struct {
	report.Pane
	Verdict proofs.Verdict `json:"verdict"`
	// Final says that a search for a proof could add nothing.
	Final bool `json:"final"`
	// Witness is the point at which the claim fails, and Settings puts the model there.
	Witness  list[resolve.Assignment] `json:"witness"`
	Settings list[resolve.Assignment] `json:"settings"`
	// Period is the longest of the cycles that the claim speaks of, or 0.
	Period      int    `json:"period"`
	CommandLine string `json:"commandLine"`
}

// check runs the check command. A claim ranges over its whole region, so the sliders' values play no part.
func (s *Server) check(ctx context.Context, d Document, r check.Request) (*check.Report, error) {
	in, err := s.parsed.parse(d)
	if err != nil {
		return nil, err
	}
	env := s.Env
	env.Settings.Set = nil
	// Checking goes on in the background, and leaves a thread to the sliders.
	env.Jobs = max(env.Jobs-1, 1)
	p, err := check.NewPlan(env, []*command.Input{in}, r)
	if err != nil {
		return nil, err
	}
	result, err := p.Run(ctx, true)
	if err != nil {
		return nil, err
	}
	return result, result.Fault
}

// cycleTerm finds the cycles that are short enough to list while a slider moves.
var cycleTerm = regexp.MustCompile(`\bcycles?\(([2-8])\)`)

func (s *Server) claim(ctx context.Context, r claimRequest) (claimResult, error) {
	request := check.Request{Claims: []string{r.ID}, Without: r.Without, Prove: r.Prove}
	checked, err := s.check(ctx, r.Document, request)
	if err != nil {
		return claimResult{}, err
	}
	in, c := checked.Cases[0].Input, checked.Cases[0].Claims[0]
	failure := c.Result.Failure
	result := claimResult{Pane: report.ClaimPane(c), Verdict: c.Result.Verdict}
	result.Final = r.Prove || failure != nil && failure.Certified
	result.CommandLine = command.ShellWords(append(in.CommandWords("check"), "--claim", r.ID))
	result.CommandLine = strings.TrimSpace(result.CommandLine + " " + checked.Options)
	if failure == nil {
		return result, nil
	}
	for _, coordinate := range c.Result.At {
		result.Witness = append(result.Witness, resolve.Assignment{Name: coordinate.Head(), Value: coordinate.Text})
	}
	for _, match := range cycleTerm.FindAllStringSubmatch(strings.Join(c.Lines, "\n"), -1) {
		period, _ := strconv.Atoi(match[1]) // it has one digit
		result.Period = max(result.Period, period)
	}
	result.Settings, err = in.File().AtWitness(r.ID, resolve.Settings{Use: s.Env.Settings.Use}, result.Witness)
	result.Settings = withFailingStart(result.Settings, failure)
	return result, err
}

// failingStart finds the start that a failure on all orbits names, as in "from x = 1, y = 0 the orbit tends to …".
var failingStart = regexp.MustCompile(`^from (.+?) the orbit `)

// withFailingStart adds that start to the settings. It is no part of the witness, since the claim is about every
// start, but from another one the orbit may do just what is claimed.
func withFailingStart(settings []resolve.Assignment, failure *proofs.Failure) []resolve.Assignment {
	for _, detail := range failure.Details {
		match := failingStart.FindStringSubmatch(detail)
		if match == nil {
			continue
		}
		for _, item := range scenario.SplitFormulas(match[1:]) {
			name, value, _ := strings.Cut(item, " = ")
			settings = slices.DeleteFunc(settings, func(a resolve.Assignment) bool { return a.Name == name })
			settings = append(settings, resolve.Assignment{Name: name, Value: value})
		}
		break
	}
	return settings
}

// report returns the page that check --prove --format html writes.
func (s *Server) report(ctx context.Context, d Document) (string, error) {
	checked, err := s.check(ctx, d, check.Request{Prove: true})
	if err != nil {
		return "", err
	}
	var page strings.Builder
	err = report.Write(&page, report.Checked{Report: checked, Proofs: true}, report.HTML, report.Screen{})
	return page.String(), err
}
