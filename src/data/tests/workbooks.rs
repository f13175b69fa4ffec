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
