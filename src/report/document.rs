//! A report under way: its Markdown, and the files that go beside it.

use std::io;

use rayon::prelude::*;
use unicode_width::UnicodeWidthStr;

use super::{MARKDOWN, ReportError};
use crate::figure::{Figure, to_png};
use crate::files::{File, FolderError};
use crate::locale::Language;
use crate::present::markup;
use crate::text::{csv_cell, exact};

pub type Row = Vec<String>;

/// Its methods take Markdown, so users' words go through [`markup::text`] first.
pub struct Document {
    language: Language,
    blocks: Vec<String>,
    pictures: Vec<(String, Vec<Figure>)>,
    files: Vec<File>,
}

impl Document {
    pub fn new(title: &str, language: Language) -> Self {
        let title = markup::text(title).replace('\'', "''");
        let heading = format!("---\ntitle: '{title}'\nlang: {}\n---", language.code());
        Self { language, blocks: vec![heading], pictures: Vec::new(), files: Vec::new() }
    }

    pub fn heading(&mut self, title: &str) {
        self.blocks.push(format!("# {title}"));
    }

    pub fn subheading(&mut self, title: &str) {
        self.blocks.push(format!("## {title}"));
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.extend(Some(text.into()).filter(|text| !text.is_empty()));
    }

    pub fn list(&mut self, items: impl IntoIterator<Item = String>) {
        self.paragraph(items.into_iter().map(|item| format!("- {item}")).collect::<Vec<_>>().join("\n"));
    }

    pub fn formula(&mut self, tex: &str) {
        self.blocks.push(format!("$$\n{tex}\n$$"));
    }

    /// Lines of the form `left &= right`.
    pub fn equations(&mut self, lines: &[String]) {
        self.formula(&format!("\\begin{{aligned}}\n{}\n\\end{{aligned}}", lines.join(" \\\\\n")));
    }

    pub fn listing(&mut self, syntax: &str, code: &str) {
        let longest_run = code.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        self.blocks.push(format!("{fence}{syntax}\n{}\n{fence}", code.trim_end()));
    }

    /// The first row is the header. A column with nothing under its header is left out.
    pub fn table(&mut self, caption: &str, rows: &[Row]) {
        let Some((header, body)) = rows.split_first().filter(|(_, body)| !body.is_empty()) else { return };
        let cell = |row: &Row, column: usize| row.get(column).cloned().unwrap_or_default();
        let filled = (0..header.len()).filter(|column| body.iter().any(|row| !cell(row, *column).is_empty()));
        // pandoc shares out a wide table's room as the dashes under its header do.
        let width = |column| rows.iter().map(|row| cell(row, column).width()).fold(6, usize::max);
        let columns: Vec<(usize, usize)> = filled.map(|column| (column, width(column))).collect();
        let line = |text: &dyn Fn(usize, usize) -> String| {
            let cells: Vec<String> = columns.iter().map(|(column, width)| text(*column, *width)).collect();
            format!("| {} |\n", cells.join(" | "))
        };
        let padded = |row: &Row| {
            line(&|column, width| format!("{}{}", cell(row, column), " ".repeat(width - cell(row, column).width())))
        };
        let rule = line(&|_, width| format!(":{}", "-".repeat(width - 1)));
        let body: String = body.iter().map(padded).collect();
        self.blocks.push(format!("{}{rule}{body}\n: {caption}", padded(header)));
    }

    pub fn picture(&mut self, stem: &str, caption: &str, panels: Vec<Figure>) {
        self.blocks.push(format!("![{caption}]({stem}.png)"));
        self.pictures.push((format!("{stem}.png"), panels));
    }

    /// Adds a file, and gives the link to it.
    pub fn attach(&mut self, name: &str, contents: impl Into<Vec<u8>>) -> String {
        self.files.push((name.into(), contents.into()));
        format!("[{name}]({name})")
    }

    pub fn attach_written(
        &mut self,
        name: &str,
        write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>,
    ) -> Result<String, ReportError> {
        let mut contents = Vec::new();
        write(&mut contents).map_err(|cause| FolderError::Write { path: name.into(), cause })?;
        Ok(self.attach(name, contents))
    }

    pub fn point_to(&mut self, links: &[String]) {
        let opening = self.language.pick("At full precision", "Значения с полной точностью");
        self.paragraph(format!("{opening}: {}.", links.join(", ")));
    }

    pub fn into_files(self) -> Result<Vec<File>, ReportError> {
        let pictures = self.pictures.into_par_iter().map(|(name, panels)| Ok((name, to_png(&panels)?)));
        let mut files = pictures.collect::<Result<Vec<File>, ReportError>>()?;
        files.extend(self.files);
        files.push((MARKDOWN.into(), (self.blocks.join("\n\n") + "\n").into()));
        Ok(files)
    }
}

pub fn row<S: ToString>(cells: impl IntoIterator<Item = S>) -> Row {
    cells.into_iter().map(|cell| cell.to_string()).collect()
}

/// A table for a spreadsheet, in which no word can become a formula.
pub struct Csv(String);

impl Csv {
    pub fn new<S: AsRef<str>>(header: impl IntoIterator<Item = S>) -> Self {
        Self(header.into_iter().map(|name| csv_cell(name.as_ref())).collect::<Vec<_>>().join(",") + "\n")
    }

    /// Words and then numbers, with an empty cell for one that is not finite.
    pub fn add(&mut self, words: &[&str], numbers: impl IntoIterator<Item = f64>) {
        let numbers = numbers.into_iter().map(|value| if value.is_finite() { exact(value) } else { String::new() });
        self.0 += &words.iter().map(|word| csv_cell(word)).chain(numbers).collect::<Vec<_>>().join(",");
        self.0.push('\n');
    }

    pub fn finish(self) -> String {
        self.0
    }
}
