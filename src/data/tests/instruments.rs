//! Exports of plate readers, written after the layouts of their makers' programs. Well B2 holds the counts.

use super::*;

const SECONDS: [f64; 6] = [0.0, 900.1, 1800.0, 2701.0, 3600.2, 4500.0];
const HOURS: [f64; 6] = [0.0, 0.25, 0.5, 0.75, 1.0, 1.25];
const DAYS_LONG: [f64; 6] = [0.0, 8.0, 16.0, 24.0, 32.0, 40.0];

const TECAN_ROWS: &str = "\
Application: Tecan i-control,,,,\"Tecan i-control , 2.0.10.0\",,
Device: infinite 200Pro,,,,Serial number: 1234567890,,
,,,,,,
Date:,14.03.2024,,,,,
Time:,9:14:22,,,,,
,,,,,,
System,,,,LAB-PC,,
Plate,,,,Greiner 96 Flat Bottom,,
Target Temperature: 30 °C,,,,,,
Shaking (Orbital) Duration:,,,,10,s,
<>,1,2,3,4,,
A,0.04,0.04,0.05,0.04,,
B,0.04,0.05,0.06,0.07,,
,,,,,,
Label: OD600,,,,,,
Kinetic Cycles,,,,6,,
Interval Time,,,,00:15:00,,
Mode,,,,Absorbance,,
Wavelength,,,,600,nm,
Number of Flashes,,,,25,,
Start Time:,14.03.2024 9:14:30,,,,,
,,,,,,
Cycle Nr.,1,2,3,4,5,6
Time [s],0,900.1,1800,2701,3600.2,4500
Temp. [°C],29.8,30.1,30,30.2,30,30.1
A1,5,5,6,5,6,5
B2,11,22,41,80,150,290
D1,12,24,45,OVER,OVER,OVER
,,,,,,
End Time:,14.03.2024 10:30:02,,,,,
,,,,,,
Label: GFP,,,,,,
Mode,,,,Fluorescence Top Reading,,
Gain,,,,100,Manual,
Start Time:,14.03.2024 9:14:30,,,,,
,,,,,,
Cycle Nr.,1,2,3,4,5,6
Time [s],31,931,1831,2732,3631,4531
Temp. [°C],29.8,30.1,30,30.2,30,30.1
A1,700,710,705,700,702,701
B2,1100,2200,4100,8000,15000,29000
D1,900,950,990,1200,1400,1900
,,,,,,
End Time:,14.03.2024 10:30:02,,,,,
";

const TECAN_COLUMNS: &str = "\
Method name: growth;;;;
Application: SparkControl;;;;V3.1
Date:;;;;2024-03-14
;;;;
Mode;Absorbance;;;
Name;OD600;;;
Measurement wavelength;;;600;nm
;;;;
OD600;;;;
Cycle Nr.;Time [s];Temp. [°C];A1;B2
1;0;29,8;5;11
2;900,1;30,1;5;22
3;1800;30;6;41
4;2701;30,2;5;80
5;3600,2;30;6;150
6;4500;30,1;5;290
;;;;
End Time;;;;2024-03-14 10:30:02
";

const TECAN_WELL_BY_WELL: &str = "\
Cycles / Well
A1,1,2,3,4,5,6
Time [s],0,900.1,1800,2701,3600.2,4500
Temp. [°C],29.8,30.1,30,30.2,30,30.1
Mean,5,5,6,5,6,5
StDev,1,1,2,1,1,1

Cycles / Well
B2,1,2,3,4,5,6
Time [s],0,900.1,1800,2701,3600.2,4500
Temp. [°C],29.8,30.1,30,30.2,30,30.1
Mean,11,22,41,80,150,290
StDev,1,2,4,8,15,29
";

const MAGELLAN: &str = "\
\t0s\t900.1s\t1800s\t2701s\t3600.2s\t4500s
\t29.8 °C\t30.1 °C\t30.0 °C\t30.2 °C\t30.0 °C\t30.1 °C
A1\t5\t5\t6\t5\t6\t5
B2\t11\t22\t41\t80\t150\t290
Date of measurement: 2024-03-14/Time of measurement: 09:14:30
growth.mth
";

const BIOTEK: &str = "
Software Version\t3.11.19

Experiment File Path:\tC:\\Data\\growth.xpt
Plate Number\tPlate 1
Date\t3/14/2024
Time\t9:14:22 AM
Reader Type:\tSynergy H1

Procedure Details

Plate Type\t96 WELL PLATE
Set Temperature\tSetpoint 30°C
Start Kinetic\tRuntime 48:00:00 (HH:MM:SS), Interval 8:00:00, 7 Reads
    Read\tAbsorbance Endpoint
\tWavelengths:  600
End Kinetic

Layout
\t1\t2\t3
A\tBLK\tSPL1\tSPL2\tWell ID
B\tBLK\tSPL3\tSPL4\tWell ID

600

Time\tT° 600\tA1\tB2\tH1
0:00:00\t30.0\t5\t11\t7
8:00:00\t30.1\t5\t22\t9
16:00:00\t30.0\t6\t41\t12
24:00:00\t30.0\t5\t80\t?????
32:00:00\t29.9\t6\t150\tOVRFLW
40:00:00\t30.0\t5\t290\tOVRFLW
0:00:00

GFP:485,528

Time\tT° GFP:485,528\tA1\tB2\tH1
0:00:41\t30.0\t700\t1100\t800
8:00:41\t30.1\t710\t2200\t900
16:00:41\t30.0\t705\t4100\t950

Results
\t1\t2\t3
A\t0.011\t1.502\t1.498\tMax V [600]
\t0.210\t0.998\t0.997\tR-Squared [600]
\t2:00:00\t20:00:00\t20:00:00\tt at Max V [600]
B\t0.012\t1.611\t1.587\tMax V [600]
";

const BMG_ROWS: &str = "\
User: USER,Path: C:\\Program Files (x86)\\BMG\\Data\\,Test run no.: 17,,,,,,
Test name: growth,Date: 14/03/2024,Time: 09:14:22,,,,,,

Absorbance,,,,,,,,

Well Row,Well Col,Content,Raw Data (600),Raw Data (600),Raw Data (600),Raw Data (600),Raw Data (600),Raw Data (600)
,,Time,0 h ,0 h 15 min,0 h 30 min,0 h 45 min,0 h 60 min,1 h 15 min
A,1,Blank B,5,5,6,5,6,5
B,2,Sample X1,11,22,41,80,150,290
";

const BMG_TWO_READS: &str = "\
Well,Content,Raw Data (600),Raw Data (600),Raw Data (600),Raw Data (600),Raw Data (600),Raw Data (600),Blank corrected,Blank corrected,Blank corrected
,Time [h],0,0.25,0.5,0.75,1,1.25,0,0.25,0.5
A01,Blank B,5,5,6,5,6,5,0,0,0
B02,Sample X1,11,22,41,80,150,290,6,17,35
";

const BMG_COLUMNS: &str = "\
Test name: growth,,,

Well,,A01,B02
Content,Time,Blank B,Sample X1
Raw Data (600),0 h ,5,11
Raw Data (600),0 h 15 min,5,22
Raw Data (600),0 h 30 min,6,41
Raw Data (600),0 h 45 min,5,80
Raw Data (600),1 h ,6,150
Raw Data (600),1 h 15 min,5,290
";

const BMG_TITLED_TIMES: &str = "\
Well,Content,Raw Data (600) 1 - 0 h,Raw Data (600) 2 - 0 h 15 min,Raw Data (600) 3 - 0 h 30 min,Raw Data (600) 4 - 0 h 45 min,Raw Data (600) 5 - 1 h,Raw Data (600) 6 - 1 h 15 min
A01,Blank B,5,5,6,5,6,5
B02,Sample X1,11,22,41,80,150,290
";

const BIOSCREEN: &str = "\
Time,Blank,101,102,103,104,105,106,107
00:00:00,0,5,11,5,5,5,5,5
08:00:00,0,5,22,6,6,6,6,5
16:00:00,0,6,41,7,7,7,7,5
24:00:00,0,5,80,8,8,8,8,5
32:00:00,0,6,150,9,9,9,9,5
40:00:00,0,5,290,9,9,9,9,5
";

const BIOSCREEN_LABELLED: &str = "\
Label,Blank,wt,mut
Info,,LB,LB
Time,Well 101,Well 102,Well 103
00:00:00,5,11,7
08:00:00,5,22,8
16:00:00,6,41,9
24:00:00,5,80,9
32:00:00,6,150,9
40:00:00,5,290,9
";

const SOFTMAX: &str = "\
##BLOCKS= 1
Plate:\tPlate1\t1.3\tTimeFormat\tKinetic\tAbsorbance\tRaw\tFALSE\t6\t4500\t900
Time\tTemperature(¡C)\tA1\tB2
0:00\t30.0\t5\t11
15:00\t30.0\t5\t22
30:00\t30.1\t6\t41
45:00\t30.0\t5\t80
1:00:00\t30.0\t6\t150
1:15:00\t30.0\t5\t290

~End
";

pub const EXPORTS: [&str; 12] = [
    TECAN_ROWS,
    TECAN_COLUMNS,
    TECAN_WELL_BY_WELL,
    MAGELLAN,
    BIOTEK,
    BMG_ROWS,
    BMG_TWO_READS,
    BMG_COLUMNS,
    BMG_TITLED_TIMES,
    BIOSCREEN,
    BIOSCREEN_LABELLED,
    SOFTMAX,
];

/// One picture of the plate for each time, under the caption that `caption` gives it.
fn plates(caption: impl Fn(usize) -> String) -> String {
    let plate = |(index, count): (usize, &f64)| format!("{}\n,1,2,3\nA,5,6,5\nB,7,{count},8\n\n", caption(index));
    COUNTS.iter().enumerate().map(plate).collect()
}

#[test]
fn every_export_gives_its_well() {
    let well = "--map P=B2";
    let double_spaced = BMG_ROWS.replace('\n', "\n\n");
    let timed_rows = "Well,Time,0 h,0 h 15 min,0 h 30 min,0 h 45 min,1 h,1 h 15 min\nA1,Time,5,5,6,5,6,5\nB2,Time,11,22,41,80,150,290\n";
    let captioned = plates(|index| format!("Cycle {} (0 h {} min)", index + 1, 15 * index));
    let stamped = plates(|index| format!("Cycle Nr.,{}\nTime [s],{}\nTemp. [°C],30", index + 1, SECONDS[index]));
    assert_counts(&[
        (TECAN_ROWS, well, SECONDS, "!--block 2"),
        (TECAN_ROWS, "--map P=B2 | --block 1", SECONDS, "`OD600`"),
        (
            TECAN_ROWS,
            "--map P=B2 | --where block=OD600 | --time Cycle Nr.",
            [1.0, 2.0, 3.0, 4.0, 5.0, 6.0],
            "`Cycle Nr.`",
        ),
        (TECAN_ROWS, "--map P=B2 | --cells A23:G28", SECONDS, "in seconds"),
        (TECAN_COLUMNS, well, SECONDS, "in seconds"),
        (TECAN_WELL_BY_WELL, "--map P=Mean | --block 2", SECONDS, "`B2`"),
        (MAGELLAN, well, SECONDS, "in seconds"),
        (BIOTEK, well, DAYS_LONG, "!`GFP:485,528`"),
        (BMG_ROWS, well, HOURS, "in hours"),
        (BMG_ROWS, "--map P=Sample X1", HOURS, "in hours"),
        (timed_rows, well, HOURS, "in hours"),
        (&double_spaced, well, HOURS, "in hours"),
        (BMG_TWO_READS, well, HOURS, "!`Blank corrected`"),
        (BMG_COLUMNS, well, HOURS, "in hours"),
        (BMG_COLUMNS, "--map P=Sample X1", HOURS, "in hours"),
        (BMG_TITLED_TIMES, well, HOURS, "in hours"),
        (BIOSCREEN, "--map P=102", DAYS_LONG, "in hours"),
        (BIOSCREEN_LABELLED, "--map P=Well 102", DAYS_LONG, "in hours"),
        (SOFTMAX, well, HOURS.map(|hours| 60.0 * hours), "minutes:seconds"),
        (&captioned, well, HOURS, "plate is one time"),
        (&stamped, well, SECONDS, "in seconds"),
    ]);
}

#[test]
fn a_plate_is_its_wells_and_nothing_else() {
    let run = "Cycle Nr.,1,2,3,4,5,6\nTime [s],0,9,18,27,36,45\nA1,5,5,6,5,6,5\nB2,11,22,41,80,150,290\n";
    let close_under_a_map = format!("<>,1,2,3,4,5,6\nA,1,1,1,1,1,1\nB,2,2,2,2,2,2\n{run}");
    for (file, wells) in [
        (close_under_a_map.as_str(), "A1 B2"),
        (TECAN_ROWS, "A1 B2 D1"),
        (TECAN_COLUMNS, "A1 B2"),
        (MAGELLAN, "A1 B2"),
        (BIOTEK, "A1 B2 H1"),
        (BMG_ROWS, "A1 B2"),
        (BMG_TWO_READS, "A01 B02"),
        (BMG_COLUMNS, "A01 B02"),
        (BIOSCREEN, "101 102 103 104 105 106 107"),
        (SOFTMAX, "A1 B2"),
    ] {
        let read = observe(file, &model("N; !od; r, blank"), "--by columns")
            .unwrap_or_else(|error| panic!("{wells}: {error}"));
        assert_eq!(read.experiments.join(" "), wells);
        assert!(read.series.iter().all(|series| series.tie() == Tie::Expression("od")), "{wells}");
        assert_eq!(read.experiment(1).series[0].points.iter().map(|point| point.value).collect::<Vec<_>>(), COUNTS);
    }
}

#[test]
fn a_plate_is_not_pooled_unasked() {
    for file in [TECAN_ROWS, TECAN_COLUMNS, BIOTEK, MAGELLAN, BIOSCREEN] {
        assert_refused(observe(file, &one_state(), ""), &["--by"]);
    }
}

#[test]
fn other_reads_are_there_by_number_and_as_experiments() {
    for file in [TECAN_ROWS, BIOTEK] {
        assert_eq!(observe(file, &one_state(), "--map P=B2 | --block 2").unwrap().series[0].points[0].value, 1100.0);
        assert_refused(observe(file, &one_state(), "--block 3"), &["no table 3", "GFP"]);
    }
    assert_eq!(observe(TECAN_ROWS, &one_state(), "--map P=B2 | --by block").unwrap().experiments, ["OD600", "GFP"]);
    let wells = observe(TECAN_WELL_BY_WELL, &one_state(), "--map P=Mean | --sd P=StDev | --by block").unwrap();
    assert_eq!((wells.experiments.join(" "), wells.series[1].points[5].sd), ("A1 B2".into(), 29.0));
    let split = "Time,A1,A2\n0,1,2\n1,3,4\n\nTime,B1,B2\n0,5,6\n1,7,8\n";
    assert_refused(observe(split, &one_state(), "--map P=B2"), &["--block 2"]);
}

#[test]
fn readings_out_of_range_are_counted() {
    let read = observe(TECAN_ROWS, &one_state(), "--map P=D1 | --block 1").unwrap();
    assert!(said(&read).contains("3 values, 3 gaps"));
    assert_warns(&read, "out of range");
}

#[test]
fn the_temperature_can_drive_every_well() {
    for file in [TECAN_ROWS, TECAN_COLUMNS] {
        let read = observe(file, &model("N; ; T"), "--by columns | --input T=Temp. [°C]").unwrap();
        assert_eq!(read.inputs.len(), read.experiments.len());
        assert!(read.inputs.iter().all(|input| input.points.len() == 6 && input.at(900.1) == 30.1));
    }
}
