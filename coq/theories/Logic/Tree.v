(** Ordered trees, the representation of values. A tree is canonical if the children of each set
    ascend strictly, so that a value has exactly one canonical tree. *)

From Syllog Require Import Base.

(** The name of a constructor or of an opaque sort. [Notation.name_of] makes one from a text. *)
Definition name := positive.

Inductive label := IntLabel (z : Z) | ConLabel (c : name) | SetLabel.
Inductive tree := Tree (l : label) (children : list tree).

Definition root t := let 'Tree l _ := t in l.
Definition children t := let 'Tree _ ts := t in ts.

Lemma tree_induction (P : tree -> Prop) :
  (forall l ts, (forall t, In t ts -> P t) -> P (Tree l ts)) -> forall t, P t.
Proof.
  intro H. fix IH 1. intros [l ts]. apply H, All_in.
  induction ts; cbn; [exact I|]. split; [apply IH|assumption].
Qed.

Definition compare_labels a b :=
  match a, b with
  | IntLabel x, IntLabel y => Z.compare x y
  | IntLabel _, _ => Lt
  | _, IntLabel _ => Gt
  | ConLabel c, ConLabel d => Pos.compare c d
  | ConLabel _, _ => Lt
  | _, ConLabel _ => Gt
  | SetLabel, SetLabel => Eq
  end.

Definition lexicographic (f : tree -> tree -> comparison) :=
  fix lex l m :=
    match l, m with
    | [], [] => Eq
    | [], _ => Lt
    | _, [] => Gt
    | x :: l, y :: m => match f x y with Eq => lex l m | c => c end
    end.

Fixpoint order (a b : tree) :=
  let 'Tree k l := a in
  let 'Tree j m := b in
  match compare_labels k j with Eq => lexicographic order l m | c => c end.

Lemma compare_labels_eq a b : compare_labels a b = Eq -> a = b.
Proof.
  destruct a, b; cbn; try easy; intro H; f_equal; [apply Z.compare_eq|apply Pos.compare_eq]; easy.
Qed.

Lemma order_eq a : forall b, order a b = Eq -> a = b.
Proof.
  induction a as [k l IH] using tree_induction. intros [j m]. cbn.
  destruct (compare_labels k j) eqn:E; try easy. apply compare_labels_eq in E as ->.
  intro H. f_equal. revert m H. induction l as [|x l IHl]; intros [|y m]; cbn; try easy.
  destruct (order x y) eqn:E; try easy. intro. f_equal; auto with datatypes.
Qed.

Lemma order_flip a : forall b, order b a = CompOpp (order a b).
Proof.
  induction a as [k l IH] using tree_induction. intros [j m]. cbn.
  replace (compare_labels j k) with (CompOpp (compare_labels k j))
    by (destruct k, j; cbn; auto using Z.compare_antisym, Pos.compare_antisym, eq_sym).
  destruct (compare_labels k j); try easy. cbn.
  revert m. induction l as [|x l IHl]; intros [|y m]; cbn; try easy.
  rewrite (IH x) by auto with datatypes. destruct (order x y); cbn; auto with datatypes.
Qed.

Lemma order_refl a : order a a = Eq.
Proof. generalize (order_flip a a). now destruct (order a a). Qed.

Lemma order_trans a : forall b c, order a b = Lt -> order b c = Lt -> order a c = Lt.
Proof.
  induction a as [k l IH] using tree_induction. intros [j m] [i n]. cbn.
  destruct (compare_labels k j) eqn:E; try easy.
  - apply compare_labels_eq in E as ->. destruct (compare_labels j i); try easy.
    revert m n. induction l as [|x l IHl]; intros [|y m] [|z n]; cbn; try easy.
    destruct (order x y) eqn:E; try easy.
    + apply order_eq in E as ->. destruct (order y z); eauto with datatypes.
    + destruct (order y z) eqn:F; try easy.
      * apply order_eq in F as <-. now rewrite E.
      * now rewrite (IH x (in_eq _ _) y z).
  - destruct (compare_labels j i) eqn:F; try easy.
    + apply compare_labels_eq in F as <-. now rewrite E.
    + replace (compare_labels k i) with Lt; [easy|]. symmetry.
      destruct k, j, i; cbn in *; try easy; [eapply Z.lt_trans|eapply Pos.lt_trans]; eassumption.
Qed.

Fixpoint ascending l :=
  match l with [] => True | x :: l => (forall y, In y l -> order x y = Lt) /\ ascending l end.

Fixpoint insert x l :=
  match l with
  | [] => [x]
  | y :: m => match order x y with Lt => x :: l | Eq => l | Gt => y :: insert x m end
  end.

Definition arrange := fold_right insert [].

Lemma in_insert x l y : In y (insert x l) <-> x = y \/ In y l.
Proof.
  induction l as [|z l IH]; cbn; [easy|]. destruct (order x z) eqn:E; cbn; try tauto.
  apply order_eq in E as ->. tauto.
Qed.

Lemma in_arrange l y : In y (arrange l) <-> In y l.
Proof. induction l; cbn; [easy|]. fold (arrange l). rewrite in_insert. tauto. Qed.

Lemma arrange_ascends l : ascending (arrange l).
Proof.
  induction l as [|x l IH]; cbn; [easy|]. fold (arrange l).
  induction (arrange l) as [|y m IHm]; cbn in *; [easy|]. destruct IH as [Y A].
  destruct (order x y) eqn:E; cbn; auto.
  - split; [|auto]. intros z [<-|Z]; eauto using order_trans.
  - split; [|auto]. intros z [<-|Z]%in_insert; auto. now rewrite order_flip, E.
Qed.

Lemma ascending_head x l : ascending (x :: l) -> ~ In x l.
Proof. intros [H _] X%H. now rewrite order_refl in X. Qed.

Lemma ascending_NoDup l : ascending l -> NoDup l.
Proof. induction l; intro H; constructor; [now apply ascending_head|apply IHl, H]. Qed.

Lemma ascending_unique l : forall m,
  ascending l -> ascending m -> (forall x, In x l <-> In x m) -> l = m.
Proof.
  induction l as [|x l IH]; intros [|y m] L M H; try easy.
  - destruct (proj2 (H y)); cbn; auto.
  - destruct (proj1 (H x)); cbn; auto.
  - assert (x = y) as <-.
    { destruct (proj1 (H x) (in_eq _ _)) as [|X%M]; [easy|].
      destruct (proj2 (H y) (in_eq _ _)) as [|Y%L]; [easy|]. now rewrite order_flip, Y in X. }
    f_equal. apply IH; [apply L|apply M|]. apply ascending_head in L, M.
    intro z. specialize (H z). cbn in H. split; intro; destruct (classic (x = z)); subst; tauto.
Qed.

Definition shaped l (ts : list tree) :=
  match l with IntLabel _ => ts = [] | ConLabel _ => True | SetLabel => ascending ts end.

Fixpoint canonical t := let 'Tree l ts := t in shaped l ts /\ All canonical ts.

Fixpoint height t := let 'Tree _ ts := t in list_max (map (fun t => S (height t)) ts).
