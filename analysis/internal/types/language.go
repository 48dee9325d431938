package types

// Language says how annotations are read, where the tools for JML differ. The zero value is OpenJML's reading.
type Language struct {
	KeY               bool // KeY's meanings
	NullableByDefault bool // a reference may be null unless it, or its class, says otherwise
	Plain             bool // the method under proof has no annotations
}

// Language is how the class's annotations are read.
func (c *Class) Language() Language { return c.world.Language }
