; Generated from grammar/queries/textobjects.scm.

; A "class" is a definition or an inner node, and a "function" is any statement with a block.
(statement
  keyword: (keyword) @_keyword
  body: (block (_)+ @class.inside)
  (#any-of? @_keyword
    "container" "list" "choice" "grouping" "typedef" "augment" "rpc" "action" "notification")) @class.around

(statement
  body: (block (_)+ @function.inside)) @function.around

(statement
  argument: (argument) @parameter.inside) @parameter.around

(comment) @comment.inside

(comment)+ @comment.around
