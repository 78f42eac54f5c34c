(** A hash that is equal for terms that are the same. No proof rests on it. *)

From Coq Require PrimInt63.
From Syllog Require Import Syntax.
Import PrimInt63.
Local Open Scope uint63_scope.

Local Definition mix h x := let y := mul (lxor h x) 0x1e3779b97f4a7c15 in add y (lsr y 31).

Local Fixpoint of_positive p :=
  match p with xH => 1 | xO p => mul 2 (of_positive p) | xI p => add 1 (mul 2 (of_positive p)) end.

Local Fixpoint of_nat n := match n with O => 0 | S n => add 1 (of_nat n) end.

Local Definition of_op o :=
  match o with
  | Apply (Symbol f) => mix 1 (of_positive f)
  | Apply (Witness n) => mix 0x1000000 (of_positive (N.succ_pos n))
  | Integer (Zpos p) => mix 0x2000000 (of_positive p)
  | Integer (Zneg p) => mix 0x3000000 (of_positive p)
  | Construct c => mix 0x4000000 (of_positive c)
  | Call p => mix 0x5000000 (of_positive p)
  | Bound i => mix 0x6000000 (of_nat i)
  | Union => 2 | Intersection => 3 | Difference => 4 | Sum => 5 | Product => 6 | Not => 7
  | And => 8 | Or => 9 | Member => 10 | Subset => 11 | AtMost => 12 | Enumerate => 13
  | _ => 14
  end.

Local Fixpoint hash t :=
  let 'Node o args := t in
  match o with
  | Equal => mix 15 (fold_left (fun h t => add h (hash t)) args 0)
  | _ => fold_left (fun h t => mix h (hash t)) args (mix 16 (of_op o))
  end.

Local Fixpoint low_bits (n : nat) h : positive :=
  match n with
  | O => xH
  | S n => if eqb (land h 1) 0 then xO (low_bits n (lsr h 1)) else xI (low_bits n (lsr h 1))
  end.

Definition bucket (t : term) : positive := low_bits 16%nat (hash t).
