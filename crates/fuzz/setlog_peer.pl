% Makes your own copy of {log} a peer for `syllog fuzz`.
%
% usage: syllog fuzz --setlog-peer 'swipl setlog_peer.pl FOLDER'
%
% It reads the path of a problem from each line, and answers `sat`, `unsat` or `unknown`.

:- initialization(main, main).

milliseconds(300).

main([Folder]) :-
    working_directory(_, Folder),
    with_output_to(string(_), consult('setlog.pl')),
    prompt(_, ''),
    tmp_file(clauses, Scratch),
    serve(Scratch).

serve(Scratch) :-
    read_line_to_string(user_input, Path),
    (   Path == end_of_file
    ->  true
    ;   forall(verdict(Path, Scratch, Word), writeln(Word)),
        flush_output,
        serve(Scratch)
    ).

% {log} prints a warning where its answer may be wrong, so only a silent answer counts.
verdict(Path, Scratch, Word) :-
    catch(with_output_to(string(Said), ask(Path, Scratch, Result)), _, fail),
    Said == "",
    memberchk(Result-Word, [success-sat, failure-unsat]),
    !.
verdict(_, _, unknown).

ask(Path, Scratch, Result) :-
    read_file_to_string(Path, Text, []),
    once(sub_string(Text, Before, _, After, "?- ")),
    sub_string(Text, 0, Before, _, Clauses),
    sub_string(Text, _, After, 0, Query),
    term_string(Goal, Query),
    setup_call_cleanup(open(Scratch, write, Out), write(Out, Clauses), close(Out)),
    call_cleanup(with_output_to(string(_), setlog_consult(Scratch)), delete_file(Scratch)),
    milliseconds(Limit),
    rsetlog(Goal, Limit, _, Result, []).
