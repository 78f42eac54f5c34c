(** Bound variables: which ones a term uses, and instances for closed terms. *)

From Syllog Require Export Same.

(** Whether each loose variable of the term passes the test. *)
Fixpoint uses_only (ok : nat -> bool) (scope : nat) (t : term) : bool :=
  let 'Node o args := t in
  match o with Bound i => (i <? scope) ||| ok (i - scope) | _ => true end &&&
  every (uses_only ok (binds o + scope)) args.

Definition closed := uses_only (fun _ => false) 0.

Lemma uses_only_meaning M ok env env' t :
  (forall i, ok i = true -> nth i env empty = nth i env' empty) ->
  forall xs, uses_only ok (length xs) t = true ->
    meaning M (xs ++ env) t = meaning M (xs ++ env') t.
Proof.
  intro E. induction t as [o args IH] using term_induction. intros xs [B A]%andb_prop.
  apply meaning_node; try easy.
  - intros i ->. destruct (Nat.ltb_spec i (length xs)); [now rewrite !app_nth1|].
    rewrite !app_nth2; auto.
  - intros ys L. apply map_ext_in. intros t T. rewrite !app_assoc. apply IH; [easy|].
    rewrite app_length, L. eapply every_in in A; eauto.
Qed.

Lemma closed_meaning M env t : closed t = true -> meaning M env t = val M t.
Proof. now apply (uses_only_meaning M (fun _ => false) env [] t) with (xs := []). Qed.

Fixpoint substitute (ts : list term) (scope : nat) (t : term) : term :=
  let 'Node o args := t in
  match match o with Bound i => require scope <=? i in Some (i - scope) | _ => None end with
  | Some i => nth i ts ∅
  | None => Node o (map (substitute ts (binds o + scope)) args)
  end.

Lemma substitute_meaning M ts t : every closed ts = true -> forall xs,
  meaning M xs (substitute ts (length xs) t) = meaning M (xs ++ map (val M) ts) t.
Proof.
  intro C. induction t as [o args IH] using term_induction. intro xs. cbn [substitute].
  destruct (match o with Bound _ => _ | _ => _ end) eqn:E.
  - crack. apply Nat.leb_le in Heqb. cbn [meaning]. rewrite app_nth2 by easy.
    change empty with (val M ∅). rewrite map_nth. apply closed_meaning.
    destruct (nth_in_or_default (i - length xs) ts ∅) as [| ->]; [|easy]. eapply every_in; eauto.
  - apply meaning_node; try easy.
    + intros i ->. destruct (Nat.leb_spec (length xs) i); [easy|]. now rewrite app_nth1.
    + intros ys <-. rewrite map_map. apply map_ext_in. intros t T.
      rewrite <- app_length, app_assoc. auto.
Qed.

(** The arguments of a binder of [n] variables, with a closed term in the place of each. *)
Definition instantiate (n : nat) (ts args : list term) : option (list term) :=
  require (length ts =? n) &&& every closed ts in Some (map (substitute ts 0) args).

Lemma instantiate_spec M n ts args r : instantiate n ts args = Some r ->
  length (map (val M) ts) = n /\ map (val M) r = map (meaning M (map (val M) ts ++ [])) args.
Proof.
  unfold instantiate. intro. crack. rewrite map_length, map_map, app_nil_r.
  split; [now apply Nat.eqb_eq|]. apply map_ext. intro.
  now apply substitute_meaning with (xs := []).
Qed.

Lemma All_holds M l : All (holds M) l = All yes (map (val M) l).
Proof. now rewrite All_map. Qed.

Lemma holds_exists M n args : holds M (Node (Exists n) args) =
  exists xs, length xs = n /\ All yes (map (meaning M (xs ++ [])) args).
Proof. apply yes_truth. Qed.

Definition definition_of ds p := find (fun d => Pos.eqb (predicate d) p) ds.

(** The body of a called predicate, for the arguments of the call. *)
Definition unfolding (ds : list definition) (t : term) : option term :=
  match t with
  | Node (Call p) args =>
      let? d := definition_of ds p in
      let? r := instantiate (parameters d) args [body d] in hd_error r
  | _ => None
  end.

Lemma unfolding_spec ds M t r :
  solves ds (predicates M) -> unfolding ds t = Some r -> holds M t <-> holds M r.
Proof.
  unfold unfolding. intros S H. crack. apply find_some in Heqo as [D <-%Pos.eqb_eq].
  apply (instantiate_spec M) in Heqo0 as [L E]. destruct l; [easy|]. injection H as ->.
  injection E as E _. unfold holds. rewrite E, app_nil_r. cbn. rewrite yes_truth. now apply S.
Qed.
