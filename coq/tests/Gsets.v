(** Lemmas about [gset], all by [syllog]. *)

From stdpp Require Import gmap strings.
From Syllog Require Import Gset.

Section Lemmas.
  Context `{Countable T}.
  Implicit Types (A B C D : gset T) (x y z w : T).

  Lemma union_comm A B : A ∪ B = B ∪ A. Proof. syllog. Qed.
  Lemma inter_assoc A B C : A ∩ (B ∩ C) ≡ A ∩ B ∩ C. Proof. syllog. Qed.
  Lemma union_empty A B : A ∪ B = ∅ ↔ A = ∅ ∧ B = ∅. Proof. syllog. Qed.
  Lemma difference_union A B C : A ∖ (B ∪ C) = A ∖ B ∖ C. Proof. syllog. Qed.
  Lemma difference_twice A B C : A ∖ (B ∖ C) = A ∖ B ∪ A ∩ C. Proof. syllog. Qed.
  Lemma split_by A B : A = A ∩ B ∪ A ∖ B. Proof. syllog. Qed.
  Lemma symmetric_difference A B : A ∖ B ∪ B ∖ A = (A ∪ B) ∖ (A ∩ B). Proof. syllog. Qed.
  Lemma median A B C : A ∩ B ∪ B ∩ C ∪ C ∩ A = (A ∪ B) ∩ (B ∪ C) ∩ (C ∪ A). Proof. syllog. Qed.
  Lemma shunting A B C : A ∖ B ⊆ C ↔ A ⊆ B ∪ C. Proof. syllog. Qed.
  Lemma monotone A B C D : A ⊆ B → D ⊆ C → A ∖ C ⊆ B ∖ D. Proof. syllog. Qed.
  Lemma disjoint_union A B C : A ∪ B ## C ↔ A ## C ∧ B ## C. Proof. syllog. Qed.
  Lemma disjoint_singleton A x : {[x]} ## A ↔ x ∉ A. Proof. syllog. Qed.
  Lemma strict_trans A B C : A ⊂ B → B ⊆ C → A ⊂ C. Proof. syllog. Qed.
  Lemma strict_difference A B : A ⊂ B → B ∖ A ≠ ∅. Proof. syllog. Qed.
  Lemma not_included A B C : A ⊈ B → C ⊆ B → A ⊈ C. Proof. syllog. Qed.
  Lemma remove_insert A x : x ∉ A → ({[x]} ∪ A) ∖ {[x]} = A. Proof. syllog. Qed.
  Lemma insert_cancel A B x : x ∉ A → x ∉ B → {[x]} ∪ A = {[x]} ∪ B → A = B. Proof. syllog. Qed.
  Lemma pair_collapses x y z : {[x; y]} = ({[z]} : gset T) → x = y. Proof. syllog. Qed.
  Lemma separated A x y : x ∈ A → y ∉ A → x ≠ y. Proof. syllog. Qed.
  Lemma pigeons x y z a b : {[x; y; z]} ⊆ ({[a; b]} : gset T) → x = y ∨ y = z ∨ x = z. Proof.
  syllog. Qed.
  Lemma allocate (free used all : gset T) x :
    free ## used → free ∪ used = all → x ∈ free →
    free ∖ {[x]} ## used ∪ {[x]} ∧ free ∖ {[x]} ∪ (used ∪ {[x]}) = all.
  Proof. syllog. Qed.
  Lemma contradictory A x : x ∈ A → A ⊆ ∅ → 1 = 2. Proof. syllog. Qed.
  Lemma kuratowski x y z w :
    {[ {[x]}; {[x; y]} ]} = ({[ {[z]}; {[z; w]} ]} : gset (gset T)) → x = z ∧ y = w.
  Proof. syllog. Qed.
  Lemma family (F : gset (gset T)) A B : A ∪ B ∈ F → B ∪ A ∈ F. Proof. syllog. Qed.
End Lemmas.

Lemma domains (m n : gmap nat string) k : k ∈ dom m → dom m ## dom n → k ∉ dom n.
Proof. syllog. Qed.

Lemma two_types (A : gset nat) (B : gset string) n s : (n ∈ A → s ∈ B) → {[n]} ⊆ A → B ≠ ∅.
Proof. syllog. Qed.

Definition names := gset string.
Lemma alias (A B : names) : A ∩ B ⊆ B. Proof. syllog. Qed.

Lemma both_libraries (B : Ensembles.Ensemble nat) x y :
  x ∈ ({[y]} : gset nat) → Ensembles.In _ B x → Ensembles.In _ B y.
Proof. syllog. Qed.
