//! Tuples, and the relational operators as comprehensions over tuple patterns.

use syllog_logic::{Op, Symbol, Term};

use super::Result;
use super::context::{Context, Expression, Sort};
use super::lexer::{Place, Token};
use super::reader::{Reader, check_arity};
use super::sorts::{Shape, TUPLE};
use super::vocabulary::Operator;

/// The term and the sort of one component of a tuple.
type Component = (Term, Sort);

impl Context {
    /// The hidden symbols that give the components of the results of a symbol.
    pub fn selectors_of(&mut self, symbol: Symbol) -> Vec<Symbol> {
        if let Some(known) = self.selectors.get(&symbol) {
            return known.clone();
        }
        let (declaration, domain) =
            (self.terms.declaration(symbol).clone(), self.domain(symbol).to_vec());
        let mut selectors = Vec::new();
        for (index, sort) in self.terms.args(declaration.sort).to_vec().into_iter().enumerate() {
            let selector = self.declare(&format!("{}@{index}", declaration.name), &domain, sort);
            self.selected.insert(selector, (symbol, index));
            selectors.push(selector);
        }
        self.selectors.insert(symbol, selectors.clone());
        selectors
    }

    /// A well-formed term of a tuple sort as a literal tuple. Only a literal, an `ite` and an
    /// application have such a sort, since a bound tuple is a literal tuple of variables.
    pub fn literal_tuple(&mut self, term: Term) -> Term {
        if let Some(&known) = self.literal_tuples.get(&term) {
            return known;
        }
        let args = self.terms.args(term).to_vec();
        let components: Vec<Term> = match (self.terms.op(term), &*args) {
            (Op::Apply(symbol), _) => {
                let selectors = self.selectors_of(symbol).into_iter();
                selectors.map(|selector| self.terms.apply(selector, &args)).collect()
            }
            (Op::Ite, &[test, a, b]) => {
                let [a, b] = [a, b].map(|case| self.literal_tuple(case));
                let [a, b] = [a, b].map(|case| self.terms.args(case).to_vec());
                a.into_iter().zip(b).map(|(a, b)| self.terms.ite(test, a, b)).collect()
            }
            _ => return term,
        };
        self.work += components.len();
        let literal = self.terms.construct(TUPLE, &components);
        self.literal_tuples.insert(term, literal);
        literal
    }
}

/// The variables of a relational comprehension and the memberships that generate them.
#[derive(Default)]
struct Rows {
    variables: Vec<Term>,
    conditions: Vec<Term>,
}

impl Reader<'_, '_> {
    fn tuple(&mut self, components: &[Component], at: Place) -> Result<Expression> {
        let (terms, sorts): (Vec<_>, Vec<_>) = components.iter().copied().unzip();
        let sort = self.context.tuple_of(&sorts, at)?;
        Ok(Expression::new(self.context.terms.construct(TUPLE, &terms), sort, at))
    }

    fn components(&mut self, tuple: &Expression) -> Result<Vec<Component>> {
        let Shape::Tuple(sorts) = self.context.shape(tuple.sort) else {
            return Err(self.mismatch(tuple, "a tuple"));
        };
        let (sorts, literal) = (sorts.to_vec(), self.context.literal_tuple(tuple.term));
        Ok(self.context.terms.args(literal).iter().copied().zip(sorts).collect())
    }

    /// A tuple of the relation, of new variables but for a first component that is given.
    fn row(
        &mut self,
        rows: &mut Rows,
        relation: &Expression,
        first: Option<Component>,
    ) -> Result<Vec<Component>> {
        let Shape::Tuple(sorts) = self.context.shape(self.member_sort(relation)?) else {
            return Err(self.mismatch(relation, "a relation"));
        };
        if let Some((_, sort)) = first.filter(|(_, sort)| sorts.first() != Some(sort)) {
            let sort = self.context.sort_text(sort);
            return Err(
                self.mismatch(relation, &format!("a relation whose first column is `{sort}`"))
            );
        }
        let mut row = Vec::from_iter(first);
        let others = sorts[row.len()..].to_vec();
        for sort in others {
            row.push((self.context.pattern(sort, &mut rows.variables), sort));
        }
        let (pattern, set) = (self.tuple(&row, relation.at)?.term, self.value(relation)?);
        rows.conditions.push(self.context.terms.member(pattern, set));
        Ok(row)
    }

    fn relation(&mut self, rows: &Rows, row: &[Component], at: Place) -> Result<Expression> {
        let element = self.tuple(row, at)?;
        let term = self.context.comprehension(element.term, &rows.variables, &rows.conditions);
        Ok(Expression::new(term, self.context.set_of(element.sort, at)?, at))
    }

    pub fn apply_to_tuples(
        &mut self,
        operator: Operator,
        head: Token<'_>,
        args: &[Expression],
    ) -> Result<Expression> {
        let mut rows = Rows::default();
        let row = match (operator, args) {
            (Operator::Tuple | Operator::Unit, _) => {
                let components = args.iter().map(|arg| Ok((self.value(arg)?, arg.sort)));
                let components = components.collect::<Result<Vec<_>>>()?;
                return self.tuple(&components, head.at);
            }
            (Operator::Transpose, [relation]) => {
                self.row(&mut rows, relation, None)?.into_iter().rev().collect()
            }
            (Operator::Product, [a, b]) => {
                [self.row(&mut rows, a, None)?, self.row(&mut rows, b, None)?].concat()
            }
            (Operator::Identity, [relation]) => match *self.row(&mut rows, relation, None)? {
                [only] => vec![only, only],
                _ => return Err(self.mismatch(relation, "a relation with one column")),
            },
            (Operator::Join, [a, b]) => {
                let mut row = self.row(&mut rows, a, None)?;
                let shared =
                    row.pop().ok_or_else(|| self.mismatch(a, "a relation with a column"))?;
                row.extend(&self.row(&mut rows, b, Some(shared))?[1..]);
                if row.is_empty() {
                    return Err(self.mismatch(b, "a relation with two columns or more"));
                }
                row
            }
            _ => return Err(head.at.unsupported(&format!("`{}` in this position", head.text))),
        };
        self.relation(&rows, &row, head.at)
    }

    /// A selection, update or projection, from after its name.
    pub fn indexed_by_components(&mut self, name: Token<'_>) -> Result<Expression> {
        let projects = name.text.ends_with(".project");
        let mut indices = Vec::new();
        while if projects { self.lexer.peek() != Some(b')') } else { indices.is_empty() } {
            indices.push(self.lexer.count()?);
        }
        self.lexer.close()?;
        let (args, arity) = (self.arguments()?, 1 + usize::from(name.text == "tuple.update"));
        check_arity(name, (arity, arity), args.len())?;
        let mut rows = Rows::default();
        let mut components = match name.text {
            "rel.project" => self.row(&mut rows, &args[0], None)?,
            _ => self.components(&args[0])?,
        };
        let missing = |index| {
            let hint = format!("there are {} components, counted from 0", components.len());
            name.at.fault(format!("the tuple has no component {index}"), hint)
        };
        let chosen = indices.iter().map(|&i| components.get(i).copied().ok_or_else(|| missing(i)));
        let chosen = chosen.collect::<Result<Vec<_>>>()?;
        match name.text {
            "rel.project" => self.relation(&rows, &chosen, name.at),
            "tuple.project" => self.tuple(&chosen, name.at),
            "tuple.update" => {
                self.check_sort(&args[1], chosen[0].1)?;
                components[indices[0]].0 = self.value(&args[1])?;
                self.tuple(&components, name.at)
            }
            _ => {
                let (term, sort) = chosen[0];
                // These are the components of a tuple that is no literal, also after an update.
                let op = self.context.terms.op(term);
                if op == Op::Ite
                    || matches!(op, Op::Apply(it) if self.context.selected.contains_key(&it))
                {
                    self.context.note_implicit_variable(Some(term), sort);
                }
                Ok(Expression::new(term, sort, name.at))
            }
        }
    }
}
