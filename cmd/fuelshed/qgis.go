package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/fuelshed/fuelshed/cmd/fuelshed/internal/plugin"
	"github.com/fuelshed/fuelshed/internal/base/atomicfile"
	"github.com/fuelshed/fuelshed/internal/db/database"
	"github.com/fuelshed/fuelshed/reports"
)

func (a *app) qgisCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "qgis",
		Short:   "Install the QGIS plugin",
		Long:    "The plugin adds Fuelshed to QGIS's Processing Toolbox. It calls draft, layers and login itself.",
		Example: "  fuelshed qgis install",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(a.qgisInstallCommand(), a.qgisZipCommand(), a.qgisDraftCommand(), a.qgisLayersCommand(), a.qgisLoginCommand())
	return cmd
}

func (a *app) qgisInstallCommand() *cobra.Command {
	var profile string
	cmd := &cobra.Command{
		Use: "install", Short: "Put the plugin in a QGIS profile, and enable it", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return a.installPlugin(profile) },
	}
	cmd.Flags().StringVar(&profile, "profile", "", "the profile's `DIR` (default: your default profile)")
	_ = cmd.MarkFlagDirname("profile")
	return cmd
}

func (a *app) installPlugin(profile string) error {
	program, err := ownPath()
	if err != nil {
		return err
	}
	profiles := []string{profile}
	if profile == "" {
		if profiles, err = plugin.DefaultProfiles(); err != nil {
			return err
		}
	}
	for _, profile := range profiles {
		folder, err := plugin.Install(profile, program)
		if err != nil {
			return err
		}
		fmt.Fprintf(a.stdout, "Installed the plugin in %s\n", folder)
	}
	fmt.Fprintln(a.stdout, "Start or restart QGIS, then open Processing > Toolbox > Fuelshed.")
	return nil
}

// ownPath prefers a link on the PATH, since the file behind it may move at an upgrade.
func ownPath() (string, error) {
	program, err := os.Executable()
	if err != nil {
		return "", err
	}
	if link, err := exec.LookPath(filepath.Base(program)); err == nil {
		if target, _ := filepath.EvalSymlinks(link); target == program {
			return link, nil
		}
	}
	return program, nil
}

func (a *app) qgisZipCommand() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use: "zip -o FILE", Short: `Write the plugin for QGIS's "Install from ZIP"`, Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			err := atomicfile.Write(output, plugin.WriteZip)
			if err == nil {
				a.sayWritten(output)
			}
			return err
		},
	}
	addOutputFlag(cmd, &output, []string{".zip"})
	return cmd
}

func (a *app) qgisDraftCommand() *cobra.Command {
	return &cobra.Command{
		Use: "draft", Short: "Print a scenario with the sections that standard input lists as JSON", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			text, err := plugin.Draft(cmd.InOrStdin())
			if err == nil {
				_, err = a.stdout.Write(text)
			}
			return err
		},
	}
}

func (a *app) qgisLayersCommand() *cobra.Command {
	return &cobra.Command{
		Use: "layers SCENARIO", Short: "Print the published layers and their styles as JSON",
		Args: cobra.ExactArgs(1), ValidArgsFunction: completeScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			name, err := a.publishedName(args[0])
			if err != nil {
				return err
			}
			pool, err := a.connect(cmd.Context())
			if err != nil {
				return err
			}
			return reports.ListLayers(cmd.Context(), pool, name, a.stdout)
		},
	}
}

func (a *app) qgisLoginCommand() *cobra.Command {
	return &cobra.Command{
		Use: "login", Short: "Print the database's address and its password as JSON", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			login, err := database.FindLogin(cmd.Context(), a.databaseURL)
			if err != nil {
				return err
			}
			return json.NewEncoder(a.stdout).Encode(login)
		},
	}
}
