//! `popdyn export`, and XPPAUT and Modelica files as models, as a user runs them.

use std::fs;
use std::path::Path;

use assert_cmd::Command;
use assert_cmd::assert::Assert;

fn popdyn(folder: &Path, words: &str) -> Assert {
    Command::new(env!("CARGO_BIN_EXE_popdyn")).current_dir(folder).args(words.split(' ')).assert()
}

fn numbers(run: Assert) -> Vec<f64> {
    let table = String::from_utf8(run.success().get_output().stdout.clone()).unwrap();
    table.lines().skip(1).flat_map(|row| row.split(',')).map(|cell| cell.parse().unwrap()).collect()
}

#[test]
fn every_preset_reads_back_to_the_same_trajectories() {
    let folder = tempfile::tempdir().unwrap();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/presets")).unwrap() {
        let preset = entry.unwrap().path().file_stem().unwrap().to_string_lossy().into_owned();
        let original = numbers(popdyn(folder.path(), &format!("simulate {preset} --points 6")));
        for ending in ["ode", "mo"] {
            popdyn(folder.path(), &format!("export {preset} -o {preset}.{ending}")).success();
            let copy = numbers(popdyn(folder.path(), &format!("simulate {preset}.{ending} --points 6")));
            let agree = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-6 * a.abs();
            assert!(copy.len() == original.len() && original.iter().zip(&copy).all(agree), "{preset}.{ending}");
        }
    }
}

#[test]
fn a_file_is_replaced_only_by_force() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("growth.py");
    fs::write(&path, "mine").unwrap();
    popdyn(folder.path(), "export malthus -o growth.py").code(2);
    assert_eq!(fs::read_to_string(&path).unwrap(), "mine");
    popdyn(folder.path(), "export malthus --set r=0.125 -o growth.py --force").success();
    let script = fs::read_to_string(&path).unwrap();
    assert!(script.contains("solve_ivp") && script.contains("\nr = 0.125"), "{script}");
    popdyn(folder.path(), "export malthus -o growth.doc").code(2);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_refusal_names_the_file_and_its_line() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("late.ODE"), "# Hutchinson\nx(0)=1-t\nx'=x*(1-\\\n  delay(x,2))\n").unwrap();
    let message = String::from_utf8(popdyn(folder.path(), "simulate late.ODE").code(2).get_output().stderr.clone());
    assert!(message.unwrap().contains("late.ODE, line 4, column 3: `delay` is not supported"));
}
