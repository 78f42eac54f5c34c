(** Steps over numbered atoms, and the check of a lemma by its hints. *)

From Syllog Require Export Base Trie.

Definition lit := (positive * bool)%type.
(** All literals of some branch hold. *)
Definition step := list (list lit).

Definition lit_true (V : positive -> Prop) (l : lit) := if snd l then V (fst l) else ~ V (fst l).
Definition step_true V (s : step) := Any (All (lit_true V)) s.

(** The literals that hold while one lemma is checked. *)
Definition branch := trie bool.
Definition branch_true V (b : branch) := throughout (fun k sign => lit_true V (k, sign)) b.

Definition contradicts (b : branch) (l : lit) :=
  match get (fst l) b with Some sign => xorb sign (snd l) | None => false end.

(** [None] if the branch closes. *)
Fixpoint assume (ls : list lit) (b : branch) : option branch :=
  match ls with
  | [] => Some b
  | l :: ls => if contradicts b l then None else assume ls (put (fst l) (snd l) b)
  end.

Fixpoint closes (steps : trie step) (hints : list positive) (b : option branch) : bool :=
  match hints with
  | [] => match b with None => true | Some _ => false end
  | hint :: hints =>
      match get hint steps, b with
      | None, _ => false
      | Some _, None => closes steps hints None
      | Some s, Some b =>
          match filter (fun ls => negb (some (contradicts b) ls)) s with
          | [] => closes steps hints None
          | [ls] => closes steps hints (assume ls b)
          | _ => false
          end
      end
  end.

Definition follows steps (clause : list lit) hints :=
  closes steps hints (assume (map (fun l => (fst l, negb (snd l))) clause) Leaf).

Lemma contradicts_spec V b l : branch_true V b -> lit_true V l -> contradicts b l = false.
Proof.
  unfold contradicts. intros B L. destruct (get _ b) as [sign|] eqn:E; [|easy]. apply B in E.
  now destruct l as [k []], sign.
Qed.

Lemma assume_spec V ls : forall b, branch_true V b -> All (lit_true V) ls ->
  exists b', assume ls b = Some b' /\ branch_true V b'.
Proof.
  induction ls as [|l ls IH]; cbn; [eauto|]. intros b B [L A]. rewrite (contradicts_spec V) by easy.
  apply IH; [|easy]. now apply throughout_put.
Qed.

Lemma closes_spec V steps hints : throughout (fun _ => step_true V) steps ->
  forall b, branch_true V b -> closes steps hints (Some b) = false.
Proof.
  intro S. induction hints as [|h hints IH]; [easy|]. intros b B. cbn.
  destruct (get h steps) as [s|] eqn:E; [|easy]. apply S, Any_in in E as (ls & I & A).
  assert (F : In ls (filter (fun ls => negb (some (contradicts b) ls)) s)).
  { apply filter_In. split; [easy|]. clear I. induction ls; cbn in *; [easy|].
    rewrite (contradicts_spec V); tauto. }
  destruct (filter _ s) as [|only [|]]; try easy. destruct F as [->|[]].
  destruct (assume_spec V ls b B A) as (b' & -> & ?). auto.
Qed.

Lemma follows_spec V steps clause hints : throughout (fun _ => step_true V) steps ->
  follows steps clause hints = true -> Any (lit_true V) clause.
Proof.
  unfold follows. intros S H. apply NNPP. intros N%All_not.
  edestruct (assume_spec V (map (fun l => (fst l, negb (snd l))) clause) Leaf) as (b & E & B).
  - apply throughout_Leaf.
  - rewrite All_map. apply (All_impl _ _ _ N). intros [k []] _; unfold lit_true; cbn; tauto.
  - now rewrite E, (closes_spec V) in H.
Qed.
