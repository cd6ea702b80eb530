//! A running PARI/GP, which takes its turns like any other contender.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

pub struct Pari {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Pari {
    /// With the baselines of `pari/table1.gp` loaded.
    pub fn start() -> Self {
        let mut process = Command::new("gp")
            .args([
                "-q",
                "-f",
                "-D",
                "parisize=4G",
                "-D",
                "nbthreads=1",
                "-D",
                "recover=0",
                "table1.gp",
            ])
            .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../pari"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("this benchmark needs PARI/GP (Debian's pari-gp)");
        let answers = BufReader::new(process.stdout.take().unwrap());
        Self { process, answers }
    }

    /// Returns when GP has run the statement. The trip there and back takes some 50 µs.
    pub fn run(&mut self, statement: &str) {
        let line = format!("{statement}; print(\"done\")\n");
        self.process.stdin.as_mut().unwrap().write_all(line.as_bytes()).unwrap();
        let mut answer = String::new();
        self.answers.read_line(&mut answer).unwrap();
        assert_eq!(answer, "done\n", "GP failed on {statement}");
    }

    /// Defines `p`, `l` and `Phi`, the arguments of both baselines.
    pub fn prepare(&mut self, field: &str, degree: u32) {
        self.run(&format!("if (l != {degree}, l = {degree}; exact = polmodular(l))"));
        self.run(&format!("p = {field}; Phi = exact * Mod(1, p)"));
    }
}

impl Drop for Pari {
    fn drop(&mut self) {
        // Closing its input ends it.
        self.process.wait().unwrap();
    }
}
