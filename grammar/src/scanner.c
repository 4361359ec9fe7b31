// The two tokens that need lookahead. Everything else in this folder is generated from grammar.js.

#include "tree_sitter/parser.h"

// No rule uses RECOVERING, so it is valid only when the parser tries every token after an error.
enum Token { UNQUOTED_STRING, UNCLOSED_STRING, RECOVERING };

static bool is_line_break(int32_t c) { return c == '\n' || c == '\r'; }

static bool is_space(int32_t c) { return c == ' ' || c == '\t' || is_line_break(c); }

static bool is_terminator(int32_t c) { return c == ';' || c == '{'; }

static int32_t take(TSLexer *lexer) {
  int32_t c = lexer->lookahead;
  lexer->advance(lexer, false);
  return c;
}

// RFC 7950 section 6.1.3. Only YANG 1.1 forbids quotes after the first character.
static bool scan_unquoted(TSLexer *lexer) {
  bool found = false;
  while (!lexer->eof(lexer)) {
    int32_t c = take(lexer);
    bool opens_comment = c == '/' && (lexer->lookahead == '/' || lexer->lookahead == '*');
    if (is_space(c) || is_terminator(c) || c == '}' || opens_comment) break;
    lexer->mark_end(lexer);
    found = true;
  }
  lexer->result_symbol = UNQUOTED_STRING;
  return found;
}

// Whether the quote just taken closes a string, rather than opening the next one. It accepts all
// that a valid file can have here, and the places where only the `;` is missing.
static bool quote_closes(TSLexer *lexer) {
  while (lexer->lookahead == ' ' || lexer->lookahead == '\t') take(lexer);
  if (lexer->eof(lexer)) return true;
  int32_t c = take(lexer);
  if (c == '/') return lexer->lookahead == '/' || lexer->lookahead == '*';
  return is_line_break(c) || is_terminator(c) || c == '}' || c == '+';
}

// A string whose closing quote is missing would swap strings and code in the rest of the file.
// It ends instead before the `;` or `{` that ends a line, or before a line indented by less than
// `indent`. A closed string is left to the generated lexer.
static bool scan_unclosed(TSLexer *lexer, uint32_t indent) {
  int32_t quote = take(lexer);
  lexer->mark_end(lexer);
  lexer->result_symbol = UNCLOSED_STRING;

  bool multi_line = false, escaped = false, terminated = false, ended = false;
  uint32_t column = 0;
  while (!lexer->eof(lexer)) {
    int32_t c = take(lexer);
    if (c == quote && !escaped) return multi_line && !quote_closes(lexer);
    escaped = quote == '"' && c == '\\' && !escaped;

    if (is_line_break(c)) {
      multi_line = true;
      ended = ended || terminated;
      column = 0;
      continue;
    }
    if (multi_line && !is_space(c) && column < indent) ended = true;
    column++;
    if (is_space(c)) continue;
    terminated = is_terminator(c) || (terminated && c == '}');
    if (!terminated && !ended) lexer->mark_end(lexer);
  }
  return true;
}

bool tree_sitter_yang_external_scanner_scan(void *state, TSLexer *lexer, const bool *valid) {
  (void)state;
  if (valid[RECOVERING]) return false;

  // Only a string that starts its line is taken to continue on the next.
  uint32_t indent = UINT32_MAX;
  for (; is_space(lexer->lookahead); lexer->advance(lexer, true)) {
    if (is_line_break(lexer->lookahead)) {
      indent = 0;
    } else if (indent != UINT32_MAX) {
      indent++;
    }
  }

  if (lexer->lookahead == '"' || lexer->lookahead == '\'') {
    return valid[UNCLOSED_STRING] && scan_unclosed(lexer, indent);
  }
  return valid[UNQUOTED_STRING] && scan_unquoted(lexer);
}

// The scanner keeps no state.

void *tree_sitter_yang_external_scanner_create(void) { return NULL; }

void tree_sitter_yang_external_scanner_destroy(void *state) { (void)state; }

unsigned tree_sitter_yang_external_scanner_serialize(void *state, char *buffer) {
  (void)state, (void)buffer;
  return 0;
}

void tree_sitter_yang_external_scanner_deserialize(void *state, const char *buffer, unsigned length) {
  (void)state, (void)buffer, (void)length;
}
