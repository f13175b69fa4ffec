//! One reading and one fault in each voice.

use super::*;
use crate::data::{DataError, ModelNames, Named, ReadOptions, Selection, Table};
use crate::locale::Language;
use crate::present::Medium;

fn read(file: &str) -> Result<Observations, DataError> {
    let states = vec![Named { name: "N".into(), aliases: Vec::new() }];
    let names = ModelNames { states, ..ModelNames::default() };
    Table::from_bytes("a.csv", file.as_bytes(), &ReadOptions::default())?.observe(&names, &Selection::default())
}

#[test]
fn a_mend_names_a_flag_or_a_field() {
    let error = read("t,a b,c\n0,1,2\n1,3,5\n").unwrap_err();
    let fault = "a.csv: cannot tell which of `a b` and `c` to use for `N`";
    for (language, medium, expected) in [
        (
            Language::En,
            Medium::Command,
            format!("{fault}; choose with --map, as in --map 'N=a b', or fit each as an experiment with --by columns"),
        ),
        (Language::En, Medium::Dashboard, format!("{fault}; choose under “Columns”")),
        (
            Language::Ru,
            Medium::Dashboard,
            "a.csv: неясно, какой из рядов `a b` и `c` взять для `N`; выберите в поле «Столбцы»".into(),
        ),
    ] {
        assert_eq!(error.words(Voice::new(language, medium)), expected);
    }
    assert!(error.is_mendable() && !read("").unwrap_err().is_mendable());
}

#[test]
fn the_account_is_given_in_both_languages() {
    let read = read("week,count,sd\n51,11,1\n52,,\n1,41,2\n2,80,5\n").unwrap();
    let english = [
        "Used 3 rows; time is `week`, from 51 to 54, in weeks.",
        "`count` is N: 3 values, 1 gap.",
        "Left out `sd` (errors, limits or sample sizes).",
    ];
    let russian = [
        "Учтено: 3 строки; время — `week`, от 51 до 54, в неделях.",
        "`count` — это N: 3 значения, 1 пропуск.",
        "Не учтены: `sd` (ошибки, границы или объёмы выборок).",
    ];
    assert_eq!(notes(&read, Voice::ENGLISH), english);
    assert_eq!(notes(&read, Voice::new(Language::Ru, Medium::Command)), russian);
    assert!(warnings(&read, Voice::ENGLISH)[0].ends_with("--restart repeats takes it as written."));
    assert!(!warnings(&read, Voice::new(Language::En, Medium::Markdown))[0].contains("--restart"));
}
