" Sequents and proofs in the preview split.
if exists('b:current_syntax')
  finish
endif
let b:current_syntax = 'loopscope'

syntax keyword loopscopeStatement if else for while do switch case default break continue return
syntax keyword loopscopeStatement throw try catch finally new assert
syntax keyword loopscopeType boolean byte char short int long float double
syntax keyword loopscopeConstant true false null TRUE FALSE
syntax keyword loopscopeFormula φ Inv Variant Frame
syntax match loopscopeConstant /\<\d\w*/
syntax match loopscopeString /"\%(\\.\|[^"\\]\)*"/
syntax match loopscopeBuiltin /\\\h\w*/
syntax match loopscopeConnective /:=\|[→↔∧∨¬∀∃≡]/
syntax match loopscopeScope /↻\w*\|↺\|⟹/
syntax match loopscopeComment /\/\/.*\|│/
syntax match loopscopeHeading /\%^.*\|^\d\+\. .*\|^where$/
syntax match loopscopeOpen /✗[^▸]*/
syntax match loopscopeClosed /✓[^▸]*/

highlight default link loopscopeStatement Statement
highlight default link loopscopeType Type
highlight default link loopscopeConstant Constant
highlight default link loopscopeFormula Identifier
highlight default link loopscopeString String
highlight default link loopscopeBuiltin Special
highlight default link loopscopeConnective Operator
highlight default link loopscopeScope Special
highlight default link loopscopeComment Comment
highlight default link loopscopeHeading Title
highlight default link loopscopeOpen LoopscopeFailed
highlight default link loopscopeClosed LoopscopeProved
