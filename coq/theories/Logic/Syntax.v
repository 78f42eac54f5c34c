(** Sorts and terms, as in docs/logic.md. A formula is a term. *)

From Syllog Require Export Sets.

Inductive sort :=
| AnySort
| IntSort
| SetOf (members : sort)
| Built (c : name) (args : list sort)
| Either (cases : list sort)
| Opaque (n : name).

(** A variable or function of the problem, or a variable that a proof introduces. *)
Inductive unknown := Symbol (f : positive) | Witness (n : N).

Inductive op :=
| Apply (u : unknown)
| Bound (i : nat)
| Integer (z : Z)
| Construct (c : name)
| Enumerate | Union | Intersection | Difference | Interval
| Comprehension (variables : nat)
| Cardinality | Sum | Product | Quotient | Ite
| Not | And | Or | Iff | Equal | Distinct | Member | Subset | AtMost
| Is (s : sort)
| Exists (variables : nat)
| Call (p : positive).

Inductive term := Node (o : op) (args : list term).

Definition head t := let 'Node o _ := t in o.
Definition arguments t := let 'Node _ args := t in args.
Definition binds o := match o with Exists n | Comprehension n => n | _ => 0 end.

Lemma term_induction (P : term -> Prop) :
  (forall o args, (forall t, In t args -> P t) -> P (Node o args)) -> forall t, P t.
Proof.
  intro H. fix IH 1. intros [o args]. apply H, All_in.
  induction args; cbn; [exact I|]. split; [apply IH|assumption].
Qed.

Definition subsorts s := match s with SetOf s => [s] | Built _ l | Either l => l | _ => [] end.

Lemma sort_induction (P : sort -> Prop) :
  (forall s, (forall r, In r (subsorts s) -> P r) -> P s) -> forall s, P s.
Proof.
  intro H. fix IH 1. intro s. apply H, All_in. destruct s as [| |s|c l|l|]; cbn; try exact I.
  1: split; [apply IH|exact I].
  all: induction l; cbn; [exact I|]; split; [apply IH|assumption].
Qed.

Declare Scope term_scope.
Delimit Scope term_scope with term.
Global Open Scope term_scope.

Notation node0 o := (Node o nil).
Notation node1 o a := (Node o (cons a nil)).
Notation node2 o a b := (Node o (cons a (cons b nil))).
Notation int z := (node0 (Integer z)).
Notation witness n := (node0 (Apply (Witness n))).
Notation card s := (node1 Cardinality s).
Notation range a b := (node2 Interval a b).
Notation ite p a b := (Node Ite (cons p (cons a (cons b nil)))).
Notation "∅" := (node0 Enumerate) : term_scope.
Notation "⊤" := (node0 And) : term_scope.
Notation "⊥" := (node0 Or) : term_scope.
Notation "⦃ a ; .. ; b ⦄" := (Node Enumerate (cons a .. (cons b nil) ..))
  : term_scope.
Notation "a ∩ b" := (node2 Intersection a b) (at level 40, left associativity) : term_scope.
Notation "a ∖ b" := (node2 Difference a b) (at level 40, left associativity) : term_scope.
Notation "a ∪ b" := (node2 Union a b) (at level 50, left associativity) : term_scope.
Notation "a ⊗ b" := (node2 Product a b) (at level 40, left associativity) : term_scope.
Notation "a ÷ b" := (node2 Quotient a b) (at level 40, left associativity) : term_scope.
Notation "a ⊕ b" := (node2 Sum a b) (at level 50, left associativity) : term_scope.
Notation "¬ p" := (node1 Not p) (at level 75, right associativity) : term_scope.
Notation "p ↔ q" := (node2 Iff p q) (at level 95, no associativity) : term_scope.
Notation "a ≐ b" := (node2 Equal a b) (at level 70, no associativity) : term_scope.
Notation "a ∈ b" := (node2 Member a b) (at level 70, no associativity) : term_scope.
Notation "a ⊆ b" := (node2 Subset a b) (at level 70, no associativity) : term_scope.
Notation "a ≤ b" := (node2 AtMost a b) (at level 70, no associativity) : term_scope.
Notation "a ∷ s" := (node1 (Is s) a) (at level 70, no associativity) : term_scope.
Notation "a ≠ b" := (¬ a ≐ b) (at level 70, no associativity) : term_scope.
Notation "a ∉ b" := (¬ a ∈ b) (at level 70, no associativity) : term_scope.
Notation "a ⊈ b" := (¬ a ⊆ b) (at level 70, no associativity) : term_scope.
Notation AnySet := (SetOf AnySort).
