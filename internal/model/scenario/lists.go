package scenario

import (
	"bytes"
	"encoding/json"
)

// A layer's path and nodata each take one value or a list. The tag "list" names the field that holds the list.

// Paths lists the layer's files, folders and patterns as the scenario wrote them.
func (l Layer) Paths() []string {
	if l.Path != "" {
		return []string{l.Path}
	}
	return l.PathList
}

// AbsPaths is Paths, starting from the scenario's folder.
func (l Layer) AbsPaths() []string {
	if l.AbsPath != "" {
		return []string{l.AbsPath}
	}
	return l.absPathList
}

// NoDataValues lists what the scenario says stands for no data.
func (l Layer) NoDataValues() []float64 {
	if l.NoData != nil {
		return []float64{*l.NoData}
	}
	return l.NoDataList
}

// oneOrMany is a list that JSON holds as a bare value when it has one item.
type oneOrMany[T string | float64] []T

func (m oneOrMany[T]) MarshalJSON() ([]byte, error) {
	if len(m) == 1 {
		return json.Marshal(m[0])
	}
	return json.Marshal([]T(m))
}

func (m *oneOrMany[T]) UnmarshalJSON(text []byte) error {
	if bytes.HasPrefix(text, []byte("[")) {
		return json.Unmarshal(text, (*[]T)(m))
	}
	*m = make([]T, 1)
	return json.Unmarshal(text, &(*m)[0])
}

type (
	layerKeys Layer
	layerJSON struct {
		Path oneOrMany[string] `json:"path,omitempty"`
		layerKeys
		NoData oneOrMany[float64] `json:"nodata,omitempty"`
	}
)

// MarshalJSON implements json.Marshaler.
func (l Layer) MarshalJSON() ([]byte, error) {
	return json.Marshal(layerJSON{Path: l.Paths(), layerKeys: layerKeys(l), NoData: l.NoDataValues()})
}

// UnmarshalJSON implements json.Unmarshaler.
func (l *Layer) UnmarshalJSON(text []byte) error {
	var stored layerJSON
	err := json.Unmarshal(text, &stored)
	*l = Layer(stored.layerKeys)
	if l.PathList = stored.Path; len(stored.Path) == 1 {
		l.Path, l.PathList = stored.Path[0], nil
	}
	if l.NoDataList = stored.NoData; len(stored.NoData) == 1 {
		l.NoData, l.NoDataList = &stored.NoData[0], nil
	}
	return err
}
