(** The evidence for [sat]: a model, where each assertion is true or its denial is refuted. *)

From Syllog Require Export Eval Tableau.

(** The value of a term that means the same in all models. *)
Definition constant := value_of (only_definitions []).

Lemma constant_spec M env t v : constant t = Some v -> meaning M env t = v.
Proof. apply value_of_spec. now apply knows_definitions_only. Qed.

Definition table := (list (list value * value) * value)%type.

Definition table_of (e : entry) : option table :=
  let? rs := traverse (fun row =>
    let? args := traverse constant (fst row) in let? v := constant (snd row) in
    Some (args, v)) (rows e) in
  let? v := constant (default e) in Some (rs, v).

Definition meaning_of M env e : table :=
  (map (fun row => (map (meaning M env) (fst row), meaning M env (snd row))) (rows e),
   meaning M env (default e)).

Lemma table_of_spec M env e t : table_of e = Some t -> meaning_of M env e = t.
Proof.
  unfold table_of, meaning_of. intro H. crack. f_equal; [|now apply constant_spec].
  apply (traverse_map _ _ _ _ Heqo). intros row ? _ H. crack.
  f_equal; [eapply traverse_map|]; eauto using constant_spec.
Qed.

Definition apply_table (t : table) := look_up (fst t) (snd t).

Definition slot u := match u with Symbol f => xO f | Witness n => xI (N.succ_pos n) end.

Lemma slot_eqb u v : Pos.eqb (slot u) (slot v) = unknown_eqb v u.
Proof.
  apply eq_true_iff_eq. rewrite Pos.eqb_eq, unknown_eqb_eq. split; [|congruence].
  destruct u, v; intros [= E]; f_equal; [easy|]. apply (f_equal Pos.pred_N) in E.
  now rewrite !N.pos_pred_succ in E.
Qed.

Fixpoint tables_of (es : list entry) : option (trie table) :=
  match es with
  | [] => Some Leaf
  | e :: es => let? t := table_of e in let? ts := tables_of es in Some (put (slot (key e)) t ts)
  end.

Lemma tables_of_spec I ts u : tables_of (entries I) = Some ts ->
  get (slot u) ts = let? e := entry_of I u in table_of e.
Proof.
  unfold entry_of. revert ts.
  induction (entries I) as [|e es IH]; cbn [tables_of find]; intros ts H; crack.
  - apply get_Leaf.
  - rewrite get_put, slot_eqb. destruct unknown_eqb; auto.
Qed.

Lemma assign_table I P u e t :
  entry_of I u = Some e -> table_of e = Some t -> assign (model_of I P) u = apply_table t.
Proof. intros E T. cbn. rewrite E. now erewrite <- (table_of_spec _ [] e t T). Qed.

Definition knowledge_of I (ts : trie table) defs :=
  Knowledge (fun u => option_map apply_table (get (slot u) ts))
    (fun n => let? d := domain_of I n in constant d) defs.

Lemma knowledge_of_spec I ts defs P :
  tables_of (entries I) = Some ts -> solves defs P -> knows (knowledge_of I ts defs) (model_of I P).
Proof.
  intros T S. split; cbn [knowledge_of known_function known_sort known_definitions]; [| |easy].
  - intros u f H. rewrite (tables_of_spec I ts u T) in H. unfold option_map in H. crack.
    eauto using assign_table.
  - intros n d H v. crack. cbn. now rewrite Heqo, (constant_spec _ _ _ _ H).
Qed.

Definition is_respected K (ts : trie table) (d : declaration) :=
  let fits v := match test_sort K (result d) v with Some b => b | None => false end in
  match get (slot (Symbol (symbol d))) ts with
  | Some (rs, v) =>
      fits v &&& every (fun row => fits (snd row) &&& (length (fst row) =? arity d)) rs
  | None => false
  end.

Lemma is_respected_spec I ts defs M ds : let K := knowledge_of I ts defs in
  knows K M -> every (is_respected K ts) ds = true -> respects ds M.
Proof.
  intros K KM H d args D _. eapply every_in in H; [|exact D]. unfold is_respected in H.
  destruct (get _ ts) as [[rs v]|] eqn:G; [|easy].
  rewrite (knows_function _ _ KM _ (apply_table (rs, v)))
    by (unfold K; cbn [knowledge_of known_function]; now rewrite G).
  clear G. apply andb_prop in H as [V R]. unfold apply_table, look_up. cbn [fst snd].
  assert (F : forall v, match test_sort K (result d) v with Some b => b | None =>
    false end = true ->
    is_of (opaque M) (result d) v)
    by (intros w W; destruct (test_sort K _ w) eqn:E;
      [now apply (test_sort_spec K M _ KM w b)|easy]).
  induction rs as [|row rs IH]; cbn [fold_right every] in *; [auto|].
  apply andb_prop in R as [[? _]%andb_prop ?]. destruct every2; auto.
Qed.

(** The term with the model in the place of its symbols, as a Deny record builds it. *)
Fixpoint fill (I : interpretation) (t : term) : term :=
  let 'Node o args := t in
  let args := map (fill I) args in
  let row r rest :=
    if length args =? length (fst r)
    then ite (Node And (equations args (fst r))) (snd r) rest else rest in
  match
    match o, args with
    | Apply u, _ =>
        let? e := entry_of I u in
        let? _ := table_of e in Some (fold_right row (default e) (rows e))
    | Is (Opaque n), [x] => let? d := domain_of I n in let? _ := constant d in Some (x ∈ d)
    | _, _ => None
    end
  with Some r => r | None => Node o args end.

Lemma equations_meaning M env l : forall m, length l = length m ->
  All yes (map (meaning M env) (equations l m)) <->
  every2 equal (map (meaning M env) l) (map (meaning M env) m) = true.
Proof.
  induction l as [|a l IH]; intros [|b m] L; try easy. injection L as L.
  cbn. rewrite yes_truth, <- equal_spec.
  fold equations. rewrite (IH m L). now destruct equal.
Qed.

Lemma every2_length {A} (f : A -> A -> bool) l : forall m, every2 f l m = true ->
  length l = length m.
Proof. induction l; intros [|y m] H; cbn in *; crack; auto. Qed.

Lemma fill_meaning I P t : forall env,
  meaning (model_of I P) env (fill I t) = meaning (model_of I P) env t.
Proof.
  set (M := model_of I P). induction t as [o args IH] using term_induction. intro env. cbn [fill].
  transitivity (meaning M env (Node o (map (fill I) args)));
    [|apply meaning_node; try easy; intros; rewrite map_map; apply map_ext_in; auto].
  clear IH. generalize (map (fill I) args). clear args. intro args.
  destruct (match o with Apply _ => _ | _ => _ end) eqn:E; [|easy]. crack.
  - cbn [meaning operate]. unfold M at 2. rewrite (assign_table _ _ _ _ _ Heqo Heqo0).
    rewrite <- (table_of_spec M env _ _ Heqo0). unfold apply_table, meaning_of, look_up.
    cbn [fst snd].
    induction (rows e) as [|r rs IH]; [easy|]. cbn [map fold_right fst snd]. rewrite <- IH.
    destruct (Nat.eqb_spec (length args) (length (fst r))) as [L|N].
    + cbn [meaning operate map nth].
      rewrite (truth_bool _ _ (iff_sym (equations_meaning M env _ _ L))).
      now destruct every2.
    + destruct every2 eqn:E; [|easy]. apply every2_length in E. now rewrite !map_length in E.
  - cbn. rewrite Heqo. now rewrite !(constant_spec _ _ _ _ Heqo0).
Qed.

(** The places of some assertions, each with the refutation of its denial. *)
Definition denials := list (nat * refutation).

Definition confirms ds defs I (assertions : list term) (d : nat * refutation) :=
  match nth_error assertions (fst d) with
  | Some p => refutes ds defs [¬ fill I p] (snd d)
  | None => false
  end.

Fixpoint all_hold K (confirmed : list nat) (place : nat) (ps : list term) :=
  match ps with
  | [] => true
  | p :: ps =>
      (some (Nat.eqb place) confirmed ||| is_true K p) &&& all_hold K confirmed (S place) ps
  end.

Definition verifies ds defs (assertions : list term) (I : interpretation) (denied : denials) :=
  match tables_of (entries I) with
  | Some ts =>
      let K := knowledge_of I ts defs in
      every (is_respected K ts) ds &&& every (confirms ds defs I assertions) denied &&&
      all_hold K (map fst denied) 0 assertions
  | None => false
  end.

Theorem verifies_sound ds defs ps I denied P : verifies ds defs ps I denied = true ->
  solves defs P ->
  respects ds (model_of I P) /\ All (holds (model_of I P)) ps.
Proof.
  unfold verifies. intros H S. destruct tables_of as [ts|] eqn:T; [|easy].
  pose proof (knowledge_of_spec I ts defs P T S) as KM. apply andb_prop in H as [[R C]%andb_prop A].
  apply (is_respected_spec _ _ _ _ _ KM) in R. split; [easy|].
  assert (D : forall i p, In (0 + i) (map fst denied) -> nth_error ps i = Some p ->
    holds (model_of I P) p).
  { intros i p (d & E & J)%in_map_iff N. eapply every_in in C; [|exact J]. unfold confirms in C.
    cbn in E. rewrite E, N in C. apply (refutes_sound _ _ _ _ (model_of I P)) in C; try easy.
    cbn [All] in C. rewrite holds_not in C. unfold holds in *. rewrite fill_meaning in C. tauto. }
  clear C. revert A D. generalize 0. induction ps as [|p ps IH]; [easy|].
  intros n [H A]%andb_prop D. split.
  - apply orb_prop in H as [(j & J & <-%Nat.eqb_eq)%some_in|H]; [|eapply is_true_spec; eauto].
    apply (D 0); [now rewrite Nat.add_0_r|easy].
  - apply (IH _ A). intro i. rewrite Nat.add_succ_comm. apply (D (Datatypes.S i)).
Qed.
