//! The core logic of Syllog: terms, values, and what a term means.
//!
//! Every input language is translated into this logic, so there is one checker and one soundness
//! argument. The crate is part of the trusted kernel.
//!
//! A **value** is an integer, a constructor applied to values, or a finite set of values.
//! Membership and "is an argument of" are together well founded. [`Op`] lists the operators and
//! says what each means, and the [`Evaluator`] computes that meaning in a [`Model`].
//!
//! ```
//! use syllog_logic::{Evaluator, Model, Terms};
//!
//! let mut terms = Terms::new();
//! let (one, two) = (terms.integer(1), terms.integer(2));
//! let (left, right) = (terms.enumerate(&[one, two, one]), terms.enumerate(&[two, one]));
//! let same = terms.equal(left, right);
//! assert_eq!(Evaluator::new(&terms, &mut Model::default()).holds(same), Ok(true));
//! ```

mod binder;
mod build;
mod eval;
mod meter;
mod model;
mod op;
mod query;
mod set;
mod shape;
mod stack;
mod terms;
mod value;

pub use binder::Generator;
/// An integer of any size.
pub use dashu_int::IBig as Integer;
pub use eval::{EvalError, Evaluator};
pub use meter::{Meter, long_words, product_work};
pub use model::{Interpretation, Model};
pub use op::{Kind, Name, Numeral, Op, Predicate, Symbol};
pub use query::{Query, Statement};
pub use set::Set;
pub use shape::{Shape, shape};
pub use stack::with_deep_stack;
pub use terms::{Declaration, Definition, MAX_DEPTH, Term, Terms};
pub use value::{Content, Value, Values};
