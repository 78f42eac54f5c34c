(** Goals that [syllog] must not close. tactic.py compares the messages with Refused.out. *)

From stdpp Require Import gmap.
From Syllog Require Import Gset.

Set Printing Width 120.

Goal ∀ (left right : gset nat) (key : nat), key ∈ left ∪ right → key ∈ left.
Proof. Fail syllog. Abort.

Goal ∀ (big small : gset nat), small ⊆ big → big = small.
Proof. Fail syllog. Abort.

Goal ∀ (x y : nat) (P : Prop), {[x]} ⊆ ({[y]} : gset nat) → P.
Proof. Fail syllog. Abort.

(* Urelements have no members, and still need not be equal. *)
Goal ∀ (x y : nat), x = y.
Proof. Fail syllog. Abort.

(* A set of sets may hold the empty set. *)
Goal ∀ (F : gset (gset nat)), ∅ ∈ F → F = ∅.
Proof. Fail syllog. Abort.

Goal ∀ (A B : gset nat), A ⊆ @union _ (λ _ B, B) A B.
Proof. Fail syllog. Abort.

Goal nat.
Proof. Fail syllog. Abort.
