(** The rules for linear combinations, for counting, and for integers outside a set. *)

From Syllog Require Export Instance.
Local Open Scope Z_scope.

Local Notation amount M t := (number (val M t)).

(** A constant, and a factor for each term that is no sum and no product with a literal. *)
Definition form := (Z * list (term * Z))%type.

Fixpoint add_atom (k : Z) (t : term) (l : list (term * Z)) :=
  match l with
  | [] => [(t, k)]
  | (s, j) :: rest => if same s t then (s, j + k) :: rest else (s, j) :: add_atom k t rest
  end.

Definition literal_of t := match head t with Integer z => Some z | _ => None end.

Fixpoint add (k : Z) (t : term) (f : form) : form :=
  let atom _ := (fst f, add_atom k t (snd f)) in
  match t with
  | Node (Integer z) _ => (fst f + k * z, snd f)
  | Node Sum args => fold_right (add k) f args
  | a ⊗ b =>
      match literal_of a, literal_of b with
      | Some z, _ => add (k * z) b f
      | _, Some z => add (k * z) a f
      | _, _ => atom tt
      end
  | _ => atom tt
  end.

Definition worth M (f : form) := fst f + total (map (fun '(t, k) => k * amount M t) (snd f)).

Lemma literal_of_spec M t z : literal_of t = Some z -> amount M t = z.
Proof. destruct t. unfold literal_of. cbn [head]. intro. now crack. Qed.

Lemma add_worth M t : forall k f, worth M (add k t f) = worth M f + k * amount M t.
Proof.
  assert (A : forall k t f, worth M (fst f, add_atom k t (snd f)) = worth M f + k * amount M t).
  { intros k u [z l]. unfold worth, total. cbn [fst snd].
    induction l as [|[s j] l IH]; cbn [add_atom map fold_right]; [lia|].
    destruct (same s u) eqn:E; cbn [map fold_right]; [rewrite (same_val M s u E)|]; lia. }
  induction t as [o args IH] using term_induction. intros k f. destruct o; try apply A.
  - unfold worth. cbn. rewrite number_Int. lia.
  - cbn [add meaning operate]. rewrite number_Int. unfold total.
    induction args as [|a l IHl]; cbn [map fold_right]; [lia|].
    rewrite IH, IHl by auto with datatypes. lia.
  - destruct args as [|a [|b [|]]]; try apply A. cbn [add].
    destruct (literal_of a) eqn:E; [|clear E; destruct (literal_of b) eqn:E; [|apply A]];
      rewrite IH by auto with datatypes; cbn; rewrite number_Int, (literal_of_spec M _ _ E); lia.
Qed.

Fixpoint in_pairs {A} (l : list A) : option (list (A * A)) :=
  match l with
  | [] => Some []
  | a :: b :: l => let? rest := in_pairs l in Some ((a, b) :: rest)
  | _ => None
  end.

(** The sum of the premises, each as [difference <= 0] and times its factor. *)
Fixpoint combination (l : list (term * term)) : option form :=
  match l with
  | [] => Some (0, [])
  | (factor, premise) :: l =>
      let? k := literal_of factor in
      require 0 <=? k in
      let? f := combination l in
      match premise with
      | a ≤ b => Some (add k a (add (- k) b f))
      | ¬ a ≤ b => Some (add k (int 1) (add k b (add (- k) a f)))
      | _ => None
      end
  end.

Lemma combination_worth M l : forall f,
  combination l = Some f -> All (holds M) (map snd l) -> worth M f <= 0.
Proof.
  induction l as [|[k p] l IH]; cbn [combination map snd]; intros f H; crack; [easy|..];
    rewrite !add_worth; unfold_meaning; intros [? ?%(IH _ eq_refl)]; nia.
Qed.

Definition linear := of_terms (fun ts =>
  let? l := in_pairs ts in
  let? f := combination l in
  require (0 <? fst f) &&& every (fun a => snd a =? 0) (snd f) in Some (map snd l ⟹ [])).
Lemma linear_sound : sound linear.
Proof.
  valid. intros W%(combination_worth _ _ _ Heqo0). clear Heqo0. unfold worth, total in W.
  induction (snd f) as [|[t k] m IH]; cbn in *; [lia|]. crack. apply IH; [easy|nia].
Qed.

Definition weighted (l : list (term * term)) (measure : term -> term) :=
  Node Sum (map (fun p => fst p ⊗ measure (snd p)) l).
Definition weight l x := weighted l (fun s => ite (x ∈ s) (int 1) (int 0)).

Definition counting := with_witness (of_terms (fun ts =>
  match ts with
  | w :: Node Distinct xs :: rest =>
      let? l := in_pairs rest in
      Some ([Node Distinct xs] ⟹
        [[Node Sum (map (weight l) xs) ≤ weighted l (fun s => card s)];
         [w ∉ Node Enumerate xs; ¬ int 0 ≤ weight l w]])
  | _ => None
  end)).

Section Counting.
  Let indicator x s := if excluded_middle_informative (member x s) then 1 else 0.
  Let mass (l : list (Z * value)) x := total (map (fun p => fst p * indicator x (snd p)) l).
  Let sizes (l : list (Z * value)) := total (map (fun p => fst p * size (snd p)) l).
  Let pairs_in M (l : list (term * term)) := map (fun p => (amount M (fst p), val M (snd p))) l.

  Local Lemma count_members s u :
    NoDup u -> incl (members s) u -> total (map (fun x => indicator x s) u) = size s.
  Proof.
    intros U I. transitivity (Z.of_nat (length (filter (contains s) u))).
    - clear U I. unfold total, indicator. induction u as [|x u IH]; [easy|].
      cbn [map fold_right filter].
      rewrite IH. destruct excluded_middle_informative as [H|H]; rewrite <- contains_spec in H;
        destruct (contains s x); cbn [length]; try easy; lia.
    - rewrite <- size_Fin by now apply NoDup_filter. apply size_ext. intro x.
      rewrite member_Fin, filter_In, contains_spec. intuition.
  Qed.

  Local Lemma count_all l u :
    NoDup u -> incl (flat_map (fun p => members (snd p)) l) u -> total (map (mass l) u) = sizes l.
  Proof.
    intro U. induction l as [|[k s] l IH]; intro I.
    - clear U I. now induction u.
    - apply incl_app_inv in I as [S I]. change (sizes _) with (k * size s + sizes l).
      rewrite <- IH, <- (count_members s u) by easy. clear. unfold mass, total.
      induction u; cbn [map fold_right fst snd] in *; lia.
  Qed.

  (** The weighted sizes add up to the weights of all values. *)
  Local Lemma count_some l xs : NoDup xs -> (forall x, ~ In x xs -> 0 <= mass l x) ->
    total (map (mass l) xs) <= sizes l.
  Proof.
    intros X P.
    assert (H : forall m, exists u, NoDup u /\ incl xs u /\ incl m u /\
      total (map (mass l) xs) <= total (map (mass l) u)).
    { induction m as [|x m (u & U & I & J & L)]; [now exists xs|].
      destruct (classic (In x u)); [exists u|exists (x :: u)];
        repeat split; auto using NoDup_cons with datatypes.
      specialize (P x ltac:(auto)). unfold total in *. cbn [map fold_right]. lia. }
    edestruct H as (u & U & _ & I & L). now rewrite (count_all l u U I) in L.
  Qed.

  Local Lemma weight_mass M l x : amount M (weight l x) = mass (pairs_in M l) (val M x).
  Proof.
    unfold mass, pairs_in, indicator. cbn. rewrite number_Int, !map_map. f_equal. apply map_ext.
    intro.
    cbn. rewrite number_Int, ite_truth. now destruct excluded_middle_informative.
  Qed.

  Local Lemma pairs_agree M M' : forall ts l, in_pairs ts = Some l ->
    All (kept M M') ts -> pairs_in M' l = pairs_in M l.
  Proof.
    fix IH 1. intros [|a [|b ts]] l H; cbn in H; crack; [easy|].
    intros (A%kept_val & B%kept_val & R).
    cbn. rewrite A, B. f_equal. exact (IH _ _ Heqo R).
  Qed.

  Lemma counting_sound : sound counting.
  Proof.
    witnessed. pose (Q x := ~ In x (map (val M) args) -> 0 <= mass (pairs_in M l) x).
    destruct (drinker _ _ (not_all_ex_not _ Q)) as [v V]. exists v. intros M' _ W [D R].
    destruct (D []) as [_ X]. cbn [arguments] in X. apply (pairs_agree _ _ _ _ Heqo) in R.
    cbn [All Any]. rewrite !holds_not, !holds_at_most, holds_distinct, holds_member, weight_mass.
    replace (amount M' (weighted l _)) with (sizes (pairs_in M' l))
      by (unfold sizes, pairs_in; cbn; now rewrite number_Int, !map_map).
    replace (amount M' (Node Sum _)) with (total (map (mass (pairs_in M' l)) (map (val M') args))).
    - unfold_meaning. rewrite W, R, X. generalize (count_some (pairs_in M l) (map (val M) args)).
      unfold Q in V. tauto.
    - cbn [meaning operate]. rewrite number_Int, !map_map. f_equal. apply map_ext. intro.
      now rewrite weight_mass.
  Qed.
End Counting.

Definition enumerate_count := of_terms (fun ts =>
  match ts with
  | [Node Enumerate l as s] => Some ([] ⟹ [[card s ≤ int (Z.of_nat (length l))]])
  | _ => None
  end).
Lemma enumerate_count_sound : sound enumerate_count.
Proof. valid. unfold_meaning. rewrite <- (map_length (val M)). auto using size_Fin_le. Qed.

Lemma far_integers s : exists b, forall z, b <= Z.abs z -> ~ member (Int z) s.
Proof.
  unfold member. induction (members s) as [|x l [b B]]; [now exists 0|].
  exists (Z.max b (Z.abs (number x) + 1)).
  intros z Z [->|I]; [rewrite number_Int in Z|apply (B z)]; easy || lia.
Qed.

Definition outside_above :=
  with_witness (figure3 (fun w s a => [] ⟹ [[w ∷ IntSort; a ≤ w; w ∉ s]])).
Lemma outside_above_sound : sound outside_above.
Proof.
  witnessed. destruct (far_integers (val M t)) as [b B]. exists (Int (Z.max b (amount M t0))).
  intros M' _ W (S%kept_val & A%kept_val & _). unfold_meaning. rewrite W, S, A, number_Int. left.
  repeat split; [|apply B]; lia.
Qed.

Definition outside_below :=
  with_witness (figure3 (fun w s a => [] ⟹ [[w ∷ IntSort; w ≤ a; w ∉ s]])).
Lemma outside_below_sound : sound outside_below.
Proof.
  witnessed. destruct (far_integers (val M t)) as [b B]. exists (Int (Z.min (- b) (amount M t0))).
  intros M' _ W (S%kept_val & A%kept_val & _). unfold_meaning. rewrite W, S, A, number_Int. left.
  repeat split; [|apply B]; lia.
Qed.
