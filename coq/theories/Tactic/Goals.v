(** The goals that the tactic understands, as data, and the proposition that each stands for. *)

From Syllog Require Import Base.

(** A type of sets with its operations. The sets may be infinite, and the elements of any type. *)
Record theory := Theory {
  element : Type;
  collection : Type;
  has : element -> collection -> Prop;
  nothing : collection;
  single : element -> collection;
  couple : element -> element -> collection;
  either : collection -> collection -> collection;
  common : collection -> collection -> collection;
  except : collection -> collection -> collection;
  included : collection -> collection -> Prop;
  alike : collection -> collection -> Prop;
  separate : collection -> collection -> Prop;
  occupied : collection -> Prop;
  has_nothing : forall x, ~ has x nothing;
  has_single : forall x a, has x (single a) <-> x = a;
  has_couple : forall x a b, has x (couple a b) <-> x = a \/ x = b;
  has_either : forall x s t, has x (either s t) <-> has x s \/ has x t;
  has_common : forall x s t, has x (common s t) <-> has x s /\ has x t;
  has_except : forall x s t, has x (except s t) <-> has x s /\ ~ has x t;
  included_spec : forall s t, included s t <-> forall x, has x s -> has x t;
  alike_spec : forall s t, alike s t <-> forall x, has x s <-> has x t;
  separate_spec : forall s t, separate s t <-> forall x, ~ (has x s /\ has x t);
  occupied_spec : forall s, occupied s <-> exists x, has x s;
  alike_equal : forall s t, alike s t -> s = t;
}.

(** The elements and the sets of one theory that a goal names. They are numbered from 1. *)
Record world := World { laws : theory; elements : list (element laws); sets :
  list (collection laws) }.

Inductive set_term :=
| Named (i : positive)
| Nothing
| Single (i : positive)
| Couple (i j : positive)
| Either (s t : set_term)
| Common (s t : set_term)
| Except (s t : set_term).

Inductive atom :=
| Has (i : positive) (s : set_term)
| Identical (i j : positive)
| Equal (s t : set_term)
| Alike (s t : set_term)
| Included (s t : set_term)
| Separate (s t : set_term)
| Occupied (s : set_term).

Inductive formula :=
| Atom (world : nat) (a : atom)
| Other (i : positive)
| Truth
| Falsity
| Not (p : formula)
| And (p q : formula)
| Or (p q : formula)
| Implies (p q : formula)
| Iff (p q : formula).

Definition item {A} (l : list A) (i : positive) := nth_error l (pred (Pos.to_nat i)).

Section World.
  Variable (w : world).
  Let T := laws w.

  Fixpoint set_of (s : set_term) : collection T :=
    match s with
    | Named i => match item (sets w) i with Some s => s | None => nothing T end
    | Nothing => nothing T
    | Single i => match item (elements w) i with Some x => single T x | None => nothing T end
    | Couple i j =>
        match item (elements w) i, item (elements w) j with
        | Some x, Some y => couple T x y
        | _, _ => nothing T
        end
    | Either s t => either T (set_of s) (set_of t)
    | Common s t => common T (set_of s) (set_of t)
    | Except s t => except T (set_of s) (set_of t)
    end.

  Definition atom_holds (a : atom) : Prop :=
    match a with
    | Has i s => match item (elements w) i with Some x => has T x (set_of s) | None => False end
    | Identical i j =>
        match item (elements w) i, item (elements w) j with Some x, Some y => x = y | _, _ =>
          False end
    | Equal s t => set_of s = set_of t
    | Alike s t => alike T (set_of s) (set_of t)
    | Included s t => included T (set_of s) (set_of t)
    | Separate s t => separate T (set_of s) (set_of t)
    | Occupied s => occupied T (set_of s)
    end.

  Definition is_named i := if item (elements w) i then true else false.

  Fixpoint set_in_range s :=
    match s with
    | Single i => is_named i
    | Couple i j => is_named i && is_named j
    | Either s t | Common s t | Except s t => set_in_range s && set_in_range t
    | _ => true
    end.

  Definition atom_in_range a :=
    match a with
    | Has i s => is_named i && set_in_range s
    | Identical i j => is_named i && is_named j
    | Equal s t | Alike s t | Included s t | Separate s t => set_in_range s && set_in_range t
    | Occupied s => set_in_range s
    end.
End World.

Section Formulas.
  Variables (worlds : list world) (others : list Prop).

  Fixpoint denote (p : formula) : Prop :=
    match p with
    | Atom k a => match nth_error worlds k with Some w => atom_holds w a | None => False end
    | Other i => match item others i with Some P => P | None => False end
    | Truth => True
    | Falsity => False
    | Not p => ~ denote p
    | And p q => denote p /\ denote q
    | Or p q => denote p \/ denote q
    | Implies p q => denote p -> denote q
    | Iff p q => denote p <-> denote q
    end.

  Definition sequent (hypotheses : list formula) (goal : formula) : Prop :=
    fold_right (fun h (G : Prop) => denote h -> G) (denote goal) hypotheses.

  (** Every element that the formula names is in its world. *)
  Fixpoint in_range (p : formula) : bool :=
    match p with
    | Atom k a => match nth_error worlds k with Some w => atom_in_range w a | None => false end
    | Not p => in_range p
    | And p q | Or p q | Implies p q | Iff p q => in_range p && in_range q
    | _ => true
    end.
End Formulas.

(* The kernel compares a sequent with the user's goal: it should unfold these, and not the goal. *)
Global Strategy expand
  [sequent denote atom_holds set_of laws has nothing single couple either common
  except included alike separate occupied].
