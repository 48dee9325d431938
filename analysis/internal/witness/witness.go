// Package witness writes a failing run as a Java test. It never runs it.
package witness

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/inputs"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules"
)

// writer gathers the statements of one test.
type writer struct {
	run     *prove.Run
	method  *resolve.Method
	lines   []string
	taken   map[string]bool
	helpers map[string]bool
	err     error
}

// Write gives the name and the source of a class, in the method's package, that makes a run's call.
// Where it can, it then asserts the clause that the run violates.
func Write(run *prove.Run, complaint string, junit bool) (class, source string, err error) {
	w := &writer{run: run, method: run.Program.Source, taken: map[string]bool{"args": true}, helpers: map[string]bool{}}
	if w.method.Kind == ast.Initializer || w.method.Has("model") {
		return "", "", errors.New("no Java code can call this")
	}
	now := w.build("")
	check := &clause{writer: w, now: now}
	if w.method.IsConstructor() || w.method.ResultType().Kind != resolve.Void {
		check.result = w.fresh("result")
	}
	condition := check.violated()
	w.call(now, check.result)
	if condition != "" {
		w.add("if (!(%s)) throw new AssertionError(%s);", condition, quote(complaint))
	}
	class = strings.ReplaceAll(w.method.Class.ShortName(), ".", "") + capital(w.method.Name) + "Test"
	return class, w.file(class, complaint, junit), w.err
}

func capital(name string) string {
	letters := []rune(name)
	return strings.ToUpper(string(letters[:1])) + string(letters[1:])
}

func quote(text string) string {
	var units []int64
	for _, unit := range utf16.Encode([]rune(text)) {
		units = append(units, int64(unit))
	}
	return `"` + strings.ReplaceAll(inputs.Quoted(units...), `\'`, "'") + `"`
}

func (w *writer) add(format string, args ...any) {
	w.lines = append(w.lines, fmt.Sprintf(format, args...))
}

func (w *writer) fresh(name string) string {
	unique := name
	for n := 2; w.taken[unique]; n++ {
		unique = fmt.Sprint(name, n)
	}
	w.taken[unique] = true
	return unique
}

// typeName spells an erased type for a class in the method's package.
func (w *writer) typeName(of *resolve.Type) string {
	switch of = of.Upper(); {
	case of.Kind == resolve.Array:
		return w.typeName(of.Elem) + "[]"
	case of.Kind != resolve.Object:
		return of.Name
	case of.Class.Setting("private") != "":
		w.err = fmt.Errorf("the class %s is private, so no test can name it", of)
	case of.Class.File.Package != "java.lang" && of.Class.File.Package != w.method.Class.File.Package:
		return of.Class.Name
	}
	return of.Class.ShortName()
}

func (w *writer) call(state roots, result string) {
	m, class := w.method, w.typeName(w.method.Class.Raw())
	var args, types []string
	for i, param := range m.Params {
		args, types = append(args, state[param.Name]), append(types, w.typeName(m.ParamTypes()[i])+".class")
	}
	list, receiver, of := strings.Join(args, ", "), state["this"], m.ResultType()
	var call string
	switch {
	case m.IsConstructor() && (m.Has("private") || m.Class.Has("abstract") || m.Class.IsInner() || m.Class.Decl.Kind == "enum"):
		w.err = errors.New("no test can call this constructor")
	case m.IsConstructor():
		call, of = "new "+class+"("+list+")", m.Class.Raw()
	case m.Has("private"):
		w.helpers["call"] = true
		call = fmt.Sprintf("call(%s.class.getDeclaredMethod(%s), %s, new Object[] {%s})",
			class, strings.Join(slices.Insert(types, 0, quote(m.Name)), ", "), orNull(receiver), list)
	case m.IsStatic():
		call = class + "." + m.Name + "(" + list + ")"
	default:
		call = receiver + "." + m.Name + "(" + list + ")"
	}
	switch {
	case result == "":
		w.add("%s;", call)
	case m.Has("private"):
		w.add("%s %s = (%[1]s) %[3]s;", w.typeName(of), result, call)
	default:
		w.add("%s %s = %s;", w.typeName(of), result, call)
	}
}

func orNull(expression string) string {
	if expression == "" {
		return "null"
	}
	return expression
}

var helperMethods = [][2]string{
	{"blank", `/** Makes an object without running a constructor. */
private static <T> T blank(Class<T> type) throws ReflectiveOperationException {
    var factory = sun.reflect.ReflectionFactory.getReflectionFactory();
    return type.cast(factory.newConstructorForSerialization(type, Object.class.getConstructor()).newInstance());
}`},
	{"field", `private static java.lang.reflect.Field field(Class<?> type, String name) throws ReflectiveOperationException {
    var field = type.getDeclaredField(name);
    field.setAccessible(true);
    return field;
}`},
	{"read", `private static Object read(Class<?> type, String name, Object owner) {
    try {
        return field(type, name).get(owner);
    } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
    }
}`},
	{"call", `private static Object call(java.lang.reflect.Method method, Object receiver, Object[] arguments) throws Throwable {
    method.setAccessible(true);
    try {
        return method.invoke(receiver, arguments);
    } catch (java.lang.reflect.InvocationTargetException e) {
        throw e.getCause();
    }
}`},
}

func (w *writer) file(class, complaint string, junit bool) string {
	var b strings.Builder
	if pkg := w.method.Class.File.Package; pkg != "" {
		fmt.Fprintf(&b, "package %s;\n\n", pkg)
	}
	header := "public static void main(String[] args) throws Throwable {"
	if junit {
		b.WriteString("import org.junit.jupiter.api.Test;\n\n")
		header = "@Test\n    void meetsItsContract() throws Throwable {"
	}
	// javac reads \u as an escape even in a comment.
	fmt.Fprintf(&b, "class %s {\n    // %s\n", class, strings.ReplaceAll(strings.Join(strings.Fields(complaint), " "), `\u`, `\ u`))
	if kind := w.run.Violation.Site.Kind; kind != rules.Postcondition && kind != rules.Signals && !w.run.Violation.Site.Fatal {
		b.WriteString("    // The JVM does not check this: stop at that place in a debugger.\n")
	}
	fmt.Fprintf(&b, "    %s\n        %s\n    }\n", header, strings.Join(w.lines, "\n        "))
	for _, helper := range helperMethods {
		if w.helpers[helper[0]] {
			b.WriteString("\n    " + strings.ReplaceAll(helper[1], "\n", "\n    ") + "\n")
		}
	}
	return b.String() + "}\n"
}
