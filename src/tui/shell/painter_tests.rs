//! The painter's bytes, replayed on an independent terminal emulator.

use std::num::NonZeroU16;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use ratatui::style::{Modifier, Style};
use ratatui::symbols::Marker;
use ratatui::widgets::canvas::{Canvas, Points};
use ratatui::widgets::{Block, Widget};

use super::super::theme_files::load_theme;
use super::*;

const DEPTHS: [Depth; 4] = [Depth::True, Depth::Ansi256, Depth::Ansi16, Depth::None];

fn emulator(area: Rect) -> vt100::Parser {
    vt100::Parser::new(NonZeroU16::new(area.height).unwrap(), NonZeroU16::new(area.width).unwrap(), 0)
}

fn pick<T: Copy>(random: &mut Random, choices: &[T]) -> T {
    choices[random.random_range(0..choices.len())]
}

/// Writes a run of one symbol, or wipes the rest of a row. Wide characters keep to even columns, so they stay whole.
fn scribble(buffer: &mut Buffer, random: &mut Random) {
    let colors =
        [Color::Reset, Color::Reset, Color::Red, Color::LightBlue, Color::Indexed(108), Color::Rgb(9, 99, 199)];
    let attributes = [Modifier::empty(), Modifier::BOLD, Modifier::DIM, Modifier::REVERSED, Modifier::UNDERLINED];
    let style = Style::new().fg(pick(random, &colors)).bg(pick(random, &colors[..4]));
    let style = style.add_modifier(pick(random, &attributes) | pick(random, &[Modifier::empty(), Modifier::ITALIC]));
    let x = 2 * random.random_range(0..buffer.area.width / 2);
    let y = random.random_range(0..buffer.area.height);
    match pick(random, &["ab", "a ", "  ", "⣿⠁", " ж", "狼", "e\u{301}x", ""]) {
        "" => (x..buffer.area.width).for_each(|x| buffer[(x, y)].reset()),
        pair => {
            let repeats = random.random_range(1..5);
            (x..buffer.area.width).take(2 * repeats).for_each(|x| buffer[(x, y)].reset());
            buffer.set_string(x, y, pair.repeat(repeats), style);
        }
    }
}

fn assert_shows(screen: &vt100::Screen, buffer: &Buffer, depth: Depth) {
    let color = |color| match depth.reduce(color) {
        Color::Indexed(index) => vt100::Color::Idx(index),
        Color::Rgb(red, green, blue) => vt100::Color::Rgb(red, green, blue),
        _ => vt100::Color::Default,
    };
    for place in buffer.area.positions() {
        let wanted = &buffer[place];
        let shown = screen.cell(place.y, place.x).unwrap();
        let has = |attribute| wanted.modifier.contains(attribute);
        assert_eq!(shown.contents().trim(), wanted.symbol().trim(), "{place}");
        let covered = place.x > 0 && buffer[(place.x - 1, place.y)].symbol() == "狼";
        assert_eq!(shown.is_wide_continuation(), covered, "{place}");
        if covered {
            continue;
        }
        assert_eq!(shown.bgcolor(), color(wanted.bg), "{place}");
        assert_eq!((shown.inverse(), shown.underline()), (has(Modifier::REVERSED), has(Modifier::UNDERLINED)));
        if wanted.symbol() != " " || shown.inverse() || shown.underline() {
            assert_eq!(shown.fgcolor(), color(wanted.fg), "{place}");
            let attributes = [Modifier::BOLD, Modifier::DIM, Modifier::ITALIC].map(has);
            assert_eq!([shown.bold(), shown.dim(), shown.italic()], attributes, "{place}");
        }
    }
}

#[test]
fn the_terminal_shows_every_frame_and_a_repeated_one_costs_nothing() {
    for seed in 0..120 {
        let mut random = Random::seed_from_u64(seed);
        let area = Rect::new(0, 0, 2 * random.random_range(1..14), random.random_range(1..7));
        let depth = pick(&mut random, &DEPTHS);
        let mut painter = Painter::new(depth);
        let mut terminal = emulator(area);
        let mut buffer = Buffer::empty(area);
        terminal.process(b"\x1b[7;31mleft over");
        for _ in 0..25 {
            for _ in 0..random.random_range(0..8) {
                scribble(&mut buffer, &mut random);
            }
            let place = Position::new(random.random_range(0..area.width), random.random_range(0..area.height));
            let cursor = pick(&mut random, &[None, Some(place)]);
            terminal.process(painter.paint(&buffer, cursor, Repertoire::Unicode).as_bytes());
            let screen = terminal.screen();
            assert_shows(screen, &buffer, depth);
            assert_eq!((!screen.hide_cursor()).then(|| screen.cursor_position()), cursor.map(|at| (at.y, at.x)));
            assert_eq!(painter.paint(&buffer, cursor, Repertoire::Unicode), "");
        }
    }
}

#[test]
fn switching_to_ascii_leaves_nothing_else_on_the_screen() {
    let buffer = Buffer::with_lines(["╭狼 α→Ж─╮"]);
    let mut painter = Painter::new(Depth::None);
    let mut terminal = emulator(buffer.area);
    terminal.process(painter.paint(&buffer, None, Repertoire::Unicode).as_bytes());
    let bytes = painter.paint(&buffer, None, Repertoire::Ascii);
    terminal.process(bytes.as_bytes());
    assert!(bytes.is_ascii());
    assert_eq!(terminal.screen().contents(), "+?  a>Z-+");
}

#[test]
fn signs_are_spelled_out_in_ascii_and_borders_stay_in_place() {
    let cases = [
        ("│r 0.48  ±0.035   │x", "|r 0.48  +/-0.035 |x"),
        ("│r 0.48    ±0.035│x", "|r 0.48  +/-0.035|x"),
        ("│0.48 ± 0.03│", "|0.48 +-0.03|"),
        ("│1±2 3±4    │", "|1+/-2 3+/-4|"),
        ("│x≤∞     │", "|x<=inf  |"),
        ("│1±2│", "|1~2|"),
    ];
    for (drawn, shown) in cases {
        let buffer = Buffer::with_lines([drawn]);
        let mut terminal = emulator(buffer.area);
        terminal.process(Painter::new(Depth::None).paint(&buffer, None, Repertoire::Ascii).as_bytes());
        assert_eq!(terminal.screen().contents(), shown);
    }
}

#[test]
fn emoji_of_disputed_width_leave_nothing_stale() {
    let mut painter = Painter::new(Depth::None);
    let before = Buffer::with_lines(["abcdefg"]);
    let mut terminal = emulator(before.area);
    for buffer in [before, Buffer::with_lines(["❤\u{fe0f}c👩\u{200d}🔬fg"])] {
        terminal.process(painter.paint(&buffer, None, Repertoire::Unicode).as_bytes());
    }
    assert_eq!(terminal.screen().contents(), "❤ c👩fg");
}

#[test]
fn control_characters_and_halves_of_wide_ones_become_blanks() {
    let mut buffer = Buffer::empty(Rect::new(0, 0, 5, 1));
    for (x, symbol) in (0..).zip(["\x1b[2J", "狼", "│", "", "狼"]) {
        buffer[(x, 0)].set_symbol(symbol);
    }
    assert_eq!(Painter::new(Depth::True).paint(&buffer, None, Repertoire::Unicode), "\x1b[?25l\x1b[m\x1b[2J\x1b[1;3H│");
}

#[test]
fn a_screen_without_cells_is_survived() {
    let mut painter = Painter::new(Depth::True);
    for (width, height) in [(0, 0), (0, 5), (5, 0)] {
        let bytes =
            painter.paint(&Buffer::empty(Rect::new(0, 0, width, height)), Some(Position::ORIGIN), Repertoire::Ascii);
        assert!(bytes.ends_with("\x1b[2J"));
    }
}

/// Two plots that fill 120x36, each with two curves of three cycles.
fn plots(phase: f64, theme: &str) -> Buffer {
    let theme = load_theme(theme, None).unwrap();
    let mut buffer = Buffer::empty(Rect::new(0, 0, 120, 36));
    for y in [0, 18] {
        let canvas = Canvas::default().block(Block::bordered()).marker(Marker::Braille);
        let canvas = canvas.x_bounds([0.0, 19.0]).y_bounds([-1.0, 1.0]).paint(|context| {
            for (shift, style) in [0.0, 1.5].into_iter().zip(&theme.series) {
                let times = (0..1900).map(|step| f64::from(step) / 100.0);
                let curve: Vec<_> = times.map(|time| (time, (time + shift + phase).sin())).collect();
                context.draw(&Points { coords: &curve, color: style.fg.unwrap() });
            }
        });
        canvas.render(Rect::new(0, y, 120, 18), &mut buffer);
    }
    theme.underlay(&mut buffer);
    buffer
}

#[test]
fn moving_four_curves_across_the_whole_screen_fits_the_budget() {
    for (theme, depth) in [("terminal", Depth::Ansi16), ("dark", Depth::Ansi256), ("dark", Depth::True)] {
        let mut painter = Painter::new(depth);
        painter.paint(&plots(0.0, theme), None, Repertoire::Unicode);
        let bytes = painter.paint(&plots(0.3, theme), None, Repertoire::Unicode).len();
        println!("{theme} at {depth:?}: {bytes} bytes");
        assert!((1000..=8000).contains(&bytes), "{theme} at {depth:?}: {bytes} bytes");
    }
}
