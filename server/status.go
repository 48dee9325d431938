package server

import (
	"go.lsp.dev/protocol"

	"loopscope/analysis"
)

const methodStatus = "loopscope/status"

type statusParams struct {
	URI     documentURI  `json:"uri"`
	Version int32        `json:"version"`
	Running bool         `json:"running"`
	Methods []statusMark `json:"methods"`
	Loops   []statusMark `json:"loops"`
}

type statusMark struct {
	Name    string          `json:"name,omitzero"`
	Range   protocol.Range  `json:"range"`
	Status  analysis.Status `json:"status"`
	Caveats []string        `json:"caveats,omitempty"` // of a proved method, and of its loops
}

func (s *server) sendStatus(view *snapshot) {
	if !s.client.wantsStatus {
		return
	}
	params := statusParams{URI: view.uri, Version: view.version, Running: view.running, Methods: []statusMark{}, Loops: []statusMark{}}
	marked := map[analysis.Span]int{}
	for _, method := range view.verdicts().Methods {
		if method.Status == analysis.Skipped {
			continue
		}
		var caveats []string
		if method.HasCaveats() {
			caveats = method.Caveats
		}
		params.Methods = append(params.Methods,
			statusMark{method.Name, view.rangeOf(method.NameSpan), view.settled(method.Shown()), caveats})
		for _, loop := range view.file.LoopStatuses(method) {
			mark := statusMark{Range: view.rangeOf(loop.Keyword), Status: view.settled(loop.Status), Caveats: caveats}
			if i, isMarked := marked[loop.Keyword]; isMarked { // by the method around this one
				params.Loops[i] = mark
			} else {
				marked[loop.Keyword], params.Loops = len(params.Loops), append(params.Loops, mark)
			}
		}
	}
	s.notify(methodStatus, params)
}

// settled keeps what no solver will decide from staying pending.
func (v *snapshot) settled(status analysis.Status) analysis.Status {
	if status == analysis.Pending && !v.running {
		return analysis.Unknown
	}
	return status
}
