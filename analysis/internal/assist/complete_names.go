package assist

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
)

// probe checks an expression as if it stood at an offset, inside the quantifiers that a draft has open.
// It gives the expression, which is nil if it does not parse, and their variables.
func (d *Document) probe(offset int, clause draft, expression string) (e *ast.Expr, bound []*typecheck.Local) {
	binders := slices.Concat(clause.binders...)
	for _, binder := range slices.Backward(binders) {
		expression = "(" + binder + "; " + expression + ")"
	}
	e, text := parseExpression(expression)
	if e == nil {
		return nil, nil
	}
	d.info.Detached(d.file, offset, e, text)
	for range binders {
		e = e.Unparenthesized()
		for _, v := range e.Vars {
			if local := d.info.Local(v); local != nil {
				bound = append(bound, local)
			}
		}
		if e.Kind == ast.Let {
			e = e.X
		} else {
			e = e.Args[0]
		}
	}
	return e, bound
}

func (d *Document) namesAt(offset int, visible typecheck.Visible, clause draft) []Proposal {
	var symbols []*symbol
	if len(slices.Concat(clause.binders...)) > 0 {
		_, bound := d.probe(offset, clause, "true")
		for _, local := range slices.Backward(bound) {
			symbols = append(symbols, d.localSymbol(local))
			symbols[len(symbols)-1].specOnly = true
		}
	}
	for _, local := range slices.Backward(visible.Locals) {
		symbols = append(symbols, d.localSymbol(local))
	}
	from, static := visible.Scope.Class, visible.Static
	for class := from; class != nil; class = class.Outer {
		if !class.IsFunction() {
			symbols = append(symbols, d.membersOf(class.This(), from, static)...)
			static = static || !class.IsInner()
		}
	}
	return propose(append(symbols, d.fileLevelNames(visible.Scope)...))
}

// fileLevelNames lists what the file declares and imports, and the classes that annotations use most.
func (d *Document) fileLevelNames(scope types.Scope) (symbols []*symbol) {
	for _, decl := range d.file.Classes {
		symbols = append(symbols, classSymbol(d.info.World.ClassOf(d.file, decl)))
	}
	for _, name := range []string{"Integer", "Long", "Math", "Object", "String"} {
		if class := scope.FindClass(name); class != nil {
			symbols = append(symbols, classSymbol(class))
		}
	}
	for _, imported := range d.file.Imports {
		owner, member := imported.Name, ""
		if dot := strings.LastIndexByte(owner, '.'); imported.Static && !imported.OnDemand && dot >= 0 {
			owner, member = owner[:dot], owner[dot+1:]
		}
		switch class := d.info.World.Named(owner); {
		case class == nil:
		case imported.Static:
			isOther := func(s *symbol) bool { return member != "" && s.name != member }
			symbols = append(symbols, slices.DeleteFunc(d.membersOf(class.Raw(), scope.Class, true), isOther)...)
		case !imported.OnDemand:
			symbols = append(symbols, classSymbol(class))
		}
	}
	return symbols
}

// membersAfter lists what may follow the dot that ends a draft.
func (d *Document) membersAfter(offset int, from *types.Class, clause draft) []Proposal {
	// Only before a member may a name be a class.
	access, _ := d.probe(offset, clause, clause.receiver()+".member")
	if access == nil || access.Kind != ast.Field || d.info.Of(access.X) == nil {
		return nil
	}
	switch receiver := d.info.Of(access.X); {
	case receiver.Class != nil:
		return propose(d.membersOf(receiver.Class.This(), from, true))
	case receiver.Type.Upper().Kind == types.Array:
		return []Proposal{{Label: "length", Detail: "int length", Kind: Field}}
	default:
		var members []*symbol
		for _, bound := range receiver.Type.Bounds() {
			if bound.Kind == types.Object {
				members = append(members, d.membersOf(bound, from, false)...)
			}
		}
		return propose(members)
	}
}

// membersOf lists the declared and inherited members of a type that a class can see, those with contracts first.
func (d *Document) membersOf(t *types.Type, from *types.Class, onlyStatic bool) []*symbol {
	var members, bare []*symbol
	for _, s := range allMembers(t.Class) {
		if s.kind != Type && onlyStatic && !s.modifiers.Has("static") || !d.canSee(s, t.Class, from) {
			continue
		}
		if s.kind != Type && !s.modifiers.Has("static") {
			s.typ, s.params = t.Member(s.owner, s.typ), slices.Clone(s.params)
			for i, param := range s.params {
				s.params[i] = t.Member(s.owner, param)
			}
		}
		if s.method != nil && s.method.IsBare() && !s.method.HasContract() {
			bare = append(bare, s)
		} else {
			members = append(members, s)
		}
	}
	return append(members, bare...)
}

func allMembers(class *types.Class) (members []*symbol) {
	listed := map[string]bool{}
	for _, owner := range class.Ancestors() {
		for _, f := range owner.Fields() {
			if class.Field(f.Decl.Name, true) == f {
				members = append(members, fieldSymbol(f))
			}
		}
		for _, part := range owner.Parts {
			for _, decl := range part.Decl.Methods {
				if decl.Kind == ast.Ordinary && decl.Claim == nil && !listed[decl.Name] {
					listed[decl.Name] = true
					for _, m := range class.Visible(decl.Name, true) {
						members = append(members, methodSymbol(m))
					}
				}
			}
			for _, decl := range part.Decl.Classes {
				if inner := class.MemberClass(decl.Name); inner != nil {
					members = append(members, classSymbol(inner))
					members[len(members)-1].owner = inner.Outer
				}
			}
		}
	}
	return members
}

// canSee reports whether an annotation in one class may name a member through another (JLS 6.6).
func (d *Document) canSee(member *symbol, through, from *types.Class) bool {
	switch modifiers := member.modifiers; {
	case member.file == d.file, modifiers.Has("spec_public"), member.owner.Exports(modifiers, d.file):
		return true
	case member.specOnly && !modifiers.Has("private", "protected"):
		return true
	case !modifiers.Has("protected", "spec_protected"):
		return false
	case member.owner.File.Package == d.file.Package:
		return true
	}
	for ; from != nil; from = from.Outer {
		if from.Inherits(member.owner) && (member.modifiers.Has("static") || through.Inherits(from)) {
			return true
		}
	}
	return false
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
