package tabular

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

func TestMatrixSpellings(t *testing.T) {
	for _, content := range []string{
		"1.5 2 1000\n4 NA 6\n",
		"  1.5    2  1e3 \n\n  4 -9999    6\n",
		"1,5\t2\t1.000\r\n4\t\t6\r\n\r\n",
		"1.5\t\t2\t\t1000\n4\t\tnan\t\t6\n",
		"Biomass 2026;;;\n;;;\n1,5;2;1 000;\n4;;6;\n;;;\n",
		"# tonnes\n1.5,2,\"1,000\"\n4,,6\nSource: survey",
		"1.5, 2, 1000\n4, NaN, 6\n",
		"1,5 2 1000\n4 - 6\n",
	} {
		values, err := ReadMatrix(onDisk(t, scenario.Layer{NoData: new(-9999.0)}, content), 2, 3)
		if got := fmt.Sprint(values); err != nil || got != "[1.5 2 1000 4 NaN 6]" {
			t.Errorf("%q: got %s, %v", content, got, err)
		}
	}
}

func TestMatrixRefusals(t *testing.T) {
	for content, words := range map[string][]string{
		"1 2\n3 4\n5 6\n":               {"3 rows of 2", "2 rows of 3"},
		"1 2 3\n4 5\n":                  {"line 2", "2 values"},
		"#DIV/0! 2 3\n4 5 6\n":          {"line 1", "#DIV/0!"},
		"1 2 3\n4 x 6\n":                {"line 2", `"x"`},
		"1,5,2,5,3,5\n1,5,2,5,3,5\n":    {"line 1", "6 values"},
		"1.250 2 3\n4 5 6\n":            {"1.25 or 1250", "decimal"},
		"1.5 2 3\n4 5,5 6\n":            {"decimal marks"},
		"xllcorner 5\n1 2 3\n4 5 6\n":   {".asc"},
		"nothing\n":                     {"no rows"},
		"1;2;3\n1;2;3\n4;5;6\n;;\n;;\n": {"3 rows"},
	} {
		_, err := ReadMatrix(onDisk(t, scenario.Layer{}, content), 2, 3)
		wantRefusal(t, err, words...)
	}
}

// Whatever the locale, a matrix is read exactly or refused with a request for the decimal mark.
func TestLocalesNeverMisread(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	locales := []string{"en", "de", "es", "fr", "de-CH", "pt-BR", "sv"}
	asked := 0
	for range 2000 {
		printer := message.NewPrinter(language.MustParse(locales[random.IntN(len(locales))]))
		var texts []string
		var want []float64
		for range 2 {
			digits := random.IntN(5)
			value, _ := strconv.ParseFloat(strconv.FormatFloat(random.NormFloat64()*float64(int(1)<<random.IntN(24)), 'f', digits, 64), 64)
			texts, want = append(texts, printer.Sprintf("%."+strconv.Itoa(digits)+"f", value)), append(want, value)
		}
		got, err := origin{}.matrix(strings.Join(texts, ";"), 1, 2)
		if err != nil && strings.Contains(err.Error(), "set decimal") {
			asked++
		} else if err != nil || got[0] != want[0] || got[1] != want[1] {
			t.Fatalf("%q: got %v, %v, want %v", texts, got, err, want)
		}
	}
	if asked == 0 || asked > 400 {
		t.Errorf("asked for the mark %d times in 2000", asked)
	}
}

func FuzzMatrix(f *testing.F) {
	f.Add("title\n1,5;2;\"3\"\n4;;6e2\n", uint8(2), uint8(3))
	f.Add("1 2\n\t\n3 4", uint8(2), uint8(2))
	f.Fuzz(func(t *testing.T, text string, height, width uint8) {
		rows, columns := max(int(height), 1), max(int(width), 1)
		values, err := origin{}.matrix(text, rows, columns)
		if err != nil && !problem.IsInput(err) || err == nil && len(values) != rows*columns {
			t.Fatalf("got %d values, %v", len(values), err)
		}
	})
}
