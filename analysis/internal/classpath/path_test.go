package classpath_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/classpath"
	"loopscope/analysis/internal/stamp"
)

func write(t *testing.T, path, content string) string {
	t.Helper()
	err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o700))
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func zipped(t *testing.T, files map[string]string) string {
	t.Helper()
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for name, text := range files {
		file, err := archive.Create(name)
		if err == nil {
			_, err = file.Write([]byte(text))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func TestJarsAndFolders(t *testing.T) {
	t.Parallel()
	classes, jars := t.TempDir(), t.TempDir()
	run(t, "javac", "-g", "-d", classes, "testdata/Sample.java")
	files := map[string]string{}
	compiled, _ := filepath.Glob(filepath.Join(classes, "a", "*"))
	for _, path := range compiled {
		content, _ := os.ReadFile(path)
		files["a/"+filepath.Base(path)] = string(content)
	}
	const name = "a/Sample.class"
	good := write(t, filepath.Join(jars, "good.jar"), zipped(t, files))

	for entry, address := range map[string]string{
		classes: filepath.Join(classes, name), good: good + "!/" + name, filepath.Join(jars, "*"): good + "!/" + name,
	} {
		path := classpath.Open("", []string{entry})
		file := path.Class("a", "Sample")
		if file == nil || file.Path != address || file.Package != "a" || file != path.Class("a", "Sample") {
			t.Fatalf("%s: got %v: %v", entry, file, path.Problems())
		}
		checkSample(t, file.Classes[0])
		for _, name := range []string{"Sample$Inner", "Sample$Colour$1", "sample", "../a/Sample", ""} {
			if path.Class("a", name) != nil {
				t.Errorf("%q is a top-level class", name)
			}
		}
		if path.Class("a", "Odd$Name") == nil || path.Class("java.lang", "Object") != nil || path.Problems() != nil {
			t.Errorf("%s: wrong classes, or %v", entry, path.Problems())
		}
	}

	t.Run("a fault costs only its classes", func(t *testing.T) {
		cut := write(t, filepath.Join(t.TempDir(), "cut.jar"), zipped(t, files)[:500])
		garbled := write(t, filepath.Join(t.TempDir(), "garbled.jar"), zipped(t, map[string]string{
			"a/X.class": files[name][:99], "a/Y.class": "text",
		}))
		faulty := []string{filepath.Join(jars, "missing.jar"), cut, garbled}
		path := classpath.Open("", append(faulty, cut, good))
		if path.Class("a", "X") != nil || path.Class("a", "Y") != nil || path.Class("a", "Sample") == nil {
			t.Error("wrong classes")
		}
		names := func(err error, jar string) bool { return strings.Contains(err.Error(), jar) }
		if !slices.EqualFunc(path.Problems(), faulty, names) {
			t.Errorf("got %v", path.Problems())
		}
	})

	t.Run("multi-release", func(t *testing.T) {
		for manifest, usable := range map[string]string{"Multi-Release: true\r\n": "META-INF/versions/11/", "": ""} {
			content := map[string]string{"META-INF/MANIFEST.MF": manifest}
			content[name] = "the base version"
			for _, version := range []string{"9/", "11/", "999/"} {
				content["META-INF/versions/"+version+name] = "the wrong version"
			}
			content[usable+name] = files[name]
			jar := write(t, filepath.Join(t.TempDir(), "m.jar"), zipped(t, content))
			path := classpath.Open(classpath.FindJDK(""), []string{jar})
			if path.Class("a", "Sample") == nil {
				t.Errorf("%q: %v", manifest, path.Problems())
			}
		}
	})

	t.Run("JDK 8", func(t *testing.T) {
		home := t.TempDir()
		write(t, filepath.Join(home, "jre", "lib", "rt.jar"), zipped(t, files))
		if classpath.Open(classpath.FindJDK(home), nil).Class("a", "Sample") == nil {
			t.Error("rt.jar is not read")
		}
	})

	t.Run("a new class in a folder is a change", func(t *testing.T) {
		var log stamp.Log
		if classpath.OpenNoting(&log, "", []string{classes}).Class("a.b", "New") != nil || !log.Set().Holds() {
			t.Fatal("it has changed already")
		}
		if write(t, filepath.Join(classes, "a", "b", "New.class"), ""); log.Set().Holds() {
			t.Error("it is not noticed")
		}
	})
}

// checkSample looks at what reflection doesn't show.
func checkSample(t *testing.T, sample *ast.Class) {
	t.Helper()
	values := map[string]any{}
	for _, field := range sample.Fields {
		values[field.Name] = field.Value
	}
	if diff := cmp.Diff(map[string]any{
		"YES": int64(1), "LAST": int64(65535), "LEAST": int64(-1 << 31), "WIDE": int64(-1 << 40), "HALF": 0.5,
		"TENTH": float64(float32(0.1)), "TEXT": []uint16{'a', 0, 0xe9, 0xd800}, "BOXED": nil, "variable": nil,
	}, values); diff != "" {
		t.Error(diff)
	}
	declared := func(list []*ast.Variable) string {
		return joined(list, func(v *ast.Variable) string { return typeName(v.Type) + " " + v.Name })
	}
	colour, factory := sample.Nested("Colour"), sample.Methods[1]
	for _, each := range [][2]string{
		{declared(sample.Nested("Inner").Methods[0].Params), "long wide, U next"},
		{declared(colour.Constants), "a.Sample$Colour RED, a.Sample$Colour GREEN"},
		{declared(colour.Methods[2].Params), "int code"},
		{declared(sample.Nested("Pair").Components), "A first, int[] rest"},
		{declared(factory.Params), "double share, int count"},
		{typeName(factory.Result), "a.Sample<java.lang.String>$Inner<a.Odd$Name>"},
		{factory.Result.Name + " " + factory.Result.Args[0].Name, "Sample.Inner Odd$Name"},
	} {
		if each[0] != each[1] {
			t.Errorf("got %q, want %q", each[0], each[1])
		}
	}
}

func TestCompressedImage(t *testing.T) {
	t.Parallel()
	jdk, home := classpath.FindJDK(""), filepath.Join(t.TempDir(), "runtime")
	run(t, filepath.Join(jdk, "bin", "jlink"), "--add-modules=java.base", "--compress=2", "--output", home)
	path := classpath.Open(home, nil)
	packed, plain := path.Class("java.util", "Map"), classpath.Open(jdk, nil).Class("java.util", "Map")
	if packed == nil || packed.Path != "jrt:/java/util/Map.class" {
		t.Fatalf("got %v: %v", packed, path.Problems())
	}
	if diff := cmp.Diff(describe(plain.Classes[0]), describe(packed.Classes[0])); diff != "" {
		t.Error(diff)
	}
}

func TestDamagedImage(t *testing.T) {
	image, err := os.Open(filepath.Join(classpath.FindJDK(""), "lib", "modules"))
	if err != nil {
		t.Fatal(err)
	}
	defer image.Close()
	for _, size := range []int{0, 27, 100, 200_000, 2_000_000} {
		start, home := make([]byte, size), t.TempDir()
		if _, err := image.ReadAt(start, 0); err != nil {
			t.Fatal(err)
		}
		file := write(t, filepath.Join(home, "lib", "modules"), string(start))
		path := classpath.Open(home, nil)
		if path.Class("java.util", "Map") != nil || !strings.Contains(fmt.Sprint(path.Problems()), file) {
			t.Errorf("%d bytes: got %v", size, path.Problems())
		}
	}
}

func TestPackagesOfModules(t *testing.T) {
	path := classpath.Open(classpath.FindJDK(""), nil)
	for _, each := range []struct {
		module, pkg string
		want        bool
	}{
		{"java.base", "java.util", true}, {"java.base", "jdk.internal.misc", false}, {"java.sql", "java.sql", true},
		{"java.sql", "java.util.logging", true}, {"java.sql", "java.util", false}, {"no.such", "java.util", false},
	} {
		if slices.Contains(path.Packages(each.module), each.pkg) != each.want {
			t.Errorf("%v: got %v", each, path.Packages(each.module))
		}
	}
}

func TestDebianJars(t *testing.T) {
	for _, jar := range []string{"/usr/share/java/guava.jar", "/usr/share/java/commons-lang3.jar"} {
		archive, err := zip.OpenReader(jar)
		if err != nil {
			t.Skip(err)
		}
		path := classpath.Open("", []string{jar})
		for _, file := range archive.File {
			if name, isClass := strings.CutSuffix(file.Name, ".class"); isClass && !strings.ContainsAny(name, "$-") {
				if path.Class(strings.ReplaceAll(filepath.Dir(name), "/", "."), filepath.Base(name)) == nil {
					t.Errorf("%s is not read", name)
				}
			}
		}
		if err := errors.Join(append(path.Problems(), archive.Close())...); err != nil {
			t.Error(err)
		}
	}
}

func TestFindJDK(t *testing.T) {
	top, _ := filepath.EvalSymlinks(t.TempDir())
	at := func(path string) string {
		if path == "" {
			return ""
		}
		return filepath.Join(top, path)
	}
	for home, version := range map[string]string{
		"one": "17", "two": "21", "mac/Contents/Home": "21", "jenv/versions/a": "11", "jenv/versions/b": "21",
		"asdf/installs/java/a": "21.0.1", "asdf/installs/java/b": "1.8.0",
	} {
		write(t, at(home+"/lib/modules"), "")
		write(t, at(home+"/release"), `JAVA_VERSION="`+version+`"`)
	}
	for _, folder := range []string{"one/bin", "jenv/shims", "asdf/shims"} {
		write(t, at(folder+"/java"), "")
	}
	write(t, at("jenv/version"), "a\n")
	if err := errors.Join(os.Mkdir(at("bin"), 0o700), os.Symlink(at("one/bin/java"), at("bin/java"))); err != nil {
		t.Fatal(err)
	}
	t.Setenv("HOME", top)
	for _, each := range []struct{ chosen, javaHome, path, want string }{
		{"one", "two", "bin", "one"},
		{"bin", "two", "bin", ""},
		{"mac", "", "", "mac/Contents/Home"},
		{"", "two", "bin", "two"},
		{"", "gone", "bin", "one"},
		{"", "", "jenv/shims", "jenv/versions/a"},
		{"", "", "asdf/shims", "asdf/installs/java/a"},
		{"", "", "two", ""},
	} {
		t.Setenv("JAVA_HOME", at(each.javaHome))
		t.Setenv("PATH", at(each.path))
		if got := classpath.FindJDK(at(each.chosen)); got != at(each.want) {
			t.Errorf("%+v: got %q", each, got)
		}
	}
}
