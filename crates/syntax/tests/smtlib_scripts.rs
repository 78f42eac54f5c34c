//! SMT-LIB commands, scopes, diagnostics and limits.

use std::fmt::Write;

use syllog_logic::{Model, Op, with_deep_stack};
use syllog_syntax::MAX_NESTING;
use syllog_syntax::smtlib::{Command, Framer, Script, read};

const SAMPLE: &str = r#"; a comment with ( and "
(set-info :source |é ) "|) (set-logic ALL) (echo "a ""("" b")
(declare-sort E 0) (define-sort Pairs (X) (Relation X X))
(declare-const r (Pairs E)) (declare-const s (Set Int)) (declare-fun f (Int) (Tuple Int Bool))
(define-fun big ((x Int)) Bool (> (div x 2) (set.card (set.complement s))))
(push 2)
(assert (! (forall ((x E)) (! (set.member (tuple x x) (rel.join r r)) :pattern (x))) :named a))
(assert (let ((t (set.filter big s))) (set.all (lambda ((n Int)) ((_ tuple.select 1) (f n))) t)))
(check-sat) (get-value ((f 1) (set.insert 1 (set.union s (set.singleton 2)))))
(pop 1)
(check-sat-assuming ((set.subset s (set.comprehension ((z Int)) (< z 3) z))))"#;

/// What each command of a script comes to, in a word or two.
fn transcript(text: &str) -> Vec<String> {
    let (mut script, mut position, mut lines) = (Script::new(), 0, Vec::new());
    while let Some(outcome) = script.command(text, &mut position).transpose() {
        match outcome {
            Ok(Command::Nothing) => {}
            Ok(Command::Check { query, question }) => {
                lines.push(format!("{} of {}", query.assertions.len(), question.shown.len()));
            }
            Ok(command) => lines.push(format!("{command:?}")),
            Err(fault) => lines.push(fault.message),
        }
    }
    lines
}

#[test]
fn scopes_forget_assertions_and_declarations() {
    let text =
        "(declare-const p Bool) (push 3) (declare-const q Bool) (assert q) (check-sat) (pop 1)
                (assert q) (assert p) (push 0) (check-sat-assuming (p)) (pop 3) (pop 2) (check-sat)
                (reset-assertions) (check-sat)";
    let expected = [
        "1 of 2",
        "unknown symbol `q`",
        "2 of 1",
        "cannot pop 3 of 2 open scopes",
        "0 of 1",
        "0 of 0",
    ];
    assert_eq!(transcript(text), expected);
    let text = "(set-option :global-declarations true) (push) (declare-const p Bool) (assert p) (pop)
                (reset-assertions) (check-sat) (reset) (check-sat) (get-option :global-declarations)";
    assert_eq!(transcript(text), ["0 of 1", "0 of 0", "GetOption(false)"]);
}

#[test]
fn a_failed_command_changes_nothing() {
    let text = "(declare-const p Bool extra) (assert (and (! true :named p) 1)) (push 1 1) stray )
                (declare-const p Bool) (pop 1) (check-sat)";
    assert_eq!(transcript(text)[5..], ["cannot pop 1 of 0 open scopes", "0 of 1"]);
}

#[test]
fn options_are_answered() {
    let text = "(set-option :print-success true) (set-option :seed (1 2)) (assert true) (exit)";
    assert_eq!(transcript(text), ["Success", "UnsupportedOption(\":seed\")", "Success", "Exit"]);
}

#[test]
fn a_pipe_and_a_file_give_the_same_terms() {
    let (mut script, mut framer) = (Script::new(), Framer::new());
    let (mut pending, mut queries) = (Vec::new(), Vec::new());
    for byte in SAMPLE.bytes() {
        pending.push(byte);
        if let Some(length) = framer.command_end(&pending) {
            let piece = String::from_utf8(pending.drain(..length).collect()).unwrap();
            if let Command::Check { query, .. } = script.command(&piece, &mut 0).unwrap().unwrap() {
                queries.push(query);
            }
        }
    }
    let whole = read(SAMPLE).unwrap().statement;
    assert_eq!((queries.len(), &queries), (2, &whole.queries));
    for term in queries.iter().flat_map(|query| query.subterms(&whole.terms)) {
        let (a, b) = (script.terms(), &whole.terms);
        assert_eq!((a.op(term), a.args(term)), (b.op(term), b.args(term)));
    }
}

#[test]
fn a_fault_has_its_cause_and_place() {
    let universe = "(assert (set.is_empty (as set.universe (Set Int))))";
    let quantified = format!("{universe} (assert (exists ((s (Set Int))) true)) (check-sat)");
    for (text, message, place) in [
        ("(assert true)", "the script asks nothing", ""),
        ("(assert (not true)", "expected `)`, found the end of the input", ""),
        ("(echo \"a)", "unclosed string", "\""),
        ("(assert é)", "unexpected character `é` (U+00E9)", "é"),
        ("(assert (+ 1 2))", "expected the sort `Bool`, found a term of sort `Int`", "(+ 1 2)"),
        ("(assert (set.member 1 2))", "expected a set, found a term of sort `Int`", "2"),
        (
            "(assert (set.insert 1 (set.singleton true)))",
            "expected the sort `Int`, found a term of sort `Bool`",
            "true",
        ),
        ("(assert (not true true))", "`not` takes 1 argument, not 2", "not"),
        ("(assert (let ((a 1) (a 2)) true))", "`a` is bound twice", "a"),
        (
            "(assert ((_ tuple.select 1) (tuple true)))",
            "the tuple has no component 1",
            "tuple.select",
        ),
        ("(declare-const a Int) (declare-const a Int)", "`a` is already declared", "a"),
        ("(declare-const and Int)", "`and` is built in", "and"),
        ("(define-fun f ((x Int)) Int (f x))", "unknown symbol `f`", "f"),
        ("(declare-const a Real)", "the sort `Real` is not supported", "Real"),
        ("(declare-const a (_ BitVec 8))", "the sort `BitVec` is not supported", "BitVec"),
        ("(assert (rel.tclosure r))", "`rel.tclosure` is not supported", "rel.tclosure"),
        ("(define-fun-rec f () Int 1)", "`define-fun-rec` is not supported", "define-fun-rec"),
        (
            "(assert (set.is_singleton (set.comprehension ((z Int)) true z)))",
            "a `set.comprehension` that may be infinite is not supported here",
            "(set.comprehension ((z Int)) true z)",
        ),
        (
            &quantified,
            "`set.universe` or `set.complement` with a quantifier over sets of its sort is not supported",
            "(check-sat)",
        ),
    ] {
        let fault = read(text).unwrap_err();
        assert_eq!((&*fault.message, &text[fault.span]), (message, place), "{text}");
    }
}

#[test]
fn nested_singletons_are_one_enumeration() {
    let text = "(declare-const s (Set Int)) (assert (set.is_empty
        (set.union (set.singleton 1) (set.insert 2 3 (set.union s (set.singleton 4)))))) (check-sat)";
    let statement = read(text).unwrap().statement;
    let (terms, equation) = (&statement.terms, statement.queries[0].assertions[0]);
    let listed = terms.args(terms.args(equation)[0])[0];
    assert_eq!((terms.op(listed), terms.args(listed).len()), (Op::Enumerate, 4));
}

#[test]
fn quantifiers_merge_and_show_their_memberships() {
    let text = "(declare-const s (Set Int)) (assert (forall ((x Int))
        (=> (set.member x s) (forall ((y Int)) (or (not (set.member y s)) (<= x y)))))) (check-sat)";
    let statement = read(text).unwrap().statement;
    let terms = &statement.terms;
    let binder = terms.args(statement.queries[0].assertions[0])[0];
    let heads: Vec<_> = terms.conditions(binder).iter().map(|&c| terms.op(c)).collect();
    assert_eq!(terms.op(binder), Op::Exists(2));
    assert_eq!(heads, [Op::Is, Op::Is, Op::Member, Op::Member, Op::Not]);
}

#[test]
fn sharing_is_kept_and_true_blow_up_is_refused() {
    let tower = |step: &str| {
        let mut text = "(declare-fun g (Int) Int) (define-fun f0 ((x Int)) Int (g x))".to_owned();
        for level in 1..60 {
            let body = step.replace('F', &format!("f{}", level - 1));
            write!(text, "(define-fun f{level} ((x Int)) Int {body})").unwrap();
        }
        read(&(text + "(assert (= (f59 0) 0)) (check-sat)"))
    };
    assert!(tower("(+ (F x) (F x))").unwrap().statement.terms.count() < 1000);
    assert!(tower("(+ (F (* 2 x)) (F (* 3 x)))").unwrap_err().message.contains("expand past"));
    assert!(tower("(F (F x))").unwrap_err().message.contains("deeper than"));
    let sorts = (1..60).map(|n| format!("(define-sort T{n} () (Tuple T{0} T{0}))", n - 1));
    let text = format!("(declare-sort T0 0) {}", sorts.collect::<String>());
    assert_eq!(read(&text).unwrap_err().message, "the sort has more than 10000 symbols");
}

#[test]
fn nesting_is_read_up_to_the_limit() {
    let shapes = [("(not ", "true"), ("(let ((a true)) ", "a"), ("(set.insert 1 ", "s")];
    for (layer, core) in shapes {
        let nest = |depth: u32| {
            let (open, close) = (layer.repeat(depth as usize), ")".repeat(depth as usize));
            let text = format!(
                "(declare-const s (Set Int)) (get-value ({open}{core}{close})) (check-sat)"
            );
            with_deep_stack(|| read(&text).map(drop).map_err(|fault| fault.message)).unwrap()
        };
        assert_eq!(nest(MAX_NESTING), Ok(()));
        assert_eq!(nest(MAX_NESTING + 1), Err("the nesting is deeper than 100000".into()));
    }
}

#[test]
fn mutated_scripts_give_well_formed_queries_or_faults_with_a_place() {
    let spaced = SAMPLE.replace('(', " ( ").replace(')', " ) ");
    let words: Vec<_> = spaced.split(' ').filter(|word| !word.is_empty()).collect();
    let (mut random, mut checks, mut faults) = (fastrand::Rng::with_seed(1), 0, 0);
    for _ in 0..5000 {
        let mut mutant = words.clone();
        for _ in 0..random.usize(1..4) {
            let place = random.usize(..mutant.len());
            mutant[place] =
                if random.u8(..4) == 0 { "" } else { words[random.usize(..words.len())] };
        }
        let (text, mut script, mut position) = (mutant.join(" "), Script::new(), 0);
        while let Some(outcome) = script.command(&text, &mut position).transpose() {
            match outcome {
                Ok(Command::Check { query, .. }) => {
                    assert_eq!(query.first_ill_formed(script.terms()), None, "{text}");
                    assert!(script.printer(&mut Model::default()).model().is_ok(), "{text}");
                    checks += 1;
                }
                Ok(_) => {}
                Err(fault) => {
                    assert!(text.get(fault.span).is_some(), "{text}");
                    faults += 1;
                }
            }
        }
    }
    assert!(checks > 1000 && faults > 1000);
}
