(** The tableau rules that are just their figures: no dots, no witness and no side condition. *)

From Syllog Require Export Instance.

Local Ltac figure := valid; unfold_meaning; first [tauto|intuition congruence].

Local Lemma quotient_spec a b : (b <> 0 -> 0 <= a - b * quotient a b < Z.abs b)%Z.
Proof.
  intro. unfold quotient. rewrite Z.mul_assoc, Z.sgn_abs, <- Z.mod_eq by lia.
  apply Z.mod_pos_bound. lia.
Qed.

Local Ltac division :=
  valid; unfold_meaning;
  match goal with |- context [quotient ?a ?b] => generalize (quotient_spec a b) end; lia.

(** * Connectives *)

Definition double_negation := figure1 (fun p => [¬ ¬ p] ⟹ [[p]]).
Lemma double_negation_sound : sound double_negation. Proof. figure. Qed.

Definition cut := figure1 (fun p => [] ⟹ [[p]; [¬ p]]).
Lemma cut_sound : sound cut. Proof. figure. Qed.

Definition contradiction := figure1 (fun p => [p; ¬ p] ⟹ []).
Lemma contradiction_sound : sound contradiction. Proof. figure. Qed.

Definition iff_branch := figure2 (fun p q => [p ↔ q] ⟹ [[p; q]; [¬ p; ¬ q]]).
Lemma iff_branch_sound : sound iff_branch. Proof. figure. Qed.

Definition not_iff_branch := figure2 (fun p q => [¬ (p ↔ q)] ⟹ [[p; ¬ q]; [¬ p; q]]).
Lemma not_iff_branch_sound : sound not_iff_branch. Proof. figure. Qed.

Definition ite_branch := figure3 (fun p s t => [] ⟹ [[p; ite p s t ≐ s]; [¬ p; ite p s t ≐ t]]).
Lemma ite_branch_sound : sound ite_branch.
Proof.
  valid. unfold_meaning. unfold holds, yes. rewrite <- equal_spec. destruct equal; intuition easy.
Qed.

(** * Equality *)

Definition reflexivity := figure1 (fun t => [t ≠ t] ⟹ []).
Lemma reflexivity_sound : sound reflexivity. Proof. figure. Qed.

Definition substitute_member := figure3 (fun x y s => [x ≐ y; x ∈ s] ⟹ [[y ∈ s]]).
Lemma substitute_member_sound : sound substitute_member. Proof. figure. Qed.

Definition substitute_set := figure3 (fun x s t => [s ≐ t; x ∈ s] ⟹ [[x ∈ t]]).
Lemma substitute_set_sound : sound substitute_set. Proof. figure. Qed.

Definition separate := figure3 (fun x y s => [x ∈ s; y ∉ s] ⟹ [[x ≠ y]]).
Lemma separate_sound : sound separate.
Proof. valid. unfold_meaning. intros (? & ? & _). left. split; [congruence|easy]. Qed.

(** * Sets *)

Definition empty_elim := figure1 (fun x => [x ∈ ∅] ⟹ []).
Lemma empty_elim_sound : sound empty_elim. Proof. figure. Qed.

Definition singleton_intro := figure1 (fun t => [] ⟹ [[t ∈ ⦃t⦄]]).
Lemma singleton_intro_sound : sound singleton_intro. Proof. figure. Qed.

Definition singleton_elim := figure2 (fun x t => [x ∈ ⦃t⦄] ⟹ [[x ≐ t]]).
Lemma singleton_elim_sound : sound singleton_elim. Proof. figure. Qed.

Definition not_singleton_elim := figure2 (fun x t => [x ∉ ⦃t⦄] ⟹ [[x ≠ t]]).
Lemma not_singleton_elim_sound : sound not_singleton_elim. Proof. figure. Qed.

Definition union_left := figure3 (fun x s t => [x ∈ s] ⟹ [[x ∈ s ∪ t]]).
Lemma union_left_sound : sound union_left. Proof. figure. Qed.

Definition union_right := figure3 (fun x s t => [x ∈ t] ⟹ [[x ∈ s ∪ t]]).
Lemma union_right_sound : sound union_right. Proof. figure. Qed.

Definition union_neither := figure3 (fun x s t => [x ∉ s; x ∉ t] ⟹ [[x ∉ s ∪ t]]).
Lemma union_neither_sound : sound union_neither. Proof. figure. Qed.

Definition not_union_elim := figure3 (fun x s t => [x ∉ s ∪ t] ⟹ [[x ∉ s; x ∉ t]]).
Lemma not_union_elim_sound : sound not_union_elim. Proof. figure. Qed.

Definition union_not_left := figure3 (fun x s t => [x ∈ s ∪ t; x ∉ s] ⟹ [[x ∈ t]]).
Lemma union_not_left_sound : sound union_not_left. Proof. figure. Qed.

Definition union_not_right := figure3 (fun x s t => [x ∈ s ∪ t; x ∉ t] ⟹ [[x ∈ s]]).
Lemma union_not_right_sound : sound union_not_right. Proof. figure. Qed.

Definition union_branch := figure3 (fun x s t => [x ∈ s ∪ t] ⟹ [[x ∈ s]; [x ∉ s; x ∈ t]]).
Lemma union_branch_sound : sound union_branch. Proof. figure. Qed.

Definition intersection_intro := figure3 (fun x s t => [x ∈ s; x ∈ t] ⟹ [[x ∈ s ∩ t]]).
Lemma intersection_intro_sound : sound intersection_intro. Proof. figure. Qed.

Definition intersection_elim := figure3 (fun x s t => [x ∈ s ∩ t] ⟹ [[x ∈ s; x ∈ t]]).
Lemma intersection_elim_sound : sound intersection_elim. Proof. figure. Qed.

Definition intersection_not_left := figure3 (fun x s t => [x ∉ s] ⟹ [[x ∉ s ∩ t]]).
Lemma intersection_not_left_sound : sound intersection_not_left. Proof. figure. Qed.

Definition intersection_not_right := figure3 (fun x s t => [x ∉ t] ⟹ [[x ∉ s ∩ t]]).
Lemma intersection_not_right_sound : sound intersection_not_right. Proof. figure. Qed.

Definition not_intersection_left := figure3 (fun x s t => [x ∉ s ∩ t; x ∈ s] ⟹ [[x ∉ t]]).
Lemma not_intersection_left_sound : sound not_intersection_left. Proof. figure. Qed.

Definition not_intersection_right := figure3 (fun x s t => [x ∉ s ∩ t; x ∈ t] ⟹ [[x ∉ s]]).
Lemma not_intersection_right_sound : sound not_intersection_right. Proof. figure. Qed.

Definition intersection_branch := figure3 (fun x s t => [x ∈ s] ⟹ [[x ∈ t; x ∈ s ∩ t]; [x ∉ t]]).
Lemma intersection_branch_sound : sound intersection_branch. Proof. figure. Qed.

Definition difference_intro := figure3 (fun x s t => [x ∈ s; x ∉ t] ⟹ [[x ∈ s ∖ t]]).
Lemma difference_intro_sound : sound difference_intro. Proof. figure. Qed.

Definition difference_elim := figure3 (fun x s t => [x ∈ s ∖ t] ⟹ [[x ∈ s; x ∉ t]]).
Lemma difference_elim_sound : sound difference_elim. Proof. figure. Qed.

Definition difference_not_left := figure3 (fun x s t => [x ∉ s] ⟹ [[x ∉ s ∖ t]]).
Lemma difference_not_left_sound : sound difference_not_left. Proof. figure. Qed.

Definition difference_right := figure3 (fun x s t => [x ∈ t] ⟹ [[x ∉ s ∖ t]]).
Lemma difference_right_sound : sound difference_right. Proof. figure. Qed.

Definition not_difference_left := figure3 (fun x s t => [x ∉ s ∖ t; x ∈ s] ⟹ [[x ∈ t]]).
Lemma not_difference_left_sound : sound not_difference_left. Proof. figure. Qed.

Definition not_difference_not_right := figure3 (fun x s t => [x ∉ s ∖ t; x ∉ t] ⟹ [[x ∉ s]]).
Lemma not_difference_not_right_sound : sound not_difference_not_right. Proof. figure. Qed.

Definition difference_branch := figure3 (fun x s t => [x ∈ s] ⟹ [[x ∈ t]; [x ∉ t; x ∈ s ∖ t]]).
Lemma difference_branch_sound : sound difference_branch. Proof. figure. Qed.

Definition subset_elim := figure3 (fun x s t => [s ⊆ t; x ∈ s] ⟹ [[x ∈ t]]).
Lemma subset_elim_sound : sound subset_elim.
Proof. valid. unfold_meaning. intros (? & ? & _). auto. Qed.

(** * Sorts *)

Definition any_intro := figure1 (fun x => [] ⟹ [[x ∷ AnySort]]).
Lemma any_intro_sound : sound any_intro. Proof. figure. Qed.

Definition has_member := figure2 (fun x s => [x ∈ s] ⟹ [[s ∷ AnySet]]).
Lemma has_member_sound : sound has_member.
Proof. valid. unfold_meaning. intros [?%member_is_set _]. auto. Qed.

(** * Integers *)

Definition equal_at_most := figure2 (fun a b => [a ≐ b] ⟹ [[a ≤ b; b ≤ a]]).
Lemma equal_at_most_sound : sound equal_at_most.
Proof. valid. unfold_meaning. intros [-> _]. lia. Qed.

Definition antisymmetry := figure2 (fun a b =>
  [a ∷ IntSort; b ∷ IntSort; a ≤ b; b ≤ a] ⟹ [[a ≐ b]]).
Lemma antisymmetry_sound : sound antisymmetry.
Proof.
  valid. unfold_meaning. intros (A & B & ?). left. rewrite A, B. split; [f_equal; lia|easy].
Qed.

Definition not_integer := figure1 (fun a => [¬ a ∷ IntSort] ⟹ [[a ≤ int 0; int 0 ≤ a]]).
Lemma not_integer_sound : sound not_integer.
Proof. valid. unfold_meaning. intros [?%not_int_number _]. lia. Qed.

Definition interval_intro := figure3 (fun x a b => [x ∷ IntSort; a ≤ x; x ≤ b] ⟹ [[x ∈ range a b]]).
Lemma interval_intro_sound : sound interval_intro. Proof. figure. Qed.

Definition interval_elim := figure3 (fun x a b => [x ∈ range a b] ⟹ [[x ∷ IntSort; a ≤ x; x ≤ b]]).
Lemma interval_elim_sound : sound interval_elim. Proof. figure. Qed.

Definition product_same := figure4 (fun a x b y =>
  [a ≤ x; b ≤ y] ⟹ [[a ⊗ y ⊕ x ⊗ b ≤ a ⊗ b ⊕ x ⊗ y]]).
Lemma product_same_sound : sound product_same.
Proof. valid. unfold_meaning. left. split; [nia|easy]. Qed.

Definition product_mixed := figure4 (fun a x b y =>
  [a ≤ x; y ≤ b] ⟹ [[a ⊗ b ⊕ x ⊗ y ≤ a ⊗ y ⊕ x ⊗ b]]).
Lemma product_mixed_sound : sound product_mixed.
Proof. valid. unfold_meaning. left. split; [nia|easy]. Qed.

Definition quotient_positive := figure2 (fun a b =>
  [¬ b ≤ int 0] ⟹ [[b ⊗ (a ÷ b) ≤ a; ¬ b ⊗ (a ÷ b) ⊕ b ≤ a]]).
Lemma quotient_positive_sound : sound quotient_positive. Proof. division. Qed.

Definition quotient_negative := figure2 (fun a b =>
  [¬ int 0 ≤ b] ⟹ [[b ⊗ (a ÷ b) ≤ a; ¬ b ⊗ (a ÷ b) ≤ a ⊕ b]]).
Lemma quotient_negative_sound : sound quotient_negative. Proof. division. Qed.

Definition quotient_zero := figure2 (fun a b => [b ≤ int 0; int 0 ≤ b] ⟹ [[a ÷ b ≐ int 0]]).
Lemma quotient_zero_sound : sound quotient_zero.
Proof. valid. unfold_meaning. intro. replace (number (val M t0)) with 0%Z by lia. auto. Qed.

Definition count_natural := figure1 (fun s => [] ⟹ [[int 0 ≤ card s]]).
Lemma count_natural_sound : sound count_natural.
Proof. valid. unfold_meaning. generalize (size_natural (val M t)). lia. Qed.

Definition interval_count := figure2 (fun a b =>
  [] ⟹ [[a ≤ b; card (range a b) ⊕ a ≐ b ⊕ int 1]; [¬ a ≤ b; card (range a b) ≐ int 0]]).
Lemma interval_count_sound : sound interval_count.
Proof.
  valid. unfold_meaning. rewrite size_interval.
  destruct (Z_le_dec (number (val M t)) (number (val M t0))); [left|right; left];
    repeat split; try easy; f_equal; lia.
Qed.
