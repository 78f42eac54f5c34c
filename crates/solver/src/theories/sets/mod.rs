//! Finite sets: membership, inclusion and extensionality, for `∪`, `∩`, `\` and listed sets.

mod circuit;
mod equations;
mod flow;
mod members;
mod tables;

use flow::Watcher;
use rustc_hash::FxHashMap;
use syllog_cert::Rule;
use syllog_logic::{Op, Term};

use crate::Unknown;
use crate::core::{Candidate, Core, Detour, Event, Stage, Task, Theory, Topic, Turn};
use crate::egraph::Edge;
use crate::sat::Lit;
use crate::undo::{Levels, Lists, Marks};

#[derive(Default)]
pub struct Sets {
    /// The task that a membership sets for a watcher.
    flows: FxHashMap<(Lit, Watcher), Task>,
    /// The memberships in compound sets that have their clauses.
    defined: Marks<Lit>,
    /// Those of this branch, and by set their places.
    watchers: Vec<Watcher>,
    watchers_of: Lists<u32>,
    /// Equal terms with no literal that says so, which were not known to be sets.
    unlinked: Vec<(Term, Term)>,
    /// By named element: its active memberships that a witness could take over.
    held: Lists<Term>,
    /// Whether the search has made a membership. A query without sets may get some by counting.
    is_awake: bool,
    levels: Levels<4>,
}

impl Sets {
    fn has_seen_sets(&mut self, core: &Core, event: Event) -> bool {
        self.is_awake |= matches!(event, Event::Atom(lit) if core.terms.op(core.atoms.formula(lit)) == Op::Member);
        self.is_awake
    }

    fn number(&mut self, watcher: Watcher) -> u32 {
        self.watchers.push(watcher);
        self.watchers.len() as u32 - 1
    }
}

impl Theory for Sets {
    fn name(&self) -> &'static str {
        "sets"
    }

    fn topics(&self) -> &'static [Topic] {
        &[Topic::Atom, Topic::Active, Topic::Merged, Topic::Due, Topic::Rare]
    }

    fn hear(&mut self, core: &mut Core, event: Event) {
        if !core.features.has_sets && !core.features.has_binders && !self.has_seen_sets(core, event)
        {
            return;
        }
        let mut turn = Turn { core, own: self };
        let Core { terms, atoms, .. } = &*turn.core;
        match event {
            Event::Atom(lit) => {
                if let (Op::Member, &[x, set]) =
                    (terms.op(atoms.formula(lit)), terms.args(atoms.formula(lit)))
                    && terms.op(set) == Op::Enumerate
                    && terms.args(set).is_empty()
                {
                    turn.core.by_rule(&[!lit], Rule::EmptyElim, &[x]);
                }
            }
            Event::Active(lit) => {
                let atom = atoms.formula(lit);
                match (terms.op(atom), terms.args(atom)) {
                    (Op::Member, _) => turn.activate_member(lit, atom),
                    (Op::Subset, _) => turn.activate_subset(lit, atom),
                    (Op::Equal, &[a, b]) => turn.activate_equal(lit, a, b),
                    (Op::Is, &[set, sort])
                        if lit.is_positive()
                            && terms.op(sort) == Op::SetSort
                            && sort != atoms.set_sort =>
                    {
                        turn.add_watcher(set, Watcher::Sort(lit))
                    }
                    _ => {}
                }
            }
            Event::Watched(set) => match terms.op(set) {
                Op::Enumerate => turn.list_members(set),
                Op::Union | Op::Intersection | Op::Difference => turn.watch_operands(set),
                _ => {}
            },
            Event::Merged(a, b, Edge::Literal(_)) => {
                turn.hand_over_all(a, b);
                turn.hand_over_all(b, a);
            }
            Event::Merged(a, b, edge) if edge.needs_values(terms, a) => turn.follow_merge(a, b),
            Event::Due(member, place) => turn.flow(member, turn.own.watchers[place as usize]),
            Event::Collided(lit) => turn.separate_sets(lit),
            _ => {}
        }
    }

    fn reach(&mut self, level: u32, _: usize) {
        self.levels.reach(
            level,
            [&mut self.watchers, &mut self.watchers_of, &mut self.unlinked, &mut self.held],
        );
    }

    fn detour(&mut self, core: &mut Core) -> Option<Detour> {
        let is_plain = !core.features.computes && !core.features.has_binders;
        (is_plain && Turn { core, own: self }.instantiate_for_witnesses())
            .then_some(Detour::Circuit)
    }

    fn check(&mut self, core: &mut Core, stage: Stage, _: &mut Candidate) -> Result<bool, Unknown> {
        let mut turn = Turn { core, own: self };
        Ok(stage != Stage::Debts || !turn.link_sets())
    }
}
