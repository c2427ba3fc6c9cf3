//! The list of commands, and their help.

use std::ffi::OsString;
use std::io::{self, Write};

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use super::exit::{Answer, Exit};
use super::host::Host;
use super::{
    adversary, advise, capacity, check, compare, dispatch, fit, generate, output, plan, select, serve, verify,
};

/// Decides which chamber of a waterway lock each ship takes, and when.
#[derive(Parser)]
#[command(name = "lockmaster", version, max_term_width = 100, after_help = EXAMPLE)]
struct Cli {
    #[command(subcommand)]
    command: CommandFlags,
}

const EXAMPLE: &str = "Example:\n  lockmaster generate --chambers 20m,45m --ships 12 | lockmaster plan - --chambers 20m,45m\n\n\
    Exit codes: 0 done, 1 the answer is no, 2 bad input, 3 could not finish.";

// Only the chosen command builds its flags, which is most of the time to start.
#[derive(Subcommand)]
#[command(defer = true)]
pub(super) enum CommandFlags {
    /// Which chamber does each ship take, and when?
    Plan(plan::Args),
    /// Is this plan valid, and what does it cost?
    Verify(verify::Args),
    /// Can every ship pass without waiting? If not, which ships are the reason?
    Check(check::Args),
    /// If no ship may wait and the rest are turned away, which should pass?
    Select(select::Args),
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

/// The commands, by who uses them.
const GROUPS: [(&str, &[&str]); 5] = [
    ("For everyone", &["plan", "verify"]),
    ("For operators", &["serve", "dispatch"]),
    ("For planners", &["fit", "compare", "capacity", "generate"]),
    ("For researchers", &["check", "select", "advise", "adversary"]),
    ("For your shell", &["completions", "man"]),
];

impl CommandFlags {
    /// `arguments` leave out the program's name.
    pub fn parse(arguments: &[OsString]) -> Result<Self, clap::Error> {
        let (mut cli, bold) = (Cli::command(), anstyle::Style::new().bold());
        let mut listing = String::new();
        for (group, names) in GROUPS {
            listing += &format!("{bold}{group}:{bold:#}\n");
            for (name, about) in
                names.iter().filter_map(|name| Some((name, cli.find_subcommand(name)?.get_about()?)))
            {
                listing += &format!("  {name:<13}{about}\n");
            }
            listing.push('\n');
        }
        cli = cli.help_template(format!("{{about}}\n\n{{usage-heading}} {{usage}}\n\n{listing}{bold}Options:{bold:#}\n{{options}}{{after-help}}"));
        let mut matches =
            cli.try_get_matches_from(["lockmaster".into()].into_iter().chain(arguments.iter().cloned()))?;
        Ok(Cli::from_arg_matches_mut(&mut matches)?.command)
    }

    pub fn run(self, host: &Host) -> Exit {
        match self {
            Self::Plan(args) => plan::run(args, host),
            Self::Verify(args) => verify::run(args, host),
            Self::Check(args) => check::run(args, host),
            Self::Select(args) => select::run(args, host),
            Self::Advise(args) => advise::run(args, host),
            Self::Adversary(args) => adversary::run(args, host),
            Self::Compare(args) => compare::run(args, host),
            Self::Fit(args) => fit::run(args, host),
            Self::Capacity(args) => capacity::run(args, host),
            Self::Generate(args) => generate::run(args, host),
            Self::Dispatch(args) => dispatch::run(args, host),
            Self::Serve(args) => serve::run(args, host),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "lockmaster", &mut script);
                output::print(|out| out.write_all(&script)).map(|()| Answer::Yes)
            }
            Self::Man => output::print(manual).map(|()| Answer::Yes),
        }
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_help_lists_every_command_once() {
        let (cli, mut listed) = (Cli::command(), GROUPS.map(|(_, names)| names).concat());
        let mut all: Vec<&str> = cli.get_subcommands().map(clap::Command::get_name).collect();
        listed.sort_unstable();
        all.sort_unstable();
        assert_eq!(listed, all);
    }
}
