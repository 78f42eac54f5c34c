(* The tactic: reads the goal, gets a certificate, and gives the kernel a proof by reflection. *)

open EConstr
open Reify

let fail message = Tacticals.tclFAIL message

let close st conclusion hypotheses goal problem symbols words =
  let env = st.env and app = Quote.app in
  let worlds = Quote.worlds st.worlds and others = Quote.list mkProp (terms st.others) in
  let assumed = Quote.formulas (List.map fst hypotheses) and goal = Quote.formula goal in
  let evidence = [ Quote.symbols symbols; assumed; goal; Quote.certificate words ] in
  (* For the universes of the user's types. *)
  let sigma, _ = Typing.type_of env st.sigma worlds in
  let boolean = global "core.bool.type" and yes = global "core.bool.true" in
  let accepted = app "syllog.proves" evidence and refl = app "core.eq.refl" [ boolean; yes ] in
  let statement =
    List.fold_right
      (fun (_, proof) rest -> mkArrowR (Retyping.get_type_of env sigma proof) rest)
      hypotheses conclusion
  in
  let denoted = app "syllog.sequent" [ worlds; others; assumed; goal ] in
  (* The kernel repeats both tests at Qed. Here they make the tactic fail, and not the Qed. *)
  if not (Reductionops.is_conv env sigma denoted statement) then
    fail Pp.(str "syllog: an operation in the goal is not the library's own")
  else if not (eq_constr sigma (Vnorm.cbv_vm env sigma accepted boolean) yes) then
    let source = Option.default "the solver's output" (Solver.stored problem) in
    fail Pp.(str "syllog: the certificate is rejected: " ++ str source)
  else
    let run = mkCast (refl, Constr.VMcast, app "core.eq.type" [ boolean; accepted; yes ]) in
    let proof = app "syllog.proves_sound" ((worlds :: others :: evidence) @ [ refl; run ]) in
    Proofview.tclTHEN (Proofview.Unsafe.tclEVARS sigma)
      (Tactics.exact_no_check
        (applist (mkCast (proof, Constr.DEFAULTcast, statement), List.map snd hypotheses)))

let tactic =
  Proofview.Goal.enter @@ fun gl ->
  let sigma = Proofview.Goal.sigma gl in
  let conclusion = Proofview.Goal.concl gl in
  let st, hypotheses, goal = Reify.sequent (Proofview.Goal.env gl) sigma conclusion in
  let problem, symbols = Mlss.problem (List.map fst hypotheses) goal in
  match Solver.certificate problem with
  | Solver.Refuted words -> close st conclusion hypotheses goal problem symbols words
  | Solver.Satisfied bindings -> fail (Counterexample.describe st bindings)
  | Solver.Failed why -> fail Pp.(str "syllog: " ++ str why)
