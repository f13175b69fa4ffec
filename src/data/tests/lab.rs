//! Spreadsheets as labs and surveys keep them: times in parts, replicates and groups, and marks in the cells.

use super::*;

const STEPS: [f64; 6] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0];
const UNEVEN: [f64; 6] = [0.0, 2.0, 4.0, 8.0, 24.0, 30.0];

const SIDE_BY_SIDE: &str =
    "Flask A,,,Flask B,\nday,N,,day,N\n0,5,,0,11\n2,9,,1,22\n4,20,,2,41\n,,,3,80\n,,,4,150\n,,,5,290\n";
const STACKED: &str = "day,N\nNorth\n0,11\n1,22\n2,41\n3,80\n4,150\n5,290\nSouth\n0,5\n1,6\n2,7\n";
const GROUPED: &str =
    ",hare,,,lynx,,\nyear,1,2,3,1,2,3\n1900,30,31,32,4,5,6\n1901,47,48,49,6,7,8\n1902,70,71,72,9,10,11\n";
const LABELLED_ONCE: &str = "site,day,N\npond,0,11\n,1,22\n,2,41\n,3,80\n,4,150\n,5,290\nlake,0,5\n,1,6\n,2,7\n";
const MONTHS_ACROSS: &str = "year,Oct,Nov,Dec\n2019,11,22,41\n2020,80,150,290\n";
pub const SHEETS: [&str; 5] = [SIDE_BY_SIDE, STACKED, GROUPED, LABELLED_ONCE, MONTHS_ACROSS];

/// [`COUNTS`] at these times, which are set apart by bars.
fn timed(header: &str, times: &str) -> String {
    let rows = times.split('|').zip(COUNTS).map(|(time, count)| format!("{time};{count}\n"));
    format!("{header};N\n{}", rows.collect::<String>())
}

fn steps(first: f64, step: f64) -> [f64; 6] {
    STEPS.map(|index| first + step * index)
}

#[track_caller]
fn assert_times(cases: &[(&str, &str, &str, [f64; 6], &str)]) {
    let files: Vec<String> = cases.iter().map(|(header, times, ..)| timed(header, times)).collect();
    let cases: Vec<Case> = files
        .iter()
        .zip(cases)
        .map(|(file, &(_, _, flags, times, words))| (file.as_str(), flags, times, words))
        .collect();
    assert_counts(&cases);
}

#[test]
fn a_time_that_starts_again_goes_on() {
    let again = "!starts again on line 5";
    assert_times(&[
        ("week", "50|51|52|1|2|3", "", steps(50.0, 1.0), again),
        ("week", "51|52|53|1|2|3", "--time week", steps(51.0, 1.0), again),
        ("неделя", "44|48|52|4|8|12", "", steps(44.0, 4.0), again),
        ("month", "10|11|12|1|2|3", "", steps(10.0, 1.0), again),
        ("month", "Oct|Nov|Dec|Jan|Feb|Mar", "", steps(10.0, 1.0), again),
        ("месяц", "октябрь|ноябрь|декабрь|январь|февраль|март", "", steps(10.0, 1.0), again),
        ("doy", "340|350|360|5|15|25", "", steps(340.0, 10.0), again),
        ("day", "28|29|30|1|2|3", "", steps(28.0, 1.0), again),
        ("year", "97|98|99|00|01|02", "", steps(97.0, 1.0), again),
        ("hour", "18|20|22|0|2|4", "", steps(18.0, 2.0), again),
        ("time", "0:00:00|8:00:00|16:00:00|0:00:00|8:00:00|16:00:00", "", steps(0.0, 8.0), again),
        ("date", "10 Dec|20 Dec|30 Dec|9 Jan|19 Jan|29 Jan", "", steps(0.0, 10.0), again),
        (
            "time",
            "9:00:00|10:00:00|11:00:00|9:00:00|10:00:00|11:00:00",
            "--restart continues",
            [9.0, 10.0, 11.0, 33.0, 34.0, 35.0],
            "starts again",
        ),
    ]);
    assert_counts(&[("week,N\n3,290\n2,150\n1,80\n52,41\n51,22\n50,11\n", "", steps(50.0, 1.0), "!starts again")]);
    assert_warns(&observe(timed("t", "50|51|52|1|2|3"), &one_state(), "").unwrap(), "goes back on line 5");
    let as_written = observe(timed("week", "50|51|52|1|2|3"), &one_state(), "--restart repeats").unwrap();
    assert_eq!((pairs(&as_written.series[0])[0], as_written.warnings.len()), ((1.0, 80.0), 0));
}

#[test]
fn each_group_turns_the_year_by_itself() {
    let rows = |name: &str| ["51", "52", "1", "2"].map(|week| format!("{name},{week},{}\n", week.len())).concat();
    let read = observe(format!("species,week,count\n{}{}", rows("hare"), rows("lynx")), &two_states(), "").unwrap();
    assert!(read.series.iter().all(|series| pairs(series) == [(51.0, 2.0), (52.0, 2.0), (53.0, 1.0), (54.0, 1.0)]));
}

#[test]
fn a_time_in_parts_is_put_together() {
    assert_times(&[
        ("week", "202051|202052|202053|202101|202102|202103", "", steps(0.0, 7.0), "2020-12-14"),
        ("year_week", "2020-51|2020-52|2020-53|2021-01|2021-02|2021-03", "", steps(0.0, 7.0), "2020-12-14"),
        ("epiweek", "201451|201452|201453|201501|201502|201503", "", steps(0.0, 7.0), "Sunday"),
        ("period", "202051|202052|202053|202101|202102|202103", "", steps(0.0, 7.0), "!a year and its week"),
        (
            "time",
            "2019.10|2019.11|2019.12|2020.01|2020.02|2020.03",
            "",
            [0.0, 31.0, 61.0, 92.0, 123.0, 152.0],
            "!a year and its month",
        ),
        ("year;doy", "2018;100|2018;200|2018;300|2019;35|2019;135|2019;235", "", steps(0.0, 100.0), "2018-04-10"),
        (
            "Year;Day of year",
            "2018;100|2018;200|2018;300|2019;35|2019;135|2019;235",
            "",
            steps(0.0, 100.0),
            "2018-04-10",
        ),
        ("year;day", "2018;100|2018;200|2018;300|2019;35|2019;135|2019;235", "", steps(0.0, 100.0), "2018-04-10"),
        (
            "year;month",
            "2019;Oct|;Nov|;Dec|2020;Jan|;Feb|;Mar",
            "",
            [0.0, 31.0, 61.0, 92.0, 123.0, 152.0],
            "!repeat the cell before",
        ),
        (
            "year;date",
            "2019;10 Dec|2019;20 Dec|2019;30 Dec|2020;9 Jan|2020;19 Jan|2020;29 Jan",
            "",
            steps(0.0, 10.0),
            "2019-12-10",
        ),
        ("month;day", "4;10|4;20|4;30|5;10|5;20|5;30", "", steps(0.0, 10.0), "no year"),
        ("day;hour", "1;0|1;12|2;0|2;12|3;0|3;12", "", steps(1.0, 0.5), "in days"),
        ("day;time", "1;06:00|1;18:00|2;06:00|2;18:00|3;06:00|3;18:00", "", steps(1.25, 0.5), "in days"),
        (
            "date;hour",
            "2020-03-01;0|2020-03-01;12|2020-03-02;0|2020-03-02;12|2020-03-03;0|2020-03-03;12",
            "",
            steps(0.0, 0.5),
            "in days",
        ),
        ("hours;minutes", "0;0|0;30|1;0|1;30|2;0|2;30", "", steps(0.0, 0.5), "in hours"),
    ]);
    let year_above = "year,2019,,,2020,,\nmonth,10,11,12,1,2,3\nN,11,22,41,80,150,290\n";
    assert_counts(&[(year_above, "", [0.0, 31.0, 61.0, 92.0, 123.0, 152.0], "!repeat the cell before")]);
    assert_counts(&[(MONTHS_ACROSS, "", [0.0, 31.0, 61.0, 366.0, 397.0, 427.0], "2019-10-01")]);
}

#[test]
fn times_are_read_as_they_are_spelled() {
    assert_times(&[
        ("Time (mm:ss)", "00:00|20:00|40:00|1:00:00|1:20:00|1:40:00", "", steps(0.0, 20.0), "minutes:seconds"),
        ("time, min:sec", "0:00|0:30|1:00|1:30|2:00|2:30", "", steps(0.0, 0.5), "minutes:seconds"),
        ("time", "0:00|0:30|1:00|1:30|2:00|2:30", "", steps(0.0, 0.5), "!--clock mm:ss"),
        ("time", "0:00|0:30|1:00|1:30|2:00|2:30", "--clock mm:ss", steps(0.0, 0.5), "in minutes"),
        ("time", "0|30 min|1 h|1.5 h|2 h|2 h 30 min", "", steps(0.0, 0.5), "in hours"),
        (
            "time",
            "0 days 00:00:00|0 days 12:00:00|1 days 00:00:00|1 days 12:00:00|2 days 00:00:00|2 days 12:00:00",
            "",
            steps(0.0, 12.0),
            "in hours",
        ),
        (
            "time",
            "00:00:00|12:00:00|1900-01-01 00:00:00|1900-01-01 12:00:00|1900-01-02 00:00:00|1900-01-02 12:00:00",
            "",
            steps(0.0, 12.0),
            "in hours",
        ),
        ("day", "D0|D1|D2|D3|D4|D5", "", STEPS, "in days"),
        ("season", "17/18|18/19|19/20|20/21|21/22|22/23", "", steps(2017.0, 1.0), "season"),
        ("week", "W01|W02|W03|W04|W05|W06", "", steps(1.0, 1.0), "in weeks"),
        (
            "tube;lat;day",
            "31;55.1;0|32;55.3;1|33;55.2;2|34;55.7;3|35;55.4;4|36;55.9;5",
            "",
            STEPS,
            "`tube` (a number or a code)",
        ),
        ("timepoint", "T0|T2|T4|T8|T24|T30", "", UNEVEN, "`timepoint`"),
        ("дата", "01.03|11.03|21.03|31.03|10.04|20.04", "", steps(0.0, 10.0), "no year"),
        ("date", "3/1|3/11|3/21|3/31|4/10|4/20", "", steps(0.0, 10.0), "no year"),
        ("date", "1-Mar|11-Mar|21-Mar|31-Mar|10-Apr|20-Apr", "", steps(0.0, 10.0), "from 03-01 to 04-20"),
        ("date", "Mar-01|Mar-11|Mar-21|Mar-31|Apr-10|Apr-20", "", steps(0.0, 10.0), "no year"),
        ("date", "Feb 27|Feb 28|Feb 29|Mar 1|Mar 2|Mar 3", "", STEPS, "no year"),
        ("season", "1997/98|1998/99|1999/00|2000/01|2001/02|2002/03", "", steps(1997.0, 1.0), "season"),
        (
            "season",
            "Winter 2019/20|Winter 2020/21|Winter 2021/22|Winter 2022/23|Winter 2023/24|Winter 2024/25",
            "--from 2019/20",
            steps(2019.0, 1.0),
            "season",
        ),
        (
            "SampleYear;Generation",
            "2000;NA|2001;NA|2002;NA|2003;NA|2004;NA|2005;NA",
            "",
            steps(2000.0, 1.0),
            "`Generation` (empty)",
        ),
        ("Figure;Day", "32;0|32;1|32;2|32;3|32;4|32;5", "", STEPS, "`Figure`"),
    ]);
}

#[test]
fn times_may_run_across_in_any_steps() {
    let counts = "11,22,41,80,150,290";
    let across = |header: &str| format!("{header}\nwt,{counts}\nmut,1,2,3,4,5,6\nRead on,2020-01-02\n");
    let files = [
        "strain,0h,2h,4h,8h,24h,30h",
        ",Day 0,Day 2,Day 4,Day 8,Day 24,Day 30",
        "hours,0,2,4,8,24,30",
        "strain,0,2,4,8,24,30",
        "strain,t0,t2,t4,t8,t24,t30",
        "strain,OD_0h,OD_2h,OD_4h,OD_8h,OD_24h,OD_30h",
    ]
    .map(across);
    let footer = "!line 4";
    assert_counts(&files.each_ref().map(|file| (file.as_str(), "--map P=wt", UNEVEN, footer)));
    assert_counts(&[
        (&format!("0,2,4,8,24,30\n{counts}\n"), "", UNEVEN, "!taken as the times"),
        (&format!("hours,0,2,4,8,24,30\nwt,{counts}\nTotal,{counts}\n"), "", UNEVEN, "`Total` (a mean or a total)"),
        (
            &format!("Cycle Nr.,1,2,3,4,5,6\nday,0,2,4,8,24,30\nN,{counts}\n\nField notes 1999\n").replace(',', "\t"),
            "",
            UNEVEN,
            "`Cycle Nr.`",
        ),
        (&format!("N,{counts}\nday,0,2,4,8,24,30\n"), "", UNEVEN, "across line 2"),
        (
            &format!("sample,a,b,c,d,e,f\nincubation,0,2,4,8,24,30\nN,{counts}\n"),
            "--time incubation",
            UNEVEN,
            "across line 2",
        ),
        (
            &format!("dose,0h,2h,4h,8h,24h,30h,mean\n0.5,{counts},99\n5,1,2,3,4,5,6,3.5\n"),
            "--where dose=0.5",
            UNEVEN,
            "`mean`",
        ),
    ]);
}

#[test]
fn rows_are_times_where_there_are_none() {
    assert_counts(&[
        ("count\n11\n22\n41\n80\n150\n290\n", "--time row", STEPS, "row's number"),
        ("11\n22\n41\n80\n150\n290\n", "", STEPS, "!--time row"),
        ("count\n11\nNA\n22\n\n41\n80\n150\n290\n", "--time row", [0.0, 2.0, 4.0, 5.0, 6.0, 7.0], "1 gap"),
        ("count\n11,0\n22,0\n41,0\n80,0\n150,0\n290,0\n", "--time row", STEPS, "`count`"),
        ("row,N\n0,11\n2,22\n4,41\n8,80\n24,150\n30,290\n", "--time row", UNEVEN, "`row`"),
    ]);
    let read = observe("species,count\nhare,30\nlynx,4\nhare,47\nlynx,6\n", &two_states(), "--time row").unwrap();
    assert_eq!(pairs(&read.series[1]), [(0.0, 4.0), (1.0, 6.0)]);
}

#[test]
fn marks_in_cells_swallow_no_row() {
    let with = |header: &str, row: &dyn Fn(usize, f64) -> String| {
        format!(
            "{header}\n{}",
            COUNTS.iter().enumerate().map(|(day, &count)| row(day, count) + "\n").collect::<String>()
        )
    };
    let note = "wet, cold, ".repeat(2000);
    assert_counts(&[
        (&with("day,count", &|day, count| format!("{day},{count} ± 3")), "", STEPS, "--sd count=count"),
        (&with("day count", &|day, count| format!("{day} {count} ± 3")), "", STEPS, "±"),
        (&with("day;count", &|day, count| format!("{day};{count}+/-1,5")), "", STEPS, "±"),
        (&with("day,N", &|day, count| format!("{day},{}×10²", count / 100.0)), "", STEPS, "6 values"),
        (
            &with("day,N", &|day, count| {
                if day < 3 { format!("{day},{count}") } else { format!("{day},{}k", count / 1000.0) }
            }),
            "",
            STEPS,
            "`0.08k` is 80",
        ),
        (
            &with("day,site,N", &|day, count| format!("{day},{},{count}", if day == 0 { "pond" } else { "\"" })),
            "--where site=pond",
            STEPS,
            "ditto",
        ),
        (
            &with("day,site,by,N", &|day, count| {
                format!("{day},{},{count}", if day == 0 { "pond,Ann" } else { "\",\"" })
            }),
            "",
            STEPS,
            "ditto",
        ),
        (&with("day,N,snow", &|day, count| format!("{day},{count},{}\"", day + 4)), "", STEPS, "`snow`"),
        (
            &with("day,N,note", &|day, count| format!("{day},{count},{}", ["\"cold", "", "", "4\"", "", ""][day])),
            "",
            STEPS,
            "6 values",
        ),
        (
            &with("day,note,N", &|day, count| {
                format!("{day},{},{count}", if day == 1 { "\"\n12,15,11\"" } else { "" })
            }),
            "",
            STEPS,
            "6 values",
        ),
        (
            &with("day,note,N", &|day, count| format!("{day},\"{}\",{count}", if day == 1 { &note } else { "" })),
            "",
            STEPS,
            "6 values",
        ),
        (&with("day|note|N", &|day, count| format!("{day}|\"a|b\"|{count}")), "", STEPS, "6 values"),
        (&with("sample,day,N", &|day, count| format!("#A,{day},{count}")), "", STEPS, "6 values"),
        (
            &with("day,N,,,", &|day, count| format!("{day},{count},,{}", ["K,500", "r,0.7", ",", ",", ",", ","][day])),
            "",
            STEPS,
            "`column 5`",
        ),
        (&with("sample,day,N", &|day, count| format!("#{day},{day},{count}")), "", STEPS, "6 values"),
        (
            &with("sample,day,N", &|day, count| {
                format!("{},{day},{count}", if day == 2 { "#2 flask".into() } else { format!("s{day}") })
            }),
            "",
            STEPS,
            "6 values",
        ),
        (&(with("day,N", &|day, count| format!("{day},{count}")) + "#6,9000\n"), "", STEPS, "!line 8 as commented out"),
    ]);
    assert_refused(
        observe("year,count\n2000,120 - 140\n2001,150 - 170\n", &one_state(), ""),
        &["`120 - 140`", "range"],
    );
    assert_refused(observe("day,N\n0,1.2 ± 0.1×10³\n1,5\n2,7\n", &one_state(), ""), &["line 2", "not a number"]);
}

#[test]
fn replicates_side_by_side_are_one_series() {
    for (header, is_guessed) in [
        ("rep1,rep2", false),
        ("N rep 1,N rep 2", false),
        ("повт. 1,повт. 2", false),
        ("OD_1,OD_2", true),
        ("N,N", true),
        ("N,", true),
        ("flask A,flask B", true),
        ("1,2", true),
        ("N,N.1", true),
        ("I,II", true),
    ] {
        let read =
            observe(format!("day,{header},mean,sd\n0,11,13,12,1\n1,22,20,21,1\n2,41,45,43,2\n"), &one_state(), "")
                .unwrap_or_else(|error| panic!("{header}: {error}"));
        assert_eq!(pairs(&read.series[0])[..3], [(0.0, 11.0), (0.0, 13.0), (1.0, 22.0)], "{header}");
        assert_eq!((read.series[0].points.len(), !read.warnings.is_empty()), (6, is_guessed), "{header}");
    }
    for header in ["A1,A2", "wt,mut", "site 1,site 2"] {
        assert_refused(
            observe(format!("day,{header}\n0,11,13\n1,22,20\n2,41,45\n"), &one_state(), ""),
            &["--map", "--by columns"],
        );
    }
    let read = observe(GROUPED, &two_states(), "").unwrap();
    assert_eq!(
        read.series
            .iter()
            .map(|series| (series.state, series.points.len(), series.points[0].value))
            .collect::<Vec<_>>(),
        [(Some(0), 9, 30.0), (Some(1), 9, 4.0)]
    );
    let asked = observe("day,A1,A2,A3\n0,1,2,3\n1,4,5,6\n", &one_state(), "--map P=A1 | --map P=A3").unwrap();
    assert_eq!(pairs(&asked.series[0]), [(0.0, 1.0), (0.0, 3.0), (1.0, 4.0), (1.0, 6.0)]);
    for file in [
        "day,N\n0,11\n,13\n1,22\n,20\n2,41\n,45\n",
        "day,0,1,2\nrep1,11,22,41\nrep2,13,20,45\n",
        "day,0,,1,,2,\nN,11,13,22,20,41,45\n",
    ] {
        let read = observe(file, &one_state(), "").unwrap_or_else(|error| panic!("{file}: {error}"));
        assert_eq!(pairs(&read.series[0])[3..], [(1.0, 20.0), (2.0, 41.0), (2.0, 45.0)], "{file}");
    }
}

#[test]
fn each_series_pairs_with_its_own_time() {
    for header in ["day,hare,day,lynx", "t1,hare,t2,lynx", "time_hare,hare,time_lynx,lynx", "Day,hare,Day.1,lynx"] {
        let read = observe(format!("{header}\n0,30,1,4\n2,47,3,6\n4,70,,\n"), &two_states(), "")
            .unwrap_or_else(|error| panic!("{header}: {error}"));
        assert_eq!(
            (pairs(&read.series[1]), read.series[0].points.len(), read.warnings),
            (vec![(1.0, 4.0), (3.0, 6.0)], 3, vec![]),
            "{header}"
        );
    }
    let after = observe("hare,day,lynx,day\n30,0,4,1\n47,2,6,3\n", &two_states(), "").unwrap();
    assert_eq!(pairs(&after.series[1]), [(1.0, 4.0), (3.0, 6.0)]);
    let units = observe("time (h),hare,time (d),lynx\n0,30,1,4\n2,47,3,6\n", &two_states(), "").unwrap();
    assert_eq!(pairs(&units.series[1]), [(24.0, 4.0), (72.0, 6.0)]);
    assert_hare_and_lynx(
        &[
            "year,species,seen,pelts\n1900,hare,30,\n1901,hare,47.2,\n1902,hare,70.2,\n1900,lynx,,4\n1901,lynx,,6.1\n1902,lynx,,9.8\n",
        ],
        "",
    );
    let both = "year,species,seen,pelts\n1900,hare,30,1\n1901,hare,47.2,2\n1902,hare,70.2,7\n1900,lynx,1,4\n1901,lynx,5,6.1\n1902,lynx,3,9.8\n";
    assert_hare_and_lynx(&[both], "--map prey=hare | --map prey=seen | --map predator=lynx | --map predator=pelts");
    assert_hare_and_lynx(
        &["Hare\nyear,count\n1900,30\n1901,47.2\n1902,70.2\n\nLynx\nyear,count\n1900,4\n1901,6.1\n1902,9.8\n"],
        "",
    );
}

#[test]
fn whatever_tells_rows_apart_is_a_group() {
    assert_counts(&[
        (SIDE_BY_SIDE, "--block 2", STEPS, "`Flask B`"),
        (SIDE_BY_SIDE, "--cells D2:E", STEPS, "D2:E"),
        (SIDE_BY_SIDE, "--map P=Flask B (N)", STEPS, "6 values"),
        (STACKED, "--block 1", STEPS, "`North`"),
        (STACKED, "--where block=North", STEPS, "`North`"),
        (LABELLED_ONCE, "--where site=pond", STEPS, "!repeat the cell before"),
    ]);
    let blank = "day,treatment,N\n0,,11\n0,drug,10\n1,,22\n1,drug,12\n2,,41\n2,drug,13\n";
    for (file, by, labels) in [
        (STACKED, "block", ["North", "South"]),
        (LABELLED_ONCE, "site", ["pond", "lake"]),
        (blank, "treatment", ["drug", "–"]),
    ] {
        assert_refused(observe(file, &one_state(), ""), &[&format!("--by {by}")]);
        assert_eq!(observe(file, &one_state(), &format!("--by {by}")).unwrap().experiments, labels);
    }
    let numbered =
        observe("day,pen,count\n0,1,11\n0,2,10\n1,1,22\n1,2,12\n2,1,41\n2,2,13\n", &one_state(), "").unwrap();
    assert_eq!(numbered.series[0].column, "count");
    assert_warns(&numbered, "--by pen");
    assert_warns(&observe("t,N\n0,1\n1,2\n2,4\n\n0,2\n1,3\n2,5\n", &one_state(), "").unwrap(), "--by block");
    assert_eq!(observe(LABELLED_ONCE, &one_state(), "--ignore site").unwrap().series[0].points.len(), 9);
}
