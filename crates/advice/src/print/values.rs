//! Values in the notation of {log} or of MLSS. Members come in one order whatever the store:
//! integers ascending, then the others by their text.

use syllog_logic::{Content, Declaration, Integer, Model, Set, Symbol, Terms, Value, Values};

use syllog_setlog::{CONS, NIL, STRING, TYPED, is_plain_atom};

/// Runs of at least this many integers are written as intervals.
const LONG_RUN: u8 = 16;

/// How values are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `{1,a,[b,{}]}` and `int(1,100)`. The {log} reader reads it back.
    Setlog,
    /// `{1, a, {b, ∅}}` and `{1..100}`. Values that are no sets are the urelements.
    Mlss,
}

/// A value as text, cut short after about `limit` bytes.
pub fn value(values: &Values, value: Value, notation: Notation, limit: usize) -> String {
    let mut printer = Printer { values, notation, limit, text: String::new() };
    printer.value(value);
    printer.text
}

/// `X = {a,b}`, or for a function `f(a) = b, f(_) = c`; `None` if the model lacks the symbol.
pub fn binding(
    terms: &Terms,
    model: &Model,
    symbol: Symbol,
    notation: Notation,
    limit: usize,
) -> Option<String> {
    let rows = rows(terms, model, symbol, notation, limit)?;
    Some(Vec::from_iter(rows.iter().map(|(left, right)| format!("{left} = {right}"))).join(", "))
}

/// The sides of each equation of a [`binding`]. Past about `limit` bytes, one row `f(…)`, `…` stands
/// for the rest of a table.
pub fn rows(
    terms: &Terms,
    model: &Model,
    symbol: Symbol,
    notation: Notation,
    limit: usize,
) -> Option<Vec<(String, String)>> {
    let (Declaration { name, arity, .. }, meaning) =
        (terms.declaration(symbol), model.symbols.get(&symbol)?);
    let printer =
        |text: &str| Printer { values: &model.values, notation, limit, text: text.into() };
    let (mut rows, mut length) = (Vec::new(), 0);
    for (args, &result) in &meaning.table {
        if length > limit {
            break;
        }
        let (mut call, result) = (printer(name), value(&model.values, result, notation, limit));
        call.arguments(args);
        length += call.text.len() + result.len();
        rows.push((call.text, result));
    }
    rows.sort_unstable();
    rows.extend((rows.len() < meaning.table.len()).then(|| (format!("{name}(…)"), "…".into())));
    let others = vec!["_"; *arity].join(printer("").comma());
    let others = if *arity == 0 { name.to_string() } else { format!("{name}({others})") };
    rows.push((others, value(&model.values, meaning.otherwise, notation, limit)));
    Some(rows)
}

/// An atom as the {log} reader reads it, in quotes where it must be.
pub fn atom(name: &str) -> String {
    if name == NIL || is_plain_atom(name) {
        return name.to_owned();
    }
    quoted(name, '\'')
}

pub(super) fn quoted(text: &str, quote: char) -> String {
    let escaped = text.chars().map(|character| match character {
        _ if character == '\\' || character == quote => format!("\\{character}"),
        _ if character.is_control() => format!("\\x{:x}\\", u32::from(character)),
        _ => character.to_string(),
    });
    format!("{quote}{}{quote}", escaped.collect::<String>())
}

/// An item between the braces of a set.
enum Member {
    Integer(Integer),
    Run(Integer, Integer),
}

struct Printer<'a> {
    values: &'a Values,
    notation: Notation,
    limit: usize,
    text: String,
}

impl Printer<'_> {
    fn comma(&self) -> &'static str {
        if self.notation == Notation::Setlog { "," } else { ", " }
    }

    /// Writes the items with separators, up to the limit. Returns where each whole item stands.
    fn each<T>(
        &mut self,
        items: impl Iterator<Item = T>,
        separator: &str,
        write: impl Fn(&mut Self, T),
    ) -> Vec<syllog_text::Span> {
        let mut spans = Vec::new();
        for item in items {
            self.text += if spans.is_empty() { "" } else { separator };
            let start = self.text.len();
            if start > self.limit {
                self.text += "…";
                break;
            }
            write(self, item);
            spans.push(start..self.text.len());
        }
        spans
    }

    fn sorted<T>(
        &mut self,
        items: impl Iterator<Item = T>,
        separator: &str,
        write: impl Fn(&mut Self, T),
    ) {
        let spans = self.each(items, separator, write);
        if let [first, .., last] = &spans[..] {
            let mut texts: Vec<_> = spans.iter().map(|span| &self.text[span.clone()]).collect();
            texts.sort_unstable();
            let joined = texts.join(separator);
            self.text.replace_range(first.start..last.end, &joined);
        }
    }

    fn value(&mut self, value: Value) {
        match self.values.content(value) {
            Content::Integer(integer) => self.text += &integer.to_string(),
            Content::Set(set) => self.set(set),
            Content::Construct(name, args) if &**name == CONS && args.len() == 2 => {
                self.list(value)
            }
            Content::Construct(name, args)
                if &**name == TYPED
                    && args.len() == 2
                    && self.name(args[0]).is_some_and(|name| name != NIL)
                    && self.name(args[1]).is_some() =>
            {
                self.each(args.iter().copied(), TYPED, Self::value);
            }
            Content::Construct(name, args)
                if &**name == STRING && args.len() == 1 && self.name(args[0]).is_some() =>
            {
                self.text += &quoted(self.name(args[0]).unwrap_or_default(), '"');
            }
            Content::Construct(name, args) if args.is_empty() => self.text += &atom(name),
            Content::Construct(name, args) => {
                self.text += &if &**name == NIL { format!("'{NIL}'") } else { atom(name) };
                self.arguments(args);
            }
        }
    }

    /// The name of an atom.
    fn name(&self, value: Value) -> Option<&str> {
        match self.values.content(value) {
            Content::Construct(name, args) if args.is_empty() => Some(name),
            _ => None,
        }
    }

    fn arguments(&mut self, args: &[Value]) {
        self.text += "(";
        self.each(args.iter().copied(), self.comma(), Self::value);
        self.text += ")";
    }

    fn list(&mut self, mut rest: Value) {
        let values = self.values;
        let items = std::iter::from_fn(|| match values.content(rest) {
            Content::Construct(name, args) if &**name == CONS && args.len() == 2 => {
                rest = args[1];
                Some(args[0])
            }
            _ => None,
        });
        self.text += "[";
        self.each(items, self.comma(), Self::value);
        let is_closed = matches!(values.content(rest), Content::Construct(name, args) if &**name == NIL && args.is_empty());
        if !is_closed && !self.text.ends_with('…') {
            self.text += "|";
            self.each([rest].into_iter(), "", Self::value);
        }
        self.text += "]";
    }

    fn set(&mut self, set: &Set) {
        let is_setlog = self.notation == Notation::Setlog;
        let (mut listed, mut intervals) = (Vec::new(), Vec::new());
        for (mut low, high) in set.ranges() {
            if &high - &low + 1 < Integer::from(LONG_RUN) {
                while low <= high {
                    listed.push(Member::Integer(low.clone()));
                    low += 1;
                }
            } else if is_setlog {
                intervals.push(format!("int({low},{high})"));
            } else {
                listed.push(Member::Run(low, high));
            }
        }
        let lists_any = !listed.is_empty() || !set.others().is_empty();
        match &intervals[..] {
            [] if !lists_any && !is_setlog => self.text += "∅",
            [] => self.braces(&listed, set.others(), ""),
            [only] if !lists_any => self.text += only,
            [only] => self.braces(&listed, set.others(), &format!("/{only}")),
            // A set term has one tail, so two intervals need a property.
            _ => {
                self.text += "{X : X in ";
                self.each(intervals.iter(), " or X in ", |this, interval| this.text += interval);
                if lists_any {
                    self.text += " or X in ";
                    self.braces(&listed, set.others(), "");
                }
                self.text += "}";
            }
        }
    }

    fn braces(&mut self, integers: &[Member], others: &[Value], tail: &str) {
        self.text += "{";
        let written = self.each(integers.iter(), self.comma(), |this, member| match member {
            Member::Integer(integer) => this.text += &integer.to_string(),
            Member::Run(low, high) => this.text += &format!("{low}..{high}"),
        });
        if written.len() == integers.len() && !others.is_empty() {
            self.text += if integers.is_empty() { "" } else { self.comma() };
            self.sorted(others.iter().copied(), self.comma(), Self::value);
        }
        self.text += tail;
        self.text += "}";
    }
}
