package main

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// paceCollector lets a small heap triple between collections, as proofs make much short-lived garbage, and a large
// one grow less. A fixed memory limit would have the collector run without pause once the live heap has reached it.
func paceCollector() {
	const wanted, leastPercent, mostPercent = 400 << 20, 40, 200
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	room := 100*int64(wanted)/int64(live[0].Value.Uint64()+1) - 100
	debug.SetGCPercent(int(min(max(room, leastPercent), mostPercent)))
	runtime.AddCleanup(new([64]byte), func(struct{}) { paceCollector() }, struct{}{}) // after the next collection
}
