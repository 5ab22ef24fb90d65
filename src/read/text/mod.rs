//! Grammar text as people write it; `docs/notation.md` has the rules.
//!
//! [`lex`] gives tokens, [`layout`] groups them into rules, [`slash`] cuts the alternatives,
//! [`vocabulary`] names the variables, and [`symbols`] splits what is left into symbols.

mod declaration;
mod decoration;
mod layout;
mod lex;
pub mod lexicon;
mod slash;
pub mod spelling;
mod symbols;
mod vocabulary;
mod words;

use super::Options;
use super::draft::Draft;
use super::guess::Guess;
use super::report::Report;
use crate::analysis::fixed_point;
use crate::grammar::{Grammar, Variable};
use crate::limits::Limit;

pub fn read(text: &str, options: &Options, report: &mut Report) -> Result<Option<Grammar>, Limit> {
    let mut layout = layout::of(text, &lex::tokens(text)?, report);
    slash::decide(&mut layout, options.slash, report);
    let mut draft = Draft::new();
    let mut vocabulary = vocabulary::Vocabulary::of(&layout, &mut draft, report)?;
    symbols::add_rules(&layout, &mut vocabulary, options, &mut draft, report)?;

    if let Some(start) = &layout.declared.start {
        let known = vocabulary.find_start(&start.name, &draft);
        draft.start = known.or_else(|| Some(draft.variable(&start.name, start.span)));
    }
    let chosen = options.start.as_deref().map(|name| (name, vocabulary.find_start(name, &draft)));
    let is_settled = chosen.is_some() || draft.start.is_some();
    let Some(grammar) = draft.finish_with(chosen, report) else { return Ok(None) };
    match unreached_s(&grammar).filter(|_| !is_settled) {
        Some(s) => {
            let first = layout.rules.first().map(|rule| rule.head.span);
            report.guess(Guess::StartIsS, grammar.names().of(grammar.start()), first);
            Ok(Some(grammar.with_start(s)))
        }
        None => Ok(Some(grammar)),
    }
}

/// The variable `S`, if it has rules and the start symbol does not reach it: then the rules are
/// probably just listed bottom-up.
fn unreached_s(grammar: &Grammar) -> Option<Variable> {
    let s = grammar.names().find_variable("S")?;
    (s != grammar.start() && grammar.has_rules(s) && !fixed_point::reachable(grammar).contains(s))
        .then_some(s)
}
