package java

import (
	"path/filepath"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
)

// isCompact reports whether a file is a compact source file, whose members stand outside any class (JLS 7.3).
// Without a main method it is not one, and such members are more likely the work of a stray brace.
func (c *converter) isCompact(root *node) bool {
	return root.ofKind("package_declaration") == nil && slices.ContainsFunc(root.children, func(n *node) bool {
		return n.kind == "method_declaration" && c.text(n.get("name")) == "main"
	})
}

// compactFile declares the class and the import that a compact source file implies.
func (c *converter) compactFile(root *node) {
	name := strings.TrimSuffix(filepath.Base(c.file.Path), filepath.Ext(c.file.Path))
	class := &ast.Class{Kind: "class", Name: name, Modifiers: ast.Modifiers{"final"}}
	members := &node{}
	for _, n := range root.parts() {
		switch {
		case n.kind == "import_declaration":
			c.importDeclaration(n)
			c.errors = append(c.errors, c.syntaxErrors(n)...)
			class.Span.Start = c.span(n).End
		case n.faulty, classKinds[n.kind] != "", n.kind == "method_declaration", n.kind == "local_variable_declaration":
			members.children = append(members.children, n)
		default:
			fault := ast.Error{Span: c.span(n), Message: "syntax error: this must be inside a method", Java: true}
			c.errors = append(c.errors, fault)
		}
	}
	class.Span.End = len(c.file.Text)
	class.NameSpan = ast.Span{Start: class.Span.Start, End: class.Span.Start}
	c.classBody(members, class)
	noContract(c.prefix(class.Span.End, class), class)
	addImplicitMembers(c.file, class)
	c.file.Imports = append(c.file.Imports, ast.Import{Name: "java.base", Module: true})
	c.file.Classes = []*ast.Class{class}
}
