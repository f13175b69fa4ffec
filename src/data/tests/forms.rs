//! Encodings, separators, layouts and the spelling of numbers.

use super::*;

fn values(file: &str, flags: &str) -> (Vec<f64>, bool) {
    let read = observe(file, &one_state(), flags).unwrap();
    let doubts = read.warnings.iter().any(|warning| warning.to_string().contains("--decimal"));
    (read.series[0].points.iter().map(|point| point.value).collect(), doubts)
}

#[test]
fn every_encoding_gives_the_same_table() {
    let russian = "Год;Рыси;Зайцы\r\n1900;4;30\r\n1901;6,1;47,2\r\n1902;9,8;70,2\r\n";
    let french = "Année;Lynx;Lièvre\r1900;4;30\r1901;6,1;47,2\r1902;9,8;70,2";
    let marked = format!("\u{feff}{russian}");
    let files = [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        russian.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1251.encode(russian).0.into_owned(),
        encoding_rs::WINDOWS_1251.encode(&russian.to_uppercase()).0.into_owned(),
        encoding_rs::KOI8_R.encode(russian).0.into_owned(),
        encoding_rs::WINDOWS_1252.encode(french).0.into_owned(),
        russian.replace('й', "и\u{306}").into_bytes(),
    ];
    assert_hare_and_lynx(&files, "");
    assert_hare_and_lynx(&[encoding_rs::IBM866.encode(russian).0], "--encoding cp866");
    assert_refused(observe(&files[3], &two_states(), "--encoding utf8"), &["UTF-8", "--encoding"]);
}

#[test]
fn every_separator_gives_the_same_table() {
    let files = [
        "year, \"hare\", \"lynx\"\n1900, 30, 4\n1901, \"47,2\", \"6,1\"\n1902, \"70,2\", \"9,8\"\n",
        "sep=;\nyear;hare;lynx;\n1900;30;4;\n1901;47.2;6.1;\n1902;70.2;9.8;\n",
        "year\thare, thousands\tlynx, thousands\n1900\t30\t4\n1901\t47,2\t6,1\n1902\t70,2\t9,8\n",
        "year hare lynx\n1900 30 4\n1901 47,2 6,1\n1902 70,2 9,8 # a good year\n",
        "Year  Hare (1000s)  Lynx (1000s)\n----  ----  ----\n1900 30 4\n1901 47.2 6.1\n1902 70.2 9.8\n",
        "% pelts\nГод  Число зайцев  Число рысей\n1900  30  4\n1901  47,2  6,1\n1902*  70,2  9,8\n",
        "year hare lynx\n1900\t30\t4\n1901 47.2  6.1\n1902\t70.2 9.8\n",
        "```\n| **year** | hare | lynx |\n|:--|--:|--:|\n| 1900 | 30 | 4 |\n| 1901 | 47.2 | 6.1 |\n|1902|70.2|9.8\n```",
        "\"year,hare,lynx\"\n\"1900,30,4\"\n\"1901,47.2,6.1\"\n\"1902,70.2,9.8\"\n",
        "\"year\" \"hare\" \"lynx\"\n\"1\" 1900 30 4\n\"2\" 1901 47.2 6.1\n\"3\" 1902 70.2 9.8\n",
        "year,hare,lynx,note\n1900,30,4,\"cold\n1901,47.2,6.1,\"two\nlines\"\n1902,70.2,9.8,12\" of snow\n",
        "year,hare,lynx,note\n1900,30,4,\"\n1901,47.2,6.1,\"\n1902,70.2,9.8,\n",
    ];
    assert_hare_and_lynx(&files, "");
}

#[test]
fn what_surrounds_the_data_is_skipped() {
    let around = [
        ("Pelts, 1900\n\nExported,2024-01-01\nRows,3\nyear,hare,lynx\n", "Total,147.4,19.9\n\nSource: Elton 1942\n"),
        ("Version,2,7\nyear,hare,lynx\n", "Mean,49.1,6.6\nDownloaded,2024-01-01\n"),
        (",Pelts,\nyear,hare,lynx\n", ",147.4,19.9\n"),
        ("Year,Pelts,\n,hare,lynx\n", ",,\n"),
        ("year,hare,lynx\nyr,thousands,thousands\n", ""),
        ("time,hare,lynx\n(years),(1000),(1000)\n", ""),
        (",hare,lynx\nyear,count,count\n", ""),
        (",hare,lynx\n", ""),
        ("# made by a script\n# year,hare,lynx\n", "# the end\n"),
        ("  YEAR ,Hare [1000], lynx_pelts\n,,\n", "1903,NA,-\n1904,,\n"),
    ];
    let files = around.map(|(above, below)| format!("{above}1900,30,4\n\n1901,47.2,6.1\n1902,70.2,9.8\n{below}"));
    assert_hare_and_lynx(&files, "");
}

#[test]
fn every_arrangement_gives_the_same_series() {
    let files = [
        "lynx,hare,year\n9.8,70.2,1902\n4,30,1900\n6.1,47.2,1901\n",
        "#,year,hare,,lynx\n1,1900,30,,4\n2,1901,47.2,,6.1\n3,1902,70.2,,9.8\n",
        "year,hare,lynx\n1900,30,4\nyear,hare,lynx\n1901,47.2,6.1\n1902,70.2,9.8\n",
        "year,1900,1901,1902\nlynx,4,6.1,9.8\nhare,30,47.2,70.2\n",
        "Pelts\n;1902 г.;1901 г.;1900 г.\nРыси;9,8;6,1;4\nЗайцы;70,2;47,2;30\nЛисы;1;2;3\nИсточник: Элтон\n",
        "Name,Code,1900 [YR1900],1901 [YR1901],1902 [YR1902],1903 [YR1903]\nhare,H,30,47.2,70.2,..\nlynx,L,4,6.1,9.8,..\n",
        "kind,year,n\nHare,1900,30\nhare,1901,47.2\nhare.,1902,70.2\nlynx,1900,4\nlynx,1901,6.1\nlynx,1902,9.8\nTotal,,9\n",
        "year,hare,lynx,ahead\n1900,30,4,hare\n1901,47.2,6.1,lynx\n1902,70.2,9.8,hare\n",
    ];
    assert_hare_and_lynx(&files, "");
}

#[test]
fn columns_without_names_are_left_for_the_fit_to_assign() {
    let files = [
        "1900,30,4\n1901,47.2,6.1\n1902,70.2,9.8\n",
        "# lynx hare data\n1900 30 4\n1901 47.2 6.1\n1902 70.2 9.8\n",
        "Pelts of lynx and hare\n1900 30 4\n1901 47.2 6.1\n1902 70.2 9.8\n",
        "30;4;1900\n47,2;6,1;1901\n70,2;9,8;1902\n",
        "1\t1900\t30\t4\n2\t1901\t47.2\t6.1\n3\t1902\t70.2\t9.8\n",
        ",0,1,2\n0,1900,30,4\n1,1901,47.2,6.1\n2,1902,70.2,9.8\n",
        "year,1,2\n1900,30,4\n1901,47.2,6.1\n1902,70.2,9.8\n",
    ];
    let wrong: Vec<String> = files.iter().filter_map(|file| misreading(file, "", [None, None])).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_gap_between_aligned_spaces_stays_in_its_column() {
    let read =
        observe("year  hare  lynx\n1900  30.0   4.0\n1901         6.1\n1902  70.2\n", &two_states(), "").unwrap();
    assert_eq!((pairs(&read.series[0]), pairs(&read.series[1])), (vec![HARE[0], HARE[2]], LYNX[..2].to_vec()));
}

#[test]
fn the_decimal_mark_is_judged_for_the_whole_column() {
    for (file, flags, expected, in_doubt) in [
        ("t;N\n0;3,493\n1;4,5\n2;5,25\n", "", vec![3.493, 4.5, 5.25], false),
        ("t\tN\n0\t3,493\n1\t1,204,500\n", "", vec![3493.0, 1204500.0], false),
        ("t;N\n0;3.493\n1;1.204.500\n", "", vec![3493.0, 1204500.0], false),
        ("t,N\n0,3\u{a0}493\n1,12 500\n", "", vec![3493.0, 12500.0], false),
        ("t    N\n0    3 493\n1   12 500\n", "", vec![3493.0, 12500.0], false),
        ("t N\n1 950\n2 1 020\n3 1 200 500\n", "", vec![950.0, 1020.0, 1200500.0], false),
        ("t,N\n0,3.493\n1,4.500\n", "", vec![3.493, 4.5], false),
        ("t,N\n0,\"3,493\"\n1,\"4,500\"\n", "", vec![3493.0, 4500.0], true),
        ("t;N\n0;3,493\n1;4,500\n", "", vec![3.493, 4.5], true),
        ("t;N\n0;950\n1;1.020\n", "", vec![950.0, 1020.0], true),
        ("t;N\n0;3,493\n1;4,500\n", "--decimal .", vec![3493.0, 4500.0], false),
        ("t,N\n0,3 kg\n1,4.5 kg\n", "", vec![3.0, 4.5], false),
    ] {
        assert_eq!(values(file, flags), (expected, in_doubt), "{file}");
    }
}

#[test]
fn a_slip_is_an_error_wherever_it_stands() {
    for (file, words) in [
        ("year,N\n2001,10\n2002,1O.5\n2003,17\n", ["line 3", "`N`", "`1O.5`"]),
        ("year,N\n2001,1O\n2002,12\n2003,17\n", ["line 2", "`N`", "`1O`"]),
        ("year,N\n2001,10\n2002,12\n2003,lots\n", ["line 4", "`N`", "`lots`"]),
        ("year,N\n2OO1,10\n2002,12\n2003,17\n", ["line 2", "`year`", "`2OO1`"]),
        ("year,N\n2001,10\n2002,12\n2OO3,17\n", ["line 4", "`year`", "`2OO3`"]),
        ("year,N\n2001;10\n2002,12\n2003,17\n", ["line 2", "`year`", "`2001;10`"]),
        ("year,N\n2001,10\n2002 12\n2003,17\n", ["line 3", "`year`", "`2002 12`"]),
        ("year,N\n2001,10\n2002,12\n2003;17\n", ["line 4", "`year`", "`2003;17`"]),
        ("0,5 100\n1,5 120\n2,5 150\n", ["commas", "spaces", "header"]),
        ("2001,1O\n2002,12\n2003,17\n", ["line 1", "column 2", "`1O`"]),
        ("t,N\n0,3 kg\n1,4 kg\n2,500 g\n", ["line 4", "`N`", "`500 g`"]),
        ("t;N\n0;1,5\n1;2,5\n2;3.5\n", ["line 4", "`3.5`", "--decimal"]),
        ("t,N\n1,10\n2,12,5\n3,14\n", ["line 3", "3 cells", "quotes"]),
        ("t,N\n1,10,5\n2,12,5\n3,14,1\n", ["line 2", "3 cells", "quotes"]),
        ("t N rain\n1 950 3\n2 1 020 4\n3 1 200 5\n", ["line 3", "4 cells", "quotes"]),
        ("name,2001,2002,2003\nvole,10,1O,12\n", ["line 2", "`2002`", "`1O`"]),
        ("t,N,note\r\n0,1,\"a\r\nb\"\r\n\r\n1,?!,\r\n2,3,\r\n", ["line 5", "`N`", "`?!`"]),
    ] {
        assert_refused(observe(file, &one_state(), ""), &words);
    }
}

#[test]
fn a_slip_in_an_unused_cell_is_no_error() {
    assert_eq!(values("t,N,rain\n0,5,1O\n1,6,2\n2,oops,3\n", "--to 1").0, [5.0, 6.0]);
}

#[test]
fn files_without_a_table_say_so() {
    assert_refused(observe(" \n\n", &one_state(), ""), &["empty"]);

    assert_refused(observe("year,N\n", &one_state(), ""), &["no rows"]);
    assert_refused(observe((0..=255).collect::<Vec<u8>>(), &one_state(), ""), &["neither text nor a workbook"]);
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(SIZE_LIMIT as u64 + 1).unwrap();
    assert!(Table::from_path(file.path(), &ReadOptions::default()).unwrap_err().to_string().contains("256 MB"));
}

#[test]
fn tiny_cells_past_the_limits_are_refused() {
    assert_refused(observe("1,2\n".repeat(ROW_LIMIT + 1), &one_state(), ""), &["5 million rows"]);
    let row = "1,".repeat(COLUMN_LIMIT) + "1\n";
    assert_refused(observe(row.repeat(2), &one_state(), ""), &["16384 columns"]);
}
