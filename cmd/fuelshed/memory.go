package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Go lets the heap double between collections. A large heap here is mostly plain numbers, which are cheap to collect,
// so it may grow only by this much, or by this share of itself.
const (
	spareHeapBytes   = 200 << 20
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
