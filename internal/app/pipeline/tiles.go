package pipeline

import (
	"fmt"
	"path"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/coverage"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// noteLostFiles compares a set of files with that of the last load. A run that nobody watches must not take a lost tile for bare ground.
func (s *session) noteLostFiles(layer scenario.Layer, before, now coverage.Reading) (warnings []string) {
	lost := slices.DeleteFunc(slices.Clone(before.Files), func(name string) bool { return slices.Contains(now.Files, name) })
	if path.Base(before.Source) != path.Base(now.Source) || len(before.Files) < 2 || len(lost) == 0 {
		return nil
	}
	fault := &problem.Input{
		File: layer.Source(), Place: layer.Key(),
		Cause: fmt.Sprintf("it is missing %s that the load before had, such as %q", figure.Count(len(lost), "file"), lost[:min(len(lost), 3)]),
	}
	warnings = []string{fault.Error()}
	// A new delivery may rename every tile.
	if len(lost) < len(before.Files) || len(now.Files) < len(before.Files) {
		fault.Cause, fault.Remedy = "held back: "+fault.Cause, "restore the set; if it is complete, `fuelshed run` without --if-changed accepts it"
		s.lostFiles = append(s.lostFiles, fault)
	}
	return warnings
}
