package typecheck_test

import (
	"slices"
	"testing"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/java"
)

func TestSuppliedCode(t *testing.T) {
	file := java.Parse("A.java", `import java.io.*; import java.util.*;
		class A extends Base<String> implements Sized {
			record Box<T>(T held) {}
			A(List<? extends Number> all, Reader in, Box<Long> box) throws IOException {
				for (var n : all) {}
				try (in; var out = new StringWriter()) {}
				boolean b = box instanceof Box(var held);
				Object o = new Base<Long>(1, 2) {};
			}
		}
		class Base<T> { Base(int... all) {} public T size(T of) { return of; } }
		interface Sized { /*@ ensures true; @*/ String size(String of); }`)
	info, faults, _ := checkWhole(t, file, jdk())
	class := info.World.ClassOf(file, file.Classes[0])
	constructor, forwarder := class.Methods("new")[0], class.Forwarder(class.Superclass().Methods("size")[0])
	if faults = append(faults, info.Body(forwarder)...); len(faults) > 0 {
		t.Fatal(faults[0].Message)
	}
	body, _ := constructor.Body()
	forwarding, _ := forwarder.Body()
	loop, resources := info.Supplied(body.List[0]), body.List[1].List
	var got []string
	for _, e := range []*ast.Expr{
		info.SuperCall(constructor), loop.Iterator.Init, loop.HasNext, loop.Next,
		info.Supplied(resources[0]).Close, info.Supplied(resources[1]).Close, forwarding.List[0].X,
	} {
		got = append(got, describe(info, info.Of(e)))
	}
	component := info.Components(body.List[2].Vars[0].Init.Args[0])[0]
	handingOn, _ := info.Of(body.List[3].Vars[0].Init).Call.Method.Body()
	got = append(got, component.Accessor.Name+" "+component.Type.String(), describe(info, info.Of(handingOn.List[0].X)))
	want := []string{
		"void, by Base.Base(int[])", "Iterator<Number>, by List.iterator()", "boolean, by Iterator.hasNext()",
		"Number, by Iterator.next()", "void, by Reader.close()", "void, by StringWriter.close()",
		"String, by Base.size(Object)", "held Long", "void, by Base.Base(int[])",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
