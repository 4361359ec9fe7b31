; All captures of a node have one name, because editors disagree on which would win. In Helix even
; a name like `@_private` wins, and leaves the node without colour.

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
  keyword: (keyword) @keyword
  argument: (argument (unquoted_string) @module)
  (#any-of? @keyword "module" "submodule" "import" "include" "belongs-to" "prefix"))

(statement
  keyword: (keyword) @keyword
  argument: (argument (unquoted_string) @type)
  (#any-of? @keyword "typedef" "type" "grouping" "uses"))

(statement
  keyword: (keyword) @keyword
  argument: (argument (unquoted_string) @variable.member)
  (#any-of? @keyword
    "container" "list" "leaf" "leaf-list" "choice" "case" "anydata" "anyxml"
    "key" "unique" "augment" "refine" "deviation" "path"))

(statement
  keyword: (keyword) @keyword
  argument: (argument (unquoted_string) @function)
  (#any-of? @keyword "rpc" "action" "notification" "extension"))

(statement
  keyword: (keyword) @keyword
  argument: (argument (unquoted_string) @constant)
  (#any-of? @keyword "identity" "base" "feature" "if-feature" "enum" "bit" "default"))

(statement
  keyword: (keyword) @keyword
  argument: (argument (unquoted_string) @constant.builtin)
  (#any-of? @keyword "status" "ordered-by" "deviate" "modifier"))

(statement
  keyword: (keyword) @keyword
  argument: (argument (unquoted_string) @boolean)
  (#any-of? @keyword "config" "mandatory" "require-instance" "yin-element"))

(statement
  keyword: (keyword) @keyword
  argument: (argument (unquoted_string) @number)
  (#any-of? @keyword
    "yang-version" "revision" "revision-date" "range" "length" "value" "position"
    "fraction-digits" "min-elements" "max-elements"))

(statement
  keyword: (keyword) @keyword
  argument: (argument (unquoted_string) @string)
  (#any-of? @keyword
    "namespace" "organization" "contact" "description" "reference" "units" "presence"
    "pattern" "must" "when" "error-message" "error-app-tag" "argument"))

(statement
  keyword: (extension_keyword)
  argument: (argument (unquoted_string) @string))
