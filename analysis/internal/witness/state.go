package witness

import (
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/inputs"
	"loopscope/analysis/internal/types"
)

// roots maps "this" and the parameters to the test's variables.
type roots map[string]string

// builder declares one copy of a run's inputs.
type builder struct {
	*writer
	prefix string
	names  map[*inputs.Object]string
}

// build declares the inputs. With a prefix they are a second copy, which stands for the state before the call.
func (w *writer) build(prefix string) roots {
	b, state := &builder{w, prefix, map[*inputs.Object]string{}}, roots{}
	if prefix == "" {
		for _, step := range w.run.Inputs.Before {
			b.add("%s;", b.step("", step))
		}
	}
	for _, named := range w.run.Inputs.Named {
		if named.Field != nil {
			if prefix == "" {
				b.assign("", named)
			}
			continue
		}
		if prefix != "" && !named.Type.IsReference() {
			continue // a call cannot change it
		}
		name := named.Name
		if name == "this" {
			name = "receiver"
		}
		isNew := named.Object != nil && b.names[named.Object] == ""
		if state[named.Name] = b.value(name, named.Datum); !isNew || named.Object.Type.Erasure() != named.Type.Erasure() && named.Name != "this" {
			state[named.Name] = b.declare(named.Type, name, state[named.Name]) // its own type picks the overload
		}
	}
	return state
}

func (b *builder) declare(of *types.Type, name, value string) string {
	if b.prefix != "" {
		name = b.prefix + capital(name)
	}
	name = b.fresh(name)
	b.add("%s %s = %s;", b.variableType(of), name, value)
	return name
}

// variableType gives a list its element type where that is a plain class, to spare javac's unchecked warning.
func (w *writer) variableType(of *types.Type) string {
	if inputs.IsList(of) && len(of.Args) == 1 && of.Args[0].Kind == types.Object && of.Args[0].Class.IsFinal() &&
		len(of.Args[0].Args) == 0 {
		return w.typeName(of) + "<" + w.typeName(of.Args[0]) + ">"
	}
	return w.typeName(of)
}

// value is an expression for a datum. It declares an object when it first meets it.
func (b *builder) value(name string, d inputs.Datum) string {
	o := d.Object
	switch {
	case o == nil && d.Type.IsReference() && d.Literal.Name != "null":
		return b.typeName(d.Type) + d.Literal.Name[strings.LastIndex(d.Literal.Name, "."):] // an enum's constant
	case o == nil && (d.Type.Kind == types.Byte || d.Type.Kind == types.Short):
		return "(" + d.Type.Name + ") " + inputs.Literal(d.Literal, d.Type)
	case o == nil && d.Type.Kind == types.Long:
		return d.Literal.Value.String() + "L"
	case o == nil:
		return inputs.Literal(d.Literal, d.Type)
	case b.names[o] != "":
		return b.names[o]
	case o.Interned:
		return o.Text()
	case o.Holder != nil:
		return b.read("", o.Holder)
	case o.History != nil:
		b.replay(name, o)
		return b.names[o]
	case o.Opaque:
		b.names[o] = b.declare(o.Type, name, b.standIn(o.Type))
		return b.names[o]
	}
	elements := func() (parts []string) {
		for _, element := range o.Elements {
			parts = append(parts, b.value(name+"Element", element))
		}
		return parts
	}
	switch of := o.Type; {
	case of.Is("java.lang.String"):
		b.names[o] = b.declare(of, name, "new String("+o.Text()+")")
	case of.Unboxed() != of:
		b.names[o] = b.declare(of, name, elements()[0])
	case inputs.IsList(of):
		b.names[o] = b.declare(of, name, "new java.util.ArrayList<>()")
		for _, element := range elements() {
			b.add("%s.add(%s);", b.names[o], element)
		}
	case o.Zeros > 0:
		b.add("// So long an array may need a larger heap: java -Xmx%dg", 1+o.Zeros*8>>30)
		b.names[o] = b.declare(of, name, fmt.Sprintf("new %s[%d]", of.Elem, o.Zeros))
	case of.Kind == types.Array && !of.Elem.IsReference():
		b.names[o] = b.declare(of, name, "{"+strings.Join(elements(), ", ")+"}")
	case of.Kind == types.Array: // its elements may lead back to it
		b.names[o] = b.declare(of, name, "{"+strings.Join(slices.Repeat([]string{"null"}, len(o.Elements)), ", ")+"}")
		for i, element := range elements() {
			b.add("%s[%d] = %s;", b.names[o], i, element)
		}
	default:
		b.instance(name, o)
	}
	return b.names[o]
}

func (b *builder) instance(name string, o *inputs.Object) {
	class := o.Type.Class
	if class.Decl.Kind == "record" {
		var args []string
		for _, argument := range o.Arguments {
			value := b.value(name+"Part", argument)
			if argument.Type.IsReference() && argument.Object == nil {
				value = "(" + b.typeName(argument.Type) + ") " + value
			}
			args = append(args, value)
		}
		b.names[o] = b.declare(o.Type, name, "new "+b.typeName(o.Type)+"("+strings.Join(args, ", ")+")")
		return
	}
	creation := "new " + b.typeName(o.Type) + "()"
	if constructors := class.Methods("new"); !class.IsLibrary() &&
		(!constructors[0].Implicit || class.IsInner() || class.Decl.Extends != nil || class.File.Package != b.method.Class.File.Package) {
		creation, b.helpers["blank"] = "blank("+b.typeName(o.Type)+".class)", true
	}
	b.names[o] = b.declare(o.Type, name, creation)
	for _, f := range o.Fields {
		b.assign(b.names[o], f)
	}
	for _, outer := range o.Outers {
		b.helpers["enclose"] = true
		value := b.value(name+"Outer", outer.Datum)
		b.add("enclose(%s.class, %s, %s);", b.typeName(outer.Inner.Raw()), b.names[o], value)
	}
}

var usualClasses = map[string]string{
	"java.util.Map": "java.util.HashMap", "java.util.Set": "java.util.HashSet",
	"java.util.Queue": "java.util.ArrayDeque", "java.util.Deque": "java.util.ArrayDeque",
}

// standIn is some object of a type, for a non-null field that the run never reads.
func (w *writer) standIn(of *types.Type) string {
	name := w.typeName(of)
	isPlain := func(m *types.Method) bool { return len(m.Params) == 0 && m.Has("public") }
	switch {
	case usualClasses[of.Class.Name] != "":
		return "new " + usualClasses[of.Class.Name] + "<>()"
	case of.Class.IsInterface():
		w.helpers["proxy"] = true
		return "proxy(" + name + ".class)"
	case slices.ContainsFunc(of.Class.Methods("new"), isPlain):
		return "new " + name + "()"
	}
	w.helpers["blank"] = true
	return "blank(" + name + ".class)"
}

func (w *writer) canSee(f *types.Field) bool {
	return f.Modifiers.Has("public") || !f.Modifiers.Has("private") && f.Class.File.Package == w.method.Class.File.Package
}

// assign sets a field of an object, or without one a static field.
func (b *builder) assign(owner string, named inputs.Named) {
	f := named.Field
	if f.IsSpecOnly() {
		return
	}
	value, class := b.value(named.Name, named.Datum), b.typeName(f.Class.Raw())
	switch {
	case !b.canSee(f) || f.Modifiers.Has("final") || len(f.Class.Decl.TypeParams) > 0 || b.isHidden(owner, f):
		b.helpers["field"] = true
		b.add("field(%s.class, %s).set(%s, %s);", class, quote(named.Name), orNull(owner), value)
	case owner == "":
		b.add("%s.%s = %s;", class, named.Name, value)
	default:
		b.add("%s.%s = %s;", owner, named.Name, value)
	}
}

// isHidden reports whether a subclass has another field of the same name.
func (b *builder) isHidden(owner string, f *types.Field) bool {
	for o, name := range b.names {
		if name == owner {
			return o.Type.Class.Field(f.Decl.Name, false) != f
		}
	}
	return false
}

// read is an expression for a field of an object, or without one a static field.
func (w *writer) read(owner string, f *types.Field) string {
	class := w.typeName(f.Class.Raw())
	switch {
	case !w.canSee(f):
		w.helpers["field"], w.helpers["read"] = true, true
		return fmt.Sprintf("((%s) read(%s.class, %s, %s))", w.typeName(f.Type()), class, quote(f.Decl.Name), orNull(owner))
	case owner == "":
		return class + "." + f.Decl.Name
	}
	return owner + "." + f.Decl.Name
}
