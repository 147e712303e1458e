package files

import (
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
)

// CheckShapefile is needed because GDAL pairs shapes with whatever rows there are, as when a .dbf is from another version.
func CheckShapefile(path string) error {
	if Ext(path) != ".shp" {
		return nil
	}
	members, err := Members(path)
	counts := map[string]int{}
	for _, member := range members {
		const indexHeaderWords, wordsPerShape = 50, 4
		switch head, _ := Head(member); {
		case len(head) < 32 || !strings.EqualFold(stem(member), stem(path)):
		case Ext(member) == ".shx":
			counts[".shx"] = (int(binary.BigEndian.Uint32(head[24:])) - indexHeaderWords) / wordsPerShape
		case Ext(member) == ".dbf":
			counts[".dbf"] = int(binary.LittleEndian.Uint32(head[4:]))
		}
	}
	if len(counts) == 2 && counts[".shx"] != counts[".dbf"] {
		return gdal.Unreadable(fmt.Sprintf("it has %d shapes, but its .dbf has %d rows", counts[".shx"], counts[".dbf"]))
	}
	return err
}
