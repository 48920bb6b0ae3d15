//! The left sides of all contexts as one automaton, for strategy `fast`. Its states are numbered
//! lists with a state of each side, and are worked out as they are met.

use rustc_hash::FxHashMap;

use super::Constraints;
use super::table::{BOUNDARY, DEAD, Table};
use crate::automata::{Label, SliceInterner, State};
use crate::grammar::Pieces;
use crate::lexicon::Walker;

pub struct Lefts<'a> {
    constraints: &'a Constraints,
    /// For each piece, the constraints with a span that starts with it. Under [`BOUNDARY`] are
    /// those with the empty span.
    pub starting: Vec<Vec<usize>>,
    table: Table,
    lists: SliceInterner,
    /// For each slot, the constraints that can start in it, and the sides that later slots ask about.
    slots: FxHashMap<usize, (Vec<usize>, Vec<bool>)>,
    /// For each outlook, the sides that can still be asked about.
    needed: FxHashMap<u32, Vec<bool>>,
    narrowings: FxHashMap<(u32, u32), u32>,
    list: Vec<State>,
}

impl<'a> Lefts<'a> {
    pub const START: u32 = 0;

    pub fn new(constraints: &'a Constraints, pieces: &Pieces) -> Self {
        let table = Table::new(&constraints.sides.lefts, &constraints.sides, pieces);
        let mut starting = vec![Vec::new(); pieces.count() as usize + 1];
        for (at, spans) in constraints.all.iter().map(|constraint| &constraint.spans).enumerate() {
            let firsts =
                spans.arcs(0).iter().map(|arc| arc.label).chain(spans.is_final(0).then_some(BOUNDARY));
            firsts.for_each(|column| starting[column as usize].push(at));
        }
        let (lists, (slots, needed, narrowings, list)) =
            (SliceInterner::starting_with(&table.starts), Default::default());
        Self { constraints, starting, table, lists, slots, needed, narrowings, list }
    }

    pub fn volume(&self) -> usize {
        self.lists.volume() + 2 * self.narrowings.len()
    }

    pub fn holds(&self, list: u32, side: u32) -> bool {
        self.table.finals[self.lists[list][side as usize] as usize]
    }

    pub fn step(&mut self, list: u32, column: Label) -> u32 {
        let targets = &self.table.columns[column as usize];
        self.list.clear();
        self.list.extend(self.lists[list].iter().map(|&state| targets[state as usize]));
        self.lists.intern(&self.list)
    }

    /// `list` without the sides that no rule can ask about, given the outlook with this number.
    pub fn narrowed(&mut self, list: u32, outlook: u32, walker: &Walker) -> u32 {
        if let Some(&known) = self.narrowings.get(&(list, outlook)) {
            return known;
        } else if !self.needed.contains_key(&outlook) {
            let needed = self.needed_with(outlook, walker);
            self.needed.insert(outlook, needed);
        }
        let states = self.lists[list].iter().zip(&self.needed[&outlook]);
        self.list.clear();
        self.list.extend(states.map(|(&state, &is_needed)| if is_needed { state } else { DEAD }));
        *self.narrowings.entry((list, outlook)).or_insert(self.lists.intern(&self.list))
    }

    fn needed_with(&mut self, outlook: u32, walker: &Walker) -> Vec<bool> {
        let (Self { constraints, starting, table, slots, .. }, outlook) = (self, &walker.outlooks[outlook]);
        let starting_in = |slot: usize| {
            let columns = walker.pieces_in(slot).chain([BOUNDARY]);
            let mut all: Vec<usize> =
                columns.flat_map(|column| &starting[column as usize]).copied().collect();
            all.sort_unstable();
            all.dedup();
            all
        };
        let ask = |asking: &[usize], possible: &[u32], needed: &mut [bool]| {
            for context in asking.iter().flat_map(|&at| &constraints.all[at].contexts) {
                needed[context.left as usize] |=
                    context.condition.is_none_or(|asked| constraints.holds(asked, possible));
            }
        };
        let (here, later) = slots.entry(outlook.slot).or_insert_with(|| {
            let mut needed = vec![false; table.starts.len()];
            for slot in walker.slots_after(outlook.slot) {
                ask(&starting_in(slot), &walker.conditions_in(slot), &mut needed);
            }
            (starting_in(outlook.slot), needed)
        });
        let mut needed = later.clone();
        ask(here, &outlook.possible, &mut needed);
        needed
    }
}
