//! Classifies the parts of a file, for colouring.
