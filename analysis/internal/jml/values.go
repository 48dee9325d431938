package jml

import (
	"strings"

	"loopscope/analysis/internal/ast"
)

// Operation is a way to write an operation on mathematical values.
type Operation struct {
	// Name is the same for all the spellings of an operation.
	Name string
	// Params has a letter for each operand, and Result one for the result:
	//
	//	q s m  a \seq, a \set, a \map     *  the type of the first operand
	//	e v    what the first operand holds: an element or a key, and a map's value
	//	i b a  an integer, a boolean, an array
	//
	// The last operand may be repeated, or left out, if a + follows it.
	Params string
	Result byte
}

// operationTable has a line for each operation: its name, operands and result, and its spellings. One that starts with
// a dot is a member of the first operand, one with @ is a \dl_ function, and one without a letter is an operator.
const operationTable = `
	seq.of       e+  q  \seq \seq.of
	seq.of       -   q  \seq_empty \seq.empty @seqEmpty
	seq.of       e   q  \seq_singleton @seqSingleton
	seq.length   q   i  \seq_length .length .size @seqLen
	seq.get      qi  e  \seq_get @seqGet
	seq.index    qi  e  [] .get
	seq.concat   qq  *  \seq_concat + .append .concat @seqConcat
	seq.sub      qii *  \seq_sub [..] .subseq .substring .sub @seqSub
	seq.reverse  q   *  \seq_reverse .reverse @seqReverse
	seq.put      qie *  \seq_upd \seq_put .put .set @seqUpd
	seq.has      qe  b  \contains .contains
	seq.indexOf  qe  i  \indexOf \index_of \seq_indexOf @seqIndexOf
	seq.equal    qq  b  == .eq .equals
	seq.unequal  qq  b  != .ne
	seq.isEmpty  q   b  .isEmpty
	seq.append   qe  *  .append .add
	seq.preface  qq  *  .prepend
	seq.prepend  qe  *  .prepend
	seq.first    q   e  .head
	seq.take     qi  *  .head
	seq.rest     q   *  .tail
	seq.drop     qi  *  .tail
	seq.insert   qie *  .insert
	seq.remove   qi  *  .remove @seqRemove
	seq.swap     qii *  @seqSwap
	seq.perm     qq  b  @seqPerm
	seq.nperm    q   b  @seqNPerm
	seq.inverse  q   q  @seqNPermInv
	seq.toMap    q   m  \seq_2_map @seq2map
	seq.array    a   q  \array2seq @array2seq
	seq.slice    iia q  @seq_def_workaround
	seq.string   a   q  @strContent

	set.of        e+ s  \set.of
	set.of        -  s  \set.empty
	set.has       se b  [] .contains \contains
	set.size      s  i  .size
	set.add       se *  .add
	set.remove    se *  .remove
	set.union     ss *  | + .union
	set.intersect ss *  & * .intersect
	set.minus     ss *  - .subtract
	set.equal     ss b  == .eq .equals
	set.unequal   ss b  != .ne
	set.isEmpty   s  b  .isEmpty
	set.subset    ss b  <= .isSubsetOf
	set.below     ss b  < .isProperSubsetOf
	set.superset  ss b  >=
	set.above     ss b  >

	map.empty     -   m  \map_empty \map.empty @mapEmpty
	map.singleton ev  m  \map_singleton @mapSingleton
	map.has       me  b  \in_domain .has .containsKey @inDomain
	map.size      m   i  \map_size .size @mapSize
	map.get       me  v  \map_get @mapGet
	map.index     me  v  [] .get
	map.put       mev *  \map_update .put @mapUpdate
	map.remove    me  *  \map_remove .remove @mapRemove
	map.override  mm  *  \map_override .putAll @mapOverride
	map.keys      m   s  .keys .domain .keySet
	map.equal     mm  b  == .eq .equals
	map.unequal   mm  b  != .ne
	map.isEmpty   m   b  .isEmpty
	map.isFinite  m   b  \is_finite @isFinite
	map.created   m   b  \domain_implies_created @inDomainImpliesCreated

	pow  ii i @pow
	log  ii i @log
	neg  i  i @neg
	add  ii i @add
	sub  ii i @sub
	mul  ii i @mul
	div  ii i @div
	mod  ii i @mod
	jdiv ii i @jdiv
	jmod ii i @jmod
	lt   ii b @lt
	leq  ii b @leq
	gt   ii b @gt
	geq  ii b @geq
	and  ii i @binaryAnd
	or   ii i @binaryOr
	xor  ii i @binaryXOr`

// widthTable is for each integral type, whose name takes the place of a t, or with a capital of a T.
const widthTable = `
	{t}.in   i b @in{T} @inRange{T}
	{t}.wrap i i @modulo{T}
	{t}.min  - i @{t}_MIN
	{t}.max  - i @{t}_MAX`

// wideTable is for int and long. The functions named java… wrap round only if the method's arithmetic does.
const wideTable = `
	{t}.neg  i  i @unaryMinusJ{t}
	{t}.add  ii i @addJ{t}
	{t}.sub  ii i @subJ{t}
	{t}.mul  ii i @mulJ{t}
	{t}.jdiv ii i @divJ{t}
	{t}.jmod ii i @modJ{t}
	{t}.and  ii i @andJ{t} @javaBitwiseAnd{T}
	{t}.or   ii i @orJ{t} @javaBitwiseOr{T}
	{t}.xor  ii i @xorJ{t} @javaBitwiseXOr{T}
	java.{t}.neg  i  i @javaUnaryMinus{T}
	java.{t}.add  ii i @javaAdd{T}
	java.{t}.sub  ii i @javaSub{T}
	java.{t}.mul  ii i @javaMul{T}
	java.{t}.jdiv ii i @javaDiv{T}`

var operations = func() map[string][]Operation {
	table := operationTable
	for _, width := range []string{"Byte", "Short", "Char", "Int", "Long"} {
		named := strings.NewReplacer("{t}", strings.ToLower(width), "{T}", width)
		if table += named.Replace(widthTable); width == "Int" || width == "Long" {
			table += named.Replace(wideTable)
		}
	}
	bySpelling := map[string][]Operation{}
	for line := range strings.Lines(strings.ReplaceAll(table, "@", `\dl_`)) {
		words := strings.Fields(line)
		for n := 3; n < len(words); n++ {
			op := Operation{Name: words[0], Params: strings.Trim(words[1], "-"), Result: words[2][0]}
			bySpelling[words[n]] = append(bySpelling[words[n]], op)
		}
	}
	return bySpelling
}()

// Operations lists those with a spelling: a backslash word, an operator, [], [..], or a dot and a member's name.
func Operations(spelling string) []Operation { return operations[spelling] }

// factory reads the rest of \seq.<T>of(…) and its like, as one word with arguments.
func (p *parser) factory(e *ast.Expr) {
	p.expect(".")
	e.TypeArgs = p.explicitTypeArguments()
	e.Name += "." + p.name().Text
	e.Args = p.arguments()
}
