use serde_json::Value;

use crate::cli::command::answer;

/// Where `today` lacks something that `then` has. Objects may have gained keys.
fn difference(then: &Value, today: &Value) -> Option<String> {
    match (then, today) {
        (Value::Object(then), Value::Object(today)) => then.iter().find_map(|(key, value)| {
            let inner =
                today.get(key).map_or(Some(" is missing".into()), |own| difference(value, own));
            Some(format!(".{key}{}", inner?))
        }),
        (Value::Array(then), Value::Array(today)) if then.len() == today.len() => {
            then.iter().zip(today).find_map(|(then, today)| difference(then, today))
        }
        _ => (then != today).then(|| format!(" was {then} and is {today}")),
    }
}

/// Each net is also written out as TOML there, which shows all that is read of it.
#[test]
fn the_command_answers_as_each_release_did() {
    for (release, answers) in [
        ("d4c6760", include_str!("d4c6760/answers.jsonl")),
        ("04ad14a", include_str!("04ad14a/answers.jsonl")),
    ] {
        assert!(answers.lines().count() > 40);
        for line in answers.lines() {
            let case: Value = serde_json::from_str(line).unwrap();
            let mut arguments = case["arguments"].as_str().unwrap().to_owned();
            for folder in ["read/", "written/"] {
                arguments =
                    arguments.replace(folder, &format!("tests/suite/released/{release}/{folder}"));
            }
            let today = answer(&arguments, "", case["status"].as_i64().unwrap() as i32);
            assert_eq!(difference(&case["answer"], &today), None, "{arguments}");
        }
    }
}
