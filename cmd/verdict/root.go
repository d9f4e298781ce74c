package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/model/resolve"
	"github.com/verdict/verdict/internal/output/atomicfile"
	"github.com/verdict/verdict/internal/output/report"
)

// An app holds what all commands share: the standard streams and the shared flags.
type app struct {
	stdin          *os.File
	stdout, stderr io.Writer
	stdinTaken     bool
	// ctx ends at Ctrl-C or --timeout.
	ctx context.Context

	set, use     []string
	format       report.Format
	output, plot string
	// jobs is at least 1 once a command runs.
	jobs    int
	timeout time.Duration
}

// The groups of commands in the help.
const (
	claimGroup = "claims"
	modelGroup = "models"
)

// signedOperands is the annotation of a command whose operands may start with
// a minus sign, as -1.2 does. They reach it with a space in front.
const signedOperands = "signed operands"

// maxJobs is far above any machine's cores, and keeps a mistyped --jobs from
// exhausting memory.
const maxJobs = 4096

// version is set by the linker in a release build.
var version string

// execute runs the command that the arguments name.
func (a *app) execute(ctx context.Context, args []string) error {
	a.ctx = ctx
	root := a.rootCommand()
	cancel := context.CancelFunc(func() {})
	defer func() { cancel() }()
	root.PersistentPreRunE = func(cmd *cobra.Command, operands []string) error {
		if a.timeout > 0 {
			a.ctx, cancel = command.WithTimeout(a.ctx, a.timeout)
			cmd.SetContext(a.ctx)
		}
		if prove := cmd.Flags().Lookup("prove"); prove != nil && prove.Value.String() == "false" {
			allowGarbage(samplingGarbage)
		} else {
			allowGarbage(exactGarbage)
		}
		return a.checkFlags(operands)
	}
	if cmd, _, err := root.Find(args); err == nil && cmd.Annotations[signedOperands] != "" {
		args = shieldMinusSigns(args)
	}
	root.SetArgs(args)
	err := root.ExecuteContext(a.ctx)
	return command.ExplainStop(a.ctx, err)
}

// env returns what the commands' work takes from the command line.
func (a *app) env() command.Env {
	settings := resolve.Settings{Set: a.set, Use: a.use}
	return command.Env{Settings: settings, Jobs: a.jobs, Version: buildVersion(), Note: a.note, Watch: a.watch}
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "verdict",
		Short: "Check claims about difference-equation models",
		Long: `verdict reads a difference-equation model as text. It says what is stable at
given parameter values, and whether a claim holds over a parameter region.

FILE is a path, - for standard input, or the name of a built-in case.`,
		Example: `  verdict audit
  verdict check model.case --prove
  echo 'x(t+1) = r*x*(1 - x)' | verdict analyze - --set r=3.2 --period 2`,
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(usageError)
	root.AddGroup(&cobra.Group{ID: claimGroup, Title: "Claims:"}, &cobra.Group{ID: modelGroup, Title: "Models:"})

	flags := root.PersistentFlags()
	flags.StringArrayVar(&a.set, "set", nil, "fix values, as in `a=1,G=ricker`")
	flags.StringSliceVar(&a.use, "use", nil, "apply the given block of this `name`")
	flags.StringVar((*string)(&a.format), "format", "", "`name`: table, json, csv, markdown, html or latex")
	flags.StringVar(&a.output, "output", "", "write to this `file`, in its extension's format")
	flags.IntVar(&a.jobs, "jobs", 0, "use `N` threads (default: one for each core)")
	flags.DurationVar(&a.timeout, "timeout", 0, "stop after this `time`, as in 30s or 5m")
	root.AddCommand(
		analyzeCommand(a), auditCommand(a), casesCommand(a), checkCommand(a), conditionsCommand(a),
		exploreCommand(a), juryCommand(a), mergeCommand(a), portraitCommand(a), serveCommand(a),
		simulateCommand(a), sweepCommand(a),
	)
	return root
}

// checkFlags refuses bad values of the shared flags before any work is done,
// and fills in their defaults.
func (a *app) checkFlags(operands []string) error {
	if a.jobs < 0 || a.jobs > maxJobs {
		return fmt.Errorf("--jobs must be between 1 and %d, not %d", maxJobs, a.jobs)
	}
	if cores := runtime.GOMAXPROCS(0); a.jobs == 0 {
		a.jobs = cores
	} else if a.jobs < cores {
		// Work may start more goroutines than that, but not use more cores.
		runtime.GOMAXPROCS(a.jobs)
	}
	if a.timeout < 0 {
		return fmt.Errorf("--timeout must be positive, not %v", a.timeout)
	}
	var err error
	if a.format, err = chooseFormat(string(a.format), a.output); err != nil || a.output == "" {
		return err
	}
	return atomicfile.Check(a.output, operands...)
}

// refuseSettings is for a command that would otherwise ignore --set and --use.
func refuseSettings(cmd *cobra.Command) error {
	if cmd.Flags().Changed("set") || cmd.Flags().Changed("use") {
		return fmt.Errorf("%s takes neither --set nor --use", cmd.Name())
	}
	return nil
}

// usageError adds a pointer to the help to a complaint about the command line.
func usageError(cmd *cobra.Command, err error) error {
	//lint:ignore ST1005 it ends a whole message
	return fmt.Errorf("%w\nUsage: %s\nRun '%s --help' for more.", err, cmd.UseLine(), cmd.CommandPath())
}

// operands returns a check that a command has between least and most operands.
// A negative most sets no limit.
func operands(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return usageError(cmd, fmt.Errorf("%s needs an argument", cmd.Name()))
		case most >= 0 && len(args) > most:
			return usageError(cmd, fmt.Errorf("unexpected argument %q", args[most]))
		}
		return nil
	}
}

// shieldMinusSigns keeps arguments such as -1.2 and -z+1 from being read as
// flags. The only flag with a single dash is -h.
func shieldMinusSigns(args []string) []string {
	args = slices.Clone(args)
	for i, arg := range args {
		if len(arg) > 1 && arg[0] == '-' && arg != "-h" && !strings.HasPrefix(arg, "--") {
			args[i] = " " + arg
		}
	}
	return args
}

// A count is the value of a flag such as --samples, or 0 for the default. It may be written 1e6.
type count int

// maxSamples is years of work for a core, and leaves every count exact in floating point.
const maxSamples = 1e15

func (n *count) Set(text string) error {
	x, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	if err != nil || x != math.Trunc(x) || x < 1 || x > min(maxSamples, math.MaxInt) {
		return fmt.Errorf("want a whole number from 1 to %g, as in 50000 or 1e6", maxSamples)
	}
	*n = count(x)
	return nil
}

func (n *count) String() string { return strconv.Itoa(int(*n)) }
func (n *count) Type() string   { return "int" }

func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
