package term

// Extent is a range outside which a binder's integer variable contributes nothing, as far as its literal limits tell.
func Extent(binder *Term) (from, below int64, isBounded bool) {
	const steps = 1000
	e := evaluator{value: unknown, steps: steps}
	return e.extent(binder, nil)
}
