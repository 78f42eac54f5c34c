(** The test whether two terms are the same. An equation is an unordered pair, at any depth. *)

From Syllog Require Export Facts.

Fixpoint sort_eqb a b :=
  match a, b with
  | AnySort, AnySort | IntSort, IntSort => true
  | SetOf a, SetOf b => sort_eqb a b
  | Built c l, Built d m => Pos.eqb c d &&& every2 sort_eqb l m
  | Either l, Either m => every2 sort_eqb l m
  | Opaque c, Opaque d => Pos.eqb c d
  | _, _ => false
  end.

Lemma sort_eqb_eq a : forall b, sort_eqb a b = true -> a = b.
Proof.
  induction a as [a IH] using sort_induction. destruct a; intros [] H; cbn in *; try easy; crack;
    f_equal; auto; try (now apply Pos.eqb_eq); eapply every2_eq; eauto.
Qed.

Lemma unknown_eqb_eq a b : unknown_eqb a b = true <-> a = b.
Proof. destruct a, b; cbn; rewrite ?Pos.eqb_eq, ?N.eqb_eq; intuition congruence. Qed.

Definition op_eqb a b :=
  match a, b with
  | Apply u, Apply v => unknown_eqb u v
  | Bound i, Bound j | Comprehension i, Comprehension j | Exists i, Exists j => Nat.eqb i j
  | Integer i, Integer j => Z.eqb i j
  | Construct c, Construct d | Call c, Call d => Pos.eqb c d
  | Is s, Is t => sort_eqb s t
  | Enumerate, Enumerate | Union, Union | Intersection, Intersection | Difference, Difference
  | Interval, Interval | Cardinality, Cardinality | Sum, Sum | Product, Product
  | Quotient, Quotient | Ite, Ite | Not, Not | And, And | Or, Or | Iff, Iff | Equal, Equal
  | Distinct, Distinct | Member, Member | Subset, Subset | AtMost, AtMost => true
  | _, _ => false
  end.

Lemma op_eqb_eq a b : op_eqb a b = true -> a = b.
Proof.
  destruct a, b; intro H; try discriminate H; try reflexivity; cbn in H; f_equal;
    first [apply unknown_eqb_eq, H|apply Nat.eqb_eq, H|apply Z.eqb_eq, H|apply Pos.eqb_eq, H
          |apply sort_eqb_eq, H].
Qed.

Fixpoint same (a b : term) : bool :=
  let 'Node o l := a in
  let 'Node p m := b in
  op_eqb o p &&&
  (every2 same l m |||
   match o, l, m with Equal, [s; t], [u; v] => same s v &&& same t u | _, _, _ => false end).

Lemma same_meaning M a : forall b env, same a b = true -> meaning M env a = meaning M env b.
Proof.
  induction a as [o l IH] using term_induction. intros [p m] env H. cbn [same] in H.
  destruct (op_eqb o p) eqn:E; [|easy]. apply op_eqb_eq in E as <-.
  destruct (every2 same l m) eqn:E.
  - apply meaning_node; try easy. intros. eapply every2_map; eauto.
  - clear E. crack. cbn. apply truth_iff.
    erewrite (IH t), (IH t0) by eauto with datatypes. easy.
Qed.

Lemma same_val M a b : same a b = true -> val M a = val M b.
Proof. apply same_meaning. Qed.

Lemma same_holds M a b : same a b = true -> holds M a = holds M b.
Proof. intro H. unfold holds. now rewrite (same_val M a b). Qed.

Lemma same_list M l m : every2 same l m = true -> map (val M) l = map (val M) m.
Proof. intro. eapply every2_map; eauto using same_val. Qed.

Lemma same_in M x l : some (same x) l = true -> In (val M x) (map (val M) l).
Proof. intros (y & Y & H)%some_in. rewrite (same_val M x y H). now apply in_map. Qed.

Global Arguments same : simpl never.
