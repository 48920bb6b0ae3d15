//! The verbs of ElixirFM, as entries of the sublexicon `root`.

use super::sounds::{self, WAW, YA};
use super::xml::Entry;
use super::{Omission, morphs};

pub const COLUMNS: [&str; 7] =
    ["form", "measure", "perfect_vowel", "imperfect_vowel", "glide", "masdar", "gloss"];
const MEASURES: [&str; 11] = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XII"];
/// Those in which a middle glide is unstable.
const HOLLOW_MEASURES: [&str; 5] = ["I", "IV", "VII", "VIII", "X"];

/// The grammar's names for the patterns of verbal nouns, each with ElixirFM's for sound and weak roots.
const MASDARS: [(&str, &[&str]); 25] = [
    ("فَعْل", &["FaCL"]),
    ("فِعْل", &["FiCL", "FIL"]),
    ("فُعْل", &["FuCL"]),
    ("فَعَل", &["FaCaL", "FaCY", "FaCA"]),
    ("فَعِل", &["FaCiL"]),
    ("فِعَل", &["FiCaL"]),
    ("فُعَل", &["FuCY"]),
    ("فَعَال", &["FaCAL", "FaCA'"]),
    ("فِعَال", &["FiCAL", "FiCA'", "FiyAL"]),
    ("فُعَال", &["FuCAL", "FuCA'"]),
    ("فَعِيل", &["FaCIL"]),
    ("فُعُول", &["FuCUL"]),
    ("فَعُول", &["FaCUL"]),
    ("فَعْلَة", &["FaCL |< aT"]),
    ("فِعْلَة", &["FiCL |< aT", "FIL |< aT"]),
    ("فُعْلَة", &["FuCL |< aT"]),
    ("فَعَالَة", &["FaCAL |< aT"]),
    ("فِعَالَة", &["FiCAL |< aT", "FiyAL |< aT", "FiCAy |< aT"]),
    ("فُعُولَة", &["FuCUL |< aT"]),
    ("فَعَلَان", &["FaCaLAn"]),
    ("فِعْلَان", &["FiCLAn"]),
    ("فُعْلَان", &["FuCLAn"]),
    ("مَفْعِل", &["MaFCiL", "MaFIL"]),
    ("مَفْعِلَة", &["MaFCiL |< aT", "MaFIL |< aT"]),
    ("عِلَة", &["CiL |< aT"]),
];

fn masdar(morphs: &str) -> Option<&'static str> {
    MASDARS.iter().find(|(_, known)| known.contains(&morphs)).map(|(name, _)| *name)
}

/// How many verbal nouns of `entry` have a pattern that the rows cannot name.
pub fn omitted_masdars(entry: &Entry) -> usize {
    entry.all("masdar").filter(|morphs| entry.first("form") != "I" || masdar(morphs).is_none()).count()
}

/// One for each vowel of the imperfect, without the gloss.
pub fn rows(entry: &Entry) -> Result<Vec<Vec<String>>, Omission> {
    let pattern = entry.first("morphs");
    let mut radicals = morphs::radicals(&entry.root).ok_or(Omission::OtherVerb)?;
    let measure = match (radicals.len(), pattern) {
        (4, "KaRDaS" | "KaRDY") => "QI",
        (4, "TaKaRDaS") => "QII",
        (4, "IKRanDaS") => "QIII",
        (4, "IKRaDaSS") => "QIV",
        (3, "\"FaCL\"") => return Err(Omission::OtherVerb),
        (3, _) => {
            MEASURES.into_iter().find(|known| *known == entry.first("form")).ok_or(Omission::OtherVerb)?
        }
        _ => return Err(Omission::OtherVerb),
    };
    if ["Fu", "Hu", "HU", "U"].iter().any(|start| pattern.starts_with(start)) {
        return Err(Omission::PassiveVerb);
    }
    let is_glide = |radical: char| radical == WAW || radical == YA;
    let is_hollow = HOLLOW_MEASURES.contains(&measure) && is_glide(radicals[1]) && !is_glide(radicals[2]);
    let glide = if is_hollow && pattern.contains('C') { "kept" } else { "" };
    let mut vowels = vec![("", "")];
    let mut masdars = String::new();
    if measure == "I" {
        vowels = stem_vowels(entry);
        masdars = Vec::from_iter(entry.all("masdar").filter_map(masdar)).join("|");
        // ElixirFM files both kinds under one root, and tells them apart by the pattern.
        match pattern {
            "FaCA" | "FaCU" => radicals[2] = WAW,
            "FaCY" => radicals[2] = YA,
            _ => {}
        }
    }
    let root = String::from_iter(radicals);
    let row =
        |(perfect, imperfect)| [&root, measure, perfect, imperfect, glide, &masdars].map(String::from).into();
    Ok(vowels.into_iter().map(row).collect())
}

/// The vowels of the perfect and the imperfect of measure I. One that is not known is empty.
fn stem_vowels(entry: &Entry) -> Vec<(&'static str, &'static str)> {
    let pattern = entry.all("pfirst").next().unwrap_or(entry.first("morphs"));
    let perfect = last_vowel(pattern);
    let mut imperfects: Vec<&str> = entry.all("imperf").map(last_vowel).collect();
    if imperfects.is_empty() {
        imperfects.push(match perfect {
            "i" => "a",
            "u" => "u",
            _ => "",
        });
    }
    // A hollow verb hides its vowel: the class of ḫāfa, yaḫāfu has i.
    let pair = |imperfect| (if pattern == "FAL" && imperfect == "a" { "i" } else { perfect }, imperfect);
    imperfects.into_iter().map(pair).collect()
}

fn last_vowel(pattern: &str) -> &'static str {
    match pattern.chars().rfind(|sign| "aiuAIU".contains(*sign) || *sign == sounds::MAQSURA) {
        Some('i' | 'I') => "i",
        Some('u' | 'U') => "u",
        _ => "a",
    }
}
