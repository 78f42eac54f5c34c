//! Stores: `syllog solve DIR --out STORE` and `syllog merge`. `docs/auditing.md` is their manual.
//!
//! Each problem gets a process of its own, so one that runs out of memory or crashes takes no other
//! with it. Only the process that the user started writes to the store.

pub mod batch;
mod child;
mod line;
pub mod merge;
mod options;
mod progress;
mod search;
mod task;
pub mod worker;
mod writer;

pub use options::StoreOptions;
