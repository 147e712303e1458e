// Package sql holds every query, embedded, in a folder for each subject.
//
// A file is one query, which has the file's name, or several, each after a line such as "-- name: lock".
package sql

import (
	"embed"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
)

//go:embed */*.sql
var files embed.FS

var nameLine = regexp.MustCompile(`(?m)^-- name: (\w+)\r?\n`)

// The files are part of the program, so a fault in them is a bug, and panics.
var queries = sync.OnceValue(func() map[string]string {
	all, err := index(files)
	if err != nil {
		panic(err)
	}
	return all
})

// Text returns the query named by its subject and name, such as "reach/discs".
// Names are constants of the program, so an unknown one is a bug, and panics.
func Text(name string) string {
	text, found := queries()[name]
	if !found {
		panic("no query is named " + name)
	}
	return text
}

// Subject returns the queries of one folder, in the order of their names.
func Subject(folder string) []string {
	var texts []string
	for _, name := range slices.Sorted(maps.Keys(queries())) {
		if path.Dir(name) == folder {
			texts = append(texts, Text(name))
		}
	}
	if texts == nil {
		panic("no query has the subject " + folder)
	}
	return texts
}

func index(folders fs.FS) (map[string]string, error) {
	paths, err := fs.Glob(folders, "*/*.sql")
	if err != nil {
		return nil, err
	}
	all := map[string]string{}
	for _, file := range paths {
		content, err := fs.ReadFile(folders, file)
		if err != nil {
			return nil, err
		}
		text := string(content)
		if !nameLine.MatchString(text) {
			text = "-- name: " + strings.TrimSuffix(path.Base(file), ".sql") + "\n" + text
		}
		bodies := nameLine.Split(text, -1)[1:]
		for i, match := range nameLine.FindAllStringSubmatch(text, -1) {
			name := path.Join(path.Dir(file), match[1])
			if _, taken := all[name]; taken {
				return nil, fmt.Errorf("%s: a second query is named %s", file, name)
			}
			all[name] = strings.TrimSpace(bodies[i]) + "\n"
		}
	}
	return all, nil
}
