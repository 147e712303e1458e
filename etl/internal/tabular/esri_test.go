package tabular

import (
	"context"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

const esriHeader = "ncols 2\nnrows 2\nxllcorner 700000\nyllcorner 5708000\ncellsize 1000\n"

func plainEsri(ctx context.Context, text, decimal string) (copied string, wasPlain bool, err error) {
	grid, err := SurveyEsri(ctx, scenario.Layer{Role: scenario.RoleBiomass, Path: "b.asc", Decimal: decimal}, strings.NewReader(text))
	if err != nil {
		return "", false, err
	}
	var out strings.Builder
	err = grid.WritePlain(ctx, &out)
	return out.String(), grid.Plain, err
}

func TestEsriSpellings(t *testing.T) {
	for _, c := range []struct {
		text, decimal, want string
		plain               bool
	}{
		{esriHeader + "1.234 2e1\r\n-3\r\n4\x1a", "", "-1e+300\n1.234 20\n-3 4\n", true},
		{esriHeader + "1,5 2,250\n3 4", "", "-1e+300\n1.5 2.25\n3 4\n", false},
		{esriHeader + "1,234 2.5\n3 4", "", "-1e+300\n1234 2.5\n3 4\n", false},
		{esriHeader + "1,234 2\n3 4", ".", "-1e+300\n1234 2\n3 4\n", false},
		{esriHeader + "1.234 2\n3 4", ",", "-1e+300\n1234 2\n3 4\n", false},
		{esriHeader + "NODATA_value -9999,0\n1,234 2\n3 4", "", "-9999\n1.234 2\n3 4\n", false},
		{esriHeader + "NODATA_value nan\nnan 1.234\n3 4", "", "-1e+300\n-1e+300 1.234\n3 4\n", false},
		{esriHeader + "NODATA -1\n1 NA\n3 4", "", "-1\n1 -1\n3 4\n", false},
		{" " + esriHeader + "1 2\n3 4", "", "-1e+300\n1 2\n3 4\n", false},
	} {
		got, plain, err := plainEsri(t.Context(), c.text, c.decimal)
		if want := esriHeader + "nodata_value " + c.want; err != nil || got != want || plain != c.plain {
			t.Errorf("%q: got %q, plain %v, %v; want %q", c.text, got, plain, err, want)
		}
	}
}

func TestDoubtfulEsriGridsAreRefused(t *testing.T) {
	for text, words := range map[string]string{
		esriHeader + "1,234 2\n3 4":    `set decimal = "."`,
		esriHeader + "1,5 2.5\n3 4":    "different decimal marks",
		esriHeader + "1 2\r\n3 4-5":    `line 7: "4-5"`,
		esriHeader + "1 2 3\r4":        "line 6: this row has 3 values",
		esriHeader + "1 2\n3":          "truncated",
		"ncols 1 nrows 1 dx 1,000\n1":  `the header has "1,000"`,
		"ncols 1 nrows 1 dx metre\n1":  "not a number",
		"ncols -1 nrows -1 dx 1000\n1": "whole numbers",
	} {
		if _, _, err := plainEsri(t.Context(), text, ""); !problem.IsInput(err) || !strings.Contains(err.Error(), words) {
			t.Errorf("%q: got %v, want %q", text, err, words)
		}
	}
}

func FuzzEsri(f *testing.F) {
	f.Add(esriHeader + "1.5 2e1\n-3 4\n")
	f.Add(esriHeader + "NODATA_value nan\r\nnan 2,5\r\n1.000,5 4")
	f.Fuzz(func(t *testing.T, text string) {
		copied, _, err := plainEsri(t.Context(), text, "")
		if err != nil {
			if !problem.IsInput(err) {
				t.Fatal(err)
			}
			return
		}
		if again, plain, err := plainEsri(t.Context(), copied, ""); err != nil || !plain || again != copied {
			t.Fatalf("the copy %q reads as %q, plain %v, %v", copied, again, plain, err)
		}
	})
}
