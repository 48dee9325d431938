package runtimecheck

import (
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/rules"
)

// hookedCode is the code of one member, in which $call is its Activation.
type hookedCode struct {
	*hookedFile
	member *ast.Method // nil in a lambda, whose returns are not the member's
}

func (h hookedCode) visitor() ast.Visitor { return ast.Visitor{Stmt: h.statement, Expr: h.expression} }

func (h hookedCode) walk(s *ast.Stmt) { h.visitor().WalkStmt(s) }

func (h hookedCode) isAnnotationStatement(s *ast.Stmt) bool {
	return h.isAnnotation(s.Span) && s.Kind != ast.Loop && s.Contract == nil
}

func (h hookedCode) statement(s *ast.Stmt) bool {
	if h.isAnnotationStatement(s) {
		return false
	}
	h.declareIn(s)
	if hooks := h.jumpHooks[s]; hooks != "" {
		h.surround(s.Span, "{ "+hooks, " }")
	}
	switch s.Kind {
	case ast.LocalClass:
		h.class(s.Class, true)
		return false
	case ast.Block:
		if s.Contract != nil {
			h.contracted(s)
		} else if s.Bare && len(s.List) > 0 {
			h.surround(ast.Span{Start: h.codeBefore(s.List[0].Span.Start), End: s.Span.End}, "{ ", " }")
		}
		h.annotationsAmong(s.List)
	case ast.Local:
		for _, v := range s.Vars {
			h.function(v)
		}
	case ast.Loop:
		h.loop(s)
	case ast.Return:
		if s.X != nil && h.member != nil {
			h.surround(s.Span, "{ ", " $call.returns($result); return $result; }")
			keyword := ast.Span{Start: s.Span.Start, End: s.Span.Start + len("return")}
			h.replace(keyword, spell(h.member.Result)+" $result = ")
		}
	case ast.Assert:
		h.note(h.site(nodeAt("assert", s.Span, word(1))), s.X)
	}
	for _, arm := range s.Arms {
		h.arm(arm)
	}
	return true
}

// function has a lambda or a method reference checked against its interface, where a variable's type names that.
func (h hookedCode) function(v *ast.Variable) {
	if v.Init == nil || v.Init.Kind != ast.Lambda && v.Init.Kind != ast.MethodRef || !h.interfaces[v.Type.Name] {
		return
	}
	site := h.site(nodeAt("function", v.Init.Span, word(h.file.Path)))
	hook := fmt.Sprintf("runtimecheck.Hook.<%s>function(%d, %s.class, ", spell(v.Type), site, v.Type.Name)
	h.surround(v.Init.Span, hook, ")")
}

func (h hookedCode) arm(arm *ast.Arm) {
	if arm.Caught == nil {
		h.annotationsAmong(arm.Body)
	} else if len(arm.Body) > 0 {
		h.insert(arm.Body[0].Span.Start+1, " $call.resumes(); ")
	}
}

func (h hookedCode) declareIn(s *ast.Stmt) {
	inner := slices.Clone(s.List)
	for _, arm := range s.Arms {
		if inner = append(inner, arm.Body...); arm.Caught != nil && len(arm.Body) > 0 {
			h.declare(arm.Body[0].Span, arm.Caught)
		}
	}
	for _, each := range ungrouped(inner) {
		if each.Kind == ast.Local {
			h.declare(ast.Span{Start: each.Span.End, End: s.Span.End - 1}, each.Vars...)
		}
	}
	if s.Kind == ast.Loop {
		h.declare(ast.Span{Start: s.Body.Span.Start, End: s.Span.End - 1}, s.Vars...)
	}
	if s.Kind == ast.If {
		ast.Visitor{Variable: func(pattern *ast.Variable) { h.declare(s.Body.Span, pattern) }}.WalkExpr(s.X)
	}
}

var jumps = []ast.StmtKind{ast.Return, ast.Throw, ast.Break, ast.Continue, ast.Yield}

func (h hookedCode) annotationsAmong(list []*ast.Stmt) {
	for _, s := range list {
		if slices.Contains(jumps, s.Kind) {
			return // javac allows no code after it
		}
		if h.isAnnotationStatement(s) {
			at := h.codeBefore(s.Span.Start)
			locals, values := h.localsIn(at, func(v ast.Visitor) { v.WalkStmt(s) })
			h.insert(at, fmt.Sprintf("$call.run(%d, %s); ", h.site(node("statement", statement(s), locals)), values))
		}
	}
}

// localsIn gives the locals that some annotations name, as a tree and as Java. Others may not be assigned yet.
func (h hookedCode) localsIn(offset int, walk func(ast.Visitor)) (tree, java string) {
	var named []*ast.Variable
	walk(ast.Visitor{Expr: func(e *ast.Expr) bool {
		if v := h.localAt(e.Name, offset); e.Kind == ast.Name && v != nil && !slices.Contains(named, v) {
			named = append(named, v)
		}
		return true
	}})
	tree = each("locals", named, func(v *ast.Variable) string {
		return node("variable", word(v.Name), declaredType(v))
	})
	values := all(named, func(v *ast.Variable) string { return "runtimecheck.Hook.value(" + v.Name + ")" })
	return tree, "new java.lang.Object[] {" + strings.Join(values, ", ") + "}"
}

// loop calls a LoopWatch wherever the invariant must hold. A loop without annotations only spends steps there.
func (h hookedCode) loop(s *ast.Stmt) {
	afterInitialiser := s.Span.Start
	if len(s.List) > 0 {
		afterInitialiser = s.List[len(s.List)-1].Span.End
	}
	locals, values := h.localsIn(afterInitialiser, func(v ast.Visitor) {
		for _, c := range s.Clauses {
			for _, e := range c.Exprs {
				if c.Keyword != "loop_writes" || e.Kind != ast.Name {
					v.WalkExpr(e)
				}
			}
		}
	})
	site := h.site(node("loop", each("clauses", s.Clauses, clause), locals))
	watch := fmt.Sprint("$loop", site)
	head := watch + ".head(" + values + ")"
	if s.HasLoopContract() {
		contract, named := h.contractSite(s.Contract, afterInitialiser)
		head = fmt.Sprintf("%s.head(%s, %d, %s)", contractWatch(s.Contract), head, contract, named)
	}
	end := " } finally { " + watch + ".leave(); } }"
	if s.Form == rules.ForEach {
		end = " if (!" + watch + ".broken) " + head + ";" + end
	}
	whole := ast.Span{Start: s.Labelled, End: s.Span.End}
	h.surround(whole, fmt.Sprintf("{ var %s = $call.loop(%d); try { ", watch, site), end)
	// A guard that is constant must stay so, or javac would miss a return after the loop.
	if s.Form == rules.ForEach || s.Form == rules.Do || s.X == nil || h.mayBeConstant(s.X) {
		if s.Form == rules.ForEach && s.Vars[0].Name != "_" {
			head += "; " + watch + ".visit(runtimecheck.Hook.value(" + s.Vars[0].Name + "))"
		}
		h.surround(ast.Span{Start: h.startOf(s.Body), End: s.Body.Span.End}, "{ "+head+"; ", " }")
	} else {
		// With "|| true", what the guard assigns is still definitely assigned after the loop.
		h.surround(s.X.Unparenthesized().Span, "("+head+" || true) && (", ")")
	}
	if s.Form == rules.ForEach {
		h.markBreaks(s.Body, s.Labels, watch, true)
	}
}

func (h hookedCode) startOf(s *ast.Stmt) int {
	if s.Kind == ast.Block && s.Contract != nil && len(s.Contract.Cases) > 0 {
		return h.codeBefore(s.Contract.Span.Start)
	} else if s.Kind == ast.Block && s.Bare && len(s.List) > 0 {
		return h.startOf(s.List[0])
	} else if s.Kind == ast.Loop {
		return s.Labelled
	}
	return h.codeBefore(s.Span.Start)
}

func (h hookedCode) markBreaks(in *ast.Stmt, labels []string, watch string, innermost bool) {
	ast.Visitor{Expr: func(*ast.Expr) bool { return false }, Stmt: func(s *ast.Stmt) bool {
		if innermost && (s.Kind == ast.Loop || s.Kind == ast.Switch) {
			h.markBreaks(s, labels, watch, false)
			return false
		}
		if s.Kind == ast.Break && (innermost && s.Name == "" || slices.Contains(labels, s.Name)) {
			h.surround(s.Span, "{ "+watch+".broken = true; ", " }")
		}
		return s.Kind != ast.LocalClass
	}}.WalkStmt(in)
}
