package optimize_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/optimize"
)

const example = `{"format": 1, "min_plants": 1, "max_plants": 2,
 "types": [{"name": "small", "demand": 45000, "min": 0, "max": 2}],
 "cells": {"biomass": [30000, 20000], "row": [0, 0], "col": [0, 1]},
 "sites": [{"name": "s0", "row": 0, "col": 0, "cost": [-1.2e7], "cells": [0, 1], "gain": [-170.5, -173.1]}]}`

func read(t *testing.T, text string) *optimize.Instance {
	t.Helper()
	in, err := optimize.ReadInstance(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func written(t *testing.T, in *optimize.Instance) string {
	t.Helper()
	var text bytes.Buffer
	if err := optimize.WriteInstance(&text, in); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestAnInstanceSurvivesWritingAndReading(t *testing.T) {
	for seed := range uint64(200) {
		in := synth.Small(seed)
		back, err := optimize.ReadInstance(iotest.OneByteReader(strings.NewReader(written(t, in))))
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		got, want := back.Problem(), in.Problem()
		for i := range got.Sites {
			if len(got.Sites[i].Cells) == 0 {
				got.Sites[i].Cells, got.Sites[i].Gain = nil, nil
			}
		}
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d:\n got %+v\nwant %+v", seed, got, want)
		}
	}
}

func TestOtherSpellingsOfTheSameInstance(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(example)
	for name, text := range map[string]string{
		"a byte order mark": "\ufeff" + example,
		"UTF-16":            utf16,
		"Windows lines":     strings.ReplaceAll(example, "\n", "\r\n") + "\r\n",
		"unknown keys":      strings.Replace(example, `"row": 0,`, `"row": 0, "x": {"cells": [[], {}, null, true, "]\"", -1e999]},`, 1),
		"nulls":             strings.Replace(example, `"format": 1,`, `"budget": null,`, 1),
		"keys reversed": `{"sites": [{"gain": [-170.5, -173.1], "cells": [0.0, 1e0], "cost": [-12000000], "col": 0, "row": 0, "name": "s\u0030"}],
			"cells": {"col": [0, 1], "row": [0, 0], "biomass": [3E+4, 20000]}, "types": [{"max": 2, "demand": 45000, "name": "small"}],
			"max_plants": 2, "min_plants": 1}`,
	} {
		if got, want := read(t, text).Problem(), read(t, example).Problem(); !reflect.DeepEqual(got, want) {
			t.Errorf("%s:\n got %+v\nwant %+v", name, got, want)
		}
	}
}

func TestWhatIsLeftOutSetsNoLimit(t *testing.T) {
	p := read(t, `{"types": [{"name": "a", "demand": 0}], "cells": {"biomass": [1], "row": [4], "col": [4]},
		"sites": [{"name": "s", "cost": [null], "investment": [null], "cells": [], "gain": []}]}`).Problem()
	if p.MaxPlants != nil || p.Types[0].Max != 1 || p.Cells.Row != nil || !math.IsInf(p.Sites[0].Cost[0], 1) {
		t.Errorf("got %+v", p)
	}
}

func TestABadInstanceNamesThePlace(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{example, "", "line 1, column 1: expected an object in { }, but the file ends"},
		{example, "{}", `the key "types" is missing`},
		{example, example + "x", "expected the end of the file"},
		{`]}]}`, `]`, "sites[0] (line 4, column 106)"},
		{`"format": 1`, `"format": 3`, "reads formats 1 and 2"},
		{`"format": 1`, `"max_plants": 1`, `"max_plants" comes twice`},
		{`"format": 1`, `"budget": 5`, "sites[0].investment: has 0 values, not 1"},
		{`"format": 1`, `"require_one_of": ["s9"]`, `no site is named "s9"`},
		{`"format": 1`, `"require_one_of": ["s0", "s0"]`, `require_one_of[1]: repeats "s0"`},
		{`"min_plants": 1`, `"min_plants": 3`, "min_plants: is 3, above max_plants"},
		{`"min": 0`, `"min": -1`, "types[0].min: is -1"},
		{`45000`, `-45000`, "types[0].demand: is -45000"},
		{`45000`, `"45000"`, "types[0].demand (line 2, column 40): expected a number"},
		{`2}]`, `2}, {"name": "small", "demand": 1}]`, `types[1].name: "small" is also`},
		{`20000`, `-1`, "cells.biomass[1]: is -1"},
		{`"row": [0, 0]`, `"row": [0]`, "cells.row: has 1 values, not 2"},
		{`-1.2e7`, `1e30`, "sites[0].cost[0]: is 1e+30"},
		{`-1.2e7`, `1e999`, "too large"},
		{`-1.2e7`, `1, 2`, "sites[0].cost: has 2 values, not 1"},
		{`"cells": [0, 1]`, `"cells": [0, 2]`, "sites[0].cells[1]: is 2, but there are 2 cells"},
		{`"cells": [0, 1]`, `"cells": [1, 1]`, "repeats cell 1"},
		{`"cells": [0, 1]`, `"cells": [0, 0.5]`, "expected a whole number"},
		{`-173.1`, `NaN`, `sites[0].gain (line 4, column 99): expected a number, found "NaN`},
		{`-173.1`, `null`, `expected a number, found "null`},
		{`, -173.1`, ``, "sites[0].gain: has 1 values, not 2"},
		{`"col": 0,`, `"col": 0, "required": true, "forbidden": true,`, "both required and forbidden"},
		{`]}]}`, `]}, {"name": "s0", "cost": [1], "cells": [], "gain": []}]}`, `sites[1].name: "s0" is also`},
	} {
		_, err := optimize.ReadInstance(strings.NewReader(strings.Replace(example, c.old, c.new, 1)))
		if !problem.IsInput(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want an input error with %q", c.new, err, c.want)
		}
	}
}

func TestAFailureToReadIsNotBadInput(t *testing.T) {
	broken := errors.New("broken disk")
	_, err := optimize.ReadInstance(io.MultiReader(strings.NewReader(example[:20]), iotest.ErrReader(broken)))
	if !errors.Is(err, broken) || problem.IsInput(err) {
		t.Errorf("got %v", err)
	}
}

func FuzzReadInstance(f *testing.F) {
	f.Add(example)
	f.Add(heatExample)
	f.Fuzz(func(t *testing.T, text string) {
		in, err := optimize.ReadInstance(strings.NewReader(text))
		if err != nil {
			if !problem.IsInput(err) {
				t.Fatal(err)
			}
			return
		}
		if once := written(t, in); written(t, read(t, once)) != once {
			t.Errorf("reading changes %s", once)
		}
	})
}

func BenchmarkReadInstance(b *testing.B) {
	var text bytes.Buffer
	if err := optimize.WriteInstance(&text, synth.Spread(5, 1).Instance()); err != nil {
		b.Fatal(err)
	}
	b.SetBytes(int64(text.Len()))
	for b.Loop() {
		if _, err := optimize.ReadInstance(bytes.NewReader(text.Bytes())); err != nil {
			b.Fatal(err)
		}
	}
}
