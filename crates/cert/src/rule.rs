//! The names of the rules. The checker's table says what each means.

use serde::{Deserialize, Serialize};

macro_rules! rules {
    ($($name:ident)*) => {
        /// A rule of the calculus, written as its place in this list. New rules go at the end.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = "See the rule reference."] $name,)*
        }

        impl Rule {
            /// Every rule, in the order of the format.
            pub const ALL: &[Rule] = &[$(Rule::$name),*];
        }
    };
}

rules! {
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
    OutsideAbove OutsideBelow
}

impl std::fmt::Display for Rule {
    /// The name in snake case, as in `and_elim`.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut name = String::new();
        for letter in format!("{self:?}").chars() {
            name.extend((letter.is_uppercase() && !name.is_empty()).then_some('_'));
            name.push(letter.to_ascii_lowercase());
        }
        f.pad(&name)
    }
}
