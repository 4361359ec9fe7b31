//! Faults in the text of a file, below the level of statements (RFC 7950 section 6).

use crate::rules::{Category, Check, Context, Fix, Front, Rule};
use crate::schema::{Decl, MAX_DEPTH, MAX_NODES, Oversize, Unit};
use crate::syntax::quoting;
use crate::syntax::{
    ArgumentKind, Edit, Format, Span, SyntaxError, SyntaxErrorKind, Tree, YangVersion,
};
use crate::workspace::{Origin, Severity};

pub static SYNTAX_ERROR: Rule = Rule {
    code: "syntax-error",
    category: Category::Language,
    severity: Severity::Error,
    summary: "The text is not one module made of statements",
    explanation: "A file holds one `module` or `submodule`. A statement is a keyword, perhaps an argument, and \
        then `;` or a block in braces (RFC 7950 section 6.3). Where a brace is missing, the indentation \
        decides where the error is shown. An empty file is no error while it is open in an editor.",
    checks: &[Check::File(syntax_errors)],
};

fn errors_of(tree: &Tree, kind: SyntaxErrorKind) -> impl Iterator<Item = &SyntaxError> {
    tree.errors().iter().filter(move |error| error.kind == kind)
}

/// Whether this is a new document in an editor, with nothing but blanks and comments so far.
fn is_not_begun(context: &Context, unit: Unit) -> bool {
    let tree = unit.tree();
    let is_blank = match tree.format() {
        Format::Yang => tree.statements().len() == 0 && tree.errors().is_empty(),
        Format::Yin => tree.text().trim().is_empty(),
    };
    is_blank && context.front == Front::Editor && unit.file().origin == Origin::Buffer
}

fn syntax_errors<'a>(context: &mut Context<'a>, unit: Unit<'a>) {
    let tree = unit.tree();
    let strays = || tree.top_level().filter(|&it| Some(it) != tree.root());
    if is_not_begun(context, unit) {
        return;
    } else if tree.root().is_none() && tree.format() == Format::Yang {
        let span = strays().next().map_or(Span::empty(0), |first| first.keyword_span());
        context.report(unit, span, "expected `module` or `submodule`");
        return;
    }
    for error in errors_of(tree, SyntaxErrorKind::Malformed) {
        let title = match error.repair.first().map(|edit| edit.text.trim()) {
            Some("") if error.repair[0].span.is_empty() => "Insert a space".to_owned(),
            Some("") => "Remove it".to_owned(),
            inserted => format!("Insert `{}`", inserted.unwrap_or_default()),
        };
        let fix = (!error.repair.is_empty()).then(|| Fix::new(title, error.repair.clone()));
        context.report(unit, error.span, &error.message).fixes(fix);
    }
    if tree.is_well_formed() {
        if let Some(stray) = strays().next() {
            context.report(
                unit,
                stray.keyword_span(),
                "a file holds one module or submodule and nothing else",
            );
        } else if tree.root().is_none() {
            context.report(unit, Span::empty(0), "expected `module` or `submodule`");
        }
    }
}

pub static FILE_UNREADABLE: Rule = Rule {
    code: "file-unreadable",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A file or a subfolder in a checked folder cannot be read",
    explanation: "`yangls check` names the cause, and goes on with the other files.",
    checks: &[],
};

pub static CODE_NOT_CHECKED: Rule = Rule {
    code: "code-not-checked",
    category: Category::Language,
    severity: Severity::Warning,
    summary: "A draft marks code that could not be checked",
    explanation: "The code is in another file (`src`, `xi:include` or an external entity), or no module was found \
        where the markers are. Code in another language is an info.",
    checks: &[],
};

pub static INVALID_ENCODING: Rule = Rule {
    code: "invalid-encoding",
    category: Category::Language,
    severity: Severity::Error,
    summary: "The file is not saved as UTF-8",
    explanation: "YANG is written in UTF-8 (RFC 7950 section 6). A file in UTF-16 or Windows-1252 is read and \
        checked all the same, but other tools will refuse it. XML may declare any encoding; for YIN and \
        drafts this is a warning, given where the encoding had to be guessed.",
    checks: &[Check::File(|context, unit| {
        if let Some(fault) = unit.file().encoding_fault() {
            context
                .report(unit, fault.span, fault.message)
                .warning_if(unit.tree().format() == Format::Yin);
        }
    })],
};

pub static INVALID_CHARACTER: Rule = Rule {
    code: "invalid-character",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A control character or a Unicode noncharacter",
    explanation: "YANG 1.1 allows no C0 control character but tab, LF and CR, and no noncharacter (RFC 7950 \
        section 6). In YANG 1, and in a comment, this is a warning.",
    checks: &[Check::File(invalid_characters)],
};

fn invalid_characters<'a>(context: &mut Context<'a>, unit: Unit<'a>) {
    let tree = unit.tree();
    if !tree.has_unusual_bytes() {
        return;
    }
    let is_invalid = |character: char| {
        matches!(character, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fdd0}'..='\u{fdef}')
            || character as u32 & 0xfffe == 0xfffe
    };
    let repairs = || errors_of(tree, SyntaxErrorKind::Typography).flat_map(|error| &error.repair);
    for (offset, found) in tree.text().match_indices(is_invalid).take(20) {
        let span = Span::new(offset, offset + found.len());
        if repairs().all(|edit| edit.span != span) {
            let is_in_comment = tree.comments().iter().any(|comment| comment.encloses(span));
            // Elsewhere the character may be all there is of a keyword or an argument.
            let is_quoted =
                tree.statement_at(offset).map(|it| it.arg_span()).is_some_and(|argument| {
                    argument.encloses(span)
                        && tree.text()[argument.range()].starts_with(['"', '\''])
                });
            let fix =
                (is_in_comment || is_quoted).then(|| Fix::new("Remove it", [Edit::delete(span)]));
            let code = found.chars().next().map_or(0, u32::from);
            context
                .report(
                    unit,
                    span,
                    format!("the character U+{code:04X} is not allowed in a module"),
                )
                .warning_if(is_in_comment || tree.yang_version() == YangVersion::V1)
                .fixes(fix);
        }
    }
}

pub static TYPOGRAPHIC_CHARACTER: Rule = Rule {
    code: "typographic-character",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A curly quote or a special space where YANG needs the plain one",
    explanation: "Word processors put these in. The file is checked as if it had the plain characters. One \
        diagnostic stands for all the quotes of a file, one for all its spaces, and the fix replaces them all.",
    checks: &[Check::File(typographic_characters)],
};

fn typographic_characters<'a>(context: &mut Context<'a>, unit: Unit<'a>) {
    let tree = unit.tree();
    // One word of free text in curly quotes is a legal unquoted string, quotes and all.
    let is_legal = |edit: &Edit| {
        tree.statement_at(edit.span.start()).is_some_and(|statement| {
            let source = &tree.text()[statement.arg_span().range()];
            statement.keyword().argument() == ArgumentKind::Text
                && statement.arg_span().encloses(edit.span)
                && !source.contains([' ', '\t', '\n', '\r', ';', '{', '}', '"', '\''])
        })
    };
    for error in errors_of(tree, SyntaxErrorKind::Typography) {
        let others = error.repair.len() - 1;
        let more =
            if others > 0 { format!(" ({others} more in this file)") } else { String::new() };
        // A straight quote between curly ones would end the string early.
        let mended =
            Edit::apply(tree.text(), &error.repair).map(|text| Tree::parse(text, Format::Yang));
        let is_safe = mended.is_some_and(|it| {
            it.is_well_formed() && it.statements().len() == tree.statements().len()
        });
        context
            .report(unit, error.span, format!("{}{more}", error.message))
            .warning_if(error.repair.iter().all(is_legal))
            .fix(Fix::new("Replace with plain characters", error.repair.clone()).safe_if(is_safe));
    }
}

pub static CODE_MARKER: Rule = Rule {
    code: "code-marker",
    category: Category::Language,
    severity: Severity::Error,
    summary: "`<CODE BEGINS>` or `<CODE ENDS>` was pasted with the module",
    explanation: "These lines mark a module in an RFC or a draft and are not YANG. The module between them is \
        checked as usual. To check a whole draft, give `yangls check` its `.txt` or `.xml` file.",
    checks: &[Check::File(|context, unit| {
        for error in errors_of(unit.tree(), SyntaxErrorKind::CodeMarker) {
            let fix = Fix::new("Remove the markers", error.repair.clone()).safe_if(true);
            context.report(unit, error.span, &error.message).fix(fix);
        }
    })],
};

pub static INVALID_QUOTING: Rule = Rule {
    code: "invalid-quoting",
    category: Category::Language,
    severity: Severity::Error,
    summary: "An unknown escape, or a character that needs quotes",
    explanation: "In double quotes a backslash may precede only `n`, `t`, `\"` and `\\`, and an unquoted string \
        holds no quote and no `*/` (RFC 7950 section 6.1.3). YANG 1 leaves other escapes undefined and allows \
        the quote, so there these are warnings. Patterns are best written in single quotes.",
    checks: &[Check::AnyStatement(quoting_of)],
};

fn quoting_of<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    if statement.tree().format() != Format::Yang || !statement.has_arg() || statement.is_damaged() {
        return;
    }
    // Such a string has no backslash.
    if statement.is_quoted_verbatim() {
        return;
    }
    let (text, argument) = (statement.tree().text(), statement.arg_span());
    let source = &text[argument.range()];
    let is_yang_1 = statement.unit().yang_version() == YangVersion::V1;
    if !source.starts_with(['"', '\'']) {
        let Some(first) = memchr::memchr3(b'"', b'\'', b'*', source.as_bytes()) else { return };
        let has_quote = source[first..].contains(['"', '\'']);
        if (has_quote || source.contains("*/")) && source == statement.arg() {
            let found = if has_quote { "a quote" } else { "`*/`" };
            let fix = Fix::new(
                "Put the argument in quotes",
                [Edit::replace(argument, quoting::quote(source))],
            );
            context
                .report_argument(statement, format!("an unquoted string cannot contain {found}"))
                .warning_if(is_yang_1 && !source.contains("*/"))
                .fix(fix);
        }
    } else if memchr::memchr(b'\\', source.as_bytes()).is_some() {
        let parts = quoting::parts(text, argument).filter(|part| part.double_quoted);
        let escapes: Vec<Span> =
            parts.flat_map(|part| unknown_escapes(text, part.content)).collect();
        if let Some(&first) = escapes.first() {
            let doubled = escapes.iter().map(|escape| Edit::insert(escape.start(), "\\"));
            let escape = text[first.range()].trim_end();
            let message =
                format!("`{escape}` is not an escape: write `\\{escape}`, or use single quotes");
            context
                .report(statement.unit(), first, message)
                .warning_if(is_yang_1)
                .fix(Fix::new("Double the backslash", doubled).safe_if(true));
        }
    }
}

fn unknown_escapes(text: &str, content: Span) -> impl Iterator<Item = Span> {
    let mut characters = text[content.range()].char_indices();
    std::iter::from_fn(move || {
        loop {
            let (start, _) = characters.find(|&(_, character)| character == '\\')?;
            let (at, escaped) = characters.next()?;
            if !matches!(escaped, 'n' | 't' | '"' | '\\') {
                return Some(Span::new(
                    content.start() + start,
                    content.start() + at + escaped.len_utf8(),
                ));
            }
        }
    })
}

pub static LIMIT_EXCEEDED: Rule = Rule {
    code: "limit-exceeded",
    category: Category::Language,
    severity: Severity::Error,
    summary: "The module is too deep or too large to check",
    explanation: "The limits are far above real use and keep time and memory bounded; `docs/performance.md` \
        lists them. The size of the schema is counted before anything is expanded.",
    checks: &[Check::File(|context, unit| {
        for error in errors_of(unit.tree(), SyntaxErrorKind::Limit) {
            context.report(unit, error.span, &error.message);
        }
    })],
};

pub fn report_oversize<'a>(context: &mut Context<'a>, statement: Decl<'a>, oversize: Oversize) {
    let excess = match oversize {
        Oversize::TooMany => format!("expands to more than {MAX_NODES} nodes"),
        Oversize::TooDeep => format!("nests nodes and groupings more than {MAX_DEPTH} deep"),
        // `circular-definition` says it better.
        Oversize::Endless => return,
    };
    context.report_argument(
        statement,
        format!("with this statement the schema {excess}, so its nodes are not checked"),
    );
}
