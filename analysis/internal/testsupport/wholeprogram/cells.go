package wholeprogram

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// cell is a piece of state, with what an invariant may say of it. In its texts, # stands for the receiver and its dot,
// and ? for a value. Each value from 0 to 5 suits every cell.
type cell struct {
	owner      *class
	isPrivate  bool
	isStatic   bool
	isReplaced bool     // the field that is held is not final
	isCapped   bool     // a subclass puts a ceiling on it
	isStated   bool     // an invariant says that it holds
	holds      string   // in Java and in JML
	claim      string   // how the invariant says that, if otherwise
	place      string   // the int that holds speaks of, if there is one
	frame      string   // what the writes assign; empty if that is not simple to say
	writes     []string // the ways to give it a value; the first is the direct one
	repairs    []string // further ways, which never break it
	bad        string   // a value for which it does not hold
	spoils     string   // a statement that breaks it, where no value does
	first      string   // the constructor's part
	query      string   // a pure method that gives the place
	held       string   // the field, if the state is in another object
	holder     param    // the type of that
	exposer    string   // a method that gives that object, or a copy
}

func (c *cell) isOpenTo(from *class) bool { return !c.isPrivate || c.owner == from }

func (c *cell) isOpenNumber() bool { return c.place != "" && !c.isPrivate }

func of(r ref, text string) string { return strings.ReplaceAll(text, "#", r.text+".") }

func own(text string) string { return strings.ReplaceAll(text, "#", "") }

func with(text, value string) string { return strings.ReplaceAll(text, "?", value) }

func numberAt(place string) *cell {
	return &cell{place: place, holds: place + " >= 0", frame: place, writes: []string{place + " = ?;"}, bad: "-1"}
}

func (g *generator) declareCell(c *class) {
	name, isPrivate := g.fresh("f"), g.chance(35)
	declare := func(declaration ...string) {
		text := words(when(isPrivate, "private"), words(declaration...))
		c.members = append(c.members, text+when(!strings.HasSuffix(text, "@*/"), ";"))
	}
	inherited := where(c.super.allCells(), (*cell).isOpenNumber)
	keyword, shape := "invariant", ""
	var made *cell
	switch kind := g.IntN(20); {
	case len(inherited) > 0 && g.chance(50):
		under := pick(g, inherited...)
		made, isPrivate, under.isCapped = ceiling(under), false, true
	case len(g.entities) > 0 && g.chance(12):
		made = g.borrowedCell(c, name, declare)
	case kind < 1:
		declare("int", name+";", jml("in", name+"m;"), jml("model int", name+"m; represents", name+"m =", name+";"))
		made = numberAt("#" + name)
		made.claim = name + "m >= 0"
	case kind < 7:
		declare("int", name)
		made = numberAt("#" + name)
	case kind < 8:
		declare("int", name+",", name+"b")
		made = &cell{holds: "#" + name + " == #" + name + "b", frame: "#" + name + ", #" + name + "b"}
		made.writes, made.spoils = []string{"#" + name + " = ?; #" + name + "b = ?;"}, "#"+name+" = 7;"
	case kind < 11:
		declare("static int", name)
		made = numberAt(c.name + "." + name)
		made.isStatic = g.chance(70)
		keyword = words(when(made.isStatic, "static"), keyword)
	case kind < 13:
		isNullable := g.chance(30)
		declare(when(isNullable, jml("nullable")), "String", name)
		made = &cell{holds: "#" + name + " != null", frame: "#" + name, writes: []string{"#" + name + ` = "s";`}}
		if made.spoils = "#" + name + " = null;"; !isNullable {
			keyword = ""
		}
	default:
		isPrivate = g.chance(70)
		made, shape = g.heldCell(c, name, declare)
	}
	made.owner, made.isPrivate, made.isStated = c, isPrivate, keyword == "" || g.chance(85)
	if !made.isStatic {
		made.first = words(made.first, own(with(made.writes[0], "1")))
	}
	if shape != "" {
		c.members = append(c.members, jml("invariant", own(shape)+";"))
	}
	if claim := g.addAccessors(made, shape); made.isStated && keyword != "" {
		c.members = append(c.members, jml(keyword, claim+";"))
	}
	c.cells = append(c.cells, made)
}

// ceiling is what a subclass says of an inherited cell.
func ceiling(under *cell) *cell {
	return &cell{
		place: under.place, holds: under.place + " <= 5", frame: under.frame, writes: under.writes[:1], bad: "9",
		held: under.held, holder: under.holder,
	}
}

// borrowedCell is a ceiling on a cell of another class: a static one, or that of an object which this one makes.
func (g *generator) borrowedCell(c *class, name string, declare func(...string)) *cell {
	other := pick(g, g.entities...)
	cells := where(other.allCells(), func(each *cell) bool { return each.isOpenNumber() && each.held == "" })
	if len(cells) == 0 || len(other.params) > 1 {
		declare("int", name)
		return numberAt("#" + name)
	}
	under := *pick(g, cells...)
	if strings.Contains(under.place, "#") {
		declare("final", other.name, name, "= new", other.name+"(1)")
		under = *numberAt(strings.Replace(under.place, "#", "#"+name+".", 1))
		c.parts = append(c.parts, ref{name, other})
	}
	return ceiling(&under)
}

// heldCell keeps its state in an array, a list or a Box, which is new, copied, or the caller's own.
func (g *generator) heldCell(c *class, name string, declare func(...string)) (made *cell, shape string) {
	field, holder, given := "#"+name, pick(g, array, array, box, list), ""
	switch holder {
	case array:
		made, shape = numberAt(field+"[0]"), field+".length == 2"
		given = "a.length == 2 ? " + pick(g, "a", "a.clone()") + " : new int[2]"
		if g.chance(20) {
			made.holds = `(\forall int k; 0 <= k && k < 1; ` + field + "[k] >= 0)"
		}
	case box:
		made, given = numberAt(field+".v"), "b"
		made.writes = append(made.writes, field+".set(?);")
	default:
		made = &cell{holds: field + ".size() >= 1", writes: []string{field + ".add(?);"}, spoils: field + ".clear();"}
		given = pick(g, "new ArrayList<>(q)", "q")
	}
	made.held, made.holder = field, holder
	if g.chance(65) {
		made.isReplaced = g.chance(40)
		declare(when(!made.isReplaced, "final"), holder.of, name, "=", holder.made)
	} else {
		made.isReplaced = true
		declare(holder.of, name)
		if made.first = name + " = " + given + ";"; !slices.Contains(c.params, holder) {
			c.params = append(c.params, holder)
		}
	}
	if g.chance(35) {
		made.exposer = g.fresh("expose")
		result := pick(g, name, name, strings.ReplaceAll(holder.copied, "?", name))
		c.members = append(c.members, holder.of+" "+made.exposer+"() { return "+result+"; }")
	}
	return made, shape
}

// addAccessors may give a cell a query and a setter that answers for less. It returns the invariant's claim.
func (g *generator) addAccessors(c *cell, shape string) (claim string) {
	claim, place, static := cmp.Or(c.claim, own(c.holds)), own(c.place), when(c.isStatic, "static")
	if c.place == "" || c.bad != "-1" {
		return claim
	}
	declare := func(parts ...string) { c.owner.members = append(c.owner.members, words(parts...)) }
	if g.chance(30) {
		name, isInInvariant := g.fresh("get"), g.chance(50)
		promise := `ensures \result == ` + place + ";"
		if c.isStated && (!isInInvariant && g.chance(60) || g.isTempted()) {
			promise = `ensures \result >= 0;`
		}
		if c.query = "#" + name + "()"; isInInvariant {
			claim = name + "() >= 0"
		}
		declare(jml(promise, "pure"), static, "int", name+"() { return", place+"; }")
	}
	if c.isPrivate && g.chance(25) {
		name := g.fresh("set")
		declare("private", static, "void", name+"(int v) {", place, "= v >= 0 ? v : 0; }")
		c.repairs = []string{"#" + name + "(?);"}
	} else if g.chance(35) {
		name := g.fresh("put")
		contract := jml(when(shape != "", "requires "+own(shape)+";"),
			fmt.Sprintf("assignable %s; ensures %[1]s == v; helper", place))
		declare(contract, static, "void", name+"(int v) {", place, "= v; }")
		c.writes = append(c.writes, "#"+name+"(?);", "#"+name+"(?);")
	}
	return claim
}
