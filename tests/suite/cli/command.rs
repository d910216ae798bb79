use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) output: String,
    pub(crate) errors: String,
}

/// Splits at spaces, but not within double quotes.
fn words(arguments: &str) -> Vec<&str> {
    let pieces = arguments.split('"').zip([false, true].into_iter().cycle());
    pieces
        .flat_map(
            |(piece, is_quoted)| {
                if is_quoted { vec![piece] } else { piece.split_whitespace().collect() }
            },
        )
        .collect()
}

/// Runs the command in the project's root, with `input` on standard input.
pub(crate) fn dioid(arguments: &str, input: &str) -> Run {
    let mut child = Command::new(env!("CARGO_BIN_EXE_dioid"))
        .args(words(arguments))
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that fails early does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let done = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: done.status.code().unwrap(),
        output: text(done.stdout),
        errors: text(done.stderr),
    }
}

#[track_caller]
pub(crate) fn answer(arguments: &str, input: &str, status: i32) -> Value {
    let run = dioid(&format!("{arguments} --json"), input);
    assert_eq!(run.status, status, "{}", run.errors);
    serde_json::from_str(&run.output).unwrap()
}

#[test]
fn matrix_commands_are_exact() {
    assert_eq!(
        answer("matrix pow - 3", "9000000000000000000", 0),
        json!({ "matrix": [["27000000000000000000"]] })
    );
    assert_eq!(
        answer("matrix star -", "eps .1 eps\neps eps .2\n-.3 eps eps", 0)["matrix"][0],
        json!(["0", "1/10", "3/10"])
    );
    assert_eq!(
        answer("matrix mul - - --algebra min-max", "1 5\n2 .", 0)["matrix"],
        json!([["1", "5"], ["2", "5"]])
    );
    assert_eq!(
        answer("matrix plus -", "[1 eps; 0 -1]", 0),
        json!({ "matrix": [["inf", "-inf"], ["inf", "-1"]], "circuit": [1] })
    );
    assert_eq!(
        answer("matrix solve examples/models/trains.txt -", "0\n100", 0),
        json!({ "matrix": [["-20"], ["-50"]], "solvable": false })
    );
}

#[test]
fn a_printed_matrix_can_be_read_back() {
    let printed = dioid("matrix star -", "[1/3 eps eps; eps eps -0.5; eps eps eps]").output;
    assert!(printed.contains("# The circuit 1 → 1"));
    assert_eq!(answer("matrix pow - 1", &printed, 0)["matrix"][1], json!(["-inf", "0", "-1/2"]));
}

#[test]
fn cycle_ratio_numbers_arcs_and_nodes_from_one() {
    assert_eq!(
        answer("cycle-ratio examples/models/ferries.d", "", 0),
        json!({ "value": "2950/9", "cycle": [3, 5, 6], "nodes": [2, 3, 4] })
    );
    assert_eq!(
        answer("cycle-ratio - --mean --min --algorithm karp", "p g 1 2\na 1 1 2.5 9\na 1 1 3", 0)["value"],
        "5/2"
    );
    assert_eq!(answer("cycle-ratio examples/models/trains.txt", "", 0)["value"], "40");
    assert_eq!(answer("cycle-ratio -", "p g 2 1\na 1 2 1", 0)["value"], Value::Null);
}

#[test]
fn the_exit_status_tells_live_dead_and_undecided_apart() {
    let live = answer("throughput examples/models/shuttle.teg", "", 0);
    assert_eq!(
        (&live["live"], &live["period"], &live["critical"]),
        (&json!(true), &json!("35/2"), &json!(["P0", "P1", "P2"]))
    );
    let dead = answer("throughput -", "TimedEventGraph 1 1\n0 0: 1 0", 1);
    assert_eq!((&dead["live"], &dead["critical"]), (&json!(false), &json!(["P0"])));
    assert_eq!(
        answer("throughput examples/models/bottling.toml --time-limit 0", "", 3)["live"],
        Value::Null
    );
    assert_eq!(answer("info examples/models/resampler.xml", "", 0)["arcs"], 10);
}

#[test]
fn bad_input_exits_with_two_and_says_why() {
    for (arguments, input, cause) in [
        ("throughput missing.toml", "", "missing.toml: cannot open"),
        ("throughput examples/models/roads.csv", "", "roads.csv"),
        ("matrix star -", "1 2", "must be square"),
        ("matrix mul - -", "1 2", "as many columns"),
        ("cycle-ratio examples/models/ferries.d --algorithm karp", "", "--mean"),
        ("throughput -", "[places]\nfork = { from = 'a', to = ['b', 'c'] }", "`fork`"),
    ] {
        let run = dioid(arguments, input);
        assert!(
            run.status == 2 && run.output.is_empty() && run.errors.contains(cause),
            "{arguments}: {}",
            run.errors
        );
    }
}

#[test]
fn names_cannot_steer_the_terminal() {
    let run = dioid("throughput -", "[places]\n\"\\u001b[2J\" = { from = 'a', to = 'a' }");
    assert!(run.status == 1 && run.output.contains("[2J") && !run.output.contains('\x1b'));
}

#[test]
fn eigen_cycle_time_and_simulate_answer_in_the_files_terms() {
    let eigen = answer("matrix eigen examples/models/network.mtx", "", 0);
    assert_eq!(
        (&eigen["eigenvalues"], &eigen["cycle_time"]),
        (&json!(["11"]), &json!(["19/2", "19/2", "19/2", "11"]))
    );
    assert_eq!(
        eigen["eigenvectors"],
        json!([{ "eigenvalue": "11", "vector": ["-inf", "-inf", "-inf", "0"] }])
    );
    assert_eq!(
        answer("matrix eigen - --algebra min-plus --transient", "eps 1\n2 eps", 0)["cyclicity"],
        "2"
    );
    assert_eq!(answer("cycle-time examples/models/handshake.eq", "", 0)["cycle_time"]["fast"], "7");
    assert!(
        dioid("matrix mul - - --sparse", "eps 1\n2 eps").output.ends_with("2 2 2\n1 1 3\n2 2 3\n")
    );
    let line = "[places]\np = { from = '=a', to = 'b,c', hold = 0.5 }\nq = { from = 'b,c', to = '=a', tokens = 1 }";
    assert_eq!(
        dioid("simulate - --firings 2 --csv", line).output,
        "firing,'=a,\"b,c\"\n1,0,0.5\n2,0.5,1\n"
    );
}

#[test]
fn ptime_words_a_conflict_for_an_engineer() {
    let net = "place,from,to,tokens,min,max\np1,t1,t2,1,1,2\np2,t2,t3,0,2,3\np3,t1,t3,1,6,7";
    let sentence = "t3 cannot fire for the 1st time: p3 holds it until 6 after t1(1 before the start), \
                    but p1 and p2 let it wait 5 at most.\n`dioid repair` gives";
    assert!(dioid("ptime - --horizon 4", net).output.contains(sentence));
    let late = dioid("ptime examples/models/bakery.toml", "");
    assert!(
        late.status == 1
            && late.output.contains("31 firings at most")
            && late.output.contains("31 times"),
        "{}",
        late.output
    );
}

#[test]
fn ptime_answers_each_of_its_questions() {
    let line = "ptime examples/models/electroplating.csv";
    assert_eq!(answer(line, "", 0)["periods"], json!(["165", "210"]));
    assert_eq!(
        answer(&format!("{line} --period min"), "", 0)["places"]["plating"],
        json!({ "stay": "130", "range": ["130", "130"] })
    );
    assert_eq!(answer(&format!("{line} --period 211"), "", 1)["exists"], false);
    assert_eq!(
        answer(&format!("{line} --horizon 2 --fix load(2)=500"), "", 0)["trajectory"]["load"][1],
        "500"
    );
    let dates = dioid(&format!("{line} --horizon 5 --csv"), "").output;
    assert_eq!(answer(&format!("{line} --check -"), &dates, 0)["valid"], true);
    assert_eq!(
        answer(&format!("{line} --check examples/models/electroplating-dates.csv"), "", 1)["violation"]
            ["limit"],
        "395"
    );
    assert_eq!(
        answer("ptime examples/models/cluster-tool.toml --initial strict", "", 0)["max_horizon"],
        "inf"
    );
    assert_eq!(
        answer("ptime examples/models/supply.eq --horizon 3", "", 0)["cycle_time"],
        Value::Null
    );
    assert!(dioid("ptime examples/models/supply.eq", "").errors.contains("--horizon"));
    assert!(dioid(&format!("{line} --horizon 1000000000000"), "").errors.contains("limit"));
}

#[test]
fn the_toolbox_questions_are_answered_from_one() {
    let a = "1 2 2\n3 4 4\neps 0 0";
    let best = answer("matrix permanent -", "1 5\n3 4", 0);
    assert_eq!((&best["value"], &best["permutation"]), (&json!("8"), &json!([2, 1])));
    assert_eq!(
        answer("matrix charpoly -", "eps 1\neps 3", 0),
        json!({ "coefficients": ["-inf", "3", "0"], "roots": ["3", "-inf"] })
    );
    assert_eq!(answer("matrix basis -", a, 0), json!({ "columns": [1, 2] }));
    assert_eq!(answer("matrix inverse -", a, 1), json!({ "exists": false, "matrix": null }));
    assert_eq!(answer("matrix inverse -", "2", 0), json!({ "exists": true, "matrix": [["-2"]] }));
    assert_eq!(answer("matrix kron - -", "1 2", 0)["matrix"], json!([["2", "3", "3", "4"]]));
    assert_eq!(answer("matrix norm -", "1 -2.5", 0)["value"], "7/2");

    // The loop on 3 gains, but lies on no way to 2.
    let arcs = "eps eps eps\n4 eps eps\neps 1 1";
    assert_eq!(
        answer("matrix route - 1 2", arcs, 0),
        json!({ "exists": true, "nodes": [1, 2], "weight": "4" })
    );
    assert_eq!(answer("matrix route - 2 1", arcs, 1)["weight"], "-inf");
    assert_eq!(answer("matrix route - 1 3", arcs, 1)["circuit"], json!([3]));
    assert!(dioid("matrix route - 1 4", arcs).errors.contains("no node 4"));
}
