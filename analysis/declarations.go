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
		for _, decl := range part.Decl.Methods {
			faults = append(faults, decl.Errors...)
			if m := class.MethodOf(decl); m != nil && m.Method == decl && !decl.Modifiers.Has("model") && !decl.Implicit {
				faults = append(faults, ast.Error{Span: decl.NameSpan, Message: "the class has no method " + m.Signature()})
			}
		}
		problems = append(problems, c.atClass(class, part.File, faults)...)
	}
	return append(problems, c.unreadContracts(class)...)
}

// unreadContracts reports the classes in a top-level class's .jml files that are laid over nothing.
func (c *check) unreadContracts(class *types.Class) (problems []Problem) {
	source := class.File
	if class.IsLibrary() || class.IsSketch() || !slices.Contains(source.Classes, class.Decl) {
		return nil
	}
	for _, file := range c.program.ContractFiles(source, class.Decl.Name) {
		var faults []ast.Error
		if class.Decl == source.Classes[0] {
			faults = unmatched(file.Classes, source.Classes)
		}
		for _, decl := range file.Classes {
			isRead := slices.ContainsFunc(class.Parts, func(part types.Part) bool { return part.Decl == decl })
			if decl.Name == class.Decl.Name && !isRead {
				faults = append(faults, ast.Error{
					Span: decl.NameSpan, Message: "this is not read, since " + decl.Name + " has other contracts",
				})
			}
		}
		problems = append(problems, c.atClass(class, file, faults)...)
	}
	return problems
}

// atClass moves the faults of a .jml file to a class's name.
func (c *check) atClass(class *types.Class, file *ast.File, faults []ast.Error) (problems []Problem) {
	for _, fault := range faults {
		line, _ := c.lookup.file(file.Path).Position(fault.Span.Start)
		message := fmt.Sprintf("%s:%d: %s", file.Path, line, fault.Message)
		problems = append(problems, Problem{Span: class.Decl.NameSpan, Code: "annotation", Message: message})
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
