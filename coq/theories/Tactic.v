(** The tactic [syllog], for goals about the standard library's [Ensemble].
    [Syllog.Gset] adds std++'s [gset]. *)

From Coq Require Import Ensembles FunctionalExtensionality PropExtensionality.
From Syllog Require Goals Reflect.

Section Laws.
  Variable (U : Type).
  Implicit Types (s t : Ensemble U).

  Local Lemma in_empty x : ~ In U (Empty_set U) x.
  Proof. intros []. Qed.
  Local Lemma in_singleton x a : In U (Singleton U a) x <-> x = a.
  Proof. split; [now intros []|now intros ->]. Qed.
  Local Lemma in_couple x a b : In U (Couple U a b) x <-> x = a \/ x = b.
  Proof. split; [intros []; auto|intros [->| ->]; constructor]. Qed.
  Local Lemma in_union x s t : In U (Union U s t) x <-> In U s x \/ In U t x.
  Proof. split; intros []; auto with sets. Qed.
  Local Lemma in_intersection x s t : In U (Intersection U s t) x <-> In U s x /\ In U t x.
  Proof. split; intros []; auto with sets. Qed.
  Local Lemma same_set s t : Same_set U s t <-> forall x, In U s x <-> In U t x.
  Proof. firstorder. Qed.
  Local Lemma disjoint s t : Disjoint U s t <-> forall x, ~ (In U s x /\ In U t x).
  Proof. split; [intros [H] x|intro H; constructor; intro x]; generalize (H x);
    now rewrite in_intersection. Qed.
  Local Lemma inhabited s : Inhabited U s <-> exists x, In U s x.
  Proof. split; intros [x H]; now exists x. Qed.
  Local Lemma extensional s t : Same_set U s t -> s = t.
  Proof. intro H. extensionality x. apply propositional_extensionality. now apply same_set. Qed.

  Definition ensembles : Goals.theory :=
    Goals.Theory U (Ensemble U) (fun x s => In U s x) (Empty_set U) (Singleton U) (Couple U)
      (Union U)
      (Intersection U) (Setminus U) (Included U) (Same_set U) (Disjoint U) (Inhabited U)
      in_empty in_singleton in_couple in_union in_intersection (fun _ _ _ => iff_refl _)
      (fun _ _ => iff_refl _) same_set disjoint inhabited extensional.
End Laws.

Register ensembles as syllog.ensemble.theory.
Register Ensemble as syllog.ensemble.type.
Register In as syllog.ensemble.has.
Register Empty_set as syllog.ensemble.nothing.
Register Singleton as syllog.ensemble.single.
Register Couple as syllog.ensemble.couple.
Register Union as syllog.ensemble.either.
Register Intersection as syllog.ensemble.common.
Register Setminus as syllog.ensemble.except.
Register Add as syllog.ensemble.add.
Register Subtract as syllog.ensemble.subtract.
Register Included as syllog.ensemble.included.
Register Strict_Included as syllog.ensemble.strict.
Register Same_set as syllog.ensemble.alike.
Register Disjoint as syllog.ensemble.separate.
Register Inhabited as syllog.ensemble.occupied.

Register iff_refl as syllog.iff_refl.
Register Decode.words as syllog.words.
Register PrimInt63.int as syllog.word.
Register Reflect.proves as syllog.proves.
Register Reflect.proves_sound as syllog.proves_sound.
Register Goals.sequent as syllog.sequent.
Register Goals.world as syllog.world.
Register Goals.World as syllog.World.
Register Goals.formula as syllog.formula.
Register Goals.set_term as syllog.set_term.
Register Goals.atom as syllog.atom.

Declare ML Module "coq-syllog.plugin".

(** [hnf] would unfold an inclusion, so only what is visibly a product is introduced. *)
Ltac syllog := repeat lazymatch goal with |- forall _, _ => intro end; syllog_refute.
