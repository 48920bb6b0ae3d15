//! Seeded grammars in which obligation matters.
//!
//! Rules drawn at random seldom meet. So a grammar starts with some centres that may stand anywhere, its entries
//! are spelt with those, and most other rules give one of them another surface, or insert something.

use fastrand::Rng;

use super::recipe::{ContextText, Recipe, RuleText, SublexiconText};

/// A symbol or `0` for each tape.
type Tuple = Vec<&'static str>;

pub struct Dice {
    rng: Rng,
    tapes: Vec<&'static str>,
    has_lexicon: bool,
    /// Those that may stand anywhere. The last has only the first lexical tape.
    free: Vec<Tuple>,
    /// Those of all centres so far, which make contexts that can match.
    known: Vec<Tuple>,
}

impl Dice {
    pub fn grammar(seed: u64) -> Recipe {
        let mut rng = Rng::with_seed(seed);
        let is_parallel = seed.is_multiple_of(4);
        let tapes =
            ["surface", "one", "two", "three"][..if is_parallel { 2 } else { rng.usize(2..=4) }].to_vec();
        let mut dice = Self { has_lexicon: rng.bool(), rng, tapes, free: Vec::new(), known: Vec::new() };
        let settings = if is_parallel {
            format!("set reading = parallel\nset epenthesis = {}", dice.pick(&["single", "runs"]))
        } else {
            format!("set coercion = {}", dice.pick(&["2", "2", "2i", "2ii"]))
        };
        let mut rules = dice.free_rules();
        rules.push(dice.alternation());
        rules.extend(dice.several(2, Self::rule));
        let head = format!("tapes {}\nsymbols a b\n{settings}\n", dice.tapes.join(" "));
        let mut recipe = Recipe { head, rules, lexicon_head: String::new(), sublexica: Vec::new() };
        if dice.has_lexicon {
            dice.add_lexicon(&mut recipe, is_parallel);
        }
        recipe
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn several<T>(&mut self, most: usize, mut one: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.rng.usize(1..=most)).map(|_| one(self)).collect()
    }

    fn free_rules(&mut self) -> Vec<RuleText> {
        let mut of_stems = vec!["a", "a"];
        of_stems.extend((2..self.tapes.len()).map(|_| self.pick(&["a", "b", "0"])));
        let mut of_endings = vec!["b", "b"];
        of_endings.resize(self.tapes.len(), "0");
        self.free = vec![of_stems, of_endings];
        self.known = self.free.clone();
        let contexts = vec![ContextText::default()];
        let rule = |tuple: &Tuple| RuleText {
            centre: tuple.join(":"),
            arrow: "=>".into(),
            contexts: contexts.clone(),
        };
        self.free.iter().map(rule).collect()
    }

    fn rule(&mut self) -> RuleText {
        RuleText {
            centre: self.centre(),
            arrow: self.pick(&["=>", "<=>", "<=>", "<=>", "<=", "/<="]).into(),
            contexts: self.several(3, Self::context),
        }
    }

    /// An obligatory rule that gives a free centre another surface, or inserts something. Its first context is
    /// one that short words have.
    fn alternation(&mut self) -> RuleText {
        let mut tuple = self.pick(&self.free.clone());
        if self.rng.u8(..4) == 0 {
            tuple[1..].fill("0");
        } else {
            tuple[0] = if tuple[0] == "a" { self.pick(&["b", "0"]) } else { self.pick(&["a", "0"]) };
        }
        let neighbour = format!("<one: {}>", self.pick(&["a", "b"]));
        let mut likely =
            ContextText { left: neighbour, right: self.pick(&["", ".", "(+)"]).into(), ..self.context() };
        if self.rng.bool() {
            std::mem::swap(&mut likely.left, &mut likely.right);
        }
        self.known.push(tuple.clone());
        let mut contexts = vec![likely];
        if self.rng.bool() {
            contexts.push(self.context());
        }
        RuleText { centre: tuple.join(":"), arrow: "<=>".into(), contexts }
    }

    fn known_tuple(&mut self) -> Tuple {
        self.pick(&self.known.clone())
    }

    fn tuple_of_centre(&mut self) -> String {
        let mut tuple = self.known_tuple();
        match self.rng.u8(..8) {
            0 => {}
            1 => tuple = (0..tuple.len()).map(|_| self.pick(&["a", "a", "b", "0"])).collect(),
            2 | 3 => {
                tuple.fill("0");
                tuple[0] = self.pick(&["a", "b"]);
            }
            _ => {
                let others: Vec<&str> = ["a", "b", "0"].into_iter().filter(|&one| one != tuple[0]).collect();
                tuple[0] = self.pick(&others);
            }
        }
        self.known.push(tuple.clone());
        tuple.join(":")
    }

    fn centre(&mut self) -> String {
        match self.rng.u8(..8) {
            0 => {
                let strings = ["0", "0", "a", "b", "a b", "{a, b}"];
                let strings: Vec<&str> = (0..self.tapes.len()).map(|_| self.pick(&strings)).collect();
                format!("<{}>", strings.join(", "))
            }
            1 | 2 => format!("{} {}", self.tuple_of_centre(), self.tuple_of_centre()),
            _ => self.tuple_of_centre(),
        }
    }

    fn pattern(&mut self, of_tuples: bool, depth: usize) -> String {
        let inner = |dice: &mut Self| dice.pattern(of_tuples, depth + 1);
        match self.rng.u8(..if depth < 2 { 20 } else { 13 }) {
            0..10 if of_tuples => self.known_tuple().join(":"),
            0..10 => self.pick(&["a", "b"]).into(),
            10 => ".".into(),
            11 => "#".into(),
            12 => "(+)".into(),
            13..16 => format!("({} {})", inner(self), inner(self)),
            16 => format!("({} | {})", inner(self), inner(self)),
            17 => format!("({}* {})", inner(self), inner(self)),
            18 => format!("(. - {})", inner(self)),
            _ => format!("(~({}) & . .?)", inner(self)),
        }
    }

    fn side(&mut self) -> String {
        if self.rng.bool() {
            return self.pattern(true, 0);
        }
        let first = self.rng.usize(..self.tapes.len());
        let tapes: Vec<&str> = self.tapes[first..].iter().copied().take(self.rng.usize(1..=2)).collect();
        let views: Vec<String> =
            tapes.iter().map(|tape| format!("{tape}: {}", self.pattern(false, 0))).collect();
        format!("<{}>", views.join(", "))
    }

    fn context(&mut self) -> ContextText {
        let mut context = ContextText::default();
        let shape = self.rng.u8(..10);
        if shape < 6 {
            context.left = self.side();
        }
        if (3..9).contains(&shape) {
            context.right = self.side();
        }
        if self.has_lexicon && self.rng.bool() {
            let conditions = ["if f=x", "if f!=x", "if g=p", "if f=x|y g!=q", "if sublexicon=ending"];
            context.condition = self.pick(&conditions).into();
        }
        context
    }

    fn entry(&mut self, symbols: &[&str]) -> String {
        let form = symbols.concat().replace('0', "");
        let features =
            ["", "", "", ", f = 'x'", ", f = 'x|y'", ", g = 'p'", ", g = 'q|-'", ", f = 'z', g = '*'"];
        format!("{{ form = '{}'{} }}", if form.is_empty() { "0" } else { &form }, self.pick(&features))
    }

    fn add_lexicon(&mut self, recipe: &mut Recipe, is_parallel: bool) {
        recipe.lexicon_head = format!(
            "[features]\nf = ['x', 'y', 'z']\ng = ['p', 'q']\n[templates]\nword = '{} ending{}'\n",
            self.tapes[1..].join("+"),
            self.pick(&["", "?"])
        );
        let stem = |dice: &mut Self| dice.several(2, |dice| dice.pick(&dice.free.clone()));
        let stems = [stem(self), stem(self), self.several(2, Self::known_tuple)];
        for tape in 1..self.tapes.len() {
            let on_tape = |stem: &Vec<Tuple>| stem.iter().map(|tuple| tuple[tape]).collect::<Vec<_>>();
            let entries: Vec<String> = stems.iter().map(|stem| self.entry(&on_tape(stem))).collect();
            let mut exceptions = String::new();
            if !is_parallel
                && self.rng.u8(..4) == 0
                && entries.iter().any(|entry| entry.contains("form = 'a'"))
            {
                let stem = self.pick(&["'bb'", "[]", "'b', regular = true"]);
                exceptions = format!("exceptions = [{{ form = 'a', f = 'x', stem = {stem} }}]\n");
            }
            let head = format!("[sublexicon.{}]\n", self.tapes[tape]);
            recipe.sublexica.push(SublexiconText { head, entries, exceptions });
        }
        let other = self.pick(&["a", "b", "0", "ab"]);
        recipe.sublexica.push(SublexiconText {
            head: "[sublexicon.ending]\ntape = 'one'\n".into(),
            entries: vec![self.entry(&["b"]), self.entry(&[other])],
            exceptions: String::new(),
        });
    }
}
