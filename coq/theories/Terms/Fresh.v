(** Witnesses. A term keeps its meaning when witnesses that it does not hold get other values. *)

From Syllog Require Export Scope.
Local Open Scope N_scope.

Definition highest {A} (f : A -> N) := fold_right (fun x n => N.max (f x) n) 0.

(** One more than the highest witness in the term. *)
Fixpoint witnesses (t : term) : N :=
  let 'Node o args := t in
  N.max (match o with Apply (Witness n) => n + 1 | _ => 0 end) (highest witnesses args).

Lemma highest_le {A} (f : A -> N) l n : highest f l <= n <-> forall x, In x l -> f x <= n.
Proof.
  rewrite <- All_in. unfold highest. induction l; cbn [All fold_right]; [lia|].
  rewrite <- IHl. apply N.max_lub_iff.
Qed.

(** The models differ at most in the witnesses from [n] on. *)
Record agree (n : N) (M M' : model) : Prop := {
  agree_opaque : opaque M' = opaque M;
  agree_predicates : predicates M' = predicates M;
  agree_symbols : forall f, assign M' (Symbol f) = assign M (Symbol f);
  agree_witnesses : forall k, k < n -> assign M' (Witness k) = assign M (Witness k);
}.

Lemma agree_refl n M : agree n M M.
Proof. now split. Qed.

Lemma agree_trans n m M M' M'' : agree n M M' -> agree m M' M'' -> n <= m -> agree n M M''.
Proof.
  intros [? ? ? W] [? ? S W'] ?. split; try congruence. intros. rewrite W', W; auto; lia.
Qed.

Lemma agree_meaning n M M' t :
  agree n M M' -> witnesses t <= n -> forall env, meaning M' env t = meaning M env t.
Proof.
  intros [O P S W]. induction t as [o args IH] using term_induction. cbn [witnesses].
  rewrite N.max_lub_iff, highest_le. intros [H A] env. apply meaning_node; try easy.
  - destruct o; cbn; rewrite ?O, ?P; try reflexivity.
    destruct u; [now rewrite S|rewrite W; [easy|lia]].
  - intros. apply map_ext_in. auto.
Qed.

Lemma agree_holds n M M' t : agree n M M' -> witnesses t <= n -> holds M' t = holds M t.
Proof. intros. unfold holds. f_equal. eapply agree_meaning; eauto. Qed.

Lemma agree_map n M M' l env : agree n M M' -> highest witnesses l <= n ->
  map (meaning M' env) l = map (meaning M env) l.
Proof. rewrite highest_le. intros. apply map_ext_in. eauto using agree_meaning. Qed.

Lemma agree_All n M M' l :
  agree n M M' -> highest witnesses l <= n -> All (holds M') l = All (holds M) l.
Proof. intros. rewrite !All_holds. f_equal. eapply agree_map; eauto. Qed.

Lemma agree_respects n M M' ds : agree n M M' -> respects ds M -> respects ds M'.
Proof. intros [O _ S _] H d args. rewrite O, S. apply H. Qed.

(** The model in which witness [n + i] has the value [f i]. *)
Definition extend (M : model) (n : N) (f : nat -> value) : model :=
  {| assign u :=
       match u with
       | Witness k => if k <? n then assign M u else fun _ => f (N.to_nat (k - n))
       | _ => assign M u
       end;
     opaque := opaque M;
     predicates := predicates M |}.

Lemma extend_agrees M n f : agree n M (extend M n f).
Proof. split; try easy. intros k K%N.ltb_lt. cbn. now rewrite K. Qed.

Lemma extend_value M n f i : val (extend M n f) (witness (n + N.of_nat i)) = f i.
Proof. cbn. destruct (N.ltb_spec (n + N.of_nat i) n); [lia|]. f_equal. lia. Qed.

(** The side condition _fresh witness_: they are numbered from [n] on, in ascending order. *)
Fixpoint ascend_from (n : N) (ws : list term) : bool :=
  match ws with
  | [] => true
  | witness k :: ws => (n <=? k) &&& ascend_from (k + 1) ws
  | _ => false
  end.

Lemma choose_witnesses ws : forall n M vs, ascend_from n ws = true -> length vs = length ws ->
  exists M', agree n M M' /\ map (val M') ws = vs.
Proof.
  induction ws as [|w ws IH]; intros n M [|v vs] H [=]; [eauto using agree_refl|].
  cbn in H. crack. rename n0 into k. apply N.leb_le in Heqb.
  destruct (IH _ (extend M k (fun _ => v)) vs H) as (M' & A & E); [easy|]. exists M'. split.
  - apply (agree_trans n k M M); [apply agree_refl| |easy].
    eapply agree_trans; [apply extend_agrees|exact A|lia].
  - cbn. rewrite E, (agree_witnesses _ _ _ A) by lia. cbn. now rewrite N.ltb_irrefl.
Qed.
