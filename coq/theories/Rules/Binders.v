(** The rules for quantifiers, comprehensions and defined predicates. *)

From Syllog Require Export Instance.
From Syllog Require Import Finite.

Lemma member_comprehension M n e cs y : member y (val M (Node (Comprehension n) (e :: cs))) ->
  exists xs, length xs = n /\ y = meaning M (xs ++ []) e /\ All yes (map (meaning M (xs ++ [])) cs).
Proof. apply collect_elim. Qed.

Definition exists_intro := of_terms (fun ts =>
  match rev ts with
  | (Node (Exists n) args as p) :: backwards =>
      let? ps := instantiate n (rev backwards) args in Some (ps ⟹ [[p]])
  | _ => None
  end).
Lemma exists_intro_sound : sound exists_intro.
Proof.
  valid. apply (instantiate_spec M) in Heqo as [L E]. rewrite All_holds, E. cbn [All Any].
  rewrite holds_exists. eauto.
Qed.

Definition exists_witness : rule := fun c ts ss =>
  match rev ts, ss with
  | (Node (Exists n) args as p) :: backwards, [] =>
      require are_fresh c (rev backwards) [p] in
      let? ps := instantiate n (rev backwards) args in Some ([p] ⟹ [ps])
  | _, _ => None
  end.
Lemma exists_witness_sound : sound exists_witness.
Proof.
  unfold exists_witness. intros c ts ss i M H _. crack. unfold true_in.
  cbn [premises branches All Any].
  destruct (classic (holds M (Node (Exists variables) args))) as [S|N];
    [|exists M; now split; [apply agree_refl|]].
  rewrite holds_exists in S. destruct S as (xs & L & Y).
  destruct (instantiate_spec M _ _ _ _ Heqo) as [L' _]. rewrite map_length in L'.
  destruct (choose c _ _ M xs Heqb) as (M' & A & W & K & _); [congruence|].
  exists M'. split; [easy|]. left. apply (instantiate_spec M') in Heqo as [_ E].
  rewrite All_holds, E, W. now rewrite (proj2 (K _) : map _ args = _).
Qed.

(** A comprehension has all its members only if they are finitely many, so this rule tests that. *)
Definition comprehension_intro := of_terms (fun ts =>
  match rev ts with
  | (Node (Comprehension n) ((_ :: cs) as args) as s) :: backwards =>
      require is_finite n cs in
      match instantiate n (rev backwards) args with
      | Some (e :: ps) => Some (ps ⟹ [[e ∈ s]])
      | _ => None
      end
  | _ => None
  end).
Lemma comprehension_intro_sound : sound comprehension_intro.
Proof.
  valid. apply (instantiate_spec M) in Heqo as [L [= E C]]. rewrite All_holds, C. intro Y. left.
  split; [|easy]. rewrite holds_member, E.
  destruct (is_finite_spec M _ _ (fun xs => meaning M (xs ++ []) t) Heqb0) as [m B].
  apply (collect_intro _ m); [|now eexists; split; [exact L|]].
  intros y (xs & ? & -> & ?). now apply B.
Qed.

Definition comprehension_witness : rule := fun c ts ss =>
  match rev ts, ss with
  | (Node (Comprehension n) ((_ :: _) as args) as s) :: y :: backwards, [] =>
      require are_fresh c (rev backwards) [y; s] in
      match instantiate n (rev backwards) args with
      | Some (e :: ps) => Some ([y ∈ s] ⟹ [(y ≐ e) :: ps])
      | _ => None
      end
  | _, _ => None
  end.
Lemma comprehension_witness_sound : sound comprehension_witness.
Proof.
  unfold comprehension_witness. intros c ts ss i M H _. crack.
  unfold true_in. cbn [premises branches All Any].
  match goal with |- context [holds _ (?y ∈ ?s)] => destruct (classic (holds M (y ∈ s)))
    as [S|N] end;
    [|exists M; now split; [apply agree_refl|]].
  rewrite holds_member in S. apply member_comprehension in S as (xs & L & Y & C).
  destruct (instantiate_spec M _ _ _ _ Heqo) as [L' _]. rewrite map_length in L'.
  destruct (choose c _ _ M xs Heqb) as (M' & A & W & X%kept_val & K & _); [congruence|].
  exists M'. split; [easy|]. left. apply (instantiate_spec M') in Heqo as [_ E].
  destruct (K (xs ++ [])) as [_ K']. cbn [arguments] in K'. rewrite W, K' in E. injection E as E F.
  now rewrite holds_equal, All_holds, X, E, F.
Qed.

(** The side condition _nested_. *)
Fixpoint is_inside (part whole : term) :=
  match whole with
  | Node (Construct _) args => some (fun t => same part t ||| is_inside part t) args
  | _ => false
  end.

Lemma is_inside_rank M env p w : is_inside p w = true ->
  rank (meaning M env p) < rank (meaning M env w).
Proof.
  induction w as [[] args IH] using term_induction; try easy. intros (t & T & H)%some_in.
  pose proof (rank_argument _ c _ (in_map (meaning M env) _ _ T)). cbn [meaning operate].
  apply orb_prop in H as [H|H]; [now rewrite (same_meaning M p t)|]. apply IH in H; [lia|easy].
Qed.

Lemma least_member (f : value -> Z) s x :
  member x s -> exists w, member w s /\ forall y, member y s -> (f w <= f y)%Z.
Proof.
  unfold member. destruct (members s) as [|a l]; [easy|]. intros _. revert a.
  induction l as [|b l IH]; intro a; [exists a; cbn; intuition (subst; lia)|].
  destruct (IH b) as (w & W & L). destruct (Z_le_dec (f w) (f a)); [exists w|exists a];
    (split; [auto with datatypes|intros y [<-|?%L]; lia]).
Qed.

(** Each member of the comprehension lies above a member of [s], or each below one. So a member of
    [s] of least rank, or of greatest, is none of them. *)
Lemma extreme_member n e cs p s (v x : value) :
  In (p ∈ s) cs -> closed s = true -> is_inside p e ||| is_inside e p = true -> member x v ->
  exists w, member w v /\ forall M, val M s = v ->
    ~ member w (val M (Node (Comprehension n) (e :: cs))).
Proof.
  intros I C N X. pose (sign := if is_inside p e then 1%Z else (-1)%Z).
  destruct (least_member (fun y => sign * Z.of_nat (rank y))%Z v x X) as (w & W & L).
  exists w. split; [easy|]. intros M <- (xs & _ & -> & Y)%member_comprehension.
  rewrite All_map, All_in in Y. apply Y in I. cbn in I.
  rewrite yes_truth, (closed_meaning _ _ s C) in I.
  apply L in I. subst sign. destruct (is_inside p e) eqn:E;
    [apply (is_inside_rank M (xs ++ [])) in E|apply (is_inside_rank M (xs ++ [])) in N]; lia.
Qed.

Definition regularity : rule := fun c ts ss =>
  match ts, ss with
  | [w; x; Node (Comprehension n) (e :: cs) as built; i], [] =>
      match part cs i with
      | Some (p ∈ s) =>
          require are_fresh c [w] [x; s; built] in
          require closed s in
          require orb (is_inside p e) (is_inside e p) in Some ([x ∈ s] ⟹ [[w ∈ s; w ∉ built]])
      | _ => None
      end
  | _, _ => None
  end.
Lemma regularity_sound : sound regularity.
Proof.
  unfold regularity. intros c ts ss i M H _. crack. unfold true_in. cbn [premises branches All Any].
  match goal with |- context [holds _ (?x ∈ ?s) /\ True -> _] =>
    destruct (classic (holds M (x ∈ s))) as [X|N]; [|exists M; now split; [apply agree_refl|]] end.
  rewrite holds_member in X. apply part_in in Heqo.
  destruct (extreme_member variables _ _ _ _ _ _ Heqo Heqb0 Heqb1 X) as (w & W & N).
  destruct (choose c _ _ M [w] Heqb) as (M' & A & [= E] & _ & S%kept_val & _); [easy|].
  exists M'. split; [easy|]. left. rewrite holds_not, !holds_member, E, S. auto.
Qed.

Definition unfold : rule := fun c ts ss =>
  match ts, ss with
  | [p], [] => let? b := unfolding (defined_as c) p in Some ([] ⟹ [[p; b]; [¬ p; ¬ b]])
  | _, _ => None
  end.
Lemma unfold_sound : sound unfold.
Proof. valid. apply (unfolding_spec _ M) in Heqo; [|apply Adm]. unfold_meaning. tauto. Qed.
