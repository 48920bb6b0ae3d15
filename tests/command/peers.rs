//! Differential tests against foma and HFST. They are ignored unless asked for.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use crate::support::{Folder, compiled, finish, forms, shipped};

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn peer(folder: &Folder, name: &str, line: &str, input: &str) -> String {
    let run = finish(folder.program(name, line), input.as_bytes());
    assert_eq!(run.code, 0, "{name} {line}: {run:?}");
    run.out
}

/// All strings of `items` up to `longest`, the empty one included.
fn strings<T: Clone>(items: &[T], longest: usize) -> Vec<Vec<T>> {
    let longer = |shorter: &Vec<Vec<T>>| {
        Some(
            shorter
                .iter()
                .flat_map(|start| items.iter().map(|item| [&start[..], std::slice::from_ref(item)].concat()))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![Vec::new()]), longer).take(longest + 1).flatten().collect()
}

/// The results for each input, from the output of `flookup` or `hfst-optimized-lookup`.
fn looked_up(output: &str) -> BTreeMap<&str, BTreeSet<&str>> {
    let mut results: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for (input, rest) in output.lines().filter_map(|line| line.split_once('\t')) {
        results.entry(input).or_default().extend(rest.split('\t').next().filter(|_| !rest.ends_with("+?")));
    }
    results
}

/// Whether each of the rule automata that `hfst-fst2txt` printed accepts `pairs`.
fn twolc_accepts(rules: &[Vec<Vec<&str>>], pairs: &[&str]) -> bool {
    rules.iter().all(|lines| {
        let step = |state, pair: &str| {
            let reads = |line: &&Vec<&str>| {
                line.len() > 3
                    && line[0] == state
                    && pair.split(':').eq(line[2..4].iter().map(|side| side.trim_matches('@')))
            };
            lines.iter().find(reads).map(|line| line[1])
        };
        let end = ["#:0"].iter().chain(pairs).chain(&["#:0"]).try_fold("0", |state, pair| step(state, pair));
        end.is_some_and(|end| lines.iter().any(|line| line.len() < 3 && line[0] == end))
    })
}

#[test]
#[ignore = "needs hfst"]
fn the_parallel_reading_accepts_what_hfst_twolc_does() {
    const LONGEST: usize = 4;
    let folder = Folder::with(&[]);
    let mut restrictive = 0;
    for mut rng in (0..250).map(Rng::with_seed) {
        let mut pairs = vec!["a:a", "b:b"];
        pairs.extend(["a:b", "b:a", "a:0", "0:b", "0:a"].into_iter().filter(|_| rng.bool()));
        let mut ours =
            format!("symbols a b\nset reading = parallel\nrule pairs: {} => _\n", pairs.join(" | "));
        let mut theirs = format!("Alphabet {} ;\nRules\n", pairs.join(" "));
        for rule in 0..rng.u8(1..=3) {
            let centre = pick(&mut rng, &pairs);
            let arrow = pick(&mut rng, &["=>", "<=", "<=>", "/<="]);
            // twolc takes an insertion with one context to forbid that context.
            let least = usize::from(centre.starts_with('0') && arrow.starts_with('<'));
            let side = |rng: &mut Rng, is_left: bool| {
                let item = |rng: &mut Rng| match (rng.u8(..6), pick(rng, &pairs), pick(rng, &pairs)) {
                    (0, a, b) => format!("({a} | {b})"),
                    (1, a, b) => format!("({a})* {b}"),
                    (_, a, _) => a.into(),
                };
                let mut items: Vec<String> = (0..rng.usize(least..=2)).map(|_| item(rng)).collect();
                if rng.u8(..6) == 0 {
                    items.insert(if is_left { 0 } else { items.len() }, "#".into());
                }
                items.join(" ")
            };
            let contexts: Vec<String> = (0..rng.u8(1..=2))
                .map(|_| format!("{} _ {}", side(&mut rng, true), side(&mut rng, false)))
                .collect();
            ours += &format!("rule r{rule}: {centre} {arrow} {}\n", contexts.join(" ; "));
            let contexts = contexts.join(" ; ").replace('#', ".#.").replace('(', "[ ").replace(')', " ]");
            theirs += &format!("\"r{rule}\" {centre} {arrow} {contexts} ;\n");
        }
        folder.write("g.twol", &theirs);
        peer(&folder, "hfst-twolc", "-q -D g.twol -o g.hfst", "");
        let printed = peer(&folder, "hfst-fst2txt", "g.hfst", "");
        let rules: Vec<Vec<Vec<&str>>> = printed
            .split("--\n")
            .map(|rule| rule.lines().map(|line| line.split('\t').collect()).collect())
            .collect();
        let side = |string: &[&str], at: usize| {
            string.iter().map(|pair| &pair[at..=at]).collect::<String>().replace('0', "")
        };
        let all = strings(&pairs, LONGEST);
        let accepted: Vec<_> = all
            .iter()
            .filter(|string| twolc_accepts(&rules, string))
            .map(|string| (side(string, 0), side(string, 2)))
            .collect();
        restrictive += usize::from(accepted.len() < all.len());

        let mut options = wazn::Options::default();
        options.limits.results = 100_000;
        // A third tape would be needed to see the pairs, so the surface is bounded instead.
        let bounded =
            format!("{ours}rewrite short optional\n  a -> a\n  forbid output {}\n", ". ".repeat(LONGEST + 1));
        let machine = options.compile(&[("g.wazn", &bounded)]).unwrap();
        let mut given = BTreeSet::new();
        for lexical in strings(&["a", "b"], LONGEST).iter().map(|symbols| symbols.concat()) {
            let words =
                machine.generate(&[("lexical", if lexical.is_empty() { "-" } else { &lexical })]).unwrap();
            given.extend(words.iter().map(|word| (lexical.clone(), word.form().to_owned())));
        }
        let lost = accepted.iter().find(|two| !given.contains(*two));
        // Only so short a pair of strings is sure to have all its alignments in `all`.
        let extra = given.iter().find(|two| two.0.len() + two.1.len() <= LONGEST && !accepted.contains(two));
        assert_eq!((lost, extra), (None, None), "\n{ours}");
    }
    assert!(restrictive >= 200, "only {restrictive} grammars forbid anything");
}

#[test]
#[ignore = "needs foma"]
fn rewrite_rules_do_what_fomas_do() {
    let folder = Folder::with(&[]);
    let inputs: Vec<String> =
        strings(&["a", "b", "c"], 4).iter().skip(1).map(|symbols| symbols.concat()).collect();
    for mut rng in (0..300).map(Rng::with_seed) {
        let (mode, operator) =
            [("simultaneous", "||"), ("left-to-right", "//"), ("right-to-left", "\\\\")][rng.usize(..3)];
        // foma has no direction in which overlapping matches are taken, and inserts only once.
        let from = pick(
            &mut rng,
            if operator == "||" { &["a", "a b", "a a", "(a | b b)", "0"] } else { &["a", "(a | c)", "b"] },
        );
        let to = pick(&mut rng, if from == "0" { &["b", "c a"] } else { &["b", "0", "c a", "(a | c)"] });
        let [left, right] =
            [(); 2].map(|()| pick(&mut rng, &["", "", "a", "b", "a b", "(b | c)", "#", "b c*"]));
        let is_optional = rng.u8(..4) == 0;
        let ours = format!(
            "symbols a b c\nrewrite r {mode} {}: {from} -> {to} / {left} _ {right}",
            if is_optional { "optional" } else { "" }
        );
        let theirs = |part: &str| part.replace('(', "[").replace(')', "]").replace('#', ".#.");
        let from = if from == "0" { "[..]".into() } else { theirs(from) };
        let arrow = if is_optional { "(->)" } else { "->" };
        let rule = format!("{from} {arrow} {} {operator} {} _ {}", theirs(to), theirs(left), theirs(right));
        folder.write("g.foma", format!("regex {rule} ;\nsave stack g.bin\n"));
        peer(&folder, "foma", "-f g.foma", "");
        let machine = compiled(&ours);
        let output = peer(&folder, "flookup", "-i g.bin", &(inputs.join("\n") + "\n"));
        let results = looked_up(&output);
        assert_eq!(results.len(), inputs.len());
        for (input, outputs) in results {
            assert_eq!(forms(&machine, input), Vec::from_iter(outputs).join(" "), "{input}: {ours}\n{rule}");
        }
    }
}

/// An exported analysis as a sorted list of `name=value`, with the untagged letters as the root.
fn fields_of(analysis: &str, known: &BTreeSet<String>) -> Vec<String> {
    let mut rest = analysis;
    let mut root = String::from("root=");
    let mut fields = Vec::new();
    while let Some(first) = rest.chars().next() {
        let tag = known.iter().filter(|tag| rest.starts_with(*tag)).max_by_key(|tag| tag.len());
        match tag {
            Some(tag) => fields.push(tag[1..].to_owned()),
            None => root.push(first),
        }
        rest = &rest[tag.map_or(first.len_utf8(), String::len)..];
    }
    fields.retain(|field| !field.starts_with("affix="));
    // A whole stem has no root.
    if root != "root=" {
        fields.push(root);
    }
    fields.sort();
    fields
}

/// Makes `g.bin` for foma and `g.ol` for HFST.
fn export_for_peers(folder: &Folder, grammar: &str) {
    folder.run(&format!("export {grammar} --to att -o g.att")).says(0, &[]);
    peer(folder, "foma", "-e 'read att g.att' -e 'save stack g.bin' -s", "");
    peer(folder, "hfst-txt2fst", "g.att -o g.hfst", "");
    peer(folder, "hfst-invert", "g.hfst -o up.hfst", "");
    peer(folder, "hfst-fst2fst", "-O up.hfst -o g.ol", "");
}

#[test]
#[ignore = "needs foma and hfst"]
fn the_peers_read_the_export_of_awkward_symbols() {
    for (rules, word, analyses) in [
        (
            "symbols a b g=\"g\\u{331}\"\nrewrite r: a -> b / _ #",
            "g\u{331}b",
            &["g\u{331}a", "g\u{331}b"][..],
        ),
        (
            "symbols a g Line=\"\\u{331}\"\nrewrite r: a -> g / _ Line",
            "g\u{331}a",
            &["a\u{331}a", "g\u{331}a"],
        ),
        ("symbols a b Space=\" \"\nrewrite r: a -> b / Space _", "b b", &["b a", "b b"]),
        ("symbols a b Space=\" \"\nrewrite r\n  Space -> a\n  a -> Space", "a b", &[" ab"]),
        ("symbols k=ك t=ت a=ـَ\nrewrite r: t -> k / _ #", "كَك", &["كَت", "كَك"]),
        ("symbols k=ك a=ـَ D=ـّ", "ك\u{64E}\u{651}", &["ك\u{64E}\u{651}", "ك\u{651}\u{64E}"]),
        ("symbols \"0\" \"@\" \"?\" \":\" \"%\"", "0@?:%", &["0@?:%"]),
    ] {
        let folder = Folder::with(&[("g.wazn", rules)]);
        export_for_peers(&folder, "g.wazn");
        for (program, machine) in [("flookup", "g.bin"), ("hfst-optimized-lookup", "g.ol")] {
            let output = peer(&folder, program, machine, &format!("{word}\n"));
            assert_eq!(Vec::from_iter(looked_up(&output)[word].clone()), analyses, "{program}: {rules}");
        }
        let generated = peer(&folder, "flookup", "-i g.bin", &format!("{}\n", analyses[0]));
        assert_eq!(looked_up(&generated)[analyses[0]], [word].into(), "{rules}");
    }
}

#[test]
#[ignore = "needs foma and hfst"]
fn the_export_analyses_in_foma_and_hfst_as_wazn_does() {
    for (grammar, clitics) in
        [("arabic", "object=3ms|- conjunction=wa|-"), ("syriac", "object=3ms|- relative=*")]
    {
        let folder = Folder::with(&[]);
        let machine = shipped(grammar).with_strict_spelling(true);
        export_for_peers(&folder, grammar);
        let tags: BTreeSet<String> = folder
            .read("g.att")
            .lines()
            .filter_map(|line| line.split('\t').nth(2))
            .filter(|above| above.starts_with('+'))
            .map(String::from)
            .collect();

        let all = folder.run(&format!("generate {grammar} {clitics} --max-results 1000000"));
        let mut words = Vec::from_iter(all.column("form").into_iter().collect::<BTreeSet<_>>());
        Rng::with_seed(1).shuffle(&mut words);
        let input = words[..10_000].join("\n") + "\n";
        for output in [
            peer(&folder, "flookup", "g.bin", &input),
            peer(&folder, "hfst-optimized-lookup", "g.ol", &input),
        ] {
            let results = looked_up(&output);
            assert_eq!(results.len(), 10_000);
            for (word, analyses) in results {
                let fields = |one: &wazn::Word| {
                    let exported = one
                        .fields()
                        .filter(|(name, _)| !matches!(*name, "affix" | "gloss" | "lemma" | "unimorph"));
                    Vec::from_iter(
                        exported.map(|(name, value)| format!("{name}={value}")).collect::<BTreeSet<_>>(),
                    )
                };
                // wazn reads a plural with or without seyame, and the export has only the written form.
                let bare = |form: &str| form.replace('\u{308}', "");
                let differs_in_seyame =
                    |one: &wazn::Word| one.form() != word && bare(one.form()) == bare(word);
                let found = machine.analyze_exact(word).unwrap();
                let ours: BTreeSet<_> =
                    found.iter().filter(|one| !differs_in_seyame(one)).map(fields).collect();
                assert_eq!(
                    analyses.iter().map(|one| fields_of(one, &tags)).collect::<BTreeSet<_>>(),
                    ours,
                    "{word}"
                );
            }
        }
    }
}
