//! Features, and sets of feature structures.
//!
//! A [`FeatureSet`] has one mask for each feature. Bit `v` allows value `v`, where 0 is "has no
//! value". The top bit says that no entry has supplied a value yet. Unification is then a bitwise
//! AND, and a disjunction stays packed until something needs to tell its values apart.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::masks::Masks;
use crate::text::{abridged, find_name, unknown, with_ascii_digits};

/// The position of a value in its feature's list, counted from 1.
pub type Value = u8;

pub const ABSENT: Value = 0;
pub const MOST_VALUES: usize = 126;
pub const MOST_FEATURES: usize = 64;
const UNSUPPLIED: u128 = 1 << 127;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Feature {
    pub name: String,
    pub values: Vec<String>,
    /// It only selects: results do not show it, and merge if they differ in nothing else.
    pub is_hidden: bool,
    /// It came after the grammar had users. Its column is among the last, and an older feature or note
    /// keeps a value or a name that both have.
    pub is_appended: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Features(pub Vec<Feature>);

impl Features {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.0.iter().map(|feature| feature.name.as_str())
    }

    pub fn name(&self, feature: usize) -> &str {
        &self.0[feature].name
    }

    /// The empty string for [`ABSENT`].
    pub fn value_name(&self, feature: usize, value: Value) -> &str {
        self.0[feature].values.get((value as usize).wrapping_sub(1)).map_or("", String::as_str)
    }

    pub fn is_hidden(&self, feature: usize) -> bool {
        self.0[feature].is_hidden
    }

    /// Whether it gives way to older features and notes.
    pub fn yields(&self, feature: usize) -> bool {
        self.0[feature].is_hidden || self.0[feature].is_appended
    }

    pub fn anything(&self) -> FeatureSet {
        FeatureSet((0..self.count()).map(|feature| self.full_mask(feature)).collect())
    }

    pub fn full_mask(&self, feature: usize) -> u128 {
        UNSUPPLIED | ((1 << (self.0[feature].values.len() + 1)) - 1)
    }

    /// The values that `a|b` lists, in its order. `*` is every value, and `-` is none.
    pub fn list(&self, feature: usize, text: &str) -> Result<Vec<Value>, String> {
        let Feature { name, values, .. } = &self.0[feature];
        self.listed(feature, text)
            .map_err(|part| unknown(&format!("value of {name}"), part, values.iter().map(String::as_str)))
    }

    /// The same, or else the part that is no value.
    pub fn listed<'a>(&self, feature: usize, text: &'a str) -> Result<Vec<Value>, &'a str> {
        let values = &self.0[feature].values;
        let mut listed = Vec::new();
        for part in text.split('|').map(str::trim) {
            let names = values.iter().map(String::as_str);
            // A spreadsheet may have turned 3 into 3.0.
            let whole = || {
                let number = with_ascii_digits(part);
                find_name(number.trim_end_matches('0').strip_suffix(['.', ',', '\u{66B}'])?, names.clone())
            };
            match find_name(part, names.clone()).or_else(whole) {
                Some(index) => listed.push(index as Value + 1),
                None if part == "-" => listed.push(ABSENT),
                None if part == "*" => listed.extend(1..=values.len() as Value),
                None => return Err(part),
            }
        }
        Ok(listed)
    }

    /// The mask of the listed values, or of all others. One that allows "no value" supplies none.
    pub fn mask(&self, feature: usize, text: &str, negated: bool) -> Result<u128, String> {
        let listed = match self.0[feature].values.iter().position(|value| value == text) {
            Some(index) => 2 << index,
            None if text == "-" => 1 << ABSENT,
            None => self.list(feature, text)?.iter().fold(0, |mask, value| mask | 1 << value),
        };
        let mask = if negated { self.full_mask(feature) & !UNSUPPLIED & !listed } else { listed };
        Ok(if mask & 1 == 1 { mask | UNSUPPLIED } else { mask })
    }

    /// Whether some feature has all of `values`.
    pub fn has_value(&self, values: &str) -> bool {
        (0..self.count()).any(|feature| self.listed(feature, values).is_ok())
    }

    /// The feature that a value written without its name belongs to.
    pub fn owner_of(&self, values: &str) -> Result<usize, String> {
        let has_exactly =
            |&f: &usize| values.split('|').all(|value| self.0[f].values.iter().any(|own| own == value));
        let mut owners: Vec<usize> = (0..self.count()).filter(has_exactly).collect();
        // Letter case is forgiven only where no feature has the values as they are written.
        if owners.is_empty() {
            owners.extend((0..self.count()).filter(|&f| self.listed(f, values).is_ok()));
        }
        if owners.iter().any(|&feature| !self.yields(feature)) {
            owners.retain(|&feature| !self.yields(feature));
        }
        match owners[..] {
            [only] => Ok(only),
            [] => {
                let all = self.0.iter().flat_map(|feature| feature.values.iter().map(String::as_str));
                Err(format!("expected NAME=VALUE, or a feature's value: {}", unknown("value", values, all)))
            }
            _ => {
                let choices: Vec<_> =
                    owners.iter().map(|&f| format!("{}={}", self.name(f), abridged(values))).collect();
                Err(format!("`{}` could be {}", abridged(values), choices.join(" or ")))
            }
        }
    }

    /// `name=value`.
    pub fn term(&self, feature: usize, value: Value) -> String {
        format!("{}={}", self.name(feature), self.value_name(feature, value))
    }

    /// `a|b` for one feature of `set`.
    pub fn show_values(&self, set: &FeatureSet, feature: usize) -> String {
        let name = |value| if value == ABSENT { "-" } else { self.value_name(feature, value) };
        set.allowed(feature).map(name).collect::<Vec<_>>().join("|")
    }

    /// `name=a|b` for each feature that `set` restricts.
    pub fn show(&self, set: &FeatureSet) -> String {
        let restricted = (0..self.count()).filter(|&feature| set.restricts(feature, self));
        let terms =
            restricted.map(|feature| format!("{}={}", self.name(feature), self.show_values(set, feature)));
        terms.collect::<Vec<_>>().join(" ")
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FeatureSet(pub Masks);

/// A file has the top bit of each mask lowest, which makes the numbers short and fast to read.
impl Serialize for FeatureSet {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(|mask| mask.rotate_left(1)))
    }
}

impl<'de> Deserialize<'de> for FeatureSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let masks = Vec::<u128>::deserialize(deserializer)?;
        Ok(Self(masks.into_iter().map(|mask| mask.rotate_right(1)).collect()))
    }
}

impl FeatureSet {
    /// The mask of `-`.
    pub const NO_VALUE: u128 = 1 << ABSENT | UNSUPPLIED;

    /// `None` if the two clash.
    pub fn unify(&self, other: &Self) -> Option<Self> {
        self.clash(other)
            .is_none()
            .then(|| Self(self.0.iter().zip(other.0.iter()).map(|(a, b)| a & b).collect()))
    }

    /// The first feature for which the two share no value.
    pub fn clash(&self, other: &Self) -> Option<usize> {
        self.0.iter().zip(other.0.iter()).position(|(a, b)| a & b & !UNSUPPLIED == 0)
    }

    /// Its memory, in the arcs of a machine that would take as much.
    pub fn weight(&self) -> usize {
        16 + 3 * self.0.len()
    }

    /// Whether `test` allows all structures of this set.
    pub fn is_within(&self, test: &Self) -> bool {
        self.0.iter().zip(test.0.iter()).all(|(own, mask)| own & !mask & !UNSUPPLIED == 0)
    }

    /// The same for one feature.
    pub fn is_within_for(&self, feature: usize, test: &Self) -> bool {
        self.0[feature] & !test.0[feature] & !UNSUPPLIED == 0
    }

    /// This set with the values of `other` for each feature that `other` restricts.
    pub fn overruled_by(&self, other: &Self, features: &Features) -> Self {
        let mask =
            |feature| if other.restricts(feature, features) { other.0[feature] } else { self.0[feature] };
        Self((0..features.count()).map(mask).collect())
    }

    /// What this set allows, without supplying any value.
    pub fn as_demand(&self) -> Self {
        Self(self.0.iter().map(|mask| mask | UNSUPPLIED).collect())
    }

    /// Takes from `feature` all values but this one. It may still have none, if it could before.
    pub fn keep_value_or_none(&mut self, feature: usize, value: Value) {
        let none = if self.supplies(feature) { 0 } else { Self::NO_VALUE };
        self.0[feature] &= 1 << value | none;
    }

    /// Leaves `feature` just this value.
    pub fn fix(&mut self, feature: usize, value: Value) {
        self.0[feature] = Self::mask_of(value);
    }

    fn mask_of(value: Value) -> u128 {
        if value == ABSENT { Self::NO_VALUE } else { 1 << value }
    }

    /// The least set that holds all of `sets`, which have this many `features`.
    pub fn hull<'a>(sets: impl IntoIterator<Item = &'a Self>, features: usize) -> Self {
        let mut hull = Self(std::iter::repeat_n(0, features).collect());
        sets.into_iter().for_each(|set| hull.widen(set));
        hull
    }

    /// Grows to the least set that also holds `other`.
    pub fn widen(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0.iter()).for_each(|(a, b)| *a |= b);
    }

    pub fn allows(&self, feature: usize, value: Value) -> bool {
        self.0[feature] >> value & 1 == 1
    }

    pub fn allows_all(&self, values: &[Value]) -> bool {
        values.iter().enumerate().all(|(feature, &value)| self.allows(feature, value))
    }

    pub fn allowed(&self, feature: usize) -> impl Iterator<Item = Value> + use<> {
        let lower_bits =
            std::iter::successors(Some(self.0[feature] & !UNSUPPLIED), |m| Some(m & m.wrapping_sub(1)));
        lower_bits.take_while(|&mask| mask != 0).map(|mask| mask.trailing_zeros() as Value)
    }

    pub fn restricts(&self, feature: usize, features: &Features) -> bool {
        (self.0[feature] ^ features.full_mask(feature)) & !UNSUPPLIED != 0
    }

    pub fn supplies(&self, feature: usize) -> bool {
        self.0[feature] & UNSUPPLIED == 0
    }

    /// The values that a finished word can have: none but [`ABSENT`] if no entry supplied one.
    pub fn outcomes(&self, feature: usize) -> impl Iterator<Item = Value> + use<> {
        let supplied = self.supplies(feature);
        self.allowed(feature).filter(move |&value| supplied || value == ABSENT)
    }

    /// The structures of this set that are in `test`, and disjoint sets of the others. Neither
    /// supplies more than this set does.
    pub fn split(&self, test: &Self) -> (Option<Self>, Vec<Self>) {
        if self.clash(test).is_some() {
            return (None, vec![self.clone()]);
        }
        let mut inside = self.clone();
        let outside = inside.split_off(test);
        (Some(inside), outside)
    }

    /// The same in place, for a set that does not clash with `test`.
    pub fn split_off(&mut self, test: &Self) -> Vec<Self> {
        let mut outside = Vec::new();
        for (feature, &mask) in test.0.iter().enumerate() {
            if self.0[feature] & !mask & !UNSUPPLIED != 0 {
                let mut rest = self.clone();
                rest.0[feature] &= !mask | UNSUPPLIED;
                outside.push(rest);
                self.0[feature] &= mask | UNSUPPLIED;
            }
        }
        outside
    }

    /// The set that holds only a word with these values.
    pub fn of_word(values: &[Value]) -> Self {
        Self(values.iter().copied().map(Self::mask_of).collect())
    }
}
