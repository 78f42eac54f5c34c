//! Every rewrite rule, in the order of [`Rewrite`], for people to read.
//!
//! Each is an equivalence: the constraint holds exactly if some alternative does, for some values
//! of the new variables `N`, `N₁`, …. `X` is a variable, and `s`, `t`, `r`, `a`, `b`, `c` are terms of
//! CLP(SET). The rules come from Dovier, Piazza, Pontelli and Rossi; `remove` and `peel` take the
//! place of their rules for a union, and give each solution once.

use syllog_cert::Rewrite::{self, *};

/// One rewrite rule.
#[derive(Debug)]
pub struct RewriteEntry {
    /// Its name in certificates.
    pub rule: Rewrite,
    /// Its cases, each as `constraint ⟺ alternative | alternative …`.
    pub figures: &'static [&'static str],
    /// What else must hold; empty if nothing.
    pub side_condition: &'static str,
}

const fn rule(
    rule: Rewrite,
    figures: &'static [&'static str],
    side_condition: &'static str,
) -> RewriteEntry {
    RewriteEntry { rule, figures, side_condition }
}

const SORTED: &str = "the sets are sorted: a tail X has the constraint set(X)";

/// The rewrite rules.
#[rustfmt::skip]
pub const TABLE: &[RewriteEntry] = &[
    rule(All, &["p ∧ q ⟺ p, q", "¬(p ∨ q) ⟺ ¬p, ¬q"], ""),
    rule(Any, &["p ∨ q ⟺ p | q", "¬(p ∧ q) ⟺ ¬p | ¬q"], ""),
    rule(Both, &["p ↔ q ⟺ p, q | ¬p, ¬q", "¬(p ↔ q) ⟺ p, ¬q | ¬p, q"], ""),
    rule(Exists, &["∃x₁ … xₙ. φ ⟺ φ[N₁ … Nₙ]"], ""),
    rule(Call, &["p(t₁, …, tₙ) ⟺ φ[t₁ … tₙ]"], "p is defined as φ"),
    rule(Compute, &["φ[e] ⟺ φ[v]"], "φ is =, ≠, ∈, ⊆ or ⊈; e is its first ground side or operand that is no term of CLP(SET), with a value v in which no set has more than 4096 members"),
    rule(Sort, &["t : σ ⟺ ⊤ or ⊥, by the shapes", "f(t…) : f(σ…) ⟺ t : σ, …", "{t… | s} : set(σ) ⟺ t : σ, …, s : set(σ)", "X : f(σ…) ⟺ X = f(N…), f(N…) : f(σ…)"], "a test under ¬ is only decided by its shapes, or split at a constructor; a set that is split is sorted"),
    rule(Same, &["t = t ⟺ ⊤", "t ≠ t ⟺ ⊥"], ""),
    rule(Differ, &["s = t ⟺ ⊥", "s ≠ t ⟺ ⊤"], "s and t have different shapes, are different integers, or are ∅ and a set with a member; or, for ≠ only, they are a sorted variable and no set"),
    rule(Occurs, &["X = t ⟺ ⊥", "X ≠ t ⟺ ⊤", "t ∈ X ⟺ ⊥", "t ∉ X ⟺ ⊤"], "X is inside a member or an argument of t, where as a tail it is sorted; or, for ∈ and ∉, X is t or the tail of t"),
    rule(Bind, &["X = t ⟺ ⊤, with t in the place of X everywhere"], "occurs check: X is not in t; a ground t is computed"),
    rule(Decompose, &["f(s…) = f(t…) ⟺ s = t, …", "f(s…) ≠ f(t…) ⟺ s ≠ t | …"], ""),
    rule(SetEqual, &["s = t ⟺ s ⊆ t, t ⊆ s"], "the sets are sorted, and have the same tail or none, or one lists no member"),
    rule(SetUnify, &["{t | s} = {u | r} ⟺ t = u, s = r | t = u, {t | s} = r | t = u, s = {u | r} | set(N), s = {u | N}, {t | N} = r"], "the sets are sorted, and their tails are different variables"),
    rule(Apart, &["s ≠ t ⟺ N ∈ s, N ∉ t | N ∈ t, N ∉ s", "s ⊈ t ⟺ N ∈ s, N ∉ t"], "s and t are sets or operations on sets, or one is a sorted variable in a union; a variable that is not sorted is a set in these alternatives, and no set in one more"),
    rule(Listed, &["t ∈ {t₁, …, tₙ | X} ⟺ t = t₁ | t = t₂, t ≠ t₁ | … | t ∈ X, t ≠ t₁, …, t ≠ tₙ", "t ∈ {…, t, … | X} ⟺ ⊤"], "the alternative for a ground tᵢ does not deny other ground ones"),
    rule(Unlisted, &["t ∉ {t₁, …, tₙ | X} ⟺ t ≠ t₁, …, t ≠ tₙ, t ∉ X"], ""),
    rule(Insert, &["t ∈ X ⟺ set(N), X = {t | N}"], ""),
    rule(Operands, &["t ∈ a ∪ b ⟺ t ∈ a | t ∉ a, t ∈ b", "t ∈ a ∩ b ⟺ t ∈ a, t ∈ b", "t ∈ a \\ b ⟺ t ∈ a, t ∉ b", "t ∉ a ∪ b ⟺ t ∉ a, t ∉ b", "t ∉ a ∩ b ⟺ t ∉ a | t ∈ a, t ∉ b", "t ∉ a \\ b ⟺ t ∉ a | t ∈ a, t ∈ b"], ""),
    rule(Include, &["{t₁, …, tₙ | X} ⊆ s ⟺ t₁ ∈ s, …, tₙ ∈ s, X ⊆ s", "X ⊆ {t… | X} ⟺ ⊤", "X ⊆ ∅ ⟺ X = ∅"], SORTED),
    rule(Disjoint, &["{t | a} ∩ b = ∅ ⟺ t ∉ b, a ∩ b = ∅"], SORTED),
    rule(Simplify, &["c = a ∘ b ⟺ c = a, c = b or c = ∅, where a is b or one is ∅", "c = {t…} ∪ b ⟺ c = {t… | b}", "∅ = a ∪ b ⟺ a = ∅, b = ∅", "∅ = a \\ b ⟺ a ⊆ b"], SORTED),
    rule(Remove, &["c = X \\ {t} ⟺ t ∉ X, c = X | t ∉ c, X = {t | c}", "c = {u | s} \\ {t} ⟺ t = u, c = s \\ {t} | t ≠ u, set(N), N = s \\ {t}, c = {u | N}"], SORTED),
    rule(Peel, &["c = a ∘ b ⟺ N₁ = a \\ {t}, N₂ = b \\ {t}, N₃ = c \\ {t}, t ∈ c ↔ t ∈ a ∘ b, N₃ = N₁ ∘ N₂", "a = b likewise"], "the sets are sorted, each N is a set, and t is a listed member of one"),
    rule(Within, &["X ⊆ {t | s} ⟺ t ∉ X, X ⊆ s | set(N), t ∉ N, X = {t | N}, N ⊆ s"], SORTED),
];
