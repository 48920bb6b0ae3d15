//! No output costs a user a file, its permissions, or the command's exit code.

use std::time::{Duration, SystemTime};

use crate::support::{Folder, finish, toy, wazn};

const WRITERS: [&str; 6] = [
    "paradigm GRAMMAR --lexicon more.tsv root=ktb --html",
    "explain GRAMMAR --lexicon more.tsv katab --svg",
    "export GRAMMAR --lexicon more.tsv --to att -o",
    "export GRAMMAR --lexicon more.tsv --to dot -o",
    "import table more.tsv --grammar GRAMMAR -o",
    "compile GRAMMAR --lexicon more.tsv -o",
];

fn with_inputs() -> Folder {
    let folder = toy("");
    folder.write("more.tsv", "root\nbkt\n");
    folder.run("compile toy.wazn -o toy.wzn").says(0, &[]);
    folder
}

#[track_caller]
fn assert_spared(folder: &Folder, command: &str, output: &str) {
    let before = std::fs::read(folder.path(output)).unwrap();
    folder.run(&format!("{command} {output}")).says(2, &["is an input, and would be overwritten"]);
    assert_eq!(std::fs::read(folder.path(output)).unwrap(), before, "{command} {output}");
}

fn names_in(folder: &std::path::Path) -> Vec<String> {
    let entries = folder.read_dir().unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn no_command_overwrites_an_input_under_any_name() {
    let folder = with_inputs();
    std::fs::hard_link(folder.path("toy.toml"), folder.path("twin")).unwrap();
    for writer in WRITERS {
        let command = writer.replace("GRAMMAR", "toy.wazn");
        for input in ["toy.wazn", "./toy.toml", "more.tsv", "twin"] {
            assert_spared(&folder, &command, input);
        }
        folder.run(&format!("{command} other")).says(0, &[]);
    }
    for writer in WRITERS.iter().filter(|writer| !writer.starts_with("compile")) {
        assert_spared(&folder, &writer.replace("GRAMMAR", "toy.wzn"), "toy.wzn");
    }
    assert_spared(&folder, "import table more.tsv -o", "more.tsv");
    ["ROOTS.TXT", "LEXEMES.TXT", "WORDS.TXT"].iter().for_each(|name| folder.write(name, "\n"));
    assert_spared(&folder, "import sedra . -o", "WORDS.TXT");
    assert!(wazn::Machine::open(folder.path("toy.wazn")).unwrap().save(folder.path("twin")).is_err());
}

#[test]
fn a_stream_is_not_appended_to_its_own_input() {
    let folder = with_inputs();
    let appending = std::fs::File::options().append(true).open(folder.path("more.tsv")).unwrap();
    let output = folder.command("generate toy.wazn --batch more.tsv").stdout(appending).output().unwrap();
    assert_eq!((output.status.code(), folder.read("more.tsv")), (Some(2), "root\nbkt\n".into()));
}

#[test]
fn a_compiled_file_can_be_updated_in_place() {
    let folder = with_inputs();
    folder.run("compile toy.wzn --lexicon more.tsv -o toy.wzn").says(0, &[]);
    assert_eq!(folder.run("generate toy.wzn").values("root"), "bkt ktb qwl");
}

#[cfg(unix)]
#[test]
fn a_rewritten_output_keeps_its_permissions_and_its_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = with_inputs();
    symlink("out.att", folder.path("link")).unwrap();
    folder.run("export toy.wazn --to att -o link").says(0, &[]);
    for mode in [0o600, 0o664] {
        std::fs::set_permissions(folder.path("out.att"), PermissionsExt::from_mode(mode)).unwrap();
        folder.run("export toy.wazn --to att -o link").says(0, &[]);
        assert_eq!(folder.path("out.att").metadata().unwrap().permissions().mode() & 0o777, mode);
    }
    assert!(folder.path("link").is_symlink());
    symlink("toy.wazn", folder.path("alias")).unwrap();
    assert_spared(&folder, "export toy.wazn --to att -o", "alias");
}

/// The limit on a file's size kills the process in the middle of its write.
#[cfg(target_os = "linux")]
#[test]
fn a_killed_write_leaves_the_old_file_and_nothing_else() {
    let folder = with_inputs();
    folder.write("toy.wzn", "old");
    let before = names_in(&folder.path(""));
    let script = format!(
        "-c 'ulimit -c 0; ulimit -f 1; exec {} compile toy.wazn -o toy.wzn'",
        env!("CARGO_BIN_EXE_wazn")
    );
    assert_ne!(finish(folder.program("sh", &script), b"").code, 0);
    assert_eq!((names_in(&folder.path("")), folder.read("toy.wzn")), (before, "old".into()));
}

#[test]
fn the_cache_sheds_drafts_and_spares_what_is_not_its_own() {
    let folder = with_inputs();
    std::fs::create_dir(folder.path("cache")).unwrap();
    let compiled = std::fs::read(folder.path("toy.wzn")).unwrap();
    for (name, content) in [(".tmpOurOld", &compiled[..100]), (".tmpOthers", b"not a machine")] {
        let name = format!("cache/{name}");
        folder.write(&name, content);
        let file = std::fs::File::options().write(true).open(folder.path(&name)).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(3600)).unwrap();
    }
    (0..70).for_each(|number| folder.write(&format!("cache/.wazn-draft-{number}"), "fresh"));
    let mut command = folder.command("generate toy.wazn");
    command.env("WAZN_CACHE", folder.path("cache"));
    finish(command, b"").says(0, &[]);
    let mut names = names_in(&folder.path("cache"));
    assert_eq!(names.remove(0), ".tmpOthers");
    assert!(names.len() == 64 && !names.contains(&".tmpOurOld".into()), "{names:?}");
}

#[test]
fn a_closed_pipe_leaves_the_exit_code_as_it_is() {
    let folder = toy("rule idle: y:C:w <=> i:i:0 _\nexample root=ktb -> kutub");
    folder.write("bad.csv", "voice\nmiddle\n");
    for (line, code) in [
        ("test toy.wazn", 1),
        ("check toy.wazn --deny-warnings", 1),
        ("generate toy.wazn root=btk", 1),
        ("analyze toy.wazn bakat", 1),
        ("explain toy.wazn bakat", 1),
        ("generate toy.wazn --batch bad.csv", 2),
        ("paradigm toy.wazn", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(line).stdout(writer).output().unwrap();
        assert_eq!(output.status.code(), Some(code), "{line}");
    }
}

#[test]
fn columns_can_be_chosen() {
    let run = wazn("analyze kiraz1997 --columns vocalism,word,form ktab");
    assert_eq!(run.out, "word\tvocalism\tform\nktab\taa\tktab\n");
    assert_eq!(wazn("analyze kiraz1997 --text --columns end ktab x").out, "word\tend\nktab\t4\nx\t6\n");
    wazn("generate kiraz1997 --columns form,rot").says(2, &["`rot`", "root"]);
}
