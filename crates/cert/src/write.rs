//! Writes a certificate as a stream. The same records always give the same bytes.

use std::io::{self, Write};

use crate::{MAGIC, MAX_BLOCK, Record, VERSION};

/// A block is written once it has this many bytes.
const BLOCK_TARGET: usize = 1 << 16;

/// Writes records. The output is no certificate until [`finish`](Self::finish) has sealed it.
#[derive(Debug)]
pub struct Writer<W> {
    output: W,
    hasher: blake3::Hasher,
    block: Vec<u8>,
}

impl<W: Write> Writer<W> {
    /// Writes the header.
    ///
    /// # Errors
    /// Those of the output.
    pub fn new(output: W) -> io::Result<Self> {
        let mut writer = Self { output, hasher: blake3::Hasher::new(), block: Vec::new() };
        writer.put(&[&MAGIC[..], &VERSION.to_le_bytes()].concat())?;
        Ok(writer)
    }

    /// Writes one record.
    ///
    /// # Errors
    /// Those of the output, or that the record is larger than a block may be.
    pub fn write(&mut self, record: &Record) -> io::Result<()> {
        bincode::serde::encode_into_std_write(record, &mut self.block, crate::encoding())
            .map_err(io::Error::other)?;
        if self.block.len() >= BLOCK_TARGET { self.put_block() } else { Ok(()) }
    }

    /// Seals the certificate and gives the output back, flushed.
    ///
    /// # Errors
    /// Those of the output.
    pub fn finish(mut self) -> io::Result<W> {
        if !self.block.is_empty() {
            self.put_block()?;
        }
        self.put_block()?;
        self.output.write_all(self.hasher.finalize().as_bytes())?;
        self.output.flush()?;
        Ok(self.output)
    }

    fn put_block(&mut self) -> io::Result<()> {
        let block = std::mem::take(&mut self.block);
        let length = u32::try_from(block.len()).ok().filter(|_| block.len() <= MAX_BLOCK);
        let length =
            length.ok_or_else(|| io::Error::other("a record is larger than the format allows"))?;
        self.put(&[&length.to_le_bytes(), &block[..]].concat())
    }

    fn put(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.hasher.update(bytes);
        self.output.write_all(bytes)
    }
}
