package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

// Demand is what the contract of a call of the library asks of the collection, map or iterator that it is about.
type Demand struct {
	Subject  *ast.Expr // nil for this
	Needs    library.Traits
	Watches  library.Traits // needed too if other collections or arrays are written
	Nullable []int          // the arguments that it stores or looks for, and that may be null
	ForNull  library.Traits // needed if one of them is
	Others   []int          // the arguments that are other containers
	OfOthers library.Traits
	Facts    library.Facts
}

func (p *Program) isA(of *types.Type, name string) bool {
	return of != nil && of.Upper().Class != nil && of.Upper().Class.Inherits(p.Named(name))
}

// IsIterator reports whether a type is an iterator's.
func (p *Program) IsIterator(of *types.Type) bool { return p.isA(of, "java.util.Iterator") }

// IsMap reports whether a type is a map's.
func (p *Program) IsMap(of *types.Type) bool { return p.isA(of, "java.util.Map") }

// IsContainer reports whether a type is that of a collection, a map or an iterator.
func (p *Program) IsContainer(of *types.Type) bool {
	return p.isA(of, "java.util.Collection") || p.IsMap(of) || p.IsIterator(of)
}

// subjectOf finds the container that a call of the library is about.
func (p *Program) subjectOf(call Call) (subject *ast.Expr, found bool) {
	m, e := call.Method, call.Expr
	switch {
	case !m.Class.IsLibrary() || e == nil || e.Kind != ast.Call && e.Kind != ast.New:
		return nil, false
	case !m.IsStatic() && !m.IsConstructor():
		return e.X, p.IsContainer(m.Class.This()) && e.Name == m.Name
	case len(e.Args) > 0 && p.IsContainer(m.ParamTypes()[0]):
		return e.Args[0], true
	}
	return nil, false
}

// DemandOf is what a call asks, if it is about a container.
func (p *Program) DemandOf(call Call) (d Demand, asks bool) {
	m := call.Method
	if d.Subject, asks = p.subjectOf(call); !asks {
		return d, false
	}
	member := memberOf(m)
	d.Needs, d.Watches, d.Facts = member.Needs(), member.Watches(), member.Facts()
	d.ForNull, d.Others, d.OfOthers = member.ForNull(), p.othersOf(call, d.Subject), member.OfOthers()
	for i, arg := range call.Expr.Args[:min(len(call.Expr.Args), len(m.Params))] {
		of := m.ParamTypes()[i]
		isElement := of.Kind == types.Variable && (!m.IsPure() || !p.IsMap(call.Receiver) || i == 0) ||
			of.Is("java.lang.Object") && !isObjectMethod(m)
		if isElement && !m.IsStatic() && !p.IsPlainlyNonNull(arg) {
			d.Nullable = append(d.Nullable, i)
		}
	}
	return d, true
}

// othersOf lists the arguments that a call takes as containers, but for its subject.
func (p *Program) othersOf(call Call, subject *ast.Expr) (others []int) {
	for i, arg := range call.Expr.Args[:min(len(call.Expr.Args), len(call.Method.Params))] {
		if of := call.Method.ParamTypes()[i]; arg != subject && of.Kind == types.Object && p.IsContainer(of) {
			others = append(others, i)
		}
	}
	return others
}

// isUnfit reports whether a call may be about an object of which its contract is known not to hold.
func (p *Program) isUnfit(call Call) bool {
	subject, found := p.subjectOf(call)
	if !found {
		return false
	}
	member, args := memberOf(call.Method), call.Expr.Args
	key := subject
	if len(args) > 0 {
		key = args[0]
	}
	return subject != nil && p.lacks(subject, member.Needs(), key) ||
		slices.ContainsFunc(p.othersOf(call, subject), func(i int) bool {
			return subject == nil || p.lacks(args[i], member.OfOthers(), subject)
		})
}

// lacks reports whether a container is known to lack a trait. A sorted one finds only keys of its own type.
func (p *Program) lacks(container *ast.Expr, needs library.Traits, keys *ast.Expr) bool {
	v := p.ProvenanceOf(container, nil)
	if _, lacks := v.Lacking(needs); lacks {
		return true
	}
	return needs.Has(library.Keyed) && slices.ContainsFunc(v.Sources, func(s Source) bool {
		key, kind := p.Info.Of(keys).Type, s.Type.Upper().Args
		if p.IsContainer(key) {
			key = p.ElementType(key)
		}
		return s.Natural && (len(kind) == 0 || key.Unboxed().Erasure() != kind[0].Unboxed().Erasure())
	})
}

// AssumedOf is the traits that a method's proof needs of a parameter, in the methods that it hands that to as well.
func (p *Program) AssumedOf(m *types.Method, param int) library.Traits {
	return p.assumedOf(m, param, map[*typecheck.Local]bool{})
}

func (p *Program) assumedOf(m *types.Method, param int, seen map[*typecheck.Local]bool) (traits library.Traits) {
	if !m.HasBody() || param >= len(m.Params) {
		return 0
	}
	calls := slices.Concat(p.Uses(m).Calls, p.ContractUses(m).Calls)
	local := p.Info.Local(m.Params[param])
	if local == nil || seen[local] {
		return 0
	}
	seen[local] = true
	isParam := func(e *ast.Expr) bool {
		return e != nil && p.IsContainer(p.Info.Of(e).Type) &&
			slices.ContainsFunc(p.ProvenanceOf(e, m).Sources, func(s Source) bool { return s.Param == local })
	}
	for _, call := range calls {
		if d, asks := p.DemandOf(call); asks && !call.Plain {
			if isParam(d.Subject) {
				traits |= d.Needs &^ library.Readable
			}
			if slices.ContainsFunc(d.Others, func(i int) bool { return isParam(call.Expr.Args[i]) }) {
				traits |= d.OfOthers &^ library.Readable
			}
		}
		if call.Method.Class.IsLibrary() || call.Expr == nil {
			continue
		}
		for i, arg := range call.Expr.Args {
			if isParam(arg) {
				for _, target := range p.Targets(call) {
					traits |= p.assumedOf(target, i, seen)
				}
			}
		}
	}
	return traits
}

// OnlyWraps reports whether a method makes a container of what it is handed, and writes nothing yet.
func (p *Program) OnlyWraps(m *types.Method) bool {
	return m.IsStatic() && methodFacts(m).Has(library.Observes) && p.IsContainer(m.ResultType())
}

// MayReorder reports whether a method leads to a call that changes the order of some maps.
func (p *Program) MayReorder(m *types.Method) bool {
	return slices.ContainsFunc(p.Summary(m).Callees, func(callee *types.Method) bool {
		return methodFacts(callee).Has(library.Reorders)
	})
}

// ShowsIdentity reports whether a call gives a view or an iterator that may come to be compared with another object.
func (p *Program) ShowsIdentity(call Call) bool {
	return methodFacts(call.Method).Has(library.View) && p.handsOnResult(call)
}

// MayExpireUnseen reports whether a call gives a view that can be outdated, to code that may not know it for one.
func (p *Program) MayExpireUnseen(call Call) bool {
	return methodFacts(call.Method).Has(library.Expires) && p.handsOnResult(call)
}

// MayFadeUnseen reports whether a call makes a container that loses elements, for code that may not know it for one.
func (p *Program) MayFadeUnseen(call Call) bool {
	return methodFacts(call.Method).Has(library.Fades) && p.handsOnResult(call)
}

// WrapsContainer reports whether an expression is a call that makes a view of a container.
func (p *Program) WrapsContainer(e *ast.Expr) bool {
	call, isMade := p.CallOf(e)
	_, hasSubject := p.subjectOf(call)
	return isMade && hasSubject && methodFacts(call.Method).Has(library.Wraps)
}

// MayOutliveContents reports whether a call gives a view of its argument that is not used up at once.
func (p *Program) MayOutliveContents(call Call) bool {
	if !methodFacts(call.Method).Has(library.Wraps) || p.Info.Of(call.Expr).Call.Spread {
		return false
	}
	_, isNamed := p.parents[call.Expr].(*ast.Variable)
	return isNamed || p.isHandedOn(call.Expr) || p.waitsForEffect(call.Expr)
}

// waitsForEffect reports whether an operand is used only after a later one, which may change something.
func (p *Program) waitsForEffect(e *ast.Expr) bool {
	parent, isOperand := p.parents[e].(*ast.Expr)
	return isOperand && slices.ContainsFunc(parent.Args, func(other *ast.Expr) bool {
		return other.Span.Start >= e.Span.End && p.mayHaveEffect(other)
	})
}

func (p *Program) handsOnResult(call Call) bool {
	if variable, isNamed := p.parents[call.Expr].(*ast.Variable); isNamed {
		l := p.Info.Local(variable)
		return l == nil || l.Owner == nil || !p.IsContainer(l.Type) || len(p.withInner(l.Owner)) > 1 ||
			slices.ContainsFunc(p.names[l], p.isHandedOn)
	}
	return p.isHandedOn(call.Expr)
}

// isHandedOn reports whether a container is used otherwise than as a receiver, or to be iterated or copied.
func (p *Program) isHandedOn(e *ast.Expr) bool {
	switch parent := p.parents[e].(type) {
	case *ast.Stmt:
		return parent.Kind != ast.Loop
	case *ast.Expr:
		isCopied := parent.Kind == ast.New && isModelledCollection(p.Info.Of(parent).Type)
		return !isCopied && (parent.Kind != ast.Call || parent.X != e && !p.onlyReads(parent, e))
	}
	return p.parents[e] != nil
}

// onlyReads reports whether a call has a contract by which it reads an argument as another container.
func (p *Program) onlyReads(e, arg *ast.Expr) bool {
	call, isMade := p.CallOf(e)
	if !isMade || call.Plain {
		return false
	}
	subject, found := p.subjectOf(call)
	return found && slices.Contains(p.othersOf(call, subject), slices.Index(e.Args, arg))
}

// watchesView reports whether a method's code reads a container that its writes may change in ways that are not known.
func (p *Program) watchesView(m *types.Method) bool {
	lacks := func(e *ast.Expr, traits library.Traits) bool {
		_, found := p.ProvenanceOf(e, m).Lacking(traits)
		return found
	}
	return slices.ContainsFunc(p.Uses(m).Loops, func(s *ast.Stmt) bool {
		return s.Form == rules.ForEach && p.IteratesModel(s) && lacks(s.X, library.Own|library.Steady)
	}) || slices.ContainsFunc(p.running(m), func(call Call) bool {
		subject, found := p.subjectOf(call)
		return found && subject != nil && (lacks(subject, memberOf(call.Method).Watches()) ||
			slices.ContainsFunc(p.othersOf(call, subject), func(i int) bool {
				return lacks(call.Expr.Args[i], library.Own|library.Steady)
			}))
	})
}

// MayReflect reports whether a call hands an object of the program to a jar.
func (p *Program) MayReflect(call Call) (may bool) {
	if !call.Method.Class.IsCompiled() || library.IsJDK(call.Method.Class.File.Package) {
		return false
	}
	handed := p.LibraryCallOf(call)
	for _, of := range append(slices.Clone(handed.Args), handed.Receiver) {
		if of != nil {
			eachPart(of, func(part *types.Type) {
				class := part.Upper().Class
				may = may || class != nil && (!class.IsLibrary() || isObject(class))
			})
		}
	}
	return may
}
