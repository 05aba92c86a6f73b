//! The help of every command, as one page for `man`.

use clap::Command;

/// Text that roff prints as it stands.
fn preformatted(text: &str) -> String {
    let lines: Vec<String> =
        text.lines().map(|line| format!("\\&{}", line.replace('\\', "\\e").replace('-', "\\-"))).collect();
    format!(".nf\n{}\n.fi\n", lines.join("\n"))
}

pub fn render(program: Command) -> String {
    let mut program = program.term_width(72);
    program.build();
    let about = program.get_about().map(ToString::to_string).unwrap_or_default();
    let help = preformatted(&program.render_help().to_string());
    let section = |command: &mut Command| {
        format!(
            ".SH STATEPLANE {}\n{}",
            command.get_name().to_uppercase(),
            preformatted(&command.render_long_help().to_string())
        )
    };
    let commands = program
        .get_subcommands_mut()
        .filter(|command| !command.is_hide_set() && command.get_name() != "help");
    let sections: String = commands.map(section).collect();
    format!(
        ".TH STATEPLANE 1 \"\" \"stateplane {}\"\n.SH NAME\nstateplane \\- {about}\n.SH DESCRIPTION\n{help}{sections}",
        env!("CARGO_PKG_VERSION")
    )
}
