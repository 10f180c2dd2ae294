//! Runs `certify` in a scratch folder.
#![allow(dead_code, reason = "each test file uses only some of this")]

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub struct Scratch(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    #[track_caller]
    pub fn complains_of(&self, pieces: &[&str]) {
        for piece in pieces {
            assert!(self.stderr.contains(piece), "`{piece}` is not in: {}", self.stderr);
        }
    }
}

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_certify"));
        command.args(arguments).current_dir(self.0.path());
        command
    }

    /// The standard output of a run that must succeed.
    pub fn succeed(&self, arguments: &[&str]) -> String {
        self.run(arguments).exits(0).stdout
    }

    pub fn json(&self, arguments: &[&str]) -> Value {
        self.run(&[arguments, &["--json"]].concat()).exits(0).json()
    }

    /// The standard error of a run that must end with `exit`.
    pub fn fail(&self, exit: i32, arguments: &[&str]) -> String {
        self.run(arguments).exits(exit).stderr
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
        Ran { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// Decides the claims of `text`, with JSON output.
    pub fn prove(&self, text: impl AsRef<[u8]>) -> Ran {
        self.write("claims.toml", text).run(&["claims.toml", "--json"])
    }
}
