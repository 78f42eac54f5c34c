//! Every rule, in the order of [`Rule`].
//!
//! `p`, `q` are formulas, `σ`, `τ` sorts, `i`, `j`, `k` integer literals, and other letters values.
//! The rules for `∧`, `∨`, `¬`, `∅`, `{t}`, `∪`, `∩`, `\` and `=`, with `cut`, `extensionality` and
//! `cycle`, are the MLSS calculus of Cantone and Zarba as Stevens completed it.

use syllog_cert::Rule::{self, *};

use super::{Build, Entry, binders, connectives, numbers, sorts, structure};

const fn figure(rule: Rule, parameters: &'static str, figure: &'static str) -> Entry {
    Entry { rule, parameters, figure, side_condition: "", build: None }
}

impl Entry {
    const fn by(self, build: Build) -> Entry {
        Entry { build: Some(build), ..self }
    }

    const fn when(self, side_condition: &'static str) -> Entry {
        Entry { side_condition, ..self }
    }
}

const SHAPES: &str = "different shapes: a shape is set, integer, or a constructor with its arity";

/// The rules of the calculus.
#[rustfmt::skip]
pub const TABLE: &[Entry] = &[
    // Connectives.
    figure(AndElim, "(p₀∧…∧pₙ) i", "p₀ ∧ … ∧ pₙ ⟹ pᵢ").by(connectives::and_elim),
    figure(NotOrElim, "(p₀∨…∨pₙ) i", "¬(p₀ ∨ … ∨ pₙ) ⟹ ¬pᵢ").by(connectives::not_or_elim),
    figure(OrBranch, "(p₀∨…∨pₙ)", "p₀ ∨ … ∨ pₙ ⟹ p₀ | … | pₙ").by(connectives::or_branch),
    figure(NotAndBranch, "(p₀∧…∧pₙ)", "¬(p₀ ∧ … ∧ pₙ) ⟹ ¬p₀ | … | ¬pₙ").by(connectives::not_and_branch),
    figure(DoubleNegation, "p", "¬¬p ⟹ p"),
    figure(Cut, "p", "⟹ p | ¬p"),
    figure(Contradiction, "p", "p, ¬p ⟹ ⊥"),
    figure(IffBranch, "p q", "p ↔ q ⟹ p, q | ¬p, ¬q"),
    figure(NotIffBranch, "p q", "¬(p ↔ q) ⟹ p, ¬q | ¬p, q"),
    figure(IteBranch, "p s t", "⟹ p, (if p then s else t) = s | ¬p, (if p then s else t) = t"),

    // Equality. An equation is an unordered pair, so symmetry needs no rule.
    figure(Reflexivity, "t", "t ≠ t ⟹ ⊥"),
    figure(Transitivity, "t₀ … tₙ", "t₀ = t₁, …, tₙ₋₁ = tₙ ⟹ t₀ = tₙ").by(structure::transitivity),
    figure(Congruence, "f(s₀,…,sₙ) f(t₀,…,tₙ)", "s₀ = t₀, …, sₙ = tₙ ⟹ f(s₀, …, sₙ) = f(t₀, …, tₙ)")
        .when("same head, which is no binder and not =; an argument that is the same in both has no premise; for formulas the conclusion is ¬f(s₀, …, sₙ), ¬f(t₀, …, tₙ) | f(s₀, …, sₙ), f(t₀, …, tₙ)")
        .by(structure::congruence),
    figure(SubstituteMember, "x y s", "x = y, x ∈ s ⟹ y ∈ s"),
    figure(SubstituteSet, "x s t", "s = t, x ∈ s ⟹ x ∈ t"),
    figure(Separate, "x y s", "x ∈ s, y ∉ s ⟹ x ≠ y"),
    figure(DistinctElim, "distinct(t₀,…,tₙ) i j", "distinct(t₀, …, tₙ), tᵢ = tⱼ ⟹ ⊥")
        .when("i and j differ").by(structure::distinct_elim),
    figure(NotDistinctBranch, "distinct(t₀,…,tₙ)", "¬distinct(t₀, …, tₙ) ⟹ t₀ = t₁ | … | tₙ₋₁ = tₙ")
        .when("a branch for each pair").by(structure::not_distinct_branch),

    // Sets.
    figure(EmptyElim, "x", "x ∈ ∅ ⟹ ⊥"),
    figure(SingletonIntro, "t", "⟹ t ∈ {t}"),
    figure(SingletonElim, "x t", "x ∈ {t} ⟹ x = t"),
    figure(NotSingletonElim, "x t", "x ∉ {t} ⟹ x ≠ t"),
    figure(EnumerateIntro, "{t₀,…,tₙ} i", "⟹ tᵢ ∈ {t₀, …, tₙ}").by(structure::enumerate_intro),
    figure(EnumerateBranch, "x {t₀,…,tₙ}", "x ∈ {t₀, …, tₙ} ⟹ x = t₀ | … | x = tₙ").by(structure::enumerate_branch),

    figure(UnionLeft, "x s t", "x ∈ s ⟹ x ∈ (s ∪ t)"),
    figure(UnionRight, "x s t", "x ∈ t ⟹ x ∈ (s ∪ t)"),
    figure(UnionNeither, "x s t", "x ∉ s, x ∉ t ⟹ x ∉ (s ∪ t)"),
    figure(NotUnionElim, "x s t", "x ∉ (s ∪ t) ⟹ x ∉ s, x ∉ t"),
    figure(UnionNotLeft, "x s t", "x ∈ (s ∪ t), x ∉ s ⟹ x ∈ t"),
    figure(UnionNotRight, "x s t", "x ∈ (s ∪ t), x ∉ t ⟹ x ∈ s"),
    figure(UnionBranch, "x s t", "x ∈ (s ∪ t) ⟹ x ∈ s | x ∉ s, x ∈ t"),

    figure(IntersectionIntro, "x s t", "x ∈ s, x ∈ t ⟹ x ∈ (s ∩ t)"),
    figure(IntersectionElim, "x s t", "x ∈ (s ∩ t) ⟹ x ∈ s, x ∈ t"),
    figure(IntersectionNotLeft, "x s t", "x ∉ s ⟹ x ∉ (s ∩ t)"),
    figure(IntersectionNotRight, "x s t", "x ∉ t ⟹ x ∉ (s ∩ t)"),
    figure(NotIntersectionLeft, "x s t", "x ∉ (s ∩ t), x ∈ s ⟹ x ∉ t"),
    figure(NotIntersectionRight, "x s t", "x ∉ (s ∩ t), x ∈ t ⟹ x ∉ s"),
    figure(IntersectionBranch, "x s t", "x ∈ s ⟹ x ∈ t, x ∈ (s ∩ t) | x ∉ t"),

    figure(DifferenceIntro, "x s t", "x ∈ s, x ∉ t ⟹ x ∈ (s \\ t)"),
    figure(DifferenceElim, "x s t", "x ∈ (s \\ t) ⟹ x ∈ s, x ∉ t"),
    figure(DifferenceNotLeft, "x s t", "x ∉ s ⟹ x ∉ (s \\ t)"),
    figure(DifferenceRight, "x s t", "x ∈ t ⟹ x ∉ (s \\ t)"),
    figure(NotDifferenceLeft, "x s t", "x ∉ (s \\ t), x ∈ s ⟹ x ∈ t"),
    figure(NotDifferenceNotRight, "x s t", "x ∉ (s \\ t), x ∉ t ⟹ x ∉ s"),
    figure(DifferenceBranch, "x s t", "x ∈ s ⟹ x ∈ t | x ∉ t, x ∈ (s \\ t)"),

    figure(SubsetElim, "x s t", "s ⊆ t, x ∈ s ⟹ x ∈ t"),
    figure(SubsetWitness, "w s t", "s ⊈ t ⟹ w ∈ s, w ∉ t"),
    figure(Extensionality, "w s t", "s : set(any), t : set(any), s ≠ t ⟹ w ∈ s, w ∉ t | w ∉ s, w ∈ t"),

    // Constructors, and that values are well founded.
    figure(Clash, "s t", "s = t ⟹ ⊥")
        .when("different shapes, or two different integer literals").by(structure::clash),
    figure(Injectivity, "c(s₀,…,sₙ) c(t₀,…,tₙ)", "c(s₀, …, sₙ) = c(t₀, …, tₙ) ⟹ s₀ = t₀, …, sₙ = tₙ")
        .when("same head, which is a constructor").by(structure::injectivity),
    figure(Cycle, "x₀ s₀ … xₙ sₙ", "x₀ ∈ s₀, s₀ = x₁, …, xₙ ∈ sₙ, sₙ = x₀ ⟹ ⊥")
        .when("nothing is inside itself; xᵢ ∈ sᵢ is left out where sᵢ is a constructor term with the argument xᵢ (the occurs check), and so is an equation of a term with itself")
        .by(structure::cycle),

    // Sorts.
    figure(Declared, "f(t₀,…,tₙ)", "⟹ f(t₀, …, tₙ) : σ").when("f is declared with sort σ").by(sorts::declared),
    figure(AnyIntro, "x", "⟹ x : any"),
    figure(ShapeIntro, "t", "⟹ t : σ")
        .when("σ is set(any) if the head of t yields sets, and int if it yields integers").by(sorts::shape_intro),
    figure(ShapeClash, "t σ", "t : σ ⟹ ⊥").when(SHAPES).by(sorts::shape_clash),
    figure(SortClash, "x σ τ", "x : σ, x : τ ⟹ ⊥").when(SHAPES).by(sorts::sort_clash),
    figure(HasMember, "x s", "x ∈ s ⟹ s : set(any)"),
    figure(SetSortWeaken, "s σ", "s : set(σ) ⟹ s : set(any)"),
    figure(SetSortElim, "x s σ", "s : set(σ), x ∈ s ⟹ x : σ"),
    figure(SetSortWitness, "w s σ", "s : set(any), ¬(s : set(σ)) ⟹ w ∈ s, ¬(w : σ)"),
    figure(ConstructSortIntro, "c(t₀,…,tₙ) c(σ₀,…,σₙ)", "t₀ : σ₀, …, tₙ : σₙ ⟹ c(t₀, …, tₙ) : c(σ₀, …, σₙ)")
        .when("same head").by(sorts::construct_sort_intro),
    figure(ConstructSortElim, "c(t₀,…,tₙ) c(σ₀,…,σₙ)", "c(t₀, …, tₙ) : c(σ₀, …, σₙ) ⟹ t₀ : σ₀, …, tₙ : σₙ")
        .when("same head").by(sorts::construct_sort_elim),
    figure(ConstructSortWitness, "w₁ … wₙ x c(σ₁,…,σₙ)", "x : c(σ₁, …, σₙ) ⟹ x = c(w₁, …, wₙ)")
        .by(sorts::construct_sort_witness),
    figure(EitherBranch, "x either(σ₀,…,σₙ)", "x : either(σ₀, …, σₙ) ⟹ x : σ₀ | … | x : σₙ").by(sorts::either_branch),
    figure(NotEitherElim, "x either(σ₀,…,σₙ)", "¬(x : either(σ₀, …, σₙ)) ⟹ ¬(x : σ₀), …, ¬(x : σₙ)")
        .by(sorts::not_either_elim),

    // Integers. a > b is ¬(a ≤ b).
    figure(Linear, "k₀ p₀ … kₙ pₙ", "p₀, …, pₙ ⟹ ⊥")
        .when("each pᵢ is a ≤ b, or a > b, which is rounded to b + 1 ≤ a; no negative factor kᵢ; absurd sum: k₀ * p₀ + … + kₙ * pₙ is k ≤ 0 for an integer k > 0")
        .by(numbers::linear),
    figure(EqualAtMost, "a b", "a = b ⟹ a ≤ b, b ≤ a"),
    figure(Antisymmetry, "a b", "a : int, b : int, a ≤ b, b ≤ a ⟹ a = b"),
    figure(NotInteger, "a", "¬(a : int) ⟹ a ≤ 0, 0 ≤ a"),
    figure(IntervalIntro, "x a b", "x : int, a ≤ x, x ≤ b ⟹ x ∈ [a .. b]"),
    figure(IntervalElim, "x a b", "x ∈ [a .. b] ⟹ x : int, a ≤ x, x ≤ b"),
    figure(ProductSame, "a x b y", "a ≤ x, b ≤ y ⟹ ((a * y) + (x * b)) ≤ ((a * b) + (x * y))"),
    figure(ProductMixed, "a x b y", "a ≤ x, y ≤ b ⟹ ((a * b) + (x * y)) ≤ ((a * y) + (x * b))"),
    figure(QuotientPositive, "a b", "b > 0 ⟹ (b * (a div b)) ≤ a, ((b * (a div b)) + b) > a"),
    figure(QuotientNegative, "a b", "0 > b ⟹ (b * (a div b)) ≤ a, (b * (a div b)) > (a + b)"),
    figure(QuotientZero, "a b", "b ≤ 0, 0 ≤ b ⟹ (a div b) = 0"),

    // Cardinality.
    figure(Counting, "w distinct(x₁,…,xₘ) k₀ s₀ … kₙ sₙ",
        "distinct(x₁, …, xₘ) ⟹ weight(x₁) + … + weight(xₘ) ≤ k₀ * #s₀ + … + kₙ * #sₙ | w ∉ {x₁, …, xₘ}, 0 > weight(w)")
        .when("weight(x) is k₀ * (if x ∈ s₀ then 1 else 0) + … + kₙ * (if x ∈ sₙ then 1 else 0)")
        .by(numbers::counting),
    figure(CountNatural, "s", "⟹ 0 ≤ #s"),
    figure(EnumerateCount, "{t₁,…,tₙ}", "⟹ #{t₁, …, tₙ} ≤ n").by(numbers::enumerate_count),
    figure(IntervalCount, "a b", "⟹ a ≤ b, (#[a .. b] + a) = (b + 1) | a > b, #[a .. b] = 0"),

    // Binders. φ[t…] is φ with the terms, which are closed, in the place of the bound variables.
    figure(ExistsIntro, "t₁ … tₙ (∃x₁…xₙ.φ₀∧…∧φₖ)", "φ₀[t…], …, φₖ[t…] ⟹ ∃x₁ … xₙ. φ₀ ∧ … ∧ φₖ")
        .by(binders::exists_intro),
    figure(ExistsWitness, "w₁ … wₙ (∃x₁…xₙ.φ₀∧…∧φₖ)", "∃x₁ … xₙ. φ₀ ∧ … ∧ φₖ ⟹ φ₀[w…], …, φₖ[w…]")
        .by(binders::exists_witness),
    figure(ComprehensionIntro, "t₁ … tₙ {e:x₁…xₙ|φ₀,…,φₖ}", "φ₀[t…], …, φₖ[t…] ⟹ e[t…] ∈ {e : x₁ … xₙ | φ₀, …, φₖ}")
        .by(binders::comprehension_intro),
    figure(ComprehensionWitness, "w₁ … wₙ y {e:x₁…xₙ|φ₀,…,φₖ}", "y ∈ {e : x₁ … xₙ | φ₀, …, φₖ} ⟹ y = e[w…], φ₀[w…], …, φₖ[w…]")
        .by(binders::comprehension_witness),

    // That a set is finite.
    figure(Regularity, "w x {e:x₁…xₙ|φ₀,…,φₖ} i", "x ∈ s ⟹ w ∈ s, w ∉ {e : x₁ … xₙ | φ₀, …, φₖ}")
        .when("φᵢ is t ∈ s with s closed; nested: one of e and t is inside the other, under constructors only")
        .by(binders::regularity),
    figure(OutsideAbove, "w s a", "⟹ w : int, a ≤ w, w ∉ s"),
    figure(OutsideBelow, "w s a", "⟹ w : int, w ≤ a, w ∉ s"),

    // Defined predicates.
    figure(Unfold, "p(t₁,…,tₙ)", "⟹ p(t₁, …, tₙ), φ[t…] | ¬p(t₁, …, tₙ), ¬φ[t…]").when("p is defined as φ").by(binders::unfold),
];
