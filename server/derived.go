package server

import (
	"sync"

	"loopscope/analysis"
)

// derived is work that is done at most once for a text, its settings and its dependencies.
type derived struct {
	assistant  analysis.Assistant
	outline    func() *analysis.Report
	loops      func() []*analysis.Loop
	highlights func() []analysis.Highlight
	frames     sync.Map // from a loop's span to what it changes
}

func newDerived(file *analysis.File, settings analysis.Settings) *derived {
	return &derived{
		assistant:  file.Assistant(settings),
		outline:    sync.OnceValue(func() *analysis.Report { return file.Outline(settings) }),
		loops:      sync.OnceValue(file.Loops),
		highlights: sync.OnceValue(file.Assistant(settings).Highlights),
	}
}

// changes is the loop's worked-out frame, from the proof if one has reached it.
func (v *snapshot) changes(loop *analysis.Loop, treated analysis.LoopReport) []string {
	if treated.Frame != nil {
		return treated.Frame
	}
	known, found := v.frames.Load(loop.Span)
	if !found {
		known, _ = v.frames.LoadOrStore(loop.Span, loop.Changes(v.settings))
	}
	names, _ := known.([]string)
	return names
}
