//! Writes `docs/rules.md`.

use std::fmt::Write;

use super::Category;

pub fn reference() -> String {
    let mut page = String::from(
        "# Rules\n\n\
         Generated from the rules by `yangls rules --markdown`. Set a severity, or `off`, under `[rules]` in\n\
         [`yangls.toml`](settings.md). `// yangls: ignore[code]` silences a rule for the next statement.\n",
    );
    for (category, title) in [
        (Category::Language, "Language"),
        (Category::Versioning, "Versioning"),
        (Category::Style, "Style"),
        (Category::Data, "Instance data"),
    ] {
        let _ = write!(page, "\n## {title}\n");
        for rule in super::all().filter(|rule| rule.category == category) {
            let severity = rule.default_level();
            let _ = write!(
                page,
                "\n### {}\n\n{}. Default: {severity}.\n\n{}\n",
                rule.code, rule.summary, rule.explanation
            );
        }
    }
    page
}

#[cfg(test)]
mod tests {
    /// `UPDATE_EXPECT=1 cargo test` rewrites the page.
    #[test]
    fn the_page_is_current() {
        expect_test::expect_file![concat!(env!("CARGO_MANIFEST_DIR"), "/docs/rules.md")]
            .assert_eq(&super::reference());
    }

    #[test]
    fn codes_are_unique() {
        let mut seen = std::collections::HashSet::new();
        crate::rules::all().for_each(|rule| assert!(seen.insert(rule.code), "{}", rule.code));
    }
}
