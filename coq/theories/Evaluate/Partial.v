(** Tests that may give no answer, and what is known of a model and of the bound variables. *)

From Syllog Require Export Scope.

Definition decides (o : option bool) (P : Prop) := forall b, o = Some b -> b = true <-> P.

(** Whether some test has this outcome. One that has settles it, even if others have none. *)
Definition any_is {A} (outcome : bool) (f : A -> option bool) :=
  fix any_is l :=
    match l with
    | [] => Some false
    | x :: l =>
        match f x with
        | Some b => if eqb b outcome then Some true else any_is l
        | None => match any_is l with Some true => Some true | _ => None end
        end
    end.

Definition any_true {A} := @any_is A true.
Definition all_true {A} f l := option_map negb (@any_is A false f l).

Lemma any_is_spec {A} outcome (f : A -> option bool) (P : A -> Prop) l :
  (forall x, In x l -> decides (f x) (P x)) ->
  decides (any_is outcome f l) (Any (fun x => if outcome then P x else ~ P x) l).
Proof.
  induction l as [|x l IH]; intros H b; cbn; [now intros [= <-]|].
  specialize (IH (fun y Y => H y (in_cons _ _ _ Y))). specialize (H x (in_eq _ _)).
  destruct (f x) as [c|].
  - specialize (H c eq_refl).
    destruct c, outcome; cbn; intro E; try apply IH in E; crack; intuition easy.
  - intro. crack. specialize (IH _ eq_refl). tauto.
Qed.

Lemma any_true_spec {A} (f : A -> option bool) P l :
  (forall x, In x l -> decides (f x) (P x)) -> decides (any_true f l) (Any P l).
Proof. apply (any_is_spec true). Qed.

Lemma all_true_spec {A} (f : A -> option bool) P l :
  (forall x, In x l -> decides (f x) (P x)) -> decides (all_true f l) (All P l).
Proof.
  unfold all_true, option_map. intros H%(any_is_spec false) b E. crack. specialize (H _ eq_refl).
  rewrite Any_not in H. destruct b0; cbn; [intuition easy|]. split; [intros _|easy]. apply NNPP.
  now intros ?%H.
Qed.

Record knowledge := Knowledge {
  known_function : unknown -> option (list value -> value);
  known_sort : name -> option value;
  known_definitions : list definition;
}.

Record knows (K : knowledge) (M : model) : Prop := {
  knows_function : forall u f, known_function K u = Some f -> assign M u = f;
  knows_sort : forall n d, known_sort K n = Some d -> forall v, opaque M n v <-> member v d;
  knows_definitions : solves (known_definitions K) (predicates M);
}.

Definition only_definitions defs := Knowledge (fun _ => None) (fun _ => None) defs.

Lemma knows_definitions_only defs M : solves defs (predicates M) -> knows (only_definitions defs) M.
Proof. now split. Qed.

(** The values of some of the bound variables. *)
Definition scope := list (option value).
Definition fits (p : scope) (env : list value) :=
  forall i v, nth i p None = Some v -> nth i env empty = v.

Lemma fits_nil env : fits [] env.
Proof. now intros []. Qed.

Lemma fits_app p q xs env : length p = length xs -> fits p xs -> fits q env ->
  fits (p ++ q) (xs ++ env).
Proof.
  intros L P Q i v. destruct (Nat.lt_ge_cases i (length p)).
  - rewrite !app_nth1 by lia. apply P.
  - rewrite !app_nth2, L by lia. apply Q.
Qed.

Lemma fits_some vs : fits (map Some vs) vs.
Proof. induction vs; intros [|i] v; cbn; auto; congruence. Qed.

Lemma fits_unset n xs : fits (repeat None n) xs.
Proof. intros i v. now rewrite nth_repeat. Qed.

Lemma fits_exists p : exists xs, length xs = length p /\ fits p xs.
Proof.
  exists (map (fun o => match o with Some v => v | None => empty end) p).
  split; [apply map_length|].
  induction p; intros [|i] v; cbn; auto; try easy. now intros ->.
Qed.
