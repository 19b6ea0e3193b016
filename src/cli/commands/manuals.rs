//! The commands that describe the program: `presets`, `completions` and `man`.

use std::io::Write;

use clap::CommandFactory;
use clap_mangen::Man;

use super::Cli;
use crate::{cli::Failure, format::presets};

pub(super) fn presets(out: &mut impl Write) -> Result<(), Failure> {
    for preset in presets::ALL {
        let board = preset.document().board;
        writeln!(
            out,
            "{:<12} {:>5}  {}",
            preset.name,
            format!("{}x{}", board.rows(), board.columns()),
            preset.blurb()
        )?;
    }
    Ok(())
}

pub(super) fn completions(
    shell: clap_complete::Shell,
    out: &mut impl Write,
) -> Result<(), Failure> {
    // The generator panics on a closed pipe, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "nq-tui", &mut script);
    Ok(out.write_all(&script)?)
}

/// One page, with a section for each command.
pub(super) fn man(out: &mut impl Write) -> Result<(), Failure> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    let page = Man::new(cli.clone());
    for section in [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_description_section,
        Man::render_options_section,
    ] {
        section(&page, out)?;
    }
    examples(&cli, out)?;
    for command in cli.get_subcommands() {
        writeln!(
            out,
            ".SH \"NQ-TUI {}\"\n{}.",
            command.get_name().to_uppercase(),
            command.get_about().unwrap_or_default()
        )?;
        let mut options = Vec::new();
        Man::new(command.clone()).render_options_section(&mut options)?;
        write!(out, "{}", String::from_utf8_lossy(&options).replace(".SH ", ".SS "))?;
        examples(command, out)?;
    }
    Ok(())
}

fn examples(command: &clap::Command, out: &mut impl Write) -> std::io::Result<()> {
    command.get_after_help().map_or(Ok(()), |text| {
        writeln!(out, ".PP\n.nf\n{}\n.fi", text.to_string().replace('-', "\\-"))
    })
}
