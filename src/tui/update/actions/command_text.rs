//! The command line that gives what a tab shows.

use crate::study::{CommandLine, Origin};
use crate::symbolic::Assumptions;
use crate::tui::state::{Panel, Reason, Tab, View, refuse};

pub fn command_for(tab: &Tab) -> Result<String, Reason> {
    let study = &tab.study;
    let is_on_table = matches!(tab.focus, Panel::Sheet(_)) || tab.display.formulas;
    let mut line = CommandLine::new(match tab.view {
        View::Explore if is_on_table => "equilibria",
        View::Explore => "simulate",
        View::Fit | View::Data => "fit",
        View::Ensemble => "ensemble",
        View::Sweep => "sweep",
        View::Map => "map",
    });
    let is_named = line.model(&study.setup, tab.path.as_deref());
    match tab.view {
        View::Explore if tab.display.formulas => {
            line.word("--symbolic");
            for (index, _) in Assumptions::met_by(&study.setup).fixed() {
                line.word("--fix");
                line.word(&tab.system().parameters[index]);
            }
        }
        View::Explore if is_on_table => {}
        View::Explore => {
            line.span(&study.setup);
            line.solver(&study.solver);
        }
        View::Fit | View::Data => {
            table(tab, is_named, &mut line)?;
            line.fit(&study.fit);
        }
        View::Ensemble => {
            line.span(&study.setup);
            line.chance(&study.chance, study.runs);
        }
        View::Sweep => line.varied(&study.sweep),
        View::Map => line.varied(study.map.iter().flatten()),
    }
    Ok(line.on_one_line())
}

/// A model that `is_named` brings its own table along.
fn table(tab: &Tab, is_named: bool, line: &mut CommandLine) -> Result<(), Reason> {
    let Some(data) = &tab.study.data else {
        return refuse!("this tab has no data", "в этой вкладке нет данных");
    };
    match &data.choice.origin {
        _ if !data.omitted.is_empty() => {
            return refuse!(
                "no command leaves out single points; the report saves the table as used",
                "команда не может исключать отдельные точки; отчёт сохранит таблицу без них"
            );
        }
        Origin::File(path) => line.word(path.display()),
        Origin::Inline { .. } if data.own && is_named => {}
        Origin::Inline { .. } => {
            return refuse!(
                "these data have no file; the report saves them, with the command",
                "у этих данных нет файла; отчёт сохранит их вместе с командой"
            );
        }
    }
    line.reading(&data.choice);
    Ok(())
}
