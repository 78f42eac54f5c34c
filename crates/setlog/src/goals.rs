//! Goals. Negation moves inward to the partners, and each goal is translated once.

use syllog_logic::{Op, Term};

use super::constraints::{self, Argument, Constraint};
use super::intensional::Operand;
use super::parser::{Shape, Tree};
use super::predicates::{Purpose, Use, free_variables};
use super::translator::Translator;
use super::undefined::{EFFECTS, unknown};
use syllog_text::Diagnostic;
use syllog_text::scanner::{Result, refuse};

impl<'t> Translator<'_, 't> {
    /// Appends the conjuncts of the goal, or with `positive` false those of `neg` of it.
    pub fn goal(&mut self, goal: &Tree<'t>, positive: bool, out: &mut Vec<Term>) -> Result<()> {
        if !self.group.is_empty() && (!positive || matches!(goal.compound(), Some(("nforeach", _))))
        {
            return self.in_model(out, |this, _, out| this.goal(goal, positive, out));
        }
        let parts = goal.parts.iter().map(|part| (part, positive));
        let is_rule = matches!(self.predicates.purpose, Purpose::StableModels(_));
        let name = match &goal.shape {
            Shape::Chain("&") => return self.junction(parts, positive, out),
            Shape::Chain("or") => return self.junction(parts, !positive, out),
            Shape::Chain(_) if is_rule => return self.junction(parts, positive, out),
            Shape::Chain(_) => {
                return refuse(
                    &goal.span,
                    "a comma does not join goals",
                    "write `&` between goals",
                );
            }
            Shape::Compound(name) => &**name,
            _ => {
                let hint = "a goal is a constraint such as `X in A` or `un(A,B,C)`";
                return refuse(&goal.span, "expected a goal, found a term", hint);
            }
        };
        match (name, &goal.parts[..]) {
            ("true" | "false", []) => {
                self.assert(Vec::new(), positive == (name == "true"), out);
                Ok(())
            }
            ("neg", [inner]) => self.goal(inner, !positive, out),
            ("not" | "naf" | "\\+", [inner]) if is_rule => self.goal(inner, !positive, out),
            ("delay", [inner, _]) => self.goal(inner, positive, out),
            ("implies" | "nimplies", [premise, conclusion]) => {
                let holds = positive == (name == "implies");
                self.junction([(premise, !holds), (conclusion, holds)].into_iter(), !holds, out)
            }
            _ => self.naming(out, |this, out| this.call(name, goal, positive, out)),
        }
    }

    /// All of the goals, or else one of them, each with its polarity.
    fn junction<'g>(
        &mut self,
        goals: impl Iterator<Item = (&'g Tree<'t>, bool)>,
        all: bool,
        out: &mut Vec<Term>,
    ) -> Result<()>
    where
        't: 'g,
    {
        let mut alternatives = Vec::new();
        for (goal, positive) in goals {
            if all {
                self.goal(goal, positive, out)?;
            } else {
                let conjuncts = self.conjuncts(goal, positive)?;
                alternatives.push(self.all(conjuncts));
            }
        }
        if !all {
            out.push(self.terms.or(&alternatives));
        }
        Ok(())
    }

    /// The conjuncts of the goal, or of `neg` of it.
    pub fn conjuncts(&mut self, goal: &Tree<'t>, positive: bool) -> Result<Vec<Term>> {
        let mut conjuncts = Vec::new();
        self.goal(goal, positive, &mut conjuncts)?;
        Ok(conjuncts)
    }

    fn call(
        &mut self,
        name: &str,
        goal: &Tree<'t>,
        positive: bool,
        out: &mut Vec<Term>,
    ) -> Result<()> {
        if let Some(call) = self.user_call(name, goal, out)? {
            self.assert(vec![call], positive, out);
            return Ok(());
        }
        match (name, &goal.parts[..]) {
            ("foreach" | "nforeach" | "exists" | "let", _) => {
                self.quantifier(name, goal, positive, out)
            }
            ("dec", [_, _]) if !self.predicates.program.is_typed => {
                self.assert(Vec::new(), positive, out);
                Ok(())
            }
            ("dec", [variables, of]) => {
                let sort = self.predicates.program.types.read(of)?.sort(self.terms, self.sorts);
                let mut tests = Vec::new();
                for variable in variables.one_or_list() {
                    let value = self.value(variable, out)?;
                    tests.push(self.predicates.type_test(self.terms, value, sort));
                }
                self.assert(tests, positive, out);
                Ok(())
            }
            (_, args) => match constraints::find(name) {
                Some((constraint, plain)) if constraint.arguments.len() == args.len() => self
                    .in_model(out, |this, group, out| {
                        let mut conjuncts = this.constraint(constraint, args, group, out)?;
                        if positive != plain
                            && this.predicates.is_marked
                            && this.typing.is_none_or(|it| !it.is_inferred)
                        {
                            this.show_other_forms(&mut conjuncts);
                        }
                        this.assert(conjuncts, positive == plain, out);
                        Ok(())
                    }),
                Some((constraint, _)) => {
                    let (wanted, found) = (constraint.arguments.len(), args.len());
                    let plural = if wanted == 1 { "" } else { "s" };
                    let message = format!("`{name}` takes {wanted} argument{plural}, not {found}");
                    refuse(&goal.span, message, "look for a missing or extra comma")
                }
                None => match (unknown(name, goal, self.predicates), &self.predicates.purpose) {
                    (Err(fault), Purpose::StableModels(warnings))
                        if name.starts_with(char::is_alphabetic) && !EFFECTS.contains(&name) =>
                    {
                        warnings.borrow_mut().push(Diagnostic {
                            message: fault.message + ", so it is false",
                            ..fault
                        });
                        let args = self.values(args, out)?;
                        let atom = Use::Member(self.terms.empty()).apply(self.terms, name, &args);
                        self.assert(vec![atom], positive, out);
                        Ok(())
                    }
                    (refusal, _) => refusal,
                },
            },
        }
    }

    /// An unchecked goal that denies a sort, as `ninteger(X)` does, writes a value outside it. This adds
    /// what the sort implies, that the value is not some atom, so that a [`Flow`](crate::flow::Flow)
    /// sees that form.
    fn show_other_forms(&mut self, denied: &mut Vec<Term>) {
        if let Some(&test) = denied.first().filter(|&&it| self.terms.op(it) == Op::Is) {
            let (value, other) = (self.terms.args(test)[0], self.terms.construct("other", &[]));
            let is_other = self.terms.equal(value, other);
            denied.push(self.terms.not(is_other));
        }
    }

    /// What the constraint says of its arguments. Their sort demands go to `out`.
    fn constraint(
        &mut self,
        constraint: &Constraint,
        args: &[Tree<'t>],
        group: &[Term],
        out: &mut Vec<Term>,
    ) -> Result<Vec<Term>> {
        let mut operands = Vec::with_capacity(args.len());
        for (arg, kind) in args.iter().zip(constraint.arguments) {
            let operand = match kind {
                Argument::Expression => Operand::Value(self.expression(arg, out)?),
                _ => self.operand(arg, out)?,
            };
            match (kind, &operand) {
                (Argument::Set, &Operand::Value(value)) => self.demand_set(value, out),
                (Argument::Integer, &Operand::Value(value)) => self.demand_integer(value, out),
                (Argument::Integer, _) => out.push(self.terms.truth(false)),
                _ => {}
            }
            operands.push(operand);
        }
        // An aggregate over the rule's own group can give values only as a set.
        if let ("in", [_, set], [_, ..]) = (constraint.name, &mut operands[..], group)
            && let Some(value) = self.finite(set)
            && free_variables(self.terms, &[value]).iter().any(|table| group.contains(table))
        {
            *set = Operand::Value(value);
        }
        if let Some(conjuncts) = self.by_membership(constraint.name, &operands, out) {
            return Ok(conjuncts);
        }
        let values: Vec<_> = operands.iter().map(|operand| self.as_value(operand, out)).collect();
        Ok((constraint.meaning)(self.terms, &values))
    }
}
