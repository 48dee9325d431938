package classfile

import "fmt"

// Module is what a module gives to those that read it.
type Module struct {
	Exports    []string // the packages that it exports to all
	Transitive []string // the modules that it requires transitively
}

// ReadModule reads a module-info.class.
func ReadModule(data []byte) (Module, error) {
	var module Module
	raw := split(data)
	if in := raw.attributes["Module"]; in != nil {
		in.bytes(6) // its name, flags and version
		for range in.entries {
			if name, flags, _ := in.name(tagModule), in.u2(), in.u2(); flags&accTransitive != 0 {
				module.Transitive = append(module.Transitive, name)
			}
		}
		for range in.entries {
			if name, _, friends := in.name(tagPackage), in.u2(), in.bytes(2*in.u2()); len(friends) == 0 {
				module.Exports = append(module.Exports, dotted(name))
			}
		}
	}
	if raw.err != nil {
		return Module{}, fmt.Errorf("module-info.class is damaged: %w", raw.err)
	}
	return module, nil
}
