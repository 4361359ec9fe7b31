//! Hover, navigation, rename and highlighting.
