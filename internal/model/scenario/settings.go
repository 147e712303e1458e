package scenario

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// A part of a key is bare, quoted or in brackets, as in plant_types."chp-2.5".max or plant_types[chp-2.5].max.
const keyPart = `\[[^\]]+\]|"[^"]+"|'[^']+'|[^.=\[\]"']+`

var (
	keyParts    = regexp.MustCompile(keyPart)
	settingForm = regexp.MustCompile(`(?s)^((?:` + keyPart + `)(?:\.?(?:` + keyPart + `))*)=(.*)$`)
)

func splitKey(key string) []string {
	parts := keyParts.FindAllString(strings.TrimSpace(key), -1)
	for i, part := range parts {
		parts[i] = strings.TrimSpace(strings.Trim(part, `[]"'`))
	}
	return parts
}

// apply overrides one key of the tree. The setting is KEY=VALUE, as --set takes it.
func (f *findings) apply(tree *node, setting string, rank int) {
	form := settingForm.FindStringSubmatch(setting)
	if form == nil || strings.TrimSpace(form[1]) == "" {
		f.addAt(origin{label: "--set", rank: rank}, excerpt(setting)+" is not KEY=VALUE", "write it as in --set finance.discount_rate=0.1")
		return
	}
	key, typed := strings.TrimSpace(form[1]), strings.TrimSpace(form[2])
	at := origin{label: "--set " + key, rank: rank, typed: typed}
	value := newNode("", settingValue(typed), func(inner string) origin {
		if inner != "" {
			return origin{label: at.label, rank: rank}
		}
		return at
	})
	switch key {
	case "extends":
		f.addAt(at, "a flag cannot change the base", "state extends in a file")
	case "unset":
		stated, _ := f.bindInheritance(&node{keys: map[string]*node{key: value}})
		for _, unwanted := range stated.Unset {
			f.unset(tree, unwanted, at)
		}
	default:
		f.set(tree, splitKey(key), value)
	}
}

// settingValue is what TOML makes of the text, or else the text itself.
func settingValue(typed string) any {
	// Within a list, text after a # is an error and not a comment.
	var document map[string][]any
	if toml.Unmarshal([]byte("v = ["+typed+"]"), &document) == nil && len(document) == 1 && len(document["v"]) == 1 {
		return document["v"][0]
	}
	return typed
}

// set returns n with the value merged in at the key. It adds tables, but no entry: a mistyped name must not make one.
func (f *findings) set(n *node, key []string, value *node) *node {
	switch {
	case len(key) == 0:
		return merge(n, value)
	case n != nil && n.listsTables():
		if i := n.entryIndex(key[0]); i >= 0 {
			n.items[i] = f.set(n.items[i], key[1:], value)
		} else {
			f.addAt(value.origin, fmt.Sprintf("no entry is named %q", key[0]), "put "+n.entryNames()+" after the name of the list")
		}
		return n
	case n == nil || n.keys == nil:
		n = &node{origin: origin{label: value.origin.label, rank: value.origin.rank}, keys: map[string]*node{}}
	}
	n.keys[key[0]] = f.set(n.keys[key[0]], key[1:], value)
	return n
}

func (n *node) entryIndex(name string) int {
	if i := indexBy(n.items, (*node).name, name); i >= 0 {
		return i
	}
	return indexBy(n.items, (*node).code, name)
}

func (n *node) entryNames() string {
	names := make([]string, len(n.items))
	for i, item := range n.items {
		names[i] = item.name()
	}
	return alternatives(names)
}

func (f *findings) unset(tree *node, key string, at origin) {
	if !tree.remove(splitKey(key)) {
		f.addAt(at, fmt.Sprintf("unset lists %q, which is not stated", key), `name a key, section or entry, as in "optimize.budget" or "plant_types.small"`)
	}
}

func (n *node) remove(key []string) (found bool) {
	switch {
	case n == nil || len(key) == 0:
		return false
	case n.listsTables():
		i := n.entryIndex(key[0])
		if i >= 0 && len(key) == 1 {
			n.items = slices.Delete(n.items, i, i+1)
			return true
		}
		return i >= 0 && n.items[i].remove(key[1:])
	case len(key) == 1:
		return n.take(key[0]) != nil
	}
	return n.keys[key[0]].remove(key[1:])
}

// locatePath makes absolute a path that the key states. A flag's path starts from the working folder,
// unless nothing there has that name and something beside the scenario does.
func (s *Scenario) locatePath(key, path string) string {
	beside := resolve(cmp.Or(s.source.origin(key).folder, filepath.Dir(s.File)), path)
	working, err := os.Getwd()
	if s.source.origin(key).folder != "" || err != nil {
		return beside
	}
	if here := resolve(working, path); exists(here) || !exists(beside) {
		return here
	}
	return beside
}

func exists(pathOrPattern string) bool {
	_, err := os.Stat(pathOrPattern)
	matches, _ := filepath.Glob(pathOrPattern)
	return err == nil || len(matches) > 0
}
