package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/text/decode"
	"github.com/verdict/verdict/internal/text/syntax"
	"github.com/verdict/verdict/internal/web"
)

func serveCommand(a *app) *cobra.Command {
	var c web.Config
	cmd := &cobra.Command{
		Use:     "serve [FILE]",
		GroupID: modelGroup,
		Short:   "Edit and explore a case in the browser",
		Long: `Serve prints the address of a workbench, on which the equilibria, the orbit and
the phase plane follow sliders, and claims are checked as you type. Only this
machine can open it. Saving writes FILE, which need not exist yet.

It runs until Ctrl-C. Here --timeout limits each computation.`,
		Example: `  verdict serve
  verdict serve model.case --port 8080`,
		Args: operands(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if a.output != "" || cmd.Flags().Changed("format") {
				return errors.New("serve takes neither --output nor --format")
			}
			c.Env, c.Timeout = a.env(), a.timeout
			c.Env.Watch = nil
			if len(args) > 0 {
				if err := a.chooseDocument(&c, args[0]); err != nil {
					return err
				}
			}
			server, err := web.Listen(c)
			if err != nil {
				return err
			}
			fmt.Fprintln(a.stdout, server.Address())
			fmt.Fprintln(a.stderr, "Open that address in a browser. Ctrl-C stops the workbench.")
			return server.Serve(cmd.Root().Context())
		},
	}
	cmd.Flags().Uint16Var(&c.Port, "port", 0, "listen on port `N` (default: a free one)")
	return cmd
}

// chooseDocument does not parse the FILE operand, since the workbench is the place to mend its mistakes.
func (a *app) chooseDocument(c *web.Config, operand string) error {
	source, builtin := cases.Source(operand)
	info, err := os.Stat(operand)
	switch {
	case operand == command.StandardInput:
		if source, err = a.read(operand, syntax.MaxBytes); err != nil {
			return err
		}
		c.Input.Name = "model.case"
	case builtin && (err != nil || info.IsDir()):
		c.Input.Name = operand
	default:
		if c.Path = operand; errors.Is(err, os.ErrNotExist) {
			a.note(operand + " does not exist yet; Save will create it")
		}
		return nil
	}
	c.Input.Text, err = decode.Text(source)
	return err
}
