//! Filters, replicates, and which series goes to which state.

use super::*;

const SITES: &str = "site,plot,year,count\nNorth,1,2001,5\nNorth,2,2001,6\nSouth,1,2001,50\nNorth,1,2002,8\n\
                     North,2,2002,9\nSouth,1,2002,80\nNorth,1,2003,11\nNorth,2,2003,NA\nNorth,2,2004,15\n";
const LONG: &str = "year,animal,count,error\n1900,Lepus,30,1\n1901,Lepus,47.2,2\n1902,Lepus,70.2,3\n\
                    1900,Felis,4,1\n1901,Felis,6.1,1\n1902,Felis,9.8,1\n";

fn assigned(header: &str, states: &ModelNames, flags: &str) -> Vec<(String, Option<usize>)> {
    let read = observe(format!("{header}\n0,5,6,7\n1,8,9,4\n"), states, flags).unwrap();
    read.series.into_iter().map(|series| (series.column, series.state)).collect()
}

#[test]
fn labelled_rows_are_not_replicates() {
    assert_refused(observe(SITES, &one_state(), "--map P=count"), &["`site`", "--where site=North", "`South`"]);
    assert_refused(observe(SITES, &one_state(), "--where site=Nroth"), &["did you mean `North`"]);
    assert_refused(observe(SITES, &one_state(), "--where stie=North"), &["did you mean `site`"]);
    let stacked = "year,N\n2001,5\n2002,6\nSouth\n2001,50\n2002,60\n";
    assert_refused(observe(stacked, &one_state(), ""), &["line 4", "another table"]);
}

#[test]
fn a_sample_size_is_not_taken_for_the_population() {
    assert_eq!(observe("day,density,n\n0,950,3\n1,1051,4\n", &one_state(), "").unwrap().series[0].column, "density");
    assert_eq!(observe("day,n\n0,950\n1,1051\n", &one_state(), "").unwrap().series[0].state, Some(0));
    assert_eq!(assigned("day,density,sd,N", &one_state(), ""), [("N".into(), Some(0))]);
}

#[test]
fn replicates_keep_their_lines() {
    let read = observe(SITES, &one_state(), "--where site=north | --map P=count").unwrap();
    let lines: Vec<u32> = read.series[0].points.iter().map(|point| point.line).collect();
    assert_eq!(lines, [2, 3, 5, 6, 8, 10]);
    assert_eq!(
        [0, 1].map(|index| read.notes[index].to_string()),
        ["Used 6 rows; time is `year`, from 2001 to 2004, in years.", "`count` is P: 6 values, 1 gap."]
    );
    assert_warns(&read, "`plot`");
}

#[test]
fn filters_join_values_of_one_column_and_compare_numbers_by_value() {
    let read = observe(SITES, &one_state(), "--where site=North | --where site=South | --where plot=1.0").unwrap();
    assert_eq!(read.series[0].points.len(), 5);
}

#[test]
fn names_go_before_aliases_and_exact_names_first() {
    let cased = model("n, N");
    assert_eq!(assigned("t,N,rain,n", &cased, ""), [("n".into(), Some(0)), ("N".into(), Some(1))]);
    assert_eq!(assigned("t,hare,PREY (kg),lynx", &two_states(), "")[0].0, "PREY (kg)");
    assert_eq!(assigned("t,hare,b,lynx", &two_states(), "--map prey=b")[0].0, "b");
    assert_eq!(assigned("t,a,b,c", &two_states(), "--map predator=c"), [("c".into(), Some(1))]);
}

#[test]
fn a_choice_of_columns_is_left_to_the_user() {
    let file = "t,a,hare,c,site\n0,5,6,7,A\n1,8,9,4,A\n";
    assert_refused(observe(file, &two_states(), ""), &["`a` and `c`", "--map predator=a"]);
    assert_refused(observe(file, &two_states(), "--map pery=a"), &["did you mean `prey`"]);
    assert_refused(observe(file, &two_states(), "--map prey=a | --map predator=a"), &["`a` twice"]);
    assert_refused(observe(file, &two_states(), "--map prey=t"), &["time column"]);
    assert_refused(observe(file, &two_states(), "--map prey=site"), &["line 2", "not a number"]);
    assert_refused(observe("t,N (kg),N (g)\n0,1,2\n1,3,4\n", &one_state(), ""), &["`N (kg)`", "`N (g)`", "--map"]);
}

#[test]
fn labels_in_a_long_table_stand_for_columns() {
    assert_hare_and_lynx(&[LONG], "--map prey=Lepus | --map predator=Felis");
    let errors = observe(LONG, &two_states(), "--map prey=error | --map prey=Lepus").unwrap();
    assert_eq!(pairs(&errors.series[0])[2], (1902.0, 3.0));
    let named = LONG.replace("Lepus", "hare").replace("Felis", "lynx");
    let lynx =
        observe(named.replace(",error", ",id"), &two_states(), "--where animal=lynx | --map predator=count").unwrap();
    assert_eq!((lynx.series[0].state, pairs(&lynx.series[0])), (Some(1), LYNX.to_vec()));
    assert_warns(&observe(named.replacen("lynx", "lnyx", 1), &two_states(), "").unwrap(), "`lnyx`");
    assert_refused(observe(named.replacen("lynx", "", 1), &two_states(), ""), &["line 5", "label"]);
}

#[test]
fn a_mark_for_gaps_that_reads_as_a_number_is_pointed_out() {
    assert_warns(&observe("t,N\n0,5\n1,-999\n2,7\n", &one_state(), "").unwrap(), "-999 on line 3");
}

#[test]
fn a_picker_sees_the_table() {
    let table = |file: &str| Table::from_bytes("file", file.as_bytes(), &ReadOptions::default()).unwrap();
    let across = table("region,2001,2002,2003\nNorth,5,6,7\nSouth,8,9,10\n");
    let columns: Vec<_> = across.columns().into_iter().map(|column| (column.name, column.kind)).collect();
    let expected = [("region", ColumnKind::Text), ("year", ColumnKind::Number), ("value", ColumnKind::Number)];
    assert_eq!(columns, expected.map(|(name, kind)| (name.to_owned(), kind)));
    assert_eq!((across.row_count(), &across.preview(4)[3]), (6, &["South", "2001", "8"].map(String::from).to_vec()));
    assert_eq!(across.choices("region", 5), ["North", "South"]);
    let files = [",year,a,b\n0,1900,1,2\n1,1901,3,4\n", "t,species,n\n0,a,1\n0,b,2\n0,c,3\n1,a,4\n"];
    assert_eq!(files.map(|file| table(file).series_count(&Selection::default())), [2, 3]);
    assert_eq!(across.series_count(&Selection::default()), 1);
}
