(** The rewrite rules for equations and disequations. *)

From Syllog Require Export View.

Definition same_ : rewriter := fun _ sign atom =>
  match atom with s ≐ t => require same s t in Some (verdict sign true) | _ => None end.
Lemma same_equivalence : equivalence same_.
Proof. cases_of_rule. plain. apply verdict_spec. rewrite holds_equal. now apply same_val. Qed.

(** [s] is the empty set and [t] has a member, or [s] is a set and [t] is none. *)
Definition are_unlike sc s t :=
  (is_empty s &&& negb (is_nil (fst (view t)))) |||
  (different (Some SetShape) (term_shape t) &&& is_sorted sc s).

Lemma are_unlike_spec M sc s t : All (holds M) (others sc) -> are_unlike sc s t = true ->
  val M s <> val M t.
Proof.
  intros O [[S T]%andb_prop|[D S]%andb_prop]%orb_prop E.
  - apply (is_empty_spec M) in S. destruct (view t) as [[|x l] tail] eqn:V; [easy|].
    rewrite <- (member_empty (val M x)), <- S, E, view_spec, V. now left; left.
  - apply (is_sorted_spec M _ _ O), set_shape in S.
    apply (different_spec _ _ (shape_of (val M t)) D); [congruence|apply term_shape_spec].
Qed.

Definition differ : rewriter := fun sc sign atom =>
  match atom with
  | s ≐ t =>
      require clashes s t || are_unlike sc s t || are_unlike sc t s in Some (verdict sign false)
  | _ => None
  end.
Lemma differ_equivalence : equivalence differ.
Proof.
  cases_of_rule. plain. apply verdict_spec. rewrite holds_equal.
  apply orb_prop in Heqb as [[|]%orb_prop|]; eauto using clashes_spec, are_unlike_spec, not_eq_sym.
Qed.

(** [x] is in [t], strictly if [strict] is set. As a tail it counts only if it is a set. *)
Fixpoint is_below (x : term) (x_is_set strict : bool) (t : term) : bool :=
  if same t x then negb strict else
  match t with
  | Node (Construct _ | Enumerate) args => some (is_below x x_is_set false) args
  | a ∪ b =>
      let counts s :=
        match term_shape s with Some SetShape => true | _ => x_is_set &&& same s x end in
      (counts a &&& is_below x x_is_set strict a) ||| (counts b &&& is_below x x_is_set strict b)
  | _ => false
  end.

Lemma is_below_rank M x x_is_set t : (x_is_set = true -> is_set (val M x)) -> forall strict,
  is_below x x_is_set strict t = true ->
    rank (val M x) + (if strict then 1 else 0) <= rank (val M t).
Proof.
  intro X. induction t as [o args IH] using term_induction. intros strict H. cbn [is_below] in H.
  destruct (same (Node o args) x) eqn:S;
    [rewrite (same_val M _ _ S); destruct strict; easy || lia|].
  destruct o; try easy.
  - apply some_in in H as (t & T & H%(IH _ T)). apply (in_map (val M)), (rank_argument _ c) in T.
    cbn [meaning operate]. destruct strict; lia.
  - apply some_in in H as (t & T & H%(IH _ T)). apply (in_map (val M)) in T.
    rewrite <- member_Fin in T.
    apply rank_member in T. cbn [meaning operate]. destruct strict; lia.
  - destruct args as [|a [|b [|]]]; try easy.
    assert (C : forall s, match term_shape s with Some SetShape => true | _ => x_is_set &&&
      same s x end = true ->
      is_set (val M s)).
    { intros s C. destruct (term_shape s) as [[]|] eqn:E; [now apply set_shape, term_shape_spec|..];
        apply andb_prop in C as [? ->%(same_val M)]; auto. }
    apply orb_prop in H as [H|H]; apply andb_prop in H as [A%C B%IH]; auto with datatypes;
      (etransitivity; [exact B|]); (apply rank_subset; [easy|]); intro; unfold_meaning; tauto.
Qed.

Definition occurs : rewriter := fun sc sign atom =>
  match atom with
  | s ≐ t =>
      require is_below s (is_sorted sc s) true t || is_below t (is_sorted sc t) true s in
      Some (verdict sign false)
  | t ∈ x => require is_below x true false t in Some (verdict sign false)
  | _ => None
  end.
Lemma occurs_equivalence : equivalence occurs.
Proof.
  cases_of_rule; plain; apply verdict_spec; unfold_meaning; intro E.
  - apply orb_prop in Heqb as [H|H]; apply (is_below_rank M) in H; eauto using is_sorted_spec;
      rewrite E in H; lia.
  - apply (is_below_rank M) in Heqb; eauto using member_is_set. apply rank_member in E. lia.
Qed.

Definition decompose : rewriter := fun _ sign atom =>
  match atom with
  | Node (Construct c) l ≐ Node (Construct d) m =>
      require Pos.eqb c d &&& (length l =? length m) in Some (conjunction sign (equations l m))
  | _ => None
  end.
Lemma decompose_equivalence : equivalence decompose.
Proof.
  cases_of_rule. plain. apply conjunction_spec. apply Pos.eqb_eq in Heqb0 as ->.
  rewrite All_equations by now apply Nat.eqb_eq. unfold_meaning.
  split; [now intros []%Con_injective|congruence].
Qed.

Definition set_equal : rewriter := fun sc sign atom =>
  match atom with
  | s ≐ t => require sign &&& is_sorted sc s &&& is_sorted sc t in Some [[s ⊆ t; t ⊆ s]]
  | _ => None
  end.
Lemma set_equal_equivalence : equivalence set_equal.
Proof.
  cases_of_rule. plain. cbn [signed]. unfold_meaning. unfold subset. split; [intros ->; auto|].
  intros [(A & B & _)|[]]. pointwise.
Qed.

Lemma unify_values t s u r : is_set s -> is_set r -> with_member t s = with_member u r ->
  t = u /\ (s = r \/ with_member t s = r \/ s = with_member u r) \/
  s = with_member u (inter s r) /\ with_member t (inter s r) = r.
Proof.
  intros S R E. pose proof (same_members _ _ E) as H. clear E. destruct (classic (t = u)) as [<-|N].
  - left. split; [easy|]. destruct (classic (member t s)), (classic (member t r));
      [left|right; right|right; left|left]; pointwise.
  - assert (member u s) by (generalize (H u); elements).
    assert (member t r) by (generalize (H t); assert (u <> t) by auto; elements).
    right. split; pointwise.
Qed.

Definition set_unify : rewriter := fun sc sign atom =>
  match atom with
  | a ≐ b =>
      let? (t, s) := split_set a in
      let? (u, r) := split_set b in
      let n := new_variable sc 0 in
      require sign &&& is_sorted sc s &&& is_sorted sc r &&& are_old sc [s; r] in
      Some [[t ≐ u; s ≐ r]; [t ≐ u; a ≐ r]; [t ≐ u; s ≐ b]; [n ∷ AnySet; s ≐ ⦃u⦄ ∪ n; ⦃t⦄ ∪ n ≐ r]]
  | _ => None
  end.
Lemma set_unify_equivalence : equivalence set_unify.
Proof.
  cases_of_rule. apply
    (by_choice _ _ _ _ (fun vs _ => inter (nth 0 vs empty) (nth 1 vs empty)) Heqb).
  intros M O. use_sorts M O. use_views M. cbn [signed]. unfold_meaning. rewrite Heqo, Heqo0. split.
  - generalize (val M t1), (val M t2), (val M t3), (val M t4), (val M (new_variable sc 0)). clear.
    intros t s u r n [(-> & -> & _)|[(-> & <- & _)|[(-> & -> & _)|[(_ & -> & <- & _)|[]]]]];
      pointwise.
  - intros -> H%unify_values; [|easy..]. generalize (is_set_inter (val M t2) (val M t4)). tauto.
Qed.

Definition separates (a b x : value) := member x a /\ ~ member x b.

(** The tests for the sides of a disequation that may be no sets. At most one may. *)
Definition unsorted sc s t : option (list term) :=
  match is_sorted sc s, is_sorted sc t with
  | true, true => Some []
  | false, true => Some [s ∷ AnySet]
  | true, false => Some [t ∷ AnySet]
  | false, false => None
  end.

Definition apart : rewriter := fun sc sign atom =>
  let n := new_variable sc 0 in
  match atom, sign with
  | s ≐ t, false =>
      let? sorts := unsorted sc s t in
      require are_old sc [s; t] in
      Some ((sorts ++ [n ∈ s; n ∉ t]) :: (sorts ++ [n ∈ t; n ∉ s]) :: map (fun p => [¬ p]) sorts)
  | s ⊆ t, false => require are_old sc [s; t] in Some [[n ∈ s; n ∉ t]]
  | _, _ => None
  end.
Lemma apart_equivalence : equivalence apart.
Proof.
  pose (differs a b x := member x a /\ ~ member x b \/ ~ member x a /\ member x b).
  pose (pick (R : value -> value -> value -> Prop) vs (_ : nat) :=
    epsilon (inhabits empty) (R (nth 0 vs empty) (nth 1 vs empty))).
  cases_of_rule.
  - apply (by_choice _ _ _ _ (pick differs) Heqb). intros M O.
    assert (D := fun A B N =>
      epsilon_spec (inhabits empty) _ (sets_differ (val M t) (val M t0) A B N)).
    unfold unsorted in Heqo. crack; use_sorts M O; cbn [signed]; unfold_meaning;
      (split; [intros H E; rewrite E in *; tauto|intros ->; unfold pick, differs; cbn [nth] in *;
        tauto]).
  - apply (by_choice _ _ _ _ (pick separates) Heqb). intros M _. cbn [signed]. unfold_meaning.
    split.
    + unfold subset. intuition.
    + intros -> [? ?]%not_subset%(epsilon_spec (inhabits empty)). auto.
Qed.
