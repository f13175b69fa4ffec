//! Why no report was written.

use crate::figure::PngError;
use crate::files::FolderError;
use crate::present::{PictureError, Voice, Worded, standard_error};
use crate::study::StudyError;

#[derive(Debug)]
pub enum ReportError {
    Study(StudyError),
    Picture(PictureError),
    Png(PngError),
    Folder(FolderError),
}

standard_error!(ReportError);

impl From<StudyError> for ReportError {
    fn from(error: StudyError) -> Self {
        Self::Study(error)
    }
}

impl From<PictureError> for ReportError {
    fn from(error: PictureError) -> Self {
        if let PictureError::Study(error) = error { Self::Study(error) } else { Self::Picture(error) }
    }
}

impl Worded for ReportError {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Study(error) => error.words(voice),
            Self::Picture(error) => error.words(voice),
            Self::Png(error) => error.words(voice),
            Self::Folder(error) => error.words(voice),
        }
    }
}
