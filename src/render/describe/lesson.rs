//! A transformation as a lesson: stage by stage, then the verdict, the sizes and the result.

use super::{Detail, Pen, method, steps};
use crate::grammar::Grammar;
use crate::pipeline::{Goal, Outcome};
use crate::render::document::{Block, Document, Line, Listing, Section, Tone, words};
use crate::render::{counted, grouped};
use crate::trace::{Note, Pass, Stage};

/// `text` is the result as a file, for a format that offers to copy it.
pub fn document(
    goal: Option<&Goal>,
    outcome: &Outcome,
    text: Option<String>,
    detail: Detail,
) -> Document {
    let pen = Pen::new(&outcome.grammar, detail);
    let mut sections = Vec::new();
    for (at, stage) in outcome.stages.iter().enumerate() {
        let method = method::of(stage.pass);
        let title = format!("Stage {} of {}: {}", at + 1, outcome.stages.len(), method.title);
        let mut blocks = vec![Block::text(method.text)];
        blocks.extend(steps::blocks(&stage.steps, &pen));
        blocks.extend(match stage.pass {
            Pass::Validation => verdict(goal, outcome),
            _ => changes(stage, &pen),
        });
        sections.push(Section::new(title, method.short, blocks));
    }
    let result = Block::Result(Pen::result(&outcome.grammar, detail), text);
    sections.push(Section::new(
        steps::caption("Final grammar", outcome.grammar.rule_count()),
        "Result",
        vec![result],
    ));
    let title = match goal {
        None => "The grammar as read",
        Some(Goal::Simplified | Goal::Stages(_)) => "Simplifying a grammar",
        Some(Goal::Chomsky) => "Chomsky normal form",
        Some(Goal::Greibach) => "Greibach normal form",
        Some(Goal::NoLeftRecursion) => "Removing left recursion",
        Some(Goal::LeftFactored) => "Left factoring",
        Some(Goal::Shrunk) => "Shrinking a grammar",
    };
    Document { title: title.to_owned(), sections }
}

fn changes(stage: &Stage, pen: &Pen) -> Vec<Block> {
    let (before, after) = (&stage.before, &stage.after);
    if before.grammar.same_rules(&after.grammar) {
        return vec![Block::text(format!("Nothing to do: {}.", method::of(stage.pass).idle))];
    }
    let side = |label, own: &Grammar, other| Listing {
        caption: steps::caption(label, own.rule_count()),
        ..pen.listing(own, Some(other))
    };
    vec![
        Block::heading("Dependency graph"),
        Block::Graphs(vec![
            pen.graph("Before", &before.dependencies),
            pen.graph("After", &after.dependencies),
        ]),
        Block::heading("Grammar"),
        Block::Comparison(Box::new([
            side("Before", &before.grammar, &after.grammar),
            side("After", &after.grammar, &before.grammar),
        ])),
    ]
}

fn verdict(goal: Option<&Goal>, outcome: &Outcome) -> Vec<Block> {
    let banner = match goal {
        _ if !outcome.is_stable() => Block::Banner(
            Tone::Bad,
            words!["FAILED: the result is not what this command promises."],
        ),
        Some(Goal::Simplified) => {
            Block::Banner(Tone::Good, words!["STABLE: simplifying again changes nothing."])
        }
        Some(Goal::Stages(_)) => Block::Banner(
            Tone::Good,
            words!["STABLE: running the last stage again changes nothing."],
        ),
        _ => Block::Banner(Tone::Good, words!["STABLE: the result is in the promised form."]),
    };
    let row = |label: &'static str, grammar: &Grammar| {
        let size = grammar.size();
        vec![
            words![label],
            words![grouped(size.variables)],
            words![grouped(size.rules)],
            words![grouped(size.symbols)],
        ]
    };
    let input = outcome.stages.first().map(|stage| row("Input", &stage.before.grammar));
    let stages = outcome.stages.iter().filter(|stage| stage.pass != Pass::Validation);
    let rows = input
        .into_iter()
        .chain(stages.map(|stage| row(method::of(stage.pass).short, &stage.after.grammar)));
    let mut blocks = vec![banner];
    blocks.extend(outcome.notes.iter().map(|&it| {
        Block::Paragraph([words!["Note: "], note(it, &outcome.grammar), words!["."]].concat())
    }));
    blocks.extend([
        Block::heading("Sizes by stage"),
        Block::Table { header: &["After", "Variables", "Rules", "Symbols"], rows: rows.collect() },
    ]);
    blocks
}

pub fn note(note: Note, result: &Grammar) -> Line {
    words![match note {
        Note::KeptEmpty { start, fresh } => {
            let whose = if fresh { "the fresh start symbol" } else { "the start symbol" };
            format!(
                "ε is in the language, so {whose} {} keeps one ε-rule; --drop-empty drops it",
                result.names().of(start)
            )
        }
        Note::DroppedEmpty =>
            "ε was in the language and is not any more, as --drop-empty asks".to_owned(),
        Note::SplitNullable(rules) => format!(
            "split {} with more than {} nullable symbols before the null stage, to keep the result small",
            counted(rules, "rule"),
            crate::limits::NULLABLE_PER_RULE
        ),
        Note::LeftCorner =>
            "the textbook's method would explode here, so the left-corner transformation was used"
                .to_owned(),
        Note::EmptyLanguage => "the language is empty: the start symbol derives no word".to_owned(),
    }]
}

/// The first check that failed.
pub fn failure(outcome: &Outcome) -> Option<Line> {
    let failed = outcome.checks.iter().find(|check| !check.passed())?;
    Some(steps::check(failed, &Pen::new(&outcome.grammar, Detail::PAGE)))
}
