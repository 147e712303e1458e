package schedule

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	weekdayNames = []string{"sun", "mon", "tue", "wed", "thu", "fri", "sat"}
	// rangeToSeven matches "7", "5-7" and "mon-7/2", and captures the first day and the step.
	rangeToSeven = regexp.MustCompile(`^(?:(\w+)-)?0?7(?:/([1-9]\d?))?$`)
)

// sundayAsZero rewrites the weekday 7, which is Sunday in system cron, for a library that knows only 0 to 6.
func sundayAsZero(expression string) string {
	const weekdayField = 4
	fields := strings.Fields(expression)
	if len(fields) != weekdayField+1 {
		return expression
	}
	items := strings.Split(fields[weekdayField], ",")
	for i, item := range items {
		items[i] = listDays(item)
	}
	fields[weekdayField] = strings.Join(items, ",")
	return strings.Join(fields, " ")
}

// listDays turns a range that ends at 7 into a list. It leaves anything else for the library to read or refuse.
func listDays(item string) string {
	match := rangeToSeven.FindStringSubmatch(item)
	if match == nil {
		return item
	}
	if match[1] == "" {
		return "0"
	}
	first, err := strconv.Atoi(match[1])
	if err != nil {
		first = slices.Index(weekdayNames, strings.ToLower(match[1]))
	}
	if first < 0 || first > 7 {
		return item
	}
	step, _ := strconv.Atoi(match[2])
	var days []string
	for day := first; day <= 7; day += max(step, 1) {
		days = append(days, strconv.Itoa(day%7))
	}
	return strings.Join(days, ",")
}
