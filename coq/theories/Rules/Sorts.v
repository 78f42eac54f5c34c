(** The rules for sort tests. *)

From Syllog Require Export Instance.

Definition declaration_of ds f := find (fun d => Pos.eqb (symbol d) f) ds.

Definition declared : rule := fun c ts ss =>
  match ts, ss with
  | [Node (Apply (Symbol f)) args as t], [] =>
      let? d := declaration_of (declared_as c) f in
      require length args =? arity d in Some ([] ⟹ [[t ∷ result d]])
  | _, _ => None
  end.
Lemma declared_sound : sound declared.
Proof.
  valid. apply find_some in Heqo as [D <-%Pos.eqb_eq]. unfold_meaning. left. split; [|easy].
  apply Adm; [easy|]. rewrite map_length. now apply Nat.eqb_eq.
Qed.

Definition shape_intro := of_terms (fun ts =>
  match ts with
  | [t] =>
      match term_shape t with
      | Some SetShape => Some ([] ⟹ [[t ∷ AnySet]])
      | Some IntShape => Some ([] ⟹ [[t ∷ IntSort]])
      | _ => None
      end
  | _ => None
  end).
Lemma shape_intro_sound : sound shape_intro.
Proof.
  valid; apply (term_shape_spec M) in Heqo; unfold_meaning; rewrite <- ?set_shape, <- ?int_shape;
    auto.
Qed.

Definition shape_clash := of_sort (fun ts s =>
  match ts with
  | [t] => require different (term_shape t) (sort_shape s) in Some ([t ∷ s] ⟹ [])
  | _ => None
  end).
Lemma shape_clash_sound : sound shape_clash.
Proof. valid. intros [S _]. eapply shape_clash_spec; eauto. Qed.

Definition sort_clash : rule := fun _ ts ss =>
  match ts, ss with
  | [x], [s; t] => require different (sort_shape s) (sort_shape t) in Some ([x ∷ s; x ∷ t] ⟹ [])
  | _, _ => None
  end.
Lemma sort_clash_sound : sound sort_clash.
Proof.
  valid. unfold_meaning. intros (S & T & _).
  apply (different_spec _ _ (shape_of (val M t)) Heqb); eauto using sort_shape_spec.
Qed.

Definition set_sort_weaken := of_sort (fun ts σ =>
  match ts with [s] => Some ([s ∷ SetOf σ] ⟹ [[s ∷ AnySet]]) | _ => None end).
Lemma set_sort_weaken_sound : sound set_sort_weaken.
Proof. valid. unfold_meaning. tauto. Qed.

Definition set_sort_elim := of_sort (fun ts σ =>
  match ts with [x; s] => Some ([s ∷ SetOf σ; x ∈ s] ⟹ [[x ∷ σ]]) | _ => None end).
Lemma set_sort_elim_sound : sound set_sort_elim.
Proof. valid. unfold_meaning. intros ([] & ? & _). auto. Qed.

Definition set_sort_witness := with_witness (of_sort (fun ts σ =>
  match ts with
  | [w; s] => Some ([s ∷ AnySet; ¬ s ∷ SetOf σ] ⟹ [[w ∈ s; ¬ w ∷ σ]])
  | _ => None
  end)).
Lemma set_sort_witness_sound : sound set_sort_witness.
Proof.
  witnessed. pose (Q x := member x (val M t) -> is_of (opaque M) s x).
  destruct (drinker _ _ (not_all_ex_not _ Q)) as [v V]. exists v.
  intros M' O W [S%kept_val _]. unfold_meaning. rewrite O, W, S. unfold Q in V. tauto.
Qed.

(** A rule about the test [c(t…) : c(σ…)], and the tests that it comes to. *)
Definition of_tests (f : term -> list term -> instance) := of_sort (fun ts s =>
  match ts, s with
  | [Node (Construct c) l as t], Built d ss =>
      require Pos.eqb c d &&& (length l =? length ss) in Some (f (t ∷ s) (tests l ss))
  | _, _ => None
  end).
Local Hint Unfold of_tests : rules.

Definition construct_sort_intro := of_tests (fun whole parts => parts ⟹ [[whole]]).
Lemma construct_sort_intro_sound : sound construct_sort_intro.
Proof.
  valid. apply Pos.eqb_eq in Heqb0 as ->. apply Nat.eqb_eq in Heqb.
  intros ?%(All_tests M c1 _ _ Heqb). now left.
Qed.

Definition construct_sort_elim := of_tests (fun whole parts => [whole] ⟹ [parts]).
Lemma construct_sort_elim_sound : sound construct_sort_elim.
Proof.
  valid. apply Pos.eqb_eq in Heqb0 as ->. apply Nat.eqb_eq in Heqb.
  intros [?%(All_tests M c1 _ _ Heqb) _]. now left.
Qed.

Definition construct_sort_witness : rule := fun c ts ss =>
  match rev ts, ss with
  | x :: backwards, [Built k l as s] =>
      let ws := rev backwards in
      require are_fresh c ws [x] &&& (length l =? length ws) in
      Some ([x ∷ s] ⟹ [[x ≐ Node (Construct k) ws]])
  | _, _ => None
  end.
Lemma construct_sort_witness_sound : sound construct_sort_witness.
Proof.
  unfold construct_sort_witness. intros c ts ss i M H _. crack. apply Nat.eqb_eq in Heqb.
  unfold true_in. cbn [premises branches].
  destruct (classic (holds M (t ∷ Built c0 args))) as [S|N];
    [|exists M; cbn [All]; now split; [apply agree_refl|]].
  rewrite holds_is in S. destruct S as (vs & E & L%All2_length).
  destruct (choose c _ _ M vs Heqb0) as (M' & A & W & X%kept_val & _); [congruence|].
  exists M'. split; [easy|]. unfold_meaning. rewrite W, X. auto.
Qed.

Lemma Any_tests M x l : Any (holds M) (map (fun s => x ∷ s) l) <-> holds M (x ∷ Either l).
Proof. rewrite holds_is. induction l; cbn [map Any is_of] in *; rewrite ?holds_is; tauto. Qed.

Definition either_branch := of_sort (fun ts s =>
  match ts, s with
  | [x], Either l => Some ([x ∷ s] ⟹ cases (map (fun s => x ∷ s) l))
  | _, _ => None
  end).
Lemma either_branch_sound : sound either_branch.
Proof. valid. rewrite Any_cases, Any_tests. now intros []. Qed.

Definition not_either_elim := of_sort (fun ts s =>
  match ts, s with
  | [x], Either l => Some ([¬ x ∷ s] ⟹ [map (fun p => ¬ p) (map (fun s => x ∷ s) l)])
  | _, _ => None
  end).
Lemma not_either_elim_sound : sound not_either_elim.
Proof. valid. cbn [All Any]. rewrite All_negated, Any_tests, holds_not. tauto. Qed.
