//! `syllog models`, and queries to recursive predicates whose atoms can be listed.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use fastrand::Rng;
use syllog::syntax::{Source, print, setlog};

use crate::support::{Folder, transcript};

/// The stable models, once the checker has confirmed the list.
#[track_caller]
fn models(program: &str) -> BTreeSet<String> {
    let ground = setlog::read_rules(&Source::new("", program))
        .unwrap_or_else(|fault| panic!("{program}: {fault}"));
    let (mut found, mut certificate) = (BTreeSet::new(), syllog::Certificate::default());
    let listed = syllog::stable_models(
        &ground,
        &Default::default(),
        Some(&mut certificate),
        |values, model| {
            assert!(found.insert(print::value(values, model, print::Notation::Setlog, 10_000)));
            ControlFlow::Continue(())
        },
    );
    let answers = listed.unwrap().answers;
    assert!(answers.is_complete && answers.count == found.len() as u64, "{program}");
    let verdicts = syllog::check(&ground.statement, &certificate.finish().unwrap()[..]).unwrap();
    assert!(matches!(verdicts[..], [syllog::Verdict::Answers(checked)] if checked == answers));
    found
}

#[test]
fn known_programs() {
    for (program, expected) in [
        ("r(1). p(X) :- X = {Y : r(Y)}.", &["{p({1}),r(1)}"][..]),
        (
            include_str!("../certs/aggregates.slog"),
            &["{p({1,2}),q(1),q(2),r(1),r(2)}", "{p({1}),q(1),r(1),r(2)}"],
        ),
        ("a :- b. b :- a. a :- not c. c :- not d. d :- not c.", &["{a,b,d}", "{c}"]),
        ("p :- neg(p).", &[]),
        ("p :- p.", &["{}"]),
        (
            "a(1). b(2) :- not c. c :- not b(2). s(S) :- S = {X : a(X) or b(X)}.",
            &["{a(1),b(2),s({1,2})}", "{a(1),c,s({1})}"],
        ),
        ("q(1) :- S = {X : q(X)} & 1 in S.", &["{q(1)}", "{}"]),
        ("p(1) :- foreach(X in {1}, p(X)).", &["{}"]),
        ("n(X) :- X >= 1, X < 3. false :- neg(n(2)).", &["{n(1),n(2)}"]),
        ("s({a,b}). t(X,R) :- s({X/R}) & X nin R.", &["{s({a,b}),t(a,{b}),t(b,{a})}"]),
        ("h(A) :- un(A,B,{1}) & disj(A,B).", &["{h({1}),h({})}"]),
        (
            "a :- not b. b :- not a. q(1) :- a. n(N) :- size({X : q(X)}, N).",
            &["{a,n(1),q(1)}", "{b,n(0)}"],
        ),
    ] {
        assert_eq!(Vec::from_iter(models(program)), expected, "{program}");
    }
}

/// A condition of a ground rule over the atoms `q(0)`, `q(1)`, `r(0)`, `r(1)` and `p(S)`, `S ⊆ {0,1}`,
/// which are bits 0 to 7 of an interpretation.
#[derive(Clone, Copy)]
enum Condition {
    Holds(u8),
    Fails(u8),
    /// The extension of `q` (from bit 0) or `r` (from bit 2) is this set.
    Collects(u8, u8),
}

const SETS: [&str; 4] = ["{}", "{0}", "{1}", "{0,1}"];

fn atom(bit: u8) -> String {
    if bit < 4 {
        format!("{}({})", ["q", "r"][bit as usize / 2], bit % 2)
    } else {
        format!("p({})", SETS[bit as usize - 4])
    }
}

/// A rule as text, and its instances.
fn random_rule(rng: &mut Rng) -> (String, Vec<(u8, Vec<Condition>)>) {
    let (mut goals, mut shared) = (Vec::new(), Vec::new());
    for _ in 0..rng.u8(..3) {
        let (bit, holds) = (if rng.u8(..4) == 0 { rng.u8(4..8) } else { rng.u8(..4) }, rng.bool());
        goals.push(if holds { atom(bit) } else { format!("neg({})", atom(bit)) });
        shared.push(if holds { Condition::Holds(bit) } else { Condition::Fails(bit) });
    }
    let (from, head, kind) = (2 * rng.u8(..2), rng.u8(..4), rng.u8(..8));
    let aggregate = format!("S = {{X : {}(X)}}", ["q", "r"][from as usize / 2]);
    let (head_text, goal) = match kind {
        0 => ("p(S)".into(), aggregate),
        1 => (atom(head), format!("{aggregate} & p(S)")),
        2 => (atom(head), format!("{aggregate} & size(S,1)")),
        3 => (atom(head), format!("{aggregate} & 1 in S & neg(p(S))")),
        _ => (atom(head), "true".into()),
    };
    let instance = |set: u8| {
        let collects = Condition::Collects(from, set);
        let (head, own) = match kind {
            0 => (4 + set, vec![collects]),
            1 => (head, vec![collects, Condition::Holds(4 + set)]),
            2 if set.count_ones() == 1 => (head, vec![collects]),
            3 if set >= 2 => (head, vec![collects, Condition::Fails(4 + set)]),
            2 | 3 => return None,
            _ => (head, vec![]),
        };
        Some((head, [own, shared.clone()].concat()))
    };
    goals.push(goal);
    (format!("{head_text} :- {}.\n", goals.join(" & ")), (0..4).filter_map(instance).collect())
}

/// The definition: the interpretation is the least model of the rules whose negations and aggregates
/// it makes true.
fn is_stable(rules: &[(u8, Vec<Condition>)], interpretation: u8) -> bool {
    let mut least = 0u8;
    for (head, body) in rules.iter().cycle().take(9 * rules.len()) {
        let fires = body.iter().all(|&condition| match condition {
            Condition::Holds(bit) => least >> bit & 1 == 1,
            Condition::Fails(bit) => interpretation >> bit & 1 == 0,
            Condition::Collects(from, set) => interpretation >> from & 3 == set,
        });
        least |= u8::from(fires) << head;
    }
    least == interpretation
}

#[test]
fn random_programs_have_the_models_of_the_definition() {
    let mut ambiguous = 0;
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let (texts, instances): (String, Vec<_>) =
            (0..rng.u8(2..9)).map(|_| random_rule(&mut rng)).unzip();
        let text = |model: u8| {
            let atoms: BTreeSet<_> = (0..8).filter(|bit| model >> bit & 1 == 1).map(atom).collect();
            format!("{{{}}}", Vec::from_iter(atoms).join(","))
        };
        let expected: BTreeSet<_> =
            (0..=255).filter(|&model| is_stable(&instances.concat(), model)).map(text).collect();
        assert_eq!(syllog::with_deep_stack(|| models(&texts)).unwrap(), expected, "{texts}");
        ambiguous += usize::from(expected.len() > 1);
    }
    assert!(ambiguous > 50, "{ambiguous}");
}

#[test]
fn output_and_refusals() {
    let (folder, choice) = (Folder::with(&[]), "a :- neg(b). b :- neg(a) & neg(c).");
    let models = |args: &[&str]| folder.syllog(&[&["models", "-e"], args].concat());
    insta::assert_snapshot!(transcript([
        models(&[choice, "--cert", "out.cert"]).exits(0),
        folder.check(&["-e", choice, "out.cert"]).exits(0),
        folder.check(&["-e", "a :- neg(b). b :- neg(a).", "out.cert"]).exits(1),
        models(&["a. b(1).", "--json"]).exits(0),
        models(&["a.", "--count"]).exits(0),
        models(&["q(1). p(X) :- neg(q(X))."]).exits(2),
        models(&["q(X) :- S = {Y : q(Y)} & X in S."]).exits(2),
        models(&["n(A) :- subset(A,int(1,40))."]).exits(2),
    ]));
}

#[test]
fn queries_see_the_least_model_of_a_cyclic_graph() {
    let program = "
        edge(a,b). edge(b,c). edge(c,a). edge(d,e).
        next(X,Y) :- Y is X + 1.
        path(X,Y) :- edge(X,Y).
        path(X,Z) :- path(X,Y) & edge(Y,Z).
        count(0).
        count(Y) :- count(X) & X < 5 & next(X,Y).
        loop :- loop.
        ?- S = {X : path(a,X)} & size(S,N).
        ?- path(a,e).
        ?- neg(path(a,e)) & neg(loop).
        ?- nsubset({X : count(X)}, int(0,5)).";
    let folder = Folder::with(&[("graph.slog", program)]);
    assert_eq!(folder.certify("graph.slog"), "sat unsat sat unsat");
    assert!(folder.solve(&["graph.slog"]).stdout().starts_with("sat\n  S = {a,b,c}\n  N = 3\n"));
}

#[test]
fn a_set_in_a_head_may_call_a_predicate() {
    let run = Folder::with(&[]).syllog(&["models", "-e", "z(1). a(ris(X in {1,2}, z(X)))."]);
    assert_eq!(run.exits(0).stdout(), "{a({1}),z(1)}\ncomplete: 1 stable model\n");
}

#[test]
fn a_polymorphic_call_is_refused() {
    let program = "dec_pp_type(p(set(T))). p(S) :- S = {} & u(X) & X nin S. u(a).
        dec_p_type(q(set(int))). q(S) :- p(S).";
    let run = Folder::with(&[]).syllog(&["models", "-e", program]).exits(2);
    assert!(run.stderr().contains("a polymorphic call is not supported"), "{run}");
}

#[test]
fn data_in_a_head_is_no_call() {
    let program = "word(none). word(X) :- X in int(1,30). none :- not word(0).
        ws(S) :- S = {X : word(X)}.";
    assert_eq!(
        Folder::with(&[]).syllog(&["models", "--count", "-e", program]).exits(0).stdout(),
        "1\n"
    );
}

#[test]
fn types_hold_under_each_word_for_negation() {
    for word in ["neg", "not", "naf", "\\+"] {
        let program = format!(
            "u(a). dec_p_type(q(int)). q(1) :- {word} 0 in ris(X in {{0}},[Y], u(Y) & Y neq 1)."
        );
        let run = Folder::with(&[]).syllog(&["models", "-e", &program]).exits(0);
        assert_eq!(run.stdout(), "{q(1),u(a)}\ncomplete: 1 stable model\n", "{word}");
    }
}
