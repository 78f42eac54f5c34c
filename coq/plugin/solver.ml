(* Gets the certificate for a problem, from the store or else from the program [syllog]. *)

type outcome =
  | Refuted of Uint63.t array
  | Satisfied of (string * string) list  (** The name and the value of each symbol. *)
  | Failed of string

let store =
  Goptions.declare_stringopt_option_and_ref ~depr:false ~key:[ "Syllog"; "Store" ]

let timeout = Goptions.declare_nat_option_and_ref ~depr:false ~key:[ "Syllog"; "Timeout" ] ~value:60
let program () = Option.default "syllog" (Sys.getenv_opt "SYLLOG")

let read path =
  let channel = open_in_bin path in
  Fun.protect ~finally:(fun () -> close_in channel) (fun () ->
      really_input_string channel (in_channel_length channel))

let write path text =
  let channel = open_out_bin path in
  Fun.protect ~finally:(fun () -> close_out channel) (fun () -> output_string channel text)

let with_file suffix use =
  let path = Filename.temp_file "syllog" suffix in
  Fun.protect ~finally:(fun () -> if Sys.file_exists path then Sys.remove path) (fun () -> use path)

let lines text = List.filter (( <> ) "") (List.map String.trim (String.split_on_char '\n' text))

(* What the program printed, or why it failed. *)
let run arguments =
  with_file ".out" @@ fun stdout ->
  with_file ".err" @@ fun stderr ->
  match Sys.command (Filename.quote_command (program ()) ~stdout ~stderr arguments) with
  | 0 -> Ok (read stdout)
  | 126 | 127 ->
      Error ("cannot run " ^ program () ^ ". Put it on the PATH, or name it in the variable SYLLOG")
  | _ -> Error ("no answer from the solver: " ^ String.trim (read stderr))

let words source text =
  match List.map Int64.of_string_opt (lines text) with
  | words when List.mem None words -> Failed (source ^ " is no certificate")
  | words -> Refuted (Array.of_list (List.filter_map (Option.map Uint63.of_int64) words))

let binding line =
  match List.map String.trim (String.split_on_char '=' line) with
  | [ name; value ] -> Some (name, value)
  | _ -> None

let solve problem ~keep =
  with_file ".mlss" @@ fun file ->
  with_file ".cert" @@ fun cert ->
  write file problem;
  let limit = if timeout () = 0 then [] else [ "--timeout"; string_of_int (timeout ()) ] in
  match Result.map lines (run ([ "solve"; file; "--cert"; cert ] @ limit)) with
  | Error why -> Failed why
  | Ok ("sat" :: bindings) -> Satisfied (List.filter_map binding bindings)
  | Ok _ -> (
      match run [ "export"; "--to"; "coq"; "--words"; file; cert ] with
      | Error why -> Failed why
      | Ok text -> keep text; words "the solver's output" text)

(* The file of the store for a problem. Renaming a variable of the goal does not change it. *)
let stored problem =
  let name = Digest.to_hex (Digest.string problem) ^ ".words" in
  Option.map (fun folder -> Filename.concat folder name) (store ())

(* Several runs of coqc may share a store, so a file appears there whole or not at all. *)
let save path text =
  let folder = Filename.dirname path in
  (try Sys.mkdir folder 0o777 with Sys_error _ when Sys.file_exists folder -> ());
  let partial, channel = Filename.open_temp_file ~perms:0o666 ~temp_dir:folder "partial" ".tmp" in
  output_string channel text;
  close_out channel;
  Sys.rename partial path

let certificate problem =
  try
    match stored problem with
    | Some path when Sys.file_exists path -> words path (read path)
    | Some path -> solve problem ~keep:(save path)
    | None -> solve problem ~keep:ignore
  with Sys_error why -> Failed why
