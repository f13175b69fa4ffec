//! Finding the time column, and reading numbers, dates and clocks in it.

use super::*;

/// A file with these times, and populations that are in no order.
fn timed(header: &str, times: &str) -> String {
    let rows = times.split('|').enumerate().map(|(row, time)| format!("{time};{}\n", [7, 3, 12, 5][row]));
    format!("{header};N\n{}", rows.collect::<String>())
}

#[test]
fn times_count_in_their_unit() {
    for (header, times, flags, expected, unit) in [
        ("Time (h)", "0|1,5|3", "", [0.0, 1.5, 3.0], "hours"),
        ("when", "Day 1|Day 2|Day 10", "", [1.0, 2.0, 10.0], "days"),
        ("date", "2020-03-01|2020-02-28|2020-03-02 12:00", "", [0.0, 2.0, 3.5], "days"),
        ("date", "01.02.2020|02.02.2020|13.02.2020", "", [0.0, 1.0, 12.0], "days"),
        ("date", "1/2/2020|1/13/2020|2/1/2020", "", [0.0, 11.0, 30.0], "days"),
        ("date", "01/02/2020|01/03/2020|01/04/2020", "--date-order mdy", [0.0, 1.0, 2.0], "days"),
        ("date", "01/02/2020|01/03/2020|01/04/2020", "--date-order dmy", [0.0, 29.0, 60.0], "days"),
        ("date", "01.01.2019|01.01.2020|01.01.2024", "", [0.0, 1.0, 5.0], "years"),
        ("date", "20200228|20200301|20200302", "", [0.0, 2.0, 3.0], "days"),
        ("date", "43890|43891|43900", "", [0.0, 1.0, 10.0], "days"),
        ("месяц", "12.2019|01.2020|02.2020", "", [0.0, 31.0, 62.0], "days"),
        ("month", "201912|202001|202002", "", [0.0, 31.0, 62.0], "days"),
        ("date;time", "2020-03-01;00:00|2020-03-01;06:00|2020-03-01;12:00", "", [0.0, 0.25, 0.5], "days"),
        ("winter", "2001-02|2002-03|2003-04", "", [2001.0, 2002.0, 2003.0], "years"),
        ("time", "0:00:00|0:30:00|26:15:00", "", [0.0, 0.5, 26.25], "hours"),
        ("time", "22:00|23:30|01:00", "", [22.0, 23.5, 25.0], "hours"),
        ("time", "0 min|30 min|90 min", "", [0.0, 30.0, 90.0], "minutes"),
        ("when", "2020-W52|2020-W53|2021-W01", "", [0.0, 7.0, 14.0], "days"),
        ("year;week", "2019;52|2020;1|2020;3", "", [0.0, 7.0, 21.0], "days"),
        ("year;quarter", "2019;4|2020;1|2020;2", "", [0.0, 92.0, 183.0], "days"),
        ("year;month", "2019;12|2020;1|2020;2", "", [0.0, 31.0, 62.0], "days"),
        ("day;month;year", "31;Dec;2019|1;Jan;2020|5;Jan;2020", "", [0.0, 1.0, 5.0], "days"),
        ("date;time", "2020-03-01;06:00|2020-03-01;18:00|2020-03-02;06:00", "", [0.0, 0.5, 1.0], "days"),
    ] {
        let read =
            observe(timed(header, times), &one_state(), flags).unwrap_or_else(|error| panic!("{times}: {error}"));
        let found: Vec<f64> = read.series[0].points.iter().map(|point| point.t).collect();
        assert_eq!((&found[..], read.time_unit.as_deref()), (&expected[..], Some(unit)), "{times}");
    }
}

#[test]
fn a_span_of_dates_takes_in_its_last_day_and_starts_the_count() {
    let file = timed("date", "2020-02-28|2020-03-01|2020-03-02 18:00|2020-03-03");
    let read = observe(&file, &one_state(), "--from 2020-03 | --to 2 March 2020").unwrap();
    assert_eq!(read.time_origin.as_deref(), Some("2020-03-01"));
    assert_eq!(pairs(&read.series[0]), [(0.0, 3.0), (1.75, 12.0)]);
    assert_refused(observe(&file, &one_state(), "--from 2021"), &["2020-02-28", "2020-03-03"]);
    assert_refused(observe(&file, &one_state(), "--from 01/03/2020"), &["--from", "2024-03-31"]);
}

#[test]
fn unclear_times_are_asked_about() {
    for (header, times, words) in [
        ("date", "01/02/2020|01/03/2020|01/04/2020", ["line 2", "--date-order"]),
        ("date", "13/02/2020|14/02/2020|02/15/2020", ["line 4", "--date-order"]),
        ("date", "2021-02-27|2021-02-28|2021-02-29", ["line 4", "not a date"]),
        ("year", "500 BC|100 BC|50 BC", ["line 2", "not a time"]),
        ("month", "Jan|Fbe|Mar", ["line 3", "not a time"]),
        ("date", "3/5|3/6|3/7", ["line 2", "--date-order"]),
        ("weight", "5|19|2|11", ["`weight`", "--time"]),
        ("year;time", "2020;1|2020;2|2021;1|2021;2", ["same time", "--where"]),
    ] {
        assert_refused(observe(timed(header, times), &one_state(), ""), &words);
    }
}

#[test]
fn a_state_is_not_taken_for_the_time() {
    let file = "x,y\n1,5\n2,6\n3,8\n";
    assert_refused(observe(file, &model("x"), ""), &["--time"]);
    assert_eq!(pairs(&observe(file, &model("x"), "--time x").unwrap().series[0])[2], (3.0, 8.0));
    assert_eq!(observe("T,day\n5,1\n6,2\n", &model("T"), "").unwrap().time_column, "day");
}
