//! Times, units and names as people type them into sheets and flags.

use serde_json::json;

use super::command::{answer, dioid};

/// Writes a model, so that standard input is free for its dates.
fn saved(name: &str, content: &str) -> String {
    let path = format!("{}/typing-{name}.csv", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, content).unwrap();
    format!("\"{path}\"")
}

const OVEN: &str =
    "place,from,to,tokens,min (min),max (min)\noven,load,unload,0,20,25\ndoor,unload,load,1,5,";

#[test]
fn a_log_says_whether_its_clock_has_hours() {
    let check = format!("ptime {} --check -", saved("oven", OVEN));
    let log = |title: &str| format!("event,{title}\nload,08:00\nunload,08:22");
    let unclear = dioid(&check, &log("time"));
    assert!(unclear.status == 2 && unclear.errors.contains("(hh:mm)"), "{}", unclear.errors);
    for (title, status) in [("time (hh:mm)", 0), ("time (hh:mm:ss)", 0), ("time (mm:ss)", 1)] {
        answer(&check, &log(title), status);
    }
    for day in ["", "2026-03-01 "] {
        let late = format!("event,time\nload,{day}08:00:00\nunload,{day}09:30:00");
        assert_eq!(answer(&format!("{check} --until 10:00"), &late, 1)["until"], "600");
    }
}

#[test]
fn flags_take_times_with_units() {
    for period in ["30", "1800s", "0:30:00"] {
        let found = answer(&format!("ptime - --period {period} --fix load=08:00:00"), OVEN, 0);
        assert_eq!([&found["period"], &found["start"]["load"]], ["30", "480"]);
    }
    assert_eq!(answer("repair - --period 0.4h", OVEN, 0)["total"], "1");
    assert_eq!(
        answer("latency - load unload --period 1h", &OVEN.replace(",25", ","), 0)["period"],
        "60"
    );
    assert!(dioid("ptime - --period 0:30", OVEN).errors.contains("hours or minutes"));
    let bare = OVEN.replace(" (min)", "");
    assert!(dioid("ptime - --period 30s", &bare).errors.contains("the model has none"));
}

#[test]
fn a_hoists_speed_and_positions_are_converted() {
    let line = |position: &str, step: u32, speed: &str, value: &str| {
        let titles = format!("station,min (s),max (s),move (s),position{position},speed{speed}");
        format!("{titles}\nload,,,15,0,{value}\nbath,120,240,15,{step},\nexit,,,,{},", 2 * step)
    };
    for same in [
        line("", 3, "", "0.5"),
        line(" (m)", 3, " (m/min)", "30"),
        line(" [mm]", 3000, " (m per s)", "0.5"),
        line(" (in)", 36, " (ft/s)", "0.5"),
        line(" (tanks)", 1, " (tanks/min)", "10"),
        line(" (ms)", 6000, "", ""),
        line("（ｍ）", 3, "（m/min）", "30"),
        line("", 300, "", "30").replacen('\n', "\n,s,s,[s],cm,m/min\n", 1),
    ] {
        assert_eq!(answer("hoist -", &same, 0)["period"], "162", "{same}");
    }
    for unclear in [line(" (tanks)", 1, " (m/s)", "1"), line(" (m)", 3, " (knots)", "1")] {
        let run = dioid("hoist -", &unclear);
        assert!(run.status == 2 && run.errors.contains("line 1"), "{}", run.errors);
    }
}

#[test]
fn a_name_in_a_list_may_hold_a_comma() {
    let line = "station,min,max,move,position\nload,,,1,0\n\"rinse, cold\",5,9,1,1\nexit,,,,2";
    let found = answer("hoist - --order \"load,rinse, cold\"", line, 0);
    assert_eq!(found["order"], json!(["load", "rinse, cold"]));
}

#[test]
fn a_mode_that_looks_like_a_slip_is_warned_of() {
    let errors = |mode: &str| {
        let ovens = "oven,white,load,unload,0,20\noven,rye,load,unload,0,40";
        let doors = format!("door,white,unload,load,1,5\ndoor,{mode},unload,load,1,5");
        let sheet = format!("place,mode,from,to,tokens,min\n{ovens}\n{doors}");
        dioid("ptime - --modes white,rye", &sheet).errors
    };
    for slip in ["all", "Rye", "rey"] {
        assert!(errors(slip).contains("`door` has no time window in the mode `rye`"), "{slip}");
    }
    assert_eq!([errors("rye"), errors("spelt")], ["", ""]);
}

#[test]
fn due_dates_that_are_read_from_the_bottom_say_so() {
    let errors = |due: &str| dioid("just-in-time examples/models/frames.csv -", due).errors;
    assert!(errors("ship\n120\n60").contains("the last row is taken as the first"));
    assert_eq!(errors("firing,ship\n2,120\n1,60"), "");
}

#[test]
fn an_event_in_another_script_is_no_slip_of_a_name() {
    let check = format!("ptime {} --check -", saved("script", OVEN));
    let run = dioid(&check, "event,time\nload,1\n安全门已打开了吗,2");
    assert!(run.status == 0 && run.errors.contains("1 row is ignored"), "{}", run.errors);
}
