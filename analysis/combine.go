package analysis

import (
	"context"
	"maps"
	"slices"
)

// Combine gives the edits of inferences that were each made for the file as it is, by the offset of their method.
// A plain method that gains annotations asks more of its callers and may tell them less. So one that is not proved
// beside the others' edits loses its own, and its inference is changed to say so.
func (p *Prover) Combine(ctx context.Context, f *File, s Settings, inferences map[int]*Inference) (_ []Fix, err error) {
	defer recoverAs(&err)
	offsets := slices.Sorted(maps.Keys(inferences))
	for {
		var edits []Fix
		for _, offset := range offsets {
			for _, edit := range inferences[offset].Edits {
				if !slices.Contains(edits, edit) { // two methods may need the same modifier on a third
					edits = append(edits, edit)
				}
			}
		}
		edited, isSettled := newFile(f.workspace, f.path, f.Edited(edits)), true
		for _, offset := range offsets {
			own := inferences[offset]
			if !s.All || own.Method.Status != Proved || len(own.Edits) == len(edits) {
				continue
			}
			task, err := p.taskAt(edited, movedBy(edits, offset), s)
			if err != nil {
				return nil, err
			}
			verdict, _ := verdictOf(ctx, task, false)
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if verdict.Status != Proved {
				isSettled = isSettled && len(own.Edits) == 0
				*own = Inference{Method: verdict, Message: "`" + verdict.Name + "` is not proved beside what is " +
					"written for the other methods, so nothing is written for it: " + obstacle(verdict)}
			}
		}
		if isSettled {
			return edits, nil
		}
	}
}

// movedBy is where an offset is after some edits, none of which replaces it.
func movedBy(edits []Fix, offset int) int {
	moved := offset
	for _, edit := range edits {
		if edit.Span.End <= offset {
			moved += len(edit.Text) - (edit.Span.End - edit.Span.Start)
		}
	}
	return moved
}
