package term

import "sync"

// scratch lends the tables of traversals, most of which are short and would spend their time growing one.
type scratch[V any] struct{ pool sync.Pool }

func (s *scratch[V]) take() map[Key]V {
	if table, isKept := s.pool.Get().(map[Key]V); isKept {
		return table
	}
	return map[Key]V{}
}

func (s *scratch[V]) give(table map[Key]V) {
	const largest = 200 // a larger one would be slow to clear for each small use
	if len(table) <= largest {
		clear(table)
		s.pool.Put(table)
	}
}

var (
	seenTables    scratch[bool]
	shapeTables   scratch[Key]
	rewriteTables scratch[*Term]
)
