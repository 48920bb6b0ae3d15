//! Compiled files and the cache.

use crate::support::{Folder, TOY, finish, toy};

#[test]
fn a_compiled_file_is_reproducible_and_stands_for_its_sources() {
    let [first, second] = [(); 2].map(|()| toy(""));
    first.run("compile toy.wazn -o toy.wzn").says(0, &["states"]);
    second.run(&format!("compile '{}' -o toy.wzn", second.path("toy.wazn").display())).says(0, &[]);
    let bytes = std::fs::read(first.path("toy.wzn")).unwrap();
    assert_eq!(bytes, std::fs::read(second.path("toy.wzn")).unwrap());

    let alone = Folder::with(&[("more.tsv", "root\nbkt\n")]);
    alone.write("toy.wzn", bytes);
    assert_eq!(alone.run("generate toy.wzn").values("form"), "katab kitib qawal");
    assert_eq!(alone.run("generate toy.wzn --lexicon more.tsv root=bkt").values("form"), "bakat bikit");
    alone.run("explain toy.wzn katab").says(0, &["radical"]);
}

#[test]
fn a_file_of_format_1_still_opens() {
    let stored =
        wazn::Machine::open(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/kiraz1997.format-1.wzn"))
            .unwrap();
    assert_eq!(stored.analyze("katteb").unwrap()[0].get("vocalism"), Some("ae"));
    assert_eq!(stored.generate(&[("vocalism", "aa")]).unwrap()[0].form(), "ktab");
}

#[test]
fn a_spoilt_file_is_refused_with_the_reason() {
    let folder = toy("");
    folder.run("compile toy.wazn -o toy.wzn");
    let bytes = std::fs::read(folder.path("toy.wzn")).unwrap();
    let changed = |at: usize| [&bytes[..at], &[bytes[at] ^ 2], &bytes[at + 1..]].concat();
    for (spoilt, reason) in [
        (bytes[..5].to_vec(), "truncated"),
        (bytes[..bytes.len() - 1].to_vec(), "truncated"),
        ([&bytes[..], b"\n"].concat(), "damaged"),
        (changed(100), "damaged"),
        (changed(2), "damaged"),
        (changed(9), "newer wazn"),
    ] {
        folder.write("spoilt.wzn", spoilt);
        folder.run("analyze spoilt.wzn katab").says(2, &["spoilt.wzn", reason]);
    }
}

#[test]
fn the_cache_is_used_and_notices_every_change() {
    let folder = toy("");
    let forms = || {
        let mut command = folder.command("generate toy.wazn passive");
        command.env("WAZN_CACHE", folder.path("cache"));
        finish(command, b"").values("form")
    };
    let entries =
        || folder.path("cache").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect::<Vec<_>>();
    let written = || entries()[0].metadata().unwrap().modified().unwrap();
    std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(|| assert_eq!(forms(), "kitib")))));
    let first = written();
    assert_eq!((forms(), entries().len(), written()), ("kitib".into(), 1, first));

    std::fs::write(&entries()[0], b"spoilt").unwrap();
    assert_eq!(forms(), "kitib");
    folder.write("toy.toml", TOY[1].1.replace("ktb", "btk"));
    assert_eq!(forms(), "bitik");
}

#[test]
fn a_cache_that_cannot_be_written_only_costs_time() {
    let folder = toy("");
    let mut command = folder.command("generate toy.wazn passive");
    command.env("WAZN_CACHE", folder.path("toy.wazn").join("cache"));
    let run = finish(command, b"");
    assert_eq!((run.values("form"), &*run.err), ("kitib".into(), ""));
}
