package server

import (
	"sync"

	"loopscope/analysis"
)

// derived is what takes work on a whole file. It is done at most once for a text, its settings and its dependencies.
type derived struct {
	outline func() *analysis.Report
	loops   func() []*analysis.Loop
}

func newDerived(file *analysis.File, settings analysis.Settings) *derived {
	return &derived{
		outline: sync.OnceValue(func() *analysis.Report { return file.Outline(settings) }),
		loops:   sync.OnceValue(file.Loops),
	}
}
