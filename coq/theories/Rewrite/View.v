(** A set term as [{t₁, …, tₙ | tail}], and the tactics for equations of sets. *)

From Syllog Require Export Equivalence.

Fixpoint view (t : term) : list term * option term :=
  match t with
  | Node Enumerate l ∪ rest => let (m, tail) := view rest in (l ++ m, tail)
  | Node Enumerate l => (l, None)
  | _ => ([], Some t)
  end.

Definition in_view M y (v : list term * option term) :=
  In y (map (val M) (fst v)) \/ match snd v with Some t => member y (val M t) | None => False end.

Lemma view_spec M t y : member y (val M t) <-> in_view M y (view t).
Proof.
  unfold in_view. induction t as [o args IH] using term_induction.
  destruct o; try (cbn [view fst snd map In]; tauto).
  - cbn. rewrite member_Fin. tauto.
  - destruct args as [|[[] l] args]; try (cbn [view fst snd map In]; tauto).
    destruct args as [|r [|]]; try (cbn [view fst snd map In]; tauto).
    specialize (IH r ltac:(cbn; auto)). cbn [view]. destruct (view r). cbn [fst snd] in *.
    unfold_meaning. rewrite map_app, in_app_iff. tauto.
Qed.

Lemma view_is_set M t : view t <> ([], Some t) -> is_set (val M t).
Proof. destruct t as [[] args]; try easy; cbn [meaning operate]; auto with values. Qed.

(** Each term once, where it first stands. *)
Fixpoint once (l : list term) :=
  match l with [] => [] | x :: l => x :: filter (fun y => negb (same x y)) (once l) end.

Lemma once_spec M l y : In y (map (val M) (once l)) <-> In y (map (val M) l).
Proof.
  induction l as [|x l IH]; [easy|]. cbn. rewrite <- IH, !in_map_iff. setoid_rewrite filter_In.
  split; intros [|(z & E & Z)]; auto; [right; now exists z|].
  destruct (same x z) eqn:S; [left; now rewrite (same_val M x z S)|]. right. exists z.
  now rewrite S.
Qed.

Definition distinct_view t := let (l, tail) := view t in (once l, tail).

Lemma distinct_view_spec M t y : member y (val M t) <-> in_view M y (distinct_view t).
Proof.
  rewrite view_spec. unfold distinct_view, in_view. destruct (view t). cbn [fst snd].
  now rewrite once_spec.
Qed.

Definition is_empty t := match view t with ([], None) => true | _ => false end.

Lemma is_empty_spec M t : is_empty t = true -> val M t = empty.
Proof.
  unfold is_empty. intro H. crack. apply set_ext; [apply view_is_set; congruence|easy|].
  intro y. rewrite view_spec, Heqp, member_empty. unfold in_view. cbn. tauto.
Qed.

Notation with_member x s := (union (Fin [x]) s).
Notation without x s := (diff s (Fin [x])).

(** [{t | s}] as [t] and [s]. *)
Definition split_set t : option (term * term) :=
  match distinct_view t with
  | ([], _) => None
  | ([x], Some tail) => Some (x, tail)
  | (x :: l, Some tail) => Some (x, Node Enumerate l ∪ tail)
  | (x :: l, None) => Some (x, Node Enumerate l)
  end.

Lemma split_set_spec M t x s : split_set t = Some (x, s) ->
  val M t = with_member (val M x) (val M s).
Proof.
  intro H. apply set_ext; [apply view_is_set|auto with values|].
  - intro E. unfold split_set, distinct_view in H. now rewrite E in H.
  - intro y. rewrite distinct_view_spec. unfold split_set in H. crack;
      unfold in_view; cbn [fst snd]; unfold_meaning; cbn [In]; tauto.
Qed.

Ltac use_views M :=
  repeat match goal with
  | H : split_set _ = Some (_, _) |- _ => apply (split_set_spec M) in H
  | H : is_empty _ = true |- _ => apply (is_empty_spec M) in H
  | H : same _ _ = true |- _ => apply (same_val M) in H
  end.

Definition is_variable t := match t with node0 (Apply _) => true | _ => false end.

(** A term of CLP(SET). *)
Fixpoint is_plain t :=
  match t with
  | node0 (Apply _ | Integer _) => true
  | Node (Construct _ | Enumerate) args => every is_plain args
  | a ∪ b => match head a with Enumerate => is_plain a &&& is_plain b | _ => false end
  | _ => false
  end.

Lemma same_members (a b : value) : a = b -> forall y, member y a <-> member y b.
Proof. now intros ->. Qed.

Lemma is_True (P : Prop) : P -> P = True.
Proof. intro. now apply propositional_extensionality. Qed.

Lemma is_False (P : Prop) : ~ P -> P = False.
Proof. intro. now apply propositional_extensionality. Qed.

Local Lemma True_or P : (True \/ P) = True. Proof. apply is_True. now left. Qed.
Local Lemma False_or P : (False \/ P) = P. Proof. apply propositional_extensionality. tauto. Qed.

(** Decides a goal about memberships by cases on which elements are equal. *)
Ltac elements :=
  membership;
  repeat match goal with
  | |- context [@eq value ?a ?a] => rewrite (is_True (a = a) eq_refl)
  | |- context [@eq value ?a ?b] =>
      is_var a; is_var b;
      let N := fresh "N" in
      destruct (classic (a = b)) as [N|N]; [subst; try congruence|rewrite (is_False _ N)]
  end;
  repeat match goal with
  | H : member ?x ?s |- context [member ?x ?s] => rewrite (is_True _ H)
  | H : ~ member ?x ?s |- context [member ?x ?s] => rewrite (is_False _ H)
  | |- context [member ?x ?s] => destruct (classic (member x s))
  end;
  (* [tauto] alone takes exponential time on these. *)
  repeat match goal with
  | |- context [True \/ ?P] => rewrite (True_or P)
  | |- context [False \/ ?P] => rewrite (False_or P)
  end;
  first [clear; tauto|tauto].

(** Shows that two sets are equal from what the hypotheses say of each element. *)
Ltac pointwise :=
  apply set_ext; [solve [auto with values]..|];
  let y := fresh "y" in intro y;
  repeat match goal with H : forall _ : value, _ |- _ => generalize (H y); clear H end;
  elements.
