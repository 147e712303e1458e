package scenario

// HasGrid reports whether [grid] is valid, even if other sections have faults.
func (s *Scenario) HasGrid() bool {
	found := &findings{source: s.source}
	s.Grid.validate(found)
	return found.err() == nil && s.Grid.CellSizeM > 0
}
