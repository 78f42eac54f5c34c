//! What is done with whole models: finding one with no search, making one small, and writing one.

mod crowd;
mod determined;
mod fresh;
mod shrink;
mod write;

pub use crowd::Crowd;
pub use determined::determined;
pub use fresh::Fresh;
pub use shrink::shrink;
pub use write::write;
