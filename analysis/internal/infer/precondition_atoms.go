package infer

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

// entry is what a precondition can speak of.
type entry struct {
	*types.Method
	info      *typecheck.Info
	types     map[string]*types.Type // of the parameters, and of some fields
	numbers   []string               // the integers among them
	links     []string               // the fields that may be null
	places    []string               // the constant indices of the code
	sequences []sequence             // the arrays, strings and collections among them
	operands  []string               // the indices, sizes and divisors that depend on the parameters alone
	constants []string               // the sizes of the arrays that the code makes
	letters   []string               // the character literals of the code
	fixed     []string               // the locals that stand for such operands, as pairs for renamed
}

type sequence struct {
	name, length string
	element      string // at the index %s; empty if there is no way to say it
	of           *types.Type
}

const mostOperands = 6

func entryOf(task *prove.Task) *entry {
	e := &entry{Method: task.Method, info: task.Index.Info, types: map[string]*types.Type{}}
	for i, of := range e.ParamTypes() {
		if !of.IsReference() || e.ParamIsNonNull(i) {
			e.declare(e.Params[i].Name, of)
		}
	}
	for _, f := range e.fieldsRead(task.Index) {
		if e.declare(f.Decl.Name, f.Type()); f.Type().IsReference() {
			e.links = append(e.links, f.Decl.Name)
		}
	}
	body, _ := e.Body()
	ast.Visitor{OwnCode: true, Expr: e.readExpr, Stmt: func(s *ast.Stmt) bool {
		for _, v := range s.Vars {
			if local := e.info.Local(v); local != nil && !local.Assigned && v.Init != nil {
				if text := e.atEntry(e.Scope.File.OneLine(v.Init.Span)); text != "" {
					e.fixed = append([]string{v.Name, text}, e.fixed...)
				}
			}
		}
		return true
	}}.WalkStmt(body)
	return e
}

// fieldsRead lists some fields of the method's class that its code reads, and that a simple name means at its entry.
func (e *entry) fieldsRead(program *index.Program) (fields []*types.Field) {
	const most = 4
	for _, read := range program.Uses(e.Method).Reads {
		f := read.Field
		if f == nil || f.Class != e.Class || !f.IsStatic() && (e.IsStatic() || e.IsConstructor()) {
			continue
		}
		isHidden := slices.ContainsFunc(e.Params, func(v *ast.Variable) bool { return v.Name == f.Decl.Name })
		if !isHidden && !slices.Contains(fields, f) && len(fields) < most {
			fields = append(fields, f)
		}
	}
	return fields
}

func (e *entry) declare(name string, of *types.Type) {
	inherits := func(class string) bool {
		c := of.Upper().Class
		return c != nil && slices.ContainsFunc(c.Ancestors(), func(a *types.Class) bool { return a.Name == class })
	}
	switch e.types[name] = of; {
	case of.IsIntegral():
		e.numbers = append(e.numbers, name)
	case of.Kind == types.Array:
		e.sequences = append(e.sequences, sequence{name, name + ".length", name + "[%s]", of.Elem})
	case inherits("java.lang.CharSequence"):
		e.sequences = append(e.sequences, sequence{name, name + ".length()", name + ".charAt(%s)", charType})
	case inherits("java.util.List"):
		e.sequences = append(e.sequences, sequence{name, name + ".size()", name + ".get(%s)", of})
	case inherits("java.util.Collection"):
		e.sequences = append(e.sequences, sequence{name: name, length: name + ".size()"})
	}
}

var charType = &types.Type{Kind: types.Char}

func (e *entry) readExpr(x *ast.Expr) bool {
	var operands []*ast.Expr
	switch {
	case x.Kind == ast.Index, x.Kind == ast.NewArray, x.Kind == ast.Call:
		operands = x.Args
	case x.Kind == ast.Binary && strings.Contains("/ % < <= > >=", x.Name):
		operands = x.Args
	case x.Kind == ast.Literal && strings.HasPrefix(x.Name, "'"):
		add(&e.letters, x.Name)
	}
	for _, operand := range operands {
		meaning := e.info.Of(operand)
		if meaning == nil || !meaning.Type.IsIntegral() {
			continue
		}
		if meaning.Constant != nil && x.Kind == ast.NewArray {
			add(&e.constants, fmt.Sprint(meaning.Constant))
		} else if meaning.Constant != nil && x.Kind != ast.Binary && len(e.places) < mostOperands {
			add(&e.places, fmt.Sprint(meaning.Constant))
		}
		text := e.atEntry(e.Scope.File.OneLine(operand.Span))
		if parse(text).is("+", "-", "*") && parse(text).has(isVariable) && len(e.operands) < mostOperands {
			add(&e.operands, text)
		}
	}
	return true
}

// atEntry pulls an expression back to the method's entry. It is empty if it depends on more than is known there.
func (e *entry) atEntry(text string) string {
	p := parse(renamed(text, e.fixed...))
	if p.Expr == nil {
		return ""
	}
	isKnown := true
	p.each(func(part phrase) bool {
		switch {
		case slices.Contains(e.lengths(), part.String()):
			return false
		case part.Kind == ast.Name:
			isKnown = isKnown && e.types[part.Name] != nil
		case part.Kind != ast.Literal && part.Kind != ast.Paren && part.Kind != ast.Field && !part.is("+", "-", "*"):
			isKnown = false
		}
		return isKnown
	})
	if !isKnown {
		return ""
	}
	return p.bare().String()
}

func (e *entry) lengths() (lengths []string) {
	for _, s := range e.sequences {
		lengths = append(lengths, s.length)
	}
	return lengths
}

// atomsFor lists the predicates of which a precondition is made, the simplest first.
// None bounds a length from above by a number, which would only hide an off-by-one.
func atomsFor(task *prove.Task, failed []*prove.Failure) (atoms []string) {
	e := entryOf(task)
	for _, link := range e.links {
		add(&atoms, link+" != null")
	}
	for _, n := range e.numbers {
		add(&atoms, n+" >= 0", n+" > 0", n+" != 0", n+" >= 2")
	}
	for _, length := range e.lengths() {
		add(&atoms, length+" > 0", length+" >= 2")
		for _, place := range e.places {
			add(&atoms, length+" >= "+place, length+" > "+place)
		}
	}
	quantities := slices.Concat(e.numbers, e.lengths())
	for _, a := range quantities {
		for _, b := range quantities {
			if a != b {
				add(&atoms, a+" <= "+b, a+" < "+b)
			}
		}
	}
	for _, n := range e.numbers {
		for _, size := range e.constants {
			add(&atoms, n+" < "+size)
		}
	}
	for _, sum := range e.sums() {
		add(&atoms, comparedWithZero(sum, ">="), comparedWithZero(sum, "!="))
		for _, length := range e.lengths() {
			add(&atoms, sum+" <= "+length, sum+" < "+length)
		}
	}
	if slices.ContainsFunc(failed, func(f *prove.Failure) bool { return f.Site.Kind == rules.NullValue }) {
		add(&atoms, e.paths(task.Index)...)
	}
	for _, length := range e.lengths() {
		add(&atoms, length+" % 2 == 0")
	}
	add(&atoms, e.extremes()...)
	for _, s := range e.sequences {
		add(&atoms, e.ofElements(s)...)
	}
	const mostTried = 250
	return atoms[:min(len(atoms), mostTried)]
}

// paths say that the links which the code follows from its inputs are set, up to two deep.
func (e *entry) paths(program *index.Program) (atoms []string) {
	var read []*types.Field
	for _, m := range append([]*types.Method{e.Method}, program.Summary(e.Method).Callees...) {
		if !m.IsPlain() {
			continue
		}
		for _, at := range program.Uses(m).Reads {
			if f := at.Field; f != nil && !f.IsStatic() && f.Type().IsReference() && !slices.Contains(read, f) {
				read = append(read, f)
			}
		}
	}
	var follow func(path, before string, of *types.Type, depth int)
	follow = func(path, before string, of *types.Type, depth int) {
		const deepest, most = 2, 40
		for _, f := range read {
			if class := of.Upper().Class; class != nil && class.Inherits(f.Class) && len(atoms) < most {
				longer := path + "." + f.Decl.Name
				if atoms = append(atoms, joined("&&", before, longer+" != null")); depth < deepest {
					follow(longer, atoms[len(atoms)-1], f.Type(), depth+1)
				}
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(e.types)) {
		if slices.Contains(e.links, name) {
			follow(name, name+" != null", e.types[name], 2)
		} else {
			follow(name, "", e.types[name], 1)
		}
	}
	return atoms
}

// comparedWithZero writes `n - 1 >= 0` as `n >= 1`.
func comparedWithZero(sum, operator string) string {
	p, n := parse(sum), 0
	if !p.is("+", "-") || !scan(p.arg(1).String(), &n) {
		return sum + " " + operator + " 0"
	} else if p.is("+") {
		n = -n
	}
	return fmt.Sprint(p.arg(0), " ", operator, " ", n)
}

// sums are the code's own operands, and each offset with each count.
func (e *entry) sums() []string {
	sums := slices.Clone(e.operands)
	for i, a := range e.numbers {
		for _, b := range e.numbers[i+1:] {
			add(&sums, a+" + "+b)
		}
	}
	return sums
}

func (e *entry) ofElements(s sequence) (atoms []string) {
	if s.element == "" {
		return nil
	}
	names := &method{declared: map[string]bool{}}
	k := names.freshName(e.Scope.File.Source(ast.Span{Start: e.NameSpan.End, End: e.BodySpan.Start}))
	element := fmt.Sprintf(s.element, k)
	all := func(holds string) {
		atoms = append(atoms, fmt.Sprintf(`(\forall int %s; 0 <= %[1]s && %[1]s < %s; %s)`, k, s.length, holds))
	}
	switch {
	case s.of.Kind == types.Array:
		atoms = append(atoms, `\nonnullelements(`+s.name+")")
		all(element + ".length > 0")
		all(element + ".length == " + s.name + "[0].length")
		for _, other := range slices.Concat(e.lengths(), e.numbers) {
			all(other + " <= " + element + ".length")
			all(element + ".length <= " + other)
		}
	case s.of.IsIntegral():
		all(element + " >= 0")
		all(element + " > 0")
		all(element + " != 0")
		for _, bound := range slices.Concat(e.numbers, e.lengths(), e.constants) {
			all(element + " < " + bound)
			all(element + " <= " + bound)
		}
		for _, letters := range [][2]string{{"'a'", "'z'"}, {"'A'", "'Z'"}, {"'0'", "'9'"}} {
			if slices.Contains(e.letters, letters[0]) {
				all(letters[0] + " <= " + element + " && " + element + " <= " + letters[1])
			}
		}
	case s.of.IsReference() && strings.HasSuffix(s.element, "]"):
		atoms = append(atoms, `\nonnullelements(`+s.name+")")
	case s.of.IsReference():
		all(element + " != null")
	}
	return atoms
}

// boxOf is the class that names the limits of a variable's type.
func (e *entry) boxOf(name string) string {
	if of := e.types[name]; of != nil && of.Kind == types.Long {
		return "Long"
	}
	return "Integer"
}

// extremes rule out only the last value of a type.
func (e *entry) extremes() (atoms []string) {
	for _, n := range slices.Concat(e.numbers, e.lengths()) {
		atoms = append(atoms, n+" < "+e.boxOf(n)+".MAX_VALUE")
	}
	for _, n := range e.numbers {
		atoms = append(atoms, n+" > "+e.boxOf(n)+".MIN_VALUE")
	}
	return atoms
}

// limitsFor lists what may keep some operations from overflowing, the weakest first. A sum of two variables gets
// nothing beyond the extremes unless both are parameters, since `(lo + hi) / 2` has a better cure.
func limitsFor(task *prove.Task, failed []*prove.Failure) (limits []string) {
	e := entryOf(task)
	for _, f := range failed {
		if f.Site.Kind != rules.Overflow {
			continue
		}
		add(&limits, e.extremes()...)
		for _, n := range e.numbers {
			add(&limits, n+" >= 0")
		}
		p, factor := parse(f.Site.Text), 0
		if whole := e.atEntry(f.Site.Text); whole != "" && !e.isHalved(f.Site.Text) {
			add(&limits, whole+" <= Integer.MAX_VALUE")
		}
		for _, n := range slices.Concat(e.numbers, e.lengths()) {
			if p.is("*") && (scan(p.arg(0).String(), &factor) || scan(p.arg(1).String(), &factor)) {
				add(&limits, fmt.Sprintf("%s < %s.MAX_VALUE / %d", n, e.boxOf(n), max(factor, 2)))
			}
		}
	}
	return limits
}

// isHalved reports whether the code takes the middle by way of a sum.
func (e *entry) isHalved(sum string) (halved bool) {
	body, _ := e.Body()
	ast.Visitor{Expr: func(x *ast.Expr) bool {
		if x.Kind == ast.Binary && (x.Name == "/" || x.Name == ">>") {
			halved = halved || e.Scope.File.OneLine(x.Args[0].Unparenthesized().Span) == sum
		}
		return !halved
	}}.WalkStmt(body)
	return halved
}
