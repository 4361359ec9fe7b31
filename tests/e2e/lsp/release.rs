//! Comparing with the baseline, and releasing.
