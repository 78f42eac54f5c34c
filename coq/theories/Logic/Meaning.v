(** What a term means in a model. A formula denotes 1 if it is true and 0 if it is false. *)

From Syllog Require Export Syntax.

Definition relations := positive -> list value -> Prop.

Record model := Model {
  assign : unknown -> list value -> value;
  opaque : name -> value -> Prop;
  predicates : relations;
}.

Fixpoint is_of (opaque : name -> value -> Prop) (s : sort) (v : value) : Prop :=
  match s with
  | AnySort => True
  | IntSort => is_int v
  | SetOf s => is_set v /\ forall x, member x v -> is_of opaque s x
  | Built c sorts => exists args, v = Con c args /\ All2 (is_of opaque) sorts args
  | Either cases => Any (fun s => is_of opaque s v) cases
  | Opaque n => opaque n v
  end.

Definition truth (P : Prop) := if excluded_middle_informative P then Int 1 else Int 0.
Definition yes (v : value) := v = Int 1.
Definition total := fold_right Z.add 0%Z.

(** The [q] with [0 <= a - b * q < |b|], or 0 when [b] is 0. *)
Definition quotient a b := (Z.sgn b * (a / Z.abs b))%Z.

(** The operators that have nothing to do with bound variables. *)
Definition operate (M : model) (o : op) (vs : list value) : value :=
  let a := nth 0 vs empty in
  let b := nth 1 vs empty in
  match o with
  | Apply u => assign M u vs
  | Integer z => Int z
  | Construct c => Con c vs
  | Enumerate => Fin vs
  | Union => union a b
  | Intersection => inter a b
  | Difference => diff a b
  | Interval => interval (number a) (number b)
  | Cardinality => Int (size a)
  | Sum => Int (total (map number vs))
  | Product => Int (number a * number b)
  | Quotient => Int (quotient (number a) (number b))
  | Ite => if equal a (Int 1) then b else nth 2 vs empty
  | Not => truth (~ yes a)
  | And => truth (All yes vs)
  | Or => truth (Any yes vs)
  | Iff => truth (yes a <-> yes b)
  | Equal => truth (a = b)
  | Distinct => truth (NoDup vs)
  | Member => truth (member a b)
  | Subset => truth (subset a b)
  | AtMost => truth (number a <= number b)%Z
  | Is s => truth (is_of (opaque M) s a)
  | Call p => truth (predicates M p vs)
  | Bound _ | Exists _ | Comprehension _ => empty
  end.

(** [env] has the values of the bound variables, those of the nearest binder first. *)
Fixpoint meaning (M : model) (env : list value) (t : term) : value :=
  let 'Node o args := t in
  match o with
  | Bound i => nth i env empty
  | Exists n => truth (exists xs, length xs = n /\ All yes (map (meaning M (xs ++ env)) args))
  | Comprehension n =>
      collect (fun y => exists xs, length xs = n /\
        let vs := map (meaning M (xs ++ env)) args in y = hd empty vs /\ All yes (tl vs))
  | _ => operate M o (map (meaning M env) args)
  end.

Notation val M := (meaning M []).
Definition holds (M : model) (formula : term) := yes (val M formula).
