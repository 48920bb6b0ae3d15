//! What is wrong with a division of a word into partitions, in words.

use indexmap::IndexMap;

use super::derive::Study;
use crate::grammar::{Arrow, Case, Centre, Strings, strings_of};
use crate::interpreter::{Fault, PartitionedWord, Stretch};

/// One context of a rule that has a partition's centre, and the parts of it that hold there.
struct Lack<'a> {
    case: &'a Case,
    context: usize,
    features_hold: bool,
    sides_hold: [bool; 2],
}

impl Study<'_> {
    /// Lower for a fault that says more. A rule that blocks says the most, and then one that is meant
    /// for the word's features and lacks only its surroundings.
    pub(super) fn weight(&self, fault: Fault, attempt: &PartitionedWord) -> usize {
        match fault {
            Fault::Disallowed(..) => 4,
            _ if self.lacks_features(fault, attempt) => 7,
            _ => 5,
        }
    }

    /// Whether a partition is licensed only for other features than the word's.
    pub(super) fn lacks_features(&self, fault: Fault, attempt: &PartitionedWord) -> bool {
        matches!(fault, Fault::Unlicensed(at) if !self.lacks(attempt, at).iter().any(|lack| lack.features_hold))
    }

    pub(super) fn fault(&self, fault: Fault, attempt: &PartitionedWord) -> String {
        match fault {
            Fault::Disallowed(stretch, case) => self.disallowed(&attempt.tuples(stretch), case),
            Fault::Unlicensed(stretch) => self.unlicensed(attempt, stretch),
        }
    }

    fn disallowed(&self, tuples: &Centre, case: &Case) -> String {
        let demand = match case.arrow {
            Arrow::Prohibits => "prohibits".into(),
            _ => format!("requires {} in place of", self.counterparts(tuples, case).join(" or ")),
        };
        format!(
            "the rule {} blocks it: it {demand} {} here",
            self.named(case),
            self.grammar.show_centre(tuples)
        )
    }

    /// The centres of `case` with the same lexical symbols as `tuples`.
    fn counterparts(&self, tuples: &Centre, case: &Case) -> Vec<String> {
        let lexical = |centre: &Centre| -> Strings {
            self.lexical(&strings_of(centre, self.grammar.vocabulary.tapes.len()))
        };
        let same = case.centres.iter().filter(|centre| lexical(centre) == lexical(tuples));
        same.map(|centre| self.grammar.show_centre(centre)).collect()
    }

    fn unlicensed(&self, attempt: &PartitionedWord, stretch: Stretch) -> String {
        let mut lacks = self.lacks(attempt, stretch);
        if lacks.iter().any(|lack| lack.features_hold) {
            lacks.retain(|lack| lack.features_hold);
        }
        lacks.sort_by_key(|lack| lack.sides_hold.iter().filter(|&&holds| !holds).count());
        let mut by_rule: IndexMap<Option<usize>, String> = IndexMap::new();
        for lack in &lacks {
            by_rule.entry(lack.case.rule).or_insert_with(|| self.lack(lack, attempt, stretch));
        }
        let centre = self.grammar.show_centre(&attempt.tuples(stretch));
        format!(
            "no rule licenses the partition {centre} here: {}",
            Vec::from_iter(by_rule.into_values()).join(", ")
        )
    }

    fn lacks(&self, attempt: &PartitionedWord, stretch: Stretch) -> Vec<Lack<'_>> {
        let tuples = attempt.tuples(stretch);
        let mut lacks = Vec::new();
        for case in self.grammar.cases.iter().filter(|case| case.licenses() && case.centres.contains(&tuples))
        {
            lacks.extend(case.contexts.iter().enumerate().map(|(number, context)| Lack {
                case,
                context: number,
                features_hold: attempt.features_hold(context, stretch),
                sides_hold: [attempt.left_holds(context, stretch), attempt.right_holds(context, stretch)],
            }));
        }
        lacks
    }

    fn lack(&self, lack: &Lack, attempt: &PartitionedWord, stretch: Stretch) -> String {
        let mut needs = Vec::new();
        if !lack.features_hold {
            let conditions = &lack.case.contexts[lack.context].conditions;
            needs.extend(conditions.iter().map(|condition| self.grammar.show_condition(condition)));
        }
        for (side, name) in ["left", "right"].into_iter().enumerate() {
            if !lack.sides_hold[side] {
                let written = self.source_text(lack.case.written_sides[lack.context][side]);
                needs.push(format!("the {name} context `{written}`"));
            }
        }
        let mut text = format!("{} needs {}", self.named(lack.case), needs.join(" and "));
        if !lack.features_hold {
            let fits = |case: &&Case| {
                case.rule == lack.case.rule
                    && case.licenses()
                    && case.contexts.iter().any(|context| attempt.features_hold(context, stretch))
            };
            let mut siblings = self.grammar.cases.iter().filter(fits);
            if let Some(centre) =
                siblings.find_map(|case| self.counterparts(&attempt.tuples(stretch), case).pop())
            {
                text += &format!(", and for this word's features has {centre}");
            }
        }
        text
    }
}
