(** Sorts in a known model: whether a value is of a sort, and all values of a finite one. *)

From Syllog Require Export Partial Shape.

Fixpoint test_sort (K : knowledge) (s : sort) (v : value) : option bool :=
  match s with
  | AnySort => Some true
  | IntSort => Some (equal v (Int (number v)))
  | SetOf s =>
      match label_of v with SetLabel => all_true (test_sort K s) (members v) | _ => Some false end
  | Built c ss =>
      match label_of v with
      | ConLabel d =>
          if Pos.eqb c d &&& (length ss =? length (parts v))
          then all_true (fun o => o) (zip (test_sort K) ss (parts v)) else Some false
      | _ => Some false
      end
  | Either ss => any_true (fun s => test_sort K s v) ss
  | Opaque n => let? d := known_sort K n in Some (contains d v)
  end.

Lemma test_sort_spec K M s : knows K M -> forall v,
  decides (test_sort K s v) (is_of (opaque M) s v).
Proof.
  intro KM. induction s as [s IH] using sort_induction. intros v b. destruct s; cbn in IH |- *.
  - now intros [= <-].
  - intros [= <-]. apply equal_spec.
  - unfold is_set. destruct (label_of v); try now intros [= <-].
    intro H. rewrite (all_true_spec _ _ _ (fun x _ => IH s (or_introl eq_refl) x) _ H), All_in.
    now intuition.
  - pose proof (value_cases v) as C. destruct (label_of v) as [|d|] eqn:L.
    1,3: intros [= <-]; split; [easy|]; intros (? & -> & _); now rewrite label_Con in L.
    remember (parts v) as vs. clear Heqvs L. subst v.
    assert (E : (exists l, Con d vs = Con c l /\ All2 (is_of (opaque M)) args l) <->
      c = d /\ All2 (is_of (opaque M)) args vs)
      by (split; [now intros (? & [-> ->]%Con_injective & ?)|intros [-> ?]; eauto]).
    rewrite E. clear E. destruct (Pos.eqb_spec c d); [|now intros [= <-]].
    destruct (Nat.eqb_spec (length args) (length vs)) as [L|];
      [|now intros [= <-]; split; [|intros [_ ?%All2_length]]].
    enough (D : decides (all_true (fun o => o) (zip (test_sort K) args vs))
      (All2 (is_of (opaque M)) args vs))
      by (intros ->%D; tauto).
    revert vs L. induction args as [|s ss IHs]; intros [|x vs] L r; try discriminate L;
      [now intros [= <-]|injection L as L].
    specialize (IHs (fun r R => IH r (or_intror R)) vs L). specialize (IH s (or_introl eq_refl) x).
    unfold all_true, decides in *. cbn [zip any_is All2].
    destruct (test_sort K s x) as [[]|], (any_is _ _ _) as [[]|]; cbn in *; intros [= <-];
      try specialize (IH _ eq_refl); try specialize (IHs _ eq_refl); intuition easy.
  - apply any_true_spec. auto.
  - intro. crack. rewrite contains_spec. symmetry. now apply KM.
Qed.

Fixpoint tuples (ls : list (list value)) : list (list value) :=
  match ls with
  | [] => [[]]
  | l :: ls => let r := tuples ls in flat_map (fun x => map (cons x) r) l
  end.

Fixpoint sublists (l : list value) : list (list value) :=
  match l with [] => [[]] | x :: l => let r := sublists l in r ++ map (cons x) r end.

Fixpoint extension (K : knowledge) (s : sort) : option (list value) :=
  match s with
  | Opaque n => option_map members (known_sort K n)
  | Either ss => option_map (@concat _) (traverse (extension K) ss)
  | Built c ss =>
      let? ls := traverse (extension K) ss in
      require (fold_right (fun l n => N.of_nat (length l) * n) 1 ls <=? 65536)%N in
      Some (map (Con c) (tuples ls))
  | SetOf s => let? l := extension K s in require length l <=? 16 in Some (map Fin (sublists l))
  | _ => None
  end.

Lemma sublists_incl l : forall m, In m (sublists l) -> incl m l.
Proof.
  induction l; cbn; intro m; [now intros [<-|[]]|].
  intros [H|(? & <- & H)%in_map_iff]%in_app_or; auto with datatypes.
Qed.

Lemma sublists_filter f l : In (filter f l) (sublists l).
Proof. induction l; cbn; [auto|]. apply in_or_app. destruct f; auto using in_map. Qed.

Lemma extension_spec K M s : knows K M ->
  forall l, extension K s = Some l -> forall v, In v l <-> is_of (opaque M) s v.
Proof.
  intro KM. induction s as [s IH] using sort_induction. intros l H v.
  destruct s; cbn [extension subsorts is_of] in *; unfold option_map in H; crack.
  - specialize (IH s (in_eq _ _) _ Heqo). rewrite in_map_iff. split.
    + intros (m & <- & I%sublists_incl). split; [easy|]. intro x. rewrite member_Fin, <- IH.
      apply I.
    + intros [S A]. exists (filter (contains v) l0). split; [|apply sublists_filter].
      apply set_ext; try easy. intro x. rewrite member_Fin, filter_In, contains_spec, IH. intuition.
  - enough (E : forall m, In m (tuples l0) <-> All2 (is_of (opaque M)) args m)
      by (rewrite in_map_iff; split; intros (m & ? & ?%E); eauto).
    clear Heqb. revert l0 Heqo. induction args as [|s ss IHs]; cbn [traverse]; intros ls H m; crack.
    + destruct m; cbn; intuition easy.
    + specialize (IHs (fun r R => IH r (or_intror R)) _ eq_refl).
      specialize (IH s (in_eq _ _) _ Heqo).
      cbn [tuples]. rewrite in_flat_map. split.
      * now intros (x & ?%IH & (r & <- & ?%IHs)%in_map_iff).
      * destruct m as [|x m]; [easy|]. intros [?%IH ?%IHs]. eauto using in_map.
  - revert l0 Heqo. induction cases as [|s ss IHs]; cbn [traverse]; intros ls H; crack; [easy|].
    cbn [concat Any]. rewrite in_app_iff, IHs, (IH s); auto with datatypes. easy.
  - symmetry. now apply KM.
Qed.
