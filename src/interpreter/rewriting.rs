//! Applying a rewrite rule to a string, by trying every derivation.

use std::collections::BTreeSet;

use super::matching::{ends, holds_after_surface, holds_before_surface, items};
use crate::grammar::{
    BOUNDARY, Constraint, Direction, Length, Offence, Part, Pattern, Rewrite, Symbol, Value, joined,
    without_boundaries,
};

/// A copied symbol, or an application of a part.
#[derive(Clone)]
struct Segment {
    is_applied: bool,
    start: usize,
    end: usize,
    output: Vec<Symbol>,
}

impl Segment {
    fn is_insertion(&self) -> bool {
        self.is_applied && self.start == self.end
    }
}

/// Positions count from the edge at which the rule starts.
struct RuleOnInput<'a> {
    rule: &'a Rewrite,
    input: &'a [Symbol],
    longest: usize,
}

/// What `rule` makes of `input` in a word with these `values`.
pub fn outputs_in_word(
    rule: &Rewrite,
    values: &[Value],
    input: &[Symbol],
    longest: usize,
) -> BTreeSet<Vec<Symbol>> {
    match rule.in_word(|condition| condition.allows_all(values)) {
        Some(rule) => outputs(&rule, input, longest),
        None => [input.to_vec()].into(),
    }
}

/// What `rule` makes of `input`, as far as it has no more than `longest` symbols. The centres' outputs
/// must be finite, and no application may rewrite the empty string as itself.
pub fn outputs(rule: &Rewrite, input: &[Symbol], longest: usize) -> BTreeSet<Vec<Symbol>> {
    let rewriting = RuleOnInput { rule, input, longest };
    let mut derivations = Vec::new();
    rewriting.extend(&[], &mut derivations);
    derivations.retain(|segments| rewriting.leaves_out_nothing(segments));
    for constraint in &rule.constraints {
        let count = |segments: &Vec<Segment>, pattern: &Pattern| {
            let output = items(&without_boundaries(&rewriting.output(segments)));
            (1..=output.len())
                .filter(|&end| (0..end).any(|start| ends(pattern, &output, start).contains(&end)))
                .count()
        };
        let offences = |segments: &Vec<Segment>, offence: &Offence| match offence {
            Offence::Output(pattern) => count(segments, pattern),
            Offence::Change => segments.iter().filter(|one| one.is_applied).count(),
            Offence::RepeatedInsertion => {
                segments.windows(2).filter(|two| two.iter().all(Segment::is_insertion)).count()
            }
        };
        match constraint {
            Constraint::Require(pattern) => derivations.retain(|segments| count(segments, pattern) > 0),
            Constraint::Forbid(pattern) => derivations.retain(|segments| count(segments, pattern) == 0),
            Constraint::Avoid { offence, .. } => {
                let fewest = derivations.iter().map(|segments| offences(segments, offence)).min();
                derivations.retain(|segments| Some(offences(segments, offence)) == fewest);
            }
            Constraint::Worsen(_) => unreachable!("worseners are tested against `longest` and `leftmost`"),
        }
    }
    derivations
        .iter()
        .map(|segments| joined(rewriting.output(segments).split(|&symbol| symbol == BOUNDARY)))
        .collect()
}

/// What the relation `centre` makes of all of `input`.
fn images(centre: &Pattern, input: &[Symbol]) -> Vec<Vec<Symbol>> {
    let matches = |pattern| ends(pattern, &items(input), 0).contains(&input.len());
    let split = |first: &Pattern, rest: &Pattern, least: usize| {
        let at = |cut| {
            let heads = images(first, &input[..cut]);
            heads
                .iter()
                .flat_map(|head| {
                    images(rest, &input[cut..]).into_iter().map(move |tail| [&head[..], &tail].concat())
                })
                .collect::<Vec<_>>()
        };
        (least..=input.len()).flat_map(at).collect()
    };
    match centre {
        Pattern::Cross(from, to) if matches(from) => strings(to),
        Pattern::Union(parts) => parts.iter().flat_map(|part| images(part, input)).collect(),
        Pattern::Sequence(parts) if !parts.is_empty() => {
            split(&parts[0], &Pattern::Sequence(parts[1..].to_vec()), 0)
        }
        Pattern::Star(inner) if !input.is_empty() => split(inner, centre, 1),
        _ => Vec::from_iter(matches(centre).then(|| input.to_vec())),
    }
}

fn strings(finite: &Pattern) -> Vec<Vec<Symbol>> {
    match finite {
        Pattern::Symbols(symbols) => symbols.iter().map(|&symbol| vec![symbol]).collect(),
        Pattern::Union(parts) => parts.iter().flat_map(strings).collect(),
        Pattern::Sequence(parts) => parts.iter().fold(vec![Vec::new()], |heads, part| {
            strings(part)
                .iter()
                .flat_map(|tail| heads.iter().map(move |head| [&head[..], tail].concat()))
                .collect()
        }),
        _ => unreachable!("the tests rewrite to finite sets"),
    }
}

impl RuleOnInput<'_> {
    fn is_mirrored(&self) -> bool {
        self.rule.direction == Direction::RightToLeft
    }

    fn text(&self, start: usize, end: usize) -> &[Symbol] {
        let count = self.input.len();
        if self.is_mirrored() { &self.input[count - end..count - start] } else { &self.input[start..end] }
    }

    fn output(&self, segments: &[Segment]) -> Vec<Symbol> {
        let outputs = segments.iter().map(|segment| segment.output.clone());
        if self.is_mirrored() { outputs.rev().flatten().collect() } else { outputs.flatten().collect() }
    }

    /// What `part` makes of the text from the end of `done` up to `end`, if it is in context.
    fn results(&self, part: &Part, done: &[Segment], end: usize) -> Vec<Vec<Symbol>> {
        let start = done.last().map_or(0, |last| last.end);
        let behind = if self.rule.direction == Direction::Simultaneous {
            self.text(0, start).to_vec()
        } else {
            self.output(done)
        };
        let holds = |end: usize| {
            let ahead = self.text(end, self.input.len());
            let (left, right) = if self.is_mirrored() { (ahead, &behind[..]) } else { (&behind[..], ahead) };
            holds_after_surface(&part.left, left) && holds_before_surface(&part.right, right)
        };
        let matched = self.text(start, end);
        let touches_boundary = matched.first() == Some(&BOUNDARY) || matched.last() == Some(&BOUNDARY);
        // An insertion at a boundary goes past it, unless its context needs the boundary ahead.
        let can_wait =
            start == end && end < self.input.len() && self.text(end, end + 1) == [BOUNDARY] && holds(end + 1);
        if touches_boundary || can_wait || !holds(end) {
            return Vec::new();
        }
        let mut results = images(&part.centre, &without_boundaries(matched));
        if matched.contains(&BOUNDARY) {
            for result in &mut results {
                result.insert(if self.is_mirrored() { 0 } else { result.len() }, BOUNDARY);
            }
        }
        results
    }

    fn extend(&self, done: &[Segment], derivations: &mut Vec<Vec<Segment>>) {
        let start = done.last().map_or(0, |last| last.end);
        if without_boundaries(&self.output(done)).len() > self.longest {
            return;
        }
        let mut next = Vec::new();
        if start == self.input.len() {
            derivations.push(done.to_vec());
        } else {
            next.push(Segment {
                is_applied: false,
                start,
                end: start + 1,
                output: self.text(start, start + 1).to_vec(),
            });
        }
        let may_insert = !(self.rule.once && done.last().is_some_and(Segment::is_insertion));
        for end in start + usize::from(!may_insert)..=self.input.len() {
            let outputs: BTreeSet<_> =
                self.rule.parts.iter().flat_map(|part| self.results(part, done, end)).collect();
            next.extend(outputs.into_iter().map(|output| Segment { is_applied: true, start, end, output }));
        }
        next.into_iter().for_each(|segment| self.extend(&[done, &[segment]].concat(), derivations));
    }

    /// Whether every match that is passed over may be.
    fn leaves_out_nothing(&self, segments: &[Segment]) -> bool {
        let rule = self.rule;
        (0..=segments.len()).all(|gap| {
            let (done, rest) = segments.split_at(gap);
            let start = done.last().map_or(0, |last| last.end);
            let matches =
                |&end: &usize| rule.parts.iter().any(|part| !self.results(part, done, end).is_empty());
            (start..=self.input.len()).filter(matches).all(|end| match rest.first() {
                Some(next) if next.is_insertion() => true,
                _ if end == start => {
                    rule.optional || rule.once && done.last().is_some_and(Segment::is_insertion)
                }
                Some(next) if next.is_applied => match rule.length {
                    Some(Length::Longest) => end <= next.end,
                    Some(Length::Shortest) => end >= next.end,
                    None => true,
                },
                _ => {
                    let mut overlapped = rest.iter().filter(|one| one.is_applied && one.start < end);
                    let is_excused = rule.optional
                        || rule.direction == Direction::Simultaneous && overlapped.clone().count() > 0;
                    is_excused && !(rule.leftmost && overlapped.any(|one| !one.is_insertion()))
                }
            })
        })
    }
}
