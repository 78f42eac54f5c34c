(** What a tableau rule is, and what it means that one is sound. *)

From Syllog Require Export Fresh Shape.

Record instance := Instance { premises : list term; branches : list (list term) }.
Notation "ps ⟹ bs" := (Instance ps bs) (at level 99, no associativity).

(** If the premises hold, so do all formulas of some branch. *)
Definition true_in M i := All (holds M) (premises i) -> Any (All (holds M)) (branches i).

(** No earlier step holds a witness from [fresh] on. *)
Record context := Context { declared_as : list declaration; defined_as : list definition; fresh :
  N }.

Definition admits c M := respects (declared_as c) M /\ solves (defined_as c) (predicates M).

(** A rule builds its instance for the terms and sorts of a step, if they meet its side
    conditions. *)
Definition rule := context -> list term -> list sort -> option instance.

(** Every model makes every instance true, for some values of the fresh witnesses. *)
Definition sound (r : rule) := forall c ts ss i M,
  r c ts ss = Some i -> admits c M -> exists M', agree (fresh c) M M' /\ true_in M' i.

(** A rule with no witness needs no other model. *)
Lemma valid_sound (r : rule) :
  (forall c ts ss i M, r c ts ss = Some i -> admits c M -> true_in M i) -> sound r.
Proof. intros H c ts ss i M ? ?. exists M. eauto using agree_refl. Qed.

Definition of_terms (f : list term -> option instance) : rule :=
  fun _ ts ss => require is_nil ss in f ts.
Definition of_sort (f : list term -> sort -> option instance) : rule :=
  fun _ ts ss => match ss with [s] => f ts s | _ => None end.
Definition figure1 f := of_terms (fun ts => match ts with [a] => Some (f a) | _ => None end).
Definition figure2 f := of_terms (fun ts => match ts with [a; b] => Some (f a b) | _ => None end).
Definition figure3 f :=
  of_terms (fun ts => match ts with [a; b; c] => Some (f a b c) | _ => None end).
Definition figure4 f :=
  of_terms (fun ts => match ts with [a; b; c; d] => Some (f a b c d) | _ => None end).

(** The side condition _fresh witness_, for the witnesses [ws] and the other terms of a step. *)
Definition are_fresh c ws others := ascend_from (N.max (fresh c) (highest witnesses others)) ws.

(** The term and its arguments mean the same in both models. *)
Definition kept M M' t := forall env,
  meaning M' env t = meaning M env t /\
  map (meaning M' env) (arguments t) = map (meaning M env) (arguments t).

Lemma kept_val M M' t : kept M M' t -> val M' t = val M t.
Proof. intro H. apply H. Qed.

Lemma choose c ws others M vs : are_fresh c ws others = true -> length vs = length ws ->
  exists M', agree (fresh c) M M' /\ map (val M') ws = vs /\
    All (kept M M') others.
Proof.
  intros F L. destruct (choose_witnesses _ _ M vs F L) as (M' & A & E). exists M'. split; [|split].
  - eapply agree_trans; [apply agree_refl|exact A|lia].
  - easy.
  - apply All_in. intros t T env.
    assert (W : (witnesses t <= highest witnesses others)%N) by (revert t T; now apply highest_le).
    split; [eapply agree_meaning|eapply agree_map]; try exact A; [lia|].
    destruct t. cbn [witnesses arguments] in *. lia.
Qed.

(** A rule whose first term is a witness for the others. *)
Definition with_witness (r : rule) : rule := fun c ts ss =>
  match ts with w :: others => require are_fresh c [w] others in r c ts ss | _ => None end.

(** It is sound if some value of the witness makes the instance true. *)
Lemma witness_sound (r : rule) :
  (forall c w others ss i M, r c (w :: others) ss = Some i -> exists v, forall M',
     opaque M' = opaque M -> val M' w = v ->
     All (kept M M') others -> true_in M' i) ->
  sound (with_witness r).
Proof.
  unfold with_witness. intros H c ts ss i M R _. crack. destruct (H _ _ _ _ _ M R) as [v V].
  destruct (choose c [t] ts M [v]) as (M' & A & [= E] & O); try easy.
  exists M'. split; [easy|]. apply V; try easy. apply A.
Qed.

Lemma drinker (P : Prop) (Q : value -> Prop) : (P -> exists v, Q v) -> exists v, P -> Q v.
Proof. destruct (classic P); [firstorder|now exists empty]. Qed.

(** The argument that an integer literal names. *)
Definition part {A} (l : list A) (index : term) : option A :=
  match head index with
  | Integer z => require (0 <=? z)%Z &&& (z <? Z.of_nat (length l))%Z in nth_error l (Z.to_nat z)
  | _ => None
  end.

Lemma part_in {A} (l : list A) i x : part l i = Some x -> In x l.
Proof. unfold part. intro. crack. eauto using nth_error_In. Qed.

Global Hint Unfold of_terms of_sort figure1 figure2 figure3 figure4 : rules.

(** Leaves, for each way in which the rule builds an instance, the goal that it is true in [M]. *)
Ltac valid :=
  match goal with |- sound ?r => apply valid_sound; unfold r end;
  autounfold with rules; intros c ts ss inst M H Adm; crack; unfold true_in;
    cbn [premises branches].

(** Leaves the goal that some value of the witness makes the instance true. *)
Ltac witnessed :=
  apply witness_sound; autounfold with rules;
  intros c w others ss inst M H; crack; unfold true_in; cbn [premises branches].
