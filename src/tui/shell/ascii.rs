//! One ASCII character in place of any other, for terminals without Unicode.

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
    ("±∓⁺₊", '+'),
    ("≈∼∞↔", '~'),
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

pub fn transliterate(character: char) -> char {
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
    fn every_alphabet_lines_up_with_its_spelling() {
        for (own, latin) in SPELLED {
            assert_eq!(own.chars().count(), latin.len(), "{own}");
        }
    }
}
