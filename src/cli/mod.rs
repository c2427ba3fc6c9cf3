//! The command line: one thin file a command, and the flags that they share.

mod adversary;
mod advise;
mod capacity;
mod check;
mod compare;
mod destination;
mod dispatch;
mod fit;
mod generate;
mod input;
mod locks;
mod outcome;
mod output;
mod plan;
mod serve;
mod settings;
mod signals;
mod verify;
mod watch;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use outcome::Answer;

/// Decides which chamber of a waterway lock each ship takes, and when.
#[derive(Parser)]
#[command(name = "lockmaster", version, max_term_width = 100, after_help = EXAMPLE)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLE: &str = "Example:\n  lockmaster generate --chambers 20m,45m --ships 12 | lockmaster plan - --chambers 20m,45m\n\n\
    Exit codes: 0 done, 1 the answer is no, 2 bad input, 3 could not finish.";

// Only the chosen command builds its flags, which is most of the time to start.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Which chamber does each ship take, and when?
    Plan(plan::Args),
    /// Is this plan valid, and what does it cost?
    Verify(verify::Args),
    /// Can every ship pass without waiting? If not, which ships are the reason?
    Check(check::Args),
    /// How much lookahead guarantees that no ship waits needlessly?
    Advise(advise::Args),
    /// Show traffic on which a lookahead is not enough
    Adversary(adversary::Args),
    /// What lock does this log describe, and does that model reproduce its delays?
    Fit(fit::Args),
    /// What do more lookahead, or another lock, buy on this traffic?
    Compare(compare::Args),
    /// How much more traffic can this lock take?
    Capacity(capacity::Args),
    /// Seeded traffic to experiment with
    Generate(generate::Args),
    /// Live decisions, as JSON Lines in and out
    Dispatch(dispatch::Args),
    /// The operator's console
    Serve(serve::Args),
    /// Completions for a shell
    #[command(after_help = "Example:\n  lockmaster completions bash > lockmaster.bash")]
    Completions { shell: clap_complete::Shell },
    /// The manual page, with every command
    #[command(after_help = "Example:\n  lockmaster man > lockmaster.1")]
    Man,
}

/// The body of the `lockmaster` binary; not part of the library's interface.
pub fn run_command_line() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Plan(args) => plan::run(args),
        Command::Verify(args) => verify::run(args),
        Command::Check(args) => check::run(args),
        Command::Advise(args) => advise::run(args),
        Command::Adversary(args) => adversary::run(args),
        Command::Compare(args) => compare::run(args),
        Command::Fit(args) => fit::run(args),
        Command::Capacity(args) => capacity::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Dispatch(args) => dispatch::run(args),
        Command::Serve(args) => serve::run(args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "lockmaster", &mut script);
            output::print(|out| out.write_all(&script)).map(|()| Answer::Yes)
        }
        Command::Man => output::print(manual).map(|()| Answer::Yes),
    };
    outcome::exit_code(outcome)
}

fn manual(out: &mut dyn Write) -> io::Result<()> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let page = clap_mangen::Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    writeln!(out, ".SH DESCRIPTION\n{}", EXAMPLE.replace('\n', "\n.br\n"))?;
    for subcommand in command.get_subcommands() {
        let (page, mut text) = (clap_mangen::Man::new(subcommand.clone()), Vec::new());
        page.render_description_section(&mut text)?;
        page.render_synopsis_section(&mut text)?;
        page.render_options_section(&mut text)?;
        page.render_extra_section(&mut text)?;
        let sections = String::from_utf8_lossy(&text).replace(".SH EXTRA", ".PP").replace(".SH ", ".SS ");
        write!(out, ".SH {}\n{sections}", subcommand.get_name().to_uppercase())?;
    }
    Ok(())
}
