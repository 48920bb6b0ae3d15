//! Limits and counters for the operations that can blow up.

use std::hash::Hash;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use super::{Arc, Fsa, IdInterner, Label, Outcome, Overflow, State};

/// Arcs and subset members cost memory too: a machine may have this many for each state allowed.
const ITEMS_PER_STATE: usize = 12;
/// The clock is read once in this many checks.
const CLOCK_INTERVAL: usize = 256;

/// A flag by which another thread stops the work.
pub type Interrupt = std::sync::Arc<AtomicBool>;

/// What Figure 4 of Kiraz (1997) counts, and the most states that any step needed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub intersections: usize,
    pub determinisations: usize,
    pub largest: usize,
}

/// Threads may share one, but count exactly and fast only if each works [`Calculus::aside`].
pub struct Calculus {
    max_states: usize,
    time_limit: Option<Duration>,
    started: Instant,
    pub interrupt: Option<Interrupt>,
    checks: Counter,
    pub(super) intersections: Counter,
    pub(super) determinisations: Counter,
    largest: Counter,
}

#[derive(Default)]
pub(super) struct Counter(AtomicUsize);

impl Counter {
    fn get(&self) -> usize {
        self.0.load(Relaxed)
    }

    fn set(&self, count: usize) {
        self.0.store(count, Relaxed);
    }

    pub fn add(&self, more: usize) {
        self.set(self.get().wrapping_add(more));
    }
}

impl Calculus {
    pub fn new(max_states: usize, time_limit: Option<Duration>) -> Self {
        Self {
            max_states,
            time_limit,
            started: Instant::now(),
            interrupt: None,
            checks: Counter::default(),
            intersections: Counter::default(),
            determinisations: Counter::default(),
            largest: Counter::default(),
        }
    }

    pub fn with_interrupt(self, interrupt: Option<Interrupt>) -> Self {
        Self { interrupt, ..self }
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(|flag| flag.load(Relaxed))
    }

    /// A calculus with the same limits and deadline, whose work is not counted here.
    pub fn aside(&self) -> Self {
        Self {
            started: self.started,
            interrupt: self.interrupt.clone(),
            ..Self::new(self.max_states, self.time_limit)
        }
    }

    /// The same, with a limit on states that is no higher than `states`.
    pub fn with_at_most(&self, states: usize) -> Self {
        Self { max_states: self.max_states.min(states), ..self.aside() }
    }

    /// The same, with `time` as its limit if it has none.
    pub fn with_default_time(&self, time: Duration) -> Self {
        Self { time_limit: self.time_limit.or(Some(time)), ..self.aside() }
    }

    pub fn counts(&self) -> Counts {
        Counts {
            intersections: self.intersections.get(),
            determinisations: self.determinisations.get(),
            largest: self.largest.get(),
        }
    }

    /// Counts the work of a calculus that was set aside.
    pub fn add_counts(&self, other: Counts) {
        self.intersections.add(other.intersections);
        self.determinisations.add(other.determinisations);
        self.largest.set(self.largest.get().max(other.largest));
    }

    pub fn restart_counts(&self) {
        [&self.intersections, &self.determinisations, &self.largest]
            .into_iter()
            .for_each(|count| count.set(0));
    }

    /// Called as a machine grows, with its states and its other stored items.
    pub fn check(&self, states: usize, items: usize) -> Outcome<()> {
        self.largest.set(self.largest.get().max(states));
        if states > self.max_states || items / ITEMS_PER_STATE > self.max_states {
            return Err(Overflow::States(self.max_states));
        }
        let checks = self.checks.get();
        self.checks.add(1);
        if !checks.is_multiple_of(CLOCK_INTERVAL) {
            return Ok(());
        }
        match self.time_limit {
            _ if self.is_interrupted() => Err(Overflow::Interrupted),
            Some(limit) if self.started.elapsed() > limit => Err(Overflow::Time(limit)),
            _ => Ok(()),
        }
    }

    /// Builds the states reachable from `start`, breadth first. `expand` lists the moves of a
    /// state and tells whether it is final.
    pub fn explore<K: Hash + Eq + Clone>(
        &self,
        start: K,
        mut expand: impl FnMut(&K, &mut Vec<(Label, K)>) -> Outcome<bool>,
    ) -> Outcome {
        let mut keys = IdInterner::<State, K>::starting_with(start);
        let mut fsa = Fsa::without_states();
        let mut moves = Vec::new();
        let mut arcs = Vec::new();
        while fsa.state_count() < keys.count() {
            let is_final = expand(&keys[State::at(fsa.state_count())], &mut moves)?;
            arcs.extend(moves.drain(..).map(|(label, key)| Arc { label, target: keys.intern(key) }));
            fsa.push_state(is_final, &mut arcs);
            self.check(keys.count(), fsa.arc_count())?;
        }
        Ok(fsa)
    }

    /// Whether a final state can be reached, depth first, with `expand` as for [`Calculus::explore`].
    pub fn reaches_final<K: Hash + Eq + Clone>(
        &self,
        start: K,
        mut expand: impl FnMut(&K, &mut Vec<(Label, K)>) -> Outcome<bool>,
    ) -> Outcome<bool> {
        let mut seen = FxHashSet::from_iter([start.clone()]);
        let mut stack = vec![start];
        let mut moves = Vec::new();
        while let Some(key) = stack.pop() {
            if expand(&key, &mut moves)? {
                return Ok(true);
            }
            stack.extend(moves.drain(..).map(|(_, next)| next).filter(|next| seen.insert(next.clone())));
            self.check(seen.len(), 0)?;
        }
        Ok(false)
    }
}
