//! A short certificate cannot take memory, stack or time without end.

use syllog_cert::Listing::{Forms, Ground};
use syllog_cert::Record::{self, Solved};
use syllog_cert::Rewrite::{All, Any, Bind, Listed, Same};
use syllog_cert::Rule::*;
use syllog_check::rules::Violation;
use syllog_check::trace::{Trace, evaluate};
use syllog_check::{Fault, Verdict};
use syllog_logic::{EvalError, Integer, Op, Term, with_deep_stack};

use crate::proof::{Proof, fails, rejects, take};
use crate::text::Text;
use crate::trace::{all_are, outcome, step, subproof, trace};

#[test]
fn a_quadratic_instance_has_a_limit() {
    let distinct = format!("(distinct {})", "0 ".repeat(3000));
    let too_large = |rule| Fault::Rule(rule, Violation::TooLarge);
    fails(Proof::of("").rule(NotDistinctBranch, &distinct), too_large(NotDistinctBranch));
    let within = format!("(distinct {})", "0 ".repeat(1500));
    assert_eq!(Proof::of("").rule(NotDistinctBranch, &within).fault(), None);
    let terms = format!("w0 {distinct} {}", "1 {} ".repeat(3000));
    fails(Proof::of("").rule(Counting, &terms), too_large(Counting));
}

#[test]
fn a_large_instance_cannot_be_repeated_without_end() {
    let mut proof = Proof::of("p");
    let wide = proof.text.terms.or(&vec![proof.query.assertions[0]; 1 << 18]);
    let step = Record::Rule(OrBranch, vec![proof.number(wide)]);
    assert_eq!(proof.push(step.clone()).fault(), None);
    proof.records.extend(vec![step; 200]);
    fails(&proof, Fault::TooLarge);
}

#[test]
fn the_terms_of_the_query_take_no_room_of_the_proof() {
    let mut proof = Proof::of("p");
    proof.text.terms.and(&vec![proof.query.assertions[0]; 1 << 25]);
    assert_eq!(proof.assume(0).fault(), None);
}

#[test]
fn a_denial_cannot_copy_a_long_table_without_end() {
    let calls: String = (0..5000).map(|n| format!("(f {n})")).collect();
    let mut proof = Proof::of(&format!("(distinct {calls})"));
    for n in 0..50_000 {
        proof.integer(n);
    }
    let (term, table) = (proof.numbers("(f 0)")[0], (0..50_000).map(|n| (vec![n], n)).collect());
    proof.push(Record::Interpret { term, table, otherwise: 0 });
    rejects(&proof, Record::Deny(0), Fault::TooLarge);
}

#[test]
fn a_denial_counts_each_argument_of_each_row() {
    let calls: String = (0..50).map(|n| format!("(f {})", format!("{n} ").repeat(100))).collect();
    let mut proof = Proof::of(&format!("(distinct {calls})"));
    for n in 0..1000 {
        proof.integer(n);
    }
    let term = proof.numbers(&calls)[0];
    let table = (0..1000).map(|n| (vec![n; 100], n)).collect();
    proof.push(Record::Interpret { term, table, otherwise: 0 });
    rejects(&proof, Record::Deny(0), Fault::TooLarge);
}

#[test]
fn factors_cannot_grow_without_end() {
    let mut proof = Proof::of("");
    let (one, large) =
        (proof.text.terms.integer(1), proof.text.terms.integer(Integer::ONE << 6400));
    let mut product = one;
    for _ in 0..20_000 {
        product = proof.text.terms.product(large, product);
        proof.number(product);
    }
    let absurd = proof.text.terms.at_most(product, one);
    let step = Record::Rule(Linear, vec![proof.number(one), proof.number(absurd)]);
    rejects(&proof, step, Fault::Rule(Linear, Violation::TooLarge));
}

#[test]
fn a_long_integer_cannot_be_copied_without_end() {
    let mut proof = Proof::of("");
    proof.integer(Integer::ONE << 8_000_000).set(&vec![0; 1000]);
    assert_eq!(proof.fault(), None);
    for _ in 0..100_000 {
        proof.set(&[0]);
    }
    fails(&proof, Fault::TooLarge);
}

#[test]
fn the_depth_that_a_binding_makes_has_a_limit() {
    let deep = |inner| format!("{}{inner}{}", "('c ".repeat(130_000), ")".repeat(130_000));
    let run = |asked, first: String, records: &[Record]| {
        let assertions = format!("{first} (= y {})", deep("z"));
        with_deep_stack(|| outcome(trace(Forms, asked, &assertions), records)).unwrap()
    };
    let in_value = run("x", format!("(= x {})", deep("y")), &[step(Bind, 0), step(Bind, 0)]);
    assert_eq!(in_value, Err(Fault::IllFormed));
    assert_eq!(run("", format!("~(= x {})", deep("y")), &[step(Bind, 1)]), Err(Fault::IllFormed));
}

#[test]
fn open_alternatives_cannot_pile_up_without_end() {
    let splits = |count| {
        let mut proof = trace(Forms, "", &"p ".repeat(1 << 16));
        let split = Record::Split(proof.numbers("p")[0]);
        outcome(proof, &vec![split; count])
    };
    assert!(splits(10).is_ok());
    assert_eq!(splits(600), Err(Fault::TooLarge));
}

#[test]
fn an_alternative_that_was_visited_gives_its_room_back() {
    let mut proof = trace(Forms, "", &"p ".repeat(1 << 16));
    let split = Record::Split(proof.numbers("(or)")[0]);
    assert!(outcome(proof, &vec![split; 300]).is_ok());

    let mut proof = trace(Forms, "", "p");
    let wide = proof.text.terms.and(&vec![proof.query.assertions[0]; 1 << 18]);
    let steps = [Record::Split(proof.number(wide)), step(All, 0)];
    assert!(outcome(proof, &vec![steps; 70].concat()).is_ok());
}

#[test]
fn a_computed_value_has_under_250000_parts() {
    let computes = |part: &str, count| {
        let mut text = Text::default();
        let part = text.term(part);
        let tuple = text.terms.construct("c", &vec![part; count]);
        evaluate(&text.terms, tuple).is_some()
    };
    // An integer counts once, with one part and one for each word that it fills.
    for (part, most) in [("'a", 249_999), ("1", 249_998), ("18446744073709551616", 249_997)] {
        assert_eq!([computes(part, most), computes(part, most + 1)], [true, false], "{part}");
    }
}

#[test]
fn a_quadratic_list_of_alternatives_has_a_limit() {
    let members: String = (0..3000).map(|n| format!("('c y {n})")).collect();
    let proof = trace(Forms, "x", &format!("(in x {{{members}}})"));
    assert_eq!(outcome(proof, &[step(Listed, 0)]), Err(Fault::Rewrite(Listed)));
}

#[test]
fn a_binding_visits_a_shared_term_once() {
    // The innermost formula stands under some ten million different numbers of bound variables.
    let mut proof = trace(Forms, "x", "(= x 1)");
    let mut formula = proof.text.term("(in x x)");
    for level in 0..400 {
        let bound = proof.text.terms.make(Op::Exists(1 << (level % 17)), &[formula]);
        formula = proof.text.terms.and(&[formula, bound]);
    }
    let split = Record::Split(proof.number(formula));
    assert!(outcome(proof, &[split, step(Bind, 1)]).is_ok());
}

/// The verdict on a trace that has an answer for each of some values of `x`.
fn listing(values: impl FnOnce(&mut Text) -> Vec<Term>) -> Result<String, Fault> {
    let mut proof = trace(Ground, "x", "(= x x)");
    let (x, values) = (proof.text.term("x"), values(&mut proof.text));
    let cases: Vec<_> = values.iter().map(|&value| proof.text.terms.equal(x, value)).collect();
    let any = proof.text.terms.or(&cases);
    let split = Record::Split(proof.push(step(Same, 0)).number(any));
    let answers = [step(Bind, 0), Solved].into_iter().cycle().take(2 * cases.len());
    outcome(proof, &Vec::from_iter([split, step(Any, 0)].into_iter().chain(answers)))
}

#[test]
fn short_answers_cannot_make_or_keep_large_values_without_end() {
    let copies =
        |count| listing(|text| text.list(&format!("(collect 1 $0 (in $0 (.. 1 {count})))")));
    assert_eq!(copies(5000).unwrap(), "partial: 1 ground answer");
    assert_eq!(copies(2_000_000), Err(EvalError::TooLarge.into()));

    let long_pairs = |count: u32| {
        listing(|Text { terms, .. }| {
            let long = terms.integer(Integer::ONE << (1 << 24));
            let pair = |small| {
                let small = terms.integer(small);
                terms.enumerate(&[long, small])
            };
            (0..count).map(pair).collect()
        })
    };
    assert_eq!(long_pairs(60).unwrap(), "partial: 60 ground answers");
    assert_eq!(long_pairs(70), Err(Fault::TooLarge));
}

/// The proof of `p` that has numbered `p ∘ p ∘ …` with 2¹⁸ operands, and that number.
fn wide(op: Op) -> (Proof, u32) {
    let mut proof = Proof::of("p");
    let wide = proof.text.terms.make(op, &vec![proof.query.assertions[0]; 1 << 18]);
    let number = proof.number(wide);
    (proof, number)
}

#[test]
fn short_hints_cannot_name_a_long_step_without_end() {
    let hinted = |times| {
        let (mut proof, wide) = wide(Op::Or);
        proof.push(Record::Rule(OrBranch, vec![wide])).lemma("p ~p", &vec![0; times]).fault()
    };
    assert_eq!(hinted(16_000), None);
    assert_eq!(hinted(17_000), Some(Fault::TooSlow));
}

#[test]
fn short_steps_cannot_read_a_long_term_without_end() {
    let repeated = |times| {
        let (mut proof, wide) = wide(Op::And);
        let step = Record::Rule(AndElim, vec![wide, proof.numbers("0")[0]]);
        proof.records.extend(vec![step; times]);
        proof.fault()
    };
    assert_eq!(repeated(5000), None);
    assert_eq!(repeated(6000), Some(Fault::TooSlow));
}

#[test]
fn a_long_query_earns_the_work_of_reading_it() {
    let mut proof = Proof::of(&format!("(and {})", "(in x s) ".repeat(1 << 17)));
    let args = vec![proof.number(proof.query.assertions[0]), proof.numbers("0")[0]];
    proof.records.extend(vec![Record::Rule(AndElim, args); 50_000]);
    assert_eq!(proof.fault(), None);
}

#[test]
fn long_factors_cannot_be_multiplied_without_end() {
    let mut proof = Proof::of("");
    let terms = &mut proof.text.terms;
    let (one, long) = (terms.integer(1), terms.integer(Integer::ONE << (1 << 23)));
    let absurd = terms.at_most(long, one);
    let step = Record::Rule(Linear, vec![proof.number(long), proof.number(absurd)]);
    rejects(&proof, step, Fault::Rule(Linear, Violation::TooLarge));
}

#[test]
fn subproofs_share_the_work_of_their_trace() {
    // Each model takes about half of what one evaluation may.
    let models = |count| {
        let mut proof = trace(Ground, "", "(<= 1 x)");
        let long = proof.text.terms.integer(Integer::ONE << 800_000);
        let (range, bound) = (proof.text.term("(in $0 (.. x 1000))"), proof.text.term("$0"));
        let is_above = proof.text.terms.at_most(long, bound);
        let some = proof.text.terms.make(Op::Exists(1), &[range, is_above]);
        let none = proof.text.terms.not(some);
        let cases = proof.text.terms.or(&vec![none; count]);
        let split = Record::Split(proof.number(cases));
        proof.push(split).push(step(Any, 0));
        let start = proof.records.len();
        subproof(&mut proof, all_are(1));
        let one = proof.records.split_off(start);
        outcome(proof, &vec![one; count].concat())
    };
    assert_eq!(models(2).unwrap(), "partial: 1 ground answer");
    assert_eq!(models(3), Err(Fault::TooSlow));
}

#[test]
fn one_step_cannot_evaluate_alternatives_without_end() {
    let cases = |count| {
        let mut proof = trace(Forms, "", "p");
        let terms = &mut proof.text.terms;
        let (zero, long) = (terms.integer(0), terms.integer(Integer::ONE << 4_000_000));
        let (absurd, p) = (terms.at_most(long, zero), proof.query.assertions[0]);
        let cases = terms.or(&[vec![absurd; count], vec![p]].concat());
        let split = Record::Split(proof.number(cases));
        outcome(proof, &[split, step(Any, 0)])
    };
    assert!(cases(400).is_ok());
    assert_eq!(cases(1_000_000), Err(Fault::TooSlow));
}

#[test]
fn a_chain_of_unions_cannot_spell_out_a_long_list_without_end() {
    let member_of_chain = |links| {
        let mut proof = trace(Forms, "x", "(= x y)");
        let (x, mut chain) = (proof.text.term("x"), proof.text.term("y"));
        let list = proof.text.terms.enumerate(&vec![x; 1 << 16]);
        for _ in 0..links {
            chain = proof.text.terms.union(list, chain);
        }
        let member = proof.text.terms.member(x, chain);
        let split = Record::Split(proof.number(member));
        outcome(proof, &[split, step(Listed, 0)])
    };
    assert!(member_of_chain(2).is_ok());
    assert_eq!(member_of_chain(256), Err(Fault::Rewrite(Listed)));
}

#[test]
fn short_factors_cannot_carry_through_a_long_one_without_end() {
    let mut proof = Proof::of("(<= x x) (<= x 0)");
    let long = proof.text.terms.integer((Integer::ONE << (1 << 23)) - 1);
    let mut args = vec![proof.number(long), proof.numbers("(<= x 0)")[0]];
    args.extend(proof.numbers("1 (<= x x)").repeat(100_000));
    rejects(&proof, Record::Rule(Linear, args), Fault::Rule(Linear, Violation::TooLarge));
}

#[test]
fn a_value_deeper_than_any_term_needs_no_deep_stack() {
    // Each of 600 comprehensions puts 600 constructors around the member of the one before.
    let job = || {
        listing(|text| {
            let (member, mut set, terms) = (text.term("$0"), text.term("{0}"), &mut text.terms);
            let wrapped = (0..600).fold(member, |inner, _| terms.construct("c", &[inner]));
            for _ in 0..600 {
                let range = terms.member(member, set);
                set = terms.make(Op::Comprehension(1), &[wrapped, range]);
            }
            vec![set]
        })
    };
    let worker = std::thread::Builder::new().stack_size(8 << 20).spawn(job).unwrap();
    assert_eq!(worker.join().unwrap().unwrap(), "partial: 1 ground answer");
}

#[test]
fn what_is_too_much_to_evaluate_is_tried_once_for_an_alternative() {
    let mut proof = trace(Forms, "", "p");
    let conditions = proof.text.many_generators();
    let binder = proof.text.terms.make(Op::Exists(2000), &conditions);
    let all = proof.text.terms.and(&[vec![binder; 1000], vec![proof.query.assertions[0]]].concat());
    let split = Record::Split(proof.number(all));
    assert!(outcome(proof, &[split, step(All, 0)]).is_ok());
}

#[test]
fn an_answer_cannot_spell_out_long_lists_without_end() {
    let chains = |count| {
        let mut proof = trace(Forms, "x", "(= x x) (= y y)");
        let (x, y, terms) = (proof.text.term("x"), proof.text.term("y"), &mut proof.text.terms);
        let list = terms.enumerate(&vec![y; 1 << 16]);
        let mut chain = (0..90).fold(list, |tail, _| terms.union(list, tail));
        let mut longer = |_| {
            chain = terms.union(list, chain);
            chain
        };
        let chains = Vec::from_iter((0..count).map(&mut longer));
        let tuple = terms.construct("c", &chains);
        let equation = terms.equal(x, tuple);
        let split = Record::Split(proof.push(step(Same, 0)).push(step(Same, 0)).number(equation));
        outcome(proof, &[split, step(Bind, 0), Solved])
    };
    assert_eq!(chains(3), Err(EvalError::TooLarge.into()));
}

#[test]
fn a_verdict_keeps_only_the_values_of_its_model() {
    let mut proof = Proof::of("~(exists 1 (in $0 (.. 1 n)) (in $0 $0))");
    let verdict = proof.integer(1000).interpret("n", 0).end(Record::Sat);
    assert!(matches!(verdict, Ok(Verdict::Sat(model)) if model.values.count() == 1));
}

#[test]
fn a_record_that_fails_earns_nothing() {
    let proof = trace(Ground, "x", "(= x (ite (exists 1 (<= $0 0)) 1 2))");
    let mut trace = Trace::new(&proof.text.terms, &proof.query, Ground);
    let start = trace.work_left();
    take(&mut trace, step(Bind, 0)).unwrap();
    let left = trace.work_left();
    assert!(left > start);
    assert_eq!(take(&mut trace, Solved).err(), Some(EvalError::Unbounded.into()));
    assert_eq!(trace.work_left(), left);
}
