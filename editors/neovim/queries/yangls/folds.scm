; Generated from grammar/queries/folds.scm.

[
  (statement)
  (comment)
] @fold
