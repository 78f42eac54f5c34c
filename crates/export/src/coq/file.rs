//! The module for one query: its names, its statement, the claim, and last the certificate.

use syllog_cert::{Listing, Record};
use syllog_check::{Fault, Verdict};
use syllog_logic::{Op, Query, Term, Terms};

use super::Error;
use super::model::{Entry, Listed};
use super::names::{Names, letters};
use super::proof::{self, Evidence, Records, Subject};
use super::statement::{Printer, limit_trees, list, string};
use super::trace::{self, Translated};
use super::words::{Numbers, Tables};

pub const PREAMBLE: &str = "\
(* Written by syllog export. Syllog.Logic.Claims says what each theorem means. *)

From Syllog Require Import Syllog.
";

/// The most words in one list, since Coq's parser recurses, and on one line.
const ROW: usize = 500;
const LINE: usize = 4;

/// The name of a query's module.
pub fn title(obligation: Option<&str>, place: usize, queries: usize) -> String {
    match obligation {
        Some(name) if queries == 1 => format!("Obligation_{}", letters(name)),
        Some(name) => format!("Obligation_{}_{}", letters(name), place + 1),
        None => format!("Query{}", place + 1),
    }
}

/// What the theorem says, and how it is proved.
struct Claim {
    /// The definition of the model or of the answers, if the theorem has either.
    definition: String,
    statement: &'static str,
    /// The library's theorem, with its arguments before the certificate.
    theorem: &'static str,
    proof: Numbers,
}

/// `None` if the proof claims nothing.
pub fn module(
    title: &str,
    terms: &Terms,
    query: &Query,
    records: &mut Records,
) -> Result<Option<String>, Error> {
    let Some(Record::Query(_)) = records.next() else { return Err(Fault::WrongQuery.into()) };
    let listing = match records.as_slice().first() {
        Some(&Record::Trace(listing)) => records.next().and(Some(listing)),
        _ => None,
    };
    let names = Names::new(terms, query, if listing.is_some() { &query.asked } else { &[] });
    let mut tables = Tables::new(&names);
    let claim = match listing {
        Some(listing) => by_trace(trace::translate(terms, query, listing, &mut tables, records)?),
        None => by_evidence(
            proof::translate(Subject::whole(terms, query), &mut tables, records)?,
            &names,
        )?,
    };
    let Some(Claim { definition, statement, theorem, proof }) = claim else { return Ok(None) };
    let asked = if listing.is_some_and(|it| it != Listing::Model) { &query.asked[..] } else { &[] };
    let (problem, words) = (problem(terms, query, asked, &names)?, rows(&tables.pack(&proof)));
    Ok(Some(format!(
        "\nModule {title}.\n\n{problem}\n{definition}\
         Definition evidence : certificate :={words}.\n\n\
         Theorem claim : {statement}.\n\
         Proof. apply ({theorem} evidence). replay. Qed.\n\n\
         End {title}.\n"
    )))
}

fn by_evidence(evidence: Evidence, names: &Names) -> Result<Option<Claim>, Error> {
    let (definition, statement, theorem, proof) = match evidence {
        Evidence::Refutation(proof) => {
            (String::new(), "unsatisfiable query", "by_refutation query", proof)
        }
        Evidence::Model(model, proof) => (
            interpretation(&model, names)?,
            "satisfied_by query found",
            "by_model query found",
            proof,
        ),
        Evidence::Nothing => return Ok(None),
    };
    Ok(Some(Claim { definition, statement, theorem, proof }))
}

fn by_trace(Translated { verdict, answers, moves }: Translated) -> Option<Claim> {
    let listed =
        || format!("Definition answers : list answer :=\n  {}.\n\n", list(&answers, ";\n   "));
    let (definition, statement, theorem) = match verdict {
        Some(Verdict::Sat(_)) => (String::new(), "satisfiable query", "by_derivation query"),
        Some(Verdict::Unsat(_)) => (String::new(), "unsatisfiable query", "by_empty_trace query"),
        Some(Verdict::Answers(found)) if !found.is_complete && found.count > 0 => {
            (listed(), "has_answers query answers", "by_partial_trace query answers")
        }
        Some(Verdict::Answers(found)) if !found.is_complete => return None,
        Some(Verdict::Answers(_)) | None => {
            (listed(), "has_exactly query answers", "by_trace query answers")
        }
        Some(_) => return None,
    };
    Some(Claim { definition, statement, theorem, proof: moves })
}

fn problem(terms: &Terms, query: &Query, asked: &[Term], names: &Names) -> Result<String, Error> {
    let parts = query.subterms(terms);
    limit_trees(terms, &parts)?;
    let mut printer = Printer::sharing(terms, names, &parts);
    let (mut lines, mut declarations, mut definitions) = (Vec::new(), Vec::new(), Vec::new());
    for named in &names.all {
        let (name, number) = (&named.identifier, named.number);
        let kind = match named.op {
            Op::Apply(symbol) => {
                let declared = terms.declaration(symbol);
                let (arity, sort) = (declared.arity, printer.argument(declared.sort)?);
                declarations.push(match arity {
                    0 => format!("variable {name} {sort}"),
                    _ => format!("function {name} {arity} {sort}"),
                });
                if arity == 0 { "var" } else { "fn" }
            }
            Op::Call(predicate) => {
                let binder = terms.definition(predicate).binder.ok_or(Fault::IllFormed)?;
                let (parameters, body) = printer.open(binder)?;
                definitions.push(format!("define {name} {parameters} ({})", body.concat()));
                "call"
            }
            _ => return Err(Fault::IllFormed.into()),
        };
        lines.push(format!("Definition {name} := {kind} {number}."));
    }
    if parts.iter().any(|&part| terms.op(part).binds() > 0) {
        lines.push(format!("Definition x n := local ({} + n).", names.all.len() + 1));
    }
    let (assertions, asked) = (printer.all(&query.assertions)?, printer.all(asked)?);
    lines.append(&mut printer.definitions);
    let column = |items: &[String]| list(items, ";\n     ");
    Ok(format!(
        "{}\n\nDefinition query := {{|\n  declarations :=\n    {};\n  definitions :=\n    {};\n  \
         assertions :=\n    {};\n  asked := {}\n|}}.\n",
        lines.join("\n"),
        column(&declarations),
        column(&definitions),
        column(&assertions),
        list(&asked, "; "),
    ))
}

fn interpretation(model: &Listed, names: &Names) -> Result<String, Error> {
    let (mut printer, mut entries, mut domains) =
        (Printer::new(&model.terms, names), Vec::new(), Vec::new());
    for Entry { head, rows, otherwise } in &model.entries {
        let (name, mut table) = (&names.get(*head).ok_or(Fault::IllFormed)?.identifier, Vec::new());
        for (args, result) in rows {
            table.push(format!(
                "({}, {})",
                list(&printer.all(args)?, "; "),
                printer.argument(*result)?
            ));
        }
        let otherwise = printer.argument(*otherwise)?;
        entries.push(match *head {
            Op::Apply(symbol) if model.terms.declaration(symbol).arity == 0 && rows.is_empty() => {
                format!("has_value {name} {otherwise}")
            }
            _ => format!("has_table {name} {} {otherwise}", list(&table, "; ")),
        });
    }
    for (name, set) in &model.domains {
        domains.push(format!("has_members {} {}", string(name), printer.argument(*set)?));
    }
    Ok(format!(
        "Definition found := {{|\n  entries :=\n    {};\n  domains :=\n    {}\n|}}.\n\n",
        list(&entries, ";\n     "),
        list(&domains, ";\n     "),
    ))
}

fn rows(words: &[u64]) -> String {
    let line = |words: &[u64]| {
        words.iter().map(|word| format!("{word:#x}")).collect::<Vec<_>>().join("; ")
    };
    let row = |words: &[u64]| words.chunks(LINE).map(line).collect::<Vec<_>>().join(";\n    ");
    format!("\n  [[{}]]%uint63", words.chunks(ROW).map(row).collect::<Vec<_>>().join("];\n   ["))
}
