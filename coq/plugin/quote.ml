(* Formulas, worlds and certificates as Coq terms. *)

open EConstr
open Formula
open Reify

let app name args = applist (global name, args)

let rec positive n =
  if n = 1 then global "num.pos.xH"
  else app (if n land 1 = 0 then "num.pos.xO" else "num.pos.xI") [ positive (n lsr 1) ]

let rec nat n = if n = 0 then global "num.nat.O" else app "num.nat.S" [ nat (n - 1) ]

let list typ items =
  let cons x rest = app "core.list.cons" [ typ; x; rest ] in
  List.fold_right cons items (app "core.list.nil" [ typ ])

(* The constructor at this place, counted from 1, of a registered type. *)
let build typ place args =
  applist (mkConstruct (Globnames.destIndRef (Coqlib.lib_ref ("syllog." ^ typ)), place), args)

let rec set_term s =
  let build = build "set_term" in
  match s with
  | Named i -> build 1 [ positive i ]
  | Nothing -> build 2 []
  | Single i -> build 3 [ positive i ]
  | Couple (i, j) -> build 4 [ positive i; positive j ]
  | Either (s, t) -> build 5 [ set_term s; set_term t ]
  | Common (s, t) -> build 6 [ set_term s; set_term t ]
  | Except (s, t) -> build 7 [ set_term s; set_term t ]

let atom a =
  let build = build "atom" in
  match a with
  | Has (i, s) -> build 1 [ positive i; set_term s ]
  | Identical (i, j) -> build 2 [ positive i; positive j ]
  | Equal (s, t) -> build 3 [ set_term s; set_term t ]
  | Alike (s, t) -> build 4 [ set_term s; set_term t ]
  | Included (s, t) -> build 5 [ set_term s; set_term t ]
  | Separate (s, t) -> build 6 [ set_term s; set_term t ]
  | Occupied s -> build 7 [ set_term s ]

let rec formula p =
  let build = build "formula" in
  match p with
  | Atom (world, a) -> build 1 [ nat world; atom a ]
  | Other i -> build 2 [ positive i ]
  | Truth -> build 3 []
  | Falsity -> build 4 []
  | Not p -> build 5 [ formula p ]
  | And (p, q) -> build 6 [ formula p; formula q ]
  | Or (p, q) -> build 7 [ formula p; formula q ]
  | Implies (p, q) -> build 8 [ formula p; formula q ]
  | Iff (p, q) -> build 9 [ formula p; formula q ]

let formulas ps = list (global "syllog.formula") (List.map formula ps)
let symbols numbers = list (global "num.pos.type") (List.map positive numbers)

let worlds ws =
  let world w =
    app "syllog.World"
      [ w.theory; list w.element (terms w.elements); list w.collection (terms w.sets) ]
  in
  list (global "syllog.world") (List.map world ws)

(* The kernel recurses over a list, so the words come in rows of this length. *)
let row = 500

let certificate (words : Uint63.t array) =
  let part k =
    Array.to_list (Array.sub words (k * row) (min row (Array.length words - (k * row))))
  in
  let quote k = list (global "syllog.word") (List.map mkInt (part k)) in
  list (global "syllog.words") (List.init ((Array.length words + row - 1) / row) quote)
