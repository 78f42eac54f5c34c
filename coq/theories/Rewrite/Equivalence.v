(** What a rewrite rule is, and what it means that one is an equivalence. *)

From Syllog Require Export Fresh Shape Kinds.

Record scene := Scene {
  program : list definition;
  (** The other constraints of the alternative. *)
  others : list term;
  first_new : N;
  (** For [compute] and [bind]: a ground term's value, listed in the order that the trace uses. *)
  advice : list term;
}.

Definition new_variable sc (i : nat) := witness (first_new sc + N.of_nat i).
Definition new_variables sc n := map (new_variable sc) (seq 0 n).
Definition are_old sc ts := (highest witnesses ts <=? first_new sc)%N.

Definition alternatives := list (list term).

(** Where the other constraints hold, [c] holds exactly if some alternative does, for some values of
    the new variables. *)
Definition equivalent sc (c : term) (alts : alternatives) :=
  forall M, solves (program sc) (predicates M) -> All (holds M) (others sc) ->
    (Any (All (holds M)) alts -> holds M c) /\
    (are_old sc (c :: others sc) = true -> holds M c ->
     exists M', agree (first_new sc) M M' /\ Any (All (holds M')) alts).

(** A rule takes a constraint as its sign and its atom. *)
Definition rewriter := scene -> bool -> term -> option alternatives.

Definition equivalence (r : rewriter) :=
  forall sc sign atom alts, r sc sign atom = Some alts -> equivalent sc (signed sign atom) alts.

Lemma plainly sc c alts :
  (forall M, solves (program sc) (predicates M) -> All (holds M) (others sc) ->
     holds M c <-> Any (All (holds M)) alts) -> equivalent sc c alts.
Proof. intros H M S O. rewrite (H M S O). eauto using agree_refl. Qed.

(** The values of the new variables are a function [g] of those of some old terms. *)
Lemma by_choice sc c alts (olds : list term) (g : list value -> nat -> value) :
  are_old sc olds = true ->
  (forall M, All (holds M) (others sc) ->
     (Any (All (holds M)) alts -> holds M c) /\
     ((forall i, val M (new_variable sc i) = g (map (val M) olds) i) ->
      holds M c -> Any (All (holds M)) alts)) ->
  equivalent sc c alts.
Proof.
  intros P%N.leb_le H M _ O. split; [now apply H|]. intros L%N.leb_le C.
  pose (f := g (map (val M) olds)). pose proof (extend_agrees M (first_new sc) f) as A.
  eexists. split; [exact A|].
  assert (K : All (holds (extend M (first_new sc) f)) (c :: others sc))
    by now rewrite (agree_All _ _ _ _ A L).
  apply H; try apply K. intro i. rewrite (agree_map _ _ _ _ _ A P). apply extend_value.
Qed.

Lemma new_values M sc xs : (forall i, val M (new_variable sc i) = nth i xs empty) ->
  map (val M) (new_variables sc (length xs)) = xs.
Proof.
  intro H. unfold new_variables. rewrite map_map, (map_ext _ _ H). clear.
  induction xs; [easy|]. cbn [length seq map]. rewrite <- seq_shift, map_map. now f_equal.
Qed.

(** All of the formulas, or one of their negations. *)
Definition conjunction (sign : bool) ps : alternatives :=
  if sign then [ps] else cases (map (fun p => ¬ p) ps).

Lemma conjunction_spec M sign c ps : (holds M c <-> All (holds M) ps) ->
  holds M (signed sign c) <-> Any (All (holds M)) (conjunction sign ps).
Proof.
  rewrite holds_signed.
  destruct sign; cbn [conjunction Any]; rewrite ?Any_cases, ?Any_negated; tauto.
Qed.

Definition verdict (sign truth : bool) : alternatives := if eqb sign truth then [[]] else [].

Lemma verdict_spec M sign (truth : bool) c : (if truth then holds M c else ~ holds M c) ->
  holds M (signed sign c) <-> Any (All (holds M)) (verdict sign truth).
Proof. rewrite holds_signed. destruct sign, truth; cbn; tauto. Qed.

(** The side condition _sorted_: the term is a set by its head, or by another constraint. *)
Definition is_sorted sc t :=
  match term_shape t with Some SetShape => true | _ => some (same (t ∷ AnySet)) (others sc) end.

Lemma is_sorted_spec M sc t : All (holds M) (others sc) -> is_sorted sc t = true ->
  is_set (val M t).
Proof.
  intros O H. assert (K : some (same (t ∷ AnySet)) (others sc) = true -> is_set (val M t)).
  { intros (c & C & E)%some_in. rewrite <- holds_is_set, (same_holds M _ _ E). eapply All_in; eauto.
    }
  unfold is_sorted in H. destruct (term_shape t) as [[]|] eqn:E; auto.
  now apply set_shape, term_shape_spec.
Qed.

(** Leaves, for each way in which the rule gives alternatives, the goal that they are equivalent. *)
Ltac cases_of_rule :=
  match goal with |- equivalence ?r => unfold r end;
  intros sc sign atom alts Rule; cbv zeta in Rule; crack.

Ltac use_sorts M Others :=
  repeat match goal with H : is_sorted _ _ = true |- _ =>
    apply (is_sorted_spec M _ _ Others) in H end.

(** For a case with no new variable: leaves the equivalence in one model [M]. *)
Ltac plain := apply plainly; intros M Solves Others; use_sorts M Others.
