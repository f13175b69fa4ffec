//! The words for what the reader did and guessed. A guess names the other reading, and the way to get it.

mod file;
mod series;
mod time;

use crate::data::Note;
use crate::present::{Voice, Worded};

impl Worded for Note {
    fn words(&self, voice: Voice) -> String {
        let subjects =
            [file::of_file, file::of_blocks, time::of_time, series::of_groups, series::of_series, series::of_cells];
        subjects.iter().find_map(|words| words(self, voice)).unwrap_or_default()
    }
}

impl std::fmt::Display for Note {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&Voice::ENGLISH.sentence(&self.words(Voice::ENGLISH)))
    }
}
