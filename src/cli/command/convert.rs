//! `convert`: the grammar as read.

use anyhow::Result;

use crate::cli::Status;
use crate::cli::console::Console;
use crate::cli::input::{Input, Source};
use crate::cli::output::{self, To};
use crate::render::describe::lesson;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    output: output::Args,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Status> {
        let output = self.output.open("a grammar", To::GRAMMARS, &[&self.source.file], console)?;
        let Input { name, reading } = self.source.load(console)?;
        if reading.grammar.rule_count() == 0 {
            console.note(
                &console.words(&lesson::note(crate::trace::Note::EmptyLanguage, &reading.grammar)),
            );
        }
        match output.to {
            To::Html => output.document(|detail| lesson::as_read(&name, &reading, detail)),
            _ => output.grammar(&reading.grammar),
        }?;
        Ok(Status::Yes)
    }
}
