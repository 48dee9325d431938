package peel

import (
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
	"loopscope/analysis/internal/source"
	"loopscope/analysis/internal/typecheck"
)

// site is a loop with what stands around it.
type site struct {
	file *ast.File
	info *typecheck.Info
	loop *ast.Stmt
	span ast.Span // with its annotations and labels

	inList       bool                   // it is one statement of a block, so that several may take its place
	amongClauses []*ast.Stmt            // the JML statements in span that are not the loop's own
	taken, later map[string]bool        // the words of the member, and of the rest of the loop's block
	usedLater    map[*ast.Variable]bool // the locals that are named after the loop

	margin, bodyMargin, step string
}

func refusal(format string, args ...any) error {
	return fmt.Errorf("this loop cannot be peeled: "+format, args...)
}

func locate(info *typecheck.Info, class *ast.Class, loop *ast.Stmt) (*site, error) {
	s := &site{file: info.World.Home(), info: info, loop: loop, usedLater: map[*ast.Variable]bool{}}
	s.span = ast.Span{Start: loop.Annotated, End: loop.Span.End}
	if _, isJML := s.annotationAround(loop.Span.Start); isJML {
		return nil, refusal("it is part of an annotation")
	}
	if loop.Contract != nil {
		return nil, refusal("its contract would not fit the peeled code")
	}
	if note, found := s.annotationAround(s.span.Start); found {
		s.span.Start = note.Start
	}
	info.Around(s.file, loop.Span)
	survey := ast.Visitor{Stmt: s.noteLists, Expr: s.noteUse}
	for _, m := range class.Methods {
		if !m.Implicit && ast.Within(loop.Span, m.Span) {
			body, faults := m.Body()
			if i := slices.IndexFunc(faults, func(e ast.Error) bool { return e.Java }); i >= 0 {
				line := source.LinesOf(s.file.Text).Of(faults[i].Span.Start)
				return nil, refusal("line %d: %s", line, faults[i].Message)
			}
			s.taken = s.words(m.Span)
			survey.WalkStmt(body)
		}
	}
	for _, v := range slices.Concat(class.Constants, class.Fields) {
		if ast.Within(loop.Span, v.Span) {
			s.taken = s.words(v.Span)
			survey.WalkExpr(v.Init)
		}
	}
	s.measureIndentation()
	return s, nil
}

func (s *site) noteUse(e *ast.Expr) bool {
	if meaning := s.info.Of(e); meaning != nil && meaning.Local != nil && e.Span.Start >= s.span.End {
		s.usedLater[meaning.Local.Decl] = true
	}
	return true
}

func (s *site) noteLists(st *ast.Stmt) bool {
	switch st.Kind {
	case ast.Block:
		s.noteList(st.List, st.Span.End, !st.Bare)
	case ast.Switch:
		for _, arm := range st.Arms {
			s.noteList(arm.Body, st.Span.End, !arm.Arrow)
		}
	}
	return true
}

// noteList looks for the loop in a list of statements, whose variables last until end.
func (s *site) noteList(list []*ast.Stmt, end int, braced bool) {
	at := slices.Index(list, s.loop)
	if at < 0 {
		return
	}
	s.inList, s.later = braced, s.words(ast.Span{Start: s.span.End, End: max(end, s.span.End)})
	for _, earlier := range list[:at] {
		if earlier.Span.Start >= s.span.Start {
			s.amongClauses = append(s.amongClauses, earlier)
		}
	}
}

// words holds the names in a span's code and annotations.
func (s *site) words(span ast.Span) map[string]bool {
	words := map[string]bool{}
	for _, t := range s.tokens(span) {
		words[t.Text] = true
	}
	for _, note := range s.file.AnnotationsIn(span) {
		for word := range strings.FieldsFuncSeq(s.file.Source(note.Body), func(r rune) bool { return !lex.IsWordPart(r) }) {
			words[word] = true
		}
	}
	return words
}

// fresh is a name like the wanted one that the member does not use.
func (s *site) fresh(wanted string) string {
	name, separator := wanted, ""
	if strings.TrimRight(wanted, "0123456789") != wanted {
		separator = "_"
	}
	for n := 2; s.taken[name]; n++ {
		name = fmt.Sprint(wanted, separator, n)
	}
	s.taken[name] = true
	return name
}

// startOf is where a statement starts, with its labels.
func startOf(s *ast.Stmt) int {
	if s.Kind == ast.Loop {
		return s.Labelled
	}
	return s.Span.Start
}

func (s *site) measureIndentation() {
	text, first := s.file.Text, s.loop.Body
	s.margin, _ = source.Margin(text, s.span.Start)
	if first.Kind == ast.Block && len(first.List) > 0 {
		first = first.List[0]
	}
	inner, alone := source.Margin(text, startOf(first))
	own, _ := source.Margin(text, s.loop.Span.Start)
	if step, within := strings.CutPrefix(inner, own); alone && within && step != "" {
		s.step, s.bodyMargin = step, inner
		return
	}
	s.step = stepBefore(text[:s.span.Start], s.margin)
	s.bodyMargin = own + s.step
}

// stepBefore is how much deeper a margin is than that of the nearest earlier line that opens a block.
func stepBefore(text, margin string) string {
	for _, line := range slices.Backward(strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })) {
		outer, _ := source.Margin(line, len(line))
		if step, within := strings.CutPrefix(margin, outer); within && step != "" && strings.HasSuffix(strings.TrimSpace(line), "{") {
			return step
		}
	}
	return "    "
}
