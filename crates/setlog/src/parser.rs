//! Prolog terms under the operator table of {log}. No tree is deeper than `MAX_NESTING`.

use std::borrow::Cow;

use syllog_logic::Integer;

use super::lexer::{self, Token};
use syllog_text::Span;
use syllog_text::scanner::{Result, Scanner, check_nesting, cite, refuse};

/// A term as it was written.
#[derive(Clone, Debug)]
pub struct Tree<'t> {
    pub shape: Shape<'t>,
    pub parts: Vec<Tree<'t>>,
    pub span: Span,
    depth: u32,
}

#[derive(Clone, Debug)]
pub enum Shape<'t> {
    Variable(&'t str),
    Integer(Integer),
    /// A string.
    Text(Cow<'t, str>),
    /// A name applied to the parts; with none, an atom.
    Compound(Cow<'t, str>),
    /// The parts joined by `&`, `or` or `,`. A chain is flat, so its length is not nesting.
    Chain(&'t str),
    /// `[a,b]`, or with `open` `[a|Tail]`, where the tail is the last part.
    List {
        open: bool,
    },
    /// `{a,b}`, or with `open` `{a/Tail}`, where the tail is the last part.
    Set {
        open: bool,
    },
    /// `{Pattern : Goal}`.
    Intensional,
}

impl<'t> Tree<'t> {
    pub fn compound(&self) -> Option<(&str, &[Tree<'t>])> {
        match &self.shape {
            Shape::Compound(name) => Some((name, &self.parts)),
            _ => None,
        }
    }

    /// The tree and all its parts, in the order of the text.
    pub fn subtrees(&self) -> impl Iterator<Item = &Tree<'t>> {
        let mut open = vec![self];
        std::iter::from_fn(move || open.pop().inspect(|tree| open.extend(tree.parts.iter().rev())))
    }

    /// The items of a closed list, or else the tree itself.
    pub fn one_or_list(&self) -> &[Tree<'t>] {
        match self.shape {
            Shape::List { open: false } => &self.parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// The operator and its operands, if it is written infix and without parentheses.
    fn as_infix(&self) -> Option<(&str, &Tree<'t>, &Tree<'t>)> {
        let Some((name, [left, right])) = self.compound() else { return None };
        (left.span.start == self.span.start).then_some((name, left, right))
    }

    /// Whether this is `member/Tail` or `member\Tail`.
    fn has_tail(&self) -> bool {
        matches!(self.as_infix(), Some(("/" | "\\", ..)))
    }

    /// Whether an operator that binds less tightly has taken a tail, as in `1+1/Tail`.
    fn hides_a_tail(&self) -> bool {
        let mut open = vec![self];
        while let Some(tree) = open.pop_if(|tree| !tree.has_tail()) {
            match (tree.as_infix(), &tree.parts[..]) {
                (Some((_, left, right)), _) => open.extend([left, right]),
                (_, [operand]) if operand.span.end == tree.span.end => open.push(operand),
                _ => {}
            }
        }
        !open.is_empty() && !self.has_tail()
    }

    /// Whether this member of a set was likely meant as `Expression : Goal`. It then has a `:` that
    /// follows no atom, stands left of a comparison, or joins an operand to a call.
    fn hides_a_goal(&self) -> bool {
        let is_chain = matches!(self.shape, Shape::Chain(_));
        let first = self.parts.first().filter(|it| is_chain && it.span.start == self.span.start);
        let mut open = vec![(first.unwrap_or(self), false)];
        while let Some((tree, is_compared)) = open.pop() {
            let Some((name, left, right)) = tree.as_infix() else { continue };
            let joins_call =
                tree.span.start > self.span.start && matches!(right.compound(), Some((_, [_, ..])));
            if name == ":"
                && (is_compared || joins_call || !matches!(left.compound(), Some((_, []))))
            {
                return true;
            }
            let compares = infix(name).is_some_and(|(priority, ..)| priority == COMPARISON);
            open.extend([(left, is_compared || compares), (right, is_compared)]);
        }
        false
    }
}

const SENTENCE: u16 = 1200;
const ARGUMENT: u16 = 999;
const COMPARISON: u16 = 700;

/// The priority of an infix operator, and the highest priorities of its left and right operands.
fn infix(name: &str) -> Option<(u16, u16, u16)> {
    let xfx = |priority| (priority, priority - 1, priority - 1);
    let xfy = |priority| (priority, priority - 1, priority);
    let yfx = |priority| (priority, priority, priority - 1);
    Some(match name {
        ":-" | "-->" => xfx(1200),
        ";" => xfy(1100),
        "->" => xfy(1050),
        "," => xfy(1000),
        "implies" | "nimplies" => xfy(980),
        "or" => xfy(970),
        "&" => xfy(950),
        "=" | "neq" | "in" | "nin" | "ein" | "enin" | "is" | "<" | "=<" | ">" | ">=" | "=:="
        | "=\\=" | "\\=" | "==" | "\\==" | "=.." | "@<" | "@=<" | "@>" | "@>=" => xfx(COMPARISON),
        "with" => yfx(650),
        "+" | "-" | "/\\" | "\\/" | "xor" => yfx(500),
        "*" | "/" | "\\" | "//" | "div" | "mod" | "rem" | "<<" => yfx(400),
        ">>" => xfy(400),
        ":" => xfy(350),
        "**" => xfx(200),
        "^" => xfy(200),
        _ => return None,
    })
}

/// The priority of a prefix operator, and the highest priority of its operand.
fn prefix(name: &str) -> Option<(u16, u16)> {
    match name {
        ":-" | "?-" => Some((1200, 1199)),
        "neg" | "naf" | "not" | "cneg" | "\\+" => Some((900, 900)),
        "-" | "+" => Some((200, 200)),
        _ => None,
    }
}

pub fn is_operator(name: &str) -> bool {
    infix(name).is_some() || prefix(name).is_some()
}

pub struct Parser<'t> {
    scanner: Scanner<'t>,
    token: Token<'t>,
    span: Span,
    /// Where the token before `token` ends.
    consumed: usize,
    nesting: u32,
}

impl<'t> Parser<'t> {
    pub fn new(text: &'t str) -> Result<Self> {
        let mut scanner = Scanner { text, offset: 0 };
        let (token, span) = lexer::next(&mut scanner)?;
        Ok(Self { scanner, token, span, consumed: 0, nesting: 0 })
    }

    /// The next term and its full stop. With `bare`, the end of the text serves as one.
    pub fn sentence(&mut self, bare: bool) -> Result<Option<Tree<'t>>> {
        if self.token == Token::End {
            return Ok(None);
        }
        let tree = self.term(SENTENCE)?;
        if self.token != Token::FullStop && !(bare && self.token == Token::End) {
            return self.expected("an operator or a full stop");
        }
        self.advance()?;
        Ok(Some(tree))
    }

    fn advance(&mut self) -> Result<Token<'t>> {
        let (token, span) = lexer::next(&mut self.scanner)?;
        self.consumed = std::mem::replace(&mut self.span, span).end;
        Ok(std::mem::replace(&mut self.token, token))
    }

    fn accept(&mut self, sign: char) -> Result<bool> {
        Ok(self.token == Token::Punctuation(sign) && self.advance().map(|_| true)?)
    }

    fn close(&mut self, sign: char) -> Result<()> {
        if self.accept(sign)? { Ok(()) } else { self.expected(&format!("`{sign}`")) }
    }

    fn expected<T>(&self, what: &str) -> Result<T> {
        let hint = match self.token {
            Token::Atom("<=") => "write `=<`",
            Token::Atom("=>") => "write `>=` or `implies`",
            Token::Atom("!") => "the cut is not supported, and a disequality is written `neq`",
            Token::Atom("and" | "&&") => "goals are joined by `&`",
            Token::Atom("?-") => "end the query before this one with a full stop",
            Token::Atom(name) if infix(name).is_some() => "add an operand or parentheses",
            Token::Atom(name) if !name.starts_with(char::is_alphabetic) => {
                "signs that touch are one token: put a space between two operators"
            }
            Token::Punctuation('(') => "`(` follows a lower-case name with no space between",
            Token::End | Token::FullStop => "close every bracket, then end with a full stop",
            _ => "look for a missing comma, `&` or bracket",
        };
        let found = cite(&self.scanner.text[self.span.clone()]);
        refuse(&self.span, format!("expected {what}, found {found}"), hint)
    }

    fn tree(&self, shape: Shape<'t>, parts: Vec<Tree<'t>>, start: usize) -> Result<Tree<'t>> {
        let depth = parts.iter().map(|part| part.depth + 1).max().unwrap_or(0);
        let span = start..self.consumed;
        check_nesting(depth, &span)?;
        Ok(Tree { shape, parts, span, depth })
    }

    fn term(&mut self, limit: u16) -> Result<Tree<'t>> {
        let (left, priority) = self.operand(limit)?;
        self.operators(left, priority, limit)
    }

    /// Runs `parse` one level further in.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        check_nesting(self.nesting, &self.span)?;
        self.nesting += 1;
        let result = parse(self);
        self.nesting -= 1;
        result
    }

    fn operator(&self) -> &'t str {
        match self.token {
            Token::Atom(name) => name,
            Token::Punctuation(',') => ",",
            _ => "",
        }
    }

    /// Extends `left`, of priority `reached`, by infix operators up to the priority `limit`.
    fn operators(&mut self, mut left: Tree<'t>, mut reached: u16, limit: u16) -> Result<Tree<'t>> {
        while let Some((priority, left_limit, right_limit)) = infix(self.operator()) {
            if priority > limit || reached > left_limit {
                break;
            }
            let (name, start, mut parts) = (self.operator(), left.span.start, vec![left]);
            let shape = if matches!(name, "&" | "or" | ",") {
                while self.operator() == name {
                    self.advance()?;
                    parts.push(self.term(left_limit)?);
                }
                Shape::Chain(name)
            } else {
                self.advance()?;
                let (right, priority) = self.operand(right_limit)?;
                parts.push(match infix(self.operator()) {
                    Some((next, ..)) if next <= right_limit => {
                        self.nested(|this| this.operators(right, priority, right_limit))?
                    }
                    _ => right,
                });
                Shape::Compound(name.into())
            };
            (left, reached) = (self.tree(shape, parts, start)?, priority);
        }
        Ok(left)
    }

    /// A term that starts with no infix operator's left operand, and its priority.
    fn operand(&mut self, limit: u16) -> Result<(Tree<'t>, u16)> {
        if !self.at_term() {
            return self.expected("a term");
        }
        self.nested(|this| {
            let start = this.span.start;
            let (shape, parts) = match this.advance()? {
                Token::Variable(name) => (Shape::Variable(name), Vec::new()),
                Token::Integer(integer) => (Shape::Integer(integer), Vec::new()),
                Token::Text(text) => (Shape::Text(text), Vec::new()),
                Token::Atom(name) => return this.after_atom(name, start, limit),
                Token::Quoted(name) => (Shape::Compound(name), this.arguments()?),
                Token::Punctuation('[') => this.list()?,
                Token::Punctuation('{') => this.set()?,
                _ => {
                    let inner = this.term(SENTENCE)?;
                    this.close(')')?;
                    return Ok((Tree { span: start..this.consumed, ..inner }, 0));
                }
            };
            Ok((this.tree(shape, parts, start)?, 0))
        })
    }

    fn at_term(&self) -> bool {
        match self.token {
            Token::Punctuation(sign) => "([{".contains(sign),
            Token::FullStop | Token::End | Token::Atom("&") => false,
            _ => true,
        }
    }

    fn after_atom(&mut self, name: &'t str, start: usize, limit: u16) -> Result<(Tree<'t>, u16)> {
        let touches = self.span.start == self.consumed;
        if let ("-", true, Token::Integer(integer)) = (name, touches, &self.token) {
            let negative = Shape::Integer(-integer);
            self.advance()?;
            return Ok((self.tree(negative, Vec::new(), start)?, 0));
        }
        let is_call = touches && self.token == Token::Punctuation('(') && name != "?-";
        let before_infix = infix(self.operator()).is_some() && prefix(self.operator()).is_none();
        let (parts, priority) = match prefix(name) {
            Some((priority, inner)) if !is_call && !before_infix && self.at_term() => {
                (vec![self.term(inner.min(limit))?], priority.min(limit))
            }
            _ => (self.arguments()?, 0),
        };
        Ok((self.tree(Shape::Compound(name.into()), parts, start)?, priority))
    }

    /// The arguments in parentheses that touch the name before them, if there are any.
    fn arguments(&mut self) -> Result<Vec<Tree<'t>>> {
        if self.span.start != self.consumed || !self.accept('(')? {
            return Ok(Vec::new());
        }
        let first = self.term(ARGUMENT)?;
        let arguments = self.items(first)?;
        self.close(')')?;
        Ok(arguments)
    }

    fn items(&mut self, first: Tree<'t>) -> Result<Vec<Tree<'t>>> {
        let mut items = vec![first];
        while self.accept(',')? {
            items.push(self.term(ARGUMENT)?);
        }
        Ok(items)
    }

    /// Reads an optional `|Tail` and the closing bracket, and says whether there was a tail.
    fn tail(&mut self, items: &mut Vec<Tree<'t>>, bracket: char) -> Result<bool> {
        let open = self.accept('|')?;
        if open {
            items.push(self.term(ARGUMENT)?);
        }
        self.close(bracket)?;
        Ok(open)
    }

    fn list(&mut self) -> Result<(Shape<'t>, Vec<Tree<'t>>)> {
        if self.accept(']')? {
            return Ok((Shape::List { open: false }, Vec::new()));
        }
        let first = self.term(ARGUMENT)?;
        let mut items = self.items(first)?;
        Ok((Shape::List { open: self.tail(&mut items, ']')? }, items))
    }

    fn set(&mut self) -> Result<(Shape<'t>, Vec<Tree<'t>>)> {
        if self.accept('}')? {
            return Ok((Shape::Set { open: false }, Vec::new()));
        }
        let (first, priority) = self.operand(ARGUMENT)?;
        // After an atom, `:` builds a constant such as `colour:red`.
        if self.operator() == ":" && !matches!(first.compound(), Some((_, []))) {
            self.advance()?;
            let goal = self.term(SENTENCE)?;
            self.close('}')?;
            return Ok((Shape::Intensional, vec![first, goal]));
        }
        let first = self.operators(first, priority, ARGUMENT)?;
        let mut items = self.items(first)?;
        if let Some(item) = items.iter().find(|item| item.hides_a_goal()) {
            let hint =
                "write `ris(X in D, [Y], true, Y, Y is X+1)`, or put a member in parentheses";
            return refuse(&item.span, "only a pattern may stand before the `:` of a set", hint);
        }
        let mut open = self.tail(&mut items, '}')?;
        let last = items.len() - 1;
        if let Some(early) = items[..last].iter().find(|item| item.has_tail()) {
            let hint = "write `{a,b/Rest}`, or put parentheses around a member `(a/b)`";
            return refuse(&early.span, "the tail of a set comes after all its members", hint);
        }
        if !open && items[last].hides_a_tail() {
            let hint =
                "put parentheses around each member and around the tail, or write `|` before it";
            return refuse(
                &items[last].span,
                "this tail belongs to an operand, not to the set",
                hint,
            );
        }
        if let Some(last) = items.pop_if(|last| !open && last.has_tail()) {
            items.extend(last.parts);
            open = true;
        }
        Ok((Shape::Set { open }, items))
    }
}
