//! `graph`: which variable uses which.

use anyhow::Result;

use crate::analysis::dependency::Dependencies;
use crate::cli::Status;
use crate::cli::console::Console;
use crate::cli::input::Source;
use crate::cli::output::{self, To};
use crate::render::describe::{self, Pen};
use crate::render::json;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    output: output::Args,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Status> {
        let output = self.output.open("a graph", To::PICTURES, &[&self.source.file], console)?;
        let grammar = &self.source.load(console)?.reading.grammar;
        let graph = Dependencies::of(grammar);
        output.answer(
            |out| json::graph(&graph, grammar.names(), out),
            |detail| describe::graph(&graph, &Pen::new(grammar, detail)),
        )?;
        Ok(Status::Yes)
    }
}
