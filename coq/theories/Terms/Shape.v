(** The outermost form of a value, where the head of a term or of a sort tells it. *)

From Syllog Require Export Same.

Inductive shape := SetShape | IntShape | ConShape (c : name) (arity : nat).

Definition shape_of v :=
  match label_of v with
  | SetLabel => SetShape
  | IntLabel _ => IntShape
  | ConLabel c => ConShape c (length (parts v))
  end.

Definition term_shape t :=
  match head t with
  | Enumerate | Union | Intersection | Difference | Interval | Comprehension _ => Some SetShape
  | Integer _ | Cardinality | Sum | Product | Quotient => Some IntShape
  | Construct c => Some (ConShape c (length (arguments t)))
  | _ => None
  end.

Definition sort_shape s :=
  match s with
  | SetOf _ => Some SetShape
  | IntSort => Some IntShape
  | Built c l => Some (ConShape c (length l))
  | _ => None
  end.

Lemma set_shape v : shape_of v = SetShape <-> is_set v.
Proof. unfold shape_of, is_set. now destruct (label_of v). Qed.

Lemma int_shape v : shape_of v = IntShape <-> is_int v.
Proof.
  split; [|now intros ->]. unfold shape_of, is_int, number. generalize (value_cases v).
  now destruct (label_of v).
Qed.

Lemma con_shape c l : shape_of (Con c l) = ConShape c (length l).
Proof. unfold shape_of. now rewrite label_Con, parts_Con. Qed.

Lemma term_shape_spec M t h : term_shape t = Some h -> shape_of (val M t) = h.
Proof.
  destruct t as [[] args]; intros [= <-]; cbn [meaning operate];
    rewrite ?set_shape, ?int_shape, ?con_shape, ?map_length; auto with values.
Qed.

Lemma sort_shape_spec O s v h : sort_shape s = Some h -> is_of O s v -> shape_of v = h.
Proof.
  destruct s; intros [= <-]; cbn; rewrite ?set_shape, ?int_shape; try easy.
  intros (l & -> & ->%All2_length). apply con_shape.
Qed.

(** The side condition _different shapes_. *)
Definition different (a b : option shape) :=
  match a, b with
  | Some SetShape, Some SetShape | Some IntShape, Some IntShape => false
  | Some (ConShape c n), Some (ConShape d m) => negb (Pos.eqb c d && Nat.eqb n m)
  | Some _, Some _ => true
  | _, _ => false
  end.

Lemma different_spec a b (h : shape) : different a b = true ->
  (forall k, a = Some k -> h = k) -> (forall k, b = Some k -> h = k) -> False.
Proof.
  destruct a as [a|]; [|easy]. destruct b as [b|]; [|now destruct a].
  intros H A B. rewrite <- (A a), <- (B b) in H by easy.
  destruct h; try easy. cbn in H. now rewrite Pos.eqb_refl, Nat.eqb_refl in H.
Qed.

Definition clashes s t :=
  match head s, head t with
  | Integer i, Integer j => negb (Z.eqb i j)
  | _, _ => false
  end ||| different (term_shape s) (term_shape t).

Lemma clashes_spec M s t : clashes s t = true -> val M s <> val M t.
Proof.
  intros [H|H]%orb_prop E.
  - destruct s, t; cbn [head] in H; crack. apply Int_injective in E as ->.
    now rewrite Z.eqb_refl in H.
  - apply (different_spec _ _ (shape_of (val M s)) H); [|rewrite E]; apply term_shape_spec.
Qed.

Lemma shape_clash_spec M t s : different (term_shape t) (sort_shape s) = true -> ~ holds M (t ∷ s).
Proof.
  rewrite holds_is. intros H S. apply (different_spec _ _ (shape_of (val M t)) H).
  - apply term_shape_spec.
  - eauto using sort_shape_spec.
Qed.
