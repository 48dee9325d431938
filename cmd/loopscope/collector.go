package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// paceCollector lets a small heap triple between collections, as proofs make much short-lived garbage.
func paceCollector() {
	debug.SetGCPercent(200)
	if os.Getenv("GOMEMLIMIT") == "" {
		limitMemory()
	}
}

// limitMemory holds a large heap down. The limit stays above what is live, or the collector would run without pause.
func limitMemory() {
	const wanted, leastRoomPercent = 380 << 20, 50
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetMemoryLimit(max(wanted, int64(live[0].Value.Uint64())*(100+leastRoomPercent)/100))
	runtime.AddCleanup(new([64]byte), func(struct{}) { limitMemory() }, struct{}{}) // after the next collection
}
