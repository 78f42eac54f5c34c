(** Problems, and what an exported theorem says of one. *)

From Syllog Require Export Meaning.

Record declaration := Declaration { symbol : positive; arity : nat; result : sort }.
(** The parameters are the bound variables of the body. *)
Record definition := Define { predicate : positive; parameters : nat; body : term }.

Record problem := Problem {
  declarations : list declaration;
  definitions : list definition;
  assertions : list term;
  asked : list term;
}.

Definition respects (ds : list declaration) (M : model) :=
  forall d args, In d ds -> length args = arity d ->
    is_of (opaque M) (result d) (assign M (Symbol (symbol d)) args).

(** Each predicate holds exactly where its body does. The claims are for all such relations, and so
    for the least ones, which docs/logic.md means. With no definitions, this is true of any [P]. *)
Definition solves (ds : list definition) (P : relations) :=
  forall d M args, In d ds -> predicates M = P -> length args = parameters d ->
    P (predicate d) args <-> yes (meaning M args (body d)).

(** A term for each asked variable, and the constraints on the variables in those terms. *)
Record answer := Answer { values : list term; constraints : list term }.

(** Some model meets the constraints and gives the answer's terms the values [vs]. *)
Definition covers ds P (vs : list value) (a : answer) :=
  exists M, predicates M = P /\ respects ds M /\
    All (holds M) (constraints a) /\ map (val M) (values a) = vs.

(** The asked variables have the values [vs] in some model of the problem. *)
Definition solution q P vs := covers (declarations q) P vs (Answer (asked q) (assertions q)).

(** In an answer, the sort of a variable is one of the constraints. *)
Definition functions q := filter (fun d => negb (arity d =? 0)) (declarations q).

Definition unsatisfiable q := forall P, solves (definitions q) P -> ~ exists vs, solution q P vs.
Definition satisfiable q := forall P, solves (definitions q) P -> exists vs, solution q P vs.

(** Each answer covers some values, and all that it covers are solutions. *)
Definition has_answers q (answers : list answer) :=
  forall P, solves (definitions q) P -> forall a, In a answers ->
    (exists vs, covers (functions q) P vs a) /\
    (forall vs, covers (functions q) P vs a -> solution q P vs).

(** Besides, every solution is covered: the problem is equivalent to its answers. *)
Definition has_exactly q (answers : list answer) :=
  has_answers q answers /\
  forall P, solves (definitions q) P -> forall vs,
    solution q P vs -> Any (covers (functions q) P vs) answers.

(** A variable or function, given by closed terms: the first row with the arguments, or else the
    default. *)
Record entry := Entry { key : unknown; rows : list (list term * term); default : term }.
(** A finite model. Each opaque sort has the members of a set. *)
Record interpretation := Interpretation { entries : list entry; domains : list (name * term) }.

Definition unknown_eqb a b :=
  match a, b with
  | Symbol f, Symbol g => Pos.eqb f g
  | Witness n, Witness m => N.eqb n m
  | _, _ => false
  end.

Definition entry_of I u := find (fun e => unknown_eqb (key e) u) (entries I).
Definition domain_of I n := option_map snd (find (fun d => Pos.eqb (fst d) n) (domains I)).

Definition look_up (rows : list (list value * value)) default args :=
  fold_right (fun row rest => if every2 equal args (fst row) then snd row else rest) default rows.

Definition model_of (I : interpretation) (P : relations) : model :=
  let value := val (Model (fun _ _ => empty) (fun _ _ => False) P) in
  {| assign u :=
       match entry_of I u with
       | Some e =>
           look_up (map (fun row => (map value (fst row), value (snd row))) (rows e))
             (value (default e))
       | None => fun _ => empty
       end;
     opaque n v := match domain_of I n with Some d => member v (value d) | None => False end;
     predicates := P |}.

Definition satisfied_by q (I : interpretation) :=
  forall P, solves (definitions q) P ->
    respects (declarations q) (model_of I P) /\ All (holds (model_of I P)) (assertions q).

Lemma satisfied_satisfiable q I : satisfied_by q I -> satisfiable q.
Proof. intros H P [R A]%H. eexists. exists (model_of I P). now repeat split. Qed.
