//! `syllog repl` on a pseudo-terminal.
#![cfg(unix)]

use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

use crate::support::{Folder, SYLLOG};

/// Only so that a prompt that never comes fails the test.
const PATIENCE_MS: u64 = 30_000;

fn start(folder: &Folder) -> PtySession {
    let mut command = Command::new(SYLLOG);
    command.arg("repl").current_dir(folder.path(""));
    command.env("XDG_STATE_HOME", folder.path("state")).env("TERM", "xterm");
    spawn_command(command, Some(PATIENCE_MS)).unwrap()
}

/// Waits for a prompt, types a line, and waits for what must follow.
#[track_caller]
fn exchange(terminal: &mut PtySession, prompt: &str, typed: &str, expected: &str) {
    terminal.exp_string(prompt).unwrap();
    terminal.send_line(typed).unwrap();
    terminal.exp_string(expected).unwrap();
}

#[test]
fn answers_come_on_request_and_the_history_outlives_the_run() {
    let folder = Folder::with(&[]);
    let terminal = &mut start(&folder);
    exchange(terminal, "?- ", "help.", "Ctrl-C");
    exchange(terminal, "?- ", "unn(A,B,C).", "did you mean");
    exchange(terminal, "?- ", "X in {a,b,c} &", "\n");
    exchange(terminal, "|  ", "X neq b.", "X = a");
    exchange(terminal, "Another?", "", "X = c");
    exchange(terminal, "Another?", "", "complete: 2 answers");
    exchange(terminal, "?- ", "Y in {d,e}.", "Y = d");
    exchange(terminal, "Another?", "n", "partial: 1 answer");
    exchange(terminal, "?- ", "halt.", "\n");
    terminal.exp_eof().unwrap();
    exchange(&mut start(&folder), "?- ", "\x1b[A\x1b[A", "Y = d");
}

#[test]
fn control_c_stops_the_query_and_not_the_program() {
    let folder = Folder::with(&[("bits.slog", "bit(X) :- X in {0,1}.")]);
    let terminal = &mut start(&folder);
    exchange(terminal, "?- ", "consult(bits).", "consulted");
    exchange(terminal, "?- ", "subset(A,int(1,60)).", "A = {}");
    exchange(terminal, "Another?", "all", "A = {59,60}");
    terminal.send_control('c').unwrap();
    terminal.exp_string("interrupted").unwrap();
    exchange(terminal, "?- ", "bit(B) & B neq 0.", "B = 1");
}
