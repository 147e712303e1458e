package vector

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/figure"
)

// Combine makes a layer of what was read from each of its sources, and gives shapes the meaning that its role needs.
func Combine(ctx context.Context, parts ...*Set) (*Set, error) {
	s := parts[max(slices.IndexFunc(parts, func(part *Set) bool { return len(part.Features) > 0 }), 0)]
	if len(parts) > 1 {
		s = s.unite(parts)
	}
	if len(s.Features) == 0 {
		for _, part := range parts {
			if part.nonePicked != nil {
				return nil, part.nonePicked
			}
		}
	}
	s.warnOfWays(parts)
	if err := s.finishJoin(parts); err != nil {
		return nil, err
	}
	if err := s.checkAxisOrder(ctx); err != nil {
		return nil, err
	}
	s.fillClosedLines()
	return s, s.drawDiscs()
}

// Alike reports whether sources have the same fields, as the tiles of one layer do.
func Alike(parts []*Set) bool {
	headers := map[string]bool{}
	for _, part := range parts {
		if part.columns != nil {
			var names []string
			for _, column := range part.columns {
				names = append(names, strings.ToLower(column))
			}
			slices.Sort(names)
			headers[strings.Join(names, "\n")] = true
		}
	}
	return len(headers) <= 1
}

// unite gives a Set like s with the features of all parts. A feature on the border of two tiles is often in both.
func (s *Set) unite(parts []*Set) *Set {
	type likeness struct {
		shape  uint64
		values string
	}
	all := *s
	all.Features, all.Warnings, all.FileWarnings, all.Systems = nil, nil, nil, nil
	firstIn, repeats := map[likeness]*Set{}, 0
	for _, part := range parts {
		for _, f := range part.Features {
			f.from = part
			key := likeness{shape: f.Shape.Digest()}
			for _, named := range part.fields {
				if text := part.Text(f, named.name); text != nil {
					key.values += named.name + "=" + *text + "\n"
				}
			}
			if first, seen := firstIn[key]; seen && first != part && !f.Shape.Empty() {
				repeats++
				continue
			}
			firstIn[key], all.Features = part, append(all.Features, f)
		}
		for _, warning := range part.Warnings {
			all.warn(warning)
		}
		for _, system := range part.Systems {
			all.noteSystem(system)
		}
		all.FileWarnings = append(all.FileWarnings, part.FileWarnings...)
	}
	all.Format = fmt.Sprintf("%s, %s", s.Format, figure.Count(len(parts), "file"))
	if repeats > 0 {
		all.warn("counted once " + figure.Count(repeats, "feature") + " with the shape and the values of one in another file")
	}
	return &all
}
