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

/// What can return to an earlier size.
pub trait Undoable {
    fn size(&self) -> usize;
    fn shrink(&mut self, size: usize);
}

impl Undoable for Cursor {
    fn size(&self) -> usize {
        self.0
    }

    fn shrink(&mut self, size: usize) {
        self.0 = size;
    }
}

impl<T> Undoable for Vec<T> {
    fn size(&self) -> usize {
        self.len()
    }

    fn shrink(&mut self, size: usize) {
        self.truncate(size);
    }
}

impl<T: Copy> Undoable for Lists<T> {
    fn size(&self) -> usize {
        self.entries.len()
    }

    fn shrink(&mut self, size: usize) {
        for (_, owner, before) in self.entries.drain(size..).rev() {
            self.newest[owner.index()] = before;
        }
    }
}

impl<T: Indexed> Undoable for Marks<T> {
    fn size(&self) -> usize {
        self.order.len()
    }

    fn shrink(&mut self, size: usize) {
        for item in self.order.drain(size..) {
            self.marked[item.index()] = false;
        }
    }
}

/// The sizes that `N` containers had before each decision.
#[derive(Debug)]
pub struct Levels<const N: usize>(Vec<[usize; N]>);

impl<const N: usize> Default for Levels<N> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<const N: usize> Levels<N> {
    /// Goes on to the next level, or back to an earlier one.
    #[inline]
    pub fn reach(&mut self, level: u32, parts: [&mut dyn Undoable; N]) {
        if level as usize > self.0.len() {
            self.0.push(parts.map(|part| part.size()));
        } else if let Some(sizes) = self.0.drain(level as usize..).next() {
            parts.into_iter().zip(sizes).for_each(|(part, size)| part.shrink(size));
        }
    }
}
