//! Containers that return to an earlier size in time proportional to what was added since.

use syllog_logic::Term;

const NONE: u32 = u32::MAX;

/// A list for each term.
#[derive(Debug)]
pub struct Lists<T> {
    newest: Vec<u32>,
    /// An item, its owner, and the item of that owner before it.
    entries: Vec<(T, Term, u32)>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { newest: Vec::new(), entries: Vec::new() }
    }
}

impl<T: Copy> Lists<T> {
    pub fn push(&mut self, owner: Term, item: T) {
        if self.newest.len() <= owner.index() {
            self.newest.resize(owner.index() + 1, NONE);
        }
        let before = std::mem::replace(&mut self.newest[owner.index()], self.entries.len() as u32);
        self.entries.push((item, owner, before));
    }

    /// The items of one owner, newest first.
    pub fn of(&self, owner: Term) -> impl Iterator<Item = T> {
        let mut place = self.newest.get(owner.index()).copied().unwrap_or(NONE);
        std::iter::from_fn(move || {
            let &(item, _, before) = self.entries.get(place as usize)?;
            place = before;
            Some(item)
        })
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn truncate(&mut self, len: usize) {
        for (_, owner, before) in self.entries.drain(len..).rev() {
            self.newest[owner.index()] = before;
        }
    }
}

/// An item with a small number of its own.
pub trait Indexed: Copy {
    fn index(self) -> usize;
}

impl Indexed for Term {
    fn index(self) -> usize {
        Term::index(self)
    }
}

/// A set that remembers the order of insertion.
#[derive(Debug)]
pub struct Marks<T> {
    marked: Vec<bool>,
    order: Vec<T>,
}

impl<T> Default for Marks<T> {
    fn default() -> Self {
        Self { marked: Vec::new(), order: Vec::new() }
    }
}

impl<T: Indexed> Marks<T> {
    /// Whether the item is new.
    pub fn insert(&mut self, item: T) -> bool {
        if self.marked.len() <= item.index() {
            self.marked.resize(item.index() + 1, false);
        }
        let is_new = !std::mem::replace(&mut self.marked[item.index()], true);
        if is_new {
            self.order.push(item);
        }
        is_new
    }

    pub fn contains(&self, item: T) -> bool {
        self.marked.get(item.index()) == Some(&true)
    }

    pub fn items(&self) -> &[T] {
        &self.order
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn truncate(&mut self, len: usize) {
        for item in self.order.drain(len..) {
            self.marked[item.index()] = false;
        }
    }
}

/// A first-in, first-out queue that can put back what was taken.
#[derive(Debug)]
pub struct Queue<T> {
    items: Vec<T>,
    taken: usize,
}

/// A state of a [`Queue`].
#[derive(Clone, Copy, Debug, Default)]
pub struct QueueMark {
    len: u32,
    taken: u32,
}

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Self { items: Vec::new(), taken: 0 }
    }
}

impl<T: Copy> Queue<T> {
    pub fn push(&mut self, item: T) {
        self.items.push(item);
    }

    pub fn peek(&self) -> Option<T> {
        self.items.get(self.taken).copied()
    }

    pub fn pop(&mut self) -> Option<T> {
        self.peek().inspect(|_| self.taken += 1)
    }

    pub fn mark(&self) -> QueueMark {
        QueueMark { len: self.items.len() as u32, taken: self.taken as u32 }
    }

    pub fn restore(&mut self, mark: QueueMark) {
        self.items.truncate(mark.len as usize);
        self.taken = mark.taken as usize;
    }
}

/// How far a list has been read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor(pub usize);

impl Cursor {
    pub fn len(self) -> usize {
        self.0
    }

    pub fn truncate(&mut self, len: usize) {
        self.0 = len;
    }
}
