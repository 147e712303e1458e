package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/reports"
)

var reportFormats = []string{".html", ".xlsx"}

func (a *app) reportCommand() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "report SCENARIO -o FILE",
		Short: "Write the published plan as a page or a workbook",
		Long: `Write the investor report of the scenario's last successful run. Nothing is solved again.

  .html   one page that works offline and prints well
  .xlsx   a workbook whose NPV and IRR are formulas`,
		Example:           "  fuelshed report study/scenario.toml -o report.html",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			if _, err := formatOf(output, reportFormats, "export", exportFormats); err != nil {
				return err
			}
			return a.writePublished(cmd.Context(), args[0], output)
		},
	}
	addOutputFlag(cmd, &output, reportFormats)
	return cmd
}

func addOutputFlag(cmd *cobra.Command, output *string, formats []string) {
	cmd.Flags().StringVarP(output, "output", "o", "", "the `FILE` to write: "+strings.Join(formats, ", "))
	_ = cmd.MarkFlagRequired("output")
}

// formatOf is the file's extension, if it is one of formats. Otherwise it may be one that the other command writes.
func formatOf(path string, formats []string, otherCommand string, otherFormats []string) (string, error) {
	extension := strings.ToLower(filepath.Ext(path))
	if slices.Contains(formats, extension) {
		return extension, nil
	}
	remedy := "end the name in one of " + strings.Join(formats, ", ")
	if slices.Contains(otherFormats, extension) {
		remedy = fmt.Sprintf("use `fuelshed %s` for %s", otherCommand, extension)
	}
	return "", &problem.Input{File: path, Cause: "this command does not write that format", Remedy: remedy}
}

// publishedName needs no more of a scenario than its name, so it works even where the layers' files have gone.
// It also takes that name in place of the path.
func (a *app) publishedName(path string) (string, error) {
	if scenario.IsName(path) && !isFile(path) && !isFile(filepath.Join(path, "scenario.toml")) {
		return path, nil
	}
	sc, err := a.readScenario(path)
	// A mistyped flag may have been meant to pick another scenario.
	if sc == nil || sc.Name == "" || err != nil && len(a.settings) > 0 {
		return "", err
	}
	if err != nil {
		a.terminal.Warn(path + " now has problems, which `fuelshed check` lists; this is what it last published")
	}
	if slices.ContainsFunc(a.settings, func(setting string) bool { return !strings.HasPrefix(setting, "name=") }) {
		a.terminal.Warn("this is what " + sc.Name + " last published; --set changes a figure only when it is given to `fuelshed run`")
	}
	return sc.Name, nil
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

func (a *app) writePublished(ctx context.Context, scenarioPath, output string) error {
	name, err := a.publishedName(scenarioPath)
	if err != nil {
		return err
	}
	pool, err := a.connect(ctx)
	if err != nil {
		return err
	}
	if err := reports.Write(ctx, pool, name, output); err != nil {
		return err
	}
	a.sayWritten(output)
	return nil
}

func (a *app) sayWritten(path string) {
	a.terminal.Finish()
	fmt.Fprintf(a.stdout, "Wrote %s\n", path)
}
