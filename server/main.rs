//! The `yangls` binary.

use libmimalloc_sys::{mi_calloc, mi_free, mi_malloc, mi_realloc};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    // With the C library's, each thread that has parsed would keep the memory of its trees.
    let allocator = tree_sitter::Allocator {
        malloc: mi_malloc,
        calloc: mi_calloc,
        realloc: mi_realloc,
        free: mi_free,
    };
    // SAFETY: tree-sitter has allocated nothing yet, and no other thread runs.
    unsafe { tree_sitter::set_allocator(Some(allocator)) };
    yangls::run()
}
