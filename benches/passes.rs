//! Reading, each pass and printing, on a generated grammar: `cargo bench`.
//!
//! The passes are private to the library, so their modules are compiled in here a second time.

#[path = "../src"]
#[allow(unused, reason = "the command line, which uses the rest, is left out")]
mod library {
    pub mod analysis;
    pub mod grammar;
    pub mod language;
    pub mod limits;
    pub mod pipeline;
    pub mod read;
    pub mod render;
    pub mod trace;
    pub mod transform;
}

use criterion::{Criterion, criterion_group, criterion_main};
use library::*;

use analysis::recursion::Side::{Left, Right};
use grammar::{Budget, Grammar};
use read::Format;
use render::{export, json};
use trace::Pass::{self, *};

/// 6,000 rules shaped like a programming language's: lists, options, keywords, operators.
fn sample() -> String {
    let part = |at: usize| {
        let (next, word) = (at + 1, at % 50);
        format!(
            "Part{at} -> key{word} Option{at} List{at} end | key{word} ( Part{next} ) | open Top close\n\
             Option{at} -> with Item{at} | ε\n\
             List{at} -> Option{at} List{at} , Item{at} | Item{at}\n\
             Item{at} -> name | name = Part{next} | Item{at}\n"
        )
    };
    format!("Top -> Part0\n{}Part600 -> name\n", (0..600).map(part).collect::<String>())
}

fn read_as(format: Format, bytes: &[u8]) -> Grammar {
    let options = read::Options { format: Some(format), ..Default::default() };
    read::read(bytes.to_vec(), &options).unwrap().grammar
}

fn formats(criterion: &mut Criterion) {
    let whole = read_as(Format::Text, sample().as_bytes());
    // JFLAP has room for 26 variables only.
    let first = |variable| whole.heads()[..26].contains(&variable);
    let few = whole.filter(|rule| first(rule.head) && rule.variables().all(first));
    for format in
        [Format::Text, Format::Nltk, Format::Ebnf, Format::Yacc, Format::Jflap, Format::Json]
    {
        let print = || {
            let mut bytes = Vec::new();
            let written = match format {
                Format::Text => export::text(&whole, false, &mut bytes),
                Format::Nltk => export::nltk(&whole).unwrap().write(&mut bytes),
                Format::Ebnf => export::bnf(&whole).unwrap().write(&mut bytes),
                Format::Yacc => export::yacc(&whole, false).unwrap().write(&mut bytes),
                Format::Jflap => export::jflap(&few).unwrap().write(&mut bytes),
                Format::Json => json::grammar(&whole, &mut bytes),
            };
            written.map(|()| bytes).unwrap()
        };
        let bytes = print();
        criterion.bench_function(&format!("print/{format:?}"), |it| it.iter(print));
        criterion
            .bench_function(&format!("read/{format:?}"), |it| it.iter(|| read_as(format, &bytes)));
    }
}

/// Each pass runs on what the passes before it in its list leave.
fn passes(criterion: &mut Criterion) {
    let recipes: [&[Pass]; 6] = [
        &[FreshStart, Null, Unit, Useless, Binarize(Right), NameTerminals],
        &[Null, Useless, Unit, LeftRecursionProper, Substitute, NameLaterTerminals],
        &[Expose, UnitCycles, LeftRecursion],
        &[Expose, UnitCycles, LeftCorner],
        &[Null, Useless, UnitCycles, LeftCornerAll],
        &[
            Merge,
            Factor(Left),
            Factor(Right),
            Inline,
            Share,
            Binarize(Left),
            Null,
            Useless,
            UnitSmall,
        ],
    ];
    let input = read_as(Format::Text, sample().as_bytes());
    let mut measured = Vec::new();
    for recipe in recipes {
        recipe.iter().fold(input.clone(), |before, &pass| {
            let run = || pipeline::quietly(&before, &[pass], Budget::UNLIMITED).unwrap();
            if !measured.contains(&pass) {
                measured.push(pass);
                criterion.bench_function(&format!("pass/{pass:?}"), |it| it.iter(run));
            }
            run()
        });
    }
}

criterion_group!(benches, formats, passes);
criterion_main!(benches);
