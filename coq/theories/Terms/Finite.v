(** The test that generators confine every variable of a binder to finitely many values. *)

From Syllog Require Export Scope.

Definition among (known : list nat) i := some (Nat.eqb i) known.

(** The variables that a value of the pattern determines. *)
Fixpoint pattern_variables (t : term) : list nat :=
  match t with
  | Node (Bound i) _ => [i]
  | Node (Construct _) args => flat_map pattern_variables args
  | _ => []
  end.

Section Binder.
  Variable (n : nat).

  Definition generated known pattern source :=
    if uses_only (fun i => (n <=? i) ||| among known i) 0 source then pattern_variables pattern
      else [].

  Definition generates known c :=
    match c with
    | p ∈ s => generated known p s
    | a ≐ b => generated known a b ++ generated known b a
    | _ => []
    end.

  Fixpoint confined (conditions : list term) (rounds : nat) :=
    match rounds with
    | O => []
    | S rounds =>
        let known := confined conditions rounds in flat_map (generates known) conditions
    end.

  Definition is_finite conditions := every (among (confined conditions n)) (seq 0 n).
End Binder.

Definition bounded {X} (S : X -> Prop) (f : X -> value) := exists l, forall x, S x -> In (f x) l.

Lemma bounded_function {X} (coordinate : nat -> X -> value) (f : X -> value) known : forall S,
  (forall i, In i known -> bounded S (coordinate i)) ->
  (forall x y, S x -> S y -> (forall i, In i known -> coordinate i x = coordinate i y) ->
    f x = f y) ->
  bounded S f.
Proof.
  induction known as [|k known IH]; intros S B F.
  - destruct (classic (exists x, S x)) as [[x ?]|]; [exists [f x]|exists []; firstorder].
    intros. left. now apply F.
  - destruct (B k (in_eq _ _)) as [l L].
    enough (bounded (fun x => S x /\ In (coordinate k x) l) f) as [m ?] by (exists m; auto).
    clear L. induction l as [|v l [m Hm]]; [now exists []|].
    destruct (IH (fun x => S x /\ v = coordinate k x)) as [r R].
    + intros i I. destruct (B i (in_cons _ _ _ I)) as [r R]. exists r. intros ? []. auto.
    + intros x y [] [] E. apply F; try easy. intros i [<-|]; [congruence|auto].
    + exists (r ++ m). intros x [? [|]]; apply in_or_app; auto.
Qed.

Lemma among_in known i : among known i = true -> In i known.
Proof. now intros (j & J & ->%Nat.eqb_eq)%some_in. Qed.

Lemma bounded_pattern M S p : bounded S (fun xs => meaning M (xs ++ []) p) ->
  forall i, In i (pattern_variables p) -> bounded S (fun xs => nth i (xs ++ []) empty).
Proof.
  induction p as [o args IH] using term_induction. intros B j J. destruct o; try easy.
  - now destruct J as [<-|[]].
  - apply in_flat_map in J as (t & T & J). apply (IH t T); [|easy]. destruct B as [l L].
    exists (flat_map parts l). intros xs X%L. apply in_flat_map. eexists. split; [exact X|].
    cbn. rewrite parts_Con. now apply in_map.
Qed.

Lemma is_finite_spec M n conditions (f : list value -> value) : is_finite n conditions = true ->
  bounded (fun xs => length xs = n /\ All yes (map (meaning M (xs ++ [])) conditions)) f.
Proof.
  set (S xs := length xs = n /\ _). set (coordinate i xs := nth i (xs ++ []) empty). intro F.
  assert (K : forall rounds i, In i (confined n conditions rounds) -> bounded S (coordinate i)).
  { induction rounds as [|r IH]; [easy|]. cbn. set (known := confined n conditions r) in *.
    assert (G : forall p s i (g : value -> list value), In i (generated n known p s) ->
      (forall xs, S xs -> In (meaning M (xs ++ []) p) (g (meaning M (xs ++ []) s))) ->
      bounded S (coordinate i)).
    { unfold generated. intros p s i g I H. destruct (uses_only _ 0 s) eqn:U; [|easy].
      apply (bounded_pattern M S p); [|easy].
      destruct (bounded_function coordinate (fun xs => meaning M (xs ++ []) s) known S IH) as [l L].
      - intros x y [X _] [Y _] E. refine (uses_only_meaning M _ (x ++ []) (y ++ []) s _ [] U).
        intros j [J%Nat.leb_le|J%among_in]%orb_prop; [|now apply E].
        rewrite !app_nil_r, !nth_overflow by lia. easy.
      - exists (flat_map g l). intros. apply in_flat_map. eauto. }
    intros i (c & C & I)%in_flat_map.
    assert (Y : forall xs, S xs -> yes (meaning M (xs ++ []) c))
      by (intros xs [_ A]; rewrite All_map, All_in in A; auto).
    destruct c as [[] args]; try easy; destruct args as [|a [|b [|]]]; try easy; cbn in I, Y.
    - apply in_app_or in I as [I|I]; apply (G _ _ _ (fun v => [v]) I);
        intros xs X%Y; rewrite yes_truth in X; now left.
    - apply (G _ _ _ members I). intros xs X%Y. now rewrite yes_truth in X. }
  apply (bounded_function coordinate f (seq 0 n)).
  - intros i I. eapply K, among_in. eapply every_in in F; eauto.
  - intros x y [X _] [Y _] E. f_equal. apply (nth_ext _ _ empty empty); [lia|]. intros i I.
    rewrite <- (app_nil_r x), <- (app_nil_r y). apply E, in_seq. lia.
Qed.
