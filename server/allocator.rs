//! mimalloc, for Rust and for tree-sitter.

use std::alloc::{GlobalAlloc, Layout};

use libmimalloc_sys as mi;

/// Every block has this alignment, and asking for one takes a slower path.
const NATURAL_ALIGNMENT: usize = size_of::<usize>();

/// For each size in this range that is in use, mimalloc takes up to 4 MB for each thread. In huge pages
/// all of that is cleared and resident, so only a few of these sizes are used.
const SPARSE_SIZES: std::ops::RangeInclusive<usize> = (10 << 10)..=(512 << 10);

pub struct Allocator;

#[inline]
fn block_size(size: usize) -> usize {
    if SPARSE_SIZES.contains(&size) { size.next_power_of_two() } else { size }
}

// SAFETY: each block is from mimalloc, and is at least as large and as aligned as its layout.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match (block_size(layout.size()), layout.align()) {
            (size, ..=NATURAL_ALIGNMENT) => unsafe { mi::mi_malloc(size).cast() },
            (size, alignment) => unsafe { mi::mi_malloc_aligned(size, alignment).cast() },
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe { mi::mi_zalloc_aligned(block_size(layout.size()), layout.align()).cast() }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let block = block.cast();
        match (block_size(size), layout.align()) {
            (size, ..=NATURAL_ALIGNMENT) => unsafe { mi::mi_realloc(block, size).cast() },
            (size, alignment) => unsafe { mi::mi_realloc_aligned(block, size, alignment).cast() },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { mi::mi_free(block.cast()) }
    }
}

/// With the C library's allocator, each thread that has parsed would keep the memory of its trees.
///
/// # Safety
///
/// tree-sitter has allocated nothing yet, and no other thread runs.
pub unsafe fn lend_to_tree_sitter() {
    let allocator = tree_sitter::Allocator {
        malloc: mi::mi_malloc,
        calloc: mi::mi_calloc,
        realloc: mi::mi_realloc,
        free: mi::mi_free,
    };
    unsafe { tree_sitter::set_allocator(Some(allocator)) };
}
