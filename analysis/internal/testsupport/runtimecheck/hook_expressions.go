package runtimecheck

import (
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
)

func (h hookedCode) expression(e *ast.Expr) bool {
	if h.isAnnotation(e.Span) {
		return false
	}
	if target := e.Target(); target != nil {
		h.write(e, target)
	}
	if watched := h.program.MustNotWrap; watched != nil && watched(Place{h.file.Path, e.Span}) {
		h.arithmetic(e)
	}
	switch {
	case e.Kind == ast.Lambda:
		h.declare(e.Span, e.Vars...)
		inside := hookedCode{hookedFile: h.hookedFile}.visitor()
		inside.WalkExpr(e.X)
		inside.WalkStmt(e.Body)
		return false
	case e.Class != nil:
		h.visitor().WalkExpr(append([]*ast.Expr{e.X}, e.Args...)...)
		h.class(e.Class, true)
		return false
	case e.Kind == ast.New && strings.HasSuffix(e.Type.Name, "Exception"):
		h.note(h.site(nodeAt("exception", e.Span, word(1))), e)
	case e.Kind == ast.Call && e.X != nil && e.X.Kind != ast.Super && h.libraryMethods[e.Name]:
		h.libraryCall(e)
	}
	return true
}

// note passes the values of some operands to a site, whose first word says how many there are.
func (h hookedCode) note(site int, operands ...*ast.Expr) {
	// The last may hold the others, so it is surrounded first.
	for slot, e := range slices.Backward(operands) {
		h.surround(e.Span, fmt.Sprintf("$call.note(%d, %d, ", site, slot), ")")
	}
}

// write tells of an assignment to anything but a local, once it has happened.
func (h hookedCode) write(e, target *ast.Expr) {
	switch {
	case target.Kind == ast.Name && h.localAt(target.Name, e.Span.Start) != nil:
	case target.Kind == ast.Index:
		h.note(h.site(nodeAt("element", target.Span, word(3))), target.X, target.Args[0], e)
	case target.Kind == ast.Name || target.X.Kind == ast.This || target.X.Kind == ast.Super || h.namesClass(target.X):
		h.note(h.site(nodeAt("variable", target.Span, word(1), expression(target))), e)
	default:
		h.note(h.site(nodeAt("field", target.Span, word(2), word(target.Name))), target.X, e)
	}
}

// arithmetic tells of an operation's operands. A variable that the operation changes is read a second time.
func (h hookedCode) arithmetic(e *ast.Expr) {
	if e.Name == "" || !strings.Contains("+-*/", e.Name[:1]) {
		return
	}
	site := h.site(nodeAt("arithmetic", e.Span, word(2), word(e.Name)))
	after := func(first string, second *ast.Expr) {
		h.surround(second.Span, fmt.Sprintf("$call.note($call.first(%d, %s), 1, ", site, first), ")")
	}
	switch e.Kind {
	case ast.Binary:
		h.note(site, e.Args...)
	case ast.Assignment:
		after(h.file.OneLine(e.Args[0].Span), e.Args[1])
	case ast.Unary, ast.Postfix:
		if e.Target() != nil {
			after(h.file.OneLine(e.X.Span), e)
		} else {
			after("0", e.X)
		}
	}
}

// libraryCall tells of a call that may be of the library, whose own code can have no hooks.
func (h hookedCode) libraryCall(call *ast.Expr) {
	needsTarget := func(e *ast.Expr) bool { return e.Kind == ast.Lambda || e.Kind == ast.MethodRef }
	if slices.ContainsFunc(call.Args, func(e *ast.Expr) bool { return needsTarget(e.Unparenthesized()) }) {
		return
	}
	operands, class := append([]*ast.Expr{call.X}, call.Args...), ""
	if h.namesClass(call.X) {
		operands, class = call.Args, h.file.OneLine(call.X.Span)
	}
	h.note(h.site(nodeAt("call", call.Span, word(len(operands)), word(call.Name), word(class))), operands...)
}
