(** The solutions of a binder, found by following a plan. *)

From Syllog Require Export Extension Plan.

Fixpoint set_variable (i : nat) (v : value) (p : scope) : scope :=
  match p, i with
  | [], _ => []
  | None :: p, O => Some v :: p
  | _, O => p
  | x :: p, S i => x :: set_variable i v p
  end.

(** Gives the pattern's variables the values that they must have if it is to be [v]. *)
Fixpoint assign_pattern (t : term) (v : value) (p : scope) : option scope :=
  match t with
  | Node (Bound i) _ => Some (set_variable i v p)
  | Node (Construct c) args =>
      require match label_of v with ConLabel d => Pos.eqb c d | _ => false end in
      (fix each args vs p :=
         match args, vs with
         | [], [] => Some p
         | t :: args, v :: vs => let? p := assign_pattern t v p in each args vs p
         | _, _ => None
         end) args (parts v) p
  | _ => Some p
  end.

Definition refines (q p : scope) := length q = length p /\ forall xs, fits q xs -> fits p xs.

Lemma set_variable_nth i v : forall p j, nth j (set_variable i v p) None = nth j p None \/
  j = i /\ i < length p /\ nth j p None = None /\ nth j (set_variable i v p) None = Some v.
Proof.
  induction i; intros [|[x|] p] [|j]; cbn; auto; try (right; repeat split; lia);
    (destruct (IHi p j) as [|(? & ? & ?)]; [auto|right; repeat split; easy || lia]).
Qed.

Lemma assign_pattern_refines t : forall v p q, assign_pattern t v p = Some q -> refines q p.
Proof.
  induction t as [o args IH] using term_induction. intros v p q.
  destruct o; cbn; try now intros [= <-].
  - intros [= <-]. split.
    + revert p. induction i; intros [|[] p]; cbn; auto.
    + intros xs F j w E. apply F. destruct (set_variable_nth i v p j); intuition congruence.
  - destruct (match label_of v with ConLabel _ => _ | _ => _ end); [|easy]. generalize (parts v).
    revert p.
    induction args as [|t args IHa]; intros p [|w vs]; try easy; [now intros [= <-]|].
    destruct (assign_pattern t w p) eqn:E; [|easy]. apply IH in E as []; [|now left].
    intros []%IHa; [|eauto with datatypes]. split; [congruence|auto].
Qed.

Lemma assign_pattern_complete M xs env t : forall p, length p = length xs -> fits p xs ->
  exists q, assign_pattern t (meaning M (xs ++ env) t) p = Some q /\ fits q xs.
Proof.
  induction t as [o args IH] using term_induction. intros p L F.
  destruct o; try now exists p.
  - eexists. split; [easy|]. cbn [meaning]. intros j w.
    edestruct (set_variable_nth i) as [->|(-> & ? & _ & ->)]; [apply F|].
    intros [= <-]. now rewrite app_nth1 by lia.
  - cbn. rewrite label_Con, parts_Con, Pos.eqb_refl. revert p L F.
    induction args as [|t args IHa]; intros p L F; cbn; [eauto|].
    destruct (IH t (in_eq _ _) p L F) as (q & E & Q). rewrite E.
    apply assign_pattern_refines in E as [].
    apply IHa; auto with datatypes. congruence.
Qed.

(** The results of [f] for all values, or if [stop] is set for the first that has any. *)
Definition gather (stop : bool) (f : value -> option (list scope)) :=
  fix gather l :=
    match l with
    | [] => Some []
    | v :: l =>
        let? found := f v in
        if stop &&& negb (is_nil found) then Some found
        else let? more := gather l in Some (found ++ more)
    end.

(** Whatever fits a result is in [S]. All of [S] fits some result, unless the search stopped. *)
Definition lists (stop : bool) (n : nat) (found : list scope) (S : list value -> Prop) :=
  All (fun p => length p = n /\ forall xs, length xs = n -> fits p xs -> S xs) found /\
  (stop = false \/ found = [] -> forall xs, length xs = n -> S xs ->
    Any (fun p => fits p xs) found).

Lemma lists_iff stop n found (S T : list value -> Prop) :
  lists stop n found S -> (forall xs, length xs = n -> S xs <-> T xs) -> lists stop n found T.
Proof.
  intros [A B] E. split.
  - apply (All_impl _ _ _ A). intros p _ [L H]. split; [easy|]. intros. apply E; auto.
  - intros C xs L ?%E; auto.
Qed.

Lemma lists_none stop n (S : list value -> Prop) : (forall xs, length xs = n -> ~ S xs) ->
  lists stop n [] S.
Proof. intro H. split; [easy|]. intros _. exact H. Qed.

Lemma gather_spec stop n f S l : (forall v found, f v = Some found -> lists stop n found (S v)) ->
  forall found, gather stop f l = Some found ->
    lists stop n found (fun xs => Any (fun v => S v xs) l).
Proof.
  intro F. induction l as [|v l IH]; cbn [gather]; intros found H.
  - crack. now apply lists_none.
  - destruct (f v) as [first|] eqn:E; [|easy]. apply F in E as [A B].
    assert (A' : All (fun p => length p = n /\ forall xs, length xs = n -> fits p xs ->
      Any (fun v => S v xs) (v :: l)) first) by (apply (All_impl _ _ _ A); cbn; intuition).
    destruct (stop &&& _) eqn:C.
    + injection H as <-. split; [easy|]. intros [->| ->]; [easy|now destruct stop].
    + destruct (gather stop f l) as [more|]; [|easy]. injection H as <-.
      destruct (IH _ eq_refl) as [A2 B2]. split.
      * rewrite All_app. split; [easy|]. apply (All_impl _ _ _ A2). cbn. intuition.
      * intros D xs L. rewrite Any_app. intros [X|X]; [left; apply B|right; apply B2]; try easy;
          (destruct D as [|[]%app_eq_nil]; auto).
Qed.

Section Search.
  Variables (K : knowledge) (eval : scope -> term -> option value) (stop : bool) (outer : scope).

  (** A generator as its pattern, and the values that the pattern may have. *)
  Definition source (p : scope) (r : role) (c : term) : option (term * list value) :=
    match c, r with
    | a ≐ b, First => let? v := eval p b in Some (a, [v])
    | a ≐ b, Second => let? v := eval p a in Some (b, [v])
    | a ∈ s, First => let? v := eval p s in Some (a, members v)
    | a ∷ s, First => let? l := extension K s in Some (a, l)
    | _, _ => None
    end.

  Fixpoint search (moves : plan) (cs : list term) (p : scope) : option (list scope) :=
    match moves with
    | [] => require is_nil cs in Some [p]
    | (place, r) :: moves =>
        let? (c, cs) := take_out place cs in
        if match r with Test => true | _ => false end then
          let? v := eval (p ++ outer) c in if equal v (Int 1) then search moves cs p else Some []
        else
          let? (pattern, vs) := source (p ++ outer) r c in
          gather stop (fun v =>
            match assign_pattern pattern v p with
            | None => Some []
            | Some q =>
                let? w := eval (q ++ outer) pattern in
                if equal w v then search moves cs q else Some []
            end) vs
    end.

  Definition solutions n cs := let? moves := plan_for n cs in search moves cs (repeat None n).

  Variables (M : model) (env : list value).
  Hypothesis (KM : knows K M) (outer_fits : fits outer env).
  Hypothesis eval_spec : forall p t v env, eval p t = Some v -> fits p env -> meaning M env t = v.

  Lemma source_spec p r c pattern vs e : source p r c = Some (pattern, vs) -> fits p e ->
    yes (meaning M e c) <-> In (meaning M e pattern) vs.
  Proof using KM eval_spec.
    unfold source. intros H F. crack; cbn; rewrite yes_truth;
      try rewrite (eval_spec _ _ _ _ Heqo F); try (intuition congruence); try easy.
    symmetry. now apply (extension_spec K).
  Qed.

  Lemma search_spec moves : forall cs p found, search moves cs p = Some found ->
    lists stop (length p) found (fun xs => fits p xs /\
      All (fun c => yes (meaning M (xs ++ env) c)) cs).
  Proof using KM outer_fits eval_spec.
    induction moves as [|[place r] moves IH]; cbn [search]; intros cs p found H.
    - destruct cs; [|easy]. injection H as <-. split; cbn; intuition.
    - destruct (take_out place cs) as [[c rest]|] eqn:T; [|easy].
      assert (J : forall q xs, length xs = length q -> fits q xs -> fits (q ++ outer) (xs ++ env))
        by auto using fits_app.
      pose (Y xs c := yes (meaning M (xs ++ env) c)).
      apply (lists_iff _ _ _ (fun xs => fits p xs /\ Y xs c /\ All (Y xs) rest));
        [subst Y; cbn beta|intros xs _; now rewrite <- (take_out_spec (Y xs) _ _ _ _ T)].
      destruct (match r with Test => _ | _ => _ end).
      + destruct (eval _ c) as [v|] eqn:E; [|easy]. destruct (equal v (Int 1)) eqn:Y.
        * apply equal_spec in Y as ->. apply (lists_iff _ _ _ _ _ (IH _ _ _ H)). unfold yes.
          intuition eauto.
        * injection H as <-. apply lists_none. intros xs L (F & C & _).
          erewrite eval_spec in C by eauto. apply equal_spec in C. congruence.
      + destruct source as [[pattern vs]|] eqn:E; [|easy].
        pose (S v xs := fits p xs /\ meaning M (xs ++ env) pattern = v /\
          All (fun c => yes (meaning M (xs ++ env) c)) rest).
        eapply lists_iff; [eapply (gather_spec _ _ _ S); [|exact H]|]; unfold S.
        * clear H found. intros v found H. destruct (assign_pattern pattern v p) as [q|] eqn:A.
          2: { injection H as <-. apply lists_none. intros xs L (F & <- & _).
               destruct (assign_pattern_complete M xs env pattern p) as (? & ? & _);
                 easy || congruence. }
          destruct (assign_pattern_refines _ _ _ _ A) as [L R]. rewrite <- L.
          assert (Q : forall xs, length xs = length q -> fits p xs ->
            meaning M (xs ++ env) pattern = v -> fits q xs).
          { intros xs X F <-. destruct (assign_pattern_complete M xs env pattern p) as (r' & G & ?);
              [congruence|easy|].
            now replace q with r' by (rewrite A in G; now injection G). }
          destruct (eval _ pattern) as [w|] eqn:W; [|easy]. destruct (equal w v) eqn:Y.
          -- apply equal_spec in Y as ->. apply (lists_iff _ _ _ _ _ (IH _ _ _ H)). intuition eauto.
          -- injection H as <-. apply lists_none. intros xs X (F & C & _).
             erewrite eval_spec in C by (try exact W; auto). apply equal_spec in C. congruence.
        * intros xs L. cbn beta. rewrite Any_in. split.
          -- intros (v & V & F & <- & A). rewrite (source_spec _ _ _ _ _ _ E); auto.
          -- intros (F & C & A). rewrite (source_spec _ _ _ _ _ _ E) in C; eauto.
  Qed.

  Lemma solutions_spec n cs found : solutions n cs = Some found ->
    lists stop n found (fun xs => All yes (map (meaning M (xs ++ env)) cs)).
  Proof using KM outer_fits eval_spec.
    unfold solutions. intro H. crack. apply search_spec in H. rewrite repeat_length in H.
    apply (lists_iff _ _ _ _ _ H). intros xs _. rewrite All_map. generalize (fits_unset n xs).
    tauto.
  Qed.
End Search.
