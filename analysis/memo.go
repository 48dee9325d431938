package analysis

type memo struct{}
