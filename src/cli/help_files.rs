//! `deductor completions` and `deductor man`

use clap::Command;
use clap_mangen::Man;

pub fn completions(mut command: Command, shell: clap_complete::Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "deductor", &mut script);
    String::from_utf8_lossy(&script).into()
}

/// One page, with the options of every subcommand in it.
pub fn manual(program: Command) -> String {
    let mut page = Vec::new();
    let mut render = || {
        let main = Man::new(program.clone());
        for section in
            [Man::render_title, Man::render_name_section, Man::render_synopsis_section, Man::render_description_section]
        {
            section(&main, &mut page)?;
        }
        for command in program.get_subcommands() {
            let name = command.get_name();
            let about = command.get_about().unwrap_or_default();
            let man = Man::new(command.clone().bin_name(format!("deductor {name}")));
            let mut text = Vec::new();
            man.render_synopsis_section(&mut text).and_then(|()| man.render_options_section(&mut text))?;
            let text = String::from_utf8_lossy(&text).replace(".SH SYNOPSIS", ".PP").replace(".SH OPTIONS", ".PP");
            page.extend(format!(".SH {}\n{about}.\n{text}", name.to_uppercase()).bytes());
        }
        main.render_extra_section(&mut page)
    };
    render().expect("writing to memory cannot fail");
    String::from_utf8_lossy(&page).replace(".SH EXTRA", ".SH \"EXIT STATUS\"")
}
