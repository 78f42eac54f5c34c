(** Makes the tactic [syllog] understand std++'s [gset]. *)

From stdpp Require Import gmap.
From Syllog Require Export Tactic.

Section Laws.
  Variables (A : Type) (decision : EqDecision A) (countable : Countable A).
  Implicit Types (x : A) (s t : gset A).

  Local Lemma in_couple x (a b : A) : x ∈ ({[a; b]} : gset A) ↔ x = a ∨ x = b.
  Proof. set_solver. Qed.
  Local Lemma disjoint s t : s ## t ↔ ∀ x, ¬ (x ∈ s ∧ x ∈ t).
  Proof. set_solver. Qed.

  Definition gsets : Goals.theory :=
    Goals.Theory A (gset A) (∈) ∅ singleton (λ a b, {[a; b]}) (∪) (∩) (∖) (⊆) (≡) (##) (λ s, ∃ x,
      x ∈ s)
      not_elem_of_empty elem_of_singleton in_couple (λ x s t, elem_of_union s t x)
      (λ x s t, elem_of_intersection s t x) (λ x s t, elem_of_difference s t x)
      elem_of_subseteq set_equiv disjoint (λ _, iff_refl _) (λ s t, leibniz_equiv s t).
End Laws.

Register gsets as syllog.gset.theory.
Register gset as syllog.gset.type.
Register elem_of as syllog.gset.has.
Register empty as syllog.gset.nothing.
Register singleton as syllog.gset.single.
Register union as syllog.gset.either.
Register intersection as syllog.gset.common.
Register difference as syllog.gset.except.
Register subseteq as syllog.gset.included.
Register strict as syllog.gset.strict.
Register equiv as syllog.gset.alike.
Register base.disjoint as syllog.gset.separate.
