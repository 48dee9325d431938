// Package resolve finds classes, types and members by Java's rules. It loads other files only when a name needs them.
package resolve

import (
	"path/filepath"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
	"loopscope/analysis/internal/library"
)

// Files is where a World finds source.
type Files interface {
	// File is a parsed .java or .jml file, or nil if there is none.
	File(path string) *ast.File
	// Declaring lists the files of a folder that may declare a top-level class under another file name.
	Declaring(folder, class string) []string
	// Extending lists the files of a folder that may declare a direct subclass of a class of this simple name.
	Extending(folder, class string) []string
	// Roots lists the source roots for a file.
	Roots(file *ast.File) []string
}

// World is the classes seen from one file. It is not safe for concurrent use.
type World struct {
	files   Files
	home    *ast.File
	roots   []string
	classes map[*ast.Class]*Class
	named   map[string]*Class
	loaded  []*Class
	// consulted is the methods whose bodies have decided what a class's clauses read.
	consulted []*Method
}

// NewWorld starts from a file.
func NewWorld(files Files, home *ast.File) *World {
	return &World{files: files, home: home, classes: map[*ast.Class]*Class{}, named: map[string]*Class{}}
}

// Home is the file that the world is seen from.
func (w *World) Home() *ast.File { return w.home }

// ClassOf resolves a class that is declared in a file, at any depth.
func (w *World) ClassOf(file *ast.File, decl *ast.Class) *Class {
	var find func(*Class) *Class
	find = func(c *Class) *Class {
		if c.Decl == decl {
			return c
		}
		for _, inner := range c.Decl.Classes {
			if ast.Within(decl.Span, inner.Span) {
				return find(c.nested(inner))
			}
		}
		return nil
	}
	for _, top := range file.Classes {
		if ast.Within(decl.Span, top.Span) {
			return find(w.topLevel(file, top))
		}
	}
	return nil
}

func qualify(pkg, name string) string {
	if pkg == "" {
		return name
	}
	return pkg + "." + name
}

func (w *World) topLevel(file *ast.File, decl *ast.Class) *Class {
	if c := w.classes[decl]; c != nil {
		return c
	}
	c := &Class{world: w, File: file, Decl: decl, Name: qualify(file.Package, decl.Name), Parts: []Part{{file, decl}}}
	w.classes[decl], w.loaded = c, append(w.loaded, c)
	if w.named[c.Name] == nil {
		w.named[c.Name] = c
	}
	if stem, isJava := strings.CutSuffix(file.Path, ".java"); isJava {
		c.addPart(w.files.File(stem + ".jml"))
	} else if embedded := library.File(c.Name); embedded != file {
		c.addPart(embedded)
	}
	return c
}

func declared(classes []*ast.Class, name string) *ast.Class {
	for _, c := range classes {
		if c.Name == name {
			return c
		}
	}
	return nil
}

func (c *Class) addPart(file *ast.File) {
	if file != nil && declared(file.Classes, c.Decl.Name) != nil {
		c.Parts = append(c.Parts, Part{file, declared(file.Classes, c.Decl.Name)})
	}
}

func (w *World) in(file *ast.File, pkg, name string) *Class {
	if file == nil || file.Package != pkg || declared(file.Classes, name) == nil {
		return nil
	}
	return w.topLevel(file, declared(file.Classes, name))
}

func (w *World) folders(pkg string) (folders []string) {
	if w.roots == nil {
		w.roots = w.files.Roots(w.home)
	}
	if pkg == w.home.Package && filepath.IsAbs(w.home.Path) {
		folders = append(folders, filepath.Dir(w.home.Path))
	}
	for _, root := range w.roots {
		if folder := filepath.Join(root, strings.ReplaceAll(pkg, ".", "/")); !slices.Contains(folders, folder) {
			folders = append(folders, folder)
		}
	}
	return folders
}

// inPackage finds a top-level class in the file of its name. The JDK's own
// sources give way to our contracts of them, and a user's .jml file adds to those.
func (w *World) inPackage(pkg, name string) *Class {
	qualified := qualify(pkg, name)
	if c, known := w.named[qualified]; known {
		return c
	}
	c := w.in(w.home, pkg, name)
	embedded := library.File(qualified)
	for _, extension := range []string{".java", ".jml"} {
		for _, folder := range w.folders(pkg) {
			if c == nil && (embedded == nil || extension == ".jml") {
				c = w.in(w.files.File(filepath.Join(folder, name+extension)), pkg, name)
			}
		}
	}
	if c == nil {
		c = w.in(embedded, pkg, name)
	}
	w.named[qualified] = c
	return c
}

// secondary finds a class in a file named for another. Of several, the one whose file the user mentions wins.
func (w *World) secondary(from *ast.File, name string) *Class {
	var found []*ast.File
	for _, folder := range w.folders(from.Package) {
		for _, path := range w.files.Declaring(folder, name) {
			if file := w.files.File(path); file != nil && file.Package == from.Package && declared(file.Classes, name) != nil {
				found = append(found, file)
			}
		}
	}
	if len(found) > 1 {
		words := strings.FieldsFunc(from.Text, func(r rune) bool { return !lex.IsWordPart(r) })
		found = slices.DeleteFunc(found, func(f *ast.File) bool {
			return !slices.Contains(words, strings.TrimSuffix(filepath.Base(f.Path), ".java"))
		})
	}
	if len(found) != 1 {
		return nil
	}
	return w.in(found[0], from.Package, name)
}

// Named finds a class by its qualified name, or returns nil.
func (w *World) Named(qualified string) *Class {
	parts := strings.Split(qualified, ".")
	for i := 1; i < len(parts); i++ {
		if c := w.inPackage(strings.Join(parts[:i], "."), parts[i]); c != nil {
			return c.descend(parts[i+1:])
		}
	}
	return nil
}

// Lang is the type of a class in java.lang.
func (w *World) Lang(name string) *Type {
	if c := w.inPackage("java.lang", name); c != nil {
		return c.Raw()
	}
	return &Type{Kind: Unknown, Name: name}
}

// visible finds what a simple name means at the top of a file.
func (w *World) visible(file *ast.File, name string) *Class {
	if c := w.in(file, file.Package, name); c != nil {
		return c
	}
	for _, imported := range file.Imports {
		if !imported.OnDemand && strings.HasSuffix(imported.Name, "."+name) {
			return w.Named(imported.Name)
		}
	}
	if c := w.inPackage(file.Package, name); c != nil {
		return c
	}
	if c := w.inPackage("java.lang", name); c != nil {
		return c
	}
	if c := w.secondary(file, name); c != nil {
		return c
	}
	for _, imported := range file.Imports {
		if imported.OnDemand {
			if c := w.Named(imported.Name + "." + name); c != nil && c.isImportable(file) {
				return c
			}
		}
	}
	return nil
}

func (c *Class) isImportable(to *ast.File) bool {
	if c.Outer != nil {
		return c.Outer.Exports(c.Decl.Modifiers, to)
	}
	return c.Has("public") || c.IsLibrary() || c.File.Package == to.Package
}

// StaticImports lists the classes from which a file imports a member. complete is false if one of them is unknown.
func (w *World) StaticImports(file *ast.File, member string) (classes []*Class, complete bool) {
	complete = true
	for _, onDemand := range []bool{false, true} {
		for _, imported := range file.Imports {
			owner, named := strings.CutSuffix(imported.Name, "."+member)
			if imported.OnDemand {
				owner, named = imported.Name, true
			}
			if !imported.Static || !named || imported.OnDemand != onDemand {
				continue
			}
			if c := w.Named(owner); c != nil {
				classes = append(classes, c)
			} else if complete = false; !onDemand {
				return nil, false
			}
		}
	}
	return classes, complete
}

// Subclasses lists the proper subtypes of a class in its own file and the home file.
func (w *World) Subclasses(of *Class) (found []*Class) {
	for _, file := range slices.Compact([]*ast.File{of.File, w.home}) {
		found = append(found, w.subclassesIn(file, of)...)
	}
	return found
}

// SubclassesNearby adds to Subclasses those in the other files of the class's package and the home package.
func (w *World) SubclassesNearby(of *Class) []*Class {
	found := append([]*Class{of}, w.Subclasses(of)...)
	if of.IsFinal() || of.IsLibrary() {
		return found[1:]
	}
	folders := w.folders(of.File.Package)
	if of.File.Package != w.home.Package {
		folders = append(folders, w.folders(w.home.Package)...)
	}
	for i := 0; i < len(found); i++ {
		for _, folder := range folders {
			for _, path := range w.files.Extending(folder, found[i].Decl.Name) {
				if file := w.files.File(path); file != nil {
					found = append(found, slices.DeleteFunc(w.subclassesIn(file, of), func(c *Class) bool { return slices.Contains(found, c) })...)
				}
			}
		}
	}
	return found[1:]
}

func (w *World) subclassesIn(file *ast.File, of *Class) (found []*Class) {
	for _, decl := range file.All() {
		if c := w.ClassOf(file, decl); c != nil && c != of && c.Inherits(of) {
			found = append(found, c)
		}
	}
	return found
}

// Consulted lists the methods whose bodies an answer of the world's has depended on.
func (w *World) Consulted() []*Method { return w.consulted }

// anyClass tests the classes of the files that have been needed so far.
func (w *World) anyClass(test func(*Class) bool) bool {
	files := []*ast.File{w.home}
	for _, c := range w.loaded {
		if !c.IsLibrary() && !slices.Contains(files, c.File) {
			files = append(files, c.File)
		}
	}
	return slices.ContainsFunc(files, func(file *ast.File) bool {
		return slices.ContainsFunc(file.All(), func(decl *ast.Class) bool {
			c := w.ClassOf(file, decl)
			return c != nil && test(c)
		})
	})
}

// MayHide reports whether a subtype of a rough type might have another field of this name.
func (w *World) MayHide(f *Field) bool {
	return w.anyClass(func(c *Class) bool { return c != f.Class && c.Inherits(f.Class) && c.declaredField(f.Decl.Name) != nil })
}
