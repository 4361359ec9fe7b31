//! Finding modules, as a front sees it.
