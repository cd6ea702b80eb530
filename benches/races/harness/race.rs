//! Contenders that take turns, so that a noisy machine slows them all alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};

/// Long enough to warm the caches, short enough for the machine not to change in between.
const TURN: Duration = Duration::from_millis(3);

type Call<'a> = Box<dyn FnMut() + 'a>;

#[derive(Default)]
pub struct Race<'a> {
    contenders: Vec<(&'static str, Call<'a>)>,
}

/// Seconds a call, for each contender and each round.
pub struct Times(Vec<(&'static str, Vec<f64>)>);

impl<'a> Race<'a> {
    pub fn with<T>(mut self, name: &'static str, mut call: impl FnMut() -> T + 'a) -> Self {
        self.contenders.push((name, Box::new(move || drop(black_box(call())))));
        self
    }

    /// At least so many rounds. To criterion a round is one iteration of the first contender.
    /// `None` if criterion's filter left this race out.
    pub fn run(mut self, criterion: &mut Criterion, name: &str, rounds: usize) -> Option<Times> {
        let mut times =
            Times(self.contenders.iter().map(|(name, _)| (*name, Vec::new())).collect());
        let mut group = criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat).sample_size(rounds);
        group.warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_secs(3));
        group.bench_function(self.contenders[0].0, |bencher| {
            bencher.iter_custom(|rounds| (0..rounds).map(|_| self.round(&mut times)).sum());
        });
        (!times.0[0].1.is_empty()).then_some(times)
    }

    fn round(&mut self, times: &mut Times) -> Duration {
        for ((_, call), (_, samples)) in self.contenders.iter_mut().zip(&mut times.0) {
            // A call of random length, such as making a key, takes more than a turn by itself.
            let (start, mut calls) = (Instant::now(), 0);
            while start.elapsed() < TURN {
                call();
                calls += 1;
            }
            samples.push(start.elapsed().as_secs_f64() / f64::from(calls));
        }
        Duration::from_secs_f64(*times.0[0].1.last().unwrap())
    }
}

impl Times {
    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|(other, _)| *other == name)
    }

    fn of(&self, name: &str) -> &[f64] {
        &self.0.iter().find(|(other, _)| *other == name).unwrap().1
    }

    pub fn mean(&self, name: &str) -> f64 {
        self.of(name).iter().sum::<f64>() / self.of(name).len() as f64
    }

    pub fn median(&self, name: &str) -> f64 {
        median(self.of(name).to_vec())
    }

    /// The median, over the rounds, of the ratio within a round.
    pub fn ratio(&self, name: &str, peer: &str) -> f64 {
        median(self.of(name).iter().zip(self.of(peer)).map(|(a, b)| a / b).collect())
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The seconds that one call takes.
pub fn seconds<T>(call: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    black_box(call());
    start.elapsed().as_secs_f64()
}
