package wholeprogram

import (
	"slices"
	"strings"
)

func (s scope) mayCall(m *method, receiver ref) bool {
	isVisible := m.access != "private" || m.owner == s.class && receiver.class == s.class
	isInFrame := s.effect == anything || m.effect == observes ||
		s.effect == writesOwn && m.effect == writesOwn && receiver.text == "this" && slices.Equal(m.frame, s.frame)
	return m.rank < s.rank && !m.isOfObject() && isVisible && isInFrame && (m.isNormal || !s.cannotThrow)
}

func (s scope) call() string {
	if s.chance(30) {
		return s.callOn(ref{s.util.name, s.util})
	}
	return s.withObject(nil, scope.callOn)
}

func (s scope) callOn(r ref) string {
	methods := where(r.class.allMethods(), func(m *method) bool { return s.mayCall(m, r) })
	if len(methods) == 0 {
		return ""
	}
	return s.invoke(r, pick(s.generator, methods...))
}

// invoke calls a method, and relies on what that promises.
func (s scope) invoke(r ref, m *method) string {
	return s.withArguments(m.params, m.needsSmall, func(s scope, arguments string) string {
		call, result := r.text+"."+m.name+arguments+";", s.fresh("t")
		switch {
		case s.isPlain:
		case m.sets != nil:
			return call + of(r, jml("assert", m.sets.place, "== 2;"))
		case m.isNatural:
			return "{ int " + result + " = " + call + " " + jml("assert", result, ">= 0;") + " }"
		}
		return call
	})
}

// callSuper is followed by the repair of what the superclass does not know of.
func (s scope) callSuper(m *method) string {
	call := "super." + m.name + "(" + strings.Join(namesOf(m.params), ", ") + ");"
	if m.effect != anything || s.dares() {
		return call
	}
	var repairs []string
	for _, c := range m.owner.cells {
		repairs = append(repairs, own(with(c.writes[0], "2")))
	}
	return "try { " + call + " } finally { " + words(repairs...) + " }"
}

// callBack has the library call an object's hashCode, equals or toString.
func (s scope) callBack() string { return s.withObject(nil, scope.handToLibrary) }

var callsBack = map[string][]string{
	"hashCode": {
		"new HashSet<Object>().add(?);", "Objects.hashCode(?);", "((Object) ?).hashCode();",
		"new HashMap<Object, Object>().put(?, 1);", "List.of(?).hashCode();",
	},
	"equals": {
		`List.of("s").contains(?);`, `Objects.equals(?, "s");`, `?.equals("s");`, `List.of(?).equals(List.of(1));`,
	},
	"toString": {"String.valueOf((Object) ?);", `("" + ?).length();`, "new StringBuilder().append(?);"},
}

func (s scope) handToLibrary(r ref) string {
	var calls []string
	for _, c := range append(s.subclasses(r.class), r.class) {
		for _, m := range c.allMethods() {
			calls = append(calls, callsBack[m.name]...)
		}
	}
	if len(calls) == 0 || s.rank == 0 || s.cannotThrow {
		return ""
	}
	return with(pick(s.generator, calls...), r.text)
}

func (s scope) notify() string {
	if s.listener == nil || !s.mayCall(s.listener, ref{}) {
		return ""
	}
	return s.withListener(func(s scope, l string) string { return s.invoke(ref{text: l}, s.listener) })
}
