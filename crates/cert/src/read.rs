//! Reads a certificate as a stream, with memory in proportion to the bytes that are really there.
//!
//! The records end without an error only if the seal is right and nothing follows it.

use std::io::{self, Read};

use crate::{MAGIC, MAX_BLOCK, Record, VERSION};

/// Why bytes are no certificate.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    /// The input could not be read.
    #[error("cannot read it: {0}")]
    Io(#[from] io::Error),
    /// The first bytes are not [`MAGIC`].
    #[error("it is not a Syllog certificate")]
    NotACertificate,
    /// The format version is not [`VERSION`].
    #[error("it has format version {0}, and this checker reads version {VERSION}")]
    Version(u32),
    /// The input ends before the seal does.
    #[error("it is cut short after {0} bytes")]
    Truncated(usize),
    /// A block is too large or does not hold whole records.
    #[error("it is damaged at byte {0}")]
    Damaged(usize),
    /// The closing hash is not that of the bytes before it.
    #[error("its closing hash is wrong: it was changed after it was written")]
    Seal,
    /// Bytes follow the seal.
    #[error("bytes follow its closing hash")]
    TrailingBytes,
}

/// The records of a certificate. After an error there are no more.
#[derive(Debug)]
pub struct Reader<R> {
    input: R,
    hasher: blake3::Hasher,
    /// How many bytes were taken from the input.
    taken: usize,
    block: Vec<u8>,
    /// How many bytes of the block were decoded.
    decoded: usize,
    ended: bool,
}

impl<R: Read> Reader<R> {
    /// Reads the header.
    ///
    /// # Errors
    /// If it is not that of a certificate in this format.
    pub fn new(input: R) -> Result<Self, FormatError> {
        let hasher = blake3::Hasher::new();
        let mut reader =
            Self { input, hasher, taken: 0, block: Vec::new(), decoded: 0, ended: false };
        match reader.take_bytes(MAGIC.len()) {
            Ok(magic) if magic == MAGIC => {}
            Err(FormatError::Io(error)) => return Err(error.into()),
            _ => return Err(FormatError::NotACertificate),
        }
        match reader.take_u32()? {
            VERSION => Ok(reader),
            other => Err(FormatError::Version(other)),
        }
    }

    fn take_bytes(&mut self, count: usize) -> Result<Vec<u8>, FormatError> {
        let mut bytes = Vec::with_capacity(count.min(1 << 17));
        self.taken += self.input.by_ref().take(count as u64).read_to_end(&mut bytes)?;
        self.hasher.update(&bytes);
        if bytes.len() == count { Ok(bytes) } else { Err(FormatError::Truncated(self.taken)) }
    }

    fn take_u32(&mut self) -> Result<u32, FormatError> {
        let bytes = self.take_bytes(4)?;
        Ok(u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]))
    }

    fn next_record(&mut self) -> Result<Option<Record>, FormatError> {
        if self.decoded == self.block.len() {
            match self.take_u32()? as usize {
                0 => return self.check_seal().map(|()| None),
                length if length > MAX_BLOCK => return Err(FormatError::Damaged(self.taken - 4)),
                length => (self.block, self.decoded) = (self.take_bytes(length)?, 0),
            }
        }
        let rest = &self.block[self.decoded..];
        let (record, length) = bincode::serde::decode_from_slice(rest, crate::encoding())
            .map_err(|_| FormatError::Damaged(self.taken - rest.len()))?;
        self.decoded += length;
        Ok(Some(record))
    }

    fn check_seal(&mut self) -> Result<(), FormatError> {
        let expected = self.hasher.finalize();
        if self.take_bytes(blake3::OUT_LEN)? != expected.as_bytes() {
            return Err(FormatError::Seal);
        }
        match self.take_bytes(1) {
            Err(FormatError::Truncated(_)) => Ok(()),
            Err(error) => Err(error),
            Ok(_) => Err(FormatError::TrailingBytes),
        }
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Record, FormatError>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = if self.ended { None } else { self.next_record().transpose() };
        self.ended = !matches!(item, Some(Ok(_)));
        item
    }
}
