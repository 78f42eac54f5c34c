(** Which terms are well formed. Soundness does not rest on this, since every term has a meaning:
    it makes the replay refuse what syllog-check refuses. *)

From Syllog Require Export Scope.

Definition is_formula t :=
  match head t with
  | Not | And | Or | Iff | Equal | Distinct | Member | Subset | AtMost | Is _ | Exists _ | Call _ =>
      true
  | _ => false
  end.

Definition is_value t := negb (is_formula t).

(** Whether the arguments are of the number and the kinds that the operator takes. *)
Definition takes (o : op) (args : list term) :=
  let exactly kinds := every2 (fun kind t => kind t) kinds args in
  match o with
  | Apply (Witness _) | Bound _ | Integer _ => is_nil args
  | Apply _ | Construct _ | Enumerate | Sum | Distinct | Call _ => every is_value args
  | And | Or | Exists _ => every is_formula args
  | Comprehension _ => match args with e :: cs => is_value e &&& every is_formula cs | _ =>
      false end
  | Cardinality | Is _ => exactly [is_value]
  | Not => exactly [is_formula]
  | Iff => exactly [is_formula; is_formula]
  | Ite => exactly [is_formula; is_value; is_value]
  | _ => exactly [is_value; is_value]
  end.

Fixpoint well_formed t := let 'Node o args := t in takes o args &&& every well_formed args.

Definition is_sentence t := is_formula t &&& well_formed t &&& closed t.

Fixpoint is_transparent s :=
  match s with
  | Opaque _ => false
  | SetOf s => is_transparent s
  | Built _ l | Either l => every is_transparent l
  | _ => true
  end.

(** Whether the term holds no symbol, witness or opaque sort. *)
Fixpoint is_ground t :=
  let 'Node o args := t in
  match o with Apply _ => false | Is s => is_transparent s | _ => true end &&& every is_ground args.
