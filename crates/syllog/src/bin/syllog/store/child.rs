//! Starts a worker for one problem, and waits for its reply.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Output, Stdio};

use super::task::{Reply, Report, Task};
use super::worker;
use crate::status::Failure;

pub fn attempt(file: &Path, store: &Path, task: &Task) -> Result<Report, Failure> {
    let Output { status, stdout, stderr } = run(file, store, task).map_err(Failure::Worker)?;
    Ok(parse(&stdout).filter(|_| status.success()).unwrap_or_else(|| {
        let said = String::from_utf8_lossy(&stderr);
        let said = said.lines().find(|line| !line.is_empty()).map(|line| format!(": {line}"));
        let reason = format!("its process ended with {status}{}", said.unwrap_or_default());
        Report { steps: vec![Reply::Unsettled(reason).into()], ..Report::default() }
    }))
}

fn parse(output: &[u8]) -> Option<Report> {
    let mut parts = output.splitn(2, |&byte| byte == b'\n');
    let (mut report, mut rest) =
        (serde_json::from_slice::<Report>(parts.next()?).ok()?, parts.next()?);
    for step in &mut report.steps {
        step.certificate = rest.split_off(..step.length)?.into();
    }
    Some(report)
}

fn run(file: &Path, store: &Path, task: &Task) -> io::Result<Output> {
    let mut command = Command::new(std::env::current_exe()?);
    command.arg(worker::FLAG).args([file, store]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    // It stays open until the end: a worker takes its closing for the death of this process.
    let mut lifeline = child.stdin.take().expect("the input is a pipe");
    // If the worker is dead already, its status tells.
    let _ = lifeline.write_all((serde_json::to_string(task)? + "\n").as_bytes());
    child.wait_with_output()
}
