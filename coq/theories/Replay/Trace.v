(** The replay of a rewrite trace.

    Invariant: the answers so far and the open alternatives cover only solutions, and cover all of
    them unless an alternative was left out. *)

From Syllog Require Export Branching Model.

Inductive move :=
| Rewrite (code place : nat) (first_new : N) (left : option term) (advice : list term)
| Split (formula : term)
| Refute (r : refutation)
(** The alternative has this model, and is the stated answer at this place. *)
| Accept (place : nat) (m : interpretation) (denied : denials)
| Skip.

Section Trace.
  Variables (q : problem) (answers : list answer).

  Definition same_literal s t :=
    let (p, a) := literal true s in let (r, b) := literal true t in eqb a b &&& same p r.

  (** A ground answer needs no constraints: the leaf has a model, and so exactly that solution. *)
  Definition is_stated (leaf a : answer) :=
    (is_nil (constraints a) &&&
     every2 (have_one_value (only_definitions (definitions q))) (values leaf) (values a) &&&
     every (fun t => if value_of (only_definitions (definitions q)) t then true else false)
       (values a)) |||
    (every2 same (values leaf) (values a) &&&
      every2 same_literal (constraints leaf) (constraints a)).

  (** A variable that [bind] has removed has no value in the model of a leaf. *)
  Definition present (I : interpretation) :=
    functions q ++ filter (fun d => if entry_of I (Symbol (symbol d)) then true else false)
      (declarations q).

  Record progress := Progress { open : list answer; reached : list nat; complete : bool }.

  Definition advance (p : progress) (m : move) : option progress :=
    match open p with
    | [] => None
    | a :: rest =>
        let continue l := Progress (l ++ rest) (reached p) (complete p) in
        match m with
        | Rewrite code place n lhs advice =>
            option_map continue (rewrite_step q code place n lhs advice a)
        | Split f => require is_sentence f in Some (continue (branch_out q a [[f]; [¬ f]]))
        | Refute r =>
            require refutes (declarations q) (definitions q) (constraints a) r in Some (continue [])
        | Accept place m denied =>
            let? stated := nth_error answers place in
            require is_stated a stated &&&
              verifies (present m) (definitions q) (constraints a) m denied in
            Some (Progress rest (place :: reached p) (complete p))
        | Skip => Some (Progress rest (reached p) false)
        end
    end.

  Fixpoint follow (p : progress) (moves : list move) : option progress :=
    match moves with [] => Some p | m :: moves => let? p := advance p m in follow p moves end.

  (** A declared sort must outlive the binding of its variable. *)
  Definition sort_test d :=
    match result d with
    | AnySort => []
    | s => [Node (Apply (Symbol (symbol d))) (repeat (int 0) (arity d)) ∷ s]
    end.

  Definition start :=
    branch_out q (Answer (asked q) []) [assertions q ++ flat_map sort_test (declarations q)].

  Definition traces (wants_all : bool) (moves : list move) : bool :=
    match follow (Progress start [] true) moves with
    | Some p =>
        every (fun i => some (Nat.eqb i) (reached p)) (seq 0 (length answers)) &&&
        (negb wants_all ||| (complete p &&& is_nil (open p)))
    | None => false
    end.

  Variable (P : relations).
  Hypothesis (P_solves : solves (definitions q) P).

  Let is_right a := forall vs, covers (functions q) P vs a -> solution q P vs.

  Definition on_course (p : progress) :=
    All is_right (open p) /\
    (forall i a, In i (reached p) -> nth_error answers i = Some a ->
       (exists vs, covers (functions q) P vs a) /\ is_right a) /\
    (complete p = true -> forall vs, solution q P vs ->
       Any (covers (declarations q) P vs) (open p) \/ Any (covers (functions q) P vs) answers).

  Lemma covers_functions vs a : covers (declarations q) P vs a -> covers (functions q) P vs a.
  Proof using. intros (M & E & R & H). exists M. repeat split; try easy. intros d args []%filter_In.
  auto. Qed.

  Lemma sort_test_spec M d : All (holds M) (sort_test d) <->
    is_of (opaque M) (result d)
      (assign M (Symbol (symbol d)) (map (val M) (repeat (int 0) (arity d)))).
  Proof using. unfold sort_test. destruct (result d); cbn [All]; rewrite ?holds_is; cbn; tauto. Qed.

  Lemma start_on_course : on_course (Progress start [] true).
  Proof using P_solves.
    assert (T : forall M, All (holds M) (flat_map sort_test (declarations q)) <->
      forall d, In d (declarations q) -> All (holds M) (sort_test d)).
    { intro M. rewrite <- All_in.
      induction (declarations q); cbn [flat_map All]; rewrite ?All_app; tauto. }
    split; [|split; [easy|]]; cbn [open].
    - apply All_in. intros a A vs C.
      assert (H : Any (covers (functions q) P vs) start) by (apply Any_in; eauto).
      apply (branch_out_spec q P P_solves) in H as (M & E & R & [H|[]] & _ & V).
      rewrite All_app, T in H.
      exists M. repeat split; try easy. intros d args D L. destruct (arity d) eqn:N.
      + apply H, sort_test_spec in D. rewrite N in D. now destruct args.
      + apply R; [|congruence]. apply filter_In. now rewrite N.
    - intros _ vs (M & E & R & A & V). left. apply (branch_out_spec q P P_solves). exists M.
      repeat split; try easy. left. rewrite All_app, T. split; [easy|]. intros d D.
      apply sort_test_spec, R; [easy|]. now rewrite map_length, repeat_length.
  Qed.

  Lemma is_stated_spec leaf a vs : is_stated leaf a = true ->
    (exists ws, covers (functions q) P ws leaf) ->
    covers (functions q) P vs leaf <-> covers (functions q) P vs a.
  Proof using P_solves.
    assert (K : forall M, predicates M = P -> knows (only_definitions (definitions q)) M)
      by (intros M E; apply knows_definitions_only; now rewrite E).
    intros [[[N V]%andb_prop G]%andb_prop|[V C]%andb_prop]%orb_prop (ws & M0 & E0 & R0 & C0 & _).
    - assert (W : forall M, predicates M = P -> map (val M) (values leaf) = map (val M) (values a))
        by (intros; eapply every2_map; eauto using have_one_value_spec).
      unfold covers. destruct (constraints a); [|easy]. split; intros (M & E & R & _ & <-).
      + exists M. now rewrite W.
      + exists M0. rewrite W by easy. repeat split; try easy. apply map_ext_in. intros t T.
        eapply every_in in G; [|exact T]. cbn beta in G. destruct value_of eqn:F; [|easy].
        now rewrite !(value_of_spec _ _ _ _ _ (K _ E) F), (value_of_spec _ _ _ _ _ (K _ E0) F).
    - assert (W : forall M, All (holds M) (constraints leaf) <-> All (holds M) (constraints a)).
      { intro M. revert C. generalize (constraints a). clear.
        induction (constraints leaf) as [|s l IH]; intros [|t m]; try easy.
        intros [S H%IH]%andb_prop. cbn [All]. rewrite H, (holds_literal M s), (holds_literal M t).
        unfold same_literal in S. destruct (literal true s), (literal true t).
        apply andb_prop in S as [->%eqb_prop S]. cbn [fst snd]. now rewrite (same_holds M _ _ S). }
      unfold covers. setoid_rewrite W. now setoid_rewrite (fun M => same_list M _ _ V).
  Qed.

  Lemma advance_spec p m p' : advance p m = Some p' -> on_course p -> on_course p'.
  Proof using P_solves.
    unfold advance, on_course. destruct (open p) as [|a rest]; [easy|]. intros H ([A O] & R & C).
    assert (K : forall l, replaces q P a l ->
      on_course (Progress (l ++ rest) (reached p) (complete p))).
    { intros l L. split; [|split; [easy|]]; cbn [open complete].
      - rewrite All_app. split; [|easy]. apply All_in. intros b B vs X. apply A, L, Any_in. eauto.
      - intros D vs S. rewrite Any_app. destruct (C D vs S) as [[X%L|]|]; auto. }
    destruct m; unfold option_map in H; crack.
    - eapply K, rewrite_step_spec; eauto.
    - now apply K, split_spec.
    - apply (K []). intro vs. split; [|easy]. intros (M & E & D & X & _).
      apply (refutes_sound _ _ _ _ M Heqb D); now rewrite ?E.
    - destruct (verifies_sound _ _ _ _ _ P Heqb P_solves) as [D X].
      assert (W : exists ws, covers (functions q) P ws a).
      { eexists. exists (model_of m P). repeat split; try easy. intros d args F. apply D, in_or_app.
        auto. }
      pose proof (fun vs => is_stated_spec _ _ vs Heqb0 W) as S.
      split; [easy|split]; cbn [open reached complete].
      + intros i b [<-|J] B; [|eauto]. replace b with a0 by congruence. unfold is_right.
        now setoid_rewrite <- S.
      + intros F vs Y. destruct (C F vs Y) as [[Z%covers_functions%S|]|]; auto.
        right. apply Any_in. eauto using nth_error_In.
    - now split; [|split].
  Qed.

  Lemma traces_spec wants_all moves : traces wants_all moves = true ->
    (forall a, In a answers -> (exists vs, covers (functions q) P vs a) /\ is_right a) /\
    (wants_all = true -> forall vs, solution q P vs -> Any (covers (functions q) P vs) answers).
  Proof using P_solves.
    unfold traces. generalize (Progress start [] true), start_on_course.
    induction moves as [|m moves IH]; cbn [follow]; intros p C H.
    2: { destruct (advance p m) eqn:E; [|easy]. eauto using advance_spec. }
    apply andb_prop in H as [A H]. destruct C as (_ & R & C). split.
    - intros a [i E]%In_nth_error. apply (R i); [|easy]. eapply every_in with (x := i) in A.
      + now apply some_in in A as (j & J & ->%Nat.eqb_eq).
      + apply in_seq. split; [lia|]. apply nth_error_Some. congruence.
    - intros -> vs S. apply andb_prop in H as [D O]. destruct (open p); [|easy].
      now destruct (C D vs S).
  Qed.
End Trace.
