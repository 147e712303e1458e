package main

import (
	"context"
	"fmt"
	"io"
	"net/url"
	"regexp"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/base/atomicfile"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/milp"
)

var exportFormats = []string{".qgz", ".gpkg", ".csv", ".json", ".mps", ".lp"}

type problemWriter func(io.Writer, *optimize.Instance, optimize.Model) error

// problemWriters write the problem that the scenario poses now. The other formats show what it last published.
var problemWriters = map[string]problemWriter{
	".json": func(w io.Writer, in *optimize.Instance, _ optimize.Model) error { return optimize.WriteInstance(w, in) },
	".mps":  milp.WriteMPS,
	".lp":   milp.WriteLP,
}

func (a *app) exportCommand() *cobra.Command {
	var output, model string
	cmd := &cobra.Command{
		Use:   "export SCENARIO -o FILE",
		Short: "Write the layers for QGIS, the plants as CSV, or the problem for another solver",
		Long: `Write a file in the format that its extension names.

From what the scenario last published:
  .qgz    a QGIS project that reads the database
  .gpkg   the same layers and styles in one file, for someone with no database
  .csv    the plants

From the scenario as it is now, publishing nothing:
  .json   the instance, for "fuelshed solve"
  .mps    the mixed-integer program, for any solver
  .lp     the same, in LP format`,
		Example: `  fuelshed export study/scenario.toml -o study.qgz
  fuelshed export study/scenario.toml -o study.mps --model binary`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			format, err := formatOf(output, exportFormats, "report", reportFormats)
			if err != nil {
				return err
			}
			if model != "" && format != ".mps" && format != ".lp" {
				return &problem.Input{Place: "--model", Cause: "applies only to .mps and .lp", Remedy: "leave it out"}
			}
			if write, isProblem := problemWriters[format]; isProblem {
				return a.writeProblem(cmd.Context(), args[0], output, model, write)
			}
			if err := a.writePublished(cmd.Context(), args[0], output); err != nil {
				return err
			}
			if format == ".qgz" {
				fmt.Fprintln(a.stderr, qgisAdvice(a.pool.Config().ConnString(), output))
			}
			return nil
		},
	}
	addOutputFlag(cmd, &output, exportFormats)
	cmd.Flags().StringVar(&model, "model", "", "for .mps and .lp: mixed or binary (default: the scenario's)")
	_ = cmd.RegisterFlagCompletionFunc("model", cobra.FixedCompletions([]string{"mixed", "binary"}, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func (a *app) writeProblem(ctx context.Context, scenarioPath, output, model string, write problemWriter) error {
	sc, err := a.readScenario(scenarioPath)
	if err != nil {
		return err
	}
	if model != "" {
		if model != string(optimize.Mixed) && model != string(optimize.Binary) {
			return &problem.Input{Place: "--model", Cause: "there is no model " + model, Remedy: "use mixed or binary"}
		}
		sc.Optimize.Model = model
	}
	pool, err := a.connect(ctx)
	if err != nil {
		return err
	}
	// The instance is built inside, so that a path that cannot be written fails before the long work.
	err = atomicfile.Write(output, func(w io.Writer) error {
		instance, err := pipeline.Instance(ctx, pool, sc, a.terminal)
		if err != nil {
			return err
		}
		return write(w, instance, optimize.Model(sc.Optimize.Model))
	})
	if err == nil {
		a.sayWritten(output)
	}
	return err
}

// qgisAdvice says how QGIS gets the password that a project leaves out.
// QGIS drops a passfile setting from a layer's source, so the file's name has to come from its environment.
func qgisAdvice(databaseURL, project string) string {
	if runtime.GOOS == "windows" {
		return `The project holds no password. QGIS reads it from %APPDATA%\postgresql\pgpass.conf, or asks for it.`
	}
	if address, err := url.Parse(databaseURL); err == nil && address.Query().Has("passfile") {
		return fmt.Sprintf("The project holds no password. Open it in a QGIS that has the plugin (fuelshed qgis install), or with:\n  PGPASSFILE=%s qgis %s",
			shellWord(address.Query().Get("passfile")), shellWord(project))
	}
	return "The project holds no password. QGIS reads it from ~/.pgpass, or asks for it."
}

var plainWord = regexp.MustCompile(`^[\w./-]+$`)

func shellWord(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	if runtime.GOOS == "windows" {
		return `"` + text + `"`
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
