//! The names of the built-in operators, and of the features that are refused.

/// A built-in function or constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Truth(bool),
    Not,
    And,
    Or,
    Xor,
    Implies,
    Equal,
    Distinct,
    Ite,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Absolute,
    Compare { strict: bool, descending: bool },
    Empty,
    Universe,
    Singleton,
    Insert,
    Union,
    Intersection,
    Difference,
    Complement,
    Member,
    Subset,
    Cardinality,
    IsEmpty,
    IsSingleton,
    Range,
    Filter,
    Map,
    All,
    Any,
    Comprehension,
    Tuple,
    Unit,
    Join,
    Transpose,
    Product,
    Identity,
}

impl Operator {
    /// The operator with this name in SMT-LIB or cvc5. Such a name cannot be declared.
    pub fn standard(name: &str) -> Option<Self> {
        Some(match name {
            "true" => Self::Truth(true),
            "false" => Self::Truth(false),
            "not" => Self::Not,
            "and" => Self::And,
            "or" => Self::Or,
            "xor" => Self::Xor,
            "=>" => Self::Implies,
            "=" => Self::Equal,
            "distinct" => Self::Distinct,
            "ite" => Self::Ite,
            "+" => Self::Add,
            "-" => Self::Subtract,
            "*" => Self::Multiply,
            "div" => Self::Divide,
            "mod" => Self::Modulo,
            "abs" => Self::Absolute,
            "<" => Self::Compare { strict: true, descending: false },
            "<=" => Self::Compare { strict: false, descending: false },
            ">" => Self::Compare { strict: true, descending: true },
            ">=" => Self::Compare { strict: false, descending: true },
            "set.empty" => Self::Empty,
            "set.universe" => Self::Universe,
            "set.singleton" => Self::Singleton,
            "set.insert" => Self::Insert,
            "set.union" => Self::Union,
            "set.inter" => Self::Intersection,
            "set.minus" => Self::Difference,
            "set.complement" => Self::Complement,
            "set.member" => Self::Member,
            "set.subset" => Self::Subset,
            "set.card" => Self::Cardinality,
            "set.is_empty" => Self::IsEmpty,
            "set.is_singleton" => Self::IsSingleton,
            "set.filter" => Self::Filter,
            "set.map" => Self::Map,
            "set.all" => Self::All,
            "set.some" => Self::Any,
            "set.comprehension" => Self::Comprehension,
            "tuple" => Self::Tuple,
            "tuple.unit" => Self::Unit,
            "rel.join" => Self::Join,
            "rel.transpose" => Self::Transpose,
            "rel.product" => Self::Product,
            "rel.iden" => Self::Identity,
            _ => return None,
        })
    }

    /// The operator with this name in any dialect. A declaration shadows CVC4's and Z3's names.
    pub fn named(name: &str) -> Option<Self> {
        Self::standard(name).or_else(|| {
            Some(match name {
                "emptyset" => Self::Empty,
                "univset" => Self::Universe,
                "singleton" => Self::Singleton,
                "insert" => Self::Insert,
                "union" => Self::Union,
                "intersection" | "set.intersect" => Self::Intersection,
                "setminus" | "set.difference" => Self::Difference,
                "complement" => Self::Complement,
                "member" | "set.in" => Self::Member,
                "subset" => Self::Subset,
                "card" | "set.size" => Self::Cardinality,
                "is_singleton" => Self::IsSingleton,
                "set.range" => Self::Range,
                "comprehension" => Self::Comprehension,
                "mkTuple" => Self::Tuple,
                "join" => Self::Join,
                "transpose" => Self::Transpose,
                "product" => Self::Product,
                "iden" => Self::Identity,
                _ => return None,
            })
        })
    }

    /// The least and the greatest number of arguments.
    pub fn arity(self) -> (usize, usize) {
        use Operator::*;
        match self {
            Truth(_) | Empty | Universe | Unit => (0, 0),
            Not | Absolute | Singleton | Complement | Cardinality | IsEmpty | IsSingleton
            | Transpose | Identity => (1, 1),
            Modulo | Member | Subset | Range | Filter | Map | All | Any | Join | Product => (2, 2),
            Ite | Comprehension => (3, 3),
            And | Or | Tuple => (0, usize::MAX),
            Add | Subtract | Multiply => (1, usize::MAX),
            Xor
            | Implies
            | Equal
            | Distinct
            | Divide
            | Compare { .. }
            | Insert
            | Union
            | Intersection
            | Difference => (2, usize::MAX),
        }
    }
}

fn is_among(name: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

/// Whether an unknown function belongs to a theory, so that it is refused and no misspelling.
pub(super) fn is_foreign_function(name: &str) -> bool {
    let prefixes =
        "set. rel. tuple. bag. table. nullable. str. re. seq. fp. ff. sep. int. real. bv";
    let words = "/ ^ @ to_real to_int is_int select store const concat choose tclosure join_image \
                 exp sin cos tan sqrt fp ubv_to_int sbv_to_int pto sep wand";
    is_among(name, words) || prefixes.split(' ').any(|prefix| name.starts_with(prefix))
}

pub(super) fn is_foreign_sort(name: &str) -> bool {
    let words = "Real String RegLan Array Seq Bag Table Nullable BitVec FloatingPoint RoundingMode \
                 Float16 Float32 Float64 Float128 FiniteField ->";
    is_among(name, words)
}

/// Whether SMT-LIB or cvc5 has a command of this name.
pub(super) fn is_command(name: &str) -> bool {
    matches!(
        name,
        "assert"
            | "check-sat"
            | "check-sat-assuming"
            | "declare-const"
            | "declare-datatype"
            | "declare-datatypes"
            | "declare-codatatype"
            | "declare-codatatypes"
            | "declare-fun"
            | "declare-heap"
            | "declare-pool"
            | "declare-sort"
            | "declare-sort-parameter"
            | "define-const"
            | "define-fun"
            | "define-fun-rec"
            | "define-funs-rec"
            | "define-sort"
            | "echo"
            | "exit"
            | "get-abduct"
            | "get-assertions"
            | "get-assignment"
            | "get-difficulty"
            | "get-info"
            | "get-interpolant"
            | "get-model"
            | "get-option"
            | "get-proof"
            | "get-qe"
            | "get-unsat-assumptions"
            | "get-unsat-core"
            | "get-value"
            | "block-model"
            | "block-model-values"
            | "pop"
            | "push"
            | "reset"
            | "reset-assertions"
            | "set-info"
            | "set-logic"
            | "set-option"
            | "simplify"
    )
}
