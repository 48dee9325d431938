package analysis

import (
	"fmt"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
)

// specificationErrors reports the faults of a class's .jml file at the class's name.
func (c *check) specificationErrors(class *types.Class) (problems []Problem) {
	for _, part := range class.Parts[1:] {
		if c.lookup.file(part.File.Path) == nil {
			continue
		}
		faults := slices.Concat(part.File.Errors, part.Decl.Errors, idleClauses(class, part.Decl), unmatched(part.Decl.Classes, class.Decl.Classes))
		if class.Decl == class.File.Classes[0] && !class.IsLibrary() {
			faults = append(faults, unmatched(part.File.Classes, class.File.Classes)...)
		}
		for _, decl := range part.Decl.Methods {
			faults = append(faults, decl.Errors...)
			if m := class.MethodOf(decl); m != nil && m.Method == decl && !decl.Modifiers.Has("model") && !decl.Implicit {
				faults = append(faults, ast.Error{Span: decl.NameSpan, Message: "the class has no method " + m.Signature()})
			}
		}
		for _, fault := range faults {
			line, _ := c.lookup.file(part.File.Path).Position(fault.Span.Start)
			message := fmt.Sprintf("%s:%d: %s", part.File.Path, line, fault.Message)
			problems = append(problems, Problem{Span: class.Decl.NameSpan, Code: "annotation", Message: message})
		}
	}
	return problems
}

// clauseErrors finds the wrong names and types in a class's clauses, whether or not a proof comes to them.
func (c *check) clauseErrors(class *types.Class, decl *ast.Class) (faults []ast.Error) {
	scope := types.Scope{Class: class, File: c.file.syntax()}
	for _, clause := range decl.Clauses {
		for _, fault := range c.program.Info.Clause(types.ClassClause{Clause: clause, Scope: scope}) {
			if fault.Kind == typecheck.Wrong {
				faults = append(faults, fault.Error)
			}
		}
	}
	return faults
}

// unmatched finds the classes of a .jml file that the Java file lacks.
func unmatched(specified, declared []*ast.Class) (faults []ast.Error) {
	for _, class := range specified {
		if !class.Modifiers.Has("model") && !slices.ContainsFunc(declared, func(c *ast.Class) bool { return c.Name == class.Name }) {
			faults = append(faults, ast.Error{Span: class.NameSpan, Message: "the Java file has no class " + class.Name + " here"})
		}
	}
	return faults
}

// idleClauses finds what a declaration of a class says that no proof would ever read.
func idleClauses(class *types.Class, decl *ast.Class) (faults []ast.Error) {
	for _, clause := range decl.Clauses {
		switch {
		case clause.Keyword == "represents":
			name := clause.Exprs[0]
			if f := class.Field(name.Name, true); f == nil && !class.MayInherit(name.Name, true) || f != nil && !f.Modifiers.Has("model") {
				faults = append(faults, ast.Error{Span: name.Span, Message: "`" + name.Name + "` is not a model field"})
			}
		case clause.Keyword == "initially" && clause.Modifiers.Has("static"):
			faults = append(faults, ast.Error{Span: clause.WordSpan, Message: "`initially` is about new objects, and cannot be static; use a static invariant"})
		}
	}
	for _, field := range decl.Fields {
		for _, clause := range ast.ClausesOf(field.Groups, "in") {
			for _, group := range clause.Exprs { // JML gives every object the group objectState
				if class.Field(group.Name, true) == nil && group.Name != "objectState" && !class.MayInherit(group.Name, true) {
					faults = append(faults, ast.Error{Span: group.Span, Message: "there is no data group `" + group.Name + "`"})
				}
			}
		}
	}
	for _, m := range decl.Methods {
		if m.Kind == ast.Initializer && len(m.Cases) > 0 && !m.Modifiers.Has("static") {
			faults = append(faults, ast.Error{Span: m.NameSpan, Message: "an instance initialiser cannot have a contract; give it to the constructors"})
		}
	}
	return faults
}
