//! What the tableau has done and has yet to do on the current branch. Backtracking restores it.

use syllog_logic::Term;

use super::Span;
use crate::sat::Lit;
use crate::undo::{Cursor, Lists, Marks, Queue, QueueMark, Undoable};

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
    /// Tell the theory that set this task of the literal and its own number, as an [`Event::Due`](super::Event).
    Call(Lit, u32),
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
    /// How many merges of the congruence closure were followed.
    pub merges: Cursor,
    /// The sets that a bound variable ranges over.
    pub ranges: Marks<Term>,
    levels: Vec<Level>,
}

impl Branch {
    pub fn push(&mut self, tier: Tier, task: Task) {
        self.queues[2 * tier as usize].push(task);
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

#[derive(Debug)]
struct Level {
    queues: [QueueMark; QUEUES],
    sizes: [usize; 7],
}

impl Branch {
    fn parts(&mut self) -> [&mut dyn Undoable; 7] {
        let Self { active, touched, elements, watched, members, merges, ranges, .. } = self;
        [active, touched, elements, watched, members, merges, ranges]
    }

    pub fn push_level(&mut self) {
        let queues = self.queues.each_ref().map(Queue::mark);
        let sizes = self.parts().map(|part| part.size());
        self.levels.push(Level { queues, sizes });
    }

    pub fn backtrack(&mut self, level: u32) {
        let Some(saved) = self.levels.drain(level as usize..).next() else { return };
        self.queues.iter_mut().zip(saved.queues).for_each(|(queue, mark)| queue.restore(mark));
        self.parts().into_iter().zip(saved.sizes).for_each(|(part, size)| part.shrink(size));
    }
}
