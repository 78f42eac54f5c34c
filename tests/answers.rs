//! `syllog answers`: solved forms, ground solutions, and what the checker confirms of each list.

use crate::support::{Folder, Run, transcript};

/// Lists the answers to a goal, and has the checker confirm the last line.
fn answers(folder: &Folder, options: &[&str], goal: &str) -> Run {
    let run = folder.syllog(&[&["answers", "--cert", "out.cert", "-e", goal], options].concat());
    let checked = folder.check(&["-e", goal, "out.cert"]).exits(0);
    assert_eq!(checked.stdout(), format!("verified {}\n", run.stdout().lines().last().unwrap()));
    run
}

fn queens(size: u32) -> String {
    let mut goals: Vec<_> = (1..=size).map(|i| format!("Q{i} in int(1,{size})")).collect();
    for (i, j) in (1..=size).flat_map(|i| (i + 1..=size).map(move |j| (i, j))) {
        goals.push(format!(r"Q{i} neq Q{j} & Q{i} + {0} =\= Q{j} & Q{i} - {0} =\= Q{j}", j - i));
    }
    goals.join(" & ")
}

#[test]
fn ground_solutions_are_counted_once_each() {
    let folder = Folder::with(&[]);
    for (count, goal) in [
        (6, "{X,Y,Z} = {a,b,c}"),
        (14, "{W,X,Y,Z} = {a,b}"),
        (9, "un(A,B,{a,b})"),
        (8, "subset(A,{a,b,c})"),
        (2, "X in {{a,b},{b,a},a}"),
        (9, "pfun(F) & dom(F,{a,b}) & ran(F,R) & subset(R,{1,2,3})"),
        (5, "X > 0 & X < 6"),
        (0, "X in X"),
        (92, &queens(8)),
        (724, &queens(10)),
    ] {
        let run = folder.syllog(&["answers", "--ground", "--count", "-e", goal, "--cert", "c"]);
        assert_eq!(run.exits(0).stdout(), format!("{count}\n"), "{goal}");
        let checked = folder.check(&["-e", goal, "c"]).exits(0);
        assert_eq!(checked.stdout(), format!("verified complete: {count} ground answers\n"));
    }
}

#[test]
fn most_general_answers() {
    let folder = Folder::with(&[]);
    let goals = [
        "X = {a/X}",
        "{X/R} = {Y/S}",
        "{a/X} = {b/X}",
        "un(A,B,C) & A neq {}",
        "X nin {a,Y} & disj(A,B)",
        "dom(R,{a}) & size(R,N)",
        "X in int(1,3) & Y is X*2",
        "X = f(X)",
    ];
    insta::assert_snapshot!(transcript(goals.map(|goal| answers(&folder, &[], goal).exits(0))));
}

#[test]
fn a_partial_list_says_so() {
    let folder = Folder::with(&[]);
    insta::assert_snapshot!(transcript([
        answers(&folder, &["--limit", "2"], "subset(A,{a,b,c})").exits(0),
        answers(&folder, &["--limit", "2"], "X in {a,b}").exits(0),
        answers(&folder, &["--ground"], "X = {a/Y}").exits(3),
        folder.syllog(&["answers", "--ground", "--count", "-e", "X > 3"]).exits(3),
        folder.syllog(&["answers", "--json", "-e", "X in {a,b} & X nin S"]).exits(0),
        folder.syllog(&["answers", "-e", "(check-sat)"]).exits(2),
    ]));
}

#[test]
fn an_answer_that_cannot_be_evaluated_is_left_out() {
    let goal = "A = a or A = ris(X in {1}, neg(exists(Y, Y < Y)))";
    for options in [&[][..], &["--ground"]] {
        let run = Folder::with(&[]).syllog(&[&["answers", "-e", goal], options].concat()).exits(3);
        assert!(run.stdout().contains("A = a") && run.stderr().contains("cannot be evaluated"));
    }
}

#[test]
fn a_remainder_says_no_more_and_no_less_than_it_means() {
    let folder = Folder::with(&[]);
    for (goal, shown, hidden) in [
        ("dom(R,S)", "dom(R,S)", "exists"),
        ("dom({[a,X]/R},S)", "dom({[a,X]/R},S)", "exists"),
        ("pfun(F)", "pfun(F)", "exists"),
        ("S = ris([X,Y] in R,[],true,X)", "exists(", "dom("),
        ("S neq ris([X,Y] in R,[],true,X)", "exists(", "dom("),
        ("rel(X) & pair(Y)", "rel(X)", " : "),
        ("dec(X,rel(int,int))", "X : ", "rel("),
        ("neg(dec(X,[int,int]))", "X : ", "pair("),
        ("nsmin({[X,Y]},1)", "0 < 1", "[X,Y] <"),
        ("X < Y & Y in int(1,Z)", "Y > X", "if("),
        ("Y is X * -3", "X*(-3)", "*-"),
        ("neg(Z is X+1)", "neg(Z is X + 1)", "=\\="),
        ("Z =\\= X+1", "=\\=", " is "),
        ("{a/X} = {b/X} & _N1 = c", "X = {a,b/_N2}", "set(_N1)"),
    ] {
        let run = answers(&folder, &[], goal).exits(0);
        assert!(run.stdout().contains(shown) && !run.stdout().contains(hidden), "{run}");
    }
}

#[test]
fn a_printed_answer_means_what_its_goal_does() {
    let folder = Folder::with(&[]);
    for (goal, solution, other) in [
        ("let([N], N is I+1, N in A)", "I = 0 & A = {1}", "I = 0 & A = {0+1}"),
        ("let([N], N is I+1, X = [N])", "I = 0 & X = [1]", "I = 0 & X = [0+1]"),
        ("let([N], size({I,2},N), N > 1)", "I = 0", "I = 2"),
        ("foreach(I in D, [J], J > 1, J is I+1)", "D = {1}", "D = {0}"),
        ("X is I+1", "I = 1 & X = 2", "I = 1 & X = 1+1"),
        ("X is J + (-1*I) div 2", "I = 1 & J = 0 & X = -1", "I = 1 & J = 0 & X = 0"),
        ("foreach(X in B, a in {X : X =< 2})", "B = {}", "B = {1}"),
        ("nun({},B,A)", "A = {} & B = {1}", "A = {1} & B = {1}"),
    ] {
        let text = answers(&folder, &[], goal).exits(0).stdout().to_owned();
        let (list, _) = text.split_once("\ncomplete").unwrap();
        let list = list.replace("\nConstraint: ", " & ").replace('\n', " or ");
        // Only the commas between constraints stand outside all brackets.
        let mut depth = 0;
        let list = String::from_iter(list.chars().map(|sign| {
            depth += i32::from("([{".contains(sign)) - i32::from(")]}".contains(sign));
            if sign == ',' && depth == 0 { '&' } else { sign }
        }));
        let [solution, other] = [solution, other].map(|given| format!("{given} & ({list})"));
        folder.certify_goals(&[("sat", &solution), ("unsat", &other)]);
    }
}
