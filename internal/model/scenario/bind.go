package scenario

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// The TOML library stops at the first value of a wrong type. Binding them here reports them all.

// maxMagnitude keeps sums and products of a scenario's figures finite and whole numbers exact.
const maxMagnitude = 1e15

func (f *findings) bindTable(path string, values table, target reflect.Value) {
	fields := keysOf(target.Type())
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if field, known := fields[key]; known {
			if _, isList := values[key].([]any); isList && field.Tag.Get("list") != "" {
				field, _ = target.Type().FieldByName(field.Tag.Get("list"))
			}
			f.bind(join(path, key), values[key], target.FieldByIndex(field.Index))
		} else {
			f.unknownKey(path, key, fields)
		}
	}
}

func keysOf(section reflect.Type) map[string]reflect.StructField {
	fields := map[string]reflect.StructField{}
	for field := range section.Fields() {
		if key := field.Tag.Get("toml"); key != "" && key != "-" {
			fields[key] = field
		}
	}
	return fields
}

func (f *findings) bind(key string, value any, target reflect.Value) {
	if value == unreadable {
		f.settle(key)
		return
	}
	if duration, ok := target.Addr().Interface().(*Duration); ok {
		if text, _ := value.(string); duration.UnmarshalText([]byte(strings.ReplaceAll(text, " ", ""))) != nil {
			f.add(key, "is "+describe(value), `write a time with its unit, within quotes, as in "90s", "10m" or "1h30m"`)
		}
		return
	}
	if growth, ok := target.Addr().Interface().(*Growth); ok {
		target = reflect.ValueOf(&growth.Rate).Elem()
		if _, isList := value.([]any); isList {
			target = reflect.ValueOf(&growth.Factors).Elem()
		}
	}
	switch target.Kind() {
	case reflect.Pointer:
		target.Set(reflect.New(target.Type().Elem()))
		f.bind(key, value, target.Elem())
	case reflect.Struct:
		if values, ok := f.asTable(key, value); ok {
			f.bindTable(key, values, target)
		}
	case reflect.Map:
		f.bindMap(key, value, target)
	case reflect.Slice:
		f.bindList(key, value, target)
	case reflect.String:
		f.bindText(key, value, target)
	case reflect.Bool:
		yes, isBool := value.(bool)
		if target.SetBool(yes); !isBool {
			f.add(key, "is "+describe(value), "write true or false, with no quotes")
		}
	default:
		f.bindNumber(key, value, target)
	}
}

func (f *findings) asTable(key string, value any) (table, bool) {
	values, ok := value.(table)
	if ok {
		return values, true
	}
	remedy := fmt.Sprintf("make it a section, with the line [%s] above its keys", display(key))
	if _, isList := value.([]any); isList {
		remedy = fmt.Sprintf("there is only one, so write [%s] with single brackets", display(key))
	} else if text, isText := value.(string); isText && strings.HasPrefix(key, "layers.") {
		remedy += fmt.Sprintf(", such as path = %q", text)
	}
	f.add(key, "is "+describe(value), remedy)
	return nil, false
}

func (f *findings) bindMap(key string, value any, target reflect.Value) {
	values, _ := f.asTable(key, value)
	target.Set(reflect.MakeMap(target.Type()))
	for _, name := range slices.Sorted(maps.Keys(values)) {
		item := reflect.New(target.Type().Elem()).Elem()
		f.bind(join(key, name), values[name], item)
		target.SetMapIndex(reflect.ValueOf(name), item)
	}
}

func (f *findings) bindList(key string, value any, target reflect.Value) {
	items, isList := value.([]any)
	if !isList {
		if target.Type().Elem().Kind() == reflect.Struct {
			f.add(key, "is a list of sections", fmt.Sprintf("begin each with [[%s]], in double brackets", key))
			return
		}
		// One number would be read as the first year's share, where a rate for every year or a count of years was meant.
		if key == "finance.depreciation" || key == "finance.construction" {
			f.add(key, "is "+describe(value), "give a list with the share of the investment for each year, as in [0.5, 0.3, 0.2]")
			return
		}
		items = []any{value}
	}
	target.Set(reflect.MakeSlice(target.Type(), len(items), len(items)))
	for i, item := range items {
		f.bind(entry(key, i), item, target.Index(i))
		if f.isSettled(entry(key, i)) && target.Type().Elem().Kind() != reflect.Struct {
			f.settle(key)
		}
	}
}

func (f *findings) bindText(key string, value any, target reflect.Value) {
	text, isText := value.(string)
	if whole, isWhole := value.(int64); isWhole {
		text, isText = strconv.FormatInt(whole, 10), true
		if strings.HasSuffix(key, ".crs") {
			text = "EPSG:" + text
		}
	}
	if typed := f.origins[key].typed; !isText && typed != "" {
		text, isText = typed, true
	}
	isFilter := strings.HasSuffix(key, ".where")
	switch {
	case !isText:
		f.add(key, "is "+describe(value), "it must be text, within double quotes")
	case strings.ContainsRune(text, 0) || !isFilter && strings.Map(printable, text) != text:
		f.add(key, fmt.Sprintf("is %q, with a control character in it", text),
			`within double quotes \t and \n mean a tab and a new line, so write a path with forward slashes`)
	default:
		target.SetString(text)
	}
}

func (f *findings) bindNumber(key string, value any, target reflect.Value) {
	amount, isNumber := value.(float64)
	whole, isWhole := value.(int64)
	if isWhole {
		amount, isNumber = float64(whole), true
	}
	_, isText := value.(string)
	switch {
	case isText:
		f.add(key, "is "+describe(value), "write a number, with a decimal point and no quotes or unit")
	case !isNumber:
		f.add(key, "is "+describe(value), "it must be a number")
	case strings.HasSuffix(display(key), ".nodata"):
		f.bindNoData(key, amount, target)
	case target.CanUint() && isWhole && whole >= 0:
		target.SetUint(uint64(whole))
	case math.IsNaN(amount) || math.Abs(amount) > maxMagnitude:
		f.wrong(key, amount, "give an ordinary number, or leave the key out")
	case target.CanFloat():
		target.SetFloat(amount)
	case target.CanUint():
		f.wrong(key, amount, "it must be a whole number, 0 or more")
	case amount != math.Trunc(amount):
		f.wrong(key, amount, "it must be a whole number")
	default:
		target.SetInt(int64(amount))
	}
}

// bindNoData allows the huge values that rasters use for no data. JSON has no way to keep NaN.
func (f *findings) bindNoData(key string, mark float64, target reflect.Value) {
	if math.IsNaN(mark) || math.IsInf(mark, 0) {
		f.wrong(key, mark, "leave the key out: NaN and infinity always count as no data")
		return
	}
	target.SetFloat(mark)
}

func describe(value any) string {
	switch value := value.(type) {
	case string:
		return fmt.Sprintf("the text %q", value)
	case table:
		return "a section"
	case []any:
		return "a list"
	}
	return fmt.Sprint(value)
}
