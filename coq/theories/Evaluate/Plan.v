(** An order of a binder's conditions that gives every variable its values, as in docs/logic.md.
    No proof rests on it: the search checks whatever plan it is given. *)

From Syllog Require Export Scope.

(** A condition is tested, or else its first or its second argument is a pattern. *)
Inductive role := Test | First | Second.

(** Each move names a condition by its place among those that are left. *)
Definition plan := list (nat * role).

Definition is_ready (unset : list nat) := uses_only (fun i => negb (some (Nat.eqb i) unset)) 0.

Fixpoint is_pattern unset t :=
  match t with
  | Node (Bound _) _ => true
  | Node (Construct _) args => every (is_pattern unset) args
  | _ => is_ready unset t
  end.

(** The role of a condition as a generator, and its cost. *)
Definition generator unset c : option (role * nat) :=
  let can pattern source := is_ready unset source &&& is_pattern unset pattern in
  match c with
  | a ≐ b => if can a b then Some (First, 0) else require can b a in Some (Second, 0)
  | p ∈ s => require can p s in Some (First, 1)
  | p ∷ _ => require is_pattern unset p in Some (First, 2)
  | _ => None
  end.

Fixpoint ready_tests unset place (cs : list term) : plan * list term :=
  match cs with
  | [] => ([], [])
  | c :: cs =>
      if is_ready unset c
      then let (moves, rest) := ready_tests unset place cs in ((place, Test) :: moves, rest)
      else let (moves, rest) := ready_tests unset (S place) cs in (moves, c :: rest)
  end.

Fixpoint cheapest unset place (cs : list term) : option (nat * role * nat) :=
  match cs with
  | [] => None
  | c :: cs =>
      match generator unset c, cheapest unset (S place) cs with
      | Some (r, cost), Some (_, _, other) as later =>
          if cost <=? other then Some (place, r, cost) else later
      | Some (r, cost), None => Some (place, r, cost)
      | None, later => later
      end
  end.

Fixpoint take_out {A} (place : nat) (l : list A) : option (A * list A) :=
  match l, place with
  | [], _ => None
  | x :: l, O => Some (x, l)
  | x :: l, S place => let? (y, m) := take_out place l in Some (y, x :: m)
  end.

Lemma take_out_spec {A} (P : A -> Prop) place : forall l x m,
  take_out place l = Some (x, m) -> All P l <-> P x /\ All P m.
Proof.
  induction place; intros [|y l] x m H; cbn in H; crack; [easy|]. apply IHplace in Heqo. cbn. tauto.
Qed.

Fixpoint arrange_conditions (rounds : nat) unset cs : option plan :=
  let (moves, cs) := ready_tests unset 0 cs in
  match cs, rounds with
  | [], _ => require is_nil unset in Some moves
  | _, O => None
  | _, S rounds =>
      let? (place, r, _) := cheapest unset 0 cs in
      let? (c, cs) := take_out place cs in
      let? later := arrange_conditions rounds (filter (fun i => is_ready [i] c) unset) cs in
      Some (moves ++ (place, r) :: later)
  end.

Definition plan_for n cs := arrange_conditions n (seq 0 n) cs.
