//! Bytes to text with `\n` line ends, in whatever encoding they were saved.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::data::error::Problem;
use crate::data::note::{Note, Remarks};

/// How many bytes a guess rests on.
const SAMPLE: usize = 1 << 16;

pub fn decode<'a>(bytes: &'a [u8], label: Option<&str>, remarks: &mut Remarks) -> Result<Cow<'a, str>, Problem> {
    let named = label.map(by_label).transpose()?;
    let text = if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        encoding.decode_without_bom_handling(&bytes[mark..]).0
    } else if let Some(encoding) = named {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        text.ok_or(Problem::WrongEncoding(encoding.name()))?
    } else if let Some(encoding) = unmarked_utf16(bytes) {
        encoding.decode_without_bom_handling(bytes).0
    } else if let Ok(text) = str::from_utf8(bytes) {
        Cow::Borrowed(text)
    } else if is_mostly_utf8(bytes) {
        remarks.note(Note::MostlyUtf8);
        UTF_8.decode_without_bom_handling(bytes).0
    } else {
        let encoding = code_page(bytes);
        remarks.note(Note::Encoding(encoding.name().into()));
        encoding.decode_without_bom_handling(bytes).0
    };
    let sample = &text.as_bytes()[..text.len().min(SAMPLE)];
    let controls = sample.iter().filter(|&&byte| byte < b' ' && !b"\0\t\n\r\x0c\x1b".contains(&byte)).count();
    if controls > 4 + sample.len() / 50 {
        return Err(Problem::Binary);
    }
    Ok(if text.contains('\r') { Cow::Owned(with_newlines(&text)) } else { text })
}

fn with_newlines(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for line in text.split_terminator('\n') {
        for part in line.trim_end_matches('\r').split('\r') {
            plain.push_str(part);
            plain.push('\n');
        }
    }
    plain
}

fn by_label(label: &str) -> Result<&'static Encoding, Problem> {
    let plain = label.trim().to_lowercase().replace('_', "-");
    let plain = plain.trim_end_matches("-sig").replace("utf16", "utf-16").replace("16-", "16").replace("cp-", "cp");
    [plain.clone(), format!("cp{}", plain.trim_start_matches("win").trim_start_matches('-')), plain.replace('-', "")]
        .iter()
        .find_map(|spelling| Encoding::for_label_no_replacement(spelling.as_bytes()))
        .ok_or_else(|| Problem::UnknownEncoding(label.into()))
}

/// Digits and separators leave every other byte of UTF-16 zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let zeros = |first| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    [(UTF_16LE, zeros(1), zeros(0)), (UTF_16BE, zeros(0), zeros(1))]
        .into_iter()
        .find(|&(_, high, low)| high > sample.len() / 8 && high > 8 * low)
        .map(|(encoding, ..)| encoding)
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut valid = 0;
    let mut invalid = 0;
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    valid > 2 * invalid
}

/// A table has few words to judge by, so the detector gets a hint: whole words outside ASCII are most likely Cyrillic,
/// and lone letters Western.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    let lines = bytes.split_inclusive(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().take(SAMPLE).collect();
    let is_letter = |byte: &u8| !byte.is_ascii() && *byte != 0xa0;
    let has_words = sample.windows(3).any(|run| run.iter().all(is_letter));
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, false);
    let guess = detector.guess(Some(if has_words { b"ru" } else { b"fr" }), Utf8Detection::Deny);
    if has_words || guess.is_single_byte() { guess } else { WINDOWS_1252 }
}
