//! Resources and equipped hoist lines, through their files and commands.

use dioid::format::{Format, Source, write_net};
use serde_json::json;

use super::command::{answer, dioid};

const CELL: &str = "examples/models/robot-cell.toml";

#[test]
fn the_net_of_a_sequence_has_its_period_and_other_commands_warn() {
    let period = &answer(&format!("sequence {CELL}"), "", 0)["period"];
    let net = dioid(&format!("sequence {CELL} -o -"), "").output;
    let ordered = answer("ptime -", &net, 0);
    assert!(ordered["periods"][0] == *period && ordered["warnings"].is_null());
    for command in ["ptime", "throughput", "analyze", "buffers", "repair", "liveness"] {
        let run = dioid(&format!("{command} {CELL}"), "");
        assert!(run.status < 2 && run.errors.contains("`dioid sequence`"), "{command}");
    }
}

#[test]
fn resources_are_kept_or_their_loss_is_told() {
    let net = Source::open(CELL).unwrap().read_net().unwrap();
    let again = |name: &str, format| {
        let written = write_net(&net, format).unwrap();
        (Source::from_text(name, written.text).read_net().unwrap(), written.warnings.join("\n"))
    };
    assert_eq!(again("a.toml", Format::Toml), (net.clone(), String::new()));
    let (table, lost) = again("a.csv", Format::Table);
    assert!(table.resources().len() == net.resources().len() && lost.contains("setup times"));
    assert!(
        again("a.pnml", Format::Pnml).1.contains("resources")
            && again("a.xml", Format::Sdf3).1.contains("resources")
    );
    assert_eq!(
        serde_json::from_str::<dioid::net::Net>(&serde_json::to_string(&net).unwrap()).unwrap(),
        net
    );
    assert_eq!(
        postcard::from_bytes::<dioid::net::Net>(&postcard::to_allocvec(&net).unwrap()).unwrap(),
        net
    );
}

#[test]
fn faults_of_resources_and_equipment_are_named() {
    let oven = "[places]\nrye = { from = 'a', to = 'b', hold = 3, resource = 'oven' }\n[resources.";
    let line = |more: &str| {
        format!("station,min,move,position,units,hoist\nload,,5,0,,\nbath,9,5,1,{more}\nexit,,,2,,")
    };
    for (command, input, words) in [
        ("sequence", format!("{oven}ovn]\nsetup = 1"), "`ovn`: no place or transition"),
        ("sequence", format!("{oven}oven]\nsetup = -1"), "not negative"),
        ("sequence", format!("{oven}oven.setup]\nrye = {{ white = 1 }}"), "names `white`"),
        ("sequence", "from,to,min\na,b,1".to_owned(), "no place or transition has a `resource`"),
        ("hoist", line("0,"), "0 units"),
        ("hoist", line(",3"), "`bath` has hoist 3"),
        ("hoist --period 9 --jitter 1", line(","), "go together"),
    ] {
        let run = dioid(&format!("{command} -"), &input);
        assert!(run.status == 2 && run.errors.contains(words), "{}", run.errors);
    }
}

#[test]
fn a_sheet_has_twin_tanks_a_tank_that_comes_twice_and_carriers() {
    let sheet = "station,min,max,move,position,tanks\nload,,,10,0,\nrinse,20,60,10,1,\n\
                     plate,200,260,10,2,2\nrinse,20,60,10,1,\nexit,,,,3,";
    let free = answer("hoist -", sheet, 0);
    assert!(free["warnings"].is_null() && free["stays"]["rinse (2)"].is_string());
    assert_eq!(
        (&free["period"], &answer("hoist - --carriers 1", sheet, 0)["period"]),
        (&json!("283/2"), &json!("283"))
    );
    let programme = dioid("hoist - --hoists 2 --csv", sheet).output;
    assert!(
        programme.starts_with("hoist,lift,from,drop,into,stay\n1,0,load,10,rinse,\n")
            && programme.lines().count() == 5
    );
    assert!(
        dioid("hoist - --jitter 21", sheet)
            .output
            .contains("No stay in rinse is sure to lie in [20, 60]")
    );
    let line = Source::from_text("a.csv", sheet).read_line().unwrap();
    assert_eq!(
        postcard::from_bytes::<dioid::hoist::Line>(&postcard::to_allocvec(&line).unwrap()).unwrap(),
        line
    );
    let schedule = line.best_order(&dioid::Budget::default()).unwrap().schedule.unwrap();
    let bytes = postcard::to_allocvec(&schedule).unwrap();
    assert_eq!(postcard::from_bytes::<dioid::hoist::Schedule>(&bytes).unwrap(), schedule);
}

#[test]
fn distant_bounds_cost_nothing_and_are_kept() {
    let shop = |store: &str| {
        format!("from,to,tokens,min,max,resource\na,b,0,1,,m\nb,c,0,{store},\nc,d,0,2,,m")
    };
    assert_eq!(answer("sequence -", &shop("0,1000000000"), 0)["period"], "3");
    assert_eq!(answer("sequence -", &shop("301,301"), 0)["period"], "304/101");
}

#[test]
fn doubtful_cells_are_warned_of() {
    let line = |title: &str, name: &str| {
        format!(
            "station,min,move,position,{title}\nload,,5,0,\nrinse,9,5,1,50\n{name},9,5,2,\nexit,,,3,"
        )
    };
    for (command, input, words) in [
        ("hoist", line("capacity (l)", "bath"), "`capacity (l)` is ignored"),
        ("hoist", line("note", "Rinse"), "two tanks"),
        ("hoist", line("note", "rinse"), "lie apart"),
        ("sequence", "from,to,min,resource\na,b,1,oven + robot".to_owned(), "one resource"),
        ("sequence", "from,to,min,resource\na,b,1,oven\nc,d,1,Oven.".to_owned(), "two resources"),
    ] {
        assert!(
            answer(&format!("{command} -"), &input, 0)["warnings"].to_string().contains(words),
            "{words}"
        );
    }
    let instant = "station,max,move,position\nload,,0,0\nbath,5,0,0\nexit,,,0";
    assert_eq!(answer("hoist - --hoists 2", instant, 0)["period"], "0");
}
