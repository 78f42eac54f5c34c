(** Reads the words of an exported certificate. docs/coq.md gives the encoding.
    No proof rests on it: whatever it reads is replayed. *)

From Coq Require PrimInt63.
From Syllog Require Export Trace.
From Syllog Require Import Finite.
Import PrimInt63.

Definition words := list PrimInt63.int.

(** A word has nine groups of seven bits, the lowest first. A group has six bits of a number, and
    above them a bit that is set if the number goes on. *)
Local Fixpoint prepend (bits : nat) (w : PrimInt63.int) (n : N) : N :=
  match bits with
  | O => n
  | S bits =>
      (if PrimInt63.eqb (land w 1) 0 then N.double else N.succ_double) (prepend bits (lsr w 1) n)
  end.

Local Fixpoint unpack (groups : nat) (w : PrimInt63.int) (later : list N) : list N :=
  match groups with
  | O => later
  | S groups =>
      let later := unpack groups (lsr w 7) later in
      if PrimInt63.eqb (land w 64) 0 then prepend 6 w 0%N :: later
      else prepend 6 w (hd 0%N later) :: tl later
  end.

Local Definition numbers_of (chunks : list words) : list N :=
  fold_right (fun row later => fold_right (unpack 9) later row) [] chunks.

Definition parser A := list N -> option (A * list N).

Local Definition ret {A} (x : A) : parser A := fun l => Some (x, l).
Local Definition fail {A} : parser A := fun _ => None.
Local Definition lift {A} (o : option A) : parser A :=
  match o with Some x => ret x | None => fail end.
Local Notation "x <- p ;; r" := (fun l => match p l with Some (x, l) => r l | None => None end)
  (at level 61, p at next level, right associativity).

Local Definition natural : parser N := fun l => match l with n :: l => Some (n, l) | [] => None end.

(** A count or a place. The bound keeps a damaged one from filling the memory in unary. *)
Local Definition small : parser nat :=
  n <- natural ;; (if (n <? 4194304)%N then ret (N.to_nat n) else fail).
Local Definition index : parser positive := n <- natural ;; ret (N.succ_pos n).
Local Definition code : parser positive :=
  n <- natural ;; match n with Npos p => ret p | _ => fail end.

Local Definition repeated {S} (f : S -> parser S) (s : S) : parser S :=
  n <- natural ;; (fun l =>
    require (n <? 4294967296)%N in
    N.iter n (fun o => let? (s, l) := o in f s l) (Some (s, l))).

Local Definition many {A} (p : parser A) : parser (list A) :=
  xs <- repeated (fun xs => x <- p ;; ret (x :: xs)) [] ;; ret (rev' xs).

(** A table whose entries refer to earlier ones. *)
Local Definition table {A} (p : trie A -> parser A) : parser (trie A) :=
  r <- repeated (fun s => x <- p (snd s) ;; ret (Pos.succ (fst s), put (fst s) x (snd s)))
    (xH, Leaf) ;;
  ret (snd r).

Local Definition from {A} (t : trie A) : parser A := k <- index ;; lift (get k t).

Local Definition a_sort (sorts : trie sort) : parser sort :=
  tag <- natural ;;
  match tag with
  | 0 => ret AnySort
  | 1 => ret IntSort
  | 2 => s <- from sorts ;; ret (SetOf s)
  | 3 => c <- code ;; ss <- many (from sorts) ;; ret (Built c ss)
  | 4 => ss <- many (from sorts) ;; ret (Either ss)
  | 5 => n <- code ;; ret (Opaque n)
  | _ => fail
  end%N.

Local Definition plain_operators :=
  [Enumerate; Union; Intersection; Difference; Interval; Cardinality; Sum; Product; Quotient; Ite;
   Not; And; Or; Iff; Equal; Distinct; Member; Subset; AtMost].

Local Definition an_operator (sorts : trie sort) : parser op :=
  tag <- natural ;;
  match tag with
  | 19 => s <- from sorts ;; ret (Is s)
  | 20 => f <- code ;; ret (Apply (Symbol f))
  | 21 => n <- natural ;; ret (Apply (Witness n))
  | 22 => i <- small ;; ret (Bound i)
  | 23 => n <- natural ;; ret (Integer (Z.of_N n))
  | 24 => n <- natural ;; ret (Integer (- Z.of_N n))
  | 25 => c <- code ;; ret (Construct c)
  | 26 => n <- small ;; ret (Exists n)
  | 27 => n <- small ;; ret (Comprehension n)
  | 28 => p <- code ;; ret (Call p)
  | _ => lift (nth_error plain_operators (N.to_nat (N.min tag 19)))
  end%N.

(** What a Term record must meet. *)
Definition is_allowed (q : problem) o args :=
  takes o args &&&
  match o with
  | Apply (Symbol f) =>
      match declaration_of (declarations q) f with
      | Some d => Nat.eqb (length args) (arity d)
      | None => false
      end
  | Call p =>
      match definition_of (definitions q) p with
      | Some d => Nat.eqb (length args) (parameters d)
      | None => false
      end
  | Comprehension n => is_finite n (tl args)
  | _ => true
  end.

Local Definition a_term q sorts (terms : trie term) : parser term :=
  o <- an_operator sorts ;; args <- many (from terms) ;;
  (if is_allowed q o args then ret (Node o args) else fail).

Section Proofs.
  Variables (sorts : trie sort) (terms : trie term).
  Let term_ := from terms.

  Local Definition a_literal : parser (term * bool) :=
    n <- natural ;; t <- lift (get (N.succ_pos (N.div2 n)) terms) ;; ret (t, N.even n).

  Local Definition an_inference : parser inference :=
    tag <- natural ;;
    match tag with
    | 0 => place <- small ;; ret (Assume place)
    | 1 => r <- small ;; ts <- many term_ ;; ss <- many (from sorts) ;; ret (Rule r ts ss)
    | 2 => ls <- many a_literal ;; hints <- many index ;; ret (Derive ls hints)
    | _ => fail
    end%N.

  Definition a_refutation : parser refutation :=
    is <- many an_inference ;; k <- index ;; ret (Refutation is k).
  Definition some_denials : parser denials :=
    many (place <- small ;; r <- a_refutation ;; ret (place, r)).

  Local Definition an_entry : parser entry :=
    o <- an_operator sorts ;;
    rs <- many (args <- many term_ ;; v <- term_ ;; ret (args, v)) ;;
    v <- term_ ;;
    match o with Apply u => ret (Entry u rs v) | _ => fail end.

  Local Definition an_interpretation : parser interpretation :=
    es <- many an_entry ;; ds <- many (n <- code ;; d <- term_ ;; ret (n, d)) ;;
    ret (Interpretation es ds).

  Local Definition a_move : parser move :=
    tag <- natural ;;
    match tag with
    | 0 =>
        r <- small ;; place <- small ;; n <- natural ;; lhs <- many term_ ;; more <- many term_ ;;
        ret (Rewrite r place n (hd_error lhs) more)
    | 1 => f <- term_ ;; ret (Split f)
    | 2 => r <- a_refutation ;; ret (Refute r)
    | 3 => place <- small ;; m <- an_interpretation ;; ds <- some_denials ;; ret (Accept place m ds)
    | 4 => ret Skip
    | _ => fail
    end%N.

  Definition some_moves : parser (list move) := many a_move.
End Proofs.

(** Whether the words are a table of sorts, a table of terms and a proof, and the proof passes. *)
Definition passes {A} (q : problem) (chunks : list words)
    (proof : trie sort -> trie term -> parser A) (check : A -> bool) : bool :=
  match (sorts <- table a_sort ;; terms <- table (a_term q sorts) ;; proof sorts terms)
    (numbers_of chunks) with
  | Some (x, padding) => every (N.eqb 0) padding &&& check x
  | None => false
  end.

Lemma passes_spec {A} q chunks proof (check : A -> bool) :
  passes q chunks proof check = true -> exists x, check x = true.
Proof.
  unfold passes. intro H.
  match type of H with match ?o with _ => _ end = _ => destruct o as [[x padding]|] end; [|easy].
  exists x. now destruct every.
Qed.
