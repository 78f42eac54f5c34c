(* Reads a goal and its hypotheses as formulas. A term that it does not know becomes a variable.
   It is not trusted: the kernel compares what the formulas denote with the goal. *)

open EConstr
open Formula

(* Terms, numbered from 1 in the order in which they were met. *)
type table = { mutable met : (constr * int) list }

type world = {
  number : int;
  library : string;
  theory : constr;
  element : constr;
  collection : constr;
  elements : table;
  sets : table;
}

type state = {
  env : Environ.env;
  sigma : Evd.evar_map;
  mutable worlds : world list;
  others : table;
}

let terms table = List.rev_map fst table.met
let size table = match table.met with [] -> 0 | (_, last) :: _ -> last
let convertible st a b = eq_constr st.sigma a b || Reductionops.is_conv st.env st.sigma a b

let index st table term =
  let term = Termops.strip_outer_cast st.sigma term in
  match List.find_opt (fun (other, _) -> eq_constr_nounivs st.sigma term other) table.met with
  | Some (_, i) -> i
  | None ->
      table.met <- (term, size table + 1) :: table.met;
      size table

let global name =
  of_constr (UnivGen.constr_of_monomorphic_global (Global.env ()) (Coqlib.lib_ref name))
let is st name term = Coqlib.has_ref name && isRefX st.sigma (Coqlib.lib_ref name) term
let split st term = decompose_app st.sigma (Termops.strip_outer_cast st.sigma term)

(* The library of a type of sets, and the arguments of its theory. An alias is unfolded. *)
let rec set_type st typ =
  let head, args = split st typ in
  match (kind st.sigma head, args) with
  | _, [ _ ] when is st "syllog.ensemble.type" head -> Some ("ensemble", args)
  | _, [ _; _; _ ] when is st "syllog.gset.type" head -> Some ("gset", args)
  | Constr.Const (name, univs), _ -> (
      match Environ.constant_opt_value_in st.env (name, EInstance.kind st.sigma univs) with
      | Some body -> set_type st (Reductionops.beta_applist st.sigma (of_constr body, args))
      | None -> None)
  | _ -> None

let world_for st (library, args) =
  let collection = applist (global ("syllog." ^ library ^ ".type"), args) in
  let is_it w = w.library = library && convertible st w.collection collection in
  match List.find_opt is_it st.worlds with
  | Some w -> w
  | None ->
      let number = List.length st.worlds in
      if number >= most_worlds then
        CErrors.user_err
          Pp.(str "syllog: the goal has more than " ++ int most_worlds ++ str " types of sets.");
      let theory = applist (global ("syllog." ^ library ^ ".theory"), args) in
      let element = List.hd args in
      let elements = { met = [] } and sets = { met = [] } in
      let w = { number; library; theory; element; collection; elements; sets } in
      st.worlds <- st.worlds @ [ w ];
      w

let world_of st typ = Option.map (world_for st) (set_type st typ)
let element st w = index st w.elements

(* The name of a term's operator in a library, and its arguments. *)
let operator st library names term =
  let head, args = split st term in
  (List.find_opt (fun name -> is st ("syllog." ^ library ^ "." ^ name) head) names, args)

let rec set_term st w term =
  let names = [ "nothing"; "single"; "couple"; "either"; "common"; "except"; "add"; "subtract" ] in
  let name, args = operator st w.library names term in
  (* The operands come last, after the types and the instances. *)
  let skipped = if w.library = "ensemble" then 1 else if name = Some "single" then 3 else 2 in
  let set = set_term st w and single x = Single (element st w x) in
  match (name, List.filteri (fun place _ -> place >= skipped) args) with
  | Some "nothing", [] -> Nothing
  | Some "single", [ x ] -> single x
  | Some "couple", [ x; y ] -> Couple (element st w x, element st w y)
  | Some "either", [ s; t ] -> let s = set s in Either (s, set t)
  | Some "common", [ s; t ] -> let s = set s in Common (s, set t)
  | Some "except", [ s; t ] -> let s = set s in Except (s, set t)
  | Some "add", [ s; x ] -> let s = set s in Either (s, single x)
  | Some "subtract", [ s; x ] -> let s = set s in Except (s, single x)
  | _ -> Named (index st w.sets term)

let relation st w make s t =
  let s = set_term st w s in
  Atom (w.number, make s (set_term st w t))

let equal s t = Equal (s, t)
let included s t = Included (s, t)
let has st w x s = let i = element st w x in Atom (w.number, Has (i, set_term st w s))

let by_name st w name s t =
  match name with
  | "included" -> relation st w included s t
  | "alike" -> relation st w (fun s t -> Alike (s, t)) s t
  | "separate" -> relation st w (fun s t -> Separate (s, t)) s t
  | _ ->
      let denied =
        if w.library = "gset" then relation st w included t s else relation st w equal s t
      in
      And (relation st w included s t, Not denied)

(* An atom about sets. *)
let set_atom st term =
  let names = [ "has"; "included"; "alike"; "separate"; "strict"; "occupied" ] in
  let ensembles u = world_for st ("ensemble", [ u ]) in
  let of_library library typ read =
    match set_type st typ with
    | Some ((found, _) as key) when found = library -> Some (read (world_for st key))
    | _ -> None
  in
  match (operator st "ensemble" names term, fst (operator st "gset" names term)) with
  | (Some "has", [ u; s; x ]), _ -> Some (has st (ensembles u) x s)
  | (Some "occupied", [ u; s ]), _ ->
      let w = ensembles u in
      Some (Atom (w.number, Occupied (set_term st w s)))
  | (Some name, [ u; s; t ]), _ -> Some (by_name st (ensembles u) name s t)
  | (_, [ _; typ; _; x; s ]), Some "has" -> of_library "gset" typ (fun w -> has st w x s)
  | (_, [ _; order; _; _ ]), Some "strict"
    when fst (operator st "gset" names order) <> Some "included" -> None
  | (_, [ typ; _; s; t ]), Some name -> of_library "gset" typ (fun w -> by_name st w name s t)
  | (None, (_ :: _ as args)), None ->
      (* An ensemble applied to an element. *)
      let x, before = CList.sep_last args in
      let s = applist (fst (split st term), before) in
      of_library "ensemble" (Retyping.get_type_of st.env st.sigma s) (fun w -> has st w x s)
  | _ -> None

(* An equation. Elements are compared in a world of their type, which is made only if [may_add]. *)
let equation st ~may_add typ a b =
  let among w = let i = element st w a in Atom (w.number, Identical (i, element st w b)) in
  match world_of st typ with
  | Some w -> relation st w equal a b
  | None -> (
      match List.find_opt (fun w -> convertible st w.element typ) st.worlds with
      | Some w -> among w
      | None -> if may_add then among (world_for st ("ensemble", [ typ ])) else Truth)

let is_proposition st term = Sorts.is_prop (Retyping.get_sort_of st.env st.sigma term)

let rec formula st ~may_add term =
  let read = formula st ~may_add in
  let head, args = split st term in
  match (kind st.sigma term, args) with
  | Constr.Prod (_, p, q), _ when Vars.noccurn st.sigma 1 q && is_proposition st p ->
      let p = read p in
      Implies (p, read (Vars.lift (-1) q))
  | _, [] when is st "core.True.type" head -> Truth
  | _, [] when is st "core.False.type" head -> Falsity
  | _, [ p ] when is st "core.not.type" head -> Not (read p)
  | _, [ p; q ] when is st "core.and.type" head -> let p = read p in And (p, read q)
  | _, [ p; q ] when is st "core.or.type" head -> let p = read p in Or (p, read q)
  | _, [ p; q ] when is st "core.iff.type" head -> let p = read p in Iff (p, read q)
  | _, [ typ; a; b ] when is st "core.eq.type" head -> equation st ~may_add typ a b
  | _ -> ( match set_atom st term with Some p -> p | None -> Other (index st st.others term))

(* What is an element in one world may be a set, or an element too, in another. An equation of two
   such terms is one proposition with two readings, and a hypothesis says that they agree. *)
let bridges st =
  let found = ref [] and seen = Hashtbl.create 16 in
  let is_shared w =
    set_type st w.element <> None
    || List.exists (fun v -> v.number < w.number && convertible st v.element w.element) st.worlds
  in
  let bridge w (a, i) (b, j) =
    if i < j && not (Hashtbl.mem seen (w.number, i, j)) then begin
      Hashtbl.add seen (w.number, i, j) ();
      let reading = equation st ~may_add:true w.element a b in
      let proposition = applist (global "core.eq.type", [ w.element; a; b ]) in
      let proof = applist (global "syllog.iff_refl", [ proposition ]) in
      found := (Iff (Atom (w.number, Identical (i, j)), reading), proof) :: !found
    end
  in
  let rec saturate () =
    let before = Hashtbl.length seen in
    let pairs w = List.iter (fun a -> List.iter (bridge w a) w.elements.met) w.elements.met in
    List.iter pairs (List.filter is_shared st.worlds);
    if Hashtbl.length seen > before then saturate ()
  in
  saturate ();
  List.rev !found

(* The hypotheses, each with its proof, and the goal. *)
let sequent env sigma conclusion =
  let st = { env; sigma; worlds = []; others = { met = [] } } in
  if not (is_proposition st conclusion) then
    CErrors.user_err Pp.(str "syllog: the goal is no proposition.");
  let hypothesis declaration =
    let open Context.Named.Declaration in
    if is_proposition st (get_type declaration) then
      Some (get_type declaration, mkVar (get_id declaration))
    else None
  in
  let context = List.filter_map hypothesis (List.rev (named_context env)) in
  (* A first reading finds the types of sets, so that an equation of elements joins their world. *)
  List.iter (fun p -> ignore (formula st ~may_add:false p)) (List.map fst context @ [ conclusion ]);
  let hypotheses = List.map (fun (p, proof) -> (formula st ~may_add:true p, proof)) context in
  let goal = formula st ~may_add:true conclusion in
  let bridges = bridges st in
  (st, hypotheses @ bridges, goal)
