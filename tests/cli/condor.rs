//! The jobs, with their files transferred by hand. `.ci/condor-pool` tries them on a real pool.

use super::inputs::write_set;
use super::*;

/// The value of a command in a submit file.
fn command_in(description: &str, name: &str) -> String {
    let value = description.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(" = "));
    value.unwrap_or_default().into()
}

/// As HTCondor copies: it follows links, and of a path that ends in a slash it takes the contents.
fn transfer(list: &str, from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for path in list.split(", ") {
        let source = from.join(if path.ends_with('/') { format!("{path}.") } else { path.into() });
        assert!(Command::new("cp").arg("-RL").arg(source).arg(to).status().unwrap().success(), "{path}");
    }
}

/// A job on a node that shares no file with the plan.
struct Node {
    description: String,
    plan: PathBuf,
    place: tempfile::TempDir,
}

impl Node {
    fn new(plan: &Path, submit_file: &str, shard: &str) -> Self {
        let description = fs::read_to_string(plan.join("condor").join(submit_file)).unwrap().replace("$(shard)", shard);
        let node = Self { description, plan: plan.into(), place: tempfile::tempdir().unwrap() };
        fs::create_dir_all(node.initial_directory()).unwrap();
        transfer(&node.get("executable"), plan, node.place.path());
        transfer(&node.get("transfer_input_files"), &node.initial_directory(), node.place.path());
        node
    }

    fn get(&self, name: &str) -> String {
        command_in(&self.description, name)
    }

    fn initial_directory(&self) -> PathBuf {
        self.plan.join(self.get("initialdir"))
    }

    /// Through the shell, since another test's process may still hold the new script open.
    fn command(&self) -> Command {
        let mut command = Command::new("bash");
        command.arg(Path::new(&self.get("executable")).file_name().unwrap());
        command.args(self.get("arguments").split_whitespace());
        command.current_dir(self.place.path()).env_clear().env("OMP_NUM_THREADS", "1");
        command
    }

    /// Runs it to its end, and sends its output back. Returns its standard error.
    fn finish(&self) -> String {
        let outcome = Outcome::of(&mut self.command());
        assert_eq!(outcome.status, 0, "{}", outcome.stderr);
        transfer(&self.get("transfer_output_files"), self.place.path(), &self.initial_directory());
        outcome.stderr
    }
}

/// The exit status of one of DAGMan's steps.
fn step(plan: &Path, arguments: &str) -> i32 {
    Outcome::of(Command::new("sh").arg("condor/steps.sh").args(arguments.split(' ')).current_dir(plan)).status
}

/// Returns the standard error of the merge.
fn merge(plan: &Path) -> String {
    assert_eq!(step(plan, "collect"), 0);
    Node::new(plan, "merge.sub", "").finish()
}

#[test]
fn a_job_goes_on_from_its_checkpoint_on_another_node() {
    let scratch = Scratch::new(&POINT.replace("200", "12000"));
    let name = "it's \"a\" $(touch hacked), `dir`";
    assert_eq!(Outcome::of(scratch.command("condor card.toml --jobs 2 --output").arg(name)).status, 0);
    let plan = scratch.path(name);

    let first = Node::new(&plan, "shard.sub", "0");
    let mut job = Running::start(&mut first.command());
    let events = first.place.path().join("0/events.hepmc.unfinished");
    wait_until(|| fs::metadata(&events).is_ok_and(|file| file.len() > 50_000));
    job.signal("TERM");
    assert_eq!(job.exit_status().unwrap().to_string(), first.get("checkpoint_exit_code"));
    let second = Node::new(&plan, "shard.sub", "0");
    transfer(&first.get("transfer_checkpoint_files"), first.place.path(), second.place.path());
    let said = second.finish();
    assert!(said.contains("resuming after") && !said.contains("after 0 events"), "{said}");

    assert!(merge(&plan).contains("these are missing: 1"));
    assert_eq!([step(&plan, "before shard0"), step(&plan, "before shard1")], [99, 0]);
    Node::new(&plan, "shard.sub", "1").finish();
    merge(&plan);
    scratch.ok("run card.toml");
    let [merged, whole] = [name, "out"].map(|directory| scratch.results(directory));
    assert_eq!(merged["partial"], false);
    assert_same(&merged["histograms"], &whole["histograms"], 1e-9);
    let count = |shard: u8| scratch.read(&format!("{name}/shards/{shard}/events.hepmc")).matches("\nE ").count();
    assert_eq!([count(0), count(1)], [6000; 2]);
    assert!(plan.join("plots").is_dir() && !scratch.path("hacked").exists());
}

#[test]
fn every_input_travels_and_the_result_has_the_original_paths() {
    let scratch = Scratch::new(
        "pdf = { set = 'sets/Mine', member = 1 }\nhard = { process = 'lhe', file = ['a/in.lhe'] }\n\
         analysis = [{ edges = [300, 400], nlo = 'record/submission.yaml' }, { name = 'b', edges = [300, 400], nlo = 'b/in.lhe' },\n\
         { name = 'c', edges = [300, 400], nlo = 'record' }, { kind = 'summary' }]\n",
    );
    write_set(&scratch, "sets/Mine", &[1.0, 1.0, 1.0]);
    scratch.write("a/in.lhe", fs::read(project("tests/fixtures/samples/events.lhe")).unwrap());
    // A table, under the name of the other input.
    scratch.write("b/in.lhe", "low,high,value,error\n300,400,5,0.1\n");
    scratch.write("record/submission.yaml", "comment: none\n---\nname: NLO\ndata_file: nlo.yaml\n");
    scratch.write(
        "record/nlo.yaml",
        "independent_variables:\n- header: {name: PT}\n  values: [{low: 300, high: 400}]\n\
         dependent_variables:\n- header: {name: SIG}\n  values: [{value: 7, errors: [{symerror: 0.1}]}]\n",
    );
    scratch.write("mine.sh", "cat note.txt >&2; cd /");
    scratch.write("note.txt", "the setup has run");
    scratch.ok("run card.toml --output whole");
    scratch.ok("condor card.toml --jobs 1 --setup mine.sh --send note.txt");
    let node = Node::new(&scratch.path("out"), "shard.sub", "0");
    assert!(!scratch.read("out/condor/job.toml").contains(scratch.0.path().to_str().unwrap()));
    assert!(node.finish().contains("the setup has run"));
    let sent = Outcome::of(Command::new("find").arg(node.place.path()).args(["-name", "*.dat"])).stdout;
    assert!(sent.lines().count() == 1 && sent.contains("Mine_0001.dat"), "{sent}");
    merge(&scratch.path("out"));
    let [merged, whole] = ["out", "whole"].map(|directory| scratch.results(directory));
    for field in ["histograms", "card", "card_given"] {
        assert_same(&merged[field], &whole[field], 1e-12);
    }
    assert_eq!(merged["layout"], whole["layout"], "the tables are the same");
}

#[test]
fn a_checkpoint_of_a_failed_attempt_does_not_hide_the_result() {
    let scratch = Scratch::new(POINT);
    scratch.ok("condor card.toml --jobs 1");
    let plan = scratch.path("out");
    assert_eq!(step(&plan, "collect"), 1);
    scratch.write("out/shards/0/checkpoint.json", "of the failed attempt");
    assert_eq!([step(&plan, "after shard0 1"), step(&plan, "before shard0")], [1, 0]);
    Node::new(&plan, "shard.sub", "0").finish();
    assert_eq!(step(&plan, "after shard0 0"), 0);
    merge(&plan);
    assert_eq!(scratch.results("out")["events"], 200);
}

#[test]
fn what_cannot_work_is_refused_before_anything_is_submitted() {
    let scratch = Scratch::new(POINT);
    scratch.fails("condor card.toml --jobs 2 --append 'queue 5'", 2, "NAME = VALUE");
    scratch.fails("condor card.toml --jobs 2 --append 'a = b\nqueue'", 2, "NAME = VALUE");
    scratch.fails("condor card.toml --jobs 2 --setup nowhere.sh", 2, "cannot read nowhere.sh");
    scratch.fails("condor card.toml --jobs 2 --send card.toml", 2, "has a file named card.toml");
    scratch.fails("condor card.toml --jobs 2 --set output.file=x", 2, "the same place");
    scratch.write("other/shards/0/results.json", "{}");
    scratch.fails("condor card.toml --jobs 2 --output other", 2, "is not from `deductor condor`");
    scratch.write("mine/condor/shard.sub", "queue");
    scratch.fails("condor card.toml --jobs 2 --output mine", 2, "is not from deductor");

    scratch.ok("condor card.toml --jobs 2 --append '+JobFlavour = \"tomorrow\"'");
    assert!(scratch.read("out/condor/merge.sub").ends_with("+JobFlavour = \"tomorrow\"\nqueue\n"));
    scratch.write("out/condor/run.dag.lock", "");
    scratch.fails("condor card.toml --jobs 2 --submit", 1, "running already");
    scratch.write("out/shards/0/results.json", "{}");
    scratch.fails("condor card.toml --jobs 2 --seed 5", 2, "holds other jobs");
}

#[test]
fn a_partial_status_needs_new_events() {
    let scratch = Scratch::new(POINT);
    scratch.ok("run card.toml --partial-status 85");
    scratch.fails("run card.toml --partial-status 85 --output long --events 1e12 --max-seconds 2", 85, "partial");
    scratch.write("slow.toml", signals::SLOW);
    // As HTCondor restarts it. It soon meets an event that does not fit into the time.
    let again = "run slow.toml --partial-status 85 --output slow --threads 1 --max-seconds 0.1 --resume";
    let last = (0..100).map(|_| Outcome::of(&mut scratch.command(again))).find(|outcome| outcome.status != 85).unwrap();
    assert!(last.status == 1 && last.stderr.contains("--max-seconds ran out"), "{}", last.stderr);
}

#[test]
fn both_schedulers_ask_for_the_memory_that_the_card_needs() {
    let scratch = Scratch::new(POINT);
    let asked = |options: &str| {
        scratch.ok(&format!("slurm card.toml --jobs 2 --output s {options}"));
        scratch.ok(&format!("condor card.toml --jobs 2 --output c {options}"));
        let of_condor = command_in(&scratch.read("c/condor/shard.sub"), "request_memory");
        let script = scratch.read("s/slurm/array.sh");
        assert_eq!(script.lines().find_map(|line| line.strip_prefix("#SBATCH --mem=")).unwrap_or(""), of_condor);
        of_condor.trim_end_matches('M').parse::<u64>().ok()
    };
    let plain = asked("").unwrap();
    assert!((100..=500).contains(&plain), "{plain}");
    let links = asked("--set color.scheme=trajectory --set color.links=8").unwrap();
    assert!(links > plain, "{links}");
    assert!(asked("--cpus-per-task 32") > Some(32 * 25));
    assert_eq!([asked("--memory 1234"), asked("--memory 0")], [Some(1234), None]);
}
