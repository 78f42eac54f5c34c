(* A sequent as an MLSS file, which the solver reads as [Reflect.problem_of]. No name of the user's
   is in it: the symbol with number n is called vn. *)

open Formula
module Symbols = Set.Make (Int)

let name symbol = "v" ^ string_of_int symbol

(* The text, and the symbols in it. *)
let problem hypotheses goal =
  let out = Buffer.create 1024 and used = ref Symbols.empty in
  let text = Buffer.add_string out in
  let symbol n = used := Symbols.add n !used; text (name n) in
  let infix left a sign right b = text "("; left a; text (" " ^ sign ^ " "); right b; text ")" in
  let element world i = symbol (element_symbol world i) in
  let rec set world s =
    let both s sign t = infix (set world) s sign (set world) t in
    match s with
    | Named i -> symbol (set_symbol world i)
    | Nothing -> text "{}"
    | Single i -> text "{"; element world i; text "}"
    | Couple (i, j) -> text "{"; element world i; text ", "; element world j; text "}"
    | Either (s, t) -> both s "union" t
    | Common (s, t) -> both s "inter" t
    | Except (s, t) -> both s "\\" t
  in
  let atom world a =
    let both s sign t = infix (set world) s sign (set world) t in
    match a with
    | Has (i, s) -> infix (element world) i "in" (set world) s
    | Identical (i, j) -> infix (element world) i "=" (element world) j
    | Equal (s, t) | Alike (s, t) -> both s "=" t
    | Included (s, t) -> both s "<=" t
    | Separate (s, t) -> both (Common (s, t)) "=" Nothing
    | Occupied s -> both s "!=" Nothing
  in
  let rec formula = function
    | Atom (world, a) -> atom world a
    | Other i -> let a, b = other_symbols i in infix symbol a "=" symbol b
    | Truth -> text "true"
    | Falsity -> text "false"
    | Not p -> text "(not "; formula p; text ")"
    | And (p, q) -> infix formula p "and" formula q
    | Or (p, q) -> infix formula p "or" formula q
    | Implies (p, q) -> infix formula p "implies" formula q
    | Iff (p, q) -> infix formula p "iff" formula q
  in
  List.iter (fun p -> text "assume "; formula p; text ".\n") hypotheses;
  text "satisfy ";
  formula (Not goal);
  let symbols = Symbols.elements !used in
  List.iter
    (fun s -> text "\n  and "; infix symbol s "<=" symbol s)
    (List.filter is_set_symbol symbols);
  text ".\n";
  (Buffer.contents out, symbols)
