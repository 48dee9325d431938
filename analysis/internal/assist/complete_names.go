package assist

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
)

func (d *Document) namesIn(sc scope) []Proposal {
	var symbols []*symbol
	for from := range sc.layers("") {
		if from.symbol != nil && from.symbol.kind != Method {
			symbols = append(symbols, from.symbol)
		} else if from.class != nil {
			symbols = append(symbols, d.membersOf(from.class, sc.static)...)
		}
	}
	for _, decl := range d.file.Classes {
		symbols = append(symbols, classSymbol(d.world.ClassOf(d.file, decl)))
	}
	names := []string{"Integer", "Long", "Math", "Object", "String"}
	for _, imported := range d.file.Imports {
		if !imported.Static && !imported.OnDemand {
			names = append(names, imported.Name)
		}
	}
	for _, name := range names {
		if class := sc.types.FindClass(name); class != nil {
			symbols = append(symbols, classSymbol(class))
		}
	}
	return propose(symbols)
}

func (d *Document) membersAfter(receiver *ast.Expr, sc scope) []Proposal {
	if receiver == nil {
		return nil
	}
	b := &binder{Document: d, detached: true}
	switch t, isClass := b.qualifier(receiver, sc); {
	case t != nil && t.Kind == resolve.Array:
		return []Proposal{{Label: "length", Detail: "int length", Kind: Field}}
	case classOf(t) != nil:
		return propose(d.membersOf(classOf(t), isClass))
	}
	return nil
}

// membersOf lists the declared and inherited members that this file can see.
func (d *Document) membersOf(class *resolve.Class, onlyStatic bool) (members []*symbol) {
	listed := map[string]bool{}
	for _, owner := range class.Ancestors() {
		for _, f := range owner.Fields() {
			members = append(members, fieldSymbol(f))
		}
		for _, part := range owner.Parts {
			for _, decl := range part.Decl.Methods {
				if decl.Kind == ast.Ordinary && !listed[decl.Name] {
					listed[decl.Name] = true
					for _, m := range class.Visible(decl.Name, true) {
						members = append(members, methodSymbol(m))
					}
				}
			}
			for _, decl := range part.Decl.Classes {
				if inner := class.MemberClass(decl.Name); inner != nil {
					members = append(members, classSymbol(inner))
				}
			}
		}
	}
	return slices.DeleteFunc(members, func(s *symbol) bool {
		return s.kind != Type && onlyStatic && !s.modifiers.Has("static") || s.isConfined() && s.file != d.file
	})
}

// propose leaves out the names that earlier ones hide.
func propose(symbols []*symbol) (proposals []Proposal) {
	listed := map[string]bool{}
	for _, s := range symbols {
		key := s.name
		if s.method != nil {
			key = s.method.Signature()
		}
		if !listed[key] {
			listed[key] = true
			proposals = append(proposals, Proposal{Label: s.name, Detail: s.declaration(), Help: s.origin(), Kind: s.kind})
		}
	}
	return proposals
}
