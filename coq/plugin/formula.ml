(* A goal as data. The types are those of theories/Tactic/Goals.v, constructor for constructor. *)

type set_term =
  | Named of int
  | Nothing
  | Single of int
  | Couple of int * int
  | Either of set_term * set_term
  | Common of set_term * set_term
  | Except of set_term * set_term

type atom =
  | Has of int * set_term
  | Identical of int * int
  | Equal of set_term * set_term
  | Alike of set_term * set_term
  | Included of set_term * set_term
  | Separate of set_term * set_term
  | Occupied of set_term

type t =
  | Atom of int * atom
  | Other of int
  | Truth
  | Falsity
  | Not of t
  | And of t * t
  | Or of t * t
  | Implies of t * t
  | Iff of t * t

(* The numbers of symbols, as theories/Tactic/Reflect.v assigns them. *)

let most_worlds = 32

let rec place world i = if world = 0 then 2 * i else (2 * place (world - 1) i) + 1
let element_symbol world i = 4 * place world i
let set_symbol world i = element_symbol world i + 1
let other_symbols i = ((8 * i) + 2, (8 * i) + 6)
let is_set_symbol symbol = symbol land 1 = 1
