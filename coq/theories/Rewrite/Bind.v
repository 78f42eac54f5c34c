(** The rule [bind], which puts a term in the place of a variable throughout an alternative. *)

From Syllog Require Export Formulas.

Fixpoint replace (u : unknown) (v t : term) : term :=
  let 'Node o args := t in
  if match o with Apply w => unknown_eqb w u &&& is_nil args | _ => false end then v
  else Node o (map (replace u v) args).

Definition update (M : model) (u : unknown) (x : value) : model :=
  Model (fun w args => if unknown_eqb w u &&& is_nil args then x else assign M w args)
    (opaque M) (predicates M).

Lemma replace_meaning M u v t : closed v = true ->
  forall env, meaning M env (replace u v t) = meaning (update M u (val M v)) env t.
Proof.
  intro C. induction t as [o args IH] using term_induction. intro env. cbn [replace].
  destruct (match o with Apply _ => _ | _ => _ end) eqn:E.
  - crack. destruct args; [|easy]. cbn. rewrite Heqb. now apply closed_meaning.
  - apply meaning_node; try easy.
    + destruct o; try reflexivity. cbn. destruct args; cbn in *; now rewrite E.
    + intros. rewrite map_map. apply map_ext_in. auto.
Qed.

Lemma update_same M u : update M u (assign M u []) = M.
Proof.
  destruct M as [f O P]. unfold update. cbn. f_equal. extensionality w. extensionality args.
  destruct (unknown_eqb w u) eqn:E; [|easy]. apply unknown_eqb_eq in E as ->. now destruct args.
Qed.

Definition replace_in u v (a : answer) :=
  Answer (map (replace u v) (values a)) (map (replace u v) (constraints a)).

Definition is_met M vs (a : answer) := All (holds M) (constraints a) /\ map (val M) (values a) = vs.

Lemma replace_in_spec M u v a vs : closed v = true ->
  is_met M vs (replace_in u v a) <-> is_met (update M u (val M v)) vs a.
Proof.
  intro C. unfold is_met, replace_in. cbn [values constraints]. rewrite !All_holds, !map_map.
  now rewrite !(map_ext _ _ (fun t => replace_meaning M u v t C [])).
Qed.

(** The variable of an equation and its term. The occurs check is that replacing changes nothing. *)
Definition bind sc (sign : bool) (atom : term) : option (unknown * term) :=
  match atom, sign with
  | node0 (Apply u) ≐ t, true =>
      let? v := match advice sc with
                | [] => Some t
                | v :: _ => require have_one_value (only_definitions (program sc)) t v in Some v
                end in
      require closed v &&& same (replace u v v) v in Some (u, v)
  | _, _ => None
  end.

(** With the equation, an alternative has the same solutions as it has with the term in the place of
    the variable: in the same model, and conversely in the one that gives the variable that
    value. *)
Definition eliminates (r : scene -> bool -> term -> option (unknown * term)) :=
  forall sc sign atom u v, r sc sign atom = Some (u, v) ->
  forall M a vs, solves (program sc) (predicates M) ->
    (holds M (signed sign atom) -> is_met M vs a -> is_met M vs (replace_in u v a)) /\
    (is_met M vs (replace_in u v a) ->
     let M' := update M u (val M v) in holds M' (signed sign atom) /\ is_met M' vs a).

Lemma bind_equivalence : eliminates bind.
Proof.
  intros sc sign atom u v H M a vs S.
  assert (K : closed v = true /\ same (replace u v v) v = true /\ forall M,
    solves (program sc) (predicates M) ->
    holds M (signed sign atom) <-> assign M u [] = val M v).
  { unfold bind in H. crack; (split; [easy|split; [easy|]]); intros M' S'; cbn [signed];
      rewrite holds_equal; [easy|].
    erewrite (have_one_value_spec _ M' t) by eauto using knows_definitions_only. easy. }
  destruct K as (C & O & E). cbn zeta. rewrite replace_in_spec, !E by easy. split.
  - intros <-. now rewrite update_same.
  - split; [|easy]. rewrite <- replace_meaning, (same_val M _ _ O) by easy. cbn.
    now rewrite (proj2 (unknown_eqb_eq u u)).
Qed.
