//! An empty folder in which to run `certify`.
#![allow(dead_code, reason = "each test file uses only some of this")]

use std::path::PathBuf;
use std::process::{Command, Output};

pub struct Workbench(tempfile::TempDir);

impl Workbench {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_certify"));
        command.args(arguments).current_dir(&self.0);
        command
    }

    fn run(&self, exit: i32, arguments: &[&str]) -> Output {
        let output = self.command(arguments).output().unwrap();
        assert_eq!(output.status.code(), Some(exit), "{arguments:?}: {output:?}");
        output
    }

    /// The standard output of a run that must succeed.
    pub fn succeed(&self, arguments: &[&str]) -> String {
        String::from_utf8(self.run(0, arguments).stdout).unwrap()
    }

    pub fn json(&self, arguments: &[&str]) -> serde_json::Value {
        serde_json::from_str(&self.succeed(&[arguments, &["--json"]].concat())).unwrap()
    }

    /// The standard error of a run that must end with `exit`.
    pub fn fail(&self, exit: i32, arguments: &[&str]) -> String {
        String::from_utf8(self.run(exit, arguments).stderr).unwrap()
    }
}
