(** One step of a rewrite trace: the alternatives that take the place of the current one. *)

From Syllog Require Export Rewrites.

Section Branching.
  Variable (q : problem).

  (** The truth of a new constraint, if it is ground or an old one tells. *)
  Definition settled (old : list term) (c : term) : option bool :=
    if is_ground c then truth_of (only_definitions (definitions q)) c else
    let (atom, sign) := literal true c in
    let? o := find (fun o => same (fst (literal true o)) atom) old in
    Some (eqb (snd (literal true o)) sign).

  (** The new constraints that say something, and then the old ones. [None] if one is false. *)
  Fixpoint join (new old : list term) : option (list term) :=
    match new with
    | [] => Some old
    | c :: new =>
        match settled old c with
        | Some false => None
        | Some true => join new old
        | None => option_map (cons c) (join new old)
        end
    end.

  Definition branch_out (rest : answer) (alts : alternatives) : list answer :=
    flat_map (fun new =>
      match join new (constraints rest) with
      | Some cs => [Answer (values rest) cs]
      | None => []
      end) alts.

  (** The atom, with [left] as its first side if it is an equation. *)
  Definition orient (left : option term) (atom : term) :=
    match left, atom with Some l, s ≐ t => if same l s then atom else t ≐ s | _, _ => atom end.

  (** After [bind], a constraint that has become ground counts as new. *)
  Fixpoint regroup u v (cs : list term) : list term * list term :=
    match cs with
    | [] => ([], [])
    | c :: cs =>
        let (new, old) := regroup u v cs in
        let d := replace u v c in
        if is_ground d &&& negb (is_ground c) then (d :: new, old) else (new, d :: old)
    end.

  Definition rewrite_step code place n left advice (a : answer) : option (list answer) :=
    let? r := nth_error rewrites code in
    let? (c, cs) := take_out place (constraints a) in
    let (atom, sign) := literal true c in
    let atom := orient left atom in
    let sc := Scene (definitions q) cs n advice in
    require are_old sc (signed sign atom :: cs) &&& are_old sc (values a) in
    match r with
    | Equivalence r _ => option_map (branch_out (Answer (values a) cs)) (r sc sign atom)
    | Elimination r _ =>
        let? (u, v) := r sc sign atom in
        let (new, old) := regroup u v cs in
        Some (branch_out (Answer (map (replace u v) (values a)) old) [new])
    end.

  Variable (P : relations).
  Hypothesis (P_solves : solves (definitions q) P).

  (** The alternatives [l] lose no solution of [a], and have no other. *)
  Definition replaces (a : answer) (l : list answer) := forall vs,
    (covers (declarations q) P vs a -> Any (covers (declarations q) P vs) l) /\
    (Any (covers (functions q) P vs) l -> covers (functions q) P vs a).

  Lemma holds_literal M c : holds M c <->
    if snd (literal true c) then holds M (fst (literal true c))
    else ~ holds M (fst (literal true c)).
  Proof using. rewrite <- holds_signed. apply (literal_spec M c true), surjective_pairing. Qed.

  Lemma settled_spec M old c : predicates M = P -> All (holds M) old ->
    decides (settled old c) (holds M c).
  Proof using P_solves.
    intros E O. unfold settled. destruct (is_ground c).
    - apply truth_of_spec, knows_definitions_only. now rewrite E.
    - intros b H. rewrite holds_literal. destruct (literal true c) as [atom sign]. crack.
      apply find_some in Heqo as [I S%(same_holds M)]. eapply All_in in O; [|exact I].
      rewrite holds_literal, S in O. destruct (snd (literal true t)), sign; cbn; intuition easy.
  Qed.

  Lemma join_spec M new old : predicates M = P ->
    match join new old with Some cs => All (holds M) cs | None => False end <->
    All (holds M) new /\ All (holds M) old.
  Proof using P_solves.
    intro E. induction new as [|c new IH]; cbn [join All]; [tauto|].
    pose proof (settled_spec M old c E) as S. destruct (settled old c) as [[]|].
    - specialize (fun O => S O _ eq_refl). intuition.
    - specialize (fun O => S O _ eq_refl). intuition easy.
    - destruct (join new old); cbn; tauto.
  Qed.

  Lemma branch_out_spec ds vs rest alts : Any (covers ds P vs) (branch_out rest alts) <->
    exists M, predicates M = P /\ respects ds M /\ Any (All (holds M)) alts /\ is_met M vs rest.
  Proof using P_solves.
    unfold branch_out, is_met. rewrite Any_in. setoid_rewrite in_flat_map. split.
    - intros (a & (new & N & I) & M & E & R & C & V). exists M.
      pose proof (join_spec M new (constraints rest) E) as J.
      destruct join; [|easy]. destruct I as [<-|[]]. rewrite Any_in. apply J in C as []. eauto 7.
    - intros (M & E & R & (new & N & A)%Any_in & C & V).
      pose proof (proj2 (join_spec M new _ E) (conj A C)) as J.
      destruct join as [cs|] eqn:F; [|easy]. exists (Answer (values rest) cs).
      split; [exists new; rewrite F; cbn; auto|now exists M].
  Qed.

  Lemma orient_spec M left sign atom : holds M (signed sign (orient left atom)) <->
    holds M (signed sign atom).
  Proof using.
    enough (holds M (orient left atom) <-> holds M atom)
      by (rewrite !holds_signed; destruct sign; tauto).
    destruct left; [|easy]. destruct atom as [[] args]; try reflexivity.
    destruct args as [|s [|u [|]]]; try reflexivity. cbn [orient].
    destruct same; now rewrite !holds_equal.
  Qed.

  Lemma regroup_spec M u v cs : All (holds M) (map (replace u v) cs) <->
    All (holds M) (fst (regroup u v cs)) /\ All (holds M) (snd (regroup u v cs)).
  Proof using.
    induction cs as [|c cs IH]; [easy|]. cbn [regroup map]. destruct (regroup u v cs).
    destruct (is_ground _ &&& _); cbn [All fst snd] in *; tauto.
  Qed.

  Lemma update_functions M u x : respects (functions q) M -> respects (functions q) (update M u x).
  Proof using.
    intros R d args D L. specialize (R d args D L). apply filter_In in D as [_ D].
    rewrite <- L in D.
    destruct args; [easy|]. cbn [update assign opaque is_nil]. now destruct unknown_eqb.
  Qed.

  Theorem rewrite_step_spec code place n left advice a l :
    rewrite_step code place n left advice a = Some l -> replaces a l.
  Proof using P_solves.
    unfold rewrite_step. destruct (nth_error rewrites code) as [r|]; [|easy].
    destruct take_out as [[c cs]|] eqn:T; [|easy]. destruct (literal true c) as [p sign] eqn:L.
    set (atom := orient left p). set (sc := Scene _ _ _ _).
    assert (C : forall M, All (holds M) (constraints a) <-> holds M (signed sign atom) /\
      All (holds M) cs).
    { intro M. unfold atom.
      now rewrite (take_out_spec _ _ _ _ _ T), orient_spec, <- (literal_spec M _ _ _ _ L). }
    assert (S : forall M, predicates M = P -> solves (program sc) (predicates M))
      by now intros M ->.
    destruct (are_old sc (_ :: cs)) eqn:O; [|easy]. destruct (are_old sc (values a)) eqn:V; [|easy].
    destruct r as [r proof|r proof]; destruct (r sc sign atom) as [result|] eqn:R; try easy.
    - intros [= <-] vs. apply proof in R. rewrite !branch_out_spec. split.
      + intros (M & E & D & [H A]%C & W). destruct (proj2 (R M (S M E) A) O H) as (M' & G & Y).
        exists M'. apply N.leb_le in O, V. repeat split; try easy; cbn [constraints values].
        * now rewrite (agree_predicates _ _ _ G).
        * eapply agree_respects; eauto.
        * enough (K : All (holds M') (signed sign atom :: cs)) by apply K.
          now rewrite (agree_All _ _ _ _ G O).
        * now rewrite (agree_map _ _ _ _ _ G V).
      + intros (M & E & D & Y & A & W). exists M. rewrite C. repeat split; try easy.
        now apply (R M (S M E) A).
    - destruct result as [u v]. pose proof (fun M => regroup_spec M u v cs) as G.
      destruct regroup as [new old].
      intros H vs. apply (f_equal (fun o => match o with Some x => x | None => l end)) in H.
      cbv beta iota in H.
      subst l. rewrite !branch_out_spec.
      assert (B := fun M E => proof _ _ _ _ _ R M (Answer (values a) cs) vs (S M E)).
      unfold is_met in *. cbn [replace_in values constraints Any fst snd] in *. split.
      + intros (M & E & D & [H A]%C & W). exists M. destruct (B M E) as [F _]. rewrite G in F.
        tauto.
      + intros (M & E & D & Y). exists (update M u (val M v)). destruct (B M E) as [_ F].
        rewrite G in F.
        apply (update_functions M u (val M v)) in D. rewrite C. tauto.
  Qed.

  Lemma split_spec a p : replaces a (branch_out a [[p]; [¬ p]]).
  Proof using P_solves.
    intro vs. rewrite !branch_out_spec.
    split; intros [M H]; exists M; revert H; unfold is_met; unfold_meaning; tauto.
  Qed.
End Branching.
