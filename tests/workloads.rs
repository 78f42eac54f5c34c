//! Problems that take exponential time, or far too long, without some technique of the solver.

use crate::support::Folder;

/// The text for each step, with `@` as its number and `#` as that of the next.
fn steps(count: usize, text: &str) -> String {
    let step = |it: usize| text.replace('@', &it.to_string()).replace('#', &(it + 1).to_string());
    (0..count).map(step).collect()
}

#[track_caller]
fn certify(expected: &str, script: &str) {
    let prelude = steps(
        61,
        "(declare-const x@ E) (declare-const y@ E) (declare-const z@ E) \
         (declare-const b@ Bool) (declare-const c@ Int) (declare-const d@ Int) (declare-const S@ (Set E))\n",
    );
    let functions = "(declare-fun f (E) E) (declare-fun g (E) E) (declare-fun p (E) Bool)";
    let folder = Folder::with(&[(
        "p.smt2",
        &format!("(declare-sort E 0) {functions} {prelude} {script} (check-sat)"),
    )]);
    // The limit only keeps a search that went wrong from running for ever.
    folder.solve(&["p.smt2", "--cert", "p.cert", "--timeout", "60"]);
    assert_eq!(folder.check(&["p.smt2", "p.cert"]).answers(), expected, "{script}");
}

/// The claim follows from the steps, and no longer does without the last one.
#[track_caller]
fn follows(count: usize, step: &str, claim: &str) {
    for (expected, count) in [("unsat", count), ("sat", count - 1)] {
        certify(
            expected,
            &format!("{} (assert (not {claim}))", steps(count, &format!("(assert {step})"))),
        );
    }
}

#[test]
fn what_all_cases_share_is_learned() {
    for step in [
        "(or (and (= x@ y@) (= y@ x#)) (and (= x@ z@) (= z@ x#)))",
        "(and (=> b@ (= y@ x@)) (=> (not b@) (= z@ x@)) (= x# (ite b@ y@ z@)))",
        "(and b60 (=> b60 (ite b@ (and (= x@ y@) (= y@ x#)) (and (= x@ z@) (= z@ x#)))))",
    ] {
        follows(60, step, "(= (f x0) (f x60))");
    }
    let twice = "(and (= x# (ite (p x@) (f x@) (g x@))) (= y# (ite (p y@) (f y@) (g y@))))";
    follows(60, twice, "(=> (= x0 y0) (= x60 y60))");
}

#[test]
fn bounds_that_hold_in_all_cases_are_learned() {
    follows(60, "(= c# (ite b@ (+ c@ 1) (ite (p x@) (+ c@ 2) (+ c@ 3))))", "(<= (+ c0 60) c60)");
    let routes = "(or (and (= c@ d@) (= (+ 1 d@) c#)) (and (= (+ c@ 1) d@) (= d@ c#)))";
    follows(60, routes, "(= (+ c0 60) c60)");
}

#[test]
fn sizes_are_followed_along_a_run() {
    let [more, fewer] = ["(set.insert x@ S@)", "(set.minus S@ (set.singleton x@))"];
    let either = format!("(or (and (= S# {more}) (= c# (+ c@ 1))) (and (= S# {fewer}) (= c# c@)))");
    follows(30, &either, "(=> (<= (set.card S0) c0) (<= (set.card S30) c30))");
    let down = format!("(and (= S# (ite b@ {fewer} S@)) (= c# (- c@ (ite b@ 1 0))))");
    follows(30, &down, "(=> (>= (set.card S0) c0) (>= (set.card S30) c30))");
}

#[test]
fn tasks_fit_a_machine_exactly_if_there_is_time() {
    // Far from 0, the numbers spill out of machine words, and the simplex takes over from the graph.
    for start in [0, 1i128 << 39, 1 << 63] {
        for (expected, time) in [("sat", 21), ("unsat", 20)] {
            let mut script = steps(6, &format!("(assert (<= {start} c@ (- {} #)))", start + time));
            for (a, b) in (0..6).flat_map(|a| (0..a).map(move |b| (a, b))) {
                script +=
                    &format!("(assert (or (<= (+ c{a} {a} 1) c{b}) (<= (+ c{b} {b} 1) c{a})))");
            }
            certify(expected, &script);
        }
    }
}

#[test]
fn sums_modulo_a_power_of_two_agree_in_any_order() {
    let wrapped = |name: usize, sum: String| {
        format!("(assert (and (= c{name} (- {sum} (* 65536 d{name}))) (<= 0 c{name} 65535)))")
    };
    let mut script = steps(6, "(assert (<= 0 c@ 65535))") + "(assert (= c10 c20 c0))";
    for it in 1..6 {
        script += &wrapped(10 + it, format!("(+ c{} (* {} c{it}))", 9 + it, 1 << it));
        script += &wrapped(20 + it, format!("(+ c{} (* {} c{}))", 19 + it, 1 << (6 - it), 6 - it));
    }
    certify("unsat", &format!("{script} (assert (distinct (ite b0 c15 0) (ite b0 c25 0)))"));
}

#[test]
fn boolean_columns_are_not_tried_in_combination() {
    let (sort, same) =
        (steps(24, "Bool "), steps(24, "(= ((_ tuple.select #) s) ((_ tuple.select #) t))"));
    let script = format!(
        "(define-sort Row () (Tuple Int {sort})) (declare-const R (Set Row))
        (assert (set.all (lambda ((s Row)) (set.all (lambda ((t Row)) (and {same})) R)) R)) {}",
        steps(
            24,
            "(assert (set.some (lambda ((s Row)) (and ((_ tuple.select #) s) (= ((_ tuple.select 0) s) @))) R))"
        )
    );
    certify("sat", &script);
}

#[test]
fn many_sets_get_their_sizes_at_once() {
    let planted =
        |set: usize, element: usize| (element * element + 7 * set * element + set) % 11 < 4;
    let mut script = String::from("(assert (set.member x0 S0)) (assert (= c0 (set.card S1)))");
    for (a, b) in (0..20).flat_map(|a| [(a, (a + 1) % 20), (a, (a + 7) % 20)]) {
        let size = |op: fn(bool, bool) -> bool| {
            (0..90).filter(|&it| op(planted(a, it), planted(b, it))).count()
        };
        for (name, size) in [("union", size(|a, b| a | b)), ("minus", size(|a, b| a & !b))] {
            script += &format!(
                "(assert (<= (- {size} 1) (set.card (set.{name} S{a} S{b})) (+ {size} 1)))"
            );
        }
    }
    certify("sat", &script);
}

#[test]
fn each_round_of_a_dialogue_has_a_proof_of_its_own() {
    let background =
        steps(60, "(assert (set.subset S@ S#)) (assert (< c@ c#)) (assert (= x# (f x@)))");
    let rounds = steps(3, "(push 1) (assert (set.member y0 S@)) (assert (not (set.member y0 S4))) (check-sat) (pop 1)
        (push 1) (assert (> c@ c60)) (check-sat) (pop 1) (push 1) (assert (= x@ x9)) (check-sat) (pop 1)");
    let expected = "unsat unsat sat ".repeat(3);
    // The second background has the same terms in other places, and none of its rounds is refuted.
    let other = steps(60, "(assert (set.subset S# S@)) (assert (> c@ c#)) (assert (= x# (f x@)))");
    let script = format!("(push 1) {background} {rounds} (pop 1) {other} {rounds}");
    certify(&format!("{expected}{}sat", "sat ".repeat(9)), &script);
}

#[test]
fn statistics_name_the_theories_and_change_no_proof() {
    let goal = ["-e", "X in {1,2} & X > 1 & X neq 2", "--cert"];
    let folder = Folder::with(&[]);
    let run = folder.solve(&[&goal[..], &["counted.cert", "--statistics"]].concat()).exits(0);
    folder.solve(&[&goal[..], &["plain.cert"]].concat()).exits(0);
    assert_eq!(folder.read("counted.cert"), folder.read("plain.cert"));
    let table = run.stderr();
    let rows: Vec<Vec<_>> = table.lines().map(|line| line.split_whitespace().collect()).collect();
    assert_eq!(rows[0], ["theory", "conflicts", "instances", "ms"]);
    assert!(rows.iter().any(|row| row[0] == "arithmetic" && row[2] != "0"), "{table}");
    assert_eq!(rows[1..].iter().map(|row| row[1].parse::<u32>().unwrap()).sum::<u32>(), 1);
}
