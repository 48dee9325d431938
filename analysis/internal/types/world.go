package types

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
	"loopscope/analysis/internal/library"
)

// Files is where a World finds classes.
type Files interface {
	// File is a parsed .java or .jml file, or nil if there is none.
	File(path string) *ast.File
	// Declaring lists the files of a folder that may declare a top-level class under another file name.
	Declaring(folder, class string) []string
	// Roots lists the source roots for a file.
	Roots(file *ast.File) []string
	// Compiled is the class file of a top-level class, or nil.
	Compiled(pkg, name string) *ast.File
	// ModulePackages lists the packages that importing a module brings.
	ModulePackages(module string) []string
	// Language is how the annotations of all the files are read.
	Language() Language
}

// World is the classes seen from one file. It is not safe for concurrent use.
type World struct {
	Language Language
	// Kept has the invariants that are laid over plain classes for the time of one translation.
	Kept map[*Class][]ClassClause

	files   Files
	home    *ast.File
	roots   []string
	classes map[*ast.Class]*Class
	named   map[string]*Class
}

// NewWorld starts from a file.
func NewWorld(files Files, home *ast.File) *World {
	return &World{
		Language: files.Language(), files: files, home: home,
		classes: map[*ast.Class]*Class{}, named: map[string]*Class{},
	}
}

// Home is the file that the world is seen from.
func (w *World) Home() *ast.File { return w.home }

// ClassOf resolves a class that is declared in a file, at any depth but not in code.
func (w *World) ClassOf(file *ast.File, decl *ast.Class) *Class {
	var find func(*Class) *Class
	find = func(c *Class) *Class {
		own := c.partIn(file).Decl
		if own == decl {
			return c
		}
		for _, inner := range own.Classes {
			if ast.Within(decl.Span, inner.Span) {
				return find(c.Nested(inner))
			}
		}
		return nil
	}
	for _, top := range file.Classes {
		if ast.Within(decl.Span, top.Span) {
			return find(w.declaredIn(file, top))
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

// topLevel makes a class from its first declaration, with the contracts that are laid over it.
func (w *World) topLevel(file *ast.File, decl *ast.Class) *Class {
	if c := w.classes[decl]; c != nil {
		return c
	}
	c := &Class{world: w, File: file, Decl: decl, Name: qualify(file.Package, decl.Name), Parts: []Part{{file, decl}}}
	givesWay := file != w.home && strings.HasSuffix(file.Path, ".java") && library.File(c.Name) != nil
	if w.classes[decl] = c; w.named[c.Name] == nil && !givesWay {
		w.named[c.Name] = c
	}
	if strings.HasSuffix(file.Path, ".java") {
		c.addPart(w.contractsFor(file, decl.Name))
		return c
	}
	if c.IsCompiled() {
		c.addPart(w.source(file.Package, decl.Name, ".jml"))
	}
	if embedded := library.File(c.Name); embedded != file {
		c.addPart(embedded)
	}
	return c
}

// ContractFiles lists the .jml files that are meant for a top-level class with a source: beside it or under another
// source root, with the name of the source file or of the class. Only the first that declares the class is read.
func (w *World) ContractFiles(file *ast.File, class string) (found []*ast.File) {
	stem := strings.TrimSuffix(file.Path, ".java")
	if beside := w.files.File(stem + ".jml"); beside != nil {
		found = append(found, beside)
	}
	for _, folder := range append([]string{filepath.Dir(stem)}, w.folders(file.Package)...) {
		for _, name := range slices.Compact([]string{class, filepath.Base(stem)}) {
			other := w.files.File(filepath.Join(folder, name+".jml"))
			if other == nil || other.Package != file.Package || declared(other.Classes, class) == nil {
				continue
			}
			isOthers := w.files.File(filepath.Join(folder, name+".java")) != nil
			if !isOthers && !slices.Contains(found, other) {
				found = append(found, other)
			}
		}
	}
	return found
}

func (w *World) contractsFor(file *ast.File, class string) *ast.File {
	for _, found := range w.ContractFiles(file, class) {
		if declared(found.Classes, class) != nil {
			return found
		}
	}
	return nil
}

// declaredIn is the class of a top-level declaration. That in a .jml file may only be laid over another.
func (w *World) declaredIn(file *ast.File, decl *ast.Class) *Class {
	if stem, isContract := strings.CutSuffix(file.Path, ".jml"); isContract && w.classes[decl] == nil {
		var under *Class
		if !strings.HasPrefix(file.Path, library.Prefix) {
			under = w.in(w.files.File(stem+".java"), file.Package, decl.Name)
		}
		if under == nil && w.source(file.Package, decl.Name, ".java") == nil {
			under = w.secondary(file, decl.Name)
		}
		if under = cmp.Or(under, w.inPackage(file.Package, decl.Name)); under != nil {
			return under
		}
	}
	return w.topLevel(file, decl)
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

// source finds the file of a top-level class's name, if it declares that class.
func (w *World) source(pkg, name, extension string) *ast.File {
	for _, folder := range w.folders(pkg) {
		file := w.files.File(filepath.Join(folder, name+extension))
		if file != nil && file.Package == pkg && declared(file.Classes, name) != nil {
			return file
		}
	}
	return nil
}

// inPackage finds a top-level class: in the file of its name, in a class file, or else in contracts alone.
// The JDK's own sources give way to our contracts of them.
func (w *World) inPackage(pkg, name string) *Class {
	qualified := qualify(pkg, name)
	if c, known := w.named[qualified]; known {
		return c
	}
	c, embedded := w.in(w.home, pkg, name), library.File(qualified)
	if c == nil && embedded == nil {
		c = w.in(w.source(pkg, name, ".java"), pkg, name)
	}
	if c == nil {
		c = w.in(w.files.Compiled(pkg, name), pkg, name)
	}
	if c == nil {
		c = w.in(cmp.Or(w.source(pkg, name, ".jml"), embedded), pkg, name)
	}
	w.named[qualified] = c
	return c
}

// Canonical finds a class by its package and its name there, such as Map.Entry, or returns nil.
func (w *World) Canonical(pkg, name string) *Class {
	names := strings.Split(name, ".")
	c := w.inPackage(pkg, names[0])
	for _, member := range names[1:] {
		if c != nil {
			c = c.declaredClass(member)
		}
	}
	return c
}

// secondary finds a class in a file named for another. Of several, the one whose file the user mentions wins.
func (w *World) secondary(from *ast.File, name string) *Class {
	var found []*ast.File
	for _, folder := range w.folders(from.Package) {
		for _, path := range w.files.Declaring(folder, name) {
			file := w.files.File(path)
			if file != nil && file.Package == from.Package && declared(file.Classes, name) != nil {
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
	if c := w.named[qualified]; c != nil {
		return c
	}
	for i := len(parts) - 1; i > 0; i-- {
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

// visible finds what a simple name means at the top of a file (JLS 6.4.1).
func (w *World) visible(file *ast.File, name string) *Class {
	if decl := declared(file.Classes, name); decl != nil {
		return w.declaredIn(file, decl)
	}
	for _, imported := range file.Imports {
		if !imported.OnDemand && !imported.Module && strings.HasSuffix(imported.Name, "."+name) {
			if c := w.Named(imported.Name); c != nil || !imported.Static { // a static one may mean a field or a method
				return c
			}
		}
	}
	if c := w.secondary(file, name); c != nil && w.source(file.Package, name, ".java") == nil {
		return c
	}
	if c := w.inPackage(file.Package, name); c != nil {
		return c
	}
	if c := w.importedOnDemand(file, name); c != nil {
		return c
	}
	return w.importedAsModel(file, name)
}

func (w *World) importedAsModel(file *ast.File, name string) *Class {
	for _, imported := range file.ModelImports {
		qualified := imported.Name
		if imported.OnDemand {
			qualified += "." + name
		}
		if c := w.Named(qualified); c != nil && c.Decl.Name == name {
			return c
		}
	}
	return nil
}

// importedOnDemand prefers any other import to a module's. As in javac, only a static one brings inherited members.
func (w *World) importedOnDemand(file *ast.File, name string) *Class {
	imports := []ast.Import{{Name: "java.lang"}}
	for _, imported := range file.Imports {
		if imported.OnDemand && !imported.Module {
			imports = append(imports, imported)
		}
	}
	for _, imported := range file.Imports {
		if imported.Module {
			for _, pkg := range w.files.ModulePackages(imported.Name) {
				imports = append(imports, ast.Import{Name: pkg})
			}
		}
	}
	for _, imported := range imports {
		qualified := imported.Name + "." + name
		c := w.Named(qualified)
		if c == nil || !c.isImportable(file) {
			continue
		}
		if imported.Static && !c.IsInner() || !imported.Static && c.Name == qualified {
			return c
		}
	}
	return nil
}

func (c *Class) isImportable(to *ast.File) bool {
	if c.Outer != nil {
		return c.Outer.Exports(c.Decl.Modifiers, to)
	}
	return c.Has("public") || c.IsSketch() || c.File.Package == to.Package
}

// StaticImports lists the classes from which a file imports a member. complete is false if one of them is unknown.
func (w *World) StaticImports(file *ast.File, member string) (classes []*Class, complete bool) {
	complete = true
	for _, onDemand := range []bool{false, true} {
		for _, imported := range slices.Concat(file.Imports, file.ModelImports) {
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
