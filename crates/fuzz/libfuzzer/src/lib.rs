//! What the targets for the readers demand of any bytes: a well-formed statement, or a diagnostic
//! that can be shown.

use syllog_logic::{Query, Terms, with_deep_stack};
use syllog_syntax::{Diagnostic, Language, Source, print, read_source};

/// Runs `job` on the text of the bytes, on the stack that the programs give a reader.
pub fn with_source(bytes: &[u8], job: impl FnOnce(&Source) + Send) {
    if let Ok(source) = Source::decode("input", bytes.into()) {
        with_deep_stack(|| job(&source)).expect("a thread can be started");
    }
}

/// Reads the queries of a source, and says whether that went well.
pub fn read(source: &Source, language: Language, bare: bool) -> bool {
    let read = read_source(source, language, bare);
    match &read {
        Ok(problem) => {
            assert_eq!(problem.questions.len(), problem.statement.queries.len());
            accepted(source, &problem.statement.terms, &problem.statement.queries);
            warned(source, &problem.warnings);
        }
        Err(fault) => refused(source, fault),
    }
    read.is_ok()
}

pub fn accepted(source: &Source, terms: &Terms, queries: &[Query]) {
    for query in queries {
        assert_eq!(query.first_ill_formed(terms), None, "{}", source.text);
        syllog_cert::digest(terms, query);
        assert!(query.assertions.iter().all(|&term| !print::term(terms, term, 200).is_empty()));
    }
}

pub fn warned(source: &Source, warnings: &[Diagnostic]) {
    assert!(warnings.iter().all(|warning| warning.as_warning(source).starts_with("input:")));
}

pub fn refused(source: &Source, fault: &Diagnostic) {
    assert!(source.text.get(fault.span.clone()).is_some(), "{fault:?}");
    assert!(
        !fault.message.is_empty() && fault.render(source, false).contains("input:"),
        "{fault:?}"
    );
}
