package scenario

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
)

// inheritance holds the keys that say how a file builds on another. They are gone once the files are merged.
type inheritance struct {
	Extends string   `toml:"extends"`
	Unset   []string `toml:"unset"`
}

var inheritanceKeys = keysOf(reflect.TypeFor[inheritance]())

// readTree parses a file and merges it into its bases. Children are the files that led to it.
// The result is nil if any of the files cannot be parsed.
func (f *findings) readTree(file file, children []file) *node {
	whole := origin{label: file.label, rank: -len(children), folder: filepath.Dir(file.path)}
	if file.guessedEncoding != "" {
		f.warnings = append(f.warnings,
			whole.finding("the file is not UTF-8 and was read as "+file.guessedEncoding, "if accented letters look wrong, save it as UTF-8"))
	}
	tree := f.parseTOML(file.text, whole)
	if tree == nil {
		return nil
	}
	stated, valid := f.bindInheritance(tree)
	if !valid {
		return nil
	}
	extends, unset := tree.take("extends"), tree.take("unset")
	if extends == nil {
		if unset != nil {
			f.addAt(unset.origin, "unset removes keys of a base, but there is none", "name the base with extends, or remove this line")
		}
		return tree
	}
	base := f.readBase(extends.origin, stated.Extends, append(slices.Clip(children), file))
	if base == nil {
		return nil
	}
	for _, key := range stated.Unset {
		f.unset(base, key, unset.origin)
	}
	return merge(base, tree)
}

func (f *findings) bindInheritance(tree *node) (stated inheritance, valid bool) {
	own := &findings{source: source{origins: map[string]origin{}}}
	values := table{}
	for key := range inheritanceKeys {
		if n := tree.keys[key]; n != nil {
			values[key] = n.flatten(key, own.origins)
		}
	}
	own.bindTable("", values, reflect.ValueOf(&stated).Elem())
	f.list = append(f.list, own.list...)
	return stated, len(own.settled) == 0
}

func (n *node) take(key string) *node {
	taken := n.keys[key]
	delete(n.keys, key)
	return taken
}

func (f *findings) readBase(at origin, extends string, children []file) *node {
	path := resolve(at.folder, extends)
	label := path
	if relative, err := filepath.Rel(at.folder, path); err == nil && !filepath.IsAbs(extends) {
		label = filepath.Join(filepath.Dir(at.label), relative)
	}
	info, err := os.Stat(path)
	if err != nil || info.IsDir() {
		f.addAt(at, fmt.Sprintf("extends is %q, but there is no file %s", extends, path), "give the path of the base scenario, starting from this file's folder")
		return nil
	}
	var labels []string
	for _, child := range children {
		if other, err := os.Stat(child.path); labels != nil || err == nil && os.SameFile(info, other) {
			labels = append(labels, child.label)
		}
	}
	if labels != nil {
		f.addAt(at, "extends makes a cycle: "+strings.Join(append(labels, labels[0]), " extends "), "remove extends from the file that is the base")
		return nil
	}
	base, err := readFile(path, label)
	if err != nil {
		f.list = append(f.list, finding{at, err})
		return nil
	}
	return f.readTree(base, children)
}

// nameVariant replaces a name that comes from a base, under which a run would overwrite the base's results.
func (f *findings) nameVariant(tree *node, path string) {
	name := tree.keys["name"]
	if name == nil || name.origin.rank >= 0 {
		return
	}
	stem := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	if stem == "scenario" {
		stem = filepath.Base(filepath.Dir(path))
	}
	own := NameFrom(tree.text("name") + "_" + stem)
	if own == "" {
		tree.take("name")
		return
	}
	at := origin{label: f.label}
	tree.keys["name"] = &node{origin: at, value: own}
	f.warnings = append(f.warnings, at.finding(
		fmt.Sprintf("name is not stated, so this variant is %q and leaves the results of its base alone", own), "give it a name of its own"))
}

// IsName reports whether text has the form of a scenario's name.
func IsName(text string) bool { return safeName.MatchString(text) && len(text) <= maxNameLength }

// NameFrom turns the name of a file or folder into that of a scenario. It is empty if that would lose a letter.
func NameFrom(text string) string {
	name := strings.ToLower(strings.NewReplacer("-", "_", " ", "_").Replace(text))
	if !IsName(name) || slices.Contains(reservedNames, name) {
		return ""
	}
	return name
}
