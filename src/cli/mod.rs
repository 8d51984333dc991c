//! The command: flags in, text out. One file per subcommand.

pub(crate) mod algebra;
mod audit;
mod bench;
mod explain;
mod flags;
mod fontspector;
mod generate;
mod overwrite;
mod scan;
mod terminal;

use std::ffi::OsString;

use clap::{CommandFactory, FromArgMatches, Parser};

use crate::error::{ErrorKind, Result};

/// Finds every inflection, cusp and loop in Bézier segments, exactly.
#[derive(Parser)]
#[command(name = "cuspid", bin_name = "cuspid", version, max_term_width = 100)]
#[command(after_help = r#"Examples:
  cuspid scan fonts/ -o segments.parquet
  cuspid audit fonts/ -o report.html
  cuspid explain --bezier "0,0 100,100 0,100 100,0" --plot cusp.svg
  fontspector --plugin cuspid --profile cuspid Font.ttf"#)]
enum Command {
    Scan(scan::Arguments),
    Audit(audit::Arguments),
    Explain(explain::Arguments),
    Algebra(algebra::Arguments),
    Generate(generate::Arguments),
    Bench(bench::Arguments),
    /// Print a script that completes cuspid's flags in a shell
    #[command(after_help = "Examples:
  cuspid completions bash > ~/.local/share/bash-completion/completions/cuspid
  cuspid completions zsh > ~/.zfunc/_cuspid")]
    Completions {
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Done = 0,
    /// An audit has findings that are severe enough.
    Findings = 1,
    /// A usage error, or some input could not be read.
    Failed = 2,
}

impl Status {
    /// The status, unless writing failed. A reader that left early changes nothing.
    fn despite_closed_pipe(self, written: Result<()>) -> Result<Self> {
        match written {
            Err(error) if error.kind() != ErrorKind::ClosedPipe => Err(error),
            _ => Ok(self),
        }
    }
}

/// Runs the `cuspid` command in this process, and returns its exit status.
///
/// `arguments` starts with the program's name, as [`std::env::args_os`] does.
pub fn run_command(arguments: impl IntoIterator<Item: Into<OsString>>) -> u8 {
    let arguments = algebra::shield_minus_signs(arguments.into_iter().map(Into::into).collect());
    quieten_guarded_panics();
    if let Some(answered) = fontspector::answer(&arguments) {
        return exit_status(answered);
    }
    let matches = keep_examples_whole(Command::command()).try_get_matches_from(arguments);
    let command = match matches.and_then(|matches| Command::from_arg_matches(&matches)) {
        Ok(command) => command,
        Err(refusal) => {
            // Help goes to a pipe that may be closed.
            let _ = refusal.print();
            return refusal.exit_code() as u8;
        }
    };
    exit_status(run(command))
}

fn exit_status(outcome: Result<Status>) -> u8 {
    let status = outcome.unwrap_or_else(|error| {
        if error.kind() == ErrorKind::ClosedPipe {
            return Status::Done;
        }
        terminal::report(&error);
        Status::Failed
    });
    status as u8
}

/// clap wraps `after_help` to the terminal, which cuts an example into lines that do not run when
/// pasted. It leaves the text of a template alone.
fn keep_examples_whole(command: clap::Command) -> clap::Command {
    let command = command.mut_subcommands(keep_examples_whole);
    let Some(examples) = command.get_after_help().map(ToString::to_string) else { return command };
    let usual = "{about-with-newline}\n{usage-heading} {usage}\n\n{all-args}";
    command.help_template(format!("{usual}\n\n{examples}"))
}

fn run(command: Command) -> Result<Status> {
    match command {
        Command::Scan(arguments) => scan::run(&arguments),
        Command::Audit(arguments) => audit::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Algebra(arguments) => algebra::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Bench(arguments) => bench::run(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "cuspid", &mut script);
            terminal::print_last(&String::from_utf8_lossy(&script), Status::Done)
        }
    }
}

/// A decoder's panic is reported as that file's error, so it needs no second message.
fn quieten_guarded_panics() {
    static INSTALLED: std::sync::Once = std::sync::Once::new();
    INSTALLED.call_once(|| {
        let previous = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !crate::read::is_guarded() {
                previous(panic);
            }
        }));
    });
}

/// A count such as `250000`, `250_000`, `10M` or `1e7`.
fn parse_count(text: &str) -> Result<u64, String> {
    let plain = text.replace(['_', ','], "").to_ascii_lowercase();
    let number = plain.replace('k', "e3").replace('m', "e6").replace('g', "e9").parse::<f64>();
    match number {
        Ok(count) if (0.0..=1e15).contains(&count) && count.fract() == 0.0 => Ok(count as u64),
        _ => Err("expected a whole number, such as 5000 or 10M".to_owned()),
    }
}
