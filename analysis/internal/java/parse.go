// Package java parses Java with its JML annotations. It is the only package that uses tree-sitter.
//
// A scan finds the annotations and cuts out the members' bodies. The skeleton
// is parsed at once, and each body on its own when it is first needed.
// Tokens are respelt first, so that tree-sitter reads only what it reads well.
// Annotations are attached by their offsets. Parsing never fails: it gives a tree and errors.
package java

import (
	"fmt"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
)

// MaxFileSize limits a source file, in bytes.
const MaxFileSize = 4 << 20

// Parse parses a .java or .jml file.
func Parse(path, text string) *ast.File { return parse(path, text, nil) }

func parse(path, text string, r *reuse) *ast.File {
	file := &ast.File{Path: path, Text: text}
	if len(text) > MaxFileSize {
		file.Errors = []ast.Error{{Message: fmt.Sprintf("the file is larger than the limit of %d MiB", MaxFileSize>>20)}}
		return file
	}
	s := scan(file, r)
	if s.refusal != nil {
		file.Errors = []ast.Error{*s.refusal}
		return file
	}
	c := &converter{file: file, source: reduce("", s.skeleton, ""), bodies: s.bodies, pending: file.Annotations}
	c.reuse = r
	if root := skeletons.parse(string(c.source.text)); c.isCompact(root) {
		c.compactFile(root)
	} else {
		c.program(root)
	}
	file.Errors, file.Warnings = ast.Apart(append(c.errors, c.slips...))
	return file
}

func parseBody(file *ast.File, span ast.Span) (*ast.Stmt, []ast.Error) {
	source, refusal := reduceBody(file.Text, span)
	if refusal != nil {
		return &ast.Stmt{Span: span}, []ast.Error{*refusal}
	}
	c := &converter{file: file, source: source, pending: file.AnnotationsIn(span)}
	root := parseTree(string(source.text))
	faults := c.syntaxErrors(root)
	block := root.first().get("body").first().get("body")
	if block == nil {
		return &ast.Stmt{Span: span}, faults
	}
	body := c.statement(block)
	c.strays(span.End)
	if len(faults) > 0 {
		return body, faults // other errors would be its echoes
	}
	return body, append(c.errors, c.slips...)
}

// converter turns tree-sitter's nodes into syntax, taking up the annotations in order as it passes them.
type converter struct {
	file    *ast.File
	source  *reduced
	bodies  map[int]ast.Span
	pending []ast.Comment
	reuse   *reuse // nil outside the skeleton of a buffer
	errors  []ast.Error
	slips   []ast.Error // of members; those in code are among the errors
}

func (c *converter) span(n *node) ast.Span {
	if n == nil {
		return ast.Span{}
	}
	span := c.source.span(n)
	if len(c.source.prefixes) > 0 && takesModifiers(n.kind) {
		span.Start = c.source.prefixStart(span.Start)
	}
	return span
}

func takesModifiers(kind string) bool {
	return strings.HasSuffix(kind, "_declaration") || strings.HasSuffix(kind, "_parameter") ||
		kind == "enum_constant" || kind == "resource"
}

// isAdded reports whether a node is not in the source, but was added by respelling.
func (c *converter) isAdded(n *node) bool {
	return n != nil && !n.faulty && c.source.offset(n.start) == c.source.offset(n.end)
}

func (c *converter) text(n *node) string {
	if n == nil {
		return ""
	}
	return joined(c.file.Text, c.span(n))
}

// take removes the annotations that start before an offset from those pending.
func (c *converter) take(before int) []ast.Comment {
	n := 0
	for n < len(c.pending) && c.pending[n].Span.Start < before {
		n++
	}
	taken := c.pending[:n]
	c.pending = c.pending[n:]
	return taken
}

// strays reads annotations in the middle of a construct, where only modifiers make sense.
func (c *converter) strays(before int) ast.Modifiers {
	modifiers, errors := jml.OnlyModifiers(c.file.Text, c.take(before))
	c.errors = append(c.errors, errors...)
	return modifiers
}

// syntaxErrors reports the first fault in a node; those after it are often its echoes.
func (c *converter) syntaxErrors(n *node) []ast.Error {
	if n == nil || !n.faulty {
		return nil
	}
	for _, child := range n.children {
		if child.faulty {
			return c.syntaxErrors(child)
		}
	}
	fault := ast.Error{Span: c.span(n), Java: true}
	switch line, _, _ := strings.Cut(strings.ReplaceAll(c.file.Source(fault.Span), "\r", "\n"), "\n"); {
	case n.kind == "TOO_DEEP":
		fault.Java, fault.Span.End = false, fault.Span.Start
		fault.Message = fmt.Sprintf("this is nested more than %d deep", deepestTree)
	case n.missing && n.named:
		fault.Message = "syntax error: expected a name or an expression"
	case n.missing:
		fault.Message = "syntax error: expected `" + n.kind + "`"
	case line == "":
		fault.Message = "syntax error"
	default:
		fault.Span.End = fault.Span.Start + len(line)
		fault.Message = fmt.Sprintf("syntax error at `%.40s`", line)
	}
	return []ast.Error{fault}
}

func (c *converter) program(root *node) {
	if root.kind != "program" {
		c.errors = append(c.errors, c.syntaxErrors(root)...)
	}
	outside := &ast.Class{}
	for _, n := range root.parts() {
		switch {
		case n.kind == "package_declaration":
			c.file.Package = c.text(n.last())
		case n.kind == "import_declaration":
			c.importDeclaration(n)
		case classKinds[n.kind] != "":
			c.file.Classes = append(c.file.Classes, c.class(n, outside))
			continue
		case n.kind != "module_declaration" && !n.faulty && root.kind == "program":
			c.errors = append(c.errors, ast.Error{Span: c.span(n), Message: "syntax error: this must be inside a class", Java: true})
			c.take(c.span(n).End)
		}
		if root.kind == "program" {
			c.errors = append(c.errors, c.syntaxErrors(n)...)
		}
	}
	c.file.ModelImports = outside.Imports
	c.misplaced(outside)
	if faults, _ := ast.Apart(c.errors); len(faults) == 0 {
		c.strays(len(c.file.Text))
	}
}

func (c *converter) importDeclaration(n *node) {
	word := c.text(n.ofKind("static"))
	c.file.Imports = append(c.file.Imports, ast.Import{
		Name: c.text(n.first()), OnDemand: n.ofKind("asterisk") != nil,
		Static: word == "static", Module: word == "module",
	})
}

// misplaced reports what annotations have declared where there is no class to hold it.
func (c *converter) misplaced(outside *ast.Class) {
	c.errors = append(c.errors, outside.Errors...)
	for _, clause := range outside.Clauses {
		if len(outside.Errors) > 0 {
			break // it may only stand for them
		}
		c.errors = append(c.errors, ast.Error{Span: clause.WordSpan, Message: "`" + clause.Word + "` must be inside a class"})
	}
	for _, m := range outside.Methods {
		c.errors = append(c.errors, ast.Error{Span: m.NameSpan, Message: "a model method must be inside a class"})
	}
}
