package server

import (
	"encoding/json"
	"fmt"
	"path"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"loopscope/server/internal/position"
)

// questions ask the server about a marker or a file, and write its answer as text.
var questions = map[string]func(p *project, place, argument string) string{
	"hover":       (*project).askHover,
	"complete":    (*project).askCompletion,
	"definition":  func(p *project, place, _ string) string { return p.askLocations("textDocument/definition", place) },
	"references":  func(p *project, place, _ string) string { return p.askLocations("textDocument/references", place) },
	"prepare":     (*project).askPrepareRename,
	"rename":      (*project).askRename,
	"tokens":      (*project).askTokens,
	"lenses":      (*project).askLenses,
	"hints":       (*project).askHints,
	"status":      (*project).askStatus,
	"actions":     (*project).askActions,
	"diagnostics": (*project).askDiagnostics,
	"check":       (*project).askToCheck,
	"write":       (*project).askToWrite,
	"run":         (*project).runAction,
}

func lines(all []string) string {
	if len(all) == 0 {
		return ""
	}
	return strings.Join(all, "\n") + "\n"
}

func textIn(m *position.Mapper, r protocol.Range) string {
	return m.Text()[m.Offset(r.Start):m.Offset(r.End)]
}

func (p *project) askHover(place, _ string) string {
	var hover struct{ Contents struct{ Value string } }
	p.call("textDocument/hover", p.at(place), &hover)
	return lines(strings.FieldsFunc(hover.Contents.Value, func(r rune) bool { return r == '\n' }))
}

type textEdit struct {
	Range   protocol.Range
	NewText string
}

// askCompletion gives "[replaced→inserted]" for each item.
func (p *project) askCompletion(place, _ string) string {
	var items []struct{ TextEdit textEdit }
	p.call("textDocument/completion", p.at(place), &items)
	var all []string
	for _, item := range items {
		all = append(all, fmt.Sprintf("[%s→%s]", textIn(p.read(p.uri(p.markers[place].file)), item.TextEdit.Range), item.TextEdit.NewText))
	}
	return lines(all)
}

func (p *project) askLocations(method, place string) string {
	var locations []struct {
		URI   string
		Range protocol.Range
	}
	p.call(method, p.at(place), &locations)
	var all []string
	for _, l := range locations {
		text := p.read(l.URI)
		marked, _ := text.Replace(l.Range, "‹"+textIn(text, l.Range)+"›")
		all = append(all, path.Base(l.URI)+": "+strings.TrimSpace(strings.Split(marked.Text(), "\n")[l.Range.Start.Line]))
	}
	return lines(all)
}

func (p *project) askPrepareRename(place, _ string) string {
	var r *protocol.Range
	if err := p.try("textDocument/prepareRename", p.at(place), &r); err != nil {
		return fmt.Sprintln(err)
	} else if r == nil {
		return ""
	}
	return fmt.Sprintln(textIn(p.read(p.uri(p.markers[place].file)), *r))
}

type workspaceEdit struct {
	DocumentChanges []struct {
		TextDocument struct{ URI string }
		Edits        []textEdit
	}
}

// changedLines are the lines that an edit brings into the files.
func (p *project) changedLines(edit workspaceEdit) string {
	var all []string
	for _, change := range edit.DocumentChanges {
		text := p.read(change.TextDocument.URI)
		before := strings.Split(text.Text(), "\n")
		for _, e := range slices.Backward(change.Edits) {
			text, _ = text.Replace(e.Range, e.NewText)
		}
		for line := range strings.SplitSeq(text.Text(), "\n") {
			if !slices.Contains(before, line) {
				all = append(all, path.Base(change.TextDocument.URI)+": "+strings.TrimSpace(line))
			}
		}
	}
	return lines(all)
}

func (p *project) askRename(place, name string) string {
	params := p.at(place)
	params["newName"] = name
	var edit workspaceEdit
	if err := p.try("textDocument/rename", params, &edit); err != nil {
		return fmt.Sprintln(err)
	}
	return p.changedLines(edit)
}

func (p *project) askTokens(file, _ string) string {
	var tokens struct{ Data []uint32 }
	p.call("textDocument/semanticTokens/full", p.at(file), &tokens)
	var all strings.Builder
	var at protocol.Position
	for token := range slices.Chunk(tokens.Data, 5) {
		if token[0] > 0 {
			at = protocol.Position{Line: at.Line + token[0]}
			fmt.Fprintf(&all, "\n%d:", at.Line+1)
		}
		at.Character += token[1]
		word := textIn(p.read(p.uri(file)), protocol.Range{Start: at, End: protocol.Position{Line: at.Line, Character: at.Character + token[2]}})
		fmt.Fprintf(&all, " %s=%s%s", word, p.legend.TokenTypes[token[3]], strings.Repeat("!", int(token[4])))
	}
	return fmt.Sprintln(strings.TrimSpace(all.String()))
}

func (p *project) askLenses(file, _ string) string {
	var lenses []struct {
		Range   protocol.Range
		Command object
	}
	p.call("textDocument/codeLens", p.at(file), &lenses)
	var all []string
	for _, lens := range lenses {
		var result previewResult
		if lens.Command["command"] == checkMethod { // which would change the answers that follow
			result.URI = checkMethod
		} else if err := p.try("workspace/executeCommand", lens.Command, &result); err != nil {
			result.URI = err.Error()
		}
		all = append(all, fmt.Sprintf("%s: %s → %s", textIn(p.read(p.uri(file)), lens.Range), lens.Command["title"], path.Base(result.URI)))
	}
	return lines(all)
}

func (p *project) askHints(file, _ string) string {
	var hints []struct {
		Position protocol.Position
		Label    string
	}
	p.call("textDocument/inlayHint", p.at(file), &hints)
	var all []string
	for _, hint := range hints {
		before := textIn(p.read(p.uri(file)), protocol.Range{Start: protocol.Position{Line: hint.Position.Line}, End: hint.Position})
		all = append(all, strings.TrimSpace(before)+" ‹"+hint.Label+"›")
	}
	return lines(all)
}

func (p *project) askStatus(file, _ string) string {
	status := p.awaitStatus(p.uri(file), isSettled)
	var all []string
	for _, mark := range slices.Concat(status.Methods, status.Loops) {
		all = append(all, fmt.Sprintf("%d %s: %s", mark.Range.Start.Line+1, textIn(p.read(p.uri(file)), mark.Range), mark.Status))
		for _, caveat := range mark.Caveats {
			all = append(all, "  "+caveat)
		}
	}
	return lines(all)
}

type offeredAction struct {
	Title, Kind string
	Command     object
	Edit        workspaceEdit
}

func (p *project) actionsAt(place string) (actions []offeredAction) {
	p.call("textDocument/codeAction", p.at(place), &actions)
	return actions
}

func (p *project) askActions(place, _ string) string {
	var all []string
	for _, a := range p.actionsAt(place) {
		all = append(all, strings.TrimSpace(a.Title+" "+a.Kind))
	}
	return lines(all)
}

// runAction takes the start of a title, and after a slash perhaps a format.
func (p *project) runAction(place, argument string) string {
	title, format, exported := strings.Cut(argument, " / ")
	actions := p.actionsAt(place)
	i := slices.IndexFunc(actions, func(a offeredAction) bool { return strings.HasPrefix(a.Title, title) })
	if i < 0 {
		return "not offered\n"
	} else if actions[i].Command == nil {
		return p.changedLines(actions[i].Edit)
	}
	if exported {
		actions[i].Command["arguments"].([]any)[0].(object)["format"] = format
	}
	var result previewResult
	if err := p.try("workspace/executeCommand", actions[i].Command, &result); err != nil {
		return fmt.Sprintln(err)
	}
	if saved := p.read(result.URI).Text(); saved != result.Text {
		p.Errorf("%s holds %q", result.URI, saved)
	}
	return fmt.Sprintf("file=%s fileName=%s status=%s legend=%t nodes=%t\n%s",
		path.Base(result.URI), result.FileName, result.Status, result.Legend != "", len(result.Nodes) > 0, result.Text)
}

func (p *project) askDiagnostics(file, _ string) string {
	var latest struct {
		URI         string
		Diagnostics []struct {
			Range    protocol.Range
			Severity int
			Message  string
		}
	}
	for _, raw := range slices.Backward(p.all(protocol.MethodTextDocumentPublishDiagnostics)) {
		if _ = json.Unmarshal(raw, &latest); latest.URI == p.uri(file) {
			break
		}
	}
	var all []string
	for _, d := range latest.Diagnostics {
		severity := []string{"", "error", "warning", "information", "hint"}[d.Severity]
		all = append(all, fmt.Sprintf("%s at %s: %s", severity, textIn(p.read(latest.URI), d.Range), d.Message))
	}
	return lines(all)
}

// askToCheck runs the action with a title's start, and gives the method's status once that has changed.
func (p *project) askToCheck(place, title string) string {
	actions := p.actionsAt(place)
	i := slices.IndexFunc(actions, func(a offeredAction) bool { return strings.HasPrefix(a.Title, title) })
	if i < 0 {
		return "not offered\n"
	}
	document := p.uri(p.markers[place].file)
	before := len(p.awaitStatus(document, isSettled).Methods)
	var result checkResult
	p.call("workspace/executeCommand", actions[i].Command, &result)
	p.awaitStatus(document, func(s statusParams) bool { return isSettled(s) && len(s.Methods) != before })
	return p.askStatus(p.markers[place].file, "")
}

// askToWrite runs the action with a title's start, and gives the message and the lines that it would write.
func (p *project) askToWrite(place, title string) string {
	actions := p.actionsAt(place)
	i := slices.IndexFunc(actions, func(a offeredAction) bool { return strings.HasPrefix(a.Title, title) })
	if i < 0 {
		return "not offered\n"
	}
	var result struct {
		Message string
		Edit    workspaceEdit
	}
	p.call("workspace/executeCommand", actions[i].Command, &result)
	return result.Message + "\n" + p.changedLines(result.Edit)
}
