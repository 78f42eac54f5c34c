//! Gives the theories of a search their turns, and keeps count of what each does.

use std::time::Instant;

use syllog_logic::Terms;

use crate::core::{Atoms, Candidate, Core, Stage, Theory, Topic};
use crate::egraph::Egraph;
use crate::proof::{Proof, Step};
use crate::sat::{Clause, Explain, Lit, Reason};
use crate::statistics::Tally;
use crate::{Limits, Unknown};

pub struct Panel {
    theories: Vec<Box<dyn Theory>>,
    /// By topic: a bit for the place of each theory that wants it.
    listeners: [u32; Topic::ALL.len()],
    /// One for each theory and last one for the core, if statistics are wanted.
    tallies: Vec<Tally>,
    /// When the current run began.
    since: Option<Instant>,
    /// The instances that the tallies hold or have handed in.
    counted: u64,
}

impl Panel {
    pub fn new(theories: Vec<Box<dyn Theory>>, limits: &Limits) -> Self {
        let names = theories.iter().map(|theory| theory.name()).chain(["core"]);
        let tallies = names.filter(|_| limits.statistics.is_some()).map(Tally::new).collect();
        let listeners = Topic::ALL.map(|topic| {
            let places = (0..theories.len()).filter(|&it| theories[it].topics().contains(&topic));
            places.map(|place| 1 << place).sum()
        });
        Self { theories, listeners, tallies, since: None, counted: 0 }
    }

    #[inline]
    fn turn<T>(
        &mut self,
        place: usize,
        core: &mut Core,
        act: impl FnOnce(&mut dyn Theory, &mut Core) -> T,
    ) -> T {
        core.speaker = place as u8;
        let Some(tally) = self.tallies.get_mut(place) else {
            return act(&mut *self.theories[place], core);
        };
        let (start, instances) = (Instant::now(), core.instances);
        let result = act(&mut *self.theories[place], core);
        tally.time += start.elapsed();
        tally.instances += core.instances - instances;
        result
    }

    #[inline]
    fn listening(&self, topic: Topic) -> impl Iterator<Item = usize> + use<> {
        let mut left = self.listeners[topic as usize];
        std::iter::from_fn(move || {
            let place = std::num::NonZero::new(left)?.trailing_zeros();
            left &= left - 1;
            Some(place as usize)
        })
    }

    /// Lets each theory hear what was announced.
    #[inline]
    pub fn tell(&mut self, core: &mut Core) {
        while let Some(event) = core.next_event() {
            for place in self.listening(event.topic()) {
                self.turn(place, core, |theory, core| theory.hear(core, event));
            }
        }
    }

    /// Propagates until nothing is left, or gives a clause whose literals are all false.
    pub fn propagate(&mut self, core: &mut Core) -> Result<(), Clause> {
        'again: loop {
            self.tell(core);
            core.propagate().inspect_err(|_| self.count_conflict(self.theories.len()))?;
            for place in self.listening(Topic::Trail) {
                let outcome = self.turn(place, core, |theory, core| theory.propagate(core));
                if outcome.inspect_err(|_| self.count_conflict(place))? {
                    continue 'again;
                }
            }
            return Ok(());
        }
    }

    fn count_conflict(&mut self, place: usize) {
        if let Some(tally) = self.tallies.get_mut(place) {
            tally.conflicts += 1;
        }
    }

    /// The first answer, from the last theory backward.
    pub fn first<T>(
        &mut self,
        core: &mut Core,
        ask: impl Fn(&mut dyn Theory, &mut Core) -> Option<T>,
    ) -> Option<T> {
        let answer = (0..self.theories.len()).rev().find_map(|place| self.turn(place, core, &ask));
        self.tell(core);
        answer
    }

    /// Gives each theory a turn.
    pub fn each(&mut self, core: &mut Core, mut act: impl FnMut(&mut dyn Theory, &mut Core)) {
        (0..self.theories.len()).for_each(|place| self.turn(place, core, &mut act));
        self.tell(core);
    }

    /// Whether the candidate passes a stage. All debts are paid at once.
    pub fn check(
        &mut self,
        core: &mut Core,
        stage: Stage,
        candidate: &mut Candidate,
    ) -> Result<bool, Unknown> {
        let mut passes = true;
        for place in 0..self.theories.len() {
            if passes || stage == Stage::Debts {
                passes &=
                    self.turn(place, core, |theory, core| theory.check(core, stage, candidate))?;
                self.tell(core);
            }
        }
        Ok(passes)
    }

    pub fn reach(&mut self, level: u32, cut: usize) {
        self.theories.iter_mut().for_each(|theory| theory.reach(level, cut));
    }

    /// What explains the literals that have no clause as their reason.
    pub fn reasons<'a>(
        &'a mut self,
        terms: &'a mut Terms,
        atoms: &'a Atoms,
        egraph: &'a mut Egraph,
    ) -> impl Explain {
        Reasons { theories: &mut self.theories, terms, atoms, egraph }
    }

    pub fn start(&mut self, core: &Core) {
        self.since = core.limits.statistics.as_ref().map(|_| Instant::now());
    }

    /// Hands in the tallies. What no theory has used is the core's.
    pub fn stop(&mut self, core: &Core) {
        let (Some(statistics), Some(since), [theories @ .., own]) =
            (&core.limits.statistics, self.since, &mut self.tallies[..])
        else {
            return;
        };
        own.time = since.elapsed().saturating_sub(theories.iter().map(|it| it.time).sum());
        own.instances =
            core.instances - self.counted - theories.iter().map(|it| it.instances).sum::<u64>();
        self.counted = core.instances;
        self.tallies
            .iter_mut()
            .for_each(|tally| statistics.add(std::mem::replace(tally, Tally::new(tally.name))));
    }
}

struct Reasons<'a> {
    theories: &'a mut [Box<dyn Theory>],
    terms: &'a mut Terms,
    atoms: &'a Atoms,
    egraph: &'a mut Egraph,
}

impl Explain for Reasons<'_> {
    fn explain(
        &mut self,
        lit: Lit,
        reason: Reason,
        proof: &mut Proof,
        clause: &mut Vec<Lit>,
    ) -> Step {
        match reason {
            Reason::Theory(place, number) => self.theories[usize::from(place)]
                .explain(number, self.terms, self.atoms, proof, clause),
            _ => self.egraph.explain(self.terms, self.atoms.formulas(), lit, proof, clause),
        }
    }
}
