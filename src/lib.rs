//! A workbench for context-free grammars. This is the library behind the `cfgsimp` command.
//!
//! ```
//! use cfgsimp::{Grammar, Transformation};
//!
//! let grammar: Grammar = "S -> aSb | A\nA -> c\nU -> u".parse()?;
//! let simple = grammar.transform(Transformation::Simplify)?;
//! assert_eq!(simple.to_string(), "S -> a S b | c\n");
//! assert!(simple.accepts(&["a", "c", "b"])?);
//! # Ok::<(), cfgsimp::Error>(())
//! ```
//!
//! # Glossary
//!
//! | Word | Meaning |
//! |---|---|
//! | variable | A symbol that rules rewrite; a nonterminal |
//! | terminal | A symbol that words are made of |
//! | rule | `head -> body`: a variable, and symbols that may take its place |
//! | ε-rule, unit rule | A rule whose body is empty, or is one variable |
//! | word | A sequence of terminals; ε is the empty one |
//! | form | A sequence of symbols that the start symbol derives |
//! | nullable | Of a variable: it derives ε |
//! | generating | It derives some word |
//! | reachable | It occurs in some form |
//! | useless | It takes part in the derivation of no word |
//! | pass | One rewriting of a whole grammar |
//! | stage, step | A pass as a trace shows it, and one thing that it did |

mod analysis;
mod api;
mod cli;
mod grammar;
mod language;
mod limits;
mod pipeline;
mod read;
mod render;
mod trace;
mod transform;

pub use api::{Error, Grammar, Remark, Rule, Symbol, Transformation};
pub use cli::run_cli;
pub use read::Format;
