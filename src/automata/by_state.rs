//! Items grouped by a state, with a counting sort.

use super::State;

/// The items of state `s` are `items[starts[s]..starts[s + 1]]`.
pub struct ByState<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> ByState<T> {
    /// `pairs` is gone through twice. The items of one state keep their order.
    pub fn new(states: usize, pairs: impl DoubleEndedIterator<Item = (State, T)> + Clone) -> Self {
        let mut starts = vec![0; states + 1];
        pairs.clone().for_each(|(state, _)| starts[state] += 1);
        (1..starts.len()).for_each(|state| starts[state] += starts[state - 1]);
        let mut items = vec![T::default(); starts[states] as usize];
        pairs.rev().for_each(|(state, item)| {
            starts[state] -= 1;
            items[starts[state] as usize] = item;
        });
        Self { starts, items }
    }

    #[inline]
    pub fn of(&self, state: State) -> &[T] {
        &self.items[self.starts[state] as usize..self.starts[state.index() + 1] as usize]
    }
}
