//! From a command and its flags to a model and a question.

use std::path::Path;

use clap::CommandFactory;
use dioid::cycles::Objective;
use dioid::format::Format;
use dioid::report::{Algebra, Model, ModelKind, Question, Status};

use crate::arguments::{Arguments, Command, Common, CycleRatio, Operation, Ptime, Solver};
use crate::convert;
use crate::files::{self, is_standard};
use crate::reply::{Failure, Reply};
use crate::request::{Extra, Request};

pub(crate) fn run(command: &Command, common: &Common) -> Result<Reply, Failure> {
    let of_net = |file, question| request(file, ModelKind::Net, question);
    let request = match command {
        Command::Completions { shell } => return Ok(completions(*shell)),
        Command::Convert { file, out, to } => {
            return convert::run(file, out, to.map(Into::into), common);
        }
        Command::Analyze(analyze) => Request {
            file: &analyze.file,
            model: files::load(&analyze.file, Model::read)?,
            question: Question::analyze().with_start(analyze.initial.into()),
            extra: analyze.html.as_deref().map(Extra::Html),
        },
        Command::Info { file } => of_net(file, Question::info())?,
        Command::Throughput { file, schedule: false } => of_net(file, Question::throughput())?,
        Command::Throughput { file, schedule: true } => {
            of_net(file, Question::throughput().with_schedule())?
        }
        Command::Liveness { file, continuous: false } => of_net(file, Question::liveness())?,
        Command::Liveness { file, continuous: true } => {
            of_net(file, Question::continuous_liveness())?
        }
        Command::Schedule { file } => of_net(file, Question::schedule())?,
        Command::Buffers { file, output: Some(out) } if is_standard(out) && common.json => {
            of_net(file, Question::buffers().with_model_text())?
        }
        Command::Buffers { file, output } => Request {
            extra: output.as_deref().map(Extra::Net),
            ..of_net(file, Question::buffers())?
        },
        Command::Simulate { file, firings, csv } => Request {
            extra: csv.then_some(Extra::Result(Format::Table)),
            ..of_net(file, Question::simulate(*firings))?
        },
        Command::Ptime(arguments) => ptime(arguments)?,
        Command::CycleRatio(arguments) => cycle_ratio(arguments)?,
        Command::CycleTime { file } => request(file, ModelKind::Equations, Question::cycle_time())?,
        Command::Matrix { operation, algebra, sparse } => Request {
            extra: sparse.then_some(Extra::Result(Format::MatrixMarket)),
            ..matrix(operation, (*algebra).into(), *sparse)?
        },
    };
    request.run(common)
}

fn load(file: &Path, kind: ModelKind) -> Result<Model, Failure> {
    Ok(files::load(file, |source| Model::read_as(source, kind))?)
}

fn request(file: &Path, kind: ModelKind, question: Question) -> Result<Request<'_>, Failure> {
    Ok(Request { file, model: load(file, kind)?, question, extra: None })
}

fn completions(shell: clap_complete::Shell) -> Reply {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "dioid", &mut script);
    Reply { status: Status::Holds, text: String::from_utf8_lossy(&script).into_owned() }
}

fn ptime(arguments: &Ptime) -> Result<Request<'_>, Failure> {
    let model = load(&arguments.file, ModelKind::Windows)?;
    let question = if let Some(length) = arguments.horizon {
        arguments.fix.iter().fold(Question::horizon(length), Question::with_date)
    } else if let Some(period) = &arguments.period {
        Question::timetable(period)
    } else if let Some(dates) = &arguments.check {
        Question::check(files::open(dates)?)
    } else {
        Question::ptime()
    };
    Ok(Request {
        file: &arguments.file,
        model,
        question: question.with_start(arguments.initial.into()),
        extra: arguments.csv.then_some(Extra::Result(Format::Table)),
    })
}

fn cycle_ratio(arguments: &CycleRatio) -> Result<Request<'_>, Failure> {
    if arguments.algorithm == Solver::Karp && !arguments.mean {
        let advice = "add --mean, or use --algorithm howard";
        return Err(format!("Karp's algorithm finds cycle means only; {advice}").into());
    }
    let objective = if arguments.min { Objective::Min } else { Objective::Max };
    let measure = if arguments.mean { Question::cycle_mean } else { Question::cycle_ratio };
    let question = measure(objective).with_algorithm(arguments.algorithm.into());
    request(&arguments.file, ModelKind::Graph, question)
}

fn matrix(
    operation: &Operation,
    algebra: Algebra,
    is_sparse: bool,
) -> Result<Request<'_>, Failure> {
    let (dense, sparse) = (ModelKind::Matrix(algebra), ModelKind::SparseMatrix(algebra));
    match operation {
        Operation::Mul { a, b } => {
            of_two(a, b, if is_sparse { sparse } else { dense }, Question::product)
        }
        Operation::Solve { a, b } => of_two(a, b, dense, Question::solve),
        Operation::Star { a } => request(a, dense, Question::star()),
        Operation::Plus { a } => request(a, dense, Question::plus()),
        Operation::Pow { a, k } => request(a, dense, Question::power(*k)),
        Operation::Eigen(eigen) => {
            let question = Question::eigen().with_algorithm(eigen.algorithm.into());
            let question = if eigen.transient { question.with_transient() } else { question };
            request(&eigen.a, sparse, question)
        }
    }
}

fn of_two<'a>(
    first: &'a Path,
    second: &Path,
    kind: ModelKind,
    question: fn(Model) -> Question,
) -> Result<Request<'a>, Failure> {
    let model = load(first, kind)?;
    // Standard input can be read only once.
    let other = if first == second { model.clone() } else { load(second, kind)? };
    Ok(Request { file: first, model, question: question(other), extra: None })
}
