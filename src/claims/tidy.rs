//! Turns mathematics as it is typed or pasted into the ASCII that the grammar reads.

use crate::language::syntax::is_name_character;

const GREEK: [(&str, &str); 21] = [
    ("α𝛼", "alpha"),
    ("β𝛽", "beta"),
    ("γ𝛾", "gamma"),
    ("δ𝛿", "delta"),
    ("εϵ", "epsilon"),
    ("ζ", "zeta"),
    ("η", "eta"),
    ("θϑ", "theta"),
    ("κ", "kappa"),
    ("λ", "lambda"),
    ("μµ", "mu"),
    ("ν", "nu"),
    ("ξ", "xi"),
    ("π𝜋", "pi"),
    ("ρ", "rho"),
    ("σ", "sigma"),
    ("τ", "tau"),
    ("φϕ", "phi"),
    ("ψ", "psi"),
    ("ω", "omega"),
    ("ℓ", "ell"),
];

const SYMBOLS: [(&str, &str); 11] = [
    ("≤⩽≦", "<="),
    ("≥⩾≧", ">="),
    ("≈", "~="),
    ("−–—‐‑", "-"),
    ("×·⋅∗", "*"),
    ("÷∕⁄", "/"),
    ("′’", "'"),
    ("√", "sqrt"),
    ("ˆ", "^"),
    ("ᾱ", "alpha_bar"),
    ("\u{200B}\u{200C}\u{200D}\u{2060}\u{FEFF}\u{AD}", ""),
];

const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const DIGITS: &str = "0123456789-";

fn lookup(table: &[(&str, &'static str)], character: char) -> Option<&'static str> {
    table.iter().find(|(forms, _)| forms.contains(character)).map(|(_, ascii)| *ascii)
}

fn digit(forms: &str, character: char) -> Option<&'static str> {
    forms.chars().position(|form| form == character).map(|index| &DIGITS[index..=index])
}

/// Rewritten text that remembers where each of its bytes came from.
#[derive(Clone, Debug, Default)]
pub struct Tidied {
    pub text: String,
    origins: Vec<u32>,
}

impl Tidied {
    fn push(&mut self, text: &str, origin: usize) {
        self.text.push_str(text);
        self.origins.resize(self.text.len(), origin as u32);
    }

    /// The offset in the original of a byte of `text`, or of its end.
    pub fn origin(&self, offset: usize) -> usize {
        self.origins.get(offset).copied().or(self.origins.last().map(|last| last + 1)).unwrap_or(0) as usize
    }
}

pub fn expression(original: &str) -> Tidied {
    let mut tidied = Tidied::default();
    let mut characters = original.trim_end().char_indices().peekable();
    let mut previous = ' ';
    // The name or number that the text so far ends in: its first character, and whether it is all digits.
    let (mut first, mut is_integer) = (None::<char>, false);
    while let Some((offset, character)) = characters.next() {
        let next = characters.peek().map_or(' ', |(_, next)| *next);
        let (mut buffer, length) = ([0; 4], tidied.text.len());
        let ascii = match character {
            _ if character.is_whitespace() && (tidied.text.is_empty() || tidied.text.ends_with(' ')) => "",
            _ if character.is_whitespace() => " ",
            '*' if characters.next_if(|_| next == '*').is_some() => "^",
            'E' if first.is_some_and(|first| first.is_ascii_digit()) => "e",
            '.' if next.is_ascii_digit() && first.is_none() => "0.",
            '.' if !next.is_ascii_digit() && next != '.' && is_integer => "",
            _ if character.is_ascii() => character.encode_utf8(&mut buffer),
            _ => {
                let is_greek = |character: char| lookup(&GREEK, character).is_some();
                if SUPERSCRIPTS.contains(character) && !SUPERSCRIPTS.contains(previous) {
                    tidied.push("^", offset);
                } else if is_greek(character) && is_greek(previous) {
                    // Two letters side by side are a product with no `*`, not one long name.
                    tidied.push(" ", offset);
                }
                let known = lookup(&GREEK, character)
                    .or(lookup(&SYMBOLS, character))
                    .or(digit(SUBSCRIPTS, character))
                    .or(digit(SUPERSCRIPTS, character));
                known.unwrap_or_else(|| character.encode_utf8(&mut buffer))
            }
        };
        tidied.push(ascii, offset);
        for added in tidied.text[length..].chars() {
            is_integer = added.is_ascii_digit() && (is_integer || first.is_none());
            first = first.or(Some(added)).filter(|_| is_name_character(added) || added == '.');
        }
        previous = character;
    }
    tidied
}

/// Mends what pasting does to TOML outside its strings and comments: odd spaces, curly quotes,
/// typographic minus signs and Greek keys.
pub fn document(original: &str) -> Tidied {
    let mut tidied = Tidied::default();
    let (mut offset, mut closer, mut buffer) = (0, "", [0; 4]);
    while let Some(character) = original[offset..].chars().next() {
        let rest = &original[offset..];
        let mut taken = &rest[..character.len_utf8()];
        let mut replacement = None;
        match (closer, character) {
            ("", '"' | '\'') => {
                closer = ["\"\"\"", "'''", "\"", "'"]
                    .into_iter()
                    .find(|quote| rest.starts_with(quote))
                    .expect("it is a quote");
                taken = closer;
            }
            ("", '“' | '”' | '„') => (closer, replacement) = ("”", Some("\"")),
            ("", '#') => closer = "\n",
            ("", _) if character.is_ascii() => {}
            ("", _) if character.is_whitespace() => replacement = Some(" "),
            ("", _) => {
                replacement =
                    lookup(&GREEK, character).or(lookup(&SYMBOLS, character)).or(digit(SUBSCRIPTS, character))
            }
            ("”", '”' | '“' | '"') => (closer, replacement) = ("", Some("\"")),
            ("\"" | "\"\"\"", '\\') => {
                taken = &rest[..1 + rest[1..]
                    .chars()
                    .next()
                    .map_or(0, |escaped| escaped.encode_utf8(&mut buffer).len())]
            }
            _ if rest.starts_with(closer) => taken = std::mem::take(&mut closer),
            _ => {}
        }
        tidied.push(replacement.unwrap_or(taken), offset);
        offset += taken.len();
    }
    tidied
}
