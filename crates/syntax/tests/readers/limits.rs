//! Large, deep and damaged input.

use syllog_logic::with_deep_stack;
use syllog_syntax::Language::{Mlss, Setlog};
use syllog_syntax::{MAX_NESTING, Source, print, read, read_goal};

#[test]
fn length_is_not_nesting() {
    let list =
        |item: fn(u32) -> String, sign| (0..=MAX_NESTING).map(item).collect::<Vec<_>>().join(sign);
    let members = list(|i| format!("a{i}"), ",");
    for language in [Setlog, Mlss] {
        for (text, assertions) in [
            (list(|i| format!("X{i} = Y"), " & "), MAX_NESTING as usize + 1),
            (list(|i| format!("X{i} = Y"), " or "), 1),
            (format!("X = {{{members}}}"), 1),
        ] {
            let statement = read_goal(&text, language).unwrap().statement;
            assert_eq!(statement.queries[0].assertions.len(), assertions);
            assert!(statement.terms.depth(statement.queries[0].assertions[0]) <= 2);
        }
    }
}

#[test]
fn nesting_is_read_up_to_the_limit_and_refused_past_it() {
    let shapes = [
        (Setlog, "X = ", "{", "a", "}"),
        (Setlog, "X = ", "f(", "a", ")"),
        (Setlog, "X = ", "[", "a", "]"),
        (Setlog, "X = ", "{a/", "R", "}"),
        (Setlog, "X is ", "", "1", "+1"),
        (Setlog, "", "neg ", "X = a", ""),
        (Setlog, "", "(X = b & ", "X = a", ")"),
        (Setlog, "", "X = b implies ", "X = a", ""),
        (Mlss, "x = ", "{", "a", "}"),
        (Mlss, "", "¬", "x = a", ""),
        (Mlss, "", "(", "x = a", ")"),
    ];
    with_deep_stack(|| {
        for (language, start, open, middle, close) in shapes {
            let text = |n| format!("{start}{}{middle}{}", open.repeat(n), close.repeat(n));
            let limit = MAX_NESTING as usize;
            // A tail is a `/` inside braces, which makes two levels.
            let within = if open == "{a/" { limit / 2 } else { limit } - 3;
            assert_eq!(read_goal(&text(within), language).err(), None, "{open}");
            let refusal = read_goal(&text(limit + 1), language).err().unwrap();
            assert_eq!(refusal.message, "nesting is deeper than 100000 levels", "{open}");
        }
        let binders = format!("{}true{}", "foreach(X in A, ".repeat(201), ")".repeat(201));
        assert!(read_goal(&binders, Setlog).unwrap_err().message.starts_with("binders are nested"));
        let long_list = format!("X = [{}a]", "a,".repeat(300_000));
        assert!(read_goal(&long_list, Setlog).unwrap_err().message.contains("deeper than 250000"));
    })
    .unwrap();
}

#[test]
fn damaged_input_is_read_or_refused_without_a_panic() {
    let seeds = [
        (
            Setlog,
            "?- X = {a,'b\\x41\\'/R} & neg(un(A,[1|T],cp(A,int(1,0x1F))) or Y is -1 div abs(Z)). % c",
        ),
        (
            Setlog,
            "?- S = ris([X,_] in D,[Y],Y>0,{Z:Z<Y},Y is X+1) & size({a/{U:exists(V,U neq V)}},N).",
        ),
        (
            Setlog,
            "?- foreach([X in A,Y in B],[N],let([M],M=N,M>0),applyTo(F,X,N)) implies set(A with é).",
        ),
        (Mlss, "assume x ∈ f(y, {∅, z}) ∪ a. /* c */ prove ¬(a ⊆ b \\ c) → x != y <-> true; a = b"),
    ];
    let (mut rng, mut accepted, mut refused) = (fastrand::Rng::with_seed(11), 0, 0);
    for _ in 0..20_000 {
        let (language, seed) = seeds[rng.usize(..seeds.len())];
        let mut bytes = seed.as_bytes().to_vec();
        for _ in 0..rng.usize(1..3) {
            let (at, from) = (rng.usize(..bytes.len()), rng.usize(..seed.len() - 8));
            let replaced = at..bytes.len().min(at + rng.usize(..6));
            let piece = &seed.as_bytes()[from..from + rng.usize(..8)];
            bytes.splice(
                replaced,
                piece.iter().copied().chain((rng.u8(..9) == 0).then(|| rng.u8(..))),
            );
        }
        let Ok(source) = Source::decode("input", bytes) else { continue };
        match read(&source.text, language) {
            Ok(problem) => {
                accepted += 1;
                let terms = &problem.statement.terms;
                for query in &problem.statement.queries {
                    assert_eq!(query.first_ill_formed(terms), None);
                    assert!(
                        query.assertions.iter().all(|&a| !print::term(terms, a, 200).is_empty())
                    );
                }
            }
            Err(fault) => {
                refused += 1;
                assert!(source.text.get(fault.span.clone()).is_some(), "{fault:?}");
                assert!(!fault.message.contains("250000"), "{}", source.text);
                assert!(fault.render(&source, false).contains("input:"), "{}", source.text);
            }
        }
    }
    assert!(accepted > 500 && refused > 500, "{accepted} read, {refused} refused");
}
