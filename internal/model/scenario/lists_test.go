package scenario

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

func TestPathAndNoDataTakeOneValueOrAList(t *testing.T) {
	for keys, want := range map[string]string{
		"path = 'd.tif'\nnodata = -9":                     `{"path":"d.tif","nodata":-9}`,
		"path = ['a.tif', 'b/*.tif']\nnodata = [1, 3e38]": `{"path":["a.tif","b/*.tif"],"nodata":[1,3e+38]}`,
	} {
		layer := mustRead(t, minimal+"[layers.elevation]\n"+keys+"\n").Layers.Elevation
		text, err := json.Marshal(layer)
		if err != nil || string(text) != want {
			t.Errorf("got %s, %v; want %s", text, err, want)
		}
		var back Layer
		err = json.Unmarshal(text, &back)
		if err != nil || !slices.Equal(back.Paths(), layer.Paths()) || !slices.Equal(back.NoDataValues(), layer.NoDataValues()) {
			t.Errorf("%s came back as %+v, %v", text, back, err)
		}
		if paths := layer.AbsPaths(); len(paths) != len(layer.Paths()) || !strings.HasSuffix(paths[0], "/"+layer.Paths()[0]) {
			t.Errorf("%q became %q", layer.Paths(), paths)
		}
	}
}

func TestKeysOfSourcesAreChecked(t *testing.T) {
	for keys, want := range map[string]string{
		"[layers.elevation]\npath = ['a.tif', 'https://host/b.tif']": "is an address",
		"[layers.elevation]\npath = ['a.tif', '']":                   "empty",
		"[layers.elevation]\npath = []":                              "path is missing",
		"[layers.elevation]\npath = 'a.tif'\nfactor = 0":             "above 0",
		"[layers.region]\npath = 'a.tif'\nfactor = 2":                "no effect",
		"[layers.region]\npath = 'a.shp'\njoin = { path = 't.csv' }": "join.on is missing",
	} {
		if _, err := read(t, minimal+keys+"\n"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", keys, err, want)
		}
	}
}
