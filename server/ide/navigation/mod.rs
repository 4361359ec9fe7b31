//! Definitions, references and the other ways from one statement to another.
