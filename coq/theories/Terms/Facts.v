(** The meaning of each operator as an equation, and the tactic that applies them. *)

From Syllog Require Export Claims.

Lemma yes_truth P : yes (truth P) = P.
Proof.
  apply propositional_extensionality. unfold yes, truth.
  destruct excluded_middle_informative; [easy|]. split; [now intros ?%Int_injective|easy].
Qed.

Lemma truth_iff P Q : (P <-> Q) -> truth P = truth Q.
Proof. now intros ->%propositional_extensionality. Qed.

Lemma ite_truth P (a b : value) :
  (if equal (truth P) (Int 1) then a else b) = if excluded_middle_informative P then a else b.
Proof. unfold truth. now destruct excluded_middle_informative. Qed.

Global Opaque truth.

Lemma holds_not M p : holds M (¬ p) = ~ holds M p.
Proof. apply yes_truth. Qed.
Lemma holds_and M ps : holds M (Node And ps) = All (holds M) ps.
Proof. unfold holds. cbn. now rewrite yes_truth, All_map. Qed.
Lemma holds_or M ps : holds M (Node Or ps) = Any (holds M) ps.
Proof. unfold holds. cbn. now rewrite yes_truth, Any_map. Qed.
Lemma holds_iff M p q : holds M (p ↔ q) = (holds M p <-> holds M q).
Proof. apply yes_truth. Qed.
Lemma holds_equal M a b : holds M (a ≐ b) = (val M a = val M b).
Proof. apply yes_truth. Qed.
Lemma holds_member M a b : holds M (a ∈ b) = member (val M a) (val M b).
Proof. apply yes_truth. Qed.
Lemma holds_subset M a b : holds M (a ⊆ b) = subset (val M a) (val M b).
Proof. apply yes_truth. Qed.
Lemma holds_at_most M a b : holds M (a ≤ b) = (number (val M a) <= number (val M b))%Z.
Proof. apply yes_truth. Qed.
Lemma holds_distinct M ts : holds M (Node Distinct ts) = NoDup (map (val M) ts).
Proof. apply yes_truth. Qed.
Lemma holds_is M a s : holds M (a ∷ s) = is_of (opaque M) s (val M a).
Proof. apply yes_truth. Qed.
Lemma holds_is_set M a : holds M (a ∷ AnySet) = is_set (val M a).
Proof. rewrite holds_is. apply propositional_extensionality. cbn. intuition. Qed.

Ltac membership :=
  repeat match goal with
  | |- context [member ?x (union ?a ?b)] => rewrite (member_union x a b)
  | |- context [member ?x (inter ?a ?b)] => rewrite (member_inter x a b)
  | |- context [member ?x (diff ?a ?b)] => rewrite (member_diff x a b)
  | |- context [member ?x (Fin ?l)] => rewrite (member_Fin x l); cbn [In]
  | |- context [member ?x empty] => rewrite (member_empty x)
  | |- context [member ?x (interval ?a ?b)] => rewrite (member_interval x a b)
  | |- context [number (Int ?z)] => rewrite (number_Int z)
  end.

(** Turns what the goal says of formulas into what it says of values. *)
Ltac unfold_meaning :=
  cbn [All Any map app];
  repeat match goal with
  | |- context [holds ?M (¬ ?p)] => rewrite (holds_not M p)
  | |- context [holds ?M (?a ∈ ?b)] => rewrite (holds_member M a b)
  | |- context [holds ?M (?a ≐ ?b)] => rewrite (holds_equal M a b)
  | |- context [holds ?M (?a ⊆ ?b)] => rewrite (holds_subset M a b)
  | |- context [holds ?M (?a ≤ ?b)] => rewrite (holds_at_most M a b)
  | |- context [holds ?M (?a ↔ ?b)] => rewrite (holds_iff M a b)
  | |- context [holds ?M (?a ∷ AnySet)] => rewrite (holds_is_set M a)
  | |- context [holds ?M (?a ∷ ?s)] => rewrite (holds_is M a s)
  | |- context [holds ?M (Node And ?l)] => rewrite (holds_and M l); cbn [All]
  | |- context [holds ?M (Node Or ?l)] => rewrite (holds_or M l); cbn [Any]
  | |- context [holds ?M (Node Distinct ?l)] => rewrite (holds_distinct M l)
  end;
  cbn [meaning operate map nth is_of total fold_right];
  membership.

Definition signed (sign : bool) p := if sign then p else ¬ p.

Lemma holds_signed M sign p : holds M (signed sign p) = if sign then holds M p else ~ holds M p.
Proof. destruct sign; [easy|apply holds_not]. Qed.

(** A formula without its leading negations, and whether it is asserted. *)
Fixpoint literal (sign : bool) (t : term) : term * bool :=
  match t with ¬ p => literal (negb sign) p | _ => (t, sign) end.

Lemma literal_spec M t : forall sign p s,
  literal sign t = (p, s) -> holds M (signed sign t) <-> holds M (signed s p).
Proof.
  induction t as [o args IH] using term_induction. intros sign p s.
  destruct o; try now intros [= <- <-]. destruct args as [|q [|]]; try now intros [= <- <-].
  intro H. rewrite <- (IH q (in_eq _ _) _ _ _ H).
  rewrite !holds_signed, holds_not. destruct sign; cbn; tauto.
Qed.

Lemma All_negated M ps : All (holds M) (map (fun p => ¬ p) ps) <-> ~ Any (holds M) ps.
Proof. induction ps; cbn [map All Any]; rewrite ?holds_not; tauto. Qed.

Lemma Any_negated M ps : Any (holds M) (map (fun p => ¬ p) ps) <-> ~ All (holds M) ps.
Proof. induction ps; cbn [map All Any]; rewrite ?holds_not; tauto. Qed.

(** A branch for each formula. *)
Definition cases (ps : list term) := map (fun p => [p]) ps.

Lemma Any_cases M ps : Any (All (holds M)) (cases ps) <-> Any (holds M) ps.
Proof. unfold cases. induction ps; cbn [map All Any]; tauto. Qed.

Definition equations := zip (fun a b => a ≐ b).

Lemma All_equations M l : forall m,
  length l = length m -> All (holds M) (equations l m) <-> map (val M) l = map (val M) m.
Proof.
  induction l as [|a l IH]; intros [|b m] [=]; [easy|]. cbn [equations zip All map].
  rewrite holds_equal. fold equations. rewrite IH by easy. intuition congruence.
Qed.

Definition tests := zip (fun t s => t ∷ s).

Lemma All_tests M c l ss : length l = length ss ->
  All (holds M) (tests l ss) <-> holds M (Node (Construct c) l ∷ Built c ss).
Proof.
  intro L. unfold_meaning. transitivity (All2 (is_of (opaque M)) ss (map (val M) l)).
  - revert ss L. induction l as [|a l IH]; intros [|s ss] [=]; [easy|].
    cbn [tests zip All All2 map]. rewrite holds_is. now apply and_iff_compat_l, IH.
  - split; [eauto|]. now intros (? & [_ <-]%Con_injective & ?).
Qed.

(** The meaning of a term depends only on that of its head and of its arguments. *)
Lemma meaning_node M M' env env' o args args' :
  (forall i, o = Bound i -> nth i env empty = nth i env' empty) ->
  (let vs := map (meaning M env) args in operate M o vs = operate M' o vs) ->
  (forall xs, length xs = binds o ->
     map (meaning M (xs ++ env)) args = map (meaning M' (xs ++ env')) args') ->
  meaning M env (Node o args) = meaning M' env' (Node o args').
Proof.
  intros B O A. destruct o; cbn [meaning]; try (rewrite O; f_equal; exact (A [] eq_refl)).
  - now apply B.
  - f_equal. extensionality y. apply propositional_extensionality.
    split; intros (xs & L & H); exists xs; [rewrite <- A|rewrite A]; easy.
  - apply truth_iff. split; intros (xs & L & H); exists xs; [rewrite <- A|rewrite A]; easy.
Qed.
