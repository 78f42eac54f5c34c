(** The notation of exported statements: names as texts, and bound variables by name. *)

From Coq Require Import String.
From Syllog Require Export Claims.
Export StringSyntax.

Definition push (bit : bool) (n : positive) := if bit then xI n else xO n.

(** The bytes of the text, as a number in base 256 with the lowest digit first and a last digit
    1. *)
Fixpoint name_of (text : string) : name :=
  match text with
  | EmptyString => xH
  | String (Ascii.Ascii a b c d e f g h) rest =>
      fold_right push (name_of rest) [a; b; c; d; e; f; g; h]
  end.

Lemma name_of_injective s : forall t, name_of s = name_of t -> s = t.
Proof.
  assert (P : forall a b n m, push a n = push b m -> a = b /\ n = m)
    by (intros [] [] n m [=]; auto).
  induction s as [|[] s IH]; intros [|[] t]; cbn; intro H; try easy.
  1,2: unfold push at 1 in H; match type of H with context [if ?b then _ else _] =>
    now destruct b end.
  do 8 apply P in H as [-> H]. now rewrite (IH t).
Qed.

Definition con c args := Node (Construct (name_of c)) args.
Definition built c args := Built (name_of c) args.
Definition sort_named n := Opaque (name_of n).
Definition var (f : positive) := node0 (Apply (Symbol f)).
Definition fn (f : positive) args := Node (Apply (Symbol f)) args.
Definition call (p : positive) args := Node (Call p) args.
Definition num (z : Z) := int z.
Definition all_of := Node And.
Definition one_of := Node Or.
Definition sum := Node Sum.
Definition distinct := Node Distinct.

(** A variable that an answer introduces. *)
Definition new (n : N) := witness n.

(** A name for a bound variable. It is a symbol that its binder replaces by an index. *)
Definition local (n : positive) := var n.

Fixpoint position (u : unknown) (names : list term) : option nat :=
  match names with
  | [] => None
  | Node (Apply v) _ :: names => if unknown_eqb u v then Some 0 else option_map S (position u names)
  | _ :: names => option_map S (position u names)
  end.

Fixpoint abstract (names : list term) (scope : nat) (t : term) : term :=
  let 'Node o args := t in
  match match o with Apply u => position u names | _ => None end with
  | Some i => node0 (Bound (scope + i))
  | None => Node o (map (abstract names (binds o + scope)) args)
  end.

Definition for_some names conditions :=
  Node (Exists (length names)) (map (abstract names 0) conditions).
Definition set_of element names conditions :=
  Node (Comprehension (length names)) (map (abstract names 0) (element :: conditions)).

(** The symbol, or the predicate, that a name of the statement stands for. *)
Definition number_of (t : term) := match head t with Apply (Symbol f) | Call f => f | _ => xH end.

Definition variable x s := Declaration (number_of x) 0 s.
Definition function (f : list term -> term) n s := Declaration (number_of (f [])) n s.
Definition define (p : list term -> term) names formula :=
  Define (number_of (p [])) (length names) (abstract names 0 formula).
Definition has_value x v := Entry (Symbol (number_of x)) [] v.
Definition has_table (f : list term -> term) rows v := Entry (Symbol (number_of (f []))) rows v.
Definition has_members n (s : term) := (name_of n, s).
