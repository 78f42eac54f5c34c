(** The operations on sets, each with the lemma that says what its members are. *)

From Syllog Require Export Base Value.

Definition contains s := let l := members s in fun x => some (equal x) l.
Definition empty := Fin [].
Definition union a b := Fin (members a ++ members b).
Definition inter a b := Fin (filter (contains b) (members a)).
Definition diff a b := let inside := contains b in
Fin (filter (fun x => negb (inside x)) (members a)).
Definition subset a b := forall x, member x a -> member x b.
Definition size s := Z.of_nat (length (members s)).

Fixpoint count_from (a : Z) (n : nat) :=
  match n with O => [] | S n => Int a :: count_from (a + 1) n end.
Definition interval a b := Fin (count_from a (Z.to_nat (b + 1 - a))).

(** The set of the values with a property, if they are finitely many, and else [empty]. *)
Definition collect (P : value -> Prop) : value :=
  match excluded_middle_informative (exists l, forall x, In x l <-> P x) with
  | left H => Fin (proj1_sig (constructive_indefinite_description _ H))
  | right _ => empty
  end.

Lemma listed_spec x l : some (equal x) l = true <-> In x l.
Proof. rewrite some_in. setoid_rewrite equal_spec. split; [now intros (? & ? & ->)|eauto]. Qed.

Lemma contains_spec s x : contains s x = true <-> member x s.
Proof. apply listed_spec. Qed.

Lemma member_empty x : member x empty = False.
Proof. apply member_Fin. Qed.

Lemma member_union x a b : member x (union a b) = (member x a \/ member x b).
Proof. unfold union. rewrite member_Fin. apply propositional_extensionality, in_app_iff. Qed.

Lemma member_inter x a b : member x (inter a b) = (member x a /\ member x b).
Proof.
  unfold inter. rewrite member_Fin. apply propositional_extensionality.
  now rewrite filter_In, contains_spec.
Qed.

Lemma member_diff x a b : member x (diff a b) = (member x a /\ ~ member x b).
Proof.
  unfold diff. rewrite member_Fin. apply propositional_extensionality.
  now rewrite filter_In, negb_true_iff, <- not_true_iff_false, contains_spec.
Qed.

Lemma in_count_from x n : forall a,
  In x (count_from a n) <-> is_int x /\ (a <= number x < a + Z.of_nat n)%Z.
Proof.
  induction n; intro a; cbn [count_from In]; [lia|]. rewrite IHn. split.
  - intros [<-|[]]; (split; [auto using is_int_Int|rewrite ?number_Int; lia]).
  - intros [X ?]. destruct (Z.eq_dec a (number x)) as [->|]; [now left|right; split; [easy|lia]].
Qed.

Lemma member_interval x a b :
  member x (interval a b) = (is_int x /\ (a <= number x)%Z /\ (number x <= b)%Z).
Proof.
  unfold interval. rewrite member_Fin. apply propositional_extensionality.
  rewrite in_count_from. apply and_iff_compat_l. lia.
Qed.

Lemma size_natural s : (0 <= size s)%Z.
Proof. apply Zle_0_nat. Qed.

Lemma size_ext a b : (forall x, member x a <-> member x b) -> size a = size b.
Proof.
  intro H. unfold size. apply f_equal, Nat.le_antisymm;
    (apply NoDup_incl_length; [apply members_NoDup|intro; apply H]).
Qed.

Lemma size_Fin_le l : (size (Fin l) <= Z.of_nat (length l))%Z.
Proof.
  apply inj_le, NoDup_incl_length; [apply members_NoDup|]. intros x X. now rewrite <- member_Fin.
Qed.

Lemma size_Fin l : NoDup l -> size (Fin l) = Z.of_nat (length l).
Proof.
  intro H. apply Z.le_antisymm; [apply size_Fin_le|]. apply inj_le, NoDup_incl_length; [easy|].
  intros x X. now rewrite <- member_Fin in X.
Qed.

Lemma size_interval a b : size (interval a b) = Z.max 0 (b + 1 - a).
Proof.
  assert (H : forall n a, NoDup (count_from a n) /\ length (count_from a n) = n).
  { induction n; intro c; cbn; split; try constructor; try f_equal; try apply IHn.
    rewrite in_count_from, number_Int. lia. }
  unfold interval. rewrite size_Fin, (proj2 (H _ _)) by apply H. lia.
Qed.

Lemma is_set_collect P : is_set (collect P).
Proof. unfold collect. destruct excluded_middle_informative; apply is_set_Fin. Qed.

Lemma collect_elim P x : member x (collect P) -> P x.
Proof.
  unfold collect. destruct excluded_middle_informative; [|now rewrite member_empty].
  destruct constructive_indefinite_description as [l H]. rewrite member_Fin. apply H.
Qed.

Lemma collect_intro (P : value -> Prop) l x : (forall y, P y -> In y l) -> P x ->
  member x (collect P).
Proof.
  intros L X. unfold collect. destruct excluded_middle_informative as [|N].
  - destruct constructive_indefinite_description as [m H]. rewrite member_Fin. now apply H.
  - destruct N. exists
      (filter (fun y => if excluded_middle_informative (P y) then true else false) l).
    intro y. rewrite filter_In. destruct excluded_middle_informative; split; try easy; auto.
Qed.

Lemma collect_Fin P l : (forall x, In x l <-> P x) -> collect P = Fin l.
Proof.
  intro H. apply set_ext; [apply is_set_collect|apply is_set_Fin|]. intro x. rewrite member_Fin, H.
  split; [apply collect_elim|apply (collect_intro P l)]. apply H.
Qed.

Lemma is_set_empty : is_set empty. Proof. apply is_set_Fin. Qed.
Lemma is_set_union a b : is_set (union a b). Proof. apply is_set_Fin. Qed.
Lemma is_set_inter a b : is_set (inter a b). Proof. apply is_set_Fin. Qed.
Lemma is_set_diff a b : is_set (diff a b). Proof. apply is_set_Fin. Qed.
Lemma is_set_interval a b : is_set (interval a b). Proof. apply is_set_Fin. Qed.

Global Hint Resolve is_set_Fin is_set_empty is_set_union is_set_inter is_set_diff is_set_interval
  is_set_collect is_int_Int : values.

(** Extensionality, as the tableau uses it. *)
Lemma sets_differ a b : is_set a -> is_set b -> a <> b ->
  exists x, member x a /\ ~ member x b \/ ~ member x a /\ member x b.
Proof.
  intros A B N. apply NNPP. intro H. apply N, set_ext; try easy.
  intro x. apply not_ex_all_not with (n := x) in H. tauto.
Qed.

Lemma not_subset a b : ~ subset a b -> exists x, member x a /\ ~ member x b.
Proof. intros [x H]%not_all_ex_not. exists x. tauto. Qed.

Global Opaque union inter diff interval collect size contains.
