(** The checkers, each with the theorem that what it accepts is true. *)

From Syllog Require Export Decode.

Definition check_refutation q cert :=
  passes q cert a_refutation (refutes (declarations q) (definitions q) (assertions q)).

Theorem by_refutation q cert : check_refutation q cert = true -> unsatisfiable q.
Proof.
  intros [r H]%passes_spec P S (vs & M & <- & R & A & _). exact (refutes_sound _ _ _ r M H R S A).
Qed.

Definition check_model q I cert :=
  passes q cert some_denials (verifies (declarations q) (definitions q) (assertions q) I).

Theorem by_model q I cert : check_model q I cert = true -> satisfied_by q I.
Proof. intros [denied H]%passes_spec P. exact (verifies_sound _ _ _ _ _ P H). Qed.

Definition check_trace q answers wants_all cert :=
  passes q cert some_moves (traces q answers wants_all).

Theorem by_partial_trace q answers cert : check_trace q answers false cert = true ->
  has_answers q answers.
Proof. intros [moves H]%passes_spec P S. exact (proj1 (traces_spec q answers P S _ _ H)). Qed.

Theorem by_trace q answers cert : check_trace q answers true cert = true -> has_exactly q answers.
Proof.
  intros [moves H]%passes_spec. split; intros P S; destruct (traces_spec q answers P S _ _ H); auto.
Qed.

Theorem by_empty_trace q cert : check_trace q [] true cert = true -> unsatisfiable q.
Proof. intros [_ H]%by_trace P S [vs X]. exact (H P S vs X). Qed.

Theorem by_derivation q cert : check_trace q [Answer [] []] false cert = true -> satisfiable q.
Proof. intros H%by_partial_trace P S. destruct (H P S _ (in_eq _ _)) as [[vs C] R]. eauto. Qed.
