package index

import (
	"slices"

	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/types"
)

// MayChangeAsKey reports whether what a value of a type is equal to may change while a method runs.
func (p *Program) MayChangeAsKey(of *types.Type, during *types.Method) bool {
	return p.mayChangeAsKey(of, during, map[*types.Class]bool{})
}

func (p *Program) mayChangeAsKey(of *types.Type, during *types.Method, seen map[*types.Class]bool) bool {
	class := of.Upper().Class
	if class == nil || seen[class] || IsValue(of.Upper()) || of.Is("java.lang.Class") {
		return false
	}
	seen[class] = true
	if class.IsLibrary() {
		isOpen := class.File.Package == "java.lang" || class.Name == "java.io.Serializable"
		if !isOpen || slices.ContainsFunc(p.Summary(during).Callees, mayChangeLibraryKey) {
			return true
		}
	} else if super := librarySuperclass(class); super != nil && super.File.Package != "java.lang" {
		return true
	}
	fields, isKnown := p.fieldsReadBy(slices.Concat(
		p.hooks([]string{"equals", "hashCode"}, of), class.Visible("equals", false), class.Visible("hashCode", false)))
	if !isKnown {
		return true
	}
	isRecord := func(c *types.Class) bool { return c.Decl.Kind == "record" }
	heirs := []*types.Class{class}
	if !class.IsLibrary() {
		heirs = append(heirs, p.Subtypes(class)...)
	}
	for _, heir := range heirs {
		if isRecord(heir) {
			fields = append(fields, heir.Fields()...)
		}
	}
	return slices.ContainsFunc(fields, func(f *types.Field) bool {
		return f == nil || p.isChanged(f) || f.Type().Upper().Kind == types.Array && !isRecord(f.Class) ||
			p.mayChangeAsKey(f.Type(), during, seen)
	})
}

// fieldsReadBy lists the fields that the code of some methods reads, in its callees too. Nil stands for an array's.
func (p *Program) fieldsReadBy(methods []*types.Method) (fields []*types.Field, isKnown bool) {
	for i := 0; i < len(methods); i++ {
		if methods[i].Class.IsLibrary() {
			continue
		}
		uses := p.Uses(methods[i])
		if uses.Faulty || len(uses.Writes) > 0 || i > mostMethods {
			return nil, false
		}
		for _, l := range uses.Reads {
			add(&fields, l.Field)
		}
		for _, call := range p.running(methods[i]) {
			if call.Plain && !p.ReachOf(call).Quiet {
				return nil, false
			}
			for _, target := range p.Targets(call) {
				add(&methods, target)
			}
		}
	}
	return fields, true
}

// mayChangeLibraryKey reports whether a method may change an object of the library's that is compared by its contents.
func mayChangeLibraryKey(m *types.Method) bool {
	return m.Class.IsLibrary() && !m.IsPure() && !m.WritesNothing() && !methodFacts(m).Has(library.Quiet)
}

// isChanged reports whether a field is written after its object is constructed.
func (p *Program) isChanged(f *types.Field) bool {
	if f.Modifiers.Has("final") || f.Class.IsLibrary() {
		return !f.Modifiers.Has("final")
	}
	return slices.ContainsFunc(p.Writers(f), func(m *types.Method) bool {
		return slices.ContainsFunc(p.Uses(m).Writes, func(w Write) bool {
			return w.Field == f && !InitializesOwn(m, w)
		})
	})
}
