//! The server of `wazn serve`, through its socket. `tests/browser` has the page.

use std::io::{BufRead, BufReader, ErrorKind, Read, Write};
use std::net::TcpStream;
use std::process::Child;
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::{Folder, TOY, nfc, toy, wazn};

/// Only a hang takes so many tries.
const MOST_TRIES: usize = 6000;

pub struct Served {
    child: Child,
    /// With its port.
    host: String,
}

struct Reply {
    status: u16,
    head: String,
    body: String,
}

impl Served {
    pub fn start(folder: &Folder, line: &str) -> Self {
        let mut child = folder.command(&format!("{line} --port 0 --no-open")).spawn().unwrap();
        let mut address = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut address).unwrap();
        let port = address.strip_prefix("http://127.0.0.1:").and_then(|rest| rest.strip_suffix("/\n"));
        Self { child, host: format!("127.0.0.1:{}", port.unwrap_or_else(|| panic!("{line}: {address}"))) }
    }

    fn send(&self, request: &[u8]) -> TcpStream {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.write_all(request).unwrap();
        stream
    }

    fn get_with(&self, target: &str, headers: &str) -> Reply {
        Reply::read(self.send(format!("GET {target} HTTP/1.1\r\n{headers}\r\n\r\n").as_bytes()))
    }

    fn get(&self, target: &str) -> Reply {
        self.get_with(target, &format!("Host: {}", self.host))
    }

    fn post(&self, name: &str, body: &str) -> TcpStream {
        let head =
            format!("POST /api/{name} HTTP/1.1\r\nHost: {}\r\nContent-Length: {}", self.host, body.len());
        self.send(format!("{head}\r\n\r\n{body}").as_bytes())
    }

    /// `target` follows `/api/`, and needs no escapes.
    #[track_caller]
    pub fn ask(&self, target: &str) -> Value {
        let reply = self.get(&format!("/api/{}", target.replace(' ', "+")));
        assert_eq!(reply.status, 200, "{target}: {}", reply.body);
        serde_json::from_str(&reply.body).unwrap()
    }

    #[track_caller]
    fn once(&self, target: &str, holds: impl Fn(&Value) -> bool) -> Value {
        for _ in 0..MOST_TRIES {
            let answer = self.ask(target);
            if holds(&answer) {
                return answer;
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        panic!("{target} stays at {}", self.ask(target));
    }

    /// The status when a compilation after that of `earlier` has ended in `state`.
    #[track_caller]
    fn settled(&self, earlier: &Value, state: &str) -> Value {
        self.once("status", |now| now["revision"] != earlier["revision"] && now["state"] == state)
    }

    fn forms(&self, query: &str) -> Vec<String> {
        let answer = self.ask(&format!("generate?query={query}"));
        answer["readings"]
            .as_array()
            .unwrap()
            .iter()
            .map(|one| one["form"].as_str().unwrap().into())
            .collect()
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

impl Reply {
    fn read(mut stream: TcpStream) -> Self {
        let mut text = String::new();
        stream.read_to_string(&mut text).unwrap();
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        Self { status: head[9..12].parse().unwrap(), head: head.into(), body: body.into() }
    }

    #[track_caller]
    fn refuses(&self, status: u16, cause: &str) {
        assert_eq!(self.status, status, "{}", self.body);
        let body: Value = serde_json::from_str(&self.body).unwrap();
        assert!(body["error"].as_str().unwrap().contains(cause), "{body}");
    }
}

#[test]
fn a_text_is_given_back_whole_with_its_likeliest_readings() {
    let served = Served::start(&Folder::with(&[]), "serve arabic");
    let text = "«وبكتبهم» 12 زززق.";
    let answer = served.ask(&format!("text?text={text}"));
    let tokens = answer["tokens"].as_array().unwrap();
    assert_eq!(tokens.iter().map(|token| token["text"].as_str().unwrap()).collect::<String>(), text);
    assert_eq!(tokens[1]["likeliest"]["lemma"], "كِتَاب");
    assert_eq!(tokens[3], json!({ "text": "زززق", "is_word": true, "lemmas": 0, "likeliest": null }));

    let reading = &served.ask("analyze?word=wabikutubihim")["readings"][0];
    assert_eq!(reading["form"], nfc("وَبِكُتُبِهِمْ"));
    assert_eq!(reading["romanised"]["lemma"], "kitāb");
    assert_eq!(served.ask("analyze?word=يفسبكون")["reason"]["guess_may_help"], true);
    let guess = &served.ask("derivation?word=yufasbikūna&guess=1")["reading"];
    assert_eq!((&guess["is_unlisted"], &guess["fields"]["root"]), (&json!(true), &json!("فسبك")));
}

#[test]
fn only_this_machine_and_this_page_are_answered() {
    let served = Served::start(&Folder::with(&[]), "serve kiraz1997");
    let own = format!("Host: {}", served.host);
    for target in ["/", "/api/status"] {
        for host in ["example.org", "127.0.0.1.example.org", "localhost:80@example.org", "localhost:x", ""] {
            served.get_with(target, &format!("Host: {host}")).refuses(403, "Host");
        }
        served.get_with(target, "Accept: */*").refuses(403, "Host");
        served.get_with(target, &format!("{own}\r\nHost: example.org")).refuses(403, "Host");
        for origin in ["http://example.org", "null", "http://127.0.0.1:1"] {
            served.get_with(target, &format!("{own}\r\nOrigin: {origin}")).refuses(403, "Origin");
        }
        assert_eq!(served.get_with(target, &format!("{own}\r\nOrigin: http://{}", served.host)).status, 200);
        assert_eq!(served.get_with(target, "Host: localhost:8000").status, 200);
    }
    let from_elsewhere = format!("{own}\r\nSec-Fetch-Site: cross-site");
    served.get_with("/api/status", &from_elsewhere).refuses(403, "other site");
    let page = served.get_with("/?q=ktab", &from_elsewhere);
    assert_eq!(page.status, 200);
    assert!(page.head.contains("default-src 'none'; script-src 'self'"), "{}", page.head);
}

#[test]
fn no_path_on_disk_is_served() {
    let folder = toy("");
    let served = Served::start(&folder, "serve toy.wazn");
    let absolute = format!("/{}", folder.path("toy.wazn").display()).replace('\\', "/");
    for target in
        ["/toy.wazn", "/../toy.wazn", "/%2e%2e/toy.toml", "/main.js/../toy.wazn", "/api/", &absolute]
    {
        served.get(target).refuses(404, "nothing is here");
    }
}

#[test]
fn a_bad_request_is_told_its_cause() {
    let served = Served::start(&Folder::with(&[]), "serve kiraz1997");
    served.get("/api/analyze").refuses(400, "`word` is missing");
    served.get("/api/analyze?wrod=ktab").refuses(400, "unknown parameter `wrod`; this takes word, guess");
    served.get("/api/analyze?word=a&word=b").refuses(400, "given twice");
    served.get("/api/analyze?word=%FF").refuses(400, "not in UTF-8");
    served.get("/api/analyze?word=ktab&guess=perhaps").refuses(400, "1 or 0");
    served.get("/api/generate?query=rot=ktb").refuses(400, "root");
    served.get("/api/generate?query=root=ktb+activ").refuses(400, "the nearest is `active`");
    served.get("/api/derivation?word=ktab&reading=0").refuses(404, "no such reading");
    served.get(&format!("/api/analyze?word={}", "k".repeat(3000))).refuses(422, "is no word");
    Reply::read(served.send(b"DELETE / HTTP/1.1\r\nHost: localhost\r\n\r\n")).refuses(405, "GET and POST");
}

#[test]
fn a_long_address_is_taken_up_to_the_limit() {
    let served = Served::start(&Folder::with(&[]), "serve kiraz1997");
    let long = "ktab+".repeat(40_000);
    assert_eq!(served.get(&format!("/?q={long}")).status, 200);
    assert_eq!(served.ask(&format!("text?text={long}"))["tokens"].as_array().unwrap().len(), 80_000);
    let too_long = "ktab+".repeat(500_000);
    served.get(&format!("/?q={too_long}")).refuses(413, "at most 2 MiB");
    Reply::read(served.post("text", &format!("text={too_long}"))).refuses(413, "at most 2 MiB");
}

/// Different words, each of which has hundreds of guesses.
fn laborious_request() -> String {
    let letters: Vec<char> = "بتجحدرزسشصطعفقكلمنه".chars().collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut word = || (0..5).map(|_| letters[random.usize(..letters.len())]).collect::<String>() + "+";
    format!("guess=1&text={}", (0..150_000).map(|_| word()).collect::<String>())
}

#[test]
fn slow_requests_hold_up_no_other() {
    let served = Served::start(&Folder::with(&[]), "serve arabic --max-request-seconds 600");
    served.ask("fields");
    let unfinished = served.send(b"GET /api/status HTTP/1.1\r\nHo");
    let laborious = served.post("text", &laborious_request());
    for _ in 0..5 {
        assert_eq!(served.ask("analyze?word=مدرسة")["readings"][0]["fields"]["root"], "درس");
    }
    for stream in [unfinished, laborious] {
        stream.set_nonblocking(true).unwrap();
        assert_eq!(stream.peek(&mut [0]).unwrap_err().kind(), ErrorKind::WouldBlock);
    }
}

#[test]
fn a_request_past_the_time_limit_is_refused() {
    let served = Served::start(&Folder::with(&[]), "serve arabic --max-request-seconds 1");
    served.settled(&Value::Null, "ready");
    let without_head = served.send(b"GET /api/status HTTP/1.1\r\nHo");
    let without_body =
        served.send(b"POST /api/text HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\nte");
    Reply::read(served.post("text", &laborious_request())).refuses(503, "within 1 s; --max-request-seconds");
    Reply::read(without_head).refuses(408, "did not arrive within 1 s");
    Reply::read(without_body).refuses(408, "did not arrive within 1 s");
}

#[test]
fn each_file_is_watched_and_the_last_good_machine_answers() {
    let folder = toy("");
    folder.write("more.csv", "root\nlbb\n");
    let served = Served::start(&folder, "serve toy.wazn --lexicon more.csv");
    let mut status = served.settled(&Value::Null, "ready");
    assert_eq!(served.forms("root=k t b passive"), ["kitib"]);

    folder.write("toy.toml", TOY[1].1.replace("CiCiC", "CiCaC"));
    status = served.settled(&status, "ready");
    assert_eq!(served.forms("root=ktb passive"), ["kitab"]);

    folder.write("toy.wazn", format!("{}include \"later.wazn\"\n", TOY[0].1));
    status = served.settled(&status, "failed");
    assert_eq!(status["errors"][0]["place"]["line"], 7);
    assert_eq!(served.forms("root=ktb passive"), ["kitab"]);

    folder.write("later.wazn", "rewrite final: b -> w / _ #\n  example root=ktb passive -> kitab\n");
    status = served.settled(&status, "ready");
    let check = served.once("check", |check| !check["examples"].is_null());
    assert_eq!(check["examples"]["failing"][0]["surplus"], json!(["kitaw"]));

    folder.write("more.csv", "root\nlbb\nqtl\n");
    served.settled(&status, "ready");
    assert_eq!(served.forms("root=qtl active"), ["qatal"]);
    assert_eq!(folder.path("").read_dir().unwrap().count(), 4, "it has written a file");
}

#[test]
fn a_grammar_with_mistakes_is_served_and_a_wrong_name_is_not() {
    let folder = toy("rule broken: X => _\n");
    let served = Served::start(&folder, "serve toy.wazn");
    served.get("/api/analyze?word=katab").refuses(409, "toy.wazn:7:");
    let status = served.ask("status");
    folder.write("toy.wazn", TOY[0].1);
    served.settled(&status, "ready");
    assert_eq!(served.forms("root=ktb active"), ["katab"]);

    wazn("serve nowhere.wazn --no-open").says(2, &["cannot read nowhere.wazn"]);
    let port = served.host.rsplit(':').next().unwrap();
    wazn(&format!("serve kiraz1997 --no-open --port {port}")).says(2, &["cannot listen on port", "--port 0"]);
}

#[test]
fn a_compiled_file_is_served_with_its_sources() {
    let folder = toy("");
    folder.run("compile toy.wazn -o toy.wzn").says(0, &[]);
    let served = Served::start(&folder, "serve toy.wzn");
    let rule = &served.ask("derivation?word=katab")["derivation"]["rules"][1];
    assert_eq!(rule["source"]["text"], "rule vowel: V:V:0 => _ where V in (a i)");
}

/// Each row of the table in the docs has an example, and names the keys of its answer.
#[test]
fn the_docs_name_every_endpoint_and_its_keys() {
    let served = Served::start(&Folder::with(&[]), "serve kiraz1997");
    let rows = include_str!("../../docs/serve.md").lines().filter_map(|line| line.strip_prefix("| `/api/"));
    let mut names = Vec::new();
    for row in rows {
        let (target, described) = row.split_once('`').unwrap();
        for key in served.ask(target).as_object().unwrap().keys() {
            assert!(described.contains(&format!("`{key}`")), "{target}: {key}");
        }
        names.push(target.split('?').next().unwrap());
    }
    served.get("/api/").refuses(404, &format!("under /api/ are {}", names.join(", ")));
}
