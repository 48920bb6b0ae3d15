//! Words in SEDRA's transliteration: `MaLC'oA` is *malkā*. Capitals, `;` and `/` are letters, small letters
//! are vowels, `'` and `,` are the hard and the soft dot, and `_` is the line under a silent letter.

const LETTERS: &str = "ABGDHOZKY;CLMNSEI/XRWT";
const DOTTED_LETTERS: &str = "BGDCIT";

pub fn is_letter(c: char) -> bool {
    LETTERS.contains(c)
}

pub fn is_vowel(c: char) -> bool {
    "aoeiu".contains(c)
}

pub fn is_dot(c: char) -> bool {
    matches!(c, '\'' | ',')
}

pub fn letters(word: &str) -> String {
    word.chars().filter(|&c| is_letter(c)).collect()
}

pub fn undotted(word: &str) -> String {
    word.replace(is_dot, "")
}

/// Each letter with its marks.
fn clusters(word: &str) -> Vec<&str> {
    let mut starts: Vec<usize> = word.match_indices(is_letter).map(|(at, _)| at).collect();
    starts.push(word.len());
    starts.windows(2).map(|bounds| &word[bounds[0]..bounds[1]]).collect()
}

/// `word` with at most one dot and one vowel or line on a letter. Other marks are slips of the typist.
pub fn tidied(word: &str) -> String {
    let mut tidy = String::new();
    for cluster in clusters(word) {
        let (letter, marks) = cluster.split_at(1);
        tidy.push_str(letter);
        if DOTTED_LETTERS.contains(letter) {
            tidy.extend(marks.chars().find(|&c| is_dot(c)));
        }
        tidy.extend(marks.chars().find(|&c| c == '_'));
        tidy.extend(marks.chars().find(|&c| is_vowel(c)));
    }
    tidy
}

/// `word` as it would be without its first `count` letters, which are proclitics.
pub fn without_proclitics(word: &str, count: usize) -> Option<String> {
    let clusters = clusters(word);
    let Some(last) = count.checked_sub(1) else { return Some(word.to_owned()) };
    let vowel = clusters.get(last)?.chars().find(|&c| is_vowel(c));
    let first = match (*clusters.get(count)?, vowel) {
        // Ālaph and yodh take back the vowel that they gave to the proclitic.
        ("A", Some(vowel)) => format!("A{vowel}"),
        (";", Some('i')) => ";i".to_owned(),
        (cluster, _) => cluster.replace(',', "'"),
    };
    Some(first + &clusters[count + 1..].concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_loses_its_proclitics_and_what_they_did_to_it() {
        assert_eq!(without_proclitics("OD,aB,RoA", 2).as_deref(), Some("B'RoA"));
        assert_eq!(without_proclitics("LaAREoA", 1).as_deref(), Some("AaREoA"));
        assert_eq!(without_proclitics("Oi;LiD,", 1).as_deref(), Some(";iLiD,"));
        assert_eq!(without_proclitics("OB,", 2), None);
    }

    #[test]
    fn stray_marks_go() {
        assert_eq!(tidied("aM'aaL-C*,'oA"), "MaLC,oA");
    }
}
