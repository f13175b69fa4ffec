//! One data set, written in layouts that are put together at random, always reads back as the same numbers.

use proptest::prelude::*;
use proptest::sample::select;

use super::*;

#[derive(Debug, Clone, Copy)]
enum Shape {
    Wide,
    /// The time stands after the values.
    TimeLast,
    Long {
        is_interleaved: bool,
    },
    Across {
        has_cycles: bool,
    },
    TimeForEach,
    /// A captioned table for each species.
    Stacked,
}

#[derive(Debug, Clone, Copy)]
enum Times {
    Plain,
    WithUnit,
    Clock,
    Dates,
}

#[derive(Debug, Clone, Copy)]
enum Numbers {
    Plain,
    Scientific,
    PowerOfTen,
    WithError,
}

#[derive(Debug, Clone)]
struct Layout {
    shape: Shape,
    times: Times,
    numbers: Numbers,
    separator: &'static str,
    has_decimal_comma: bool,
    is_quoted: bool,
    is_padded: bool,
    /// Empty columns before the table.
    margin: usize,
    above: &'static str,
    below: &'static str,
    line_end: &'static str,
}

/// Each a time in hours, and the two species' values in hundredths.
type Data = Vec<(u32, [Option<u32>; 2])>;

const SPECIES: [&str; 2] = ["hare", "lynx"];
const ABOVE: [&str; 5] = [
    "",
    "Census of the island\n\n",
    "Exported~2024-01-01\nOperator~Ann\nVersion~2\n\n",
    "<>~1~2~3\nA~4~5~6\nB~7~8~9\n\nMode~Counting\nStart Time:~2024-01-01 09:00\n\n",
    "# counted by hand\n",
];
const BELOW: [&str; 4] =
    ["", "\nSource: field notes 1999\n", "\nEnd Time:~2024-01-02 09:00\n", "\nResults\n~1~2~3\nA~4~5~6\nB~7~8~9\n"];

impl Layout {
    fn time(&self, hours: u32) -> String {
        match self.times {
            Times::Plain => hours.to_string(),
            Times::WithUnit => format!("{hours} h"),
            Times::Clock => format!("{hours}:00:00"),
            Times::Dates => format!("2021-03-{:02} {:02}:00", 1 + hours / 24, hours % 24),
        }
    }

    fn value(&self, hundredths: Option<u32>) -> String {
        let Some(hundredths) = hundredths else { return "NA".into() };
        let plain = format!("{}.{:02}", hundredths / 100, hundredths % 100);
        let spelled = match self.numbers {
            Numbers::Plain => plain,
            Numbers::Scientific => format!("{hundredths}e-2"),
            Numbers::PowerOfTen => format!("{hundredths}×10⁻²"),
            Numbers::WithError => format!("{plain} ± 0.5"),
        };
        if self.has_decimal_comma { spelled.replace('.', ",") } else { spelled }
    }

    fn rows(&self, data: &Data) -> Vec<Vec<String>> {
        let words = |words: &[&str]| words.iter().map(|word| word.to_string()).collect::<Vec<_>>();
        let time = |row: usize| self.time(data[row].0);
        let value = |row: usize, species: usize| self.value(data[row].1[species]);
        let all = 0..data.len();
        let under = |header: &[&str], row: &dyn Fn(usize) -> Vec<String>| {
            [words(header)].into_iter().chain(all.clone().map(row)).collect::<Vec<_>>()
        };
        let along = |label: &str, cell: &dyn Fn(usize) -> String| {
            [label.to_owned()].into_iter().chain(all.clone().map(cell)).collect::<Vec<_>>()
        };
        match self.shape {
            Shape::Wide => under(&["time", "hare", "lynx"], &|row| vec![time(row), value(row, 0), value(row, 1)]),
            Shape::TimeLast => under(&["lynx", "site", "hare", "time"], &|row| {
                vec![value(row, 1), "pond".into(), value(row, 0), time(row)]
            }),
            Shape::TimeForEach => under(&["time", "hare", "", "time", "lynx"], &|row| {
                vec![time(row), value(row, 0), String::new(), time(row), value(row, 1)]
            }),
            Shape::Long { is_interleaved } => {
                let mut cells: Vec<(usize, usize)> = all.flat_map(|row| [(row, 0), (row, 1)]).collect();
                cells.sort_by_key(|&(_, species)| if is_interleaved { 0 } else { species });
                let rows = cells
                    .into_iter()
                    .map(|(row, species)| vec![SPECIES[species].into(), time(row), value(row, species)]);
                [words(&["species", "time", "count"])].into_iter().chain(rows).collect()
            }
            Shape::Across { has_cycles } => {
                let cycles = has_cycles.then(|| along("Cycle Nr.", &|row| (row + 1).to_string()));
                let series = [0, 1].map(|species| along(SPECIES[species], &|row| value(row, species)));
                cycles.into_iter().chain([along("time", &time)]).chain(series).collect()
            }
            Shape::Stacked => {
                let table = |species: usize| {
                    [words(&[]), words(&[SPECIES[species]])]
                        .into_iter()
                        .chain(under(&["time", "count"], &|row| vec![time(row), value(row, species)]))
                };
                table(0).chain(table(1)).collect()
            }
        }
    }

    fn write(&self, data: &Data) -> String {
        let lines = |text: &str| {
            text.lines().map(|line| line.split('~').map(String::from).collect()).collect::<Vec<Vec<String>>>()
        };
        let table = self.rows(data).into_iter().map(|row| [vec![String::new(); self.margin], row].concat());
        let rows: Vec<Vec<String>> = lines(self.above).into_iter().chain(table).chain(lines(self.below)).collect();
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        let cell = |text: &String| {
            let needs_quotes = text.contains(self.separator) || self.is_quoted && !text.starts_with('#');
            if needs_quotes { format!("\"{text}\"") } else { text.clone() }
        };
        let line = |mut row: Vec<String>| {
            row.resize(if self.is_padded { width } else { row.len() }, String::new());
            row.iter().map(cell).collect::<Vec<_>>().join(self.separator) + self.line_end
        };
        rows.into_iter().map(line).collect()
    }
}

fn layouts() -> impl Strategy<Value = Layout> {
    use Shape::*;
    let shapes = vec![
        Wide,
        TimeLast,
        Long { is_interleaved: true },
        Long { is_interleaved: false },
        Across { has_cycles: true },
        Across { has_cycles: false },
        TimeForEach,
        Stacked,
    ];
    let spelling = (
        select(vec![Times::Plain, Times::WithUnit, Times::Clock, Times::Dates]),
        select(vec![Numbers::Plain, Numbers::Scientific, Numbers::PowerOfTen, Numbers::WithError]),
    );
    let text = (select(vec![",", ";", "\t", "|"]), any::<[bool; 3]>(), select(vec!["\n", "\r\n"]));
    let around = (0usize..3, select(&ABOVE[..]), select(&BELOW[..]));
    (select(shapes), spelling, text, around).prop_map(
        |(
            shape,
            (times, numbers),
            (separator, [has_decimal_comma, is_quoted, is_padded], line_end),
            (margin, above, below),
        )| {
            // A bar at the start of a line is a border, and no empty cell.
            let margin = if separator == "|" { 0 } else { margin };
            Layout {
                shape,
                times,
                numbers,
                separator,
                has_decimal_comma,
                is_quoted,
                is_padded,
                margin,
                above,
                below,
                line_end,
            }
        },
    )
}

/// Times from 0 in uneven steps. The first values are there, so that no series is empty.
fn data() -> impl Strategy<Value = Data> {
    let value = || prop::option::weighted(0.9, 1u32..90_000);
    prop::collection::vec((1u32..30, [value(), value()]), 4..14).prop_map(|mut rows| {
        rows[0] = (0, [Some(1234), Some(567)]);
        (1..rows.len()).for_each(|row| rows[row].0 += rows[row - 1].0);
        rows
    })
}

proptest! {
    #![proptest_config(super::properties::config(1934))]

    #[test]
    fn every_layout_gives_the_same_numbers(layout in layouts(), data in data()) {
        let file = layout.write(&data);
        let read = observe(&file, &two_states(), "").map_err(|error| TestCaseError::fail(format!("{file}\n{error}")))?;
        let unit = if matches!(layout.times, Times::Dates) { 24.0 } else { 1.0 };
        let expected = [0, 1].map(|species| {
            let point = |(hours, values): &(u32, [Option<u32>; 2])| Some((f64::from(*hours) / unit, f64::from(values[species]?) / 100.0));
            (Some(species), data.iter().filter_map(point).collect::<Vec<_>>())
        });
        let found: Vec<_> = read.series.iter().map(|series| (series.state, pairs(series))).collect();
        prop_assert!(found == expected && read.warnings.is_empty(), "{}\n{:?}\n{}", file, found, said(&read));
    }
}
