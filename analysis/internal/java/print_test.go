package java_test

import (
	"fmt"
	"strings"

	"loopscope/analysis/internal/ast"
)

var exprKinds = strings.Fields(`literal name this super field index call new newarray array unary postfix binary assign
	conditional cast instanceof paren switch lambda ref class pattern record builtin quantifier let slice fields OTHER`)

var stmtKinds = strings.Fields(`block local do if loop labeled break continue return throw yield try switch synchronized
	assert jml modified declare OTHER`)

// list prints the parts that are not empty, in parentheses.
func list(parts ...string) string { return "(" + words(parts...) + ")" }

func words(parts ...string) string {
	var full []string
	for _, part := range parts {
		if part != "" {
			full = append(full, part)
		}
	}
	return strings.Join(full, " ")
}

func each[T any](items []T, show func(T) string) string {
	var parts []string
	for _, item := range items {
		parts = append(parts, show(item))
	}
	return words(parts...)
}

func around(before, text, after string) string {
	if text == "" {
		return ""
	}
	return before + text + after
}

func when(on bool, word string) string {
	if on {
		return word
	}
	return ""
}

func showType(t *ast.Type) string {
	if t == nil {
		return ""
	}
	return around("{", showType(t.Outer), "}") + around("", t.Package, "/") + t.Name + when(t.Super, "super") +
		around("<", each(t.Args, showType), ">") + when(t.Diamond, "<>") + strings.Repeat("[]", t.Dims)
}

func showTypeParam(p ast.TypeParam) string {
	return list(p.Name, each(p.Bounds, showType))
}

func showVariable(v *ast.Variable) string {
	if v == nil {
		return ""
	}
	return "[" + words(words(v.Modifiers...), showType(v.Type), when(v.Variadic, "..."), v.Name, showExpr(v.Init)) + "]"
}

func showExpr(e *ast.Expr) string {
	switch {
	case e == nil:
		return ""
	case e.Kind == ast.Name, e.Kind == ast.Literal:
		return e.Name
	case e.Kind == ast.TypePattern:
		return showVariable(e.Vars[0])
	}
	head := words(exprKinds[e.Kind], when(e.Kind != ast.New, e.Name))
	if e.Kind == ast.Binary || e.Kind == ast.Assignment || e.Kind == ast.Unary {
		head = e.Name
	}
	return list(head, around("<", each(e.TypeArgs, showType), ">"), around(":", showType(e.Type), ""),
		each(e.Vars, showVariable), around(when(e.Kind == ast.Call || e.Kind == ast.New, "on "), showExpr(e.X), ""),
		each(e.Args, showExpr), showStmt(e.Body), showClass(e.Class))
}

func showStmt(s *ast.Stmt) string {
	switch {
	case s == nil:
		return ""
	case s.Kind == ast.Evaluate:
		return showExpr(s.X)
	}
	return list(stmtKinds[s.Kind], s.Name, words(s.Labels...), each(s.Clauses, showClause), each(s.List, showStmt),
		each(s.Vars, showVariable), showExpr(s.X), each(s.Update, showExpr), showStmt(s.Body), each(s.Arms, showArm),
		showStmt(s.Else), showClass(s.Class))
}

func showArm(a *ast.Arm) string {
	return list("arm", each(a.Labels, showExpr), when(a.Default, "DEFAULT"), around("when ", showExpr(a.Guard), ""),
		showVariable(a.Caught), when(a.Arrow, "->"), when(!a.Arrow, ":"), each(a.Body, showStmt))
}

func showClause(c *ast.Clause) string { return list(c.Keyword, each(c.Exprs, showExpr)) }

func showCase(c *ast.Case) string { return list("case", c.Behavior, each(c.Clauses, showClause)) }

func showMethod(m *ast.Method) string {
	body, _ := m.Body()
	return list(when(m.Implicit, "implicit"), when(m.Annotated, "annotated"), words(m.Modifiers...),
		each(m.TypeParams, showTypeParam), showType(m.Result), m.Name, each(m.Params, showVariable),
		around("throws ", each(m.Throws, showType), ""), each(m.Cases, showCase), showStmt(body))
}

func showClass(c *ast.Class) string {
	if c == nil {
		return ""
	}
	return list(words(c.Modifiers...), c.Kind, c.Name, each(c.TypeParams, showTypeParam),
		around("extends ", showType(c.Extends), ""), around("implements ", each(c.Implements, showType), ""),
		around("permits ", each(c.Permits, showType), ""),
		each(c.Constants, showVariable), each(c.Fields, showVariable),
		each(c.Clauses, showClause), each(c.Methods, showMethod), each(c.Classes, showClass))
}

func showImport(i ast.Import) string {
	return list("import", when(i.Static, "static"), when(i.Module, "module"), i.Name, when(i.OnDemand, "*"))
}

// showFaults prints the errors of a file, its classes and their methods, and its disabled annotations.
func showFaults(f *ast.File) string {
	faults := f.Errors
	for _, class := range f.All() {
		faults = append(faults, class.Errors...)
		for _, m := range class.Methods {
			_, inBody := m.Body()
			faults = append(append(faults, m.Errors...), inBody...)
		}
	}
	return words(each(faults, func(e ast.Error) string { return fmt.Sprintf("ERROR(%s)", e.Message) }),
		when(len(f.Disabled) > 0, "DISABLED"))
}
