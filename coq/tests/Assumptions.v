(** tactic.py compares what this prints with assumptions.txt. *)

From Syllog Require Import Check Gset.

Definition everything :=
  (by_refutation, by_model, by_trace, by_partial_trace, by_empty_trace, by_derivation,
   Reflect.proves_sound, ensembles, gsets).
Print Assumptions everything.
