//! Text to insert, with places that the cursor visits.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Snippet {
    plain: String,
    template: String,
    placeholders: usize,
}

impl Snippet {
    pub fn text(&mut self, text: &str) -> &mut Snippet {
        self.plain.push_str(text);
        for character in text.chars() {
            if matches!(character, '\\' | '$' | '}') {
                self.template.push('\\');
            }
            self.template.push(character);
        }
        self
    }

    /// Text that is selected, for the user to type over.
    pub fn placeholder(&mut self, text: &str) -> &mut Snippet {
        self.placeholders += 1;
        self.repeat_placeholder(text)
    }

    /// A copy of the latest placeholder, which changes with it.
    pub fn repeat_placeholder(&mut self, text: &str) -> &mut Snippet {
        self.copy_of(self.placeholders, text)
    }

    /// The number of the latest.
    pub fn placeholders(&self) -> usize {
        self.placeholders
    }

    pub fn copy_of(&mut self, placeholder: usize, text: &str) -> &mut Snippet {
        self.template.push_str(&format!("${{{placeholder}:"));
        self.text(text).template.push('}');
        self
    }

    /// Where the cursor ends.
    pub fn cursor(&mut self) -> &mut Snippet {
        self.template.push_str("${0}");
        self
    }

    /// For an editor without snippets.
    pub fn plain(&self) -> &str {
        &self.plain
    }

    /// In the TextMate snippet syntax.
    pub fn template(&self) -> &str {
        &self.template
    }
}
