; A statement indents its block, and an argument that starts on the next line. Plain `@indent`
; would not add up with the next two patterns.
(statement) @indent.always

[
  "{"
  "}"
] @outdent

; A keyword that waits for its argument ends before the new line, which only the block around it
; can then indent. Helix measures from the keyword's line, so that line must not count the step.
(block
  (statement keyword: (_) . ";" @_end) @outdent
  (#not-eq? @_end ";")) @indent.always

(block
  (ERROR . [(keyword) (extension_keyword)] .) @outdent) @indent.always

; Helix does not measure from an aligned line, so a string's last line cannot shift what follows.
([
  (double_quoted_string)
  (single_quoted_string)
  (comment)
] @align @anchor
  (#not-one-line? @align))
