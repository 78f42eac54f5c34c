(** A goal holds if its translation into the core logic has a refutation.

    A counterexample may have infinite sets, and the core logic has only finite ones. But finitely
    many elements decide all atoms of the goal: those that it names, and one that shows each false
    inclusion or equation false. Cut down to those, the sets are a finite model of the
    translation. *)

From Syllog Require Import Notation Check.
From Syllog Require Goals.
Module G := Goals.
Import G(element, has, laws, elements, item).

(** A symbol says in its two lowest bits what it stands for, and then in which world. *)
Definition place (k : nat) (i : positive) := Nat.iter k xI (xO i).
Definition an_element k i := var (place k i)~0~0.
Definition a_set k i := var (place k i)~0~1.

Fixpoint unplace (p : positive) : nat * positive :=
  match p with xI p => let (k, i) := unplace p in (S k, i) | xO i => (0, i) | xH => (0, xH) end.

Lemma unplace_place k i : unplace (place k i) = (k, i).
Proof. unfold place. induction k; cbn; [easy|]. unfold Nat.iter in IHk. now rewrite IHk. Qed.

Fixpoint set_term k s :=
  match s with
  | G.Named i => a_set k i
  | G.Nothing => ∅
  | G.Single i => ⦃an_element k i⦄
  | G.Couple i j => ⦃an_element k i; an_element k j⦄
  | G.Either s t => set_term k s ∪ set_term k t
  | G.Common s t => set_term k s ∩ set_term k t
  | G.Except s t => set_term k s ∖ set_term k t
  end.

Definition atom_term k a :=
  match a with
  | G.Has i s => an_element k i ∈ set_term k s
  | G.Identical i j => an_element k i ≐ an_element k j
  | G.Equal s t | G.Alike s t => set_term k s ≐ set_term k t
  | G.Included s t => set_term k s ⊆ set_term k t
  | G.Separate s t => set_term k s ∩ set_term k t ≐ ∅
  | G.Occupied s => set_term k s ≠ ∅
  end.

(** Any other proposition is an equation of two urelements of its own. *)
Fixpoint translate p :=
  match p with
  | G.Atom k a => atom_term k a
  | G.Other i => var i~0~1~0 ≐ var i~1~1~0
  | G.Truth => ⊤
  | G.Falsity => ⊥
  | G.Not p => ¬ translate p
  | G.And p q => node2 And (translate p) (translate q)
  | G.Or p q => node2 Or (translate p) (translate q)
  | G.Implies p q => node2 Or (¬ translate p) (translate q)
  | G.Iff p q => (translate p ↔ translate q)
  end.

(** The MLSS reader makes an assertion of each conjunct. *)
Fixpoint conjuncts p :=
  match p with G.And p q => conjuncts p ++ conjuncts q | G.Truth => [] | _ => [translate p] end.

Definition is_set_symbol f := match f with xI _ => true | _ => false end.

(** The levels that the MLSS reader infers. [s ⊆ s] makes it see that [s] is no urelement. *)
Definition problem_of (symbols : list positive) hypotheses goal :=
  let urelement := sort_named "Urelement" in
  Problem (map (fun f =>
    Declaration f 0 (if is_set_symbol f then SetOf urelement else urelement)) symbols) []
    (flat_map conjuncts hypotheses ++
      (¬ translate goal) :: map (fun f => var f ⊆ var f) (filter is_set_symbol symbols))
    [].

Section World.
  Variable (w : G.world).
  Let T := laws w.
  Let denoted := G.set_of w.

  (** What an atom, or for [Occupied] its negation, says of every element. *)
  Definition demand (a : G.atom) (x : element T) : Prop :=
    match a with
    | G.Equal s t | G.Alike s t => has T x (denoted s) <-> has T x (denoted t)
    | G.Included s t => has T x (denoted s) -> has T x (denoted t)
    | G.Separate s t => ~ (has T x (denoted s) /\ has T x (denoted t))
    | G.Occupied s => ~ has T x (denoted s)
    | _ => True
    end.

  Lemma deciding_elements atoms : exists L, incl (elements w) L /\
    forall a, In a atoms -> (forall x, In x L -> demand a x) -> forall x, demand a x.
  Proof.
    induction atoms as [|a atoms (L & I & H)]; [now exists (elements w)|].
    destruct (classic (forall x, demand a x)) as [A|[x X]%not_all_ex_not];
      [exists L|exists (x :: L)];
      (split; [auto with datatypes|intros b [<-|B] D; auto with datatypes]).
    destruct X. auto with datatypes.
  Qed.

  Fixpoint index (x : element T) L : Z :=
    match L with [] => 0 | y :: L => if excluded_middle_informative (x = y) then 0
      else Z.abs (index x L) + 1 end.

  Lemma index_injective L x y : In x L -> index x L = index y L -> x = y.
  Proof.
    assert (N : forall x L, (0 <= index x L)%Z)
      by (intros z []; cbn; try destruct excluded_middle_informative; lia).
    induction L as [|z L IH]; [easy|]. cbn. generalize (N x L), (N y L).
    do 2 destruct excluded_middle_informative; intros ? ? [|] ?; try congruence; try lia.
    apply IH; [easy|lia].
  Qed.

  Variable (L : list (element T)).
  Let code x := Int (index x L).

  Definition element_value i := match item (elements w) i with Some x => code x | None => empty end.
  Definition set_value i := Fin (map code
    (filter (fun x => if excluded_middle_informative (has T x (denoted (G.Named i))) then true
      else false) L)).

  Variables (M : model) (k : nat).
  Hypothesis (named : incl (elements w) L).
  Hypothesis (M_elements : forall i, val M (an_element k i) = element_value i).
  Hypothesis (M_sets : forall i, val M (a_set k i) = set_value i).

  Lemma code_eq x y : In y L -> (code y = code x) <-> x = y.
  Proof using. intro Y. split; [|congruence]. now intros ->%Int_injective%index_injective. Qed.

  Lemma element_spec i : G.is_named w i = true ->
    exists x, item (elements w) i = Some x /\ In x L /\ val M (an_element k i) = code x.
  Proof using named M_elements.
    unfold G.is_named. rewrite M_elements. unfold element_value. destruct item eqn:E; [|easy].
    eauto 6 using nth_error_In.
  Qed.

  Definition represents v S := is_set v /\
    (forall x, In x L -> member (code x) v <-> has T x S) /\
    (forall y, member y v -> exists x, In x L /\ y = code x).

  Lemma set_spec s : G.set_in_range w s = true -> represents (val M (set_term k s)) (denoted s).
  Proof using named M_elements M_sets.
    unfold represents, denoted, T. induction s; cbn [G.set_in_range set_term]; intro R.
    5-7: apply andb_prop in R as [(_ & A & B)%IHs1 (_ & C & D)%IHs2];
      cbn [meaning operate map nth G.set_of];
      (split; [auto with values|split]); intro x; membership;
      [rewrite ?G.has_either, ?G.has_common, ?G.has_except; intro X; now rewrite (A x X),
        (C x X)|intuition].
    - rewrite M_sets. unfold set_value.
      split; [easy|split]; intro x; rewrite member_Fin, in_map_iff;
        setoid_rewrite filter_In; [|intros (y & <- & ? & _); eauto].
      intro X. split.
      + intros (y & E & Y & H). apply code_eq in E as ->; [|easy].
        now destruct excluded_middle_informative.
      + exists x. now destruct excluded_middle_informative.
    - cbn [meaning operate map G.set_of]. split; [easy|split]; intro x; membership; [|easy].
      generalize (G.has_nothing _ x). tauto.
    - apply element_spec in R as (a & E & A & V). cbn [meaning operate map G.set_of]. rewrite E, V.
      split; [easy|split]; intro x; membership; [|intros [<-|[]]; eauto].
      rewrite G.has_single, code_eq by easy. tauto.
    - apply andb_prop in R as [(a & E & A & V)%element_spec (b & F & B & W)%element_spec].
      cbn [meaning operate map G.set_of]. rewrite E, F, V, W.
      split; [easy|split]; intro x; membership; [|intros [<-|[<-|[]]]; eauto].
      rewrite G.has_couple, !code_eq by easy. tauto.
  Qed.

  Lemma represents_equal u v S S' : represents u S -> represents v S' ->
    u = v <-> forall x, In x L -> has T x S <-> has T x S'.
  Proof using.
    intros (U & A & B) (V & C & D). split; [intros -> x X; now rewrite <- A, <- C|]. intro H.
    apply set_ext; try easy. intro y.
    split; intro Y; [destruct (B y Y) as (x & X & ->)|destruct (D y Y) as (x & X & ->)];
      revert Y; now rewrite A, C, H.
  Qed.

  Lemma atom_spec a : G.atom_in_range w a = true ->
    ((forall x, In x L -> demand a x) -> forall x, demand a x) ->
    holds M (atom_term k a) <-> G.atom_holds w a.
  Proof using named M_elements M_sets.
    pose proof (set_spec G.Nothing eq_refl) as N. pose proof (G.has_nothing T) as E.
    destruct a; cbn [G.atom_in_range atom_term G.atom_holds demand]; intros R D;
      rewrite ?holds_not, ?holds_member, ?holds_equal, ?holds_subset.
    - apply andb_prop in R as [(x & -> & X & ->)%element_spec S%set_spec]. now apply S.
    - apply andb_prop in R as [(x & -> & X & ->)%element_spec (y & -> & Y & ->)%element_spec].
      rewrite code_eq; easy.
    - apply andb_prop in R as [S%set_spec S'%set_spec]. rewrite (represents_equal _ _ _ _ S S').
      split; [intro; now apply G.alike_equal, G.alike_spec, D|unfold denoted; now intros ->].
    - apply andb_prop in R as [S%set_spec S'%set_spec].
      rewrite (represents_equal _ _ _ _ S S'), G.alike_spec.
      split; [exact D|auto].
    - apply andb_prop in R as [(_ & A & B)%set_spec (_ & C & _)%set_spec]. rewrite G.included_spec.
      split.
      + intro H. apply D. intros x X. rewrite <- A, <- C by easy. apply H.
      + intros H y Y. destruct (B y Y) as (x & X & ->). now apply C, H, A.
    - rewrite (represents_equal _ _ _ _ (set_spec (G.Common s t) R) N), G.separate_spec.
      unfold denoted, T in *. cbn [G.set_of]. setoid_rewrite G.has_common.
      split; [intro H; apply D; intros x X; rewrite (H x X); apply E|intros H x _; generalize (H x),
        (E x); tauto].
    - rewrite (represents_equal _ _ _ _ (set_spec s R) N), G.occupied_spec. split.
      + intro H. apply NNPP. intro O. apply H. intros x _.
        split; [intro; destruct O; eauto|now intros ?%E].
      + intros [x X] H. revert X. apply D. intros y Y. rewrite (H y Y). apply E.
  Qed.
End World.

Fixpoint atoms_of p :=
  match p with
  | G.Atom _ a => [a]
  | G.Not p => atoms_of p
  | G.And p q | G.Or p q | G.Implies p q | G.Iff p q => atoms_of p ++ atoms_of q
  | _ => []
  end.

Lemma finite_model worlds others atoms : exists M,
  predicates M = (fun _ _ => False) /\ opaque M = (fun _ _ => True) /\
  (forall f args, is_set (assign M (Symbol f~1) args)) /\
  forall p, incl (atoms_of p) atoms -> G.in_range worlds p = true ->
    holds M (translate p) <-> G.denote worlds others p.
Proof.
  destruct (choice (fun k (v : (positive -> value) * (positive -> value)) =>
    (forall i, is_set (snd v i)) /\ forall w M a, nth_error worlds k = Some w ->
      (forall i, val M (an_element k i) = fst v i) -> (forall i, val M (a_set k i) = snd v i) ->
      In a atoms -> G.atom_in_range w a = true -> holds M (atom_term k a) <-> G.atom_holds w a))
        as [v V].
  { intro k. destruct (nth_error worlds k) as [w|]; [|now exists (fun _ => empty, fun _ => empty)].
    destruct (deciding_elements w atoms) as (L & I & D). exists (element_value w L, set_value w L).
    split; [easy|]. intros ? M a [= <-] E S A R. apply (atom_spec w L); auto. }
  pose (M := Model (fun u _ =>
    match u with
    | Symbol p~0~0 => let (k, i) := unplace p in fst (v k) i
    | Symbol p~0~1 => let (k, i) := unplace p in snd (v k) i
    | Symbol i~0~1~0 => truth (G.denote worlds others (G.Other i))
    | Symbol _~1~1~0 => Int 1
    | _ => empty
    end) (fun _ _ => True) (fun _ _ => False)).
  exists M. split; [easy|split; [easy|split]].
  { intros [|p|] args; try easy. cbn. destruct (unplace p). apply V. }
  induction p; cbn [atoms_of G.in_range translate G.denote]; intros I R.
  6-9: apply incl_app_inv in I as [I J]; apply andb_prop in R as [R S];
    specialize (IHp1 I R); specialize (IHp2 J S); unfold_meaning; tauto.
  - destruct (nth_error worlds world) eqn:E; [|easy].
    apply V; auto with datatypes; intro i; cbn; now rewrite unplace_place.
  - rewrite holds_equal. change (yes (truth (G.denote worlds others (G.Other i))) <->
      G.denote worlds others (G.Other i)). now rewrite yes_truth.
  - now unfold_meaning.
  - now unfold_meaning.
  - now rewrite holds_not, IHp.
Qed.

Lemma conjuncts_spec M p : holds M (translate p) -> All (holds M) (conjuncts p).
Proof. induction p; cbn [conjuncts translate]; try (cbn [All]; tauto). rewrite All_app, holds_and.
cbn [All]. tauto. Qed.

Definition proves symbols hypotheses goal cert :=
  check_refutation (problem_of symbols hypotheses goal) cert.

Theorem proves_sound worlds others symbols hypotheses goal cert :
  every (G.in_range worlds) (goal :: hypotheses) = true ->
  proves symbols hypotheses goal cert = true ->
  G.sequent worlds others hypotheses goal.
Proof.
  intros R U%by_refutation. rewrite every_in in R.
  enough (H : All (G.denote worlds others) hypotheses -> G.denote worlds others goal)
    by (clear R U; unfold G.sequent; induction hypotheses; cbn in *; auto).
  intro H. apply NNPP. intro N.
  destruct (finite_model worlds others (flat_map atoms_of (goal :: hypotheses)))
    as (M & _ & O & S & T).
  assert (E : forall p, In p (goal :: hypotheses) -> holds M (translate p) <->
    G.denote worlds others p).
  { intros p P. apply T; [|auto]. intros a A. apply in_flat_map. eauto. }
  apply (U (predicates M)); [easy|]. exists [], M. split; [easy|split; [|split; [|easy]]].
  - intros d args (f & <- & _)%in_map_iff _. rewrite O. destruct f; cbn; auto.
  - cbn [constraints assertions problem_of]. rewrite All_app. cbn [All]. split; [|split].
    + apply All_in. intros t (p & P & C)%in_flat_map. revert t C.
      apply All_in, conjuncts_spec, E; [now right|].
      eapply All_in; eauto.
    + rewrite holds_not, E; auto with datatypes.
    + rewrite All_map. apply All_in. intros f _. now rewrite holds_subset.
Qed.
