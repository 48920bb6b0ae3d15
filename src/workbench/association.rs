//! Which symbols of one partition are joined by association lines.
//!
//! A partition such as `š:t:0 t:c1:š` (surface, pattern, root) says only what its tapes hold together,
//! so the lines are worked out. The pattern's `t` is on the surface as itself and is no slot. The
//! root's `š` therefore fills `c1`, and the two lines to the surface cross.

use super::Partition;

/// A symbol of a partition: its tape, and the number of its tuple.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TierSymbol {
    pub tape: usize,
    pub tuple: usize,
}

pub struct Associations {
    /// Each symbol of a melody, such as a root, with the slot of the skeleton that it fills.
    pub links: Vec<(TierSymbol, TierSymbol)>,
    /// Each lexical symbol with a symbol of the surface that realises it.
    pub realisations: Vec<(TierSymbol, TierSymbol)>,
}

/// What speaks for a line from a lexical symbol to one of the surface.
#[derive(Clone, Copy)]
enum Evidence {
    NameAndPlace,
    Name,
    Place,
    /// The one case in which a symbol is realised twice.
    Spreading,
    LeftOver,
}

impl Evidence {
    const SUREST_FIRST: [Self; 5] =
        [Self::NameAndPlace, Self::Name, Self::Place, Self::Spreading, Self::LeftOver];
}

impl Associations {
    /// The slot of `symbol`, if no other symbol of its tape shares one. It is drawn in line with that.
    pub fn own_slot(&self, symbol: TierSymbol) -> Option<TierSymbol> {
        let of_tape: Vec<_> = self.links.iter().filter(|(other, _)| other.tape == symbol.tape).collect();
        let are_apart = of_tape.windows(2).all(|two| two[0].1.tuple < two[1].1.tuple);
        of_tape.iter().find(|(other, _)| are_apart && *other == symbol).map(|(_, slot)| *slot)
    }
}

impl Partition {
    pub(super) fn nodes(&self, tape: usize) -> Vec<TierSymbol> {
        let filled = (0..self.symbols[tape].len()).filter(|&tuple| self.symbols[tape][tuple].is_some());
        filled.map(|tuple| TierSymbol { tape, tuple }).collect()
    }

    pub(super) fn name(&self, node: TierSymbol) -> &str {
        self.symbols[node.tape][node.tuple].as_deref().unwrap_or_default()
    }

    pub(super) fn associations(&self, skeleton: usize, melodies: &[usize], surface: usize) -> Associations {
        let written = self.nodes(surface);
        let links: Vec<(TierSymbol, TierSymbol)> =
            melodies.iter().flat_map(|&tape| self.links(tape, skeleton, &written)).collect();
        let mut sources: Vec<TierSymbol> = melodies.iter().flat_map(|&tape| self.nodes(tape)).collect();
        sources.extend(
            self.nodes(skeleton).into_iter().filter(|node| links.iter().all(|(_, slot)| slot != node)),
        );
        Associations { links, realisations: self.realisations(&sources, &written) }
    }

    fn links(&self, melody: usize, skeleton: usize, written: &[TierSymbol]) -> Vec<(TierSymbol, TierSymbol)> {
        let symbols = self.nodes(melody);
        let mut slots = self.nodes(skeleton);
        while slots.len() > symbols.len()
            && let Some(at) = slots.iter().position(|&slot| {
                written.iter().any(|&node| self.name(node) == self.name(slot))
                    && symbols.iter().all(|&node| self.name(node) != self.name(slot))
            })
        {
            slots.remove(at);
        }
        let mut links = Vec::new();
        for (at, &symbol) in symbols.iter().enumerate() {
            let beside = slots.iter().find(|slot| slot.tuple == symbol.tuple && slots.len() != symbols.len());
            links.extend(beside.or(slots.get(at)).or(slots.last()).map(|&slot| (symbol, slot)));
        }
        links
    }

    fn realisations(&self, sources: &[TierSymbol], written: &[TierSymbol]) -> Vec<(TierSymbol, TierSymbol)> {
        let sorted_names = |nodes: &[TierSymbol]| {
            let mut names: Vec<&str> = nodes.iter().map(|&node| self.name(node)).collect();
            names.sort_unstable();
            names
        };
        // In `a:b b:c` each symbol changes in its place, and none moves.
        let is_one_tape = sources.iter().all(|source| source.tape == sources[0].tape);
        if is_one_tape && sources.len() == written.len() && sorted_names(sources) != sorted_names(written) {
            return sources.iter().copied().zip(written.iter().copied()).collect();
        }
        let mut lines: Vec<(TierSymbol, TierSymbol)> = Vec::new();
        for evidence in Evidence::SUREST_FIRST {
            for &node in written {
                let is_free = |source: TierSymbol| lines.iter().all(|&(used, _)| used != source);
                if lines.iter().all(|&(_, done)| done != node)
                    && let Some(&source) =
                        sources.iter().find(|&&source| self.has(evidence, source, node, is_free(source)))
                {
                    lines.push((source, node));
                }
            }
        }
        lines
    }

    /// `is_free` says that `source` has no line yet.
    fn has(&self, evidence: Evidence, source: TierSymbol, node: TierSymbol, is_free: bool) -> bool {
        let same_name = self.name(source) == self.name(node);
        let same_place = source.tuple == node.tuple;
        match evidence {
            Evidence::NameAndPlace => is_free && same_name && same_place,
            Evidence::Name => is_free && same_name,
            Evidence::Place => is_free && same_place,
            Evidence::Spreading => same_name,
            Evidence::LeftOver => is_free,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The links and the realisations of a partition over the tapes surface, pattern and root.
    fn lines(partition: &str) -> [String; 2] {
        let tuples: Vec<Vec<&str>> = partition.split(' ').map(|tuple| tuple.split(':').collect()).collect();
        let tape =
            |at: usize| tuples.iter().map(|tuple| (tuple[at] != "0").then(|| tuple[at].into())).collect();
        let partition =
            Partition { morpheme: 0, symbols: (0..3).map(tape).collect(), rule: String::new(), source: None };
        let Associations { links, realisations } = partition.associations(1, &[2], 0);
        [links, realisations].map(|mut lines| {
            lines.sort_by_key(|(_, to)| to.tuple);
            let shown =
                lines.iter().map(|&(from, to)| format!("{}>{}", partition.name(from), partition.name(to)));
            shown.collect::<Vec<_>>().join(" ")
        })
    }

    #[test]
    fn a_line_joins_only_what_belongs_together() {
        for (partition, expected) in [
            ("š:t:0 t:c1:š", ["š>c1", "š>š t>t"]),
            ("š:t:š t:c1:0", ["š>c1", "š>š t>t"]),
            ("z:t:0 d:c1:z", ["z>c1", "z>z t>d"]),
            ("t:c2:t t:0:0", ["t>c2", "t>t t>t"]),
            ("m:c3:m a:0:0", ["m>c3", "m>m"]),
            ("i:v:0 Mute:c1:y", ["y>c1", "v>i y>Mute"]),
            ("b:a:0 a:b:0", ["", "b>b a>a"]),
            ("b:a:0 c:b:0", ["", "a>b b>c"]),
        ] {
            assert_eq!(lines(partition), expected, "{partition}");
        }
    }
}
