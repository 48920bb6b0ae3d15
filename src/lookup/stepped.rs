//! The machine of all words, cut into steps from letter to letter.

use super::layout::OWN_BITS;
use super::repeated_marks::{MarkUse, repeated_marks};
use super::spelling::{Letter, Marks, Pointing, SILENT, Script, Unit, WORD_END};
use crate::automata::{Calculus, Fsa, Interner, Label, Outcome, Overflow, SliceInterner, State};
use crate::compile::{Emitted, Surface};
use crate::grammar::Vocabulary;

/// A state with this many arcs both in and out is kept, and not copied into the steps through it.
const HUB: usize = 6;
/// After this many arcs, or at this depth, the search for a state's next letters stops short.
const WIDEST: usize = 2000;
const DEEPEST: usize = 24;

/// A unit of a label, or something that it says.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Token {
    Says(u32),
    Marks(Pointing),
    Letter(Letter),
}

/// The machine whose arcs are steps from letter to letter.
pub struct Stepped {
    pub fsa: Fsa,
    /// The letter, pointing and output of each label.
    pub steps: Interner<(Letter, u32, u32)>,
    pub pointings: Interner<Pointing>,
    /// Strings of packed [`Emitted`].
    pub outputs: SliceInterner,
    pub repeated_marks: Marks,
}

/// Cuts the paths of a [`Surface`] after each letter.
struct Cutter<'a> {
    surface: &'a Surface,
    /// The tokens of each label, and then those that were left over after a letter.
    tokens: Interner<Vec<Token>>,
    tokens_of: Vec<u32>,
    is_kept: Vec<bool>,
    stepped: Stepped,
    said: Vec<u32>,
    budget: usize,
}

/// A state of the surface machine, and the tokens still to be passed before it. `None` is the end.
type Cut = Option<(State, u32)>;

impl Stepped {
    pub fn new(
        surface: &Surface,
        script: &Script,
        vocabulary: &Vocabulary,
        calculus: &Calculus,
    ) -> Outcome<Self> {
        let mut tokens = Interner::starting_with(Vec::new());
        let labels = surface.all_labels();
        let tokens_of: Vec<u32> = labels
            .map(|label| tokens.intern(tokenised(&surface.labels[label], script, vocabulary)))
            .collect();
        let is_silent = |label: Label| {
            !tokens[tokens_of[label as usize]].iter().any(|token| matches!(token, Token::Letter(_)))
        };
        let silent: Vec<bool> = (0..tokens_of.len() as Label).map(is_silent).collect();
        let (fsa, mut incoming) = (&surface.fsa, vec![0; surface.fsa.state_count()]);
        fsa.all_arcs()
            .filter(|(_, arc)| silent[arc.label as usize])
            .for_each(|(_, arc)| incoming[arc.target as usize] += 1);
        let mut is_kept = fsa.among_cycles(|label| silent[label as usize]);
        fsa.states()
            .for_each(|s| is_kept[s as usize] |= incoming[s as usize] >= HUB && fsa.arcs(s).len() >= HUB);
        let mark_uses: Vec<MarkUse> = tokens_of.iter().map(|&number| mark_use(&tokens[number])).collect();
        let stepped = Self {
            repeated_marks: repeated_marks(fsa, &mark_uses),
            fsa: Fsa::nothing(),
            steps: Interner::starting_with((SILENT, u32::MAX, 0)),
            pointings: Interner::default(),
            outputs: SliceInterner::starting_with(&[]),
        };
        let mut cutter = Cutter { surface, tokens, tokens_of, is_kept, stepped, said: Vec::new(), budget: 0 };
        let fsa = calculus.explore(Some((0, 0)), |&cut, moves| {
            let Some((state, pending)) = cut else { return Ok(true) };
            cutter.budget = WIDEST;
            cutter.pass(pending, state, Pointing::default(), 0, moves);
            calculus.check(0, cutter.stepped.outputs.volume())?;
            Ok(false)
        })?;
        let stepped = Self { fsa: calculus.minimal(&fsa)?, ..cutter.stepped };
        let is_too_large = stepped.pointings.count().max(script.last_letter() as usize) > 0xFFFF
            || stepped.outputs.count() >> OWN_BITS > 0;
        if is_too_large { Err(Overflow::Format) } else { Ok(stepped) }
    }
}

/// What a label says of the lexical tapes is put off to its last letter. An inserted letter before
/// that one is then the same step for every radical that may follow.
///
/// A mark that a spelling rule adds must be typed. Else every word would be found in that spelling too.
fn tokenised(said: &[u32], script: &Script, vocabulary: &Vocabulary) -> Vec<Token> {
    let units_of = |symbol| script.units(&vocabulary.symbols.get(symbol).spelling).unwrap_or_default();
    let mut tokens = Vec::new();
    let mut analysis = Vec::new();
    let mut last_letter = 0;
    let mut untyped = Vec::new();
    for &packed in said {
        let emitted = Emitted::unpack(packed);
        if let Emitted::Untyped(symbol) = emitted {
            untyped.extend(units_of(symbol));
            tokens.push(Token::Says(packed));
            continue;
        }
        let Some(symbol) = emitted.typed(vocabulary.form_tape()) else {
            analysis.push(Token::Says(packed));
            continue;
        };
        let units = units_of(symbol);
        if units.iter().any(|unit| matches!(unit, Unit::Letter(_))) {
            last_letter = tokens.len();
        }
        tokens.push(Token::Says(packed));
        tokens.extend(units.into_iter().map(|unit| match unit {
            Unit::Letter(letter) => Token::Letter(letter),
            Unit::Mark(mark) if emitted == Emitted::Typed(symbol) && !untyped.contains(&unit) => {
                Token::Marks(Pointing::compulsory(mark))
            }
            Unit::Mark(mark) => Token::Marks(Pointing::of(mark, vocabulary.symbols.get(symbol))),
        }));
    }
    tokens.splice(last_letter..last_letter, analysis);
    tokens
}

fn mark_use(tokens: &[Token]) -> MarkUse {
    let of_token = |token: &Token| match token {
        Token::Letter(_) => MarkUse::LETTER,
        Token::Marks(pointing) => MarkUse::of_marks(pointing.all),
        Token::Says(_) => MarkUse::default(),
    };
    tokens.iter().map(of_token).fold(MarkUse::default(), MarkUse::then)
}

impl Cutter<'_> {
    /// Passes `tokens` and goes on from `state`, up to the next letter on each path.
    fn pass(
        &mut self,
        tokens: u32,
        state: State,
        mut pointing: Pointing,
        depth: usize,
        moves: &mut Vec<(Label, Cut)>,
    ) {
        let (said, fsa) = (self.said.len(), &self.surface.fsa);
        let mut letter = None;
        for (at, &token) in self.tokens[tokens].iter().enumerate() {
            match token {
                Token::Says(packed) => self.said.push(packed),
                Token::Marks(more) => pointing = pointing.and(more),
                Token::Letter(found) => {
                    letter = Some((found, self.tokens[tokens][at + 1..].to_vec()));
                    break;
                }
            }
        }
        self.budget = self.budget.saturating_sub(1);
        if let Some((letter, rest)) = letter {
            let rest = if rest.is_empty() { 0 } else { self.tokens.intern(rest) };
            moves.push((self.label(letter, pointing), Some((state, rest))));
        } else if depth > 0 && (self.is_kept[state as usize] || depth > DEEPEST || self.budget == 0) {
            moves.push((self.label(SILENT, pointing), Some((state, 0))));
        } else {
            moves.extend(fsa.is_final(state).then(|| (self.label(WORD_END, pointing), None)));
            for arc in fsa.arcs(state) {
                self.pass(self.tokens_of[arc.label as usize], arc.target, pointing, depth + 1, moves);
            }
        }
        self.said.truncate(said);
    }

    /// ε for a step that reads and says nothing.
    fn label(&mut self, letter: Letter, pointing: Pointing) -> Label {
        if letter == SILENT && self.said.is_empty() && pointing.all == 0 {
            return 0;
        }
        let Stepped { steps, pointings, outputs, .. } = &mut self.stepped;
        steps.intern((letter, pointings.intern(pointing), outputs.intern(&self.said)))
    }
}
