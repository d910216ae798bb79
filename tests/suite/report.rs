//! Reports through the library, with no command.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use dioid::cycles::Objective;
use dioid::format::{Format, Source};
use dioid::ptime::Start;
use dioid::report::{Model, Options, Question, Report, Status};
use dioid::{Eps, Error, Matrix, MaxMin, MinPlus, Rational, matrix};
use serde_json::{Value, json};

fn example(name: &str) -> Model {
    let path = format!("{}/examples/models/{name}", env!("CARGO_MANIFEST_DIR"));
    Model::read(&mut Source::open(path).unwrap()).unwrap()
}

fn object(model: &Model, question: Question) -> Value {
    serde_json::from_str(&Report::new(model, &question).unwrap().json()).unwrap()
}

#[test]
fn one_report_takes_every_form_and_outlives_its_model() {
    let report = Report::new(&example("bakery.toml"), &Question::ptime()).unwrap();
    let report = std::thread::spawn(move || report).join().unwrap();
    assert_eq!(report.status(), Status::Fails);
    assert!(report.to_string().contains("31 firings at most"));
    assert!(report.json().contains(r#""max_horizon":"31""#));
    assert!(
        report.painted_text(|_, verdict| format!("*{verdict}*")).starts_with("*Not consistent")
    );
    let pictures = report.pictures();
    let titles: Vec<&str> = pictures.iter().map(|picture| picture.title()).collect();
    assert_eq!(titles, ["The net", "Periods", "Schedule", "Residence times"]);
    assert_eq!(report.html().matches("<svg").count(), 4);
}

#[test]
fn a_single_picture_is_a_whole_svg_file() {
    let sheet = "place,from,to,tokens,min,max\n<p>,a&b,c\u{1},0,1,2\nq\u{ffff},c\u{1},a&b,1,3,4";
    let model = Model::read(&mut Source::from_text("line.csv", sheet)).unwrap();
    for picture in Report::new(&model, &Question::analyze()).unwrap().pictures() {
        let svg = picture.svg();
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(document.root_element().has_tag_name(("http://www.w3.org/2000/svg", "svg")));
        assert!(document.descendants().any(|node| node.has_tag_name("style")));
        let names_place = document.descendants().any(|node| node.text() == Some("<p>"));
        assert_eq!(names_place, picture.title() != "Periods");
    }
}

#[test]
fn matrices_from_code_are_models() {
    let roads: Matrix<MinPlus<Rational>> = matrix![Eps, 4; 1, Eps];
    let (dense, sparse) = (Model::from(roads.clone()), Model::from(roads.to_sparse()));
    assert_eq!(object(&sparse, Question::star())["matrix"], json!([["0", "4"], ["1", "0"]]));
    assert_eq!(object(&dense, Question::cycle_mean(Objective::Min))["value"], "5/2");
    assert_eq!(
        object(&sparse, Question::product(sparse.clone()))["entries"],
        json!([[1, 1, "5"], [2, 2, "5"]])
    );
    let widths = Model::from(Matrix::<MaxMin<Rational>>::identity(2));
    let error = Report::new(&dense, &Question::product(widths)).unwrap_err();
    assert_eq!(error.to_string(), "the matrices are in different dioids");
}

#[test]
fn what_does_not_suit_is_refused() {
    let net = example("bottling.toml");
    for question in [
        Question::info().with_schedule(),
        Question::throughput().with_start(Start::Strict),
        Question::ptime().with_date("fill=0"),
        Question::liveness().with_transient(),
        Question::schedule().with_model_text(),
        Question::buffers().with_algorithm(Default::default()),
    ] {
        let error = Report::new(&net, &question).unwrap_err();
        assert!(error.to_string().ends_with("does not go with this question"), "{error}");
    }
    let Err(Error::Unsupported(cause)) = Report::new(&net, &Question::eigen()) else { panic!() };
    assert!(cause.ends_with("bottling.toml: this is a net, but the question needs a matrix"));
    let mut dates = Report::new(&net, &Question::simulate(1)).unwrap();
    assert!(dates.export(Format::Pnml).is_err());
    assert_eq!(Report::new(&net, &Question::info()).unwrap().export(Format::Toml), Ok(None));
}

#[test]
fn options_reach_the_analysis() {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let ear = Arc::clone(&heard);
    let options = Options::default()
        .with_time_limit(Duration::ZERO)
        .on_warning(move |warning| ear.lock().unwrap().push(warning.to_owned()));
    let line = example("electroplating.csv");
    let report = Report::with_options(&line, &Question::throughput(), &options).unwrap();
    assert_eq!(report.status(), Status::Undecided);
    assert!(report.warnings()[0].contains("upper ends"));
    assert_eq!(*heard.lock().unwrap(), report.warnings());
}

#[test]
fn the_answers_about_a_matrix_have_pictures() {
    let a: dioid::Matrix<dioid::MaxPlus<dioid::Rational>> = dioid::matrix![-1, -5; -3, -4];
    for question in [
        Question::permanent(),
        Question::characteristic_polynomial(),
        Question::basis(),
        Question::route(0, 1),
    ] {
        let svg = Report::new(&a.clone().into(), &question).unwrap().pictures()[0].svg();
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(
            document
                .descendants()
                .any(|node| node.attribute("class").is_some_and(|class| class.contains("marked")))
        );
    }
}

#[test]
fn a_number_asks_what_its_text_asks() {
    use dioid::ptime::Side;
    let table =
        "place,from,to,tokens,min (s),max (s)\nbath,dip,lift,0,40,60\nback,lift,dip,1,20,30";
    let model = Model::read(&mut Source::from_text("line.csv", table)).unwrap();
    let log = || Question::check(Source::from_text("log.csv", "event,time\ndip,0"));
    let pairs = [
        (
            Question::timetable_at(75.5).with_firing_at("lift", 2, 300),
            Question::timetable("75.5").with_date("lift(2)=5 min"),
        ),
        (
            Question::repair().at_period(100).with_end_cost("bath", Side::Upper, 2.5),
            Question::repair().with_period("0:01:40").with_cost("bath.max=2.5"),
        ),
        (log().until_time(61), log().until("61")),
    ];
    for (typed, text) in pairs {
        let [typed, text] =
            [typed, text].map(|question| Report::new(&model, &question).unwrap().json());
        assert_eq!(typed, text);
    }
    assert!(Report::new(&model, &Question::timetable_at(f64::NAN)).is_err());
}
