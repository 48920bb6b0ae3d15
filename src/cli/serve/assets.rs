//! The files of the page. They are part of the program, so no request ever names a path on disk.

pub struct Asset {
    path: &'static str,
    pub media_type: &'static str,
    pub content: &'static str,
}

macro_rules! asset {
    ($name:literal, $media_type:expr) => {
        Asset {
            path: concat!("/", $name),
            media_type: $media_type,
            content: include_str!(concat!("page/", $name)),
        }
    };
}

const SCRIPT: &str = "text/javascript; charset=utf-8";

static ASSETS: &[Asset] = &[
    Asset { path: "/", media_type: "text/html; charset=utf-8", content: include_str!("page/index.html") },
    asset!("icon.svg", "image/svg+xml"),
    asset!("frame.css", "text/css; charset=utf-8"),
    asset!("views.css", "text/css; charset=utf-8"),
    asset!("address.js", SCRIPT),
    asset!("api.js", SCRIPT),
    asset!("csv.js", SCRIPT),
    asset!("derivation.js", SCRIPT),
    asset!("detail.js", SCRIPT),
    asset!("diagnostics.js", SCRIPT),
    asset!("dom.js", SCRIPT),
    asset!("entries.js", SCRIPT),
    asset!("features.js", SCRIPT),
    asset!("fonts.js", SCRIPT),
    asset!("generate.js", SCRIPT),
    asset!("grammar.js", SCRIPT),
    asset!("main.js", SCRIPT),
    asset!("morphs.js", SCRIPT),
    asset!("paradigm.js", SCRIPT),
    asset!("passages.js", SCRIPT),
    asset!("read.js", SCRIPT),
    asset!("status.js", SCRIPT),
    asset!("text.js", SCRIPT),
    asset!("theme.js", SCRIPT),
    asset!("word.js", SCRIPT),
    asset!("writing.js", SCRIPT),
];

pub fn at(path: &str) -> Option<&'static Asset> {
    ASSETS.iter().find(|asset| asset.path == path)
}
