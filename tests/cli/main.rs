//! The program as a user runs it, with one module for each subcommand.
#![cfg(unix)]
#![allow(clippy::unwrap_used)]

mod check;
mod compare;
mod inputs;
mod merge;
mod observable;
mod plot;
mod reference;
mod resume;
mod run;
mod slurm;
mod stored;
mod yoda;

use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A quick card with a sampled process, insertions, a ratio and an event file.
const SMALL: &str = "run.events = 400\nshower.max_time = 2\n[[color.interval]]\nn_delta = 1\n[[analysis]]\n[[analysis]]\nkind = 'gap-fraction'\n";
/// A card that starts at once, since it needs no pilot run.
const POINT: &str = "run.events = 200\nhard.point = {}\n[[analysis]]\nkind = 'summary'\n";

fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// An empty working directory.
struct Scratch(tempfile::TempDir);

struct Outcome {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Scratch {
    /// With `card` as card.toml.
    fn new(card: &str) -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        scratch.write("card.toml", card);
        scratch
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn results(&self, directory: &str) -> Value {
        serde_json::from_str(&self.read(&format!("{directory}/results.json"))).unwrap()
    }

    /// `line` is split as a shell would split it.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(assert_cmd::cargo::cargo_bin!("deductor"));
        command
            .args(shlex::split(line).unwrap())
            .current_dir(self.0.path())
            .env_remove("LHAPDF_DATA_PATH")
            .env_remove("LHAPATH");
        command
    }

    #[track_caller]
    fn ok(&self, line: &str) -> Outcome {
        self.fails(line, 0, "")
    }

    #[track_caller]
    fn fails(&self, line: &str, status: i32, message: &str) -> Outcome {
        let outcome = Outcome::of(&mut self.command(line));
        assert!(
            outcome.status == status && outcome.stderr.contains(message),
            "`{line}` gave {}:\n{}{}",
            outcome.status,
            outcome.stderr,
            outcome.stdout
        );
        outcome
    }
}

impl Outcome {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Self { status: output.status.code().unwrap(), stdout, stderr }
    }
}

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect()
}

/// Fails unless two JSON values agree, numbers to a relative `tolerance`.
#[track_caller]
fn assert_same(a: &Value, b: &Value, tolerance: f64) {
    match (a, b) {
        (Value::Object(a), Value::Object(b)) if a.len() == b.len() => {
            a.iter().for_each(|(key, a)| assert_same(a, &b[key], tolerance))
        }
        (Value::Array(a), Value::Array(b)) if a.len() == b.len() => {
            a.iter().zip(b).for_each(|(a, b)| assert_same(a, b, tolerance))
        }
        (Value::Number(a), Value::Number(b)) => {
            let [a, b] = [a, b].map(|number| number.as_f64().unwrap());
            assert!((a - b).abs() <= tolerance * a.abs().max(b.abs()), "{a} against {b}");
        }
        _ => assert_eq!(a, b),
    }
}
