(** The rules for connectives of any length, equality, listed sets, constructors and cycles. *)

From Syllog Require Export Instance.
From Syllog Require Import Kinds.

Definition and_elim := of_terms (fun ts =>
  match ts with
  | [Node And ps; i] => let? p := part ps i in Some ([Node And ps] ⟹ [[p]])
  | _ => None
  end).
Lemma and_elim_sound : sound and_elim.
Proof. valid. unfold_meaning. rewrite All_in. intros [? _]. eauto using part_in. Qed.

Definition not_or_elim := of_terms (fun ts =>
  match ts with
  | [Node Or ps; i] => let? p := part ps i in Some ([¬ Node Or ps] ⟹ [[¬ p]])
  | _ => None
  end).
Lemma not_or_elim_sound : sound not_or_elim.
Proof. valid. unfold_meaning. rewrite <- All_not, All_in. intros [? _]. eauto using part_in. Qed.

Definition or_branch := of_terms (fun ts =>
  match ts with [Node Or ps] => Some ([Node Or ps] ⟹ cases ps) | _ => None end).
Lemma or_branch_sound : sound or_branch.
Proof. valid. rewrite Any_cases. now unfold_meaning. Qed.

Definition not_and_branch := of_terms (fun ts =>
  match ts with
  | [Node And ps] => Some ([¬ Node And ps] ⟹ cases (map (fun p => ¬ p) ps))
  | _ => None
  end).
Lemma not_and_branch_sound : sound not_and_branch.
Proof. valid. rewrite Any_cases, Any_negated. now unfold_meaning. Qed.

Fixpoint chain (a : term) (l : list term) : list term * term :=
  match l with [] => ([], a) | b :: l => let (links, z) := chain b l in ((a ≐ b) :: links, z) end.

Definition transitivity := of_terms (fun ts =>
  match ts with
  | a :: (_ :: _) as l => let r := chain a l in Some (fst r ⟹ [[a ≐ snd r]])
  | _ => None
  end).
Lemma transitivity_sound : sound transitivity.
Proof.
  valid. generalize (t0 :: ts). intro l. unfold_meaning. intro H. left. split; [|easy].
  revert t H. induction l as [|b l IH]; [easy|]. intro a. specialize (IH b). cbn [chain].
  destruct (chain b l). cbn [fst snd] in *. unfold_meaning. intros [-> ?]. auto.
Qed.

Definition unless_same a b := if same a b then [] else [a ≐ b].

Lemma unless_same_spec M a b : All (holds M) (unless_same a b) -> val M a = val M b.
Proof. unfold unless_same. destruct (same a b) eqn:E; [auto using same_val|now unfold_meaning]. Qed.

Definition congruence := of_terms (fun ts =>
  match ts with
  | [Node o l as s; Node p m as t] =>
      require op_eqb o p &&& (length l =? length m) &&& (binds o =? 0) &&& negb (op_eqb o Equal) in
      Some (concat (zip unless_same l m) ⟹ if is_formula s then [[¬ s; ¬ t]; [s; t]] else [[s ≐ t]])
  | _ => None
  end).
Lemma congruence_sound : sound congruence.
Proof.
  valid. apply op_eqb_eq in Heqb3 as <-. apply Nat.eqb_eq in Heqb1, Heqb2. intro P.
  assert (E : val M (Node o args) = val M (Node o args0)).
  { apply meaning_node; try easy. intros [|] L; [|now rewrite Heqb1 in L]. cbn [app].
    clear - P Heqb2. revert args0 P Heqb2. induction args; intros [|b m] P [=]; [easy|].
    cbn [zip concat map] in *. rewrite All_app in P. f_equal; intuition auto using unless_same_spec.
    }
  revert E. destruct is_formula; generalize (Node o args), (Node o args0); intros s t E;
    unfold_meaning; unfold holds; rewrite E; tauto.
Qed.

Definition distinct_elim := of_terms (fun ts =>
  match ts with
  | [Node Distinct l; int i; int j] =>
      let? s := part l (int i) in
      let? t := part l (int j) in
      require negb (i =? j)%Z in Some ([Node Distinct l; s ≐ t] ⟹ [])
  | _ => None
  end).
Lemma distinct_elim_sound : sound distinct_elim.
Proof.
  valid. unfold_meaning. intros (D & E & _). unfold part in *. cbn [head] in *. crack.
  apply (map_nth_error (val M)) in Heqo, Heqo0. rewrite NoDup_nth_error in D.
  enough (Z.to_nat z = Z.to_nat z0) by lia. apply D; [apply nth_error_Some|]; congruence.
Qed.

(** An equation for each term and each one before it. *)
Fixpoint pairs (before l : list term) :=
  match l with [] => [] | t :: l => map (fun s => s ≐ t) before ++ pairs (before ++ [t]) l end.

Definition not_distinct_branch := of_terms (fun ts =>
  match ts with [Node Distinct l] => Some ([¬ Node Distinct l] ⟹ cases (pairs [] l)) | _ =>
    None end).
Lemma not_distinct_branch_sound : sound not_distinct_branch.
Proof.
  valid. rewrite Any_cases. unfold_meaning.
  enough (H : forall b, NoDup (map (val M) b) ->
    NoDup (map (val M) (b ++ args)) \/ Any (holds M) (pairs b args))
    by (destruct (H []); [constructor|tauto..]).
  induction args as [|t l IH]; intros b B; cbn [pairs]; [rewrite app_nil_r; auto|].
  rewrite Any_app. destruct (classic (In (val M t) (map (val M) b))) as [(s & E & S)%in_map_iff|N].
  - right. left. rewrite Any_map, Any_in. exists s. now rewrite holds_equal.
  - destruct (IH (b ++ [t])) as [H|]; [|rewrite <- app_assoc in H|]; auto.
    rewrite map_app. apply (NoDup_Add (Add_app _ _ [])). now rewrite app_nil_r.
Qed.

Definition enumerate_intro := of_terms (fun ts =>
  match ts with
  | [Node Enumerate l; i] => let? t := part l i in Some ([] ⟹ [[t ∈ Node Enumerate l]])
  | _ => None
  end).
Lemma enumerate_intro_sound : sound enumerate_intro.
Proof. valid. unfold_meaning. eauto using in_map, part_in. Qed.

Definition enumerate_branch := of_terms (fun ts =>
  match ts with
  | [x; Node Enumerate l] => Some ([x ∈ Node Enumerate l] ⟹ cases (map (fun t => x ≐ t) l))
  | _ => None
  end).
Lemma enumerate_branch_sound : sound enumerate_branch.
Proof.
  valid. rewrite Any_cases, Any_map. unfold_meaning. intros [(s & E & S)%in_map_iff _].
  apply Any_in. exists s. now rewrite holds_equal.
Qed.

Definition subset_witness := with_witness (figure3 (fun w s t => [s ⊈ t] ⟹ [[w ∈ s; w ∉ t]])).
Lemma subset_witness_sound : sound subset_witness.
Proof.
  witnessed. destruct (drinker _ _ (not_subset (val M t) (val M t0))) as [v V]. exists v.
  intros M' _ W (S%kept_val & T%kept_val & _). unfold_meaning. rewrite W, S, T. tauto.
Qed.

Definition extensionality := with_witness (figure3 (fun w s t =>
  [s ∷ AnySet; t ∷ AnySet; s ≠ t] ⟹ [[w ∈ s; w ∉ t]; [w ∉ s; w ∈ t]])).
Lemma extensionality_sound : sound extensionality.
Proof.
  witnessed. set (a := val M t). set (b := val M t0).
  edestruct (drinker (is_set a /\ is_set b /\ a <> b)) as [v V];
    [intros (A & B & N); exact (sets_differ a b A B N)|].
  exists v. intros M' _ W (S%kept_val & T%kept_val & _). unfold_meaning. rewrite W, S, T.
  cbn beta in V. fold a b. tauto.
Qed.

Definition clash := of_terms (fun ts =>
  match ts with [s; t] => require clashes s t in Some ([s ≐ t] ⟹ []) | _ => None end).
Lemma clash_sound : sound clash.
Proof. valid. unfold_meaning. intros [E _]. eapply clashes_spec; eauto. Qed.

Definition injectivity := of_terms (fun ts =>
  match ts with
  | [Node (Construct c) l as s; Node (Construct d) m as t] =>
      require Pos.eqb c d &&& (length l =? length m) in Some ([s ≐ t] ⟹ [equations l m])
  | _ => None
  end).
Lemma injectivity_sound : sound injectivity.
Proof.
  valid. unfold_meaning. intros [[_ E]%Con_injective _]. left.
  apply All_equations; [now apply Nat.eqb_eq|easy].
Qed.

(** The premise that [x] is directly inside [s]. An argument of a constructor needs none. *)
Definition link x s :=
  if match s with Node (Construct _) args => some (same x) args | _ => false end then []
    else [x ∈ s].

Lemma link_rank M x s : All (holds M) (link x s) -> rank (val M x) < rank (val M s).
Proof.
  unfold link. destruct (match s with Node _ _ => _ end) eqn:E.
  - crack. intros _. now apply rank_argument, same_in.
  - unfold_meaning. now intros [?%rank_member _].
Qed.

Fixpoint links (start x : term) (l : list term) : option (list term) :=
  match l with
  | [] => None
  | [s] => Some (link x s ++ unless_same s start)
  | s :: next :: l => let? rest := links start next l in
  Some (link x s ++ unless_same s next ++ rest)
  end.

Lemma links_rank M start : forall l x ps,
  links start x l = Some ps -> All (holds M) ps -> rank (val M x) < rank (val M start).
Proof.
  fix IH 1. intros [|s [|next l]] x ps H; cbn [links] in H; crack; rewrite !All_app.
  - now intros [?%link_rank <-%unless_same_spec].
  - intros (L%link_rank & E%unless_same_spec & R%(IH _ _ _ Heqo)). rewrite E in L. lia.
Qed.

Definition cycle := of_terms (fun ts =>
  match ts with x :: l => let? ps := links x x l in Some (ps ⟹ []) | _ => None end).
Lemma cycle_sound : sound cycle.
Proof. valid. intros ?%(links_rank _ _ _ _ _ Heqo). lia. Qed.
