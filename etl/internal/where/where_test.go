package where

import (
	"strconv"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// match applies a condition to one row, in which only kv is typed as a number.
func match(condition string) (bool, error) {
	row := map[string]*string{
		"kv": new("66.0"), "code": new("09"), "size": new("100"), "name": new("O'Higgins"), "año de alta": new("2020-01-31"),
		"commas": new("20000,110000"), "decimal": new("20000,11"), "stated": new("20000,1100"),
		"volts": new("20000;380000"), "array": new("{1,3}"), "rating": new("66 kV"), "open": new("t"), "note": new("n/a"), "town": new("Vilcu\u0301n"),
	}
	filter, err := Parse(condition)
	if err != nil {
		return false, err
	}
	var columns []Column
	var values []*string
	for _, name := range filter.Fields {
		parse := func(text string) (float64, error) { return strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64) }
		columns, values = append(columns, Column{Numeric: name == "kv", DecimalComma: name == "stated", ParseNumber: parse}), append(values, row[name])
	}
	return filter.Match(columns, values)
}

var conditions = map[string]bool{
	"kv <= 220": true, "kv <= '220'": true, "kv = '66'": true, "kv == 66 AND NOT kv != 66": true, "kv > 6.6e1": false,
	"code = '09'": true, "code = '9'": false, "code = 9": true, "size > '20'": true, "town = 'Vilcún'": true,
	"name = 'O''Higgins'": true, "name = 'o''higgins '": true, "lower(name) like 'o''higgins'": true,
	"name like 'O_H%g%s'": true, "name like 'o%'": false, "name ilike 'o%'": true, "name not like '%x'": true, "name like 'O'": false,
	`"año de alta" between '2020-01-01' and '2020-12-31'`: true, "kv not between 1 and 66": false,
	"code in ('08', '09')": true, "code not in ('08', '09')": false, "code not in ('08', null)": false,
	"absent is null": true, "absent is not null": false, "absent <> 1": false, "not (absent = 1)": false,
	"absent = 1 or kv = 66": true, "not (absent = 1 and kv = 1)": true, "not (absent = 1 or kv = 1)": false, "coalesce(absent, 5) = 5": true,
	"kv = 66 or kv = 1 and kv = 2": true, "(kv = 66 or kv = 1) and kv = 2": false, "2 + kv * -2 = -130": true, "kv / 0 is null": true,
	"cast(kv / 7 as integer) = 9": true, "cast(kv AS text) like '6_'": true,
	"volts >= '110000'": true, "volts > 380000": false, "volts between 100000 and 220000": false, "volts / 1000 = 20": true, "volts = '380000'": true,
	"volts = '20000;380000'": true, "volts like '%;%'": true, "array in (2, 3)": true, "rating = '66 kV'": true, "rating > '20 kV'": true,
	"commas >= 110000": true, "commas >= '110000'": true, "decimal between 20000.1 and 20000.2": true, "stated between 20000.1 and 20000.2": true,
	"open": true, "open = true": true, "open is not true": false, "note <> 'n/a' and note > 1": false,
	"substr(name, 3, 4) || length(code) = 'Higg2'": true, "substr(name, 1e300) = ''": true, "abs(0 - kv) % 10 = 6": true,
}

func TestConditions(t *testing.T) {
	for condition, want := range conditions {
		if got, err := match(condition); got != want || err != nil {
			t.Errorf("%s: got %v, %v", condition, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for condition, words := range map[string]string{
		"kv = 1; drop table t": "; drop", "kv = 1 -- and more": "--", "kv = 1 union select 1": "union", "@file": "@file",
		"kv in (select 1)": "select", "pg_sleep(9) is null": "pg_sleep", "name = 'open": "'open", "kv =": "too soon", "kv is 1": "IS",
		"lower(name, 1) = ''": "arguments", "note > 1": "n/a", "rating >= '110'": "66 kV", "rating < '110 kV'": "66 kV", "name > '110'": "Higgins",
		"name": "truth", strings.Repeat("(", 200): "nested",
	} {
		if _, err := match(condition); !problem.IsInput(err) || !strings.Contains(err.Error(), words) {
			t.Errorf("%s: got %v, want a refusal with %q", condition, err, words)
		}
	}
}

func FuzzMatch(f *testing.F) {
	for condition := range conditions {
		f.Add(condition)
	}
	f.Fuzz(func(t *testing.T, condition string) {
		holds, err := match(condition)
		if err != nil && !problem.IsInput(err) {
			t.Fatal(err)
		}
		if opposite, _ := match("not (" + condition + ")"); err == nil && holds && opposite {
			t.Fatal("both it and its negation hold")
		}
	})
}
