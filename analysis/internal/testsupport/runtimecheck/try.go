package runtimecheck

import (
	"context"
	"path/filepath"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/library"
)

// Subject is a file whose contracts are tried: one of the library, or Java, which is then compiled alone.
type Subject struct {
	File   *ast.File
	Method *ast.Method // the only one to call; nil for all
}

// Outcome is what the JVM showed of a method, or of a class's own declaration.
type Outcome struct {
	Class, Member string
	Runs          int    // on inputs that met the precondition
	Idle          int    // cases whose precondition no input met
	Fault         string // empty if the contract was kept
	Misfits       []Misfit
}

// Misfit is a situation in which a contract about a container was not kept. It need not be claimed there.
type Misfit struct {
	Situation struct {
		Called, Maker library.Member
		IsView        bool // the container is the keys or the values of what the maker gives
		Natural       bool // its elements are strings
		PassesNull    bool
		IsDisturbed   bool // other containers were written meanwhile
	}
	Fault string
}

// Try calls each method of each subject on so many seeded inputs, and gives the outcomes in order.
// A subject that is a file of the library is also compared with the JDK's declarations.
func Try(ctx context.Context, library []*ast.File, subjects []Subject, tries int) ([]Outcome, error) {
	parts := []string{word(tries), each("library", library, declarations)}
	for _, s := range subjects {
		subject := []string{word(s.File.Path)}
		if s.Method != nil {
			subject = append(subject, nodeAt("only", s.Method.NameSpan))
		}
		if isJava(s.File) {
			subject = append(subject, declarations(s.File), source(s.File.Path, s.File.Text))
		}
		parts = append(parts, node("subject", subject...))
	}
	return interpret[Outcome](ctx, "Trials", node("trials", parts...))
}

func isJava(file *ast.File) bool { return filepath.Ext(file.Path) == ".java" }

func source(path, text string) string { return node("source", word(filepath.Base(path)), word(text)) }
