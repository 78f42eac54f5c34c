//! A folder to run the programs in, and a transcript of each run.

use std::fmt;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::LazyLock;

use tempfile::TempDir;

pub const SYLLOG: &str = env!("CARGO_BIN_EXE_syllog");

/// Cargo builds for a test only the programs of its own package, so this asks for the other.
pub static CHECKER: LazyLock<PathBuf> = LazyLock::new(|| {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--package", "syllog-check", "--message-format", "json"]);
    cargo.args((!cfg!(debug_assertions)).then_some("--release"));
    let built = cargo.current_dir(repository()).output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let executable = |line| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        message["executable"].as_str().map(PathBuf::from)
    };
    str::from_utf8(&built.stdout).unwrap().lines().find_map(executable).unwrap()
});

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// One run of a program. It displays as the command, both streams and the exit code.
pub struct Run {
    command: String,
    pub output: Output,
}

impl Run {
    pub fn stdout(&self) -> &str {
        str::from_utf8(&self.output.stdout).unwrap()
    }

    pub fn stderr(&self) -> &str {
        str::from_utf8(&self.output.stderr).unwrap()
    }

    /// The lines that are answers, or verified answers, with spaces between them.
    pub fn answers(&self) -> String {
        let lines = self.stdout().lines().map(|line| line.trim_start_matches("verified "));
        lines
            .filter(|line| ["sat", "unsat", "unknown"].contains(line))
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.output.status.code(), Some(code), "{self}");
        self
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "$ {}\n{}", self.command, String::from_utf8_lossy(&self.output.stdout))?;
        for line in String::from_utf8_lossy(&self.output.stderr).lines() {
            writeln!(f, "{}", format!("! {line}").trim_end())?;
        }
        writeln!(f, "exit {}", self.output.status.code().unwrap_or(-1))
    }
}

pub fn transcript(runs: impl IntoIterator<Item = Run>) -> String {
    runs.into_iter().map(|run| run.to_string()).collect::<Vec<_>>().join("\n")
}

/// An empty working folder, removed at the end of the test.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// Replaces the first occurrence of a text in a file, which must have one.
    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        assert!(self.text(name).contains(old), "{name} lacks {old}");
        self.write(name, self.text(name).replacen(old, new, 1));
    }

    /// Copies a file, or a folder of files, here and gives its name.
    pub fn copy(&self, path: &Path) -> String {
        let name = path.file_name().unwrap().to_str().unwrap();
        if let Ok(files) = fs::read_dir(path) {
            fs::create_dir(self.path(name)).unwrap();
            for file in files.map(Result::unwrap) {
                fs::copy(file.path(), self.path(name).join(file.file_name())).unwrap();
            }
        } else {
            self.write(name, fs::read(path).unwrap());
        }
        name.to_owned()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// A program to start here, with all three streams on pipes.
    pub fn command(&self, program: impl AsRef<Path>, args: &[&str]) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(args).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn syllog(&self, args: &[&str]) -> Run {
        self.run(SYLLOG.as_ref(), args, b"")
    }

    pub fn solve(&self, args: &[&str]) -> Run {
        self.solve_from(args, b"")
    }

    pub fn solve_from(&self, args: &[&str], input: impl AsRef<[u8]>) -> Run {
        self.run(SYLLOG.as_ref(), &[&["solve"], args].concat(), input.as_ref())
    }

    pub fn check(&self, args: &[&str]) -> Run {
        self.check_from(args, b"")
    }

    pub fn check_from(&self, args: &[&str], input: impl AsRef<[u8]>) -> Run {
        self.run(&CHECKER, args, input.as_ref())
    }

    /// Solves a problem, has the checker confirm each answer, and gives the answers.
    #[track_caller]
    pub fn certify(&self, problem: &str) -> String {
        let solved = self.solve(&[problem, "--cert", "out.cert"]).exits(0);
        let checked = self.check(&[problem, "out.cert"]).exits(0);
        assert_eq!(solved.answers(), checked.answers(), "{problem}");
        solved.answers()
    }

    /// Certifies {log} goals, each against its expected answer.
    #[track_caller]
    pub fn certify_goals(&self, goals: &[(&str, &str)]) {
        self.write(
            "goals.slog",
            goals.iter().map(|(_, goal)| format!("?- {goal}.\n")).collect::<String>(),
        );
        let answers = self.certify("goals.slog");
        assert_eq!(answers.split(' ').count(), goals.len());
        goals
            .iter()
            .zip(answers.split(' '))
            .for_each(|((expected, goal), found)| assert_eq!(found, *expected, "{goal}"));
    }

    /// Certifies SMT-LIB formulas under shared declarations, each against its expected answer.
    #[track_caller]
    pub fn certify_formulas(&self, declarations: &str, formulas: &[(&str, &str)]) {
        let checks = formulas
            .iter()
            .map(|(_, formula)| format!("(push 1)(assert {formula})(check-sat)(pop 1)\n"));
        self.write("formulas.smt2", declarations.to_owned() + &checks.collect::<String>());
        let expected: Vec<_> = formulas.iter().map(|&(expected, _)| expected).collect();
        assert_eq!(self.certify("formulas.smt2"), expected.join(" "), "{formulas:#?}");
    }

    pub fn run(&self, program: &Path, args: &[&str], input: &[u8]) -> Run {
        let mut child = self.command(program, args).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // A program may end before it has read everything.
            scope.spawn(move || drop(stdin.write_all(input)));
            child.wait_with_output().unwrap()
        });
        let quoted = args.iter().map(|&arg| match arg.contains(' ') || arg.is_empty() {
            true => format!(" '{arg}'"),
            false => format!(" {arg}"),
        });
        let name = program.file_stem().unwrap().display();
        Run { command: format!("{name}{}", quoted.collect::<String>()), output }
    }
}

/// Each problem in `certs/` with each of its certificates, as paths.
pub fn certified_examples() -> Vec<[String; 2]> {
    let list =
        |folder: &Path| fs::read_dir(folder).into_iter().flatten().map(|it| it.unwrap().path());
    let mut pairs = Vec::new();
    for problem in list(&repository().join("certs")) {
        if syllog::Language::from_path(&problem).is_some() {
            let own = Some(problem.with_extension("cert")).filter(|it| it.exists());
            let certificates = list(&problem.with_extension("")).chain(own);
            pairs.extend(certificates.map(|it| [&problem, &it].map(|it| it.display().to_string())));
        }
    }
    assert!(pairs.len() >= 30);
    pairs
}

/// Commands that put one more pigeon than there are holes each in a hole of its own. Every known
/// refutation by cases is exponentially long.
pub fn pigeonhole(holes: usize) -> String {
    let mut text = String::new();
    for pigeon in 0..=holes {
        let places: Vec<_> = (0..holes).map(|hole| format!("p{pigeon}_{hole}")).collect();
        text.extend(places.iter().map(|place| format!("(declare-const {place} Bool)")));
        text += &format!("(assert (or {}))", places.join(" "));
        for (hole, place) in places.iter().enumerate() {
            text.extend(
                (0..pigeon).map(|other| format!("(assert (not (and {place} p{other}_{hole})))")),
            );
        }
    }
    text
}
