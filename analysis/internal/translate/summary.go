package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules/term"
)

// summary is what a method's contract and body may do, found by translating them without expanding calls.
type summary struct {
	callees   []*resolve.Method
	run       []*resolve.Method // the callees that its code calls, as opposed to its annotations
	open      []*resolve.Method // the callees for which an override may run
	reads     []*term.Term
	writes    bool // to an object other than the one that it constructs
	allocates bool // it may; creates says that its own code does
	creates   bool
	throws    bool
	endless   bool // it has a loop that is not known to end
	opaque    bool // it has something that isn't modelled
	erratic   bool // two calls in one state may differ
	recursive bool
	whole     *summary
}

func (s *summary) read(heap *term.Term) {
	if !slices.Contains(s.reads, heap) {
		s.reads = append(s.reads, heap)
	}
}

func (t *translator) scanCall(c *invocation) value {
	s := t.scanning
	if !slices.Contains(s.callees, c.method) {
		s.callees = append(s.callees, c.method)
	}
	if !c.exact && !slices.Contains(s.open, c.method) {
		s.open = append(s.open, c.method)
	}
	if t.spec == nil && !slices.Contains(s.run, c.method) {
		s.run = append(s.run, c.method)
	}
	return value{term.Symbol(t.declare("result", c.result, term.Local)), c.result}
}

// scan summarises one method, without its callees.
func (t *translator) scan(m *resolve.Method) *summary {
	if known := t.summaries[m]; known != nil {
		return known
	}
	s := &summary{}
	t.summaries[m] = s
	t.use(m)
	t.scanInto(s, env{scope: m.Scope, method: m, annotation: m.Has("model")}, func() {
		if !m.IsStatic() {
			t.this = value{t.temporary("this", m.Class.This()), m.Class.This()}
		}
		var args []value
		for i, param := range m.Params {
			args = append(args, t.declareLocal(param, m.ParamTypes()[i]))
		}
		a := t.activate(m, t.this, args, label{}, t.site, false)
		t.postconditions(a, value{t.temporary("result", m.ResultType()), m.ResultType()})
		t.body(m)
	})
	return s
}

func (t *translator) scanInto(s *summary, context env, translate func()) {
	outer := *t
	defer func() {
		t.env, t.scanning, t.handlers, t.named, t.readable, t.constructing = outer.env, outer.scanning, outer.handlers, outer.named, outer.readable, outer.constructing
	}()
	t.scanning, t.handlers, t.named, t.readable, t.constructing = s, nil, nil, nil, nil
	t.env = context
	t.arithmetic, t.site = Wrapping, &t.root.NameSpan
	t.collect(func() { t.attempt(translate) })
}

// invariantReads lists the heap variables that a class's invariants are known to read.
func (t *translator) invariantReads(class *resolve.Class) []*term.Term {
	s := &summary{}
	t.scanInto(s, env{scope: class.Scope()}, func() {
		t.classClauses("invariant", value{t.temporary("this", class.This()), class.This()}, nil)
		t.classClauses("invariant", value{Type: class.Raw()}, nil)
	})
	for _, callee := range s.callees {
		for _, heap := range t.closure(callee).reads {
			s.read(heap)
		}
	}
	return s.reads
}

// mostSummaries bounds the search through callees.
const mostSummaries = 300

// closure summarises a method with all that it calls.
func (t *translator) closure(m *resolve.Method) *summary {
	own := t.scan(m)
	if own.whole != nil {
		return own.whole
	}
	whole := &summary{}
	reached, identifies := []*resolve.Method{m}, false
	for i := 0; i < len(reached) && !whole.opaque; i++ {
		each := reached[i]
		s := t.scan(each)
		for _, callee := range s.callees {
			if !slices.Contains(whole.callees, callee) {
				whole.callees = append(whole.callees, callee)
			}
			if !slices.Contains(reached, callee) {
				reached = append(reached, callee)
			}
		}
		whole.open = append(whole.open, s.open...)
		for _, heap := range s.reads {
			whole.read(heap)
		}
		if (each.IsOverridable() && !each.Has("model") || !each.HasBody()) && !each.Inherits(resolve.HeapFree...) && !each.IsConstructor() {
			t.again = true
			whole.read(t.version())
		}
		whole.opaque = s.opaque || i > mostSummaries
		whole.allocates = whole.allocates || s.allocates || !each.HasBody()
		whole.creates = whole.creates || s.allocates
		identifies = identifies || mayShowIdentity(each)
		whole.erratic = whole.erratic || whole.creates && identifies || !each.IsPure() && (!each.HasBody() || each.IsOverridable())
		whole.endless = whole.endless || s.endless
	}
	whole.recursive = slices.Contains(whole.callees, m)
	whole.throws, whole.writes = t.mayEndInThrow(m, map[*resolve.Method]bool{}), t.mayWrite(m, map[*resolve.Method]bool{})
	if whole.opaque {
		t.again = true
		whole.read(t.version())
		whole.allocates, whole.erratic, whole.endless = true, true, true
		whole.recursive = whole.recursive || len(reached) > mostSummaries
	}
	own.whole = whole
	return whole
}

// mayShowIdentity reports whether a library method's result may depend on where an object lies, as a hash code does.
func mayShowIdentity(m *resolve.Method) bool {
	if m.Class.Name == "java.lang.Object" {
		return !m.IsConstructor() && m.Name != "equals"
	}
	return m.Class.IsLibrary() && m.IsStatic() && !m.HasContract() && slices.ContainsFunc(m.ParamTypes(), func(of *resolve.Type) bool {
		return of.Kind == resolve.Array || of.Upper().Is("java.lang.Object")
	})
}

// mayEndInThrow follows the calls in a method's code as far as their contracts leave open whether they throw.
func (t *translator) mayEndInThrow(m *resolve.Method, seen map[*resolve.Method]bool) bool {
	if seen[m] {
		return false
	}
	seen[m] = true
	s := t.scan(m)
	return s.throws || s.opaque || len(seen) > mostSummaries || slices.ContainsFunc(s.run, func(callee *resolve.Method) bool {
		unknown := !callee.HasContract() && !callee.IsPure() && !callee.IsSpecified() && (callee.IsOverridable() || !callee.HasBody() || t.reaches(callee, callee, map[*resolve.Method]bool{}))
		return unknown || contractThrows(callee, false) || contractThrows(callee, true) && callee.HasBody() && t.mayEndInThrow(callee, seen)
	})
}

// mayWrite does the same for writes.
func (t *translator) mayWrite(m *resolve.Method, seen map[*resolve.Method]bool) bool {
	if seen[m] {
		return false
	}
	seen[m] = true
	s := t.scan(m)
	return s.writes || s.opaque || len(seen) > mostSummaries || slices.ContainsFunc(s.run, func(callee *resolve.Method) bool {
		if callee.IsPure() { // nothing verifies what it inherits from the library alone
			return callee.HasBody() && !callee.IsSpecified() && t.mayWrite(callee, seen)
		}
		return !writesNothing(callee) && (!callee.HasBody() || callee.IsOverridable() || t.mayWrite(callee, seen))
	})
}

func (t *translator) reaches(from, to *resolve.Method, seen map[*resolve.Method]bool) bool {
	return len(seen) > mostSummaries || slices.ContainsFunc(t.scan(from).callees, func(callee *resolve.Method) bool {
		first := !seen[callee]
		seen[callee] = true
		return callee == to || first && t.reaches(callee, to, seen)
	})
}

func (s *summary) calls(m *resolve.Method) bool { return slices.Contains(s.callees, m) }

func (s *summary) dispatches(m *resolve.Method) bool { return slices.Contains(s.open, m) }

func everyCase(m *resolve.Method, test func(*ast.Case) bool) bool {
	return m.HasContract() && !slices.ContainsFunc(m.Contracts(), func(d resolve.Declaration) bool {
		return slices.ContainsFunc(casesOf(d, m), func(c *ast.Case) bool { return !test(c) })
	})
}

func contractThrows(m *resolve.Method, bodyThrows bool) bool {
	silent := !bodyThrows && len(m.Throws) == 0
	if !m.HasContract() {
		return !silent
	}
	return !everyCase(m, func(c *ast.Case) bool {
		if c.Behavior == "exceptional_behavior" {
			return m.Class.IsLibrary() // a failure, unless it is caught
		}
		return c.Behavior == "normal_behavior" || silent && len(ast.ClausesOf(c.Clauses, "signals"))+len(ast.ClausesOf(c.Clauses, "signals_only")) == 0
	})
}

func writesNothing(m *resolve.Method) bool {
	return everyCase(m, func(c *ast.Case) bool {
		frames := ast.ClausesOf(c.Clauses, "assignable")
		return len(frames) == 1 && len(frames[0].Exprs) == 1 && (frames[0].Exprs[0].Name == `\nothing` || frames[0].Exprs[0].Name == `\strictly_nothing`)
	})
}
