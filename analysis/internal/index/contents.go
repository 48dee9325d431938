package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
)

// Contents is what the code shows of the things that are put into a container.
type Contents struct {
	MayBeNull bool     // the code itself stores what may be null
	Unseen    []string // the containers that other code may fill
}

// filling follows containers forwards, to all that may add to them.
type filling struct {
	*Program
	Contents
	name   string // of the container
	seen   map[any]bool
	isLost bool
}

type visit struct {
	holder    any
	mayReturn bool
}

// ContentsOf looks at all the code that can reach a container.
func (p *Program) ContentsOf(v Provenance) Contents {
	f := &filling{Program: p, seen: map[any]bool{}}
	f.container(v)
	return f.Contents
}

// IsConfined reports whether the program has made a container, and shows it to no code that could make a view of it.
func (p *Program) IsConfined(v Provenance) bool {
	f := &filling{Program: p, seen: map[any]bool{}}
	f.holders(v)
	return !f.isLost && !slices.ContainsFunc(v.Sources, func(s Source) bool { return !s.IsNew() })
}

// IsNew reports whether the source is a creation.
func (s Source) IsNew() bool { return s.Made != nil && s.Made.Kind == ast.New }

func holderName(holder any) string {
	switch holder := holder.(type) {
	case *typecheck.Local:
		if m := holder.Owner; m != nil && m.Kind == ast.Ordinary && !m.Class.IsFunction() {
			return "`" + holder.Decl.Name + "` in `" + m.Class.ShortName() + "." + m.Name + "`"
		}
		return "`" + holder.Decl.Name + "`"
	case *types.Field:
		return "`" + holder.Class.ShortName() + "." + holder.Decl.Name + "`"
	}
	return ""
}

func (f *filling) container(v Provenance) {
	isOpen := false
	for _, s := range v.Sources {
		if f.Settled(s).Has.Has(library.NoNull) {
			continue
		}
		if isOpen = true; s.Made == nil {
			add(&f.Unseen, s.Name)
		} else if !f.seen[s.Made] {
			f.seen[s.Made] = true
			f.made(s)
		}
	}
	if !isOpen {
		return
	}
	defer func(outer bool) { f.isLost = outer }(f.isLost)
	f.isLost = false
	if f.holders(v); f.isLost && len(f.Unseen) == 0 {
		f.Unseen = append(f.Unseen, f.name)
	}
}

// made looks at what a new container starts with.
func (f *filling) made(s Source) {
	call := f.Info.Of(s.Made).Call
	m := call.Described
	holdsItsArguments := m.IsConstructor() || m.IsStatic() && s.Has.Has(library.Own|library.Lenient) || call.Spread
	if !m.Class.IsLibrary() || !holdsItsArguments {
		add(&f.Unseen, s.Name)
	}
	for i, arg := range s.Made.Args {
		switch of := f.Info.Of(arg).Type; {
		case declaredFor(m, i, of).Kind == types.Variable,
			innermost(declaredFor(m, i, of)).Kind == types.Variable && (call.Spread || of.Kind != types.Array):
			f.stored(arg)
		case f.IsContainer(of):
			f.container(f.ProvenanceOf(arg, nil))
		}
	}
}

func (f *filling) holders(v Provenance) {
	for _, holder := range v.holders {
		if name := holderName(holder); name != "" {
			_, isLocal := holder.(*typecheck.Local)
			f.holder(holder, isLocal)
			f.name = name
		}
	}
}

// holder follows the uses of a local or a field. It may be returned if the one who asks is the one who gets it.
func (f *filling) holder(holder any, mayReturn bool) {
	if f.seen[visit{holder, mayReturn}] {
		return
	}
	f.seen[visit{holder, mayReturn}] = true
	var users []*types.Method
	switch holder := holder.(type) {
	case *types.Field:
		f.isLost = f.isLost || !holder.Modifiers.Has("private") || holder.Class.Decl.Kind == "record"
		if !holder.Class.IsLibrary() {
			users = f.Users(holder)
		}
	case *typecheck.Local:
		if holder == nil || holder.Owner == nil {
			f.isLost = true
			return
		}
		users = f.withInner(holder.Owner)
	}
	f.isLost = f.isLost || len(f.seen) > mostMethods ||
		slices.ContainsFunc(users, func(m *types.Method) bool { return f.Uses(m).Faulty })
	for _, e := range f.names[holder] {
		f.use(e, mayReturn && len(users) == 1)
	}
}

// withInner lists a method, and those of the functions and classes in it.
func (p *Program) withInner(m *types.Method) []*types.Method {
	methods := []*types.Method{m}
	for i := 0; i < len(methods); i++ {
		for _, class := range p.Uses(methods[i]).Declares {
			for _, inner := range codeOf(class) {
				add(&methods, inner)
			}
		}
	}
	return methods
}

func (f *filling) use(e *ast.Expr, mayReturn bool) {
	switch parent := f.parents[e].(type) {
	case *ast.Variable:
		f.holder(f.Info.Local(parent), mayReturn)
	case *ast.Stmt:
		goesOn := parent.Kind == ast.Yield || parent.Kind == ast.Switch
		f.isLost = f.isLost || goesOn || parent.Kind == ast.Return && !mayReturn
	case *ast.Expr:
		f.within(e, parent, mayReturn)
	}
}

func (f *filling) within(e, parent *ast.Expr, mayReturn bool) {
	switch parent.Kind {
	case ast.Paren, ast.Cast, ast.Conditional:
		f.use(parent, mayReturn)
	case ast.Binary, ast.Builtin, ast.Field, ast.AllFields:
	case ast.Assignment:
		if target := f.Info.Of(parent.Target()); parent.Args[1] == e && target.Local != nil {
			f.holder(target.Local, mayReturn)
		} else if parent.Args[1] == e && target.Field != nil {
			f.holder(target.Field, false)
		} else if parent.Args[1] == e {
			f.isLost = true
		}
		f.use(parent, mayReturn)
	case ast.Call, ast.New:
		if call, isMade := f.CallOf(parent); isMade {
			f.inCall(e, call)
		} else {
			f.isLost = true
		}
	default:
		f.isLost = true
	}
}

func (f *filling) inCall(e *ast.Expr, call Call) {
	m, i := call.Method, slices.Index(call.Expr.Args, e)
	switch {
	case !m.Class.IsLibrary():
		for _, target := range f.Targets(call) {
			if i >= 0 && i < len(target.Params) && target.HasBody() && !target.Implicit && !target.Params[i].Variadic {
				f.Uses(target)
				f.holder(f.Info.Local(target.Params[i]), false)
			} else {
				f.isLost = true
			}
		}
	case call.Plain && !m.IsConstructor() && f.hasUnknownOperand(call), isPlain(m, nil):
		facts := methodFacts(m)
		onlyLooks := i < 0 && facts.Has(library.Observes) ||
			facts.Has(library.Borrows) && (i < 0 || !returnsElement(call))
		f.isLost = f.isLost || !onlyLooks || f.IsContainer(m.ResultType())
	case i >= 0:
		isKept := innermost(m.ParamTypes()[min(i, len(m.Params)-1)]).Kind == types.Variable
		f.isLost = f.isLost || isKept || methodFacts(m).Has(library.Wraps)
	case methodFacts(m).Has(library.View):
		f.isLost = f.isLost || f.ShowsIdentity(call) || f.IsEntrySet(call.Expr) // an entry can be set
	case !m.IsPure():
		for i, arg := range call.Expr.Args {
			if m.ParamTypes()[i].Kind == types.Variable {
				f.stored(arg)
			} else if f.IsContainer(m.ParamTypes()[i]) && methodFacts(m).Has(library.Stores) {
				f.container(f.ProvenanceOf(arg, nil))
			}
		}
	}
}

// stored looks at a value that goes into the container.
func (f *filling) stored(e *ast.Expr) {
	e = e.Unparenthesized()
	if f.IsPlainlyNonNull(e) || f.seen[e] {
		return
	}
	f.seen[e] = true
	if l := f.Info.Of(e).Local; l != nil {
		values, isAll := f.valuesOf(l)
		if loop := f.LoopOf(l); loop != nil && f.IsContainer(f.Info.Of(loop.X).Type) {
			f.container(f.ProvenanceOf(loop.X, nil))
		} else {
			f.MayBeNull = f.MayBeNull || !isAll
		}
		for _, value := range values {
			f.stored(value)
		}
		return
	}
	call, isMade := f.CallOf(e)
	if isMade && f.ReadsElement(call) && e.X != nil && !methodFacts(call.Method).Has(library.Absent) {
		f.container(f.ProvenanceOf(e.X, nil))
	} else {
		f.MayBeNull = true
	}
}

// LoopOf is the enhanced for that declares a local, or nil.
func (p *Program) LoopOf(l *typecheck.Local) *ast.Stmt {
	if l.Owner == nil {
		return nil
	}
	for _, s := range p.Uses(l.Owner).Loops {
		if slices.Contains(s.Vars, l.Decl) {
			return s
		}
	}
	return nil
}

// ReadsElement reports whether a call gives what a container, or a map's entry, holds.
func (p *Program) ReadsElement(call Call) bool {
	m := call.Method
	return m.Class.IsLibrary() && !m.IsStatic() && returnsElement(call) &&
		(p.IsContainer(m.Class.This()) || p.isA(m.Class.This(), "java.util.Map.Entry"))
}

// ToleratesNull reports whether the code plainly makes no use of an element that would need it to be an object.
func (p *Program) ToleratesNull(call Call) bool {
	return p.tolerates(call.Expr, !methodFacts(call.Method).Has(library.Absent))
}

// VariableToleratesNull says the same of a local that is given an element. A test for null shows that one is expected.
func (p *Program) VariableToleratesNull(l *typecheck.Local, testTells bool) bool {
	if l == nil || l.Owner == nil || !l.Type.IsReference() || l.Decl.Modifiers.Has("non_null") {
		return false
	}
	p.withInner(l.Owner)
	uses := p.names[l]
	if testTells && slices.ContainsFunc(uses, p.isTestedForNull) {
		return true
	}
	return !slices.ContainsFunc(uses, func(use *ast.Expr) bool {
		_, isCopied := p.parents[use].(*ast.Variable)
		return isCopied || !p.tolerates(use, testTells)
	})
}

func (p *Program) isTestedForNull(e *ast.Expr) bool {
	parent, isOperand := p.parents[e].(*ast.Expr)
	return isOperand && parent.Kind == ast.Binary && (parent.Name == "==" || parent.Name == "!=") &&
		slices.ContainsFunc(parent.Args, func(side *ast.Expr) bool { return p.Info.Of(side).Type.Kind == types.Null })
}

func (p *Program) tolerates(e *ast.Expr, testTells bool) bool {
	if converted := p.Info.Of(e).Converted; converted != nil && !converted.IsReference() {
		return false
	}
	switch parent := p.parents[e].(type) {
	case *ast.Variable:
		return p.VariableToleratesNull(p.Info.Local(parent), testTells)
	case *ast.Stmt:
		return parent.Kind == ast.Evaluate
	case *ast.Expr:
		switch parent.Kind {
		case ast.Paren, ast.Builtin:
			return p.tolerates(parent, testTells)
		case ast.Binary, ast.InstanceOf:
			return testTells || !p.isTestedForNull(e)
		case ast.Call:
			call, isMade := p.CallOf(parent)
			i := slices.Index(parent.Args, e)
			return isMade && i >= 0 && i < len(call.Method.Params) && !call.Method.ParamIsNonNull(i) &&
				!p.mayRefuseNull(call)
		}
	}
	return false
}

// mayRefuseNull reports whether a call is about a container that is not known to take null.
func (p *Program) mayRefuseNull(call Call) bool {
	subject, found := p.subjectOf(call)
	return found && (subject == nil || slices.ContainsFunc(p.ProvenanceOf(subject, nil).Sources, func(s Source) bool {
		return !p.Settled(s).Has.Has(library.Nulls)
	}))
}

// MayGiveNothing reports whether a method gives null when its container has nothing to give.
func MayGiveNothing(m *types.Method) bool { return methodFacts(m).Has(library.Absent) }

// IsEntrySet reports whether an expression is the call that gives a map's entries, none of which is null.
func (p *Program) IsEntrySet(e *ast.Expr) bool {
	call, isMade := p.CallOf(e)
	return isMade && methodFacts(call.Method).Has(library.View) && p.IsMap(call.Receiver) &&
		call.Method.ResultType().Args[0].Kind != types.Variable
}
