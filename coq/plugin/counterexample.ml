(* The solver's model, in the user's names. *)

open Pp
open Reify

(* The members of a set as the solver prints it. A run of integers is [low..high]. *)
let members text =
  let expand item =
    match List.map int_of_string_opt (String.split_on_char '.' item) with
    | [ Some low; None; Some high ] -> List.init (high - low + 1) (fun i -> string_of_int (low + i))
    | _ -> [ item ]
  in
  if String.length text < 2 || text.[0] <> '{' then []
  else
    String.split_on_char ',' (String.sub text 1 (String.length text - 2))
    |> List.map String.trim |> List.concat_map expand

let describe (st : state) bindings =
  let show = Printer.pr_leconstr_env st.env st.sigma in
  let value symbol = List.assoc_opt (Mlss.name symbol) bindings in
  let valued symbol (table : table) =
    List.filter_map
      (fun (term, i) -> Option.map (fun v -> (term, v)) (value (symbol i)))
      (List.rev table.met)
  in
  let unnamed = Hashtbl.create 8 in
  let world (w : world) =
    let elements = valued (Formula.element_symbol w.number) w.elements in
    (* An element has the name of the first term with its value. *)
    let first v = Option.map fst (List.find_opt (fun (_, other) -> other = v) elements) in
    let name v =
      match first v with
      | Some term -> show term
      | None ->
          if not (Hashtbl.mem unnamed (w.number, v)) then
            Hashtbl.add unnamed (w.number, v) (Hashtbl.length unnamed + 1);
          str "?" ++ int (Hashtbl.find unnamed (w.number, v))
    in
    let repeated (term, v) =
      match first v with
      | Some other when other != term -> Some (show term ++ str " = " ++ show other)
      | _ -> None
    in
    let set (term, v) =
      show term ++ str " = {" ++ prlist_with_sep pr_comma name (members v) ++ str "}"
    in
    List.filter_map repeated elements @ List.map set (valued (Formula.set_symbol w.number) w.sets)
  in
  let other (term, i) =
    let a, b = Formula.other_symbols i in
    show term ++ str (if value a = value b then " is true" else " is false")
  in
  let facts = List.concat_map world st.worlds @ List.rev_map other st.others.met in
  str "syllog: found a counterexample (elements differ unless it equates them)"
  ++ prlist (fun fact -> fnl () ++ str "  " ++ hov 2 fact) facts
