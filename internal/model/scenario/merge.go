package scenario

import (
	"fmt"
	"slices"
)

// node is a TOML value that knows where each of its parts is stated.
type node struct {
	origin origin
	// keys is set for a table, items for a list, and value for anything else.
	keys  map[string]*node
	items []*node
	value any
}

func newNode(key string, value any, originOf func(key string) origin) *node {
	n := &node{origin: originOf(key)}
	switch value := value.(type) {
	case table:
		n.keys = map[string]*node{}
		for name, inner := range value {
			n.keys[name] = newNode(join(key, name), inner, originOf)
		}
	case []any:
		n.items = make([]*node, len(value))
		for i, item := range value {
			n.items[i] = newNode(entry(key, i), item, originOf)
		}
	default:
		n.value = value
	}
	return n
}

// flatten is the reverse of newNode. It adds to origins.
func (n *node) flatten(key string, origins map[string]origin) any {
	origins[key] = n.origin
	switch {
	case n.keys != nil:
		values := table{}
		for name, inner := range n.keys {
			values[name] = inner.flatten(join(key, name), origins)
		}
		return values
	case n.items != nil:
		values := make([]any, len(n.items))
		for i, item := range n.items {
			values[i] = item.flatten(entry(key, i), origins)
		}
		return values
	}
	return n.value
}

// merge lays over on base, which may be nil. Tables merge by key and their lists by name; other values are replaced.
func merge(base, over *node) *node {
	switch {
	case base == nil:
		return over
	case base.keys != nil && over.keys != nil:
		for name, inner := range over.keys {
			base.keys[name] = merge(base.keys[name], inner)
		}
		return base
	case base.listsTables() && over.listsTables():
		// An entry is matched once, so that a name that over repeats is still reported.
		unmatched := slices.Clone(base.items)
		for _, item := range over.items {
			if i := item.matchIn(unmatched); i >= 0 {
				merge(unmatched[i], item)
				unmatched = slices.Delete(unmatched, i, i+1)
			} else {
				base.items = append(base.items, item)
			}
		}
		return base
	}
	return over
}

func (n *node) listsTables() bool {
	return len(n.items) > 0 && !slices.ContainsFunc(n.items, func(item *node) bool { return item.keys == nil })
}

// matchIn finds the entry with n's name, or else the biomass type with its code. It gives -1 for none.
func (n *node) matchIn(entries []*node) int {
	if i := indexBy(entries, (*node).name, n.text("name")); i >= 0 {
		return i
	}
	return indexBy(entries, (*node).code, n.code())
}

func indexBy(entries []*node, property func(*node) string, wanted string) int {
	return slices.IndexFunc(entries, func(n *node) bool { return wanted != "" && property(n) == wanted })
}

// name is that of an entry of a list, whether it is stated or a default.
func (n *node) name() string {
	for _, name := range []string{n.text("name"), n.code()} {
		if name != "" {
			return name
		}
	}
	return Layer{Layer: n.text("layer"), Table: n.text("table"), Path: n.text("path")}.defaultName()
}

func (n *node) code() string { return n.text("code") }

// text is the key's value, or the first item of its list.
func (n *node) text(key string) string {
	inner := n.keys[key]
	if inner != nil && len(inner.items) > 0 {
		inner = inner.items[0]
	}
	if inner == nil || inner.value == nil {
		return ""
	}
	return fmt.Sprint(inner.value)
}
