//! An explanation as plain text: each step once, with a number that later ones refer to.

use std::fmt::{self, Display, Formatter};

use super::document::{
    Action, Explanation, Formula, List, Refutation, Rules, Section, Step, Trace,
};

/// Cases that are nested deeper are indented no further. Their headings still place them.
const MAX_INDENT: usize = 40;

impl Display for Explanation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.problem)?;
        let mut page = Page { f, rules: &self.rules };
        for part in &self.parts {
            writeln!(page.f, "\n{}: {}", part.heading, part.verdict)?;
            part.source
                .iter()
                .flat_map(|it| it.lines())
                .try_for_each(|it| page.line(2, format_args!("| {it}")))?;
            page.line(2, &part.meaning)?;
            for section in &part.sections {
                match section {
                    Section::List(list) => page.list(2, list)?,
                    Section::Refutation(refutation) => page.refutation(2, refutation)?,
                    Section::Trace(trace) => page.trace(trace)?,
                    // The lists of the model say all that it shows.
                    Section::Graph(_) => {}
                }
            }
        }
        if !self.rules.is_empty() {
            writeln!(page.f, "\nRules used")?;
        }
        for (name, rule) in &self.rules {
            rule.figures
                .iter()
                .try_for_each(|figure| page.line(2, format_args!("{name}: {figure}")))?;
        }
        Ok(())
    }
}

fn joined(formulas: &[String], chosen: &[Formula], joint: &str) -> String {
    chosen.iter().map(|&place| formulas[place].as_str()).collect::<Vec<_>>().join(joint)
}

fn or_absurd(text: String) -> String {
    if text.is_empty() { "⊥".into() } else { text }
}

struct Page<'a, 'f> {
    f: &'a mut Formatter<'f>,
    rules: &'a Rules,
}

impl Page<'_, '_> {
    fn line(&mut self, indent: usize, text: impl Display) -> fmt::Result {
        writeln!(self.f, "{:indent$}{text}", "")
    }

    fn heading(&mut self, indent: usize, text: &str) -> fmt::Result {
        writeln!(self.f)?;
        self.line(indent, text)
    }

    fn list(&mut self, indent: usize, List { title, joint, rows }: &List) -> fmt::Result {
        if !rows.is_empty() {
            self.heading(indent, title)?;
        }
        rows.iter()
            .try_for_each(|(name, text)| self.line(indent + 2, format_args!("{name}{joint}{text}")))
    }

    fn side_condition(&mut self, indent: usize, rule: &str) -> fmt::Result {
        match self.rules[rule].condition {
            "" => Ok(()),
            condition => self.line(indent, format_args!("side condition: {condition}")),
        }
    }

    fn refutation(&mut self, indent: usize, refutation: &Refutation) -> fmt::Result {
        let Refutation { title, assumptions, formulas, steps, names } = refutation;
        self.list(indent, assumptions)?;
        self.heading(indent, title)?;
        let all = |chosen: &[Formula]| joined(formulas, chosen, ", ");
        let width = steps.len().to_string().len();
        let (indent, inner) = (indent + 2, indent + width + 6);
        for (step, number) in steps.iter().zip(1..) {
            let mut first =
                |text: String| self.line(indent, format_args!("{number:width$}. {text}"));
            match step {
                Step::Assumption(label, formula) => {
                    first(format!("{label}: {}", formulas[*formula]))?
                }
                Step::Rule(rule, premises, branches, remark) => {
                    let branches: Vec<_> = branches.iter().map(|branch| all(branch)).collect();
                    let instance =
                        format!("{} ⟹ {}", all(premises), or_absurd(branches.join("  |  ")));
                    first(format!("{rule}: {}", instance.trim_start()))?;
                    if !remark.is_empty() {
                        self.line(inner, remark)?;
                    }
                    self.side_condition(inner, rule)?;
                }
                Step::Lemma(clause, supposed, lines) => {
                    if clause.is_empty() {
                        first("contradiction".into())?;
                    } else {
                        first(format!("lemma: {}", joined(formulas, clause, "  |  ")))?;
                        self.line(inner, format_args!("suppose {}", all(supposed)))?;
                    }
                    for (step, adds) in lines {
                        self.line(
                            inner,
                            format_args!("by {}: {}", step + 1, or_absurd(all(adds))),
                        )?;
                    }
                }
            }
        }
        self.list(indent - 2, names)
    }

    fn trace(&mut self, Trace { note, formulas, nodes }: &Trace) -> fmt::Result {
        self.heading(2, "Rewriting")?;
        self.line(4, note)?;
        // For each node: its indentation, and if it is one of several cases, their heading.
        let mut places = vec![(4, None); nodes.len()];
        for (place, node) in nodes.iter().enumerate() {
            let (number, (indent, case)) = (place + 1, std::mem::take(&mut places[place]));
            let adds = joined(formulas, &node.adds, ", ");
            match case {
                Some(case) if adds.is_empty() => self.line(indent - 2, case)?,
                Some(case) => self.line(indent - 2, format_args!("{case}: {adds}"))?,
                None if adds.is_empty() => {}
                None => self.line(indent + 2, format_args!("gives {adds}"))?,
            }
            let text = match &node.action {
                Action::Rewrite(rule, constraint) => format!("{rule}: {}", formulas[*constraint]),
                Action::Split(formula) => format!("split: {}", formulas[*formula]),
                Action::Answer(text) => text.clone(),
                Action::Refuted(_) => "refuted by a tableau".into(),
                Action::Leaf(text) => text.to_string(),
            };
            self.line(indent, format_args!("{number}. {text}"))?;
            match &node.action {
                Action::Rewrite(rule, _) => self.side_condition(indent + 2, rule)?,
                Action::Refuted(refutation) => {
                    self.refutation(indent + 2, refutation)?;
                    writeln!(self.f)?;
                }
                _ => {}
            }
            match node.next[..] {
                [] if matches!(node.action, Action::Rewrite(..) | Action::Split(_)) => {
                    self.line(indent + 2, "gives ⊥")?
                }
                [only] => places[only].0 = indent,
                _ => {
                    for (&next, case) in node.next.iter().zip(1..) {
                        let heading = format!("case {case} of step {number}");
                        places[next] = (MAX_INDENT.min(indent + 2), Some(heading));
                    }
                }
            }
        }
        Ok(())
    }
}
