(** The replay of a refutation: one loop over the steps, proved once.

    Each different atom gets a number when a step first holds it, so a lemma compares only numbers.
    Invariant: if the assumptions have a model, then it has values for the witnesses that make every
    step true. *)

From Syllog Require Export Clauses Table.
From Syllog Require Import Hash Kinds.

Inductive inference :=
| Assume (place : nat)
| Rule (code : nat) (terms : list term) (sorts : list sort)
| Derive (literals : list (term * bool)) (hints : list positive).

(** The steps are numbered from 1. The one that [last] names has no branch. *)
Record refutation := Refutation { inferences : list inference; last : positive }.

Record atoms := Atoms {
  formulas : trie term;
  candidates : trie (list positive);
  unused : positive;
  (** No atom holds a witness from this number on. *)
  above : N;
}.

Definition number_atom (a : atoms) (t : term) : option (atoms * positive) :=
  let h := bucket t in
  let known := match get h (candidates a) with Some l => l | None => [] end in
  let is_it k := match get k (formulas a) with Some s => same s t | None => false end in
  match find is_it known with
  | Some k => Some (a, k)
  | None =>
      let k := unused a in
      match get k (formulas a) with
      | Some _ => None
      | None =>
          require is_sentence t in
          Some (Atoms (put k t (formulas a)) (put h (k :: known) (candidates a)) (Pos.succ k)
                  (N.max (above a) (witnesses t)), k)
      end
  end.

Definition number_literal a (t : term) : option (atoms * lit) :=
  let (p, sign) := literal true t in let? (a, k) := number_atom a p in Some (a, (k, sign)).

Definition thread {A B} (f : atoms -> A -> option (atoms * B)) :=
  fix thread a l :=
    match l with
    | [] => Some (a, [])
    | x :: l => let? (a, y) := f a x in let? (a, m) := thread a l in Some (a, y :: m)
    end.

Definition tracks M V a := throughout (fun k t => V k <-> holds M t) (formulas a).
Definition tidy a := throughout (fun _ t => (witnesses t <= above a)%N) (formulas a).

(** [b] extends [a], and [Q] holds wherever the numbers mean what their atoms do. *)
Record grows (a b : atoms) (Q : model -> (positive -> Prop) -> Prop) : Prop := {
  grows_tidy : tidy a -> tidy b;
  grows_above : (above a <= above b)%N;
  grows_tracks : forall M V, tracks M V b -> tracks M V a /\ Q M V;
}.

Lemma grows_refl a (Q : model -> _ -> Prop) : (forall M V, tracks M V a -> Q M V) -> grows a a Q.
Proof. split; auto. lia. Qed.

Lemma grows_trans a b c P Q (R : model -> _ -> Prop) :
  grows a b P -> grows b c Q -> (forall M V, P M V -> Q M V -> R M V) -> grows a c R.
Proof. intros [? ? F] [? ? G] H. split; [auto|lia|]. intros M V [[]%F ?]%G. auto. Qed.

Lemma number_atom_spec a t b k :
  number_atom a t = Some (b, k) -> grows a b (fun M V => V k <-> holds M t).
Proof.
  unfold number_atom. cbv zeta. destruct find eqn:F.
  - intros [= <- <-]. apply find_some in F as [_ F]. crack. apply grows_refl. intros M V T.
    rewrite <- (same_holds M _ _ F). now apply T.
  - clear F. intro H. crack. split; unfold tidy, tracks; cbn [formulas above]; [|lia|].
    + intro T. apply throughout_put; [lia|]. intros j s ?%T. lia.
    + intros M V T. split; [intros j s G|]; apply T; rewrite get_put; [|now rewrite Pos.eqb_refl].
      destruct (Pos.eqb_spec j (unused a)); congruence.
Qed.

Lemma number_literal_spec a t b l :
  number_literal a t = Some (b, l) -> grows a b (fun M V => lit_true V l <-> holds M t).
Proof.
  unfold number_literal. destruct (literal true t) as [p sign] eqn:L. intro H. crack.
  eapply grows_trans; [apply number_atom_spec, Heqo|apply (grows_refl _ (fun _ _ => True)); easy|].
  intros M V E _. rewrite (literal_spec M _ _ _ _ L : holds M t <-> _), holds_signed.
  unfold lit_true. destruct sign; cbn in *; tauto.
Qed.

Lemma thread_spec {A B} (f : atoms -> A -> option (atoms * B)) P Q :
  (forall a x b y, f a x = Some (b, y) -> grows a b (fun M V => Q V y <-> P M x)) ->
  forall a l b m, thread f a l = Some (b, m) ->
  grows a b (fun M V => (All (Q V) m <-> All (P M) l) /\ (Any (Q V) m <-> Any (P M) l)).
Proof.
  intros F a l. revert a.
  induction l as [|x l IH]; cbn; intros a b m H; crack; [now apply grows_refl|].
  eapply grows_trans; [eapply F; eassumption|eapply IH; eassumption|]. cbn. tauto.
Qed.

Definition number_step := thread (thread number_literal).

Lemma number_step_spec a bs b s : number_step a bs = Some (b, s) ->
  grows a b (fun M V => step_true V s <-> Any (All (holds M)) bs).
Proof.
  assert (W : forall a b P (Q : model -> _ -> Prop), grows a b P -> (forall M V, P M V -> Q M V) ->
    grows a b Q)
    by (intros ? ? P Q [? ? G] H; split; auto; intros M V []%G; auto).
  intro H. eapply W.
  - eapply (thread_spec _ (fun M => All (holds M)) (fun V => All (lit_true V))); [|exact H].
    intros ? ? ? ? E. eapply W;
      [exact (thread_spec _ holds lit_true number_literal_spec _ _ _ _ E)|].
    now intros ? ? [].
  - now intros ? ? [].
Qed.

Record state := State { numbered : atoms; steps : trie step; next : positive }.

Section Replay.
  Variables (ds : list declaration) (defs : list definition) (assumptions : list term).

  (** The branches of a step, as formulas. *)
  Definition branches_of (fresh : N) (i : inference) : option (list (list term)) :=
    match i with
    | Assume place => let? p := nth_error assumptions place in Some [[p]]
    | Rule code ts ss =>
        let? r := nth_error rules code in
        let? i := build r (Context ds defs fresh) ts ss in
        Some (cases (map (fun p => ¬ p) (premises i)) ++ branches i)
    | Derive ls _ => Some (cases (map (fun l => signed (snd l) (fst l)) ls))
    end.

  Definition infer (st : state) (i : inference) : option state :=
    let? bs := branches_of (above (numbered st)) i in
    let? (a, s) := number_step (numbered st) bs in
    require match i with
            | Derive _ hints =>
                every (fun b => is_nil (tl b)) s &&& follows (steps st) (concat s) hints
            | _ => true
            end in
    Some (State a (put (next st) s (steps st)) (Pos.succ (next st))).

  Fixpoint replay (st : state) (l : list inference) : option state :=
    match l with [] => Some st | i :: l => let? st := infer st i in replay st l end.

  Definition refutes (r : refutation) : bool :=
    let start := State (Atoms Leaf Leaf 1 (highest witnesses assumptions)) Leaf 1 in
    match replay start (inferences r) with
    | Some st => match get (last r) (steps st) with Some [] => true | _ => false end
    | None => false
    end.

  Record invariant (st : state) (M : model) : Prop := {
    respected : respects ds M;
    solved : solves defs (predicates M);
    assumed : All (holds M) assumptions;
    assumptions_old : (highest witnesses assumptions <= above (numbered st))%N;
    atoms_old : tidy (numbered st);
    steps_true : forall V, tracks M V (numbered st) -> throughout (fun _ => step_true V) (steps st);
  }.

  Lemma invariant_agree st M M' : agree (above (numbered st)) M M' -> invariant st M ->
    invariant st M'.
  Proof.
    intros A [R S H O T U]. split; try easy.
    - eapply agree_respects; eauto.
    - now rewrite (agree_predicates _ _ _ A).
    - now rewrite (agree_All _ _ _ _ A).
    - intros V K. apply U. intros k t G.
      rewrite <- (agree_holds _ _ _ t A); [now apply K|exact (T _ _ G)].
  Qed.

  Lemma units_true V (s : step) :
    every (fun b => is_nil (tl b)) s = true -> Any (lit_true V) (concat s) -> step_true V s.
  Proof. unfold step_true. induction s as [|[|l [|]] s IH]; cbn; try easy; tauto. Qed.

  Lemma infer_spec st i st' M : infer st i = Some st' -> invariant st M -> exists M',
    invariant st' M'.
  Proof.
    unfold infer. intros H I. destruct branches_of as [bs|] eqn:B; [|easy].
    destruct number_step as [[a s]|] eqn:N; [|easy]. apply number_step_spec in N as [T L G].
    assert (K : exists M', invariant st M' /\ forall V, tracks M' V a -> step_true V s).
    { destruct i; cbn [branches_of] in B.
      - exists M. split; [easy|]. intros V [_ ->]%G. crack. left. split; [|easy].
        eapply All_in; [apply I|eapply nth_error_In; eassumption].
      - clear H. crack. destruct (build_sound _ _ _ _ _ M Heqo0) as (M' & A & Y); [split; apply I|].
        exists M'. split; [eapply invariant_agree; eauto|]. intros V [_ ->]%G.
        rewrite Any_app, Any_cases, Any_negated. unfold true_in in Y. tauto.
      - exists M. split; [easy|]. intros V [K _]%G. clear B. crack. apply units_true; [easy|].
        eapply follows_spec; [apply I, K|eassumption]. }
    destruct K as (M' & [] & K). exists M'.
    destruct (match i with Assume _ => _ | _ => _ end); [|easy].
    injection H as <-. split; cbn [numbered steps]; auto; [lia|].
    intros V U. apply throughout_put; [auto|]. apply G in U as []. auto.
  Qed.

  (** What the replay accepts has no model. *)
  Theorem refutes_sound r M : refutes r = true ->
    respects ds M -> solves defs (predicates M) -> ~ All (holds M) assumptions.
  Proof.
    unfold refutes. set (start := State _ _ _). intros H R S A.
    assert (I : invariant start M) by (split; intros; try apply throughout_Leaf; easy).
    clear R S A. clearbody start. revert start M I H.
    induction (inferences r) as [|i l IH]; cbn [replay]; intros st M I H.
    - crack. apply (steps_true _ _ I (fun k =>
          exists t, get k (formulas (numbered st)) = Some t /\ holds M t)) in Heqo;
        [easy|]. intros k t ->. split; [now intros (? & [= <-] & ?)|eauto].
    - destruct (infer st i) eqn:E; [|easy]. destruct (infer_spec _ _ _ _ E I). eauto.
  Qed.
End Replay.
