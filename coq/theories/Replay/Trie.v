(** Maps from positive numbers. *)

From Syllog Require Import Base.

Inductive trie (A : Type) := Leaf | Fork (even : trie A) (here : option A) (odd : trie A).
Arguments Leaf {A}.
Arguments Fork {A}.

Fixpoint get {A} (k : positive) (t : trie A) : option A :=
  match t with
  | Leaf => None
  | Fork l x r => match k with xH => x | xO k => get k l | xI k => get k r end
  end.

Fixpoint put {A} (k : positive) (v : A) (t : trie A) : trie A :=
  match t with
  | Leaf =>
      match k with
      | xH => Fork Leaf (Some v) Leaf
      | xO k => Fork (put k v Leaf) None Leaf
      | xI k => Fork Leaf None (put k v Leaf)
      end
  | Fork l x r =>
      match k with
      | xH => Fork l (Some v) r
      | xO k => Fork (put k v l) x r
      | xI k => Fork l x (put k v r)
      end
  end.

Lemma get_Leaf {A} k : get k (@Leaf A) = None.
Proof. now destruct k. Qed.

Lemma get_put {A} k (v : A) : forall j t, get j (put k v t) = if Pos.eqb j k then Some v
  else get j t.
Proof. induction k; intros [] []; cbn; rewrite ?IHk, ?get_Leaf; easy. Qed.

(** Every entry has the property. *)
Definition throughout {A} (P : positive -> A -> Prop) t := forall k v, get k t = Some v -> P k v.

Lemma throughout_Leaf {A} P : throughout P (@Leaf A).
Proof. intros k v. now rewrite get_Leaf. Qed.

Lemma throughout_put {A} (P : positive -> A -> Prop) k v t :
  P k v -> throughout P t -> throughout P (put k v t).
Proof. intros H T j w. rewrite get_put. destruct (Pos.eqb_spec j k); [congruence|apply T]. Qed.
