//! `popdyn map`, and the flag `--size`.

use std::io::Write;

use indicatif::{ProgressBar, ProgressStyle};

use super::CommandError;
use super::model_args::{ModelArgs, note_assumed};
use super::output::{note, stdout};
use super::sweep::Vary;
use crate::analysis::{BehaviorKind, MOST_CELLS, RegimeMap, regime_map};
use crate::solve::NEVER;

/// Reads `WxH`, with a Latin or Cyrillic x.
pub fn size(text: &str) -> Result<[usize; 2], String> {
    let count = |text: &str| text.trim().parse::<usize>().ok().filter(|count| *count > 0);
    let parts = text.split_once(['x', 'X', '×', 'х', 'Х']);
    let size = parts.and_then(|(width, height)| Some([count(width)?, count(height)?]));
    size.ok_or_else(|| "write two whole numbers above 0 as WxH, such as 64x48".into())
}

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
                        popdyn map food-web --scenario family --vary mu1=0.5:1.5 --vary mu2=1.5:2.5 --size 64x64\n  \
                        popdyn map competition --scenario bistable --vary x=1:100 --vary y=1:100")]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// A parameter or start value and its range; give it twice
    #[arg(long, value_name = "NAME=LOW:HIGH", required = true)]
    vary: Vec<Vary>,
    /// How many values of the first and of the second, ends included
    #[arg(long, value_name = "WxH", default_value = "32x32", value_parser = size)]
    size: [usize; 2],
}

pub fn run(args: Args) -> Result<(), CommandError> {
    let setup = args.model.setup()?;
    let [first, second] = &args.vary[..] else {
        return Err(CommandError::input(
            "give --vary twice, once for each side of the map; for one, use `popdyn sweep`",
        ));
    };
    let [width, height] = args.size;
    if width.saturating_mul(height) > MOST_CELLS {
        return Err(CommandError::input(format!(
            "--size {width}x{height}: a map has {MOST_CELLS} cells at most; make it smaller"
        )));
    }
    let symbols = [first.symbol(setup.system())?, second.symbol(setup.system())?];
    note_assumed(&setup, |symbol| !symbols.contains(&symbol));
    let style =
        ProgressStyle::with_template("{bar:30} {pos}/{len} cells").unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new((width * height) as u64).with_style(style);
    let mut progress = |map: &RegimeMap| bar.set_position(map.computed as u64);
    let map = regime_map(&setup, symbols, [first.range, second.range], args.size, &NEVER, &mut progress);
    bar.finish_and_clear();
    let (map, mut out) = (map?, stdout());
    map.write_csv(setup.system(), &mut out)?;
    out.flush()?;
    let undecided = map.cells.iter().flatten().filter(|regime| regime.behavior == BehaviorKind::Undecided).count();
    if undecided > 0 {
        note(format!("{undecided} of {} runs had not settled, or could not be solved", map.cells.len()));
    }
    Ok(())
}
