//! The names of the rules. The checker's tables say what each means.

use std::fmt;

use serde::{Deserialize, Serialize};

macro_rules! rules {
    ($(#[$about:meta])* $family:ident: $($name:ident)*) => {
        $(#[$about])*
        /// It is written as its place in this list, so new rules go at the end.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum $family {
            $(#[doc = "See the rule reference."] $name,)*
        }

        impl $family {
            /// Every rule, in the order of the format.
            pub const ALL: &[$family] = &[$($family::$name),*];
        }

        impl fmt::Display for $family {
            /// The name in snake case, as in `and_elim`.
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&snake_case(&format!("{self:?}")))
            }
        }
    };
}

rules! {
    /// A rule of the tableau calculus.
    Rule:
    AndElim NotOrElim OrBranch NotAndBranch DoubleNegation Cut Contradiction IffBranch
    NotIffBranch IteBranch Reflexivity Transitivity Congruence SubstituteMember SubstituteSet
    Separate DistinctElim NotDistinctBranch EmptyElim SingletonIntro SingletonElim
    NotSingletonElim EnumerateIntro EnumerateBranch UnionLeft UnionRight UnionNeither
    NotUnionElim UnionNotLeft UnionNotRight UnionBranch IntersectionIntro IntersectionElim
    IntersectionNotLeft IntersectionNotRight NotIntersectionLeft NotIntersectionRight
    IntersectionBranch DifferenceIntro DifferenceElim DifferenceNotLeft DifferenceRight
    NotDifferenceLeft NotDifferenceNotRight DifferenceBranch SubsetElim SubsetWitness
    Extensionality Clash Injectivity Cycle Declared AnyIntro ShapeIntro ShapeClash SortClash
    HasMember SetSortWeaken SetSortElim SetSortWitness ConstructSortIntro ConstructSortElim
    ConstructSortWitness EitherBranch NotEitherElim Linear EqualAtMost Antisymmetry NotInteger IntervalIntro
    IntervalElim ProductSame ProductMixed QuotientPositive QuotientNegative QuotientZero
    Counting CountNatural EnumerateCount IntervalCount ExistsIntro ExistsWitness ComprehensionIntro
    ComprehensionWitness Regularity
    OutsideAbove OutsideBelow Unfold
}

rules! {
    /// A rule that rewrites a constraint.
    Rewrite:
    All Any Both Exists Call Compute Sort
    Same Differ Occurs Bind Decompose SetEqual SetUnify Apart
    Listed Unlisted Insert Operands Include Disjoint Simplify Remove Peel Within
}

fn snake_case(camel_case: &str) -> String {
    let mut name = String::new();
    for letter in camel_case.chars() {
        name.extend((letter.is_uppercase() && !name.is_empty()).then_some('_'));
        name.push(letter.to_ascii_lowercase());
    }
    name
}
