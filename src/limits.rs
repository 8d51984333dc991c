//! Every bound on input, with its reason. `docs/limits.md` lists them for users.

/// The most bytes held in memory for one input that cannot be mapped: a pipe, or what a
/// compressed file unpacks to. The largest fonts are near 200 MB, and big CAD assemblies 1 GB.
pub(crate) const UNPACKED_BYTES: u64 = 2 << 30;

/// More threads than any machine has cores; a typing slip should not exhaust the process table.
pub(crate) const THREADS: usize = 4096;
