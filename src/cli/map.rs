//! `popdyn map`

use super::error::{CommandError, refuse};
use super::language::voice;
use super::model_args::{ModelArgs, map_over, note_assumed};
use super::output::{note, print_csv};
use super::progress::ProgressLine;
use super::values::{cells, varied};
use crate::analysis::MOST_CELLS;
use crate::present::tables::surveys;
use crate::present::{csv, formulas};
use crate::solve::NEVER;
use crate::study::Varied;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
                        popdyn map food-web --scenario family --vary mu1=0.5:1.5 --vary mu2=1.5:2.5 --size 64x64\n  \
                        popdyn map competition --scenario bistable --vary x=1:100 --vary y=1:100")]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// A parameter or start value and its range; give it twice
    #[arg(long, value_name = "NAME=LOW:HIGH", required = true, value_parser = varied)]
    vary: Vec<Varied>,
    /// How many values of the first and of the second, ends included
    #[arg(long, value_name = "WxH", default_value = "32x32", value_parser = cells)]
    size: [usize; 2],
    /// In place of the cells, print the borders that the formulas give, as segments
    #[arg(long, conflicts_with = "size")]
    borders: bool,
}

pub fn run(args: Args) -> Result<(), CommandError> {
    let mut study = args.model.study()?;
    let [across, up] = &args.vary[..] else {
        return refuse!(
            "give --vary twice, once for each side of the map; for one, use `popdyn sweep`",
            "задайте --vary дважды, по разу для каждой стороны карты; для одного параметра есть `popdyn sweep`"
        );
    };
    let [width, height] = args.size;
    if width.saturating_mul(height) > MOST_CELLS {
        return refuse!(
            "--size {width}x{height}: a map has {MOST_CELLS} cells at most; make it smaller",
            "--size {width}x{height}: в карте не может быть больше {MOST_CELLS} ячеек; уменьшите её"
        );
    }
    let symbols = map_over(&mut study, [across, up])?;
    note_assumed(&study.setup, |symbol| !symbols.contains(&symbol));
    if args.borders {
        let borders = study.map_borders(&NEVER)?;
        print_csv(|out| formulas::map::csv(out, &borders, symbols.map(|symbol| study.setup.system().name(symbol))))?;
        formulas::map::sentences(&borders, &study.setup, voice()).into_iter().for_each(note);
        return Ok(());
    }
    let template = voice().pick("{bar:30} {pos}/{len} cells", "{bar:30} ячеек: {pos}/{len}");
    let bar = ProgressLine::bar((width * height) as u64, template);
    let map = study.regime_map(args.size, &NEVER, &mut |so_far| bar.reach(so_far.computed as u64))?;
    drop(bar);
    print_csv(|out| csv::regime_map(out, study.setup.system(), &map))?;
    surveys::unsettled(&map, voice()).into_iter().for_each(note);
    Ok(())
}
