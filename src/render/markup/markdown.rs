//! A document as Markdown. Formulas are code, so no symbol can become markup.

use super::text;
use crate::render::document::{self, Block, Document, Line, Span};
use crate::render::{Look, visible};

pub fn document(document: &Document, look: Look) -> String {
    let mut parts = vec![format!("# {}\n", escape(&document.title))];
    for section in &document.sections {
        parts.extend(section.title.iter().map(|title| format!("## {}\n", escape(title))));
        let level = if section.title.is_some() { "###" } else { "##" };
        parts.extend(section.blocks.iter().map(|it| block(it, level, look)));
    }
    parts.join("\n")
}

pub fn block(block: &Block, level: &str, look: Look) -> String {
    match block {
        Block::Heading(text) => format!("{level} {}\n", escape(text)),
        Block::Paragraph(it) => line(it, look) + "\n",
        Block::Banner(_, it) => format!("> {}\n", line(it, look)),
        Block::Table { header, rows } => {
            let columns = rows.iter().map(Vec::len).chain([header.len(), 1]).max().unwrap_or(1);
            let row = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
            let titles = row((0..columns)
                .map(|at| header.get(at).copied().unwrap_or_default().to_owned())
                .collect());
            // A bar ends a cell even inside code.
            let body = rows.iter().map(|cells| {
                row(cells.iter().map(|cell| line(cell, look).replace('|', "\\|")).collect())
            });
            [titles, row(vec!["---".to_owned(); columns])].into_iter().chain(body).collect()
        }
        _ => {
            let text = text::block(block, Look { color: false, ..look });
            let fence = "`".repeat(longest_backticks(&text).max(2) + 1);
            format!("{fence}text\n{text}{fence}\n")
        }
    }
}

fn longest_backticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

fn line(line: &Line, look: Look) -> String {
    let span = |span: &Span| match span {
        Span::Text(text) => escape(text),
        Span::Strong(_, text) => format!("**{text}**"),
        Span::Formula(formula) => {
            let code = document::plain(formula, look.ascii);
            let (fence, pad) = (
                "`".repeat(longest_backticks(&code) + 1),
                if code.contains('`') { " " } else { "" },
            );
            format!("{fence}{pad}{code}{pad}{fence}")
        }
    };
    line.iter().map(span).collect()
}

fn escape(text: &str) -> String {
    visible(text)
        .chars()
        .flat_map(|c| "\\`*_[]<&$~".contains(c).then_some('\\').into_iter().chain([c]))
        .collect()
}
