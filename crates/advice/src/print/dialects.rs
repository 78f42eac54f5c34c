//! Terms in the notations of {log} and SMT-LIB. Each writes what its language has words for, and
//! leaves the rest to the mathematical printer. The text is for people: no reader takes it back.

use syllog_logic::{Op, Term};

use super::terms::{BINDER, PRIMARY, Printer};
use super::values::{atom, quoted};
use syllog_setlog::{STRING, TYPED};

/// The sign of an infix operator in {log}, for the mathematical one. `None` if it is a call there.
pub(super) fn setlog_sign(sign: &'static str) -> Option<&'static str> {
    Some(match sign {
        " ↔ " => " iff ",
        " ∨ " => " or ",
        " ∧ " => " & ",
        " ∈ " => " in ",
        " ∉ " => " nin ",
        " ≠ " => " neq ",
        " ≤ " => " =< ",
        " ⊆ " | " ⊈ " | " ∪ " | " ∩ " | " \\ " => return None,
        _ => sign,
    })
}

impl Printer<'_> {
    /// The name of the constraint of {log} that a sort test is.
    pub(super) fn setlog_test(&self, formula: Term) -> Option<&'static str> {
        let (Op::Is, &[_, sort]) = (self.terms.op(formula), self.terms.args(formula)) else {
            return None;
        };
        match (self.terms.op(sort), self.terms.args(sort)) {
            (Op::IntegerSort, _) => Some("integer"),
            (Op::SetSort, &[members]) if self.terms.op(members) == Op::AnySort => Some("set"),
            _ => None,
        }
    }

    /// Writes a string between its quotes. False if the term is none.
    pub(super) fn string(&mut self, term: Term) -> bool {
        let terms = self.terms;
        let constructor = |term| match terms.op(term) {
            Op::Construct(name) => Some((&**terms.text(name), terms.args(term))),
            _ => None,
        };
        let Some((STRING, &[content])) = constructor(term) else { return false };
        let Some((text, [])) = constructor(content) else { return false };
        self.text += &super::visible(&quoted(text, '"'));
        true
    }

    /// Writes a term that has no infix sign in {log}. False if {log} has no form of its own for it.
    pub(super) fn setlog(&mut self, term: Term) -> bool {
        let terms = self.terms;
        let is_listed = |set| terms.op(set) == Op::Enumerate && !terms.args(set).is_empty();
        match (terms.op(term), terms.args(term)) {
            (Op::Enumerate, []) => self.text += "{}",
            (Op::Union, &[listed, tail]) if is_listed(listed) && !self.words.is_short(listed) => {
                self.between("{", terms.args(listed), ",", "/");
                self.between("", &[tail], "", "}");
            }
            (Op::Union, args) => self.call("un", args),
            (Op::Intersection, args) => self.call("inters", args),
            (Op::Difference, args) => self.call("diff", args),
            (Op::Construct(name) | Op::ConstructSort(name), args @ &[of, _])
                if &**terms.text(name) == TYPED && terms.args(of).is_empty() =>
            {
                self.joined(args, TYPED, PRIMARY)
            }
            (Op::Subset, args) => self.call("subset", args),
            (Op::Interval, args) => self.call("int", args),
            (Op::Cardinality, args) => self.call("size", args),
            (Op::Not, &[inner]) if terms.op(inner) == Op::Subset && !self.words.is_short(inner) => {
                self.call("nsubset", terms.args(inner))
            }
            (Op::Not, args) => self.call("neg", args),
            (Op::And, []) => self.text += "true",
            (Op::Or, []) => self.text += "false",
            (Op::Is, &[value, _]) => {
                self.call(self.setlog_test(term).unwrap_or_default(), &[value])
            }
            (Op::Exists(count), conditions) => self.bind(count, |this, names| {
                this.text += &format!("exists([{}], ", names.join(","));
                this.conjunction(conditions);
                this.text += ")";
            }),
            _ => return false,
        }
        true
    }

    /// `(head argument…)`, or with no arguments the head alone.
    pub(super) fn form(&mut self, head: &str, args: &[Term]) {
        if args.is_empty() {
            self.text += head;
        } else {
            self.between(&format!("({head} "), args, " ", ")");
        }
    }

    /// Writes a term as an S-expression. Bound variables have no sorts: those are conditions.
    pub(super) fn smtlib(&mut self, term: Term) {
        let (terms, args) = (self.terms, self.terms.args(term));
        let is_true =
            |side| matches!(terms.op(side), Op::Construct(it) if &**terms.text(it) == "true");
        let is_symbol = |side| matches!(terms.op(side), Op::Apply(_));
        let head = match terms.op(term) {
            // The reader makes an equation of a Boolean symbol.
            Op::Equal
                if args.iter().any(|&it| is_true(it)) && args.iter().any(|&it| is_symbol(it)) =>
            {
                return self.joined(&[args[usize::from(is_true(args[0]))]], "", BINDER);
            }
            Op::Integer(numeral) => {
                let digits = terms.numeral(numeral).to_string();
                let negative = digits.strip_prefix('-').map(|digits| format!("(- {digits})"));
                return self.text += &negative.unwrap_or(digits);
            }
            Op::Construct(name) | Op::ConstructSort(name) => {
                return self.form(&super::visible(&atom(terms.text(name))), args);
            }
            Op::Bound(index) => return self.bound(index),
            Op::Enumerate if args.len() > 1 => {
                return self.between("(set.insert ", args, " ", " set.empty)");
            }
            op @ (Op::Exists(count) | Op::Comprehension(count)) if terms.kind(term).is_some() => {
                let (conditions, is_set) = (terms.conditions(term), op != Op::Exists(count));
                return self.bind(count, |this, names| {
                    let binder = if is_set { "set.comprehension" } else { "exists" };
                    this.text += &format!("({binder} ({}) ", names.join(" "));
                    match conditions {
                        [] => this.text += "true",
                        [_] => this.joined(conditions, "", BINDER),
                        _ => this.form("and", conditions),
                    }
                    let element = &args[..usize::from(is_set)];
                    this.between(if is_set { " " } else { "" }, element, "", ")");
                });
            }
            Op::Enumerate if args.is_empty() => "set.empty",
            Op::Enumerate => "set.singleton",
            Op::Union => "set.union",
            Op::Intersection => "set.inter",
            Op::Difference => "set.minus",
            Op::Interval => "set.interval",
            Op::Cardinality => "set.card",
            Op::Member => "set.member",
            Op::Subset => "set.subset",
            Op::Sum if args.is_empty() => "0",
            Op::Sum => "+",
            Op::Product => "*",
            Op::Quotient => "div",
            Op::Ite => "ite",
            Op::Not => "not",
            Op::And if args.is_empty() => "true",
            Op::And => "and",
            Op::Or if args.is_empty() => "false",
            Op::Or => "or",
            Op::Iff | Op::Equal => "=",
            Op::Distinct => "distinct",
            Op::AtMost => "<=",
            Op::Is => "is",
            Op::AnySort => "Any",
            Op::IntegerSort => "Int",
            Op::SetSort => "Set",
            Op::EitherSort => "Either",
            op => return self.form(&self.words.name(terms, op), args),
        };
        self.form(head, args);
    }
}
