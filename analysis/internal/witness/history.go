package witness

import (
	"strings"

	"loopscope/analysis/internal/inputs"
	"loopscope/analysis/internal/types"
)

// replay declares an object by the calls that have led to its state.
func (b *builder) replay(name string, o *inputs.Object) {
	b.names[o] = b.declare(o.Type, name, b.step("", o.History[0]))
	for _, step := range o.History[1:] {
		b.add("%s;", b.step(b.names[o], step))
	}
	for _, f := range o.Fields {
		b.assign(b.names[o], f)
	}
}

// step is the expression for a call, once its arguments are declared.
func (b *builder) step(receiver string, step inputs.Step) string {
	m := step.Method
	var args []string
	for i, of := range m.ParamTypes() {
		args = append(args, b.argument(m.Params[i].Name, of, step.Arguments[i]))
	}
	list := "(" + strings.Join(args, ", ") + ")"
	switch {
	case m.IsConstructor() && len(step.Arguments) > len(args):
		return b.value("outer", step.Arguments[len(args)]) + ".new " + m.Class.Decl.Name + list
	case m.IsConstructor():
		return "new " + b.typeName(m.Class.Raw()) + list
	case m.IsStatic():
		receiver = b.typeName(m.Class.Raw())
	}
	return receiver + "." + m.Name + list
}

// argument has the parameter's own type, which picks the overload.
func (b *builder) argument(name string, of *types.Type, d inputs.Datum) string {
	value := b.value(name, d)
	if of.IsReference() && (d.Object == nil || d.Object.Type.Erasure() != of.Erasure()) {
		value = "(" + b.typeName(of) + ") " + value
	}
	return b.withAllBounds(of, value)
}
