(** The rewrite rules for an equation [c = a ∘ b] of a union, an intersection or a difference. *)

From Syllog Require Export View.

Lemma disjoint_values x a b :
  empty = inter (with_member x a) b <-> ~ member x b /\ inter a b = empty.
Proof.
  split.
  - intro E. pose proof (same_members _ _ E) as H. clear E.
    split; [generalize (H x); elements|pointwise].
  - intros [X E]. pose proof (same_members _ _ E) as H. clear E. pointwise.
Qed.

Lemma inter_comm a b : inter a b = inter b a.
Proof. pointwise. Qed.

Definition disjoint : rewriter := fun _ sign atom =>
  match atom, sign with
  | c ≐ a ∩ b, true =>
      require is_empty c in
      match split_set a, split_set b with
      | Some (t, s), _ => Some [[t ∉ b; s ∩ b ≐ c]]
      | _, Some (t, s) => Some [[t ∉ a; s ∩ a ≐ c]]
      | _, _ => None
      end
  | _, _ => None
  end.
Lemma disjoint_equivalence : equivalence disjoint.
Proof.
  cases_of_rule; plain; use_views M; cbn [signed]; unfold_meaning; rewrite Heqb.
  - rewrite Heqo, disjoint_values. tauto.
  - rewrite inter_comm, Heqo0, disjoint_values. tauto.
Qed.

(** A simpler term for [a ∘ b]. *)
Definition simpler (o : op) (a b : term) : option term :=
  match o with
  | Union =>
      if is_empty a then Some b else if same a b then Some a else if is_empty b then Some a else
      match view a, view b with
      | (l, None), _ => Some (Node Enumerate l ∪ b)
      | _, (l, None) => Some (Node Enumerate l ∪ a)
      | _, _ => None
      end
  | Intersection => if same a b then Some a else if is_empty a then Some ∅
    else require is_empty b in Some ∅
  | Difference => if is_empty b then Some a else if is_empty a then Some ∅ else require same a b in
  Some ∅
  | _ => None
  end.

Lemma simpler_spec M o a b r : is_set (val M a) -> is_set (val M b) ->
  simpler o a b = Some r -> val M (node2 o a b) = val M r.
Proof.
  unfold simpler. intros A B H. pose proof (view_spec M a) as V. pose proof (view_spec M b) as W.
  crack; use_views M; cbn [meaning operate map nth]; unfold in_view in V, W; cbn [fst snd] in V, W;
    try match goal with E : val M _ = _ |- _ => clear V W; rewrite E in * end; pointwise.
Qed.

Definition simplify : rewriter := fun sc sign atom =>
  match atom, sign with
  | c ≐ node2 o a b, true =>
      require is_sorted sc a &&& is_sorted sc b in
      match simpler o a b with
      | Some r => Some [[c ≐ r]]
      | None =>
          require is_empty c in
          match o with Union => Some [[a ≐ ∅; b ≐ ∅]] | Difference => Some [[a ⊆ b]] | _ => None end
      end
  | _, _ => None
  end.
Lemma simplify_equivalence : equivalence simplify.
Proof.
  cases_of_rule; plain; cbn [signed All Any].
  { rewrite !holds_equal. erewrite simpler_spec by eassumption. tauto. }
  all: use_views M; unfold_meaning; rewrite Heqb0; split.
  - intro E. pose proof (same_members _ _ E). left. repeat split; pointwise.
  - intros [(-> & -> & _)|[]]. pointwise.
  - intro E. left. split; [|easy]. intro y. generalize (same_members _ _ E y). elements.
  - intros [[S _]|[]]. unfold subset in S. pointwise.
Qed.

Definition remove_ : rewriter := fun sc sign atom =>
  let n := new_variable sc 0 in
  match atom, sign with
  | c ≐ a ∖ b, true =>
      match view b with
      | ([t], None) =>
          match split_set a with
          | None =>
              require is_sorted sc a &&& is_sorted sc c in
              Some [[t ∉ a; c ≐ a]; [t ∉ c; a ≐ ⦃t⦄ ∪ c]]
          | Some (u, s) =>
              require are_old sc [s; t] in
              Some [[t ≐ u; c ≐ s ∖ ⦃t⦄]; [t ≠ u; n ∷ AnySet; n ≐ s ∖ ⦃t⦄; c ≐ ⦃u⦄ ∪ n]]
          end
      | _ => None
      end
  | _, _ => None
  end.

Lemma singleton_view M b t : view b = ([t], None) -> val M b = Fin [val M t].
Proof.
  intro V. apply set_ext; [apply view_is_set; congruence|easy|]. intro y.
  rewrite view_spec, V, member_Fin. unfold in_view. cbn. tauto.
Qed.

Lemma remove_equivalence : equivalence remove_.
Proof.
  cases_of_rule.
  - apply (by_choice _ _ _ _ (fun vs _ => without (nth 1 vs empty) (nth 0 vs empty)) Heqb).
    intros M _. use_views M. cbn [signed]. unfold_meaning.
    rewrite Heqo, (singleton_view M _ _ Heqp).
    generalize (val M t), (val M t2), (val M t3), (val M t4). clear. intros c t u s. split.
    + intros [(-> & -> & _)|[(N & _ & -> & -> & _)|[]]]; pointwise.
    + intros N ->. rewrite (N 0). clear N. destruct (classic (t = u)) as [->|]; [left|right; left];
        repeat split; try easy; pointwise.
  - plain. cbn [signed]. unfold_meaning. rewrite (singleton_view M _ _ Heqp). revert Heqb Heqb0.
    generalize (val M t), (val M t0), (val M t2). clear. intros c a t C A. split.
    + intros ->. destruct (classic (member t a)); [right; left|left]; repeat split; try easy;
        pointwise || elements.
    + intros [(N & -> & _)|[(N & -> & _)|[]]]; pointwise.
Qed.

(** The operator and the operands of a side that is no term of CLP(SET). *)
Definition operation t : option (op * term * term) :=
  match t with
  | node2 ((Union | Intersection | Difference) as o) a b => require negb (is_plain t) in
  Some (o, a, b)
  | _ => None
  end.

Section Peel.
  (** Each set, with the variable for what it is without the element [x]. *)
  Variables (x : term) (smaller : list (term * term)).

  Definition removals := flat_map (fun p => [snd p ∷ AnySet; snd p ≐ fst p ∖ ⦃x⦄]) smaller.
  Definition peel_set s := option_map snd (find (fun p => same s (fst p)) smaller).
  Definition peel_side s :=
    match operation s with
    | Some (o, a, b) => let? a := peel_set a in let? b := peel_set b in Some (node2 o a b)
    | None => peel_set s
    end.

  Lemma removals_spec M : All (holds M) removals <->
    All (fun p => val M (snd p) = without (val M x) (val M (fst p))) smaller.
  Proof.
    unfold removals. induction smaller as [|p l IH]; [easy|]. cbn [flat_map]. unfold_meaning.
    rewrite IH. split; [tauto|]. now intros [-> ?].
  Qed.

  Lemma peel_side_spec M s r :
    All (holds M) removals -> peel_side s = Some r -> val M r = without (val M x) (val M s).
  Proof.
    rewrite removals_spec, All_in. intros R H.
    assert (S : forall s r, peel_set s = Some r -> val M r = without (val M x) (val M s)).
    { unfold peel_set, option_map. intros a b E. clear H. crack.
      now apply find_some in Heqo as [->%R ->%(same_val M)]. }
    unfold peel_side in H. destruct (operation s) eqn:E; [|auto]. unfold operation in E. clear R.
    crack; cbn [meaning operate map nth]; erewrite (S _ t1), (S _ t2)
      by eassumption; clear; pointwise.
  Qed.
End Peel.

Lemma peel_values x s t : is_set s -> is_set t ->
  s = t <-> (member x s <-> member x t) /\ without x s = without x t.
Proof.
  intros S T. split; [now intros ->|]. intros [X E]. pose proof (same_members _ _ E). clear E.
  pointwise.
Qed.

(** The sets of both sides, those with no tail first. *)
Definition sets_of s t :=
  let sets := flat_map (fun s => match operation s with Some (_, a, b) => [a; b] | None =>
    [s] end) [s; t] in
  let (open, closed) := partition (fun s => if snd (view s) then true else false) sets in
  once (closed ++ open).

Definition peel : rewriter := fun sc sign atom =>
  match atom, sign with
  | s ≐ t, true =>
      let sets := sets_of s t in
      let? x := hd_error (flat_map (fun s => fst (view s)) sets) in
      let smaller := map (fun i => (nth i sets ∅, new_variable sc i)) (seq 0 (length sets)) in
      let? s' := peel_side smaller s in
      let? t' := peel_side smaller t in
      require is_sorted sc s &&& is_sorted sc t &&& are_old sc (x :: sets) in
      Some [removals x smaller ++ [x ∈ s ↔ x ∈ t; s' ≐ t']]
  | _, _ => None
  end.
Lemma peel_equivalence : equivalence peel.
Proof.
  cases_of_rule. set (smaller := map _ (seq _ _)) in *.
  apply (by_choice _ _ _ _ (fun vs i => without (hd empty vs) (nth i (tl vs) empty)) Heqb).
  intros M O. use_sorts M O. cbn [signed Any hd tl map]. rewrite All_app. cbn [All].
  rewrite holds_iff, !holds_member, !holds_equal, (peel_values (val M t1) (val M t)) by easy.
  assert (S := fun R => peel_side_spec t1 _ M _ _ R Heqo0).
  assert (T := fun R => peel_side_spec t1 _ M _ _ R Heqo1). split.
  - intros [[R H]|[]]. rewrite <- S, <- T; tauto.
  - intros N H. enough (All (holds M) (removals t1 smaller)) by (rewrite S, T; tauto).
    apply removals_spec. unfold smaller. rewrite All_map. apply All_in. intros i _. cbn [fst snd].
    now rewrite N, <- (map_nth (val M)).
Qed.
