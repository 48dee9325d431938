package classfile

import (
	"slices"
	"strconv"

	"loopscope/analysis/internal/ast"
)

func (r *reader) addField(class *ast.Class, field rawMember) {
	if field.synthetic() {
		return
	}
	v := r.variable(field)
	// A field that isn't final may have the attribute too, but only starts with that value.
	if value := field.attributes["ConstantValue"]; value != nil && field.flags&accFinal != 0 {
		if v.Value = r.valueAt(value.u2()); !suits(v.Value, field.descriptor) {
			r.fail("the constant " + field.name + " has a value of another type")
		}
	}
	if field.flags&accEnum != 0 {
		class.Constants = append(class.Constants, v)
	} else {
		class.Fields = append(class.Fields, v)
	}
}

func suits(value any, descriptor string) bool {
	switch value.(type) {
	case int64:
		return slices.Contains([]string{"Z", "B", "C", "S", "I", "J"}, descriptor)
	case float64:
		return descriptor == "F" || descriptor == "D"
	}
	return descriptor == "Ljava/lang/String;"
}

func (r *reader) variable(m rawMember) *ast.Variable {
	s := &signature{r, m.descriptor}
	if generic := m.attributes["Signature"]; generic != nil {
		s.rest = generic.text()
	}
	return &ast.Variable{Name: m.name, Type: s.javaType(), Modifiers: modifiers(m.flags, fieldWords)}
}

func (r *reader) components(class *ast.Class) {
	table := r.attributes["Record"]
	for range table.entries {
		component := rawMember{name: table.text(), descriptor: table.text(), attributes: table.attributes()}
		class.Components = append(class.Components, r.variable(component))
	}
}

func (r *reader) method(class *ast.Class, raw rawMember) *ast.Method {
	m := (&signature{r, raw.descriptor}).method()
	names := parameterNames(raw, m.Params)
	declared := len(m.Params)
	if raw.name == "<init>" {
		declared = max(0, declared-r.hiddenParameters(class))
	}
	if generic := raw.attributes["Signature"]; generic != nil {
		m = (&signature{r, generic.text()}).method()
	}
	// Compilers differ on whether a generic signature has the hidden parameters.
	m.Params = m.Params[max(0, len(m.Params)-declared):]
	for i, param := range m.Params {
		if param.Name = names[len(names)-len(m.Params)+i]; param.Name == "" {
			param.Name = "arg" + strconv.Itoa(i)
		}
	}
	if last := len(m.Params) - 1; last >= 0 {
		m.Params[last].Variadic = raw.flags&accVarargs != 0 && m.Params[last].Type.Dims > 0
	}
	if m.Throws == nil {
		m.Throws = r.classTypes(raw.attributes["Exceptions"].classes())
	}
	m.Name, m.Modifiers = raw.name, modifiers(raw.flags, methodWords)
	if raw.name == "<init>" {
		m.Kind, m.Name, m.Result = ast.Constructor, class.Name, nil
	}
	return m
}

// hiddenParameters counts those that a compiler puts before the declared parameters of a constructor.
func (r *reader) hiddenParameters(class *ast.Class) int {
	_, nested := r.nesting[r.name]
	switch {
	case class.Kind == "enum":
		return 2 // the name and the ordinal
	case nested && !class.Modifiers.Has("static"):
		return 1 // the enclosing instance
	}
	return 0
}

// parameterNames has an entry for each parameter of the descriptor, which is empty if the name was not kept.
func parameterNames(m rawMember, params []*ast.Variable) []string {
	names := make([]string, len(params))
	if table := m.attributes["MethodParameters"]; table != nil && int(table.number(1)) == len(names) {
		for i := range names {
			if name := table.u2(); name != 0 {
				names[i] = table.raw.textAt(name)
			}
			table.u2() // flags
		}
	}
	if !slices.Contains(names, "") {
		return names
	}
	locals, slot := localsAtEntry(m.attributes["Code"]), 1
	if m.flags&accStatic != 0 {
		slot = 0
	}
	for i, param := range params {
		if names[i] == "" {
			names[i] = locals[slot]
		}
		if slot++; isWide(param.Type) {
			slot++
		}
	}
	return names
}

func isWide(t *ast.Type) bool {
	return t.Dims == 0 && !t.Absolute && (t.Name == "long" || t.Name == "double")
}

// localsAtEntry names the slots that are in use at a method's first instruction.
func localsAtEntry(code *cursor) map[int]string {
	if code == nil {
		return nil
	}
	code.bytes(4)                   // the sizes of the stack and the frame
	code.bytes(int(code.number(4))) // instructions
	code.bytes(8 * code.u2())       // handlers
	names, table := map[int]string{}, code.attributes()["LocalVariableTable"]
	for range table.entries {
		start, _, name, _, slot := table.u2(), table.u2(), table.u2(), table.u2(), table.u2()
		if start == 0 {
			names[slot] = code.raw.textAt(name)
		}
	}
	return names
}
