use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::tui::shell::key::Key;

/// A decoder on a line with a clock of its own, driven as the loop drives it.
struct Line {
    decoder: Decoder,
    now: Instant,
    events: Vec<String>,
}

impl Line {
    fn new(dialect: Dialect) -> Self {
        Self { decoder: Decoder::new(dialect), now: Instant::now(), events: Vec::new() }
    }

    fn send(&mut self, piece: &[u8]) {
        self.events.extend(self.decoder.feed(piece, self.now).into_iter().map(name));
    }

    fn wait(&mut self, milliseconds: u64) {
        self.now += Duration::from_millis(milliseconds);
        for turn in 0.. {
            if self.decoder.deadline(false).is_none_or(|deadline| deadline > self.now) {
                return;
            }
            assert!(turn < 2, "a deadline that stays would spin the loop");
            self.events.extend(self.decoder.expire().into_iter().map(name));
        }
    }

    /// The events without an Esc that acted early, or word of a stall.
    fn finish_leniently(mut self) -> Vec<String> {
        self.wait(10_000);
        self.events.retain(|event| !["Esc", "Stalled", "Left"].contains(&event.as_str()));
        self.events
    }
}

fn name(decoded: Decoded) -> String {
    match decoded {
        Decoded::Input(Input::Key(event)) => Key::from(event).to_string(),
        Decoded::Input(Input::Paste(text)) => format!("<{text}>"),
        Decoded::Input(Input::Mouse(event)) => format!("{:?}@{},{}", event.kind, event.column, event.row),
        Decoded::Receipt => "receipt".into(),
        Decoded::Background([red, green, blue]) => format!("background:{red:02x}{green:02x}{blue:02x}"),
        Decoded::Paste(trouble) => format!("{trouble:?}"),
    }
}

/// `script` is pieces with the milliseconds between them, as `\x1b|30|[D`.
fn play(script: &str) -> String {
    let mut line = Line::new(Dialect::Common);
    for (index, part) in script.split('|').enumerate() {
        if index % 2 == 0 { line.send(part.as_bytes()) } else { line.wait(part.parse().unwrap()) }
    }
    line.wait(10_000);
    line.events.join(" ")
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (script, events) in cases {
        assert_eq!(play(script), *events, "{script:?}");
    }
}

#[derive(Clone, serde::Deserialize)]
struct Recorded {
    _action: String,
    bytes: String,
    event: String,
}

impl Recorded {
    /// With a pause in it, an Esc and a whole key are two keys, whichever terminal sent them.
    fn is_esc_and_key(&self) -> bool {
        self.bytes.starts_with("\x1b\x1b") || self.bytes == "\x1b\t"
    }
}

fn recordings() -> [(Dialect, Vec<Recorded>); 4] {
    let read = |text: &str| text.parse::<toml::Table>().unwrap()["input"].clone().try_into().unwrap();
    [
        (Dialect::Common, read(include_str!("../../../../tests/fixtures/keys/xterm.toml"))),
        (Dialect::Rxvt, read(include_str!("../../../../tests/fixtures/keys/rxvt.toml"))),
        (Dialect::Common, read(include_str!("../../../../tests/fixtures/keys/tmux.toml"))),
        (Dialect::LinuxConsole, read(include_str!("../../../../tests/fixtures/keys/linux.toml"))),
    ]
}

fn events_of(input: &[Recorded]) -> Vec<String> {
    input.iter().map(|entry| entry.event.clone()).filter(|event| !event.is_empty()).collect()
}

#[test]
fn recorded_input_cut_at_random_places_gives_the_same_events() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(13);
    for (dialect, mut input) in recordings() {
        // tmux sends the keypad's Enter as a line feed, which would pair up with a Return before it.
        input.retain(|entry| entry.bytes != "\n");
        for round in 0..300 {
            let is_rough = round % 2 == 1;
            let mut input = input.clone();
            input.retain(|entry| !(is_rough && entry.is_esc_and_key()));
            input.shuffle(&mut random);
            let bytes: Vec<u8> = input.iter().flat_map(|entry| entry.bytes.bytes()).collect();
            let longest_piece = [1, 3, 20][round % 3];
            let mut line = Line::new(dialect);
            let mut rest = bytes.as_slice();
            while !rest.is_empty() {
                let piece;
                (piece, rest) = rest.split_at(random.random_range(1..=longest_piece).min(rest.len()));
                line.send(piece);
                line.wait(random.random_range(0..if is_rough { 240 } else { 50 }));
            }
            let events = if is_rough { line.finish_leniently() } else { line.events };
            assert_eq!(events, events_of(&input), "{dialect:?}, round {round}");
        }
    }
}

#[test]
fn a_long_stall_at_any_place_loses_nothing_and_adds_at_most_an_esc() {
    for (dialect, input) in recordings() {
        for entry in input.iter().filter(|entry| !entry.is_esc_and_key()) {
            for cut in 1..entry.bytes.len() {
                let (head, tail) = entry.bytes.as_bytes().split_at(cut);
                let mut line = Line::new(dialect);
                line.send(head);
                line.wait(3400);
                line.send(tail);
                assert_eq!(line.finish_leniently(), events_of(std::slice::from_ref(entry)), "{head:?} {tail:?}");
            }
        }
    }
}

#[test]
fn unknown_sequences_do_nothing() {
    let unknown = [
        "\x1bOE",
        "\x1bOk",
        "\x1bOq",
        "\x1bO2j",
        "\x1b[z",
        "\x1b[I",
        "\x1b[O",
        "\x1b[P",
        "\x1b[99~",
        "\x1b[12;40R",
        "\x1b[?2004;1$y",
        "\x1b[>0;276;0c",
        "\x1b[?1u",
        "\x1b[113;1:3u",
        "\x1b[57399u",
        "\x1b[32;1;1M",
        "\x1b[1;9C",
        "\x1b[?10n",
        "\x1b[2 q",
        "\x1b[[Z",
        "\x1b]52;c;cXVpdA==\x07",
        "\x1b]lтитул\x1b\\",
        "\x1b_Gi=1;OK\x1b\\",
        "\x1b^quit\x1b\\",
        "\x1bXquit\x1b\\",
        "\x1b[201~",
    ];
    for sequence in unknown {
        assert_eq!(play(&format!("{sequence}q")), "q", "{sequence:?}");
        assert_eq!(play(&format!("\x1b|100|{}|0|q", &sequence[1..])), "Esc q", "{sequence:?}");
    }
    assert_eq!(play(&format!("\x1b[{}1;5Cq", "0".repeat(10_000))), "q");
}

#[test]
fn cut_sequences_keep_their_meaning() {
    check(&[
        ("\x1b|30|[D", "←"),
        ("\x1b|49|[0n", "receipt"),
        ("\x1b|40|[200~year,hare\r1,2\x1b[201~", "<year,hare\n1,2>"),
        ("\x1b|100|[|100|D", "Esc ←"),
        ("\x1b|100|[D|900|\x1b|100|[D", "Esc ← ←"),
        ("\x1b|100|[|2000|200~q\x1b[201~", "Esc [ <q>"),
        ("\r|10|\n\n", "⏎ ⏎"),
        ("\x1bO5C\x1b[1082;5u\x1b[27;5;114~", "Ctrl-→ Ctrl-К Ctrl-R"),
        ("\x1b]11;rgba:1b1b/1e/f/ffff\x07", "background:1b1eff"),
    ]);
}

#[test]
fn keys_typed_after_esc_are_keys() {
    check(&[
        ("\x1b", "Esc"),
        ("\x1bq\x1b\x1b\x1b[C\x1b", "Esc q Esc Esc → Esc"),
        ("\x1b|200|[", "Esc ["),
        ("\x1b|200|O|500|D", "Esc O D"),
        ("\x1b|200|]|150|]|150|f", "Esc ] ] f"),
        ("\x1b|200|[|150|[|150|f", "Esc [ [ f"),
        ("\x1b|200|]|150|3", "Esc ] 3"),
        ("\x1b|200|O\r", "Esc O ⏎"),
        ("\x1b|2000|[|50|f", "Esc [ f"),
        ("\x1b|200|[|600|:f", "Esc [ : f"),
        // Alt with an introducer does nothing, and does not take the next key with it.
        ("\x1b[|1000|q", "q"),
        ("\x1b]|1000|q", "q"),
        ("\x1b[1;\x03", "Ctrl-C"),
        ("\x1b]0;never ends|1000|q", "q"),
    ]);
}

#[test]
fn esc_acts_within_a_blink_unless_an_answer_is_on_its_way() {
    let mut line = Line::new(Dialect::Common);
    line.send(b"\x1b");
    assert_eq!(line.decoder.deadline(false), Some(line.now + Duration::from_millis(50)));
    assert_eq!(line.decoder.deadline(true), Some(line.now + ESCAPE_WAIT_FOR_ANSWER));
    line.wait(50);
    assert_eq!(line.events, ["Esc"]);
    assert_eq!(line.decoder.deadline(false), None);
}

#[test]
fn a_paste_is_whole_or_nothing_and_can_be_left() {
    check(&[
        ("\x1b[200~q\r\n\x1b[Aя\x03\r\x1b[201~q", "<q\n\x1b[Aя\x03\n> q"),
        ("\x1b[200~1,2\r|3400|q,4\x1b[201~", "Stalled <1,2\nq,4>"),
        ("\x1b[200~cut|2000|q|500|q", "Stalled"),
        ("\x1b[200~cut|2000|\x1b|20|q", "Stalled Left q"),
        ("\x1b[200~cut|10|\x1b|300|q", "Left q"),
        ("\x1b[200~cut|2000|\x03", "Stalled Left Ctrl-C"),
        ("\x1b[200~whole|2000|\x1b|2000|[201~", "Stalled Left <whole>"),
        ("\x1b[200~cut|2000|\x1b|500|q,4\r\x1b[201~f", "Stalled Left Left f"),
        ("\x1b[200~cut|2000|\x1b[200~again\x1b[201~", "Stalled <again>"),
    ]);
}

#[test]
fn an_endless_paste_takes_bounded_memory() {
    let mut line = Line::new(Dialect::Common);
    line.send(paste::START);
    (0..65).for_each(|_| line.send(&[b'q'; 1 << 20]));
    line.send(b"\x1b[201~f");
    assert_eq!(line.events, ["TooLong", "f"]);
}

/// `POPDYN_FUZZ_ROUNDS` asks for a longer run.
#[test]
fn after_any_noise_esc_brings_the_keys_back() {
    let rounds = std::env::var("POPDYN_FUZZ_ROUNDS").map_or(20_000, |rounds| rounds.parse().unwrap());
    let scraps: Vec<&str> =
        "\x1b \x1b \x1b[ \x1b[ \x1bO \x1b] \x1bP [ O < ; 1 11;rgb: 4294967296 f/ M ~ $ u \\ \x07 \x03 \r ж \x1b[200~ \x1b[201~"
            .split(' ')
            .collect();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for round in 0..rounds {
        let mut line = Line::new([Dialect::Common, Dialect::Rxvt, Dialect::LinuxConsole][round % 3]);
        let mut noise = Vec::new();
        for _ in 0..random.random_range(1..24) {
            match random.random_range(0..5) {
                0 => noise.push(random.random()),
                _ => noise.extend(scraps.choose(&mut random).unwrap().bytes()),
            }
        }
        for piece in noise.chunks(random.random_range(1..8)) {
            line.send(piece);
            line.wait(*[0, 0, 30, 100, 300, 1000].choose(&mut random).unwrap());
            assert!(line.decoder.pending.len() <= LONGEST_SEQUENCE + 1);
        }
        for key in [b"\x1b", b"q"] {
            line.wait(1000);
            line.send(key);
        }
        assert_eq!(line.events.last().map(String::as_str), Some("q"), "round {round}: {noise:?}");
    }
}
