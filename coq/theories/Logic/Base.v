(** Lists, options and the tactics that every other file uses.

    [vm_compute] evaluates arguments first, so the tests here are written with [if] and stop
    early. *)

From Coq Require Export List ZArith Bool Lia.
From Coq Require Export Classical ClassicalEpsilon FunctionalExtensionality PropExtensionality.
Export ListNotations.

Notation "'let?' x := a 'in' b" := (match a with Some x => b | None => None end)
  (at level 200, x pattern, a at level 200, b at level 200).
Notation "'require' a 'in' b" := (if a then b else None)
  (at level 200, a at level 200, b at level 200).
Notation "a &&& b" := (if a then b else false) (at level 40, left associativity).
Notation "a ||| b" := (if a then true else b) (at level 50, left associativity).

Section Lists.
  Context {A B : Type}.

  Definition All (P : A -> Prop) :=
    fix All l := match l with [] => True | x :: l => P x /\ All l end.
  Definition Any (P : A -> Prop) :=
    fix Any l := match l with [] => False | x :: l => P x \/ Any l end.
  Definition All2 (R : A -> B -> Prop) :=
    fix All2 l m :=
      match l, m with
      | [], [] => True
      | x :: l, y :: m => R x y /\ All2 l m
      | _, _ => False
      end.

  Definition every (f : A -> bool) :=
    fix every l := match l with [] => true | x :: l => f x &&& every l end.
  Definition some (f : A -> bool) :=
    fix some l := match l with [] => false | x :: l => f x ||| some l end.
  Definition every2 (f : A -> B -> bool) :=
    fix every2 l m :=
      match l, m with
      | [], [] => true
      | x :: l, y :: m => f x y &&& every2 l m
      | _, _ => false
      end.
  Definition traverse (f : A -> option B) :=
    fix traverse l :=
      match l with
      | [] => Some []
      | x :: l => let? y := f x in let? m := traverse l in Some (y :: m)
      end.
  Definition zip {C} (f : A -> B -> C) :=
    fix zip l m := match l, m with x :: l, y :: m => f x y :: zip l m | _, _ => [] end.
  Definition is_nil (l : list A) := match l with [] => true | _ => false end.

  Lemma All_in P l : All P l <-> forall x, In x l -> P x.
  Proof. induction l; cbn; [tauto|]. rewrite IHl. intuition (subst; auto). Qed.

  Lemma Any_in P l : Any P l <-> exists x, In x l /\ P x.
  Proof. induction l; cbn; [firstorder|]. rewrite IHl. firstorder (subst; auto). Qed.

  Lemma All_app P l m : All P (l ++ m) = (All P l /\ All P m).
  Proof. apply propositional_extensionality. induction l; cbn; tauto. Qed.

  Lemma Any_app P l m : Any P (l ++ m) = (Any P l \/ Any P m).
  Proof. apply propositional_extensionality. induction l; cbn; tauto. Qed.

  Lemma All_impl (P Q : A -> Prop) l : All P l -> (forall x, In x l -> P x -> Q x) -> All Q l.
  Proof. rewrite !All_in. auto. Qed.

  Lemma Any_impl (P Q : A -> Prop) l : Any P l -> (forall x, In x l -> P x -> Q x) -> Any Q l.
  Proof. rewrite !Any_in. firstorder. Qed.

  Lemma All_not P l : All (fun x => ~ P x) l <-> ~ Any P l.
  Proof. induction l; cbn; tauto. Qed.

  Lemma Any_not P l : Any (fun x => ~ P x) l <-> ~ All P l.
  Proof. induction l; cbn; tauto. Qed.

  Lemma every_in f l : every f l = true <-> forall x, In x l -> f x = true.
  Proof. exact (forallb_forall f l). Qed.

  Lemma some_in f l : some f l = true <-> exists x, In x l /\ f x = true.
  Proof. exact (existsb_exists f l). Qed.

  Lemma All2_length R l m : All2 R l m -> length l = length m.
  Proof. revert m. induction l; intros [|y m]; cbn; intuition. Qed.

  Lemma traverse_map f g l m :
    traverse f l = Some m -> (forall x y, In x l -> f x = Some y -> g x = y) -> map g l = m.
  Proof.
    revert m. induction l as [|x l IH]; cbn; intros m H G; [congruence|].
    destruct (f x) eqn:E; [|easy]. destruct (traverse f l); [|easy].
    injection H as <-. f_equal; auto.
  Qed.
End Lists.

Lemma All_map {A B} (f : A -> B) P l : All P (map f l) = All (fun x => P (f x)) l.
Proof. induction l; cbn; congruence. Qed.

Lemma Any_map {A B} (f : A -> B) P l : Any P (map f l) = Any (fun x => P (f x)) l.
Proof. induction l; cbn; congruence. Qed.

Lemma every2_map {A B C} (f : A -> B -> bool) (g : A -> C) h l m :
  every2 f l m = true -> (forall x y, In x l -> f x y = true -> g x = h y) -> map g l = map h m.
Proof.
  revert m. induction l as [|x l IH]; intros [|y m]; cbn; try easy.
  destruct (f x y) eqn:E; [|easy]. intros. f_equal; auto.
Qed.

Lemma every2_eq {A} (f : A -> A -> bool) l m :
  every2 f l m = true -> (forall x y, In x l -> f x y = true -> x = y) -> l = m.
Proof. intros H G. rewrite <- (map_id l), <- (map_id m). eapply every2_map; eauto. Qed.

(** Follows the one path on which a computation in a hypothesis succeeds. *)
Ltac crack :=
  repeat match goal with
  | H : None = Some _ |- _ => discriminate H
  | H : false = true |- _ => discriminate H
  | H : Some ?a = Some ?b |- _ =>
      apply (f_equal (fun o => match o with Some x => x | None => a end)) in H;
      cbv beta iota in H; try subst b
  | H : (_, _) = (_, _) |- _ => apply pair_equal_spec in H; destruct H; subst
  | H : match ?x with _ => _ end = Some _ |- _ =>
      (is_var x; destruct x) || destruct x eqn:?; try discriminate H
  | H : match ?x with _ => _ end = true |- _ =>
      (is_var x; destruct x) || destruct x eqn:?; try discriminate H
  end.
