//! The certificate format of Syllog. `docs/format.md` specifies the bytes.
//!
//! A certificate is a stream of [`Record`]s: for each query of the problem, in order, one proof
//! that opens with the [`digest`] of that query. A BLAKE3 hash of the whole closes the file.
//!
//! Only decoding and the digest are trusted, and decoding only not to misread: what the records
//! claim is the checker's business.

mod digest;
mod numbering;
mod opening;
mod read;
mod record;
mod rule;
mod write;

pub use digest::{digest, digest_and_number};
pub use numbering::Numbering;
pub use opening::Opening;
pub use read::{FormatError, Reader};
pub use record::{Head, Listing, Number, Record};
pub use rule::{Rewrite, Rule};
pub use write::Writer;

/// The first bytes of every certificate. The line ends show a transfer that rewrote them.
pub const MAGIC: [u8; 8] = *b"SYLLOG\r\n";

/// The version of the format that this release writes and reads.
pub const VERSION: u32 = 1;

/// The most bytes in one block, and so in one record.
const MAX_BLOCK: usize = 1 << 28;

/// Little endian, with integers of variable length, under the size limit.
fn encoding() -> impl bincode::config::Config {
    bincode::config::standard().with_limit::<MAX_BLOCK>()
}
