//! What columns stand for: named expressions, inputs, errors, limits and experiments.

use super::*;

const EPIDEMIC: &str =
    "S, I infected cases, R recovered; incidence new_cases cases, cumulative total_cases; beta, gamma";

/// What the columns under `header` are tied to, as `column=name`, and after a bar those left out.
fn ties(names: &str, header: &str, flags: &str) -> Result<String, DataError> {
    let names = model(names);
    let columns = header.split(',').count();
    let row = |day: usize| {
        format!(
            "{day}{}\n",
            (1..=columns).map(|column| format!(",{}.5", (day * day * 7 + column * 3) % 11)).collect::<String>()
        )
    };
    let read = observe(format!("day,{header}\n{}", (0..5).map(row).collect::<String>()), &names, flags)?;
    let tie = |series: &Series| match series.tie() {
        Tie::State(state) => format!("{}={}", series.column, names.states[state].name),
        Tie::Expression(name) => format!("{}={name}", series.column),
        Tie::Open => format!("{}=?", series.column),
    };
    let inputs = read.inputs.iter().map(|input| format!("{}>{}", input.column, input.parameter));
    let left_out = read.left_out.iter().map(|left| format!("| {}", left.column));
    Ok(read.series.iter().map(tie).chain(inputs).chain(left_out).collect::<Vec<_>>().join(" "))
}

#[test]
fn columns_find_what_they_stand_for() {
    for (names, header, flags, expected) in [
        ("N; !od; blank", "od", "", "od=od"),
        ("N; !OD; r", "od600", "", "od600=OD"),
        ("N; !od; blank", "A600,pH", "", "A600=od | pH"),
        ("N; !od; blank", "cells", "", "cells=?"),
        ("N; !od; blank", "signal", "--map od=signal", "signal=od"),
        ("J, A; !total; r", "total,rain", "", "total=total | rain"),
        ("J, A; !total; r", "J,total", "", "J=J total=total"),
        (EPIDEMIC, "new_cases", "", "new_cases=incidence"),
        (EPIDEMIC, "Daily cases", "", "Daily cases=incidence"),
        (EPIDEMIC, "cases (cumulative)", "", "cases (cumulative)=cumulative"),
        (EPIDEMIC, "infected,new_deaths", "", "infected=I | new_deaths"),
        (EPIDEMIC, "cases", "--map I=cases", "cases=I"),
        ("P; ; r", "total_cases", "", "total_cases=?"),
        ("P; ; r", "mean,sd,n,lower,upper", "", "mean=? | sd | n | lower | upper"),
        ("x, y; ; r", "count,count_se", "", "count=? | count_se"),
        ("N, P; ; r", "N,N_sd", "", "N=N | N_sd"),
        ("N, P; ; r", "n,p", "", "n=N p=P"),
        ("se, x; ; r", "se,x", "", "se=se x=x"),
        ("x, y; ; r", "a,b,c", "--ignore b", "a=? c=? | b"),
        ("B; ; r, C", "B,C", "", "B=B C>C"),
        ("B; ; r, C", "B,c", "", "B=B | c"),
        ("B; ; r, C", "B,C", "--ignore C", "B=B | C"),
        ("B; ; r, H catch", "stock,Catch (t)", "", "stock=? Catch (t)>H"),
        ("B; ; r, H", "stock,landings", "--input H=landings", "stock=? landings>H"),
        ("S, I, R; ; r", "I,r", "", "I=I r>r"),
    ] {
        assert_eq!(
            ties(names, header, flags).map_err(|error| error.to_string()).as_deref(),
            Ok(expected),
            "{names}: {header}"
        );
    }
}

#[test]
fn a_name_that_says_another_quantity_stops_with_what_to_type() {
    let bare = "S, I infected cases, R; ; beta";
    for (names, header, words) in [
        (bare, "new_cases", ["incidence", "--map I=new_cases"]),
        (bare, "total_cases", ["cumulative", "--map I=total_cases"]),
        (bare, "Confirmed", ["cumulative", "--map"]),
        (bare, "новые случаи", ["incidence", "--map"]),
        (bare, "I (new)", ["incidence", "--map"]),
        (EPIDEMIC, "cases", ["--map I=cases", "--map incidence=cases"]),
        (EPIDEMIC, "new_deaths", ["incidence", "--map incidence=new_deaths"]),
        ("J, A; ; r", "total", ["sum", "--map"]),
        ("N; ; r", "log10 N", ["logarithm", "log10(N)"]),
        ("N; ; r", "N (ln)", ["logarithm", "--map"]),
        ("N; ; r", "growth rate", ["rate", "--map"]),
        ("N; ; K", "K", ["input", "--map N=K"]),
        ("N; ; r", "sd", ["errors", "--map N=sd"]),
    ] {
        let message = ties(names, header, "").map_or_else(|error| error.to_string(), |ties| format!("tied {ties}"));
        assert!(words.iter().all(|word| message.contains(word)), "{header}: {message}");
    }
}

#[test]
fn an_input_has_all_its_rows_and_is_said() {
    let read = observe("year,B,C\n2000,90,\n2001,,10\n2002,80,30\n2003,70,\n", &model("B; ; C"), "").unwrap();
    assert_eq!([2000.0, 2001.5, 2009.0].map(|t| read.inputs[0].at(t)), [10.0, 20.0, 30.0]);
    assert!(said(&read).contains("`C` is an input"));
    assert_warns(&observe("t,B,C\n0,9,5\n1,8,5\n2,7,5\n", &model("B; ; C"), "").unwrap(), "--input C=C");
    let doses = "day,dose,N\n0,0,5\n0,2,5\n1,0,9\n1,2,7\n2,0,20\n2,2,8\n";
    assert_refused(observe(doses, &model("N; ; dose"), ""), &["--by dose"]);
    let read = observe(doses, &model("N; ; dose"), "--by dose").unwrap();
    assert_eq!(read.split().iter().map(|flask| flask.inputs[0].at(1.0)).collect::<Vec<_>>(), [0.0, 2.0]);
    let dated = observe("date,B,C\n2020-03-01,,1\n2020-03-03,9,2\n2020-03-04,8,3\n", &model("B; ; C"), "").unwrap();
    assert_eq!((dated.inputs[0].points[0].t, dated.time_of("2020-03-02")), (-2.0, Some(-1.0)));
}

#[test]
fn errors_become_each_points_sd() {
    let sds = |file: &str, flags: &str| {
        observe(file, &one_state(), flags)
            .map(|read| read.series[0].points.iter().map(|point| point.sd).collect::<Vec<_>>())
    };
    assert_eq!(sds("t,mean,spread\n0,5,0.5\n1,,\n2,9,2\n", "--sd P=spread"), Ok(vec![0.5, 2.0]));
    assert_eq!(sds("t,count\n0,5 ± 0.5\n2,(9 ± 2)×10³\n", "--sd P=count"), Ok(vec![0.5, 2000.0]));
    assert!(sds("t,N,sd\n0,5,0\n2,9,2\n", "--sd P=sd").unwrap_err().to_string().contains("line 2, column `sd`"));
    assert!(sds("t,N,sd\n0,5,1\n2,9,\n", "--sd P=sd").unwrap_err().to_string().contains("line 3, column `sd`"));
}

#[test]
fn a_limit_is_a_censored_value() {
    let read = observe("t,N\n0,<10\n1,≤ 10\n2,25\n3,>3×10²\n", &one_state(), "").unwrap();
    let found: Vec<_> = read.series[0].points.iter().map(|point| (point.censoring, point.value)).collect();
    assert_eq!(
        found,
        [(Censoring::Below, 10.0), (Censoring::Below, 10.0), (Censoring::Exact, 25.0), (Censoring::Above, 300.0)]
    );
    assert!(said(&read).contains("3 of them only as a limit"));
    assert_refused(observe("t,N\n0,<LOD\n1,12\n2,25\n", &one_state(), ""), &["line 2", "<10"]);
    assert_refused(observe("t,N\n<1,5\n1,12\n2,25\n", &one_state(), ""), &["line 2", "not a time"]);
}

#[test]
fn experiments_keep_their_own_series() {
    let jars = "jar,day,hare,lynx\nboth,0,5,2\nboth,1,6,3\nnone,0,5,0\nnone,1,9,0\nunseen,0,5,\nunseen,1,7,\n";
    let read = observe(jars, &two_states(), "--by jar").unwrap();
    assert_eq!((read.by.as_deref(), read.experiments.join(" ")), (Some("jar"), "both none unseen".into()));
    assert_eq!(read.split().iter().map(|jar| jar.series.len()).collect::<Vec<_>>(), [2, 2, 1]);
    assert!(said(&read).contains("`lynx` is empty in `unseen`"));
    assert_refused(observe(jars, &two_states(), "--by day"), &["--by", "time"]);
    let plate = "t,a,b\n0,1,2\n1,3,5\n";
    assert_refused(observe(plate, &two_states(), "--by columns"), &["--map prey=columns"]);
    let read = observe(plate, &two_states(), "--by columns | --map predator=columns").unwrap();
    assert!(read.series.iter().all(|series| series.state == Some(1)) && read.experiments == ["a", "b"]);
}

#[test]
fn notes_of_the_first_workspaces_and_of_later_ones_open() {
    let saved = r#"{"source": "a", "time_column": "t", "time_unit": null, "time_origin": null, "series": [],
        "notes": ["Used 9 rows.", "replicates", {"from-the-future": 1}], "warnings": []}"#;
    let read: Observations = serde_json::from_str(saved).unwrap();
    assert_eq!(read.notes, [Note::Sentence("Used 9 rows.".into()), Note::Replicates]);
}
