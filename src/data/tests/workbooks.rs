//! Workbooks. Each fixture has the sheets `About` (words only), `Old` (hidden), `Pelts` and `Daily`.
//!
//! `Pelts` has a title, a number typed as text with a comma and, except in the .xls, a note in the sheet's last cell.

use super::*;

const WORKBOOKS: [&[u8]; 3] = [
    include_bytes!("../../../tests/fixtures/data/pelts.xlsx"),
    include_bytes!("../../../tests/fixtures/data/pelts.ods"),
    include_bytes!("../../../tests/fixtures/data/pelts.xls"),
];

#[test]
fn the_first_visible_sheet_with_a_table_is_read() {
    for workbook in WORKBOOKS {
        assert_hare_and_lynx(&[workbook], "");
        let read = observe(workbook, &two_states(), "").unwrap();
        assert_eq!(read.series[0].points[0].line, 4);
        assert_warns(&read, "`Daily`");
    }
}

#[test]
fn stored_dates_and_numbers_need_no_guess() {
    for workbook in WORKBOOKS {
        let read = observe(workbook, &one_state(), "--sheet daily | --decimal comma").unwrap();
        assert_eq!(pairs(&read.series[0]), [(0.0, 3.493), (1.0, 4.125), (2.5, 5.0)]);
        assert_eq!((read.time_origin.as_deref(), read.warnings), (Some("2020-03-01"), vec![]));
    }
}

#[test]
fn faults_name_their_mend() {
    for workbook in WORKBOOKS {
        assert_refused(observe(workbook, &one_state(), "--sheet Dialy"), &["did you mean `Daily`"]);
        assert_refused(observe(&workbook[..700], &one_state(), ""), &["workbook"]);
    }
    assert_refused(observe("t,N\n0,1\n", &one_state(), "--sheet 1"), &["--sheet"]);
}

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    use std::io::Write;
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in parts {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(content.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// A sheet of `time,N` with these rows. A cell is a number, `=formula`, empty, or a number with the style `@1` (h:mm:ss)
/// or `@2` ([h]:mm). A row that starts with `!` is hidden.
fn xlsx(rows: &[&str], merged: &[&str]) -> Vec<u8> {
    let row = |(cells, line): (&&str, usize)| {
        let cell = |(text, column): (&str, char)| match (
            text.strip_prefix('='),
            text.split_once('@').unwrap_or((text, "0")),
        ) {
            (Some(formula), _) => format!(r#"<c r="{column}{line}"><f>{formula}</f><v></v></c>"#),
            (_, ("", _)) => String::new(),
            (_, (number, style)) if number.parse::<f64>().is_ok() => {
                format!(r#"<c r="{column}{line}" s="{style}"><v>{number}</v></c>"#)
            }
            _ => format!(r#"<c r="{column}{line}" t="inlineStr"><is><t>{text}</t></is></c>"#),
        };
        let hidden = u8::from(cells.starts_with('!'));
        let cells: String = cells.trim_start_matches('!').split(',').zip('A'..).map(cell).collect();
        format!(r#"<row r="{line}" hidden="{hidden}">{cells}</row>"#)
    };
    let rows: String = ["time,N"].iter().chain(rows).zip(1..).map(row).collect();
    let merged: String = merged.iter().map(|cells| format!(r#"<mergeCell ref="{cells}"/>"#)).collect();
    let relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let points_to = |kind: &str, target: &str| {
        format!(r#"<Relationships><Relationship Id="a" Type="{relation}/{kind}" Target="{target}"/></Relationships>"#)
    };
    let sheets = r#"<sheets><sheet name="S" sheetId="1" r:id="a"/></sheets>"#;
    let styles = r#"<cellXfs><xf numFmtId="0"/><xf numFmtId="21"/><xf numFmtId="46"/></cellXfs>"#;
    zipped(&[
        ("_rels/.rels", &points_to("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", &format!(r#"<workbook xmlns:r="{relation}">{sheets}</workbook>"#)),
        ("xl/_rels/workbook.xml.rels", &points_to("worksheet", "worksheets/s.xml")),
        ("xl/styles.xml", &format!("<styleSheet>{styles}</styleSheet>")),
        (
            "xl/worksheets/s.xml",
            &format!("<worksheet><sheetData>{rows}</sheetData><mergeCells>{merged}</mergeCells></worksheet>"),
        ),
    ])
}

#[test]
fn a_sheets_clocks_and_merges_keep_their_meaning() {
    for (rows, merged, expected) in [
        (&["-0.5@2,1", "0@2,2", "1.25@2,3"], &[][..], &[(-12.0, 1.0), (0.0, 2.0), (30.0, 3.0)][..]),
        (&["0.5@1,1", "1@1,2", "2.5@1,3"], &[], &[(12.0, 1.0), (24.0, 2.0), (60.0, 3.0)]),
        (&["0,1", "1.5,2", ",3"], &["A3:A4"], &[(0.0, 1.0), (1.5, 2.0), (1.5, 3.0)]),
        (&["0,1", "1,2", "2,"], &["B3:B4"], &[(0.0, 1.0), (1.0, 2.0)]),
    ] {
        let read = observe(xlsx(rows, merged), &one_state(), "").unwrap();
        assert_eq!((&pairs(&read.series[0])[..], read.warnings), (expected, vec![]));
    }
}

#[test]
fn hidden_rows_are_named_and_can_be_left_out() {
    let cell = |value: u8, more: &str| format!(r#"<table:table-cell office:value="{value}" {more}/>"#);
    let rows = [
        cell(0, r#"table:number-rows-spanned="2""#) + &cell(5, ""),
        "<table:covered-table-cell/>".to_owned() + &cell(6, ""),
        cell(1, "") + &cell(9, ""),
        cell(2, "") + &cell(7, ""),
    ];
    let rows = rows
        .iter()
        .zip(["visible", "visible", "filter", "visible"])
        .map(|(cells, shown)| format!(r#"<table:table-row table:visibility="{shown}">{cells}</table:table-row>"#));
    let ods = zipped(&[(
        "content.xml",
        &format!(r#"<table:table table:name="S">{}</table:table>"#, rows.collect::<String>()),
    )]);
    for (workbook, line) in [(xlsx(&["0,5", "0,6", "!1,9", "2,7"], &[]), "line 4"), (ods, "line 3")] {
        assert_warns(&observe(&workbook, &one_state(), "").unwrap(), &format!("hidden in the sheet are used ({line})"));
        let shown = observe(&workbook, &one_state(), "--where hidden=no").unwrap();
        assert_eq!(pairs(&shown.series[0]), [(0.0, 5.0), (0.0, 6.0), (2.0, 7.0)]);
    }
}

#[test]
fn a_formula_without_a_result_is_named_as_the_cause() {
    for rows in [["0,=2*3", "1,=2*4", "2,=2*5"], ["0,5", "=A2+1,6", "=A3+1,7"]] {
        assert_refused(observe(xlsx(&rows, &[]), &one_state(), ""), &["formula with no saved result"]);
    }
}

proptest::proptest! {
    #![proptest_config(super::properties::config(1900))]

    #[test]
    fn any_merges_and_styles_are_read_or_refused(
        rows in proptest::collection::vec("!?((-?[0-9]{1,7}(@[12])?|=A1|day|1e308@[12])?,){1,4}", 0..6),
        merged in proptest::collection::vec("[A-D][0-7]?:[A-Z]{0,4}[0-9]{0,9}", 0..4),
    ) {
        let [rows, merged] = [&rows, &merged].map(|texts| texts.iter().map(String::as_str).collect::<Vec<_>>());
        super::properties::check(&xlsx(&rows, &merged), "");
    }
}
