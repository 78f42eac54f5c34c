//! A generated formula or term, in no language yet.

/// An operator, a name or an integer, and its arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    pub head: &'static str,
    pub args: Vec<Tree>,
    /// The category of the grammar that the tree was grown for. Any other tree of that category may
    /// take its place. A fixed part of a production has none.
    pub category: Option<&'static str>,
}

impl Tree {
    pub fn of(head: &'static str, args: impl IntoIterator<Item = Tree>) -> Self {
        Self { head, args: args.into_iter().collect(), category: None }
    }

    /// Reads `word` or `(head argument …)`, as the grammars write them.
    pub fn parse(text: &'static str) -> Self {
        Self::take(&mut { text })
    }

    fn take(text: &mut &'static str) -> Self {
        let list = text.trim_start().strip_prefix('(');
        let rest = list.unwrap_or(text.trim_start());
        let (head, rest) = rest.split_at(rest.find([' ', ')']).unwrap_or(rest.len()));
        assert!(!head.is_empty(), "a grammar has a fault before `{rest}`");
        let mut args = Vec::new();
        *text = rest;
        if list.is_some() {
            while !text.starts_with(')') {
                args.push(Self::take(text));
            }
            *text = &text[1..];
        }
        Self { head, args, category: None }
    }

    /// The tree and all its parts, each before its arguments.
    pub fn parts(&self) -> impl Iterator<Item = &Tree> {
        let mut open = vec![self];
        std::iter::from_fn(move || open.pop().inspect(|tree| open.extend(tree.args.iter().rev())))
    }

    pub fn size(&self) -> usize {
        self.parts().count()
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.parts().any(|part| part.head == name)
    }

    /// Whether it is a variable of {log}.
    pub fn is_variable(&self) -> bool {
        self.head.starts_with(char::is_uppercase)
    }

    pub fn substitute(&mut self, name: &str, term: &Tree) {
        if self.head == name {
            *self = term.clone();
        } else {
            self.args.iter_mut().for_each(|arg| arg.substitute(name, term));
        }
    }

    /// The tree with another in the place of its part of this number.
    pub fn replacing(&self, number: usize, other: &Tree) -> Tree {
        let Some(mut number) = number.checked_sub(1) else { return other.clone() };
        let mut whole = self.clone();
        for arg in &mut whole.args {
            match number.checked_sub(arg.size()) {
                Some(later) => number = later,
                None => {
                    *arg = arg.replacing(number, other);
                    break;
                }
            }
        }
        whole
    }

    pub fn rename(&mut self, old: &str, new: &'static str) {
        if self.head == old {
            self.head = new;
        }
        self.args.iter_mut().for_each(|arg| arg.rename(old, new));
    }
}
