//! The `yangls` binary.

mod allocator;

#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator;

fn main() -> std::process::ExitCode {
    // SAFETY: nothing has run yet.
    unsafe { allocator::lend_to_tree_sitter() };
    yangls::run()
}
