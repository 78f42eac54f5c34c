(** The rewrite rules for membership and inclusion. *)

From Syllog Require Export View.

(** The equations of [x] with the listed members and its membership in the tail, each with whether
    it is about a ground member. A tail that is no set has no member. *)
Definition ways_in x s : list (term * bool) :=
  let (l, tail) := distinct_view s in
  map (fun t => (x ≐ t, is_ground t)) l ++
  match tail with
  | Some t => if different (Some SetShape) (term_shape t) then [] else [(x ∈ t, false)]
  | None => []
  end.

Lemma ways_in_spec M x s : holds M (x ∈ s) <-> Any (holds M) (map fst (ways_in x s)).
Proof.
  rewrite holds_member, distinct_view_spec. unfold ways_in, in_view.
  destruct distinct_view as [l tail].
  rewrite map_app, Any_app. cbn [fst snd]. apply Morphisms_Prop.or_iff_morphism.
  - induction l; cbn [map In Any fst]; rewrite ?holds_equal; intuition.
  - destruct tail as [t|]; [|easy].
    destruct different eqn:D; cbn [map fst]; unfold_meaning; [|tauto].
    split; [|easy]. intros S%member_is_set%set_shape.
    apply (different_spec _ _ (shape_of (val M t)) D); [congruence|apply term_shape_spec].
Qed.

(** Each way denies the earlier ones, but a ground member does not deny another. *)
Fixpoint exclusive (denials open : list term) (ways : list (term * bool)) : alternatives :=
  match ways with
  | [] => []
  | (way, ground) :: ways =>
      (way :: if ground then open else denials) ::
      exclusive (denials ++ [¬ way]) (if ground then open else open ++ [¬ way]) ways
  end.

Lemma exclusive_some M ways : forall d o,
  Any (All (holds M)) (exclusive d o ways) -> Any (holds M) (map fst ways).
Proof. induction ways as [|[] ways IH]; cbn; [easy|]. intros d o [[]|]; eauto. Qed.

Lemma exclusive_first M ways : forall d o, All (holds M) d -> All (holds M) o ->
  Any (holds M) (map fst ways) -> Any (All (holds M)) (exclusive d o ways).
Proof.
  induction ways as [|[way g] ways IH]; cbn [exclusive map fst Any All]; [easy|]. intros d o D O H.
  destruct (classic (holds M way)); [left; now destruct g|right].
  apply IH; [|destruct g|]; rewrite ?All_app; unfold_meaning; tauto.
Qed.

Definition listed : rewriter := fun _ sign atom =>
  match atom, sign with
  | x ∈ s, true =>
      Some (if some (same x) (fst (view s)) then [[]] else exclusive [] [] (ways_in x s))
  | _, _ => None
  end.
Lemma listed_equivalence : equivalence listed.
Proof.
  cases_of_rule. plain. cbn [signed]. destruct some eqn:S.
  - apply (same_in M) in S. unfold_meaning. rewrite view_spec. unfold in_view. tauto.
  - rewrite ways_in_spec. split; [now apply exclusive_first|apply exclusive_some].
Qed.

Definition unlisted : rewriter := fun _ sign atom =>
  match atom, sign with
  | x ∈ s, false => Some [map (fun p => ¬ p) (map fst (ways_in x s))]
  | _, _ => None
  end.
Lemma unlisted_equivalence : equivalence unlisted.
Proof. cases_of_rule. plain. cbn [signed Any]. rewrite All_negated, holds_not, ways_in_spec. tauto.
Qed.

Definition insert_ : rewriter := fun sc sign atom =>
  let n := new_variable sc 0 in
  match atom, sign with
  | t ∈ x, true => require are_old sc [x] in Some [[n ∷ AnySet; x ≐ ⦃t⦄ ∪ n]]
  | _, _ => None
  end.
Lemma insert_equivalence : equivalence insert_.
Proof.
  cases_of_rule. apply (by_choice _ _ _ _ (fun vs _ => nth 0 vs empty) Heqb). intros M _.
  cbn [signed]. unfold_meaning. split; [intros [(_ & -> & _)|[]]; membership; auto|].
  intros ->. generalize (val M t), (val M t0). intros x s H. pose proof (member_is_set _ _ H).
  left. repeat split; [easy|pointwise].
Qed.

Definition operands : rewriter := fun _ sign atom =>
  let all_or_not (both : bool) a b := Some (if both then [[a; b]] else [[¬ a]; [a; ¬ b]]) in
  match atom with
  | x ∈ a ∪ b => all_or_not (negb sign) (x ∉ a) (x ∉ b)
  | x ∈ a ∩ b => all_or_not sign (x ∈ a) (x ∈ b)
  | x ∈ a ∖ b => all_or_not sign (x ∈ a) (x ∉ b)
  | _ => None
  end.
Lemma operands_equivalence : equivalence operands.
Proof. cases_of_rule; plain; destruct sign; cbn [signed negb]; unfold_meaning; tauto. Qed.

(** What the inclusion of a tail in [t] comes to. *)
Definition tail_within sc (is_whole : bool) tail t : option (list term) :=
  if match snd (view t) with Some other => same tail other | None => false end then Some []
  else if is_whole then require is_empty t &&& is_sorted sc tail in Some [tail ≐ t]
  else Some [tail ⊆ t].

Lemma tail_within_spec M sc w tail t ps : All (holds M) (others sc) ->
  tail_within sc w tail t = Some ps -> subset (val M tail) (val M t) <-> All (holds M) ps.
Proof.
  unfold tail_within. intros O H. crack; use_sorts M O; use_views M; unfold_meaning; [| |tauto].
  - split; [easy|]. intros _ y Y. apply view_spec. right. now rewrite Heqo, <- Heqb.
  - rewrite Heqb1. unfold subset. split; [|now intros [-> _]]. intro. split; [pointwise|easy].
Qed.

Definition include : rewriter := fun sc sign atom =>
  match atom, sign with
  | s ⊆ t, true =>
      let (l, tail) := distinct_view s in
      let? rest := match tail with Some tail => tail_within sc (is_nil l) tail t | None =>
        Some [] end in
      Some [map (fun x => x ∈ t) l ++ rest]
  | _, _ => None
  end.
Lemma include_equivalence : equivalence include.
Proof.
  assert (L : forall M t l, All (holds M) (map (fun x => x ∈ t) l) <->
    forall y, In y (map (val M) l) -> member y (val M t)).
  { intros. rewrite <- All_in. induction l; cbn [map All]; rewrite ?holds_member; tauto. }
  cases_of_rule; plain; cbn [signed Any]; rewrite All_app, L, holds_subset;
    try match goal with H : tail_within _ _ _ _ = _ |- _ =>
      rewrite <- (tail_within_spec M _ _ _ _ _ Others H) end;
    unfold subset;
    setoid_rewrite (distinct_view_spec M t); rewrite Heqp; unfold in_view; cbn; clear; intuition.
Qed.

Definition within : rewriter := fun sc sign atom =>
  let n := new_variable sc 0 in
  match atom, sign with
  | x ⊆ whole, true =>
      let? (t, s) := split_set whole in
      require are_old sc [x; t] in
      Some [[t ∉ x; x ⊆ s]; [n ∷ AnySet; t ∉ n; x ≐ ⦃t⦄ ∪ n; n ⊆ s]]
  | _, _ => None
  end.
Lemma within_equivalence : equivalence within.
Proof.
  cases_of_rule. apply
    (by_choice _ _ _ _ (fun vs _ => without (nth 1 vs empty) (nth 0 vs empty)) Heqb).
  intros M _. use_views M. cbn [signed]. unfold_meaning. rewrite Heqo.
  generalize (val M t), (val M t1), (val M t2). clear. intros x t s. unfold subset. split.
  - intros [(_ & H & _)|[(_ & _ & -> & H & _)|[]]] y; generalize (H y); membership; tauto.
  - intros N H. rewrite (N 0). clear N. destruct (classic (member t x)) as [T|T].
    + pose proof (member_is_set _ _ T). right. left.
      repeat split; [elements|pointwise|intro y; generalize (H y); elements].
    + left. repeat split; [easy|]. intro y. generalize (H y). elements.
Qed.
