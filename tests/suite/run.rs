//! Runs the binary as a user would.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::plain::Grammar;

pub const BINARY: &str = env!("CARGO_BIN_EXE_cfgsimp");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// `cfgsimp` with the words of `line`, and `input` on standard input.
pub fn cfgsimp(line: &str, input: impl AsRef<[u8]>) -> Run {
    with_args(&shlex::split(line).unwrap(), input)
}

pub fn with_args(args: &[impl AsRef<std::ffi::OsStr>], input: impl AsRef<[u8]>) -> Run {
    feed(Command::new(BINARY).args(args).current_dir(ROOT), input)
}

/// A shell script in `folder`, with the binary on its path.
pub fn shell(script: &str, folder: &Path) -> Run {
    let own = Path::new(BINARY).parent().unwrap().to_owned();
    let others = std::env::var_os("PATH").unwrap();
    let path = std::env::join_paths([own].into_iter().chain(std::env::split_paths(&others)));
    feed(Command::new("sh").args(["-c", script]).env("PATH", path.unwrap()).current_dir(folder), "")
}

pub fn feed(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    command.env_remove("CLICOLOR_FORCE").env_remove("COLUMNS");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let (mut pipe, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // A command that fails early reads nothing.
        scope.spawn(move || _ = pipe.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let status = output.status.code().unwrap_or(-1);
    Run { status, out: text(&output.stdout), err: text(&output.stderr) }
}

impl Run {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{:.2000}\n{:.2000}", self.err, self.out);
        self
    }

    /// Asserts that standard error has `words`.
    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.err.contains(words), "`{words}` is not in: {}", self.err);
        self
    }

    /// Standard output of a run that succeeded.
    #[track_caller]
    pub fn text(self) -> String {
        self.exits(0).out
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    pub fn json_lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    pub fn grammar(self) -> Grammar {
        Grammar::from_json(&self.exits(0).json())
    }
}

/// A folder that is removed with all that it holds.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    /// The path of `name`, quoted for a command line.
    pub fn arg(&self, name: &str) -> String {
        quoted(&self.root().join(name))
    }

    /// Writes a file, and gives its [`Folder::arg`].
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::write(self.root().join(name), content).unwrap();
        self.arg(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.root().join(name)).unwrap()
    }
}

pub fn quoted(path: &Path) -> String {
    shlex::try_quote(path.to_str().unwrap()).unwrap().into_owned()
}

/// The files of a folder, in order.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut files: Vec<_> = folder.read_dir().unwrap().map(|it| it.unwrap().path()).collect();
    files.sort();
    files
}

/// The sample grammars, quoted for a command line.
pub fn samples() -> Vec<String> {
    files_in(&Path::new(ROOT).join("grammars")).iter().map(|path| quoted(path)).collect()
}

/// A file of the outside data, whose folder `CFGSIMP_SHARED` names.
pub fn shared(name: &str) -> PathBuf {
    let folder = std::env::var_os("CFGSIMP_SHARED").expect("CFGSIMP_SHARED names no folder");
    Path::new(ROOT).join(folder).join(name)
}
