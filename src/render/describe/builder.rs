//! The rule builder's status line.

use super::words::WordLines;
use super::{Pen, joined};
use crate::grammar::Grammar;
use crate::language::glance::Glance;
use crate::render::document::{Line, words};

pub fn status(grammar: &Grammar, glance: &Glance, pen: &Pen) -> Line {
    const NAMES: usize = 6;
    const SPELLED: usize = 20;
    let lines = WordLines::new(grammar, pen.detail.ascii);
    let word = |word: &Vec<_>| {
        if word.len() > SPELLED { words![pen.form(word)] } else { words![lines.line(word)] }
    };
    let shortest = glance.shortest.iter().map(word).chain(glance.has_more.then(|| words!["..."]));
    let shortest = Some(joined(shortest, ", ")).filter(|line| !line.is_empty());
    [
        words!["start ", pen.one(grammar.start()), "; nullable: "],
        pen.variables(glance.nullable.iter().copied(), NAMES),
        words!["; useless: "],
        pen.variables(glance.useless.iter().copied(), NAMES),
        words!["; shortest words: "],
        shortest.unwrap_or_else(|| words!["none"]),
    ]
    .concat()
}
