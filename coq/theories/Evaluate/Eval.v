(** The evaluator. It gives the meaning of a term in every model with what is known, or no
    answer. *)

From Syllog Require Export Search.

Definition of_bool (b : bool) := if b then Int 1 else Int 0.

Lemma truth_bool b P : (b = true <-> P) -> truth P = of_bool b.
Proof.
  intro H. with_strategy transparent [truth] unfold truth.
  destruct excluded_middle_informative, b; try easy; exfalso; intuition easy.
Qed.

Fixpoint all_differ l :=
  match l with [] => true | x :: l => negb (some (equal x) l) &&& all_differ l end.

Lemma all_differ_spec l : all_differ l = true <-> NoDup l.
Proof.
  induction l; cbn; [split; constructor|]. rewrite NoDup_cons_iff, <- IHl, <- listed_spec.
  destruct some; cbn; intuition easy.
Qed.

(** The most members of an interval that is listed. *)
Definition longest_run := 100000%Z.

Definition compute (K : knowledge) (o : op) (vs : list value) : option value :=
  let a := nth 0 vs empty in
  let b := nth 1 vs empty in
  match o with
  | Apply u => let? f := known_function K u in Some (f vs)
  | Integer z => Some (Int z)
  | Construct c => Some (Con c vs)
  | Enumerate => Some (Fin vs)
  | Union => Some (union a b)
  | Intersection => Some (inter a b)
  | Difference => Some (diff a b)
  | Interval =>
      require (number b - number a <? longest_run)%Z in Some (interval (number a) (number b))
  | Cardinality => Some (Int (size a))
  | Sum => Some (Int (total (map number vs)))
  | Product => Some (Int (number a * number b))
  | Quotient => Some (Int (quotient (number a) (number b)))
  | Not => Some (of_bool (negb (equal a (Int 1))))
  | Iff => Some (of_bool (eqb (equal a (Int 1)) (equal b (Int 1))))
  | Equal => Some (of_bool (equal a b))
  | Distinct => Some (of_bool (all_differ vs))
  | Member => Some (of_bool (contains b a))
  | Subset => Some (of_bool (every (contains b) (members a)))
  | AtMost => Some (of_bool (number a <=? number b)%Z)
  | Is s => option_map of_bool (test_sort K s a)
  | _ => None
  end.

Lemma compute_spec K M env o args v : knows K M ->
  compute K o (map (meaning M env) args) = Some v -> meaning M env (Node o args) = v.
Proof.
  intros KM H. destruct o; cbn [compute meaning operate] in *; unfold option_map in H; crack;
    try reflexivity; try apply truth_bool; unfold yes.
  - now rewrite (knows_function _ _ KM _ _ Heqo).
  - now rewrite negb_true_iff, <- not_true_iff_false, equal_spec.
  - now rewrite eqb_true_iff, eq_iff_eq_true, !equal_spec.
  - apply equal_spec.
  - apply all_differ_spec.
  - apply contains_spec.
  - rewrite every_in. now setoid_rewrite contains_spec.
  - apply Z.leb_le.
  - now apply (test_sort_spec K).
Qed.

(** The calls that are being evaluated. One that rests on itself has no truth value here. *)
Definition calls := list (positive * list value).

Definition is_active (active : calls) p vs :=
  some (fun c => Pos.eqb (fst c) p &&& every2 equal (snd c) vs) active.

(** A test for membership in an interval, which need not list it. *)
Definition as_range o args :=
  match o, args with Member, [x; range a b] => Some [x; a; b] | _, _ => None end.

Fixpoint eval (K : knowledge) (fuel : nat) (active : calls) (p : scope) (t : term) : option value :=
  match fuel with O => None | S fuel =>
  let sub := eval K fuel active in
  let test t := let? v := sub p t in Some (equal v (Int 1)) in
  let 'Node o args := t in
  match o with
  | Bound i => nth i p None
  | And => option_map of_bool (all_true test args)
  | Or => option_map of_bool (any_true test args)
  | Ite =>
      match args with [c; a; b] => let? r := test c in sub p (if r then a else b) | _ => None end
  | Exists n => let? found := solutions K sub true p n args in Some (of_bool (negb (is_nil found)))
  | Comprehension n =>
      match args with
      | e :: cs =>
          let? found := solutions K sub false p n cs in
          option_map Fin (traverse (fun q => sub (q ++ p) e) found)
      | [] => None
      end
  | Call f =>
      let? vs := traverse (sub p) args in
      let? d := definition_of (known_definitions K) f in
      require (length vs =? parameters d) &&& negb (is_active active f vs) in
      let? v := eval K fuel ((f, vs) :: active) (map Some vs) (body d) in
      Some (of_bool (equal v (Int 1)))
  | _ =>
      match as_range o args with
      | Some ts =>
          match traverse (sub p) ts with
          | Some [x; a; b] =>
              Some (of_bool (equal x (Int (number x)) && (number a <=? number x) &&
                (number x <=? number b))%Z)
          | _ => None
          end
      | None => let? vs := traverse (sub p) args in compute K o vs
      end
  end end.

Theorem eval_spec K M : knows K M -> forall fuel active p t v env,
  eval K fuel active p t = Some v -> fits p env -> meaning M env t = v.
Proof.
  intro KM. induction fuel as [|fuel IH]; [easy|]. intros active p [o args] v env H F.
  assert (L : forall ts vs, traverse (eval K fuel active p) ts = Some vs ->
    map (meaning M env) ts = vs)
    by (intros; eapply traverse_map; eauto).
  assert (T : forall t,
    decides (let? v := eval K fuel active p t in Some (equal v (Int 1))) (yes (meaning M env t)))
    by (intros t b E; crack; erewrite IH by eauto; apply equal_spec).
  destruct o; cbn [eval] in H;
    try (cbn [as_range] in H; destruct (traverse _ args) eqn:E; [|easy];
         apply L in E as <-; now apply (compute_spec K)).
  - now apply F.
  - destruct args as [|e cs]; [easy|]. unfold option_map in H. crack.
    apply (solutions_spec K _ _ _ M env KM F (IH active)) in Heqo as [A B]. rewrite All_in in A.
    specialize (B (or_introl eq_refl)). apply collect_Fin. intro y. cbn [map hd tl].
    assert (R : (In y l0 <-> exists q, In q l /\ eval K fuel active (q ++ p) e = Some y) /\
      forall q, In q l -> eval K fuel active (q ++ p) e <> None).
    { clear - Heqo0. revert l0 Heqo0. induction l as [|q l IH]; cbn; intros m H; crack.
      { split; [split; [|intros (? & ? & _)]|]; easy. }
      destruct (IH _ eq_refl) as [I N]. split; [|intros ? [<-|]; auto; congruence]. cbn. rewrite I.
      split.
      - intros [<-|(? & ? & ?)]; eauto.
      - intros (r & [<-|] & ?); [left; congruence|eauto]. }
    destruct R as [-> N]. split.
    + intros (q & [Q S]%A & E). destruct (fits_exists q) as (xs & X & G). exists xs.
      split; [congruence|]. split; [|apply S; [congruence|easy]]. symmetry. eapply IH; [exact E|].
      now apply fits_app.
    + intros (xs & X & -> & Y). apply B, Any_in in Y as (q & Q & G); [|easy]. exists q.
      split; [easy|].
      specialize (N q Q). destruct (eval K fuel active (q ++ p) e) eqn:E; [|easy]. f_equal.
      symmetry.
      apply A in Q as []. eapply IH; [exact E|]. apply fits_app; easy || congruence.
  - destruct args as [|c [|a [|b [|]]]]; try easy. destruct (eval K fuel active p c) eqn:E; [|easy].
    cbn. rewrite (IH _ _ _ _ _ E F). destruct equal; eauto.
  - unfold option_map in H. crack. apply truth_bool. rewrite All_map.
    eapply all_true_spec; [|exact Heqo].
    intros t _. apply T.
  - unfold option_map in H. crack. apply truth_bool. rewrite Any_map.
    eapply any_true_spec; [|exact Heqo].
    intros t _. apply T.
  - destruct (as_range Member args) eqn:R.
    + unfold as_range in R. crack. apply L in Heqo as [= <- <- <-]. apply truth_bool. cbn.
      rewrite member_interval, !andb_true_iff, equal_spec, !Z.leb_le. apply and_assoc.
    + crack. apply L in Heqo as <-. now apply (compute_spec K).
  - crack. apply (solutions_spec K _ _ _ M env KM F (IH active)) in Heqo as [A B]. apply truth_bool.
    destruct l as [|q l]; cbn; split; try easy.
    + intros (xs & X & Y). destruct (B (or_intror eq_refl) xs X Y).
    + destruct A as [[Q S] _], (fits_exists q) as (xs & X & G). exists xs.
      split; [|apply S]; easy || congruence.
  - crack. apply L in Heqo as <-. apply find_some in Heqo0 as [D <-%Pos.eqb_eq]. apply truth_bool.
    rewrite equal_spec, <- (IH _ _ _ _ _ Heqo1 (fits_some _)). symmetry.
    apply (knows_definitions _ _ KM); try easy. now apply Nat.eqb_eq.
Qed.

(** The greatest depth of a term, with the definitions that it calls. *)
Definition depth_limit := N.to_nat 20000.
Global Opaque eval depth_limit.

Definition value_of K t := eval K depth_limit [] [] t.
Definition truth_of K t := let? v := value_of K t in Some (equal v (Int 1)).
Definition is_true K t := match truth_of K t with Some b => b | None => false end.
Definition have_one_value K s t :=
  match value_of K s, value_of K t with Some v, Some w => equal v w | _, _ => false end.

Lemma value_of_spec K M t v env : knows K M -> value_of K t = Some v -> meaning M env t = v.
Proof. intros KM H. exact (eval_spec K M KM _ _ _ _ _ _ H (fits_nil _)). Qed.

Global Opaque value_of.

Lemma truth_of_spec K M t : knows K M -> decides (truth_of K t) (holds M t).
Proof.
  unfold truth_of, holds. intros KM b H. crack. rewrite (value_of_spec K M t v [] KM Heqo).
  apply equal_spec.
Qed.

Lemma is_true_spec K M t : knows K M -> is_true K t = true -> holds M t.
Proof. unfold is_true. intros KM H. destruct (truth_of K t) eqn:E; [|easy].
now apply (truth_of_spec K M t KM b). Qed.

Lemma have_one_value_spec K M s t env :
  knows K M -> have_one_value K s t = true -> meaning M env s = meaning M env t.
Proof.
  unfold have_one_value. intros KM H. crack. apply equal_spec in H as ->.
  now erewrite !(value_of_spec K) by eassumption.
Qed.
