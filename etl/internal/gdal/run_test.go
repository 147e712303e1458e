package gdal

import "testing"

func TestWindowsLineEndsAreRead(t *testing.T) {
	const report = `INFO: Open of x\r\n\r\nLayer name: roads\r\nGeometry: Line String\r\nFeature Count: 7\r\n`
	out, err := call{program: "printf", args: []string{report}}.output(t.Context())
	if layers := parseLayers(string(out)); err != nil || len(layers) != 1 || layers[0].Name != "roads" || layers[0].Features != 7 {
		t.Errorf("got %+v, %v", layers, err)
	}
}
