package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/fuelshed/fuelshed/cmd/fuelshed/internal/terminal"
	"github.com/fuelshed/fuelshed/etl"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/proposal"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func (a *app) initCommand() *cobra.Command {
	var from string
	cmd := &cobra.Command{
		Use:   "init [DIR]",
		Short: "Write a commented scenario.toml to start from",
		Long: `Write a commented scenario.toml to start from.

With --from, list the layers in a folder with their fields and ranges, and fill in their likely roles,
the UTM zone and a cell size. Units are left for you to state.`,
		Example: `  fuelshed init study
  fuelshed init study --from downloads`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path := filepath.Join(folderArgument(args, "."), "scenario.toml")
			if cmd.Flags().Changed("from") {
				return a.initFrom(cmd.Context(), from, path)
			}
			if err := writeNew(path, scenario.Template()); err != nil {
				return err
			}
			fmt.Fprintf(a.stdout, "Wrote %s. Point it at your layers, then: fuelshed check %s\n", path, path)
			return nil
		},
	}
	cmd.Flags().StringVar(&from, "from", "", "draft the scenario from the layers in `FOLDER`")
	_ = cmd.MarkFlagDirname("from")
	return cmd
}

func (a *app) initFrom(ctx context.Context, from, path string) error {
	if info, err := os.Stat(from); err != nil || !info.IsDir() {
		return &problem.Input{File: from, Place: "--from", Cause: "there is no such folder", Remedy: "name the folder that holds your layers"}
	}
	source, sourceErr := filepath.Abs(from)
	target, targetErr := filepath.Abs(filepath.Dir(path))
	if err := errors.Join(sourceErr, targetErr); err != nil {
		return err
	}
	a.terminal.Stage("Reading layers")
	layers, err := etl.Survey(ctx, source)
	if err != nil {
		return err
	}
	if len(layers) == 0 {
		return &problem.Input{File: from, Place: "--from", Cause: "it holds no layer of a known format", Remedy: "name the folder that holds your layers"}
	}
	proposed := proposal.New(layers, target)
	text, err := proposed.Text()
	if err != nil {
		return err
	}
	if err := writeNew(path, text); err != nil {
		return err
	}
	a.terminal.Finish()
	for _, line := range proposed.Lines(source) {
		fmt.Fprintln(a.stdout, terminal.Printable(line))
	}
	fmt.Fprintf(a.stdout, "\nWrote %s. When that is done: fuelshed check %s\n", path, path)
	return nil
}

func folderArgument(args []string, fallback string) string {
	if len(args) == 0 {
		return fallback
	}
	return args[0]
}

func writeNew(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return &problem.Input{File: path, Cause: err.Error(), Remedy: "name a folder that you can write to"}
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if errors.Is(err, fs.ErrExist) {
		return &problem.Input{File: path, Cause: "the file exists", Remedy: "move it, or name another folder"}
	}
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	return errors.Join(err, file.Close())
}
