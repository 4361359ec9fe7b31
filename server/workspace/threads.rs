//! Lends the cores that are idle to one piece of work.
//!
//! It does not use rayon: a thread that waited for rayon's jobs inside `Memo::get` could take up one
//! that wants the same key.

use std::sync::LazyLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

pub(super) static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));

static BUSY: AtomicUsize = AtomicUsize::new(0);

/// While it lives, its thread counts as having a core to itself.
pub struct Busy(());

impl Busy {
    pub fn enter() -> Busy {
        BUSY.fetch_add(1, Relaxed);
        Busy(())
    }
}

impl Drop for Busy {
    fn drop(&mut self) {
        BUSY.fetch_sub(1, Relaxed);
    }
}

/// How many helpers are worth starting, if the work could use `wanted`.
pub fn idle_cores(wanted: usize) -> usize {
    if wanted == 0 { 0 } else { wanted.min(CORES.saturating_sub(BUSY.load(Relaxed).max(1))) }
}

/// Runs `own` here and `help` on up to `helpers` other threads, so `own` has to finish what they leave.
pub fn with_helpers<T, H: Send>(
    helpers: usize,
    help: impl Fn() -> H + Sync,
    own: impl FnOnce() -> T,
) -> (T, Vec<H>) {
    std::thread::scope(|scope| {
        let start = |_| {
            std::thread::Builder::new().stack_size(crate::STACK_SIZE).spawn_scoped(scope, &help)
        };
        let helpers: Vec<_> = (0..helpers).flat_map(start).collect();
        let outcome = own();
        // The scope would turn a cancellation into a panic.
        let finished = helpers
            .into_iter()
            .map(|it| it.join().unwrap_or_else(|cause| std::panic::resume_unwind(cause)));
        (outcome, finished.collect())
    })
}

/// Runs `work` on every item, for its effect on a cache.
pub fn warm<T: Sync>(items: &[T], work: impl Fn(&T) + Sync) {
    const ITEMS_PER_THREAD: usize = 16;
    let helpers = (items.len() / ITEMS_PER_THREAD).saturating_sub(1);
    if helpers > 0 {
        warm_with(helpers.min(*CORES - 1), items, work);
    }
}

pub(super) fn warm_with<T: Sync>(helpers: usize, items: &[T], work: impl Fn(&T) + Sync) {
    let next = AtomicUsize::new(0);
    let drain = || {
        while let Some(item) = items.get(next.fetch_add(1, Relaxed)) {
            work(item);
        }
    };
    with_helpers(helpers, drain, drain);
}
