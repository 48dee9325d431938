// Package witness writes a failing run as a Java test. It never runs it.
package witness

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/inputs"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

// writer gathers the statements of one test.
type writer struct {
	run     *prove.Run
	method  *types.Method
	lines   []string
	taken   map[string]bool
	helpers map[string]bool
	err     error
}

// throws reports whether a violation ends the run with an exception.
func throws(site rules.Site) bool {
	if site.Kind == rules.NullValue {
		return !strings.Contains(site.Note, "not nullable")
	}
	return slices.Contains([]rules.Kind{rules.Signals, rules.IndexBounds, rules.Division, rules.Cast, rules.ArraySize, rules.ArrayStore}, site.Kind)
}

// Write gives the name and the source of a class, in the method's package, that makes a run's call.
// Where it can, it then asserts the clause that the run violates.
func Write(run *prove.Run, complaint string, junit bool) (class, source string, err error) {
	w := &writer{run: run, method: run.Program.Source, helpers: map[string]bool{}}
	// A variable would hide a package of the same name.
	w.taken = map[string]bool{"args": !junit, "java": true}
	if w.method.Kind == ast.Initializer || w.method.Has("model") {
		return "", "", errors.New("no Java code can call this")
	}
	if isInCode(w.method.Class) {
		return "", "", errors.New("no test can call a lambda, or a method of a class that is declared in code")
	}
	now := w.build("")
	check := &clause{writer: w, now: now}
	if w.method.IsConstructor() || w.method.ResultType().Kind != types.Void {
		check.result = w.fresh("result")
	}
	condition := check.violated(!junit)
	if condition == "" {
		check.result = ""
	}
	isEndless := run.Violation.Site.Kind == rules.Termination
	if w.call(now, check.result); isEndless {
		w.withDeadline(complaint)
	}
	switch {
	case isEndless:
	case condition != "" && junit:
		w.helpers["assertTrue"] = true
		w.add("assertTrue(%s,", condition)
		w.add("        %s);", quote(complaint))
	case condition != "":
		w.add("if (%s) {", condition)
		w.add("    throw new AssertionError(%s);", quote(complaint))
		w.add("}")
	case !throws(run.Violation.Site):
		w.add("// Nothing here checks the violated condition, so this may pass: watch that line in a debugger.")
	}
	class = strings.ReplaceAll(w.method.Class.ShortName(), ".", "") + capital(w.method.Name) + "Test"
	return class, w.file(class, complaint, junit), w.err
}

// withDeadline lets the last statement fail the test if it goes on for too long.
func (w *writer) withDeadline(complaint string) {
	w.helpers["assertEnds"] = true
	last := len(w.lines) - 1
	w.lines[last] = fmt.Sprintf("assertEnds(() -> { %s },", w.lines[last])
	w.add("        %s);", quote(complaint))
}

func isInCode(class *types.Class) bool {
	return class != nil && (class.Site != nil || isInCode(class.Outer))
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
func (w *writer) typeName(of *types.Type) string {
	switch of = of.Upper(); {
	case of.Kind == types.Array:
		return w.typeName(of.Elem) + "[]"
	case of.Kind != types.Object:
		return of.Name
	case isInCode(of.Class):
		w.err = fmt.Errorf("the class %s is declared in code, so no test can name it", of)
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
		of := m.ParamTypes()[i]
		args, types = append(args, w.withAllBounds(of, state[param.Name])), append(types, w.typeName(of)+".class")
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

// withAllBounds casts a variable, whose type is erased, if it must meet further bounds.
func (w *writer) withAllBounds(of *types.Type, variable string) string {
	var names []string
	for _, bound := range of.Bounds() {
		names = append(names, w.typeName(bound))
	}
	if len(names) == 1 {
		return variable
	}
	return "(" + strings.Join(names, " & ") + ") " + variable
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
	{"proxy", `/** Makes an object whose methods are never called. */
private static <T> T proxy(Class<T> type) {
    Class<?>[] types = {type};
    return type.cast(java.lang.reflect.Proxy.newProxyInstance(type.getClassLoader(), types, (p, m, a) -> null));
}`},
	{"enclose", `/** Sets the enclosing instance, which the compiler keeps in a hidden field. */
private static void enclose(Class<?> inner, Object object, Object outer) throws ReflectiveOperationException {
    for (var field : inner.getDeclaredFields()) {
        if (field.isSynthetic() && field.getName().startsWith("this$")) {
            field.setAccessible(true);
            field.set(object, outer);
        }
    }
}`},
	{"assertEnds", `private interface Code {
    void run() throws Throwable;
}`},
	{"assertEnds", `/** Runs code in a daemon thread, and fails unless it is done in two seconds. */
private static void assertEnds(Code code, String complaint) throws Throwable {
    var outcome = new java.util.concurrent.CompletableFuture<Throwable>();
    var thread = new Thread(() -> {
        try {
            code.run();
            outcome.complete(null);
        } catch (Throwable thrown) {
            outcome.complete(thrown);
        }
    });
    thread.setDaemon(true);
    thread.start();
    var late = new AssertionError(complaint);
    Throwable thrown = outcome.completeOnTimeout(late, 2, java.util.concurrent.TimeUnit.SECONDS).get();
    if (thrown != null) {
        throw thrown;
    }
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

var unicodeEscape = regexp.MustCompile(`\\+u`)

func (w *writer) file(class, complaint string, junit bool) string {
	var b strings.Builder
	if pkg := w.method.Class.File.Package; pkg != "" {
		fmt.Fprintf(&b, "package %s;\n\n", pkg)
	}
	header := "public static void main(String[] args) throws Throwable {"
	if w.helpers["assertTrue"] {
		b.WriteString("import static org.junit.jupiter.api.Assertions.assertTrue;\n\n")
	}
	if junit {
		b.WriteString("import org.junit.jupiter.api.Test;\n\n")
		header = "@Test\n    void meetsItsContract() throws Throwable {"
	}
	// javac reads \u as an escape even in a comment, unless the backslash is itself escaped.
	comment := unicodeEscape.ReplaceAllString(strings.Join(strings.Fields(complaint), " "), `\\u`)
	fmt.Fprintf(&b, "class %s {\n    // %s\n", class, comment)
	fmt.Fprintf(&b, "    %s\n        %s\n    }\n", header, strings.Join(w.lines, "\n        "))
	for _, helper := range helperMethods {
		if w.helpers[helper[0]] {
			b.WriteString("\n    " + strings.ReplaceAll(helper[1], "\n", "\n    ") + "\n")
		}
	}
	return b.String() + "}\n"
}
