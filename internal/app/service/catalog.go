package service

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/schedule"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// Catalog is the scenario files that a process serves, as they were when last read.
type Catalog struct {
	// settings are those of --set, and apply to every file each time that it is read.
	settings []string
	mutex    sync.Mutex
	entries  []entry
}

type entry struct {
	path string
	// These come from the last valid version of the file, so that a broken one still fails on schedule.
	name, expression, timezone string
	schedule                   schedule.Schedule
	// fault is what is wrong with the file now.
	fault string
}

// ReadCatalog reads the files, each of which must be valid, with a schedule and a name of its own.
func ReadCatalog(paths []string, settings ...string) (*Catalog, error) {
	catalog := Catalog{settings: settings}
	var faults []error
	for _, path := range paths {
		read, err := catalog.read(path, len(catalog.entries))
		if err == nil && read.expression == "" {
			err = &problem.Input{File: path, Place: "schedule", Cause: "is missing",
				Remedy: `add a line such as schedule = "30 2 * * *" at the top, for 02:30 every day`}
		}
		faults = append(faults, err)
		catalog.entries = append(catalog.entries, read)
	}
	return &catalog, errors.Join(faults...)
}

func (c *Catalog) readForRun(path string) (*scenario.Scenario, error) {
	sc, err := scenario.Read(path, c.settings...)
	if err != nil {
		return nil, err
	}
	return sc, sc.ValidateForRun()
}

// read reads the file for the entry at position.
func (c *Catalog) read(path string, position int) (entry, error) {
	sc, err := c.readForRun(path)
	if err != nil {
		return entry{}, err
	}
	for i, other := range c.all() {
		if i != position && other.name == sc.Name {
			return entry{}, &problem.Input{File: path, Place: "name",
				Cause: fmt.Sprintf("is %q, as in %s", sc.Name, other.path), Remedy: "give each scenario a name of its own"}
		}
	}
	read := entry{path: path, name: sc.Name, expression: sc.Schedule, timezone: sc.Timezone}
	if sc.Schedule != "" {
		read.schedule, err = schedule.Parse(sc.Schedule, sc.Timezone)
	}
	return read, err
}

// reload applies edits. Reading a scenario is cheap, and unlike a file's date it cannot mislead.
func (c *Catalog) reload(logger *slog.Logger) {
	for i, old := range c.all() {
		now, err := c.read(old.path, i)
		if err != nil {
			now = old
			now.fault = err.Error()
		}
		switch {
		case err != nil && now.fault != old.fault:
			logger.Error("the scenario file has a fault; its runs will fail until it is fixed", "scenario", old.name, "error", err)
		case err == nil && old.fault != "":
			logger.Info("the scenario file is valid again", "scenario", now.name)
		}
		if now.expression == "" && old.expression != "" {
			logger.Warn("the scenario no longer has a schedule, so it is paused", "scenario", now.name)
		}
		c.mutex.Lock()
		c.entries[i] = now
		c.mutex.Unlock()
	}
}

func (c *Catalog) all() []entry {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return slices.Clone(c.entries)
}

func (c *Catalog) names() []string {
	var names []string
	for _, one := range c.all() {
		names = append(names, one.name)
	}
	return names
}

func (c *Catalog) find(name string) (entry, bool) {
	for _, one := range c.all() {
		if one.name == name {
			return one, true
		}
	}
	return entry{}, false
}
