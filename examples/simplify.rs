//! Simplifies a grammar file with the library: `cargo run --example simplify grammars/anbn.txt`.

use cfgsimp::{Grammar, Transformation};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("give a grammar file")?;
    let (grammar, guesses) = Grammar::read(&std::fs::read(&path)?, None)?;
    for guess in guesses {
        eprintln!("{path}:{guess}");
    }
    let simple = grammar.transform(Transformation::Simplify)?;
    println!("# {} rules became {}.", grammar.rules().len(), simple.rules().len());
    print!("{simple}");
    Ok(())
}
