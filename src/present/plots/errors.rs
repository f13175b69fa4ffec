//! Why a figure was not drawn.

use crate::figure::{PngError, UnknownGlyphs};
use crate::present::{Voice, Worded, say, standard_error};

standard_error!(PngError, UnknownGlyphs);

impl Worded for UnknownGlyphs {
    fn words(&self, voice: Voice) -> String {
        let name = voice.quoted(&self.name);
        let hint = self.choices.words(voice);
        say!(voice, "there is no way of drawing called {name}; {hint}", "способа рисования {name} нет; {hint}")
    }
}

impl Worded for PngError {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Drawing(cause) => {
                say!(voice, "the figure could not be drawn: {cause}", "не удалось построить рисунок: {cause}")
            }
            Self::TooLarge(panels) => say!(
                voice,
                "{panels} panels are too many for one picture; save them as SVG or in several files",
                "для одного рисунка слишком много графиков ({panels}); сохраните их в SVG или в несколько файлов"
            ),
            Self::Encoding(cause) => say!(
                voice,
                "the picture could not be encoded as PNG: {cause}",
                "не удалось записать рисунок в PNG: {cause}"
            ),
        }
    }
}
