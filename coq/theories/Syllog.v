(** What a file from [syllog export --to coq] loads: the notation of statements, and the
    checkers. *)

From Coq Require Export PrimInt63.
From Syllog Require Export Notation.
From Syllog Require Check.

Notation certificate := (list Decode.words).
Notation by_refutation := Check.by_refutation.
Notation by_model := Check.by_model.
Notation by_trace := Check.by_trace.
Notation by_partial_trace := Check.by_partial_trace.
Notation by_empty_trace := Check.by_empty_trace.
Notation by_derivation := Check.by_derivation.

(** Leaves the run of the checker to [Qed], so that it happens once. *)
Ltac replay := vm_cast_no_check (eq_refl true).
