//! JFLAP's `.jff` files: each character is a symbol, and the capitals are the variables.

use quick_xml::events::Event;

use super::Options;
use super::draft::Draft;
use super::report::{self, Report};
use super::tokens::Span;
use crate::grammar::Symbol;
use crate::limits::{self, Limit};

const HINT: &str =
    "a grammar file of JFLAP holds <production> elements, each with <left> and <right>";

pub fn read(text: &str, options: &Options, report: &mut Report) -> Result<Draft, Limit> {
    let mut draft = Draft::new();
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut depth, mut content, mut opened) = (0, String::new(), 0);
    let (mut left, mut right) = (None, String::new());
    loop {
        let from = reader.buffer_position() as usize;
        let event = reader.read_event();
        let to = reader.buffer_position() as usize;
        let mut fail = |message: String, hint| report.error(Span::new(from, to), message, hint);
        match event {
            Ok(Event::Start(_)) if depth == limits::NESTING => return Err(Limit::Nesting),
            Ok(Event::Start(_)) => {
                (depth, opened) = (depth + 1, to);
                content.clear();
            }
            Ok(Event::Text(part)) => content += &part,
            Ok(Event::CData(part)) => content += &part,
            Ok(Event::GeneralRef(name)) => {
                match (name.resolve_char_ref(), quick_xml::escape::resolve_predefined_entity(&name))
                {
                    (Ok(Some(c)), _) => content.push(c),
                    (_, Some(part)) => content += part,
                    _ => {
                        let hint = "only XML's own entities and character numbers are read";
                        fail(format!("unknown entity {}", report::quote(&name)), hint);
                    }
                }
            }
            Ok(Event::End(tag)) => {
                depth -= 1;
                let (value, span) = (content.trim(), Span::new(opened, from));
                match &*tag {
                    "type" if value != "grammar" => {
                        let what =
                            if value == "re" { "a regular expression" } else { "an automaton" };
                        let message = format!(
                            "this JFLAP file holds {what} ({}), not a grammar",
                            report::quote(value)
                        );
                        report.error(
                            span,
                            message,
                            "convert it to a grammar in JFLAP, and save that",
                        );
                        return Ok(draft);
                    }
                    "left" => left = Some((value.to_owned(), span)),
                    "right" => value.clone_into(&mut right),
                    "production" => {
                        let (left, span) =
                            left.take().unwrap_or_else(|| (String::new(), Span::new(from, to)));
                        production(
                            &left,
                            &std::mem::take(&mut right),
                            span,
                            options,
                            &mut draft,
                            report,
                        )?;
                    }
                    _ => {}
                }
            }
            Ok(Event::Eof) => {
                if depth > 0 {
                    fail("the file ends inside an element".into(), "it seems to be cut off");
                }
                return Ok(draft);
            }
            Ok(_) => {}
            Err(error) => {
                fail(format!("this is not well-formed XML: {error}"), HINT);
                return Ok(draft);
            }
        }
    }
}

fn production(
    left: &str,
    right: &str,
    span: Span,
    options: &Options,
    draft: &mut Draft,
    report: &mut Report,
) -> Result<(), Limit> {
    let is_variable = |c: char| c.is_uppercase() && c != 'Λ';
    if left.is_empty() {
        report.error(span, "this production has no left side", HINT);
        return Ok(());
    }
    if left.chars().count() > 1 || !left.starts_with(is_variable) {
        let message = format!(
            "the left side {} is not one variable, so the grammar is not context-free",
            report::quote(left)
        );
        report.error(
            span,
            message,
            "in JFLAP each character is a symbol, and the capitals are the variables",
        );
        return Ok(());
    }
    let head = draft.variable(left, span);
    let is_empty = matches!(right, "λ" | "ε" | "Λ") || options.epsilon.as_deref() == Some(right);
    draft.check_size(right.len())?;
    let symbol = |c: char| match c.encode_utf8(&mut [0; 4]) {
        name if is_variable(c) => Symbol::from(draft.variable(name, span)),
        name => draft.terminal(name).into(),
    };
    let body: Vec<Symbol> =
        right.chars().filter(|c| !is_empty && !c.is_whitespace()).map(symbol).collect();
    draft.add(head, &body)
}
