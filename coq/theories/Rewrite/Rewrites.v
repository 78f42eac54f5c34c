(** Every rewrite rule, in the order of its code. An entry cannot be made without its proof.
    A name that Coq or its library has taken ends in an underscore. *)

From Syllog Require Export Formulas Equations Members Operators Bind.

Inductive proved_rewrite :=
| Equivalence (r : rewriter) (proof : equivalence r)
| Elimination r (proof : eliminates r).

Definition rewrites : list proved_rewrite := [
  Equivalence all all_equivalence;
  Equivalence any any_equivalence;
  Equivalence both both_equivalence;
  Equivalence exists_ exists_equivalence;
  Equivalence call_ call_equivalence;
  Equivalence compute_ compute_equivalence;
  Equivalence sort_ sort_equivalence;
  Equivalence same_ same_equivalence;
  Equivalence differ differ_equivalence;
  Equivalence occurs occurs_equivalence;
  Elimination bind bind_equivalence;
  Equivalence decompose decompose_equivalence;
  Equivalence set_equal set_equal_equivalence;
  Equivalence set_unify set_unify_equivalence;
  Equivalence apart apart_equivalence;
  Equivalence listed listed_equivalence;
  Equivalence unlisted unlisted_equivalence;
  Equivalence insert_ insert_equivalence;
  Equivalence operands operands_equivalence;
  Equivalence include include_equivalence;
  Equivalence disjoint disjoint_equivalence;
  Equivalence simplify simplify_equivalence;
  Equivalence remove_ remove_equivalence;
  Equivalence peel peel_equivalence;
  Equivalence within within_equivalence
].
