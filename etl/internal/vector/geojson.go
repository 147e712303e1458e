package vector

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// checkGeoJSON refuses two mistakes that GDAL accepts silently. It takes a second spelling of a field for another
// field. And by its version it either drops a feature whose type is misspelt, or cuts the decimals off its numbers.
func (s *Set) checkGeoJSON(path string, info gdal.LayerInfo) error {
	for _, named := range s.fields {
		spellings := slices.DeleteFunc(slices.Clone(info.Fields), func(column string) bool { return !named.isSpelt(column) })
		if len(spellings) > 1 && named.key != "" {
			return &problem.Input{Cause: fmt.Sprintf("its features spell one field as %q", spellings), Remedy: "spell it in one way"}
		}
	}
	if members := countMembers(path); members > info.Features {
		return &problem.Input{
			Cause:  fmt.Sprintf(`%d of its %d features lack "type": "Feature"`, members-info.Features, members),
			Remedy: "use that exact spelling in each",
		}
	}
	return nil
}

// countMembers counts the objects in a collection's features, as far as the file is strict JSON.
func countMembers(path string) (members int) {
	file, err := os.Open(path)
	if err != nil {
		return 0
	}
	defer file.Close()
	decoder := json.NewDecoder(file)
	var value json.RawMessage
	if _, err := decoder.Token(); err != nil {
		return 0
	}
	for {
		token, err := decoder.Token()
		if key, _ := token.(string); strings.EqualFold(key, "features") {
			break
		}
		if err != nil || decoder.Decode(&value) != nil {
			return 0
		}
	}
	if token, _ := decoder.Token(); token != json.Delim('[') {
		return 0
	}
	for decoder.More() && decoder.Decode(&value) == nil {
		if value[0] == '{' {
			members++
		}
	}
	return members
}
