(** Each side condition, met by one step and broken by its neighbour. *)

From Syllog Require Import Notation Check.

Definition a := var 1.
Definition b := var 2.
Definition c := var 3.
Definition f t := con "f" [t].
Definition after (n : N) := Context [] [] n.

Local Ltac accepted := vm_compute; discriminate.
Local Ltac computed := vm_compute; reflexivity.
Local Ltac rejected := computed.

(* Fresh witness. *)
Goal subset_witness (after 1) [witness 1; a; b] [] <> None. accepted. Qed.
Goal subset_witness (after 2) [witness 1; a; b] [] = None. rejected. Qed.
Goal subset_witness (after 0) [witness 1; a; ⦃witness 1⦄] [] = None. rejected. Qed.
Goal subset_witness (after 0) [c; a; b] [] = None. rejected. Qed.
Definition two := for_some [local 8; local 9] [local 8 ≠ local 9].
Goal exists_witness (after 0) [witness 0; witness 1; two] [] <> None. accepted. Qed.
Goal exists_witness (after 0) [witness 0; witness 0; two] [] = None. rejected. Qed.

(* An instance captures no variable. *)
Goal exists_intro (after 0) [a; b; two] [] <> None. accepted. Qed.
Goal exists_intro (after 0) [a; node0 (Bound 0); two] [] = None. rejected. Qed.

(* A comprehension is finite. *)
Goal comprehension_intro (after 0) [a; set_of (local 9) [local 9] [local 9 ∈ b]] [] <> None.
accepted. Qed.
Goal comprehension_intro (after 0) [a; set_of (local 9) [local 9] [local 9 ∉ b]] [] = None.
rejected. Qed.
Goal comprehension_intro (after 0) [a; set_of (local 9) [local 9] [local 9 ≐ local 9]] [] = None.
rejected. Qed.

(* Nested. *)
Goal regularity (after 0) [witness 0; a; set_of (f (local 9)) [local 9] [local 9 ∈ b];
  num 0] [] <> None.
accepted. Qed.
Goal regularity (after 0) [witness 0; a; set_of (local 9) [local 9] [local 9 ∈ b]; num 0] [] = None.
rejected. Qed.

(* Different shapes, and the same head. *)
Goal clash (after 0) [f a; ∅] [] <> None. accepted. Qed.
Goal clash (after 0) [f a; f b] [] = None. rejected. Qed.
Goal clash (after 0) [num 1; num 1] [] = None. rejected. Qed.
Goal injectivity (after 0) [f a; f b] [] <> None. accepted. Qed.
Goal injectivity (after 0) [⦃a⦄; ⦃b⦄] [] = None. rejected. Qed.

(* An absurd sum with no negative factor. *)
Goal linear (after 0) [num 1; a ≤ b; num 1; ¬ a ≤ b] [] <> None. accepted. Qed.
Goal linear (after 0) [num 1; a ≤ b; num 1; b ≤ a] [] = None. rejected. Qed.
Goal linear (after 0) [num (-1); num 0 ≤ num 1] [] = None. rejected. Qed.

(* No hints prove nothing, and a step with a branch is no refutation. *)
Goal refutes [] [] [a ∈ ∅]
  (Refutation [Assume 0; Rule 18 [a] []; Derive [] [1; 2]%positive] 3) = true.
computed. Qed.
Goal refutes [] [] [a ∈ ∅] (Refutation [Derive [] []] 1) = false. rejected. Qed.
Goal refutes [] [] [a ∈ ∅] (Refutation [Assume 0] 1) = false. rejected. Qed.

(* Sorted sets, new variables and the occurs check. *)
Definition among others := Scene [] others 1 [].
Goal set_equal (among [a ∷ AnySet; b ∷ AnySet]) true (a ≐ b) <> None. accepted. Qed.
Goal set_equal (among [a ∷ AnySet]) true (a ≐ b) = None. rejected. Qed.
Goal insert_ (among []) true (a ∈ witness 0) <> None. accepted. Qed.
Goal insert_ (among []) true (a ∈ witness 1) = None. rejected. Qed.
Goal occurs (among []) true (a ≐ ⦃a⦄ ∪ b) <> None. accepted. Qed.
Goal occurs (among [a ∷ AnySet]) true (a ≐ ⦃b⦄ ∪ a) = None. rejected. Qed.
Goal bind (among []) true (a ≐ f b) <> None. accepted. Qed.
Goal bind (among []) true (a ≐ f a) = None. rejected. Qed.

(* A call that rests on itself is not true. *)
Goal truth_of (only_definitions [define (call 1) [] (call 1 [])]) (call 1 []) = None. rejected. Qed.
