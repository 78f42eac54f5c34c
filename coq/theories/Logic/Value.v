(** The values: integers, constructors applied to values, and finite sets of values.

    Equality of values is Coq's own. [value_cases], [Con_injective], [set_ext] and [rank_part] say
    that the type holds these values and no others; no later file looks at their trees. *)

From Syllog Require Import Base.
From Syllog Require Export Tree.

Record value := Value { tree_of : tree; is_canonical : canonical tree_of }.

Lemma value_eq a b : tree_of a = tree_of b -> a = b.
Proof. destruct a, b; cbn; intros ->. f_equal. apply proof_irrelevance. Qed.

Local Lemma trees_eq l m : map tree_of l = map tree_of m -> l = m.
Proof.
  revert m. induction l; intros [|y m]; try easy. intros [= ?%value_eq ?%IHl]. congruence.
Qed.

Local Lemma in_trees x l : In (tree_of x) (map tree_of l) <-> In x l.
Proof. split; [|apply in_map]. now intros (y & ->%value_eq & ?)%in_map_iff. Qed.

Local Lemma Int_canonical z : canonical (Tree (IntLabel z) []).
Proof. easy. Qed.

Local Lemma Con_canonical c l : canonical (Tree (ConLabel c) (map tree_of l)).
Proof. split; [easy|]. rewrite All_map. apply All_in. intros. apply is_canonical. Qed.

Local Lemma Fin_canonical l : canonical (Tree SetLabel (arrange (map tree_of l))).
Proof.
  split; [apply arrange_ascends|]. apply All_in. intro t. rewrite in_arrange, in_map_iff.
  intros (v & <- & _). apply is_canonical.
Qed.

Local Lemma children_canonical v : All canonical (children (tree_of v)).
Proof. destruct v as [[] H]. apply H. Qed.

Local Fixpoint attach l : All canonical l -> list value :=
  match l with
  | [] => fun _ => []
  | t :: l => fun H => Value t (proj1 H) :: attach l (proj2 H)
  end.

Definition Int (z : Z) : value := Value _ (Int_canonical z).
Definition Con (c : name) (args : list value) : value := Value _ (Con_canonical c args).
(** The set of the listed values. *)
Definition Fin (l : list value) : value := Value _ (Fin_canonical l).

Definition label_of v := root (tree_of v).
(** The arguments of a constructor, or the members of a set. *)
Definition parts v := attach _ (children_canonical v).
Definition rank v := height (tree_of v).
Definition equal a b := match order (tree_of a) (tree_of b) with Eq => true | _ => false end.

(** A value that is no set has no members, and one that is no integer counts as 0. *)
Definition members v := match label_of v with SetLabel => parts v | _ => [] end.
Definition number v := match label_of v with IntLabel z => z | _ => 0%Z end.
Definition is_set v := label_of v = SetLabel.
Definition is_int v := v = Int (number v).
Definition member x s := In x (members s).

Local Lemma trees_parts v : map tree_of (parts v) = children (tree_of v).
Proof.
  unfold parts. generalize (children_canonical v). induction (children _); cbn; congruence.
Qed.

Lemma equal_spec a b : equal a b = true <-> a = b.
Proof.
  unfold equal. split; [|intros ->; now rewrite order_refl].
  destruct (order _ _) eqn:E; try easy. intros _. now apply value_eq, order_eq.
Qed.

Lemma label_Int z : label_of (Int z) = IntLabel z. Proof. easy. Qed.
Lemma label_Con c l : label_of (Con c l) = ConLabel c. Proof. easy. Qed.
Lemma label_Fin l : label_of (Fin l) = SetLabel. Proof. easy. Qed.
Lemma number_Int z : number (Int z) = z. Proof. easy. Qed.

Lemma parts_Con c l : parts (Con c l) = l.
Proof. apply trees_eq, trees_parts. Qed.

Lemma member_Fin x l : member x (Fin l) = In x l.
Proof.
  apply propositional_extensionality. change (In x (parts (Fin l)) <-> In x l).
  rewrite <- (in_trees x l), <- in_trees, trees_parts. apply in_arrange.
Qed.

Lemma members_NoDup v : NoDup (members v).
Proof.
  unfold members, label_of. destruct (root _) eqn:E; try constructor.
  apply (NoDup_map_inv tree_of). rewrite trees_parts.
  destruct v as [[l ts] [H ?]]; cbn in *; subst. now apply ascending_NoDup.
Qed.

Lemma set_ext a b : is_set a -> is_set b -> (forall x, member x a <-> member x b) -> a = b.
Proof.
  unfold member, members, is_set. intros A B. rewrite A, B. intro H.
  assert (E : forall t, In t (children (tree_of a)) <-> In t (children (tree_of b))).
  { intro t. rewrite <- !trees_parts, !in_map_iff. now setoid_rewrite H. }
  apply value_eq. clear H. destruct a as [[k l] [L ?]], b as [[j m] [M ?]].
  cbn in *; subst. f_equal. now apply ascending_unique.
Qed.

Lemma value_cases v :
  match label_of v with
  | IntLabel z => v = Int z
  | ConLabel c => v = Con c (parts v)
  | SetLabel => v = Fin (members v)
  end.
Proof.
  destruct (label_of v) eqn:E.
  - apply value_eq. destruct v as [[l ts] [H ?]]; cbn in *; subst. cbn in H. now subst.
  - apply value_eq. cbn [Con tree_of]. rewrite trees_parts.
    destruct v as [[] ?]; cbn in *; now subst.
  - apply set_ext; try easy. intro. now rewrite member_Fin.
Qed.

Local Lemma rank_le v n : rank v <= n <-> forall x, In x (parts v) -> rank x < n.
Proof.
  replace (rank v) with (list_max (map (fun x => S (rank x)) (parts v))).
  - now rewrite list_max_le, Forall_map, Forall_forall.
  - unfold rank. rewrite <- (map_map tree_of (fun t => S (height t))), trees_parts.
    now destruct (tree_of v).
Qed.

(** No chain of members and arguments returns to its start. *)
Lemma rank_part x v : In x (parts v) -> rank x < rank v.
Proof. now apply rank_le. Qed.

Lemma rank_member x s : member x s -> rank x < rank s.
Proof. unfold member, members. destruct (label_of s); try easy. apply rank_part. Qed.

Lemma rank_argument x c l : In x l -> rank x < rank (Con c l).
Proof. intro. apply rank_part. now rewrite parts_Con. Qed.

Lemma rank_subset a b : is_set a -> (forall x, member x a -> member x b) -> rank a <= rank b.
Proof.
  intros A H. apply rank_le. intros x X. apply rank_member, H. unfold member, members.
  now rewrite A.
Qed.

Lemma Int_injective a b : Int a = Int b -> a = b.
Proof. apply (f_equal number). Qed.

Lemma Con_injective c d l m : Con c l = Con d m -> c = d /\ l = m.
Proof.
  intro H. split; [apply (f_equal label_of) in H; now injection H|].
  now rewrite <- (parts_Con c l), H, parts_Con.
Qed.

Lemma member_is_set x s : member x s -> is_set s.
Proof. unfold member, members, is_set. now destruct (label_of s). Qed.

Lemma is_int_Int z : is_int (Int z). Proof. easy. Qed.
Lemma is_set_Fin l : is_set (Fin l). Proof. easy. Qed.

Lemma not_int_number v : ~ is_int v -> number v = 0%Z.
Proof. unfold is_int, number. generalize (value_cases v). now destruct (label_of v). Qed.

Global Opaque Int Con Fin label_of parts rank equal.
Global Arguments member : simpl never.
Global Arguments members : simpl never.
Global Arguments number : simpl never.
