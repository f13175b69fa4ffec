//! A report under way: its Markdown, and the files that go beside it.

use std::io;

use rayon::prelude::*;
use unicode_width::UnicodeWidthStr;

use super::error::ReportError;
use crate::figure::{Figure, to_png};
use crate::files::File;
use crate::locale::Language;
use crate::present::csv::{self, Csv};
use crate::present::{Table, markup};

pub const MARKDOWN: &str = "report.md";
pub const MODEL: &str = "model.toml";
pub const DATA: &str = "data.csv";

/// A page has room for this many columns of states, and this many rows. Beyond them the CSV files serve.
pub const MOST_STATES_SHOWN: usize = 8;
const MOST_ROWS: usize = 40;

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

    /// With its title for a caption, and a `link` to all of it. An empty column is left out, and so is an empty table.
    pub fn table(&mut self, table: &Table, link: Option<&str>) {
        /// pandoc shares out a wide table's room as the dashes under its header do.
        const NARROWEST: usize = 6;
        if table.rows.is_empty() {
            return;
        }
        let beyond_page = table.by_state.start + MOST_STATES_SHOWN..table.by_state.end;
        let body = table.rows.iter().take(MOST_ROWS).map(|row| row.cells.as_slice());
        let lines: Vec<&[String]> = [table.header.as_slice()].into_iter().chain(body).collect();
        let cell = |cells: &[String], column: usize| cells.get(column).cloned().unwrap_or_default();
        let width = |column| lines.iter().map(|cells| cell(cells, column).width()).fold(NARROWEST, usize::max);
        let is_filled = |column: usize| lines[1..].iter().any(|cells| !cell(cells, column).is_empty());
        let shown = (0..table.width()).filter(|column| is_filled(*column) && !beyond_page.contains(column));
        let columns: Vec<(usize, usize)> = shown.map(|column| (column, width(column))).collect();
        let line = |text: &dyn Fn(usize, usize) -> String| {
            let cells: Vec<String> = columns.iter().map(|(column, width)| text(*column, *width)).collect();
            format!("| {} |\n", cells.join(" | "))
        };
        let padded = |cells: &&[String]| {
            line(&|column, width| format!("{}{}", cell(cells, column), " ".repeat(width - cell(cells, column).width())))
        };
        let rule = line(&|_, width| format!(":{}", "-".repeat(width - 1)));
        let body: String = lines[1..].iter().map(padded).collect();
        let mut caption = table.title.clone();
        if table.rows.len() > MOST_ROWS || !beyond_page.is_empty() {
            caption += self.language.pick(", abridged", ", в сокращении");
        }
        caption.extend(link.map(|link| format!(" ({link})")));
        self.blocks.push(format!("{}{rule}{body}\n: {caption}", padded(&lines[0])));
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

    pub fn attach_csv(&mut self, name: &str, write: impl FnOnce(&mut Csv) -> io::Result<()>) -> String {
        self.attach(name, csv::in_memory(write))
    }

    pub fn point_to(&mut self, links: &[String]) {
        let opening = self.language.pick("At full precision", "Значения с полной точностью");
        self.paragraph(format!("{opening}: {}.", links.join(", ")));
    }

    pub fn into_files(self) -> Result<Vec<File>, ReportError> {
        let pictures =
            self.pictures.into_par_iter().map(|(name, panels)| Ok((name, to_png(&panels).map_err(ReportError::Png)?)));
        let mut files = pictures.collect::<Result<Vec<File>, ReportError>>()?;
        files.extend(self.files);
        files.push((MARKDOWN.into(), (self.blocks.join("\n\n") + "\n").into()));
        Ok(files)
    }
}
