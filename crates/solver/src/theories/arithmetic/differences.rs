//! Lets a [`Graph`] take the place of the simplex, for as long as each sum is a difference.

use syllog_logic::Integer;

use super::graph::{Graph, MAX_NODES, MAX_WEIGHT, Node};
use super::hulls::Case;
use super::{Arithmetic, Variable};
use crate::core::Turn;
use crate::ratio::Ratio;
use crate::sat::{Clause, Lit};
use crate::simplex::{Side, Var};

const MAX_GUESSES: usize = 4;

#[derive(Debug)]
pub struct Differences {
    pub graph: Graph,
    /// By variable: it is the first node minus the second.
    ends: Vec<[Node; 2]>,
}

fn difference(variable: &Variable) -> Option<[Var; 2]> {
    match &variable.summands[..] {
        [(a, one), (b, other)] if one.is_one() && *other == Integer::NEG_ONE => Some([*a, *b]),
        _ => None,
    }
}

impl Differences {
    /// Takes the next variable, if it can.
    fn admit(&mut self, variable: &Variable) -> bool {
        let [a, b] = match difference(variable) {
            Some(leaves) => leaves.map(|leaf| self.ends[leaf][0]),
            None if variable.summands.is_empty() && self.graph.has_room() => {
                [self.graph.new_node(), 0]
            }
            None => return false,
        };
        self.graph.follow(a, b, self.ends.len());
        self.ends.push([a, b]);
        true
    }
}

impl Arithmetic {
    /// Gives the newest variable to the graph, or else goes back to the simplex.
    pub(super) fn admit_newest(&mut self) {
        let newest = &self.variables[self.variables.len() - 1];
        if self.differences.as_mut().is_some_and(|it| !it.admit(newest)) {
            self.drop_graph();
        }
    }

    fn drop_graph(&mut self) {
        self.inform_simplex();
        self.differences = None;
    }

    /// Gives the simplex the bounds and the values of the graph.
    pub(super) fn inform_simplex(&mut self) {
        let Some(Differences { graph, ends }) = &self.differences else { return };
        let of_leaf = |leaf: Var| Integer::from(ends.get(leaf).map_or(0, |it| graph.value(it[0])));
        self.simplex.reset(self.variables.iter().enumerate().map(|(var, variable)| {
            let parts = variable.summands.iter().map(|(leaf, factor)| of_leaf(*leaf) * factor);
            Ratio::from(&parts.reduce(|a, b| a + b).unwrap_or_else(|| of_leaf(var)))
        }));
        for (var, variable) in self.variables.iter().enumerate() {
            for side in [Side::Lower, Side::Upper] {
                self.simplex.set_bound(var, side, variable.bound(side).map(|bound| &bound.value));
            }
        }
    }

    /// Gives the graph the values of the simplex.
    pub(super) fn inform_graph(&mut self) {
        let Some(Differences { graph, ends }) = &mut self.differences else { return };
        let leaves = ends.iter().enumerate().filter(|(_, ends)| ends[1] == 0);
        let values = leaves.map(|(var, _)| i64::try_from(self.simplex.value(var).floor()).ok());
        if let Some(values) = [Some(0)].into_iter().chain(values).collect() {
            graph.set_values(values);
        }
    }
}

impl Turn<'_, '_, Arithmetic> {
    /// At level 0, starts a graph if the problem suits one. Domains are better left to the sums.
    pub(super) fn start_graph(&mut self) {
        let variables = &self.own.variables;
        let (leaves, sums): (Vec<_>, Vec<_>) =
            variables.iter().partition(|variable| variable.summands.is_empty());
        if self.own.differences.is_some()
            || sums.is_empty()
            || leaves.len() >= MAX_NODES
            || leaves.iter().any(|leaf| leaf.is_labelled && leaf.domain.is_some())
            || sums.iter().any(|sum| difference(sum).is_none())
        {
            return;
        }
        let mut differences = Differences { graph: Graph::new(), ends: Vec::new() };
        variables.iter().for_each(|variable| _ = differences.admit(variable));
        self.own.differences = Some(differences);
        for var in 0..self.own.variables.len() {
            for side in [Side::Lower, Side::Upper] {
                // The simplex has found these bounds consistent. If not, it will say why.
                if self.add_edge(var, side).is_err() {
                    self.own.drop_graph();
                }
            }
        }
    }

    /// Tells the graph, if there is one, of the bound that a variable has now.
    pub(super) fn add_edge(&mut self, var: Var, side: Side) -> Result<(), Clause> {
        let Arithmetic { differences, variables, premises, .. } = &mut *self.own;
        let (Some(Differences { graph, ends }), Some(bound)) =
            (differences, variables[var].bound(side))
        else {
            return Ok(());
        };
        let fits = |weight: &i64| weight.unsigned_abs() <= MAX_WEIGHT as u64 && graph.has_room();
        let Some(value) = i64::try_from(&bound.value).ok().filter(fits) else {
            self.own.drop_graph();
            return Ok(());
        };
        let [a, b] = ends[var];
        let (a, b, weight) = if side == Side::Upper { (a, b, value) } else { (b, a, -value) };
        if !graph.add(a, b, weight, bound.lit) {
            let start = premises.len();
            premises.push((bound.lit, Integer::ONE));
            graph.path(b, a, &mut |lit| premises.push((lit, Integer::ONE)));
            return Err(self.arithmetic_conflict(start, None));
        }
        Ok(())
    }

    /// Bounds on differences that each case has tightened, but for those that follow from another.
    pub(super) fn guess_paths(&mut self, cases: &[Case], guesses: &mut Vec<Lit>) {
        let Some(Differences { graph, ends }) = &self.own.differences else { return };
        let weakest = |pair: &(Node, Node)| {
            let limit =
                cases.iter().try_fold(i64::MIN, |most, it| Some(most.max(*it.paths.get(pair)?)));
            Some((pair.0, pair.1, limit?))
        };
        let gives = |&(a, b, limit): &(Node, Node, i64), &(c, d, other): &(Node, Node, i64)| {
            graph.limit(c, a) + limit + graph.limit(b, d) <= other
        };
        let mut kept = Vec::new();
        for bound in cases[0].paths.keys().filter_map(weakest) {
            if !kept.iter().any(|old| gives(old, &bound)) {
                kept.retain(|old| !gives(&bound, old));
                kept.extend((kept.len() < MAX_GUESSES).then_some(bound));
            }
        }
        let term =
            |node| Some(self.own.variables[ends.iter().position(|it| *it == [node, 0])?].term);
        let named = kept.into_iter().filter_map(|(a, b, limit)| Some((term(a)?, term(b)?, limit)));
        for (a, b, limit) in named.collect::<Vec<_>>() {
            let limit = self.core.terms.integer(limit);
            let sum = self.core.terms.sum(&[b, limit]);
            guesses.push(self.at_most_lit(a, sum));
        }
    }

    /// Makes true the tightest literal that each new path implies.
    pub(super) fn propagate_paths(&mut self) -> Result<(), Clause> {
        loop {
            let Arithmetic { differences, variables, premises, .. } = &mut *self.own;
            let Some(Differences { graph, ends }) = differences else { return Ok(()) };
            let Some((a, b, var)) = graph.news.pop() else { return Ok(()) };
            let (side, value) = if a == ends[var][0] {
                (Side::Upper, graph.limit(a, b))
            } else {
                (Side::Lower, -graph.limit(a, b))
            };
            let implied = variables[var].implied(side, value.into());
            if let Some(lit) = implied.filter(|&lit| self.core.sat.value(lit).is_none()) {
                let start = premises.len();
                graph.path(a, b, &mut |lit| premises.push((lit, Integer::ONE)));
                self.deny(!lit, Integer::ONE, start, None)?;
            }
        }
    }
}
