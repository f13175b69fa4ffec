//! The renderers as their callers see them.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use unicode_width::UnicodeWidthStr;

use super::*;

const COLOURED: DrawOptions = DrawOptions { glyphs: Glyphs::Braille, colours: Colours::Many };

/// With the legend out of the way.
fn bordered(figure: &Figure, width: u16, height: u16) -> Drawing {
    draw(figure, width, height, COLOURED, Borders { top: 1000, bottom: 0 })
}

fn text(cells: &[Cell]) -> String {
    cells.iter().filter(|cell| !cell.is_covered()).map(|cell| cell.symbol).collect()
}

fn page(figure: Figure, width: u16, height: u16, glyphs: Glyphs) -> String {
    to_text(&[figure], width, height, glyphs, false)
}

fn cells(drawing: &Drawing) -> impl Iterator<Item = (u16, u16, Cell)> {
    drawing
        .rows()
        .zip(0..)
        .flat_map(|(cells, row)| cells.iter().zip(0..).map(move |(cell, column)| (column, row, *cell)))
}

fn unit_square() -> Figure {
    let axis = |label| Axis::new(label).within(Range::new(0.0, 1.0));
    Figure::new("", axis("x"), axis("y"))
}

#[test]
fn samples_look_as_they_did() {
    insta::assert_snapshot!("time_series", page(samples::time_series(), 72, 18, Glyphs::Braille));
    insta::assert_snapshot!("phase_plane", page(samples::phase_plane(), 60, 20, Glyphs::Braille));
    insta::assert_snapshot!("bifurcations", page(samples::bifurcations(), 60, 16, Glyphs::Ascii));
    let small = [samples::regimes(), samples::histograms(1), samples::loss()];
    insta::assert_snapshot!("small", to_text(&small, 30, 12, Glyphs::Blocks, false));
}

#[test]
fn a_marker_stands_level_with_its_ticks_and_its_cell_maps_back() {
    let drawing = bordered(&unit_square().with(Layer::markers(Ink::Good, Marker::Stable, [[0.5, 1.0]])), 45, 13);
    let (column, row, _) = cells(&drawing).find(|(.., cell)| cell.symbol == '●').unwrap();
    let lines: Vec<Vec<char>> = drawing.rows().map(|row| row.iter().map(|cell| cell.symbol).collect()).collect();
    assert_eq!(lines[usize::from(row)][..4], ['1', '.', '0', '┤']);
    assert_eq!(lines[11][usize::from(column)], '┬');
    assert_eq!(lines[12][usize::from(column) - 1..][..3], ['0', '.', '5']);
    let [x, y] = drawing.point_at(column, row).unwrap();
    assert!((x - 0.5).abs() + (y - 1.0).abs() < 1e-12);
    assert_eq!(drawing.point_at(3, 0), None);
}

#[test]
fn no_dot_shows_in_the_colour_of_another_series() {
    let lines = [[[0.0, 0.3], [1.0, 0.7]], [[0.0, 0.6], [1.0, 0.4]]];
    let layers = [0, 1].map(|series| Layer::line(Ink::Series(series), lines[series]));
    let together = bordered(&Figure { layers: layers.to_vec(), ..unit_square() }, 50, 14);
    for layer in layers {
        let ink = layer.ink;
        let alone = bordered(&unit_square().with(layer), 50, 14);
        let shown: Vec<_> = cells(&together).zip(cells(&alone)).filter(|(cell, _)| cell.2.ink == ink).collect();
        assert!(shown.len() > 30 && shown.iter().all(|(together, alone)| together == alone));
    }
}

#[test]
fn crowded_data_become_dots() {
    let glyphs_among = |count: u32| {
        let points = (0..count).map(|index| [f64::from(index) / f64::from(count), 0.5]);
        page(unit_square().with(Layer::markers(Ink::Series(0), Marker::Data, points)), 60, 12, Glyphs::Braille)
            .matches('●')
            .count()
    };
    assert_eq!([10, 500].map(glyphs_among), [10, 0]);
}

#[test]
fn a_line_and_its_data_share_an_entry_and_strokes_differ_without_colour() {
    let legend = |colours| {
        let options = DrawOptions { colours, ..COLOURED };
        text(&draw(&samples::time_series(), 60, 16, options, Borders { top: 40, bottom: 40 }).top_legend)
    };
    assert_eq!(legend(Colours::Many), "─● hare  ─■ lynx");
    assert_eq!(legend(Colours::None), "─● hare  ⠂⠂■ lynx");
}

#[test]
fn a_band_lies_behind_a_whole_curve_and_is_in_the_legend() {
    let curve = unit_square().with(Layer::line(Ink::Series(0), [[0.0, 0.4], [1.0, 0.6]]));
    let band = Layer::band(Ink::Faint(0), vec![0.0, 1.0], vec![0.2, 0.2], vec![0.8, 0.8]).labelled("95%");
    let banded = bordered(&curve.clone().with(band), 45, 13);
    for ((column, row, cell), (.., alone)) in cells(&banded).zip(cells(&bordered(&curve, 45, 13))) {
        assert_eq!(cell.symbol, alone.symbol);
        let height = banded.point_at(column, row).map_or(0.0, |[_, y]| y);
        assert_eq!(cell.wash.is_some(), (0.19..0.81).contains(&height), "{column}, {row}");
    }
    assert_eq!(text(&banded.top_legend), "   95%");
    assert_eq!(banded.top_legend[0].wash, Some(Wash::Band(Ink::Faint(0))));
}

#[test]
fn the_data_of_a_lone_series_do_not_share_the_colour_of_its_curve() {
    let points = [[0.0, 0.0], [0.5, 0.5], [1.0, 1.0]];
    let figure = unit_square().with(Layer::line(Ink::Series(0), points));
    let drawing = bordered(&figure.with(Layer::markers(Ink::Series(0), Marker::Data, points)), 45, 13);
    let inks: Vec<Ink> = cells(&drawing).filter(|(.., cell)| cell.symbol == '●').map(|(.., cell)| cell.ink).collect();
    assert_eq!(inks, [Ink::Text; 3]);
}

#[test]
fn a_cursor_names_the_value_of_each_curve() {
    let line = |series, name: &str, end: f64| Layer::line(Ink::Series(series), [[0.0, 0.0], [0.5, end]]).labelled(name);
    let later = Layer::stroked(Ink::Series(1), Stroke::Dashed, [[0.5, 8.0], [1.0, 4.0]]);
    let figure = unit_square().with(line(0, "hare", 1.0)).with(line(1, "lynx", 8.0)).with(later);
    let words = |x| {
        let legend = bordered(&Figure { cursor: Some(x), ..figure.clone() }, 45, 13).top_legend;
        text(&legend).split_whitespace().collect::<Vec<_>>().join(" ")
    };
    assert_eq!(words(0.25), "x = 0.25 ── hare = 0.5 ── lynx = 4");
    assert_eq!(words(0.75), "x = 0.75 ── hare ── lynx = 6");
}

#[test]
fn a_legend_keeps_every_entry_in_a_small_panel() {
    for (count, width, height) in [(3, 18, 6), (10, 28, 10), (20, 50, 10), (50, 80, 20)] {
        let line =
            |series| Layer::line(Ink::Series(series), [[0.0, 0.0], [1.0, 1.0]]).labelled(format!("species {series}"));
        let figure = Figure { layers: (0..count).map(line).collect(), ..unit_square() };
        let drawing = draw(&figure, width, height, COLOURED, Borders { top: 4, bottom: usize::from(width) - 2 });
        let legend: Vec<&[Cell]> = drawing.rows().take_while(|row| !text(row).contains(['│', '┤'])).collect();
        assert!(legend.len() <= usize::from(height / 2));
        let cells = [&drawing.top_legend[..], &legend.concat(), &drawing.bottom_legend].concat();
        assert!((0..count).all(|series| cells.iter().any(|cell| cell.ink == Ink::Series(series))), "{}", text(&cells));
    }
}

#[test]
fn a_small_series_gets_a_panel_of_its_own() {
    let wave = |series, name: &str, size: f64| {
        let points = (0..60).map(|year| [f64::from(1960 + year), size * (1.2 + (f64::from(year) / 6.0).sin())]);
        Layer::line(Ink::Series(series), points).labelled(name)
    };
    let figure = Figure { stacking: Some(Stacking::BySize), ..Figure::new("Island", "year", "") };
    let figure = figure.with(wave(0, "moose", 1000.0)).with(wave(1, "wolves", 20.0));
    insta::assert_snapshot!("stacked", page(figure.clone(), 60, 18, Glyphs::Braille));
    let svg = to_svg(&[figure]);
    assert_eq!([">year<", ">1980<", ">40<"].map(|label| svg.matches(label).count()), [1, 2, 1]);
}

#[test]
fn a_bifurcation_is_marked_around_the_very_dot_of_its_branch() {
    for step in 0..20 {
        let height = 0.3 + 0.01 * f64::from(step);
        let figure = unit_square().with(Layer::line(Ink::Good, [[0.0, height], [1.0, height]]));
        let drawing = bordered(&figure.with(Layer::markers(Ink::Text, Marker::Special, [[0.5, height]])), 45, 13);
        let dot_rows = |ink| {
            let dotted = cells(&drawing).filter(|(.., cell)| cell.ink == ink && cell.symbol > '\u{2800}');
            let rows = dotted.flat_map(|(_, row, cell)| {
                let masks = (0..).zip([0x09, 0x12, 0x24, 0xc0]);
                masks.filter(move |(_, mask)| u32::from(cell.symbol) & mask != 0).map(move |(dot, _)| 4 * row + dot)
            });
            Vec::from_iter(rows.collect::<std::collections::BTreeSet<u16>>())
        };
        let branch = dot_rows(Ink::Good)[0];
        assert_eq!(dot_rows(Ink::Text), [branch - 1, branch, branch + 1]);
    }
}

#[test]
fn a_map_is_flat_colour_with_each_region_named() {
    let drawing = bordered(&samples::regimes(), 70, 22);
    let washed = |row: &[Cell]| text(&row.iter().filter(|cell| cell.wash.is_some()).copied().collect::<Vec<_>>());
    let words = drawing.rows().map(washed).collect::<String>();
    let mut words: Vec<&str> = words.split("  ").map(str::trim).filter(|word| !word.is_empty()).collect();
    words.sort_unstable();
    assert_eq!(words, ["both", "either", "x wins", "y wins"]);
}

#[test]
fn colour_is_sent_only_when_asked_and_reset_on_each_line() {
    let text = |colour| to_text(&samples::all(), 60, 16, Glyphs::Braille, colour);
    assert!(!text(false).contains('\x1b'));
    assert!(text(true).contains("\x1b[0;36m"));
    assert!(text(true).lines().filter_map(|line| line.rsplit_once('\x1b')).all(|(_, last)| last.starts_with("[0m")));
}

#[test]
fn ways_of_drawing_are_named_in_lower_case() {
    assert_eq!(Glyphs::ALL.map(|glyphs| glyphs.to_string().parse::<Glyphs>().unwrap()), Glyphs::ALL);
    assert_eq!(serde_json::to_string(&Glyphs::Ascii).unwrap(), "\"ascii\"");
    assert!("braile".parse::<Glyphs>().unwrap_err().to_string().contains("did you mean `braille`"));
}

#[test]
fn users_text_stays_text() {
    let words = "</text><b a=\"1\">&\u{1b}\u{ffff}";
    let figure = Figure::new(words, words, words)
        .with(Layer::line(Ink::Series(0), [[0.0, 0.0], [1.0, 1.0]]).labelled(words))
        .with(Layer::note(Ink::Text, [0.5, 0.5], words));
    assert!(!page(figure.clone(), 60, 16, Glyphs::Braille).contains('\x1b'));
    let svg = to_svg(&[figure]);
    let document = resvg::usvg::roxmltree::Document::parse(&svg).unwrap();
    let texts = document.descendants().filter(|node| node.is_text());
    assert_eq!(texts.filter(|node| node.text() == Some("</text><b a=\"1\">&\u{fffd}\u{fffd}")).count(), 5);
}

#[test]
fn a_long_series_makes_a_small_file() {
    let points = (0..200_000).map(|step| [f64::from(step), (f64::from(step) / 5e3).sin()]);
    assert!(to_svg(&[Figure::default().with(Layer::line(Ink::Series(0), points))]).len() < 20_000);
}

#[test]
fn a_png_has_its_own_greek_and_cyrillic_letters() {
    let [greek, cyrillic] = ["α", "ж"].map(|title| to_png(&[Figure::new(title, "", "")]).unwrap());
    assert_eq!((&greek[1..4], &greek[16..20]), (&b"PNG"[..], &1600u32.to_be_bytes()[..]));
    // Letters that were missing would leave the same blank or box.
    assert!(greek != cyrillic);
}

fn wild_number() -> impl Strategy<Value = f64> + Clone {
    let extremes =
        vec![f64::NAN, f64::INFINITY, -f64::INFINITY, f64::MAX, f64::MIN, 1e300, -1e300, 1e-300, 5e-324, 0.0];
    prop_oneof![
        2 => prop::sample::select(extremes),
        5 => -2.0..10.0,
        1 => (-320.0..308.0).prop_map(|exponent| 10f64.powf(exponent)),
        1 => (-16.0..0.0).prop_map(|exponent| 1.0 + 10f64.powf(exponent)),
    ]
}

fn wild_axis() -> impl Strategy<Value = Axis> {
    let range = prop::option::of((wild_number(), wild_number()).prop_map(|(low, high)| Range::new(low, high)));
    let scale = prop::sample::select(vec![Scale::Linear, Scale::Log]);
    (range, scale, prop::bool::weighted(0.1)).prop_map(|(range, scale, hidden)| Axis {
        label: "兎 t".into(),
        scale,
        range,
        hidden,
    })
}

fn wild_layer() -> impl Strategy<Value = Layer> {
    let numbers = || prop::collection::vec(wild_number(), 0..7);
    (0..9, 0..7usize, numbers(), numbers(), [wild_number(), wild_number()]).prop_map(|(kind, series, xs, ys, at)| {
        let ink = Ink::Series(series);
        let points: Vec<Point> = xs.iter().zip(&ys).map(|(x, y)| [*x, *y]).collect();
        let layer = match kind {
            0 | 1 => Layer::line(ink, points),
            2 => Layer::markers(ink, Marker::Data, points),
            3 => Layer::band(ink, xs.clone(), ys, xs),
            4 => Layer::bars(ink, xs, ys),
            5 => Layer::field(points.into_iter().map(|origin| Arrow { origin, direction: at })),
            6 => Layer::rule(ink, [Position::X, Position::Y][series % 2](at[0]), Some("兎兎".into())),
            7 => Layer::note(ink, at, "a兎"),
            _ => {
                let classes = vec![Class { label: "class".into(), ink, pattern: Pattern::nth(series) }];
                let side = Range::new(at[0], at[1]);
                let indices = vec![Some(0), None, Some(9), Some(0)];
                Layer::cells(Cells { x: side, y: side, columns: xs.len(), rows: ys.len(), indices, classes })
            }
        };
        layer.labelled("layer")
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default() })]

    #[test]
    fn wild_figures_draw_at_every_size(
        x in wild_axis(),
        y in wild_axis(),
        layers in prop::collection::vec(wild_layer(), 0..6),
        glyphs in prop::sample::select(Glyphs::ALL.to_vec()),
        colours in prop::sample::select(vec![Colours::None, Colours::Few, Colours::Many]),
        stacking in prop::sample::select(vec![Stacking::Together, Stacking::BySize, Stacking::Apart]),
        cursor in prop::option::of(wild_number()),
    ) {
        let figure = Figure { title: String::new(), x, y, layers, stacking: Some(stacking), cursor };
        for (range, axis) in figure.ranges().into_iter().zip([&figure.x, &figure.y]) {
            prop_assert!(range.low < range.high && axis.scale.shows(range.low) && axis.scale.shows(range.high));
        }
        for (width, height) in (0..=10).chain([26, 61]).flat_map(|width| (0..=8).chain([20]).map(move |height| (width, height))) {
            let drawing = draw(&figure, width, height, DrawOptions { glyphs, colours }, Borders::default());
            prop_assert_eq!(cells(&drawing).count(), usize::from(width * height));
            for row in drawing.rows() {
                let line: String = row.iter().filter(|cell| !cell.is_covered()).map(|cell| cell.symbol).collect();
                prop_assert_eq!(line.width(), usize::from(width));
                prop_assert!(glyphs != Glyphs::Ascii || line.replace(['兎', '…'], "").is_ascii());
            }
        }
        let svg = to_svg(&[figure]);
        prop_assert!(!svg.contains("NaN") && !svg.contains("inf"));
    }

    #[test]
    fn tick_labels_never_repeat_and_name_their_places(axis in wild_axis(), wanted in 0..12usize) {
        let range = axis.range_or(|_| ());
        let ticks = ticks::ticks(range, axis.scale, ticks::Notation::Compact, wanted, |_| true);
        prop_assert!(ticks.len() >= 2);
        prop_assert!(ticks.windows(2).all(|pair| pair[0].fraction < pair[1].fraction && pair[0].label != pair[1].label));
        for tick in ticks {
            let value: f64 = tick.label.replace('k', "e3").replace('M', "e6").parse().unwrap();
            prop_assert!((range.fraction(value, axis.scale) - tick.fraction).abs() < 1e-3);
        }
    }
}
