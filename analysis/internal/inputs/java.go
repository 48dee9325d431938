package inputs

import (
	"fmt"
	"strings"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// Quoted writes UTF-16 units as the inside of a Java literal, in ASCII.
func Quoted(units ...int64) string {
	var b strings.Builder
	for _, unit := range units {
		switch {
		case unit == '"' || unit == '\'' || unit == '\\':
			b.WriteString(`\` + string(rune(unit)))
		case unit < ' ' || unit == 0x7f:
			fmt.Fprintf(&b, `\%03o`, unit) // a Unicode escape of a line end would end the line
		case unit > 0x7f:
			fmt.Fprintf(&b, `\u%04x`, unit)
		default:
			b.WriteByte(byte(unit))
		}
	}
	return b.String()
}

// Literal writes a primitive value, null or an enum's constant as a Java initialiser.
func Literal(v *term.Term, of *types.Type) string {
	n, fits := v.Int64()
	switch text := v.String(); {
	case of.Kind == types.Value && fits && n == 0:
		return arithmetic.KindOf(of).Empty().String()
	case of.Kind == types.Char:
		return "'" + Quoted(n) + "'"
	case of.Kind == types.Long && fits && n != int64(int32(n)):
		return v.Value.String() + "L"
	case of.Kind == types.LocSet && n == 0:
		return term.NoLocations.String()
	case of.IsIntegral():
		return v.Value.String()
	case of.IsReference() && n == 0:
		return "null"
	default:
		return text
	}
}

// Text writes a string's content as a Java literal.
func (o *Object) Text() string {
	var units []int64
	for _, element := range o.Elements {
		unit, _ := element.Literal.Int64()
		units = append(units, unit)
	}
	return `"` + strings.ReplaceAll(Quoted(units...), `\'`, "'") + `"`
}

// Values writes the inputs as Java initialisers. An alias is the name of its
// original, and an object's fields follow it under names such as p.next.
func (in *Inputs) Values() (values []report.Value) {
	const mostValues = 40
	names := map[*Object]string{}
	var pending []func()
	var write func(name string, d Datum) string
	add := func(name string, d Datum) {
		if d.Type.Kind != types.Table && len(values) < mostValues {
			values = append(values, report.Value{Name: name})
			at := len(values) - 1
			values[at].Text = write(name, d)
		}
	}
	write = func(name string, d Datum) string {
		o := d.Object
		switch {
		case o == nil:
			return Literal(d.Literal, d.Type)
		case o.Holder != nil:
			return o.Holder.Class.ShortName() + "." + o.Holder.Decl.Name
		case names[o] != "":
			return names[o]
		}
		if names[o] = name; o.Owner != nil {
			path := names[o.Owner]
			if path == "" {
				path = "(" + write("the owner of "+name, Datum{Object: o.Owner}) + ")"
			}
			for _, f := range o.Path {
				path += "." + f.Decl.Name
			}
			return path
		}
		var parts []string
		for i, element := range o.Elements {
			parts = append(parts, write(fmt.Sprintf("%s[%d]", name, i), element))
		}
		switch {
		case o.Zeros > 0:
			return fmt.Sprintf("new %s[%d]", o.Type.Elem, o.Zeros)
		case o.Type.Kind == types.Array:
			return "{" + strings.Join(parts, ", ") + "}"
		case o.Type.Is("java.lang.String"):
			return o.Text()
		case IsList(o.Type):
			return "Arrays.asList(" + strings.Join(parts, ", ") + ")"
		case len(parts) == 1:
			return parts[0]
		}
		for _, f := range o.Fields {
			if !f.Idle {
				pending = append(pending, func() { add(name+"."+f.Name, f.Datum) })
			}
		}
		if o.History != nil {
			return told(o.History, write)
		}
		for _, outer := range o.Outers {
			path := strings.TrimPrefix(name+".", "this.") + outer.Inner.Outer.Decl.Name + ".this"
			pending = append(pending, func() { add(path, outer.Datum) })
		}
		return "new " + o.Type.String() + "()"
	}
	if len(in.Before) > 0 {
		values = append(values, report.Value{Name: "earlier calls", Text: told(in.Before, write)})
	}
	for _, named := range in.Named {
		switch {
		case named.Idle:
		case named.Field != nil:
			add(named.Field.Class.ShortName()+"."+named.Name, named.Datum)
		case named.Name == "this" && named.isDescribedByFields():
			write("this", named.Datum)
		default:
			add(named.Name, named.Datum)
		}
		for ; len(pending) > 0; pending = pending[1:] {
			pending[0]()
		}
	}
	return values
}

func (d Datum) isDescribedByFields() bool {
	return d.Object != nil && d.Object.Type.Class == d.Type.Class && d.Object.History == nil && d.Object.Owner == nil
}

// told writes some calls in their order, as in `new Stack(2) then push(1) 2 times then pop()`.
func told(steps []Step, write func(name string, d Datum) string) string {
	var calls []string
	for n, step := range steps {
		m := step.Method
		var args []string
		for i, d := range step.Arguments {
			name := "the enclosing instance"
			if i < len(m.Params) {
				name = fmt.Sprintf("the %s of call %d", m.Params[i].Name, n+1)
			}
			if args = append(args, write(name, d)); d.Object != nil && len(d.Object.History) > 1 {
				args[i] = "(" + args[i] + ")"
			}
		}
		callee := m.Name
		switch own := len(m.Params); {
		case m.IsConstructor() && len(args) > own:
			callee, args = args[own]+".new "+m.Class.Decl.Name, args[:own]
		case m.IsConstructor():
			callee = "new " + m.Class.ShortName()
		case m.IsStatic():
			callee = m.Class.ShortName() + "." + m.Name
		}
		calls = append(calls, callee+"("+strings.Join(args, ", ")+")")
	}
	var parts []string
	for len(calls) > 0 {
		times := 1
		for times < len(calls) && calls[times] == calls[0] {
			times++
		}
		if parts = append(parts, calls[0]); times > 1 {
			parts[len(parts)-1] += fmt.Sprintf(" %d times", times)
		}
		calls = calls[times:]
	}
	return strings.Join(parts, " then ")
}

// Column reads one variable from the states of a run. It gives "" for a value that isn't known.
type Column struct {
	Name string
	Read func(*rules.Update) string
}

// Columns lists the variables in scope at a loop, and the receiver's fields.
func Columns(program *translate.Result, loop *rules.Loop) (columns []Column) {
	for _, v := range translate.OriginOf(loop).Variables {
		columns = append(columns, Column{v.Name, func(u *rules.Update) string {
			return show(program, u, u.Value(v.Term), v.Type)
		}})
	}
	for _, f := range program.Routines.Mentioned {
		owner := term.Null
		if !f.IsStatic() {
			if len(program.Inputs) == 0 || program.Inputs[0].Name != "this" || !program.Source.Class.Inherits(f.Class) {
				continue
			}
			owner = program.Inputs[0].Term
		}
		columns = append(columns, Column{f.Decl.Name, func(u *rules.Update) string {
			return show(program, u, term.Substitute(term.Select(program.Field(f), owner), u.Value), f.Type())
		}})
	}
	return columns
}

func show(program *translate.Result, u *rules.Update, v *term.Term, of *types.Type) string {
	const longest = 12
	switch {
	case !v.IsConst(), of.IsReference() && rules.IsAnonymous(v).IsTrue():
		return ""
	case !of.IsReference() || term.Same(v, term.Null) || v.Name != "":
		return strings.TrimSuffix(Literal(v, of), "L")
	case of.Kind != types.Array:
		return of.String() + "#" + v.String()
	}
	n, _ := term.Select(u.Value(program.Length()), v).Int64()
	var parts []string
	for i := range min(n, longest) {
		row := term.Select(u.Value(program.Elements(of.Elem)), v)
		parts = append(parts, show(program, u, term.Select(row, term.Number(i)), of.Elem))
	}
	if n > longest {
		parts = append(parts, "…")
	}
	return "{" + strings.Join(parts, ", ") + "}"
}
