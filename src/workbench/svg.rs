//! A derivation as an autosegmental diagram.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::Derivation;
use super::association::{Associations, TierSymbol};
use super::html::escaped;

const MARGIN: usize = 20;
const TIER: usize = 54;
const LINE: usize = 22;
/// A generous width for one character, since the reader's font is not known.
const CHARACTER: usize = 10;
const STYLE: &str = "text{font:18px 'Noto Serif','Gentium Plus',serif;fill:#1b1b1b;text-anchor:middle}\
    .form{font:28px 'Noto Naskh Arabic','Noto Sans Syriac Western','Noto Sans Syriac','Noto Serif',serif;text-anchor:start}\
    .note,.key,.rule{font:13px sans-serif;fill:#555}.note,.key,.step{text-anchor:start}.rule{fill:#9a3412}\
    .step{font-size:16px}line{stroke:#1b1b1b;stroke-width:1.3}.shown{stroke:#999;stroke-dasharray:3 3}.edge{stroke:#ddd}";

#[derive(Default)]
struct Canvas {
    body: String,
    width: usize,
    y: usize,
}

impl Derivation {
    /// Its tapes and association lines as a diagram, with its rewritings below.
    pub fn to_svg(&self) -> String {
        svg(std::slice::from_ref(self))
    }

    /// The tapes and association lines alone, for a page that gives them its own style. Under each partition is
    /// the number of its rule; the rules are counted from 1 in the order of their first use.
    pub fn tapes_to_svg(&self) -> String {
        let mut canvas = Canvas::default();
        canvas.draw_tapes(self, 2 * MARGIN);
        canvas.finish("")
    }
}

/// The diagrams, one below the other.
pub fn svg(derivations: &[Derivation]) -> String {
    let mut canvas = Canvas::default();
    derivations.iter().for_each(|derivation| canvas.draw(derivation));
    canvas.finish(&format!("<style>{STYLE}</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"))
}

/// The tapes from top to bottom, and the row of the skeleton: the lexical tape that shares the most
/// partitions with others. The last melody, such as a root, stands below it, and the others above.
fn stacking(derivation: &Derivation) -> (Vec<usize>, usize) {
    let mut lexical = derivation.tiers();
    lexical.pop();
    let is_filled = |symbols: &[Option<String>]| symbols.iter().any(Option::is_some);
    let shared = |a: usize, b: usize| {
        derivation
            .partitions
            .iter()
            .filter(|c| a != b && is_filled(&c.symbols[a]) && is_filled(&c.symbols[b]))
            .count()
    };
    let Some(&skeleton) =
        lexical.iter().rev().max_by_key(|&&a| lexical.iter().map(|&b| shared(a, b)).sum::<usize>())
    else {
        return (vec![derivation.form_tape], 0);
    };
    let mut melodies = lexical.iter().copied().filter(|&tape| tape != skeleton);
    let below = melodies.next();
    let above: Vec<usize> = melodies.rev().collect();
    (
        above.iter().copied().chain([skeleton]).chain(below).chain([derivation.form_tape]).collect(),
        above.len(),
    )
}

impl Canvas {
    /// The whole document, with `head` before what was drawn.
    fn finish(&self, head: &str) -> String {
        let width = self.width + MARGIN;
        let height = self.y + MARGIN;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
             {head}{}</svg>\n",
            self.body
        )
    }

    fn text(&mut self, class: &str, x: usize, y: usize, text: &str) {
        let character = if matches!(class, "note" | "key") { 7 } else { CHARACTER };
        self.width = self.width.max(x + text.width() * character);
        writeln!(self.body, "<text class=\"{class}\" x=\"{x}\" y=\"{y}\">{}</text>", escaped(text)).ok();
    }

    fn line(&mut self, class: &str, (x1, y1): (usize, usize), (x2, y2): (usize, usize)) {
        writeln!(self.body, "<line class=\"{class}\" x1=\"{x1}\" y1=\"{y1}\" x2=\"{x2}\" y2=\"{y2}\"/>").ok();
    }

    /// Joins two symbols, given by their baselines.
    fn associate(&mut self, class: &str, a: (usize, usize), b: (usize, usize)) {
        let (upper, lower) = if a.1 < b.1 { (a, b) } else { (b, a) };
        self.line(class, (upper.0, upper.1 + 8), (lower.0, lower.1 - 20));
    }

    fn draw_lines(
        &mut self,
        Associations { links, realisations }: &Associations,
        place: impl Fn(TierSymbol) -> (usize, usize),
    ) {
        for &(symbol, slot) in links {
            self.associate("link", place(symbol), place(slot));
        }
        for &(source, written) in realisations {
            // A melody above the skeleton reaches the surface through its slot.
            let slot =
                links.iter().find(|(symbol, slot)| *symbol == source && place(*slot).1 > place(source).1);
            self.associate("shown", place(slot.map_or(source, |&(_, slot)| slot)), place(written));
        }
    }

    fn draw(&mut self, derivation: &Derivation) {
        self.text("form", MARGIN, self.y + 48, &derivation.form);
        self.text("note", MARGIN, self.y + 78, &derivation.features);
        let top = self.y + 120;
        let right = self.draw_tapes(derivation, top);
        let mut key_y = top - LINE;
        for (rule, number) in derivation.rules().iter().zip(1..) {
            key_y += LINE;
            self.text("key", right + 2 * MARGIN, key_y, &format!("{number}  {rule}"));
        }
        self.y = key_y.max(self.y);
        let indent =
            2 * MARGIN + 7 * derivation.steps.iter().map(|step| step.rule.width()).max().unwrap_or(0);
        if derivation.steps.len() > 1 {
            for step in &derivation.steps {
                self.y += LINE;
                self.text("note", MARGIN, self.y, &step.rule);
                self.text("step", indent, self.y, &step.result);
            }
        }
    }

    /// `top` is the baseline of the first tape. It gives the right edge of the last partition.
    fn draw_tapes(&mut self, derivation: &Derivation, top: usize) -> usize {
        let (tapes, skeleton) = stacking(derivation);
        let rules = derivation.rules();
        let baseline = |row: usize| top + row * TIER;
        let last = tapes.len() - 1;
        let mut x = 2 * MARGIN + 7 * derivation.tapes.iter().map(|name| name.width()).max().unwrap_or(0);
        tapes
            .iter()
            .enumerate()
            .for_each(|(row, &tape)| self.text("note", MARGIN, baseline(row), &derivation.tapes[tape]));
        self.text("note", MARGIN, baseline(last) + 30, "rule");
        let melodies: Vec<usize> =
            (0..last).rev().filter(|&row| row != skeleton).map(|row| tapes[row]).collect();
        for (at, partition) in derivation.partitions.iter().enumerate() {
            if at > 0 && derivation.partitions[at - 1].morpheme != partition.morpheme {
                self.line("edge", (x, top - 24), (x, baseline(last) + 36));
            }
            let names = |row: usize| partition.symbols[tapes[row]].iter().flatten().collect::<Vec<_>>();
            let room =
                |row: usize| names(row).iter().map(|name| name.width() * CHARACTER + 26).sum::<usize>();
            let width = (0..=last).map(room).max().unwrap_or(0).max(46);
            let associations = partition.associations(tapes[skeleton], &melodies, tapes[last]);
            let place = |node: TierSymbol| {
                let row = tapes.iter().position(|&tape| tape == node.tape).unwrap_or(0);
                let upright = associations.own_slot(node).unwrap_or(node);
                let nodes = partition.nodes(upright.tape);
                let at = nodes.iter().position(|&other| other == upright).unwrap_or(0);
                (x + width * (2 * at + 1) / (2 * nodes.len()), baseline(row))
            };
            for node in tapes.iter().flat_map(|&tape| partition.nodes(tape)) {
                let (x, y) = place(node);
                self.text("symbol", x, y, partition.name(node));
            }
            if last > 0 {
                self.draw_lines(&associations, place);
            }
            let number = rules
                .get_index_of(&*partition.rule)
                .map_or(partition.rule.clone(), |at| (at + 1).to_string());
            self.text("rule", x + width / 2, baseline(last) + 30, &number);
            x += width;
        }
        self.y = baseline(last) + 44;
        x
    }
}
