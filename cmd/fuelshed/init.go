package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func (a *app) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "init [DIR]",
		Short:   "Write a commented scenario.toml to start from",
		Example: "  fuelshed init study",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			path := filepath.Join(folderArgument(args, "."), "scenario.toml")
			if err := writeNew(path, scenario.Template()); err != nil {
				return err
			}
			fmt.Fprintf(a.stdout, "Wrote %s. Point it at your layers, then: fuelshed check %s\n", path, path)
			return nil
		},
	}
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
