(** Lemmas about [Ensemble], all by [syllog]. The sets may be infinite, and the type empty. *)

From Coq Require Import Ensembles.
From Syllog Require Import Tactic.

Section Lemmas.
  Variable U : Type.
  Implicit Types (A B C D : Ensemble U) (x y z : U).
  Notation "x ∈ A" := (In U A x) (at level 70).
  Notation "A ⊆ B" := (Included U A B) (at level 70).
  Notation "A ∪ B" := (Union U A B) (at level 50, left associativity).
  Notation "A ∩ B" := (Intersection U A B) (at level 40, left associativity).
  Notation "A ∖ B" := (Setminus U A B) (at level 40, left associativity).
  Notation "∅" := (Empty_set U).

  Lemma union_comm A B : A ∪ B = B ∪ A. Proof. syllog. Qed.
  Lemma union_assoc A B C : A ∪ (B ∪ C) = A ∪ B ∪ C. Proof. syllog. Qed.
  Lemma inter_idem A : A ∩ A = A. Proof. syllog. Qed.
  Lemma inter_union A B C : A ∩ (B ∪ C) = A ∩ B ∪ A ∩ C. Proof. syllog. Qed.
  Lemma union_inter A B C : Same_set U (A ∪ B ∩ C) ((A ∪ B) ∩ (A ∪ C)). Proof. syllog. Qed.
  Lemma absorption A B : A ∪ A ∩ B = A. Proof. syllog. Qed.
  Lemma de_morgan A B C : A ∖ (B ∩ C) = A ∖ B ∪ A ∖ C. Proof. syllog. Qed.
  Lemma double_difference A B : A ∖ (A ∖ B) = A ∩ B. Proof. syllog. Qed.
  Lemma included_trans A B C : A ⊆ B -> B ⊆ C -> A ⊆ C. Proof. syllog. Qed.
  Lemma included_antisym A B : A ⊆ B /\ B ⊆ A <-> A = B. Proof. syllog. Qed.
  Lemma included_union A B : A ⊆ B <-> A ∪ B = B. Proof. syllog. Qed.
  Lemma modular A B C : A ⊆ C -> A ∪ B ∩ C = (A ∪ B) ∩ C. Proof. syllog. Qed.
  Lemma cancel A B C : A ∪ C = B ∪ C -> A ∩ C = B ∩ C -> A = B. Proof. syllog. Qed.
  Lemma empty_least A : ∅ ⊆ A. Proof. syllog. Qed.
  Lemma inhabited_not_empty A : Inhabited U A <-> A <> ∅. Proof. syllog. Qed.
  Lemma disjoint_difference A B : Disjoint U A B <-> A ∖ B = A. Proof. syllog. Qed.
  Lemma singleton_injective x y : Singleton U x = Singleton U y -> x = y. Proof. syllog. Qed.
  Lemma couple_cases x y z w : Couple U x y = Couple U z w -> x = z /\ y = w \/ x = w /\ y = z.
  Proof. syllog. Qed.
  Lemma add_subtract A x : x ∈ A <-> Add U (Subtract U A x) x = A. Proof. syllog. Qed.
  Lemma add_strict A x : ~ x ∈ A -> Strict_Included U A (Add U A x). Proof. syllog. Qed.
  Lemma below_singleton A x : A ⊆ Singleton U x -> A = ∅ \/ A = Singleton U x. Proof. syllog. Qed.
  Lemma applied A B x : A x -> A ⊆ B -> (B ∪ ∅) x. Proof. syllog. Qed.
  Lemma other_propositions (P : Prop) A B x : (P -> x ∈ A) -> (~ P -> x ∈ B) -> x ∈ A ∪ B.
  Proof. syllog. Qed.
  Lemma other_terms (f : Ensemble U -> Ensemble U) A : f A ∖ A ⊆ f A ∪ f ∅. Proof. syllog. Qed.
End Lemmas.

Lemma infinite (n : nat) (A : Ensemble nat) : let big := fun m => 10 < m in
  In _ big n -> Included _ big A -> Inhabited _ (Intersection _ A big).
Proof. intro. syllog. Qed.

Lemma sets_of_sets U (A B : Ensemble U) (F : Ensemble (Ensemble U)) :
  In _ F (Union _ A B) -> Included _ A B -> In _ F B.
Proof. syllog. Qed.
