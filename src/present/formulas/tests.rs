use super::*;
use crate::locale::Language;
use crate::model::Symbol;
use crate::solve::NEVER;
use crate::study::Study;

fn derived(setup: &Setup) -> Derivation {
    Study::new(setup.clone()).present_formulas(&NEVER).unwrap()
}

fn standings(derivation: &Derivation, setup: &Setup) -> Vec<String> {
    let entries = entries(&Telling { derivation, setup, voice: Voice::ENGLISH });
    let entry = |entry: Entry| {
        let margins = entry.conditions.into_iter().filter_map(|line| Some(line.now?.margin.text));
        entry.verdict.into_iter().chain(margins).collect::<Vec<_>>().join(", ")
    };
    entries.into_iter().map(entry).collect()
}

#[test]
fn one_derivation_follows_a_parameter_through_a_bifurcation() {
    let mut setup = Setup::typed("N' = r*N*(1 - N/K) - E*N; r = 1; K = 10; E = 0.8");
    let derivation = derived(&setup);
    for (effort, expected) in [
        (0.8, ["unstable, fails by 20%", "stable, holds by 20%"]),
        (1.0, ["on a border, on the border", "on a border, on the border"]),
        (2.0, ["stable, holds by 50%", "absent, fails by 50%"]),
    ] {
        setup.set(Symbol::Parameter(2), effort);
        assert_eq!(standings(&derivation, &setup), expected);
    }
    setup.set(Symbol::Parameter(2), -1.0);
    assert_eq!(standings(&derivation, &setup), ["", ""]);
}

#[test]
fn eigenvalues_are_given_or_else_their_polynomial() {
    for (equations, expected) in [
        ("x' = x*(a - b*y); y' = y*(d*x - c)", "±i*sqrt(a*c)"),
        ("x' = a - (b + 1)*x + x^2*y; y' = b*x - x^2*y", "(b - 1 - a^2)/2 ± sqrt(((a - 1)^2 - b)*((1 + a)^2 - b))/2"),
        ("x' = x*(r - a*x - b*y); y' = y*(s - c*x - d*y)", "the roots of λ^2 + (a*x + d*y)*λ + x*y*(a*d - b*c)"),
    ] {
        let setup = Setup::typed(equations);
        let entries = entries(&Telling { derivation: &derived(&setup), setup: &setup, voice: Voice::ENGLISH });
        assert_eq!(entries.last().unwrap().eigenvalues[0].text, expected);
    }
}

#[test]
fn a_conserved_total_takes_the_place_of_families() {
    let setup = Setup::typed("S' = -b*S*I/M + g*I; I' = b*S*I/M - g*I; M = S + I");
    let telling = Telling { derivation: &derived(&setup), setup: &setup, voice: Voice::ENGLISH };
    assert!(telling.premises()[1].starts_with("No run changes M = S + I"));
    let coordinates: Vec<String> = entries(&telling).into_iter().flat_map(|entry| entry.coordinates).collect();
    assert_eq!(coordinates, ["S = M, I = 0", "S = g*M/b, I = M*(1 - g/b)"]);
}

/// What is no formula would be set as text, with its `*`.
#[test]
fn every_preset_is_worked_in_latex_in_both_languages() {
    for name in
        ["allee", "budworm", "competition", "food-web", "gompertz", "harvest", "lotka-volterra", "may-leonard", "sir"]
    {
        let setup = Setup::preset(name, None);
        let derivation = derived(&setup);
        let [english, russian] = [Language::En, Language::Ru].map(|language| {
            working(&Telling { derivation: &derivation, setup: &setup, voice: Voice::new(language, Medium::Markdown) })
        });
        assert_eq!(english.len(), russian.len());
        for (english, russian) in english.iter().zip(&russian) {
            match russian {
                Block::Heading(text) | Block::Paragraph(text) => {
                    assert!(english != russian && !text.contains('*'), "{name}: {text}")
                }
                Block::Lines(lines) => assert!(!lines.concat().contains('*'), "{name}: {lines:?}"),
                Block::Jacobian(_, rows) => assert!(!rows.concat().concat().contains('*'), "{name}: {rows:?}"),
            }
        }
    }
}
