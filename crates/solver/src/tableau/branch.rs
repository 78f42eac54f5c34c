//! What the tableau has done and has yet to do on the current branch. Backtracking restores it.

use syllog_logic::Term;

use super::{Span, Watcher};
use crate::sat::Lit;
use crate::undo::{Cursor, Lists, Marks, Queue, QueueMark};

/// Something that the branch must do before it yields a model.
#[derive(Clone, Copy, Debug)]
pub enum Task {
    Done,
    /// Make the literal true and active.
    Need(Lit),
    /// Make one of two literals true and active.
    Either([Lit; 2]),
    /// Make one of these literals true and active.
    AnyOf(Span),
    /// Show a membership to a watcher of its set.
    Flow(Lit, Watcher),
}

/// How urgent a task is.
///
/// Most refutations follow one witness through the sets, while a model must place every element.
/// So the elements that the problem names wait until the witnesses have found no conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    /// The connectives, and the memberships of witnesses.
    Goal,
    /// The memberships of other elements.
    Named,
}

const QUEUES: usize = 4;

/// Each tier has a queue of new tasks, and after it one of those that wait for a decision.
#[derive(Clone, Copy, Debug)]
pub struct QueueId(usize);

impl QueueId {
    pub fn may_decide(self) -> bool {
        self.0 % 2 == 1
    }
}

#[derive(Debug, Default)]
pub struct Branch {
    queues: [Queue<Task>; QUEUES],
    pub active: Marks<Lit>,
    /// The terms that occur in an active literal.
    pub touched: Marks<Term>,
    /// The terms whose value must differ from that of every other class.
    pub elements: Marks<Term>,
    /// The compound sets whose active members must be all their members.
    pub watched: Marks<Term>,
    /// By set: its active memberships, and the active non-memberships of witnesses.
    pub members: Lists<Lit>,
    pub watchers: Lists<Watcher>,
    /// The active sort tests.
    pub sorts: Vec<Lit>,
    /// The active `distinct` formulas that are too long to expand.
    pub distinct: Vec<Term>,
    /// Equal terms with no literal that says so, which were not known to be sets.
    pub unlinked: Vec<(Term, Term)>,
    /// The quantifiers whose negations are active.
    pub universals: Vec<Term>,
    /// The watched comprehensions.
    pub comprehensions: Vec<Term>,
    /// The active non-memberships in comprehensions whose elements are patterns.
    pub outsiders: Vec<Lit>,
    /// The active quantifiers, and memberships in comprehensions.
    pub existentials: Vec<Lit>,
    /// The active calls of defined predicates, and their negations.
    pub calls: Vec<Lit>,
    /// The existentials that have their values, and the calls that are unfolded.
    pub served: Marks<Lit>,
    /// How many merges of the congruence closure were followed.
    pub merges: Cursor,
    /// The active disequalities of integers.
    pub disequalities: Vec<Lit>,
    /// The touched products of two unknowns.
    pub products: Vec<Term>,
    /// The touched sizes of sets.
    pub counted: Vec<Term>,
    /// The watched intervals that are counted, not listed.
    pub intervals: Vec<Term>,
    /// How many tasks of counting were set.
    pub recalled: Cursor,
    /// The sets that a bound variable ranges over.
    pub ranges: Marks<Term>,
    levels: Vec<Level>,
}

impl Branch {
    pub fn push(&mut self, tier: Tier, task: Task) {
        self.queues[2 * tier as usize].push(task);
    }

    /// Sets a task to show a membership to each watcher of its set that `wants` it.
    pub fn push_flows(
        &mut self,
        set: Term,
        member: Lit,
        tier: Tier,
        wants: fn(Watcher, Lit) -> bool,
    ) {
        for watcher in self.watchers.of(set).filter(|&watcher| wants(watcher, member)) {
            self.queues[2 * tier as usize].push(Task::Flow(member, watcher));
        }
    }

    pub fn has_sure_goal_task(&self) -> bool {
        self.queues[0].peek().is_some()
    }

    pub fn peek(&self) -> Option<(QueueId, Task)> {
        self.queues.iter().enumerate().find_map(|(id, queue)| Some((QueueId(id), queue.peek()?)))
    }

    pub fn pop(&mut self, queue: QueueId) {
        self.queues[queue.0].pop();
    }

    /// Moves the next task of a queue of new tasks to those that wait for a decision.
    pub fn postpone(&mut self, queue: QueueId) {
        if let Some(task) = self.queues[queue.0].pop() {
            self.queues[queue.0 + 1].push(task);
        }
    }
}

/// Saves and restores the queues, and the sizes of these fields.
macro_rules! levels {
    ($($field:ident)*) => {
        #[derive(Debug)]
        struct Level {
            queues: [QueueMark; QUEUES],
            $($field: u32,)*
        }

        impl Branch {
            pub fn push_level(&mut self) {
                let queues = self.queues.each_ref().map(Queue::mark);
                self.levels.push(Level { queues, $($field: self.$field.len() as u32,)* });
            }

            pub fn backtrack(&mut self, level: u32) {
                let Some(saved) = self.levels.drain(level as usize..).next() else { return };
                self.queues.iter_mut().zip(saved.queues).for_each(|(queue, mark)| queue.restore(mark));
                $(self.$field.truncate(saved.$field as usize);)*
            }
        }
    };
}

levels! {
    active touched elements watched members watchers sorts distinct unlinked merges universals comprehensions
    outsiders existentials calls served
    disequalities products counted intervals recalled ranges
}
