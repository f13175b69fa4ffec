//! The characters that a terminal can show, and what stands in for the others.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repertoire {
    Unicode,
    /// The Linux console, whose fonts have letters and little more than the drawing characters of the IBM PC.
    Console,
    Ascii,
}

impl Repertoire {
    pub fn nearest(self, character: char) -> char {
        match self {
            Self::Unicode => character,
            Self::Console => for_console(character),
            Self::Ascii => transliterate(character),
        }
    }
}

/// For a sign whose meaning no single ASCII character keeps: its spellings, the best first.
pub fn spelled_out(sign: char) -> &'static [&'static str] {
    match sign {
        '±' => &["+/-", "+-"],
        '≤' => &["<="],
        '≥' => &[">="],
        '≠' => &["!="],
        '∞' => &["inf"],
        _ => &[],
    }
}

const ON_CONSOLE: &str = "─│┌┐└┘├┤┬┴┼═║╔╗╚╝▀▄█▌▐░▒▓■•·°±×÷←↑→↓▲▼►◄♦○≤≥≈«»²";

/// Characters, and the one that the console has in their place.
const ALIKE_ON_CONSOLE: [(&str, char); 19] = [
    ("╭", '┌'),
    ("╮", '┐'),
    ("╰", '└'),
    ("╯", '┘'),
    ("┏", '╔'),
    ("┓", '╗'),
    ("┗", '╚'),
    ("┛", '╝'),
    ("━", '═'),
    ("┃", '║'),
    ("╋", '┼'),
    ("▘▝", '▀'),
    ("▖▗▃▅", '▄'),
    ("▚▞▙▛▜▟▆▇", '█'),
    ("●", '•'),
    ("▪", '■'),
    ("◆", '♦'),
    ("▴", '▲'),
    ("▸", '►'),
];

fn for_console(character: char) -> char {
    let is_letter = matches!(character, 'À'..='ÿ' | 'Ѐ'..='џ');
    if is_letter || ON_CONSOLE.contains(character) {
        return character;
    }
    let alike = ALIKE_ON_CONSOLE.iter().find(|(group, _)| group.contains(character));
    alike.map_or_else(|| transliterate(character), |(_, plain)| *plain)
}

/// Characters, and what stands for each of them.
const ALIKE: [(&str, char); 24] = [
    ("─╌┄┈╴╶−–—‐‑‒⁻₋¯", '-'),
    ("━═╍┅┉╸╺≡", '='),
    ("│┃║╵╷╹╻▏▕▌▐", '|'),
    ("┊┋┆┇╎╏⋮", ':'),
    ("←◂◀◄‹«≤⟨⏎↵", '<'),
    ("→▸▶►›»≥⟩⇒", '>'),
    ("↑▲▴△∧", '^'),
    ("↓▼▾▽∨√✓✔", 'v'),
    ("↗↙╱÷⁄", '/'),
    ("↖↘╲", '\\'),
    ("●•★∗⋅", '*'),
    ("○◯◦°◌◇□", 'o'),
    ("◆◉◎◐◑⊙", '@'),
    ("×✕✗✘╳⊗", 'x'),
    ("·…⋯∙░", '.'),
    ("′’‘ʹ", '\''),
    ("″“”„", '"'),
    ("⁺₊", '+'),
    ("≈∼∞↔±∓", '~'),
    ("■≠№", '#'),
    ("⚠", '!'),
    ("∂", 'd'),
    ("▁▂", '_'),
    ("\u{a0}\u{2009}\u{202f}\u{3000}", ' '),
];

/// Alphabets and digits, each above its Latin spelling.
const SPELLED: [(&str, &str); 5] = [
    ("αβγδεζηθικλμνξοπρσςτυφχψωµ", "abgdezhqiklmnxoprsstufcywu"),
    ("абвгдеёжзийклмнопрстуфхцчшщъыьэюя", "abvgdeezzijklmnoprstufhccss'y'eua"),
    ("àáâãäåçèéêëìíîïñòóôõöøùúûüýіїє", "aaaaaaceeeeiiiinoooooouuuuyiie"),
    ("⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ", "0123456789n"),
    ("₀₁₂₃₄₅₆₇₈₉ᵢ", "0123456789i"),
];

fn transliterate(character: char) -> char {
    if character.is_ascii() {
        return character;
    }
    if let Some((_, plain)) = ALIKE.iter().find(|(group, _)| group.contains(character)) {
        return *plain;
    }
    match character {
        '\u{2500}'..='\u{257f}' => '+',
        '\u{2580}'..='\u{259f}' => '#',
        '\u{2800}'..='\u{28ff}' => '*',
        _ => spell(character).unwrap_or('?'),
    }
}

fn spell(character: char) -> Option<char> {
    let small = character.to_lowercase().next()?;
    let mut pairs = SPELLED.iter().flat_map(|(own, latin)| own.chars().zip(latin.chars()));
    let (_, latin) = pairs.find(|(own, _)| *own == small)?;
    Some(if character.is_uppercase() { latin.to_ascii_uppercase() } else { latin })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drawings_and_words_stay_legible() {
        let plain: String = "╭─┤ Волки′ = α·x² − Ω ▸ ●○× 狼".chars().map(transliterate).collect();
        assert_eq!(plain, "+-+ Volki' = a.x2 - W > *ox ?");
    }

    #[test]
    fn the_console_keeps_its_lines_and_letters() {
        let shown: String = "╭━┤ Волки′ α ▘▗▚ ●⏎ ±".chars().map(for_console).collect();
        assert_eq!(shown, "┌═┤ Волки' a ▀▄█ •< ±");
    }

    #[test]
    fn every_alphabet_lines_up_with_its_spelling() {
        for (own, latin) in SPELLED {
            assert_eq!(own.chars().count(), latin.len(), "{own}");
        }
    }
}
