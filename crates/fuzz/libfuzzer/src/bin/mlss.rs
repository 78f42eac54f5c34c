//! The reader of MLSS.

#![no_main]

use syllog_libfuzzer::{read, with_source};
use syllog_syntax::Language;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    with_source(bytes, |source| _ = read(source, Language::Mlss, false));
});
