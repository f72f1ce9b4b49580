//! A running driver, which answers one request at a time, or dies or hangs.

use super::compile::Driver;
use super::message::{Message, Reply};
use std::fmt;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

/// So many bytes from the end of a driver's log are passed on.
const LOG_TAIL: u64 = 2000;

/// Why there is no reply. The process is of no more use.
pub struct Breakdown(String);

impl Breakdown {
    pub fn garbled() -> Self {
        Self("gave an answer that cannot be read".into())
    }
}

/// It follows the name of the library in a sentence.
impl fmt::Display for Breakdown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Dropping it kills the process.
pub struct Process {
    child: Child,
    /// A thread does the writing and the reading, since either can block for good.
    requests: Sender<(Message, Duration)>,
    replies: Receiver<(Reply, f64)>,
    log: File,
    /// Its CPU time so far, and how much of that has been taken.
    cpu_seconds: [f64; 2],
}

/// Both begin with their length. A request then has its time limit, and a reply the CPU time of the process.
fn exchange(
    input: &mut ChildStdin,
    output: &mut ChildStdout,
    request: &Message,
    limit: Duration,
) -> Option<(Reply, f64)> {
    let mut frame = Message::default();
    frame.count(request.0.len()).number(limit.as_secs_f64());
    frame.0.extend(&request.0);
    input.write_all(&frame.0).ok()?;
    let mut read = |length: usize| {
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(length).ok()?;
        output.take(length as u64).read_to_end(&mut bytes).ok()?;
        (bytes.len() == length).then(|| Reply::new(bytes))
    };
    let mut head = read(2 * size_of::<f64>())?;
    Some((read(head.count()?)?, head.number()?))
}

impl Process {
    pub fn start(driver: &Driver) -> Result<Self, Breakdown> {
        Self::spawn(driver)
            .map_err(|cause| Breakdown(format!("cannot be started as {}: {cause}", driver.program.display())))
    }

    fn spawn(driver: &Driver) -> io::Result<Self> {
        let log = tempfile::tempfile()?;
        let mut command = Command::new(&driver.program);
        command.envs(driver.environment.iter().cloned());
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(log.try_clone()?).spawn()?;
        let (mut input, mut output) = child.stdin.take().zip(child.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        let (requests, waiting) = mpsc::channel::<(Message, Duration)>();
        let (answered, replies) = mpsc::channel();
        std::thread::Builder::new().spawn(move || {
            let mut replies =
                waiting.iter().map_while(|(request, limit)| exchange(&mut input, &mut output, &request, limit));
            replies.try_for_each(|reply| answered.send(reply))
        })?;
        Ok(Self { child, requests, replies, log, cpu_seconds: [0.0; 2] })
    }

    pub fn ask(&mut self, request: Message, limit: Duration) -> Result<Reply, Breakdown> {
        // If the thread has ended, the next line finds that out.
        let _ = self.requests.send((request, limit));
        match self.replies.recv_timeout(limit) {
            Ok((reply, cpu_seconds)) => {
                self.cpu_seconds[0] = cpu_seconds;
                Ok(reply)
            }
            Err(RecvTimeoutError::Timeout) => Err(Breakdown(format!("gave no answer for {} s", limit.as_secs_f64()))),
            Err(RecvTimeoutError::Disconnected) => Err(self.death()),
        }
    }

    /// What it has used since this was last called.
    pub fn take_cpu_seconds(&mut self) -> f64 {
        let [used, taken] = self.cpu_seconds;
        self.cpu_seconds[1] = used;
        used - taken
    }

    fn death(&mut self) -> Breakdown {
        let status = self.end().map_or(String::new(), |status| format!(" ({status})"));
        let said = self.last_words();
        Breakdown(format!("died{status}{}{said}", if said.is_empty() { "" } else { ", and said: " }))
    }

    /// The end of what it has printed.
    pub fn last_words(&mut self) -> String {
        self.read_log().unwrap_or_default()
    }

    fn read_log(&mut self) -> io::Result<String> {
        let length = self.log.metadata()?.len();
        self.log.seek(SeekFrom::Start(length.saturating_sub(LOG_TAIL)))?;
        let mut bytes = Vec::new();
        self.log.read_to_end(&mut bytes)?;
        Ok(String::from_utf8_lossy(&bytes).trim().into())
    }

    fn end(&mut self) -> io::Result<std::process::ExitStatus> {
        self.child.kill()?;
        self.child.wait()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.end();
    }
}
