; A "class" is a definition or an inner node, and a "function" is any statement with a block.
(statement
  keyword: (keyword) @_keyword
  body: (block (_)+ @class.inner)
  (#any-of? @_keyword
    "container" "list" "choice" "grouping" "typedef" "augment" "rpc" "action" "notification")) @class.outer

(statement
  body: (block (_)+ @function.inner)) @function.outer

(statement
  argument: (argument) @parameter.inner) @parameter.outer

(comment) @comment.inner

(comment)+ @comment.outer
