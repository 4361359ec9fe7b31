// YANG 1 and 1.1 (RFC 7950 section 6.3). The grammar knows no keyword, so any extension parses.
// After a change, run `tree-sitter generate --abi 14` in this folder and commit src/.

const IDENTIFIER = "[A-Za-z_][A-Za-z0-9_.-]*";

/** Part of a quoted string, where comments and white space are plain text. */
const verbatim = (rule) => token.immediate(prec(1, rule));

module.exports = grammar({
  name: "yang",

  extras: ($) => [/\s/, $.comment],

  // In the order of `enum Token` in src/scanner.c.
  externals: ($) => [$.unquoted_string, $.unclosed_string, $._recovering],

  rules: {
    source_file: ($) => repeat($.statement),

    statement: ($) =>
      seq(
        field("keyword", choice($.keyword, $.extension_keyword)),
        optional(field("argument", $.argument)),
        choice(";", field("body", $.block)),
      ),

    block: ($) => seq("{", repeat($.statement), "}"),

    keyword: () => new RegExp(IDENTIFIER),

    extension_keyword: () => new RegExp(`${IDENTIFIER}:${IDENTIFIER}`),

    argument: ($) => choice($.unquoted_string, seq($._quoted, repeat(seq("+", $._quoted)))),

    _quoted: ($) => choice($.double_quoted_string, $.single_quoted_string, $.unclosed_string),

    double_quoted_string: ($) =>
      seq(
        '"',
        // YANG 1 allows any character after a backslash.
        repeat(choice(verbatim(/([^"\\]|\\[^nt"\\])+/), $.escape_sequence)),
        token.immediate('"'),
      ),

    escape_sequence: () => verbatim(/\\[nt"\\]/),

    single_quoted_string: () => /'[^']*'/,

    comment: () => token(choice(/\/\/[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
