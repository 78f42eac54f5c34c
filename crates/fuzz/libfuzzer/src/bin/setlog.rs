//! The reader of {log}, on each text as queries, as rules and as a specification.

#![no_main]

use syllog_libfuzzer::{accepted, read, refused, warned, with_source};
use syllog_syntax::{Language, Source, setlog};

fn read_every_way(source: &Source) {
    // A random path is not ours to open. An escape could spell the word too.
    if source.text.contains("consult") || source.text.contains('\\') && source.text.contains("'(") {
        return;
    }
    if read(source, Language::Setlog, true) && !source.text.contains(":-") {
        return;
    }
    if setlog::is_machine(source) {
        match setlog::read_machine(source) {
            Ok(machine) => {
                for obligation in &machine.obligations {
                    assert_eq!(obligation.queries.len(), obligation.must_hold.len());
                    accepted(source, &machine.terms, &obligation.queries);
                }
                warned(source, &machine.warnings);
            }
            Err(fault) => refused(source, &fault),
        }
        return;
    }
    match setlog::read_rules(source) {
        Ok(program) => {
            accepted(source, &program.statement.terms, &program.statement.queries);
            warned(source, &program.warnings);
        }
        Err(fault) => refused(source, &fault),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| with_source(bytes, read_every_way));
