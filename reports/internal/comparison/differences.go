package comparison

import (
	"cmp"
	"fmt"
	"slices"
)

// Value is that of one key of a scenario.
type Value struct {
	Text   string
	Number *float64
}

// Difference is a key, or a layer's data, that is not the same in all plans.
type Difference struct {
	Key string
	// Values has an entry for each plan, which is nil where its scenario lacks the key.
	Values []*Value
}

func (c *Comparison) findDifferences() {
	seen := map[string]bool{"name": true, "description": true}
	for _, plan := range c.Plans {
		for key := range plan.Assumptions {
			if !seen[key] {
				seen[key] = true
				c.compareKey(key)
			}
		}
		for layer := range plan.Contents {
			if !seen[layer] {
				seen[layer] = true
				c.compareContents(layer)
			}
		}
	}
	slices.SortFunc(c.Differences, func(a, b Difference) int { return cmp.Compare(a.Key, b.Key) })
}

func (c *Comparison) compareKey(key string) {
	values := make([]*Value, len(c.Plans))
	for i, plan := range c.Plans {
		values[i] = plan.Assumptions[key]
	}
	if slices.ContainsFunc(values, func(v *Value) bool { return (v == nil) != (values[0] == nil) || v != nil && v.Text != values[0].Text }) {
		c.Differences = append(c.Differences, Difference{key, values})
	}
}

// compareContents catches a file that was edited between two runs, or two files of one name.
func (c *Comparison) compareContents(layer string) {
	values := make([]*Value, len(c.Plans))
	versions := map[string]int{}
	for i, plan := range c.Plans {
		if content, has := plan.Contents[layer]; has {
			versions[content] = cmp.Or(versions[content], len(versions)+1)
			values[i] = &Value{Text: fmt.Sprintf("data version %d", versions[content])}
		}
	}
	if len(versions) > 1 {
		c.Differences = append(c.Differences, Difference{layer, values})
	}
}
