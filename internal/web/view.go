package web

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/command/analyze"
	"github.com/verdict/verdict/internal/command/conditions"
	"github.com/verdict/verdict/internal/command/portrait"
	"github.com/verdict/verdict/internal/command/scenario"
	"github.com/verdict/verdict/internal/command/simulate"
	"github.com/verdict/verdict/internal/command/sweep"
	"github.com/verdict/verdict/internal/output/report"
)

// A viewRequest asks for the result of one command. Its other fields are that command's flags.
type viewRequest struct {
	modelRequest
	Command string   `json:"command"`
	Period  int      `json:"period"`
	Steps   int      `json:"steps"`
	Grid    int      `json:"grid"`
	Log     bool     `json:"log"`
	Vary    []string `json:"vary"`
}

// A view is a command's result, with the command line that gives it.
type view struct {
	report.Pane
	Notes       list[string] `json:"notes"`
	CommandLine string       `json:"commandLine"`
}

func (s *Server) view(ctx context.Context, r viewRequest) (view, error) {
	in, err := s.parsed.parse(r.Document)
	if err != nil {
		return view{}, err
	}
	if r.Period < 0 || r.Steps < 0 || r.Grid < 0 {
		return view{}, errors.New("the period, the steps and the grid cannot be negative")
	}
	var v view
	env := s.Env
	env.Settings = s.settings(r.modelRequest)
	env.Note = func(text string) { v.Notes = append(v.Notes, text) }
	result, err := r.run(ctx, env, in)
	if err != nil {
		return view{}, err
	}
	v.Pane, v.CommandLine = report.PaneOf(result), r.commandLine(env, in)
	return v, nil
}

func (r viewRequest) run(ctx context.Context, env command.Env, in *command.Input) (report.Report, error) {
	orbits := scenario.Request{Log: r.Log}
	sweeping := sweep.Request{Request: orbits, Vary: r.Vary, Period: r.Period, Transient: sweep.Transient, Orbits: true}
	switch {
	case r.Command == "analyze":
		result, err := analyze.Run(ctx, env, in, analyze.Options{Period: r.Period})
		return report.Analysis{Analysis: result}, err
	case r.Command == "simulate":
		result, err := simulate.Run(ctx, env, in, orbits, r.Steps)
		return report.Simulation(result), err
	case r.Command == "sweep" && len(r.Vary) == 1:
		result, err := sweep.FollowBranches(ctx, env, in, sweeping)
		return report.Sweep(result), err
	case r.Command == "sweep" && len(r.Vary) == 2:
		result, err := sweep.MapStability(ctx, env, in, sweeping)
		return report.StabilityMaps(result), err
	case r.Command == "portrait":
		result, err := portrait.Run(ctx, env, in, portrait.Request{Vary: r.Vary, Period: r.Period, Grid: r.Grid})
		return report.Portrait{Portrait: result}, err
	case r.Command == "conditions":
		result, err := conditions.Run(ctx, env, in)
		return report.Derivation(result), err
	}
	return nil, fmt.Errorf("there is no view %q of %d varied names", r.Command, len(r.Vary))
}

func (r viewRequest) commandLine(env command.Env, in *command.Input) string {
	words := append(in.CommandWords(r.Command), command.SettingFlags(env.Settings.Use, env.Settings.Set)...)
	for _, varied := range r.Vary {
		words = append(words, "--vary", varied)
	}
	if r.Period > 0 {
		words = append(words, "--period", strconv.Itoa(r.Period))
	}
	if r.Steps > 0 {
		words = append(words, "--steps", strconv.Itoa(r.Steps))
	}
	if r.Grid > 0 {
		words = append(words, "--grid", strconv.Itoa(r.Grid))
	}
	if r.Log {
		words = append(words, "--log")
	}
	if r.Command != "conditions" {
		words = append(words, "--plot", r.Command+".png")
	}
	return command.ShellWords(words)
}
