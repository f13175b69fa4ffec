//! The words for why a table could not be used: the place, the fault and the mend.

mod choices;
mod file;
mod series;

use std::path::Path;

use crate::data::DataError;
use crate::present::{Medium, Voice, Worded, standard_error};

standard_error!(DataError);

impl Worded for DataError {
    fn words(&self, voice: Voice) -> String {
        let subjects = [file::of_file, file::of_blocks, choices::of_time, choices::of_names, series::of_series];
        let problem = subjects.iter().find_map(|words| words(&self.problem, voice)).unwrap_or_default();
        // A panel has no room for the whole path, which matters only if the file is not there.
        let is_brief = voice.medium == Medium::Dashboard && self.is_mendable();
        let name = Path::new(&self.file).file_name().and_then(|name| name.to_str()).filter(|_| is_brief);
        format!("{}: {problem}", voice.text(name.unwrap_or(&self.file)))
    }
}
