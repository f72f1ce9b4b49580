//! The program as a user runs it, with one module for each subcommand.
#![cfg(unix)]
#![allow(clippy::unwrap_used)]

mod bosons;
mod check;
mod compare;
mod condor;
mod custom;
mod decays;
mod event_weights;
mod events;
mod files;
mod hadrons;
mod inputs;
mod lhe_input;
mod lhe_output;
mod low_scale;
mod merge;
mod nlo;
mod observable;
mod paper;
mod plot;
mod pythia;
mod recoil;
mod reference;
mod resume;
mod run;
mod schemes;
mod signals;
mod slurm;
mod stored;
mod tables;
mod trajectories;
mod uncertainty;
mod unweighting;
mod yoda;

use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// A quick card with a sampled process, insertions, a ratio and an event file.
const SMALL: &str = "run.events = 400\nshower.max_time = 2\n[[color.interval]]\nn_delta = 1\n[[analysis]]\n[[analysis]]\nkind = 'gap-fraction'\n";
/// A card that starts at once, since it needs no warm-up.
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

    /// A file of any number of gzip members.
    fn unpacked(&self, name: &str) -> String {
        std::io::read_to_string(flate2::read::MultiGzDecoder::new(fs::File::open(self.path(name)).unwrap())).unwrap()
    }

    fn make_pipe(&self, name: &str) {
        assert!(Command::new("mkfifo").arg(self.path(name)).status().unwrap().success());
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

/// Waits until `condition` holds. The limit only keeps a fault from hanging the tests.
#[track_caller]
fn wait_until(mut condition: impl FnMut() -> bool) {
    let started = std::time::Instant::now();
    while !condition() {
        assert!(started.elapsed().as_secs() < 120, "waited in vain");
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
}

/// A process that is killed if its test ends first.
struct Running(std::process::Child);

impl Running {
    fn start(command: &mut Command) -> Self {
        Self(command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap())
    }

    fn signal(&self, name: &str) {
        Command::new("sh").args(["-c", &format!("kill -{name} {}", self.0.id())]).status().unwrap();
    }

    fn has_ended(&mut self) -> bool {
        self.0.try_wait().unwrap().is_some()
    }

    /// `None` if a signal has killed it.
    #[track_caller]
    fn exit_status(&mut self) -> Option<i32> {
        wait_until(|| self.has_ended());
        self.0.wait().unwrap().code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}
