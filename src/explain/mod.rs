//! Exact accounts and plots of single curves.
