package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Go lets the heap double between collections. That is too much for the heap of a large country,
// so it may grow only by this much, or by this share of itself.
const (
	spareHeapBytes   = 500 << 20
	spareHeapPercent = 25
)

// limitSpareHeap sets the collector's pace anew after each collection, unless GOGC has set it.
func limitSpareHeap() {
	if os.Getenv("GOGC") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(min(max(100*spareHeapBytes/(live[0].Value.Uint64()+1), spareHeapPercent), 100)))
	runtime.AddCleanup(new([64]byte), func(struct{}) { limitSpareHeap() }, struct{}{})
}
