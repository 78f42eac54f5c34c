(** The rewrite rules for connectives, quantifiers, calls, ground terms and sorts. *)

From Syllog Require Export View Eval.

Definition all : rewriter := fun _ sign atom =>
  match atom, sign with
  | Node And ps, true => Some [ps]
  | Node Or ps, false => Some [map (fun p => ¬ p) ps]
  | _, _ => None
  end.
Lemma all_equivalence : equivalence all.
Proof. cases_of_rule; plain; cbn [signed Any]; rewrite ?All_negated; unfold_meaning; tauto. Qed.

Definition any : rewriter := fun _ sign atom =>
  match atom, sign with
  | Node Or ps, true => Some (cases ps)
  | Node And ps, false => Some (cases (map (fun p => ¬ p) ps))
  | _, _ => None
  end.
Lemma any_equivalence : equivalence any.
Proof. cases_of_rule; plain; rewrite Any_cases, ?Any_negated; cbn [signed]; now unfold_meaning. Qed.

Definition both : rewriter := fun _ sign atom =>
  match atom with p ↔ q => Some [[p; signed sign q]; [¬ p; signed (negb sign) q]] | _ => None end.
Lemma both_equivalence : equivalence both.
Proof. cases_of_rule. plain. destruct sign; cbn [signed negb]; unfold_meaning; tauto. Qed.

Definition exists_ : rewriter := fun sc sign atom =>
  match atom, sign with
  | Node (Exists n) args, true => let? ps := instantiate n (new_variables sc n) args in Some [ps]
  | _, _ => None
  end.
Lemma exists_equivalence : equivalence exists_.
Proof.
  cases_of_rule. intros M _ _. cbn [signed Any]. rewrite holds_exists. split.
  - destruct (instantiate_spec M _ _ _ _ Heqo) as [L E]. rewrite All_holds, E. intros [|[]]. eauto.
  - intros O%N.leb_le (xs & <- & Y).
    pose proof (extend_agrees M (first_new sc) (fun i => nth i xs empty)) as A.
    eexists. split; [exact A|]. left. rewrite All_holds, (proj2 (instantiate_spec _ _ _ _ _ Heqo)).
    rewrite new_values by (intro; apply extend_value). rewrite (agree_map _ _ _ _ _ A); [easy|].
    rewrite highest_le in O. specialize (O _ (in_eq _ _)). cbn [witnesses] in O. lia.
Qed.

Definition call_ : rewriter := fun sc sign atom =>
  require sign in let? b := unfolding (program sc) atom in Some [[b]].
Lemma call_equivalence : equivalence call_.
Proof. cases_of_rule. plain. cbn [signed All Any]. rewrite (unfolding_spec _ M _ _ Solves Heqo).
tauto. Qed.

Fixpoint exchange (e v t : term) : term :=
  if same t e then v else let 'Node o args := t in Node o (map (exchange e v) args).

Lemma exchange_meaning M e v t : (forall env, meaning M env e = meaning M env v) ->
  forall env, meaning M env (exchange e v t) = meaning M env t.
Proof.
  intro E. induction t as [o args IH] using term_induction. intro env. cbn [exchange].
  destruct same eqn:S; [now rewrite (same_meaning M _ _ env S)|].
  apply meaning_node; try easy. intros. rewrite map_map. apply map_ext_in. auto.
Qed.

Definition compute_ : rewriter := fun sc sign atom =>
  match advice sc with
  | [e; v] =>
      require have_one_value (only_definitions (program sc)) e v in
      Some [[signed sign (exchange e v atom)]]
  | _ => None
  end.
Lemma compute_equivalence : equivalence compute_.
Proof.
  cases_of_rule. plain. cbn [All Any]. rewrite !holds_signed. unfold holds.
  rewrite exchange_meaning; [tauto|]. eauto using have_one_value_spec, knows_definitions_only.
Qed.

(** The tests that [x : s] comes to, where the shape of [x] tells. *)
Definition sort_tests sc x s : option (list term) :=
  if different (term_shape x) (sort_shape s) then Some [⊥] else
  match s, term_shape x with
  | AnySort, _ | IntSort, Some IntShape | AnySet, Some SetShape => Some []
  | Built c ss, _ =>
      match x with
      | Node (Construct d) l => require Pos.eqb d c &&& (length l =? length ss) in Some (tests l ss)
      | _ => None
      end
  | SetOf r, Some SetShape =>
      match view x with
      | (l, None) => Some (map (fun t => t ∷ r) l)
      | (l, Some tail) => require is_sorted sc tail in Some (map (fun t => t ∷ r) l ++ [tail ∷ s])
      end
  | _, _ => None
  end.

Lemma members_sorted M sc x r ps : All (holds M) (others sc) -> is_set (val M x) ->
  match view x with
  | (l, None) => Some (map (fun t => t ∷ r) l)
  | (l, Some tail) => require is_sorted sc tail in Some (map (fun t => t ∷ r) l ++ [tail ∷ SetOf r])
  end = Some ps -> holds M (x ∷ SetOf r) <-> All (holds M) ps.
Proof.
  intros O X H. rewrite holds_is. cbn [is_of]. setoid_rewrite view_spec. unfold in_view.
  assert (L : forall l, All (holds M) (map (fun t => t ∷ r) l) <->
    forall y, In y (map (val M) l) -> is_of (opaque M) r y).
  { intro l. rewrite <- All_in. induction l; cbn [map All]; rewrite ?holds_is; tauto. }
  crack; use_sorts M O; rewrite ?All_app, L; cbn [fst snd]; clear L; unfold_meaning; intuition.
Qed.

Lemma sort_tests_spec M sc x s ps : All (holds M) (others sc) ->
  sort_tests sc x s = Some ps -> holds M (x ∷ s) <-> All (holds M) ps.
Proof.
  unfold sort_tests. intros O H. destruct different eqn:D.
  { injection H as <-. apply (shape_clash_spec M) in D. cbn [All]. rewrite holds_or. cbn [Any].
    tauto. }
  clear D. pose proof (term_shape_spec M x) as X. destruct s as [| |r|c ss| |]; try easy.
  - injection H as <-. now unfold_meaning.
  - crack. unfold_meaning. rewrite <- int_shape. intuition.
  - destruct (term_shape x) as [[]|]; try now destruct r. specialize (X _ eq_refl).
    apply set_shape in X.
    destruct r; try now apply (members_sorted M sc). injection H as <-. now unfold_meaning.
  - crack. apply Pos.eqb_eq in Heqb0 as ->. symmetry. now apply All_tests, Nat.eqb_eq.
Qed.

Definition sort_ : rewriter := fun sc sign atom =>
  match atom with
  | x ∷ s =>
      match sort_tests sc x s, s with
      | Some ps, _ => Some (conjunction sign ps)
      | None, Built c ss =>
          let built := Node (Construct c) (new_variables sc (length ss)) in
          require sign &&& are_old sc [x] in Some [[x ≐ built; built ∷ s]]
      | _, _ => None
      end
  | _ => None
  end.
Lemma sort_equivalence : equivalence sort_.
Proof.
  cases_of_rule; [plain; eapply conjunction_spec, sort_tests_spec; eauto|].
  apply (by_choice _ _ _ _ (fun vs i => nth i (parts (hd empty vs)) empty) Heqb). intros M _.
  cbn [signed All Any map hd]. rewrite holds_equal, !holds_is. split; [now intros [[-> []]|[]]|].
  intros N S. left. enough (E :
    val M t = val M (Node (Construct c) (new_variables sc (length args)))) by now rewrite <- E.
  destruct S as (xs & E & ->%All2_length). rewrite E, parts_Con in N. cbn. now rewrite new_values.
Qed.
