package runtimecheck

import (
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
)

// class hooks a class's members. The JVM finds a member class by its name; a local one is sent with its hooks.
func (f *hookedFile) class(c *ast.Class, isLocal bool) {
	f.refuse(c.Errors)
	home := node("home", word(f.file.Path), nodeAt("member", c.NameSpan))
	if isLocal {
		home = node("home", word(f.file.Path), class(c))
	}
	end := c.Span.End - 1
	f.insert(end, ";") // an enum's constants may lack it
	for _, v := range slices.Concat(c.Constants, c.Fields) {
		f.classesIn(v.Init)
	}
	for _, m := range c.Methods {
		if !m.Modifiers.Has("model") {
			f.method(c, m, f.site(nodeAt("method", m.NameSpan, home, flag("implicit", m.Implicit))))
		}
	}
	for _, inner := range c.Classes {
		f.class(inner, isLocal)
	}
	if !isLocal && slices.Contains([]string{"class", "enum", "record"}, c.Kind) {
		f.insert(end, " static { runtimecheck.Hook.initialised(); } ")
	}
}

// classesIn hooks the classes in a field's initialiser. The rest of it runs in no method of its own.
func (f *hookedFile) classesIn(init *ast.Expr) {
	var v ast.Visitor
	v.Stmt = func(s *ast.Stmt) bool {
		if s.Kind == ast.Specified || len(s.Clauses) > 0 {
			f.refuse([]ast.Error{{Span: s.Span, Message: "cannot watch an annotation in a field's initialiser"}})
		}
		return true
	}
	v.Expr = func(e *ast.Expr) bool {
		if e.Class != nil {
			v.WalkExpr(e.Args...)
			f.class(e.Class, true)
		}
		return e.Class == nil
	}
	v.WalkExpr(init)
}

func nameOf(v *ast.Variable) string { return v.Name }

func enter(site int, self string, m *ast.Method) string {
	return fmt.Sprintf("runtimecheck.Hook.enter(%d, %s, new java.lang.Object[] {%s})",
		site, self, strings.Join(all(m.Params, nameOf), ", "))
}

const leave = " } catch (java.lang.Throwable $thrown) { $call.threw($thrown); throw $thrown; }" +
	" finally { $call.leave(); } "

func (f *hookedFile) method(c *ast.Class, m *ast.Method, site int) {
	body, faults := m.Body()
	f.refuse(slices.Concat(m.Errors, faults))
	if m.Implicit && isConstructor(m) && c.Name != "" {
		before, after := constructorHooks(c, m, site)
		f.insert(c.Span.End-1, " "+implicitAccess(c)+" "+c.Name+parameterList(m)+" {"+before+opening+after+"}")
	}
	if body == nil || m.Implicit {
		return
	}
	f.declare(body.Span, m.Params...)
	inside := ast.Span{Start: body.Span.Start + 1, End: body.Span.End - 1}
	code := hookedCode{f, m}
	if isConstructor(m) {
		code.constructor(c, body, site)
		return
	}
	self := "this"
	if m.Modifiers.Has("static") {
		self = "null"
	}
	f.surround(inside, " var $call = "+enter(site, self, m)+"; try { ", leave)
	code.walk(body)
}

func implicitAccess(c *ast.Class) string {
	for _, access := range []string{"public", "protected"} {
		if c.Kind == "record" || c.Kind == "class" && c.Modifiers.Has(access) {
			return access
		}
	}
	return ""
}

// opening follows the call of another constructor.
const opening = " $call.constructs(this); try { "

// constructorHooks makes a constructor hand over to a private twin, so that it is entered before super(…) and the
// fields' initialisers run. A record has neither, and may not have the twin.
func constructorHooks(c *ast.Class, m *ast.Method, site int) (before, after string) {
	if c.Kind == "record" {
		for _, component := range m.Params {
			if m.Kind == ast.CompactConstructor { // it is made an ordinary one, or its fields would be set too late
				after += fmt.Sprintf(" this.%s = %[1]s;", component.Name)
			}
		}
		return " var $call = " + enter(site, "null", m) + ";", after + leave
	}
	arguments := append([]string{enter(site, "null", m), "'$'"}, all(m.Params, nameOf)...)
	parameters := append([]string{"runtimecheck.Activation $call", "char $twin"}, all(m.Params, parameter)...)
	header := genericHeader(m) + c.Name + "(" + strings.Join(parameters, ", ") + ")"
	if len(m.Throws) > 0 {
		header += " throws " + strings.Join(all(m.Throws, spell), ", ")
	}
	return " this(" + strings.Join(arguments, ", ") + "); } private " + header + " {", leave
}

func parameter(v *ast.Variable) string { return spell(v.Type) + " " + v.Name }

func parameterList(m *ast.Method) string {
	return "(" + strings.Join(all(m.Params, func(v *ast.Variable) string {
		if v.Variadic {
			return strings.TrimSuffix(spell(v.Type), "[]") + "... " + v.Name
		}
		return parameter(v)
	}), ", ") + ")"
}

func genericHeader(m *ast.Method) string {
	if len(m.TypeParams) == 0 {
		return ""
	}
	return "<" + strings.Join(all(m.TypeParams, func(p ast.TypeParam) string {
		return strings.TrimSuffix(p.Name+" extends "+strings.Join(all(p.Bounds, spell), " & "), " extends ")
	}), ", ") + "> "
}

func (h hookedCode) constructor(c *ast.Class, body *ast.Stmt, site int) {
	start, rest := body.Span.Start+1, *body
	inside := ast.Span{Start: start, End: body.Span.End - 1}
	if len(body.List) > 0 && callsConstructor(body.List[0].X) {
		inside.Start = body.List[0].Span.End
		if c.Kind == "record" {
			start, rest.List = inside.Start, body.List[1:]
		}
	}
	if h.member.Kind == ast.CompactConstructor {
		h.insert(h.member.NameSpan.End, parameterList(h.member))
	}
	before, after := constructorHooks(c, h.member, site)
	h.insert(start, before)
	h.surround(inside, opening, after)
	h.walk(&rest)
}

func callsConstructor(e *ast.Expr) bool {
	return e != nil && e.Kind == ast.Call && (e.Name == "this" || e.Name == "super")
}
