; Generated from grammar/queries/highlights.scm.

; No two patterns capture the same node, because editors disagree on which would win.

(comment) @comment

(keyword) @keyword

(extension_keyword) @function.macro

[
  (double_quoted_string)
  (single_quoted_string)
  (unclosed_string)
] @string

(escape_sequence) @string.escape

"+" @operator

";" @punctuation.delimiter

[
  "{"
  "}"
] @punctuation.bracket

(statement
  keyword: (keyword) @_keyword
  argument: (argument (unquoted_string) @module)
  (#any-of? @_keyword "module" "submodule" "import" "include" "belongs-to" "prefix"))

(statement
  keyword: (keyword) @_keyword
  argument: (argument (unquoted_string) @type)
  (#any-of? @_keyword "typedef" "type" "grouping" "uses"))

(statement
  keyword: (keyword) @_keyword
  argument: (argument (unquoted_string) @variable.member)
  (#any-of? @_keyword
    "container" "list" "leaf" "leaf-list" "choice" "case" "anydata" "anyxml"
    "key" "unique" "augment" "refine" "deviation" "path"))

(statement
  keyword: (keyword) @_keyword
  argument: (argument (unquoted_string) @function)
  (#any-of? @_keyword "rpc" "action" "notification" "extension"))

(statement
  keyword: (keyword) @_keyword
  argument: (argument (unquoted_string) @constant)
  (#any-of? @_keyword "identity" "base" "feature" "if-feature" "enum" "bit" "default"))

(statement
  keyword: (keyword) @_keyword
  argument: (argument (unquoted_string) @constant.builtin)
  (#any-of? @_keyword "status" "ordered-by" "deviate" "modifier"))

(statement
  keyword: (keyword) @_keyword
  argument: (argument (unquoted_string) @boolean)
  (#any-of? @_keyword "config" "mandatory" "require-instance" "yin-element"))

(statement
  keyword: (keyword) @_keyword
  argument: (argument (unquoted_string) @number)
  (#any-of? @_keyword
    "yang-version" "revision" "revision-date" "range" "length" "value" "position"
    "fraction-digits" "min-elements" "max-elements"))

(statement
  keyword: (keyword) @_keyword
  argument: (argument (unquoted_string) @string)
  (#any-of? @_keyword
    "namespace" "organization" "contact" "description" "reference" "units" "presence"
    "pattern" "must" "when" "error-message" "error-app-tag" "argument"))

(statement
  keyword: (extension_keyword)
  argument: (argument (unquoted_string) @string))
