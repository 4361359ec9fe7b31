; Generated from grammar/queries/indents.scm.

; A statement indents its block, and an argument that starts on the next line.
(statement) @indent.begin

"}" @indent.branch @indent.end
