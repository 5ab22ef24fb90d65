//! EBNF in the ISO and W3C styles, lowered to plain rules.

mod lex;
mod lower;

use rustc_hash::FxHashSet;

use super::Options;
use super::draft::Draft;
use super::guess::Guess;
use super::report::Report;
use super::text::lexicon;
use super::tokens::{self, Span};
use crate::limits::Limit;
use lex::{Kind, Style, Token};

pub const OPERATORS: [char; 10] = ['?', '*', '+', '(', ')', '[', ']', '{', '}', ','];

/// A rule, not yet parsed.
struct Definition<'t> {
    name: String,
    span: Span,
    body: &'t [Token],
}

pub fn read(text: &str, options: &Options, report: &mut Report) -> Result<Draft, Limit> {
    let tokens = tokenize(text)?;
    lower::all(&definitions(&tokens, text, report), text, options, report)
}

/// How much speaks for reading a file as EBNF.
pub enum Evidence {
    None,
    /// Only operators are bare, but they stand as terminals would; this is the first.
    Weak(Span),
    Firm(Draft),
}

/// Reads `text` on trial. Its terminals must all be quoted, with only operators and heads bare.
pub fn evidence(text: &str, options: &Options, report: &mut Report) -> Result<Evidence, Limit> {
    let style = Style { is_head: &|_| false, w3c: false };
    let is_foreign = |token: &Token| match token.kind {
        Kind::other => !"|/?*+()[]{},;.-".contains(token.span.of(text)),
        // In plain text this backslash escapes the quote; in EBNF the quote ends the terminal.
        Kind::string => {
            token.span.inside(text).bytes().rev().take_while(|&b| b == b'\\').count() % 2 == 1
        }
        _ => false,
    };
    // Most plain files are ruled out within a few tokens.
    let mut is_operator = false;
    for token in lex::stream(text, &style) {
        is_operator |= token.kind == Kind::class
            || token.kind == Kind::other && token.span.of(text).contains(OPERATORS);
        if is_foreign(&token) {
            return Ok(Evidence::None);
        }
    }
    if !is_operator {
        return Ok(Evidence::None);
    }
    let tokens = tokenize(text)?;
    let definitions = definitions(&tokens, text, report);
    let heads: FxHashSet<&str> = definitions.iter().flat_map(|d| d.name.split(' ')).collect();
    let bodies = || definitions.iter().flat_map(|definition| definition.body);
    let is_bare = |token: &Token| {
        let word = token.span.of(text);
        token.kind == Kind::define
            || token.kind == Kind::name && !heads.contains(word) && !lexicon::is_empty_word(word)
    };
    let bare_number = |pair: &[Token]| pair[0].kind == Kind::number && pair[1].span.of(text) != "*";
    // `Variables: A, B` is plain text, unless `:` defines every rule.
    let by_colon = |it: &Definition| text[it.span.end as usize..].trim_start().starts_with(": ");
    if report.has_errors()
        || (definitions.iter().any(by_colon) && !definitions.iter().all(by_colon))
        || bodies().any(is_bare)
        || !bodies()
            .any(|token| token.kind == Kind::string && token.span.end > token.span.start + 2)
        || definitions.iter().any(|definition| definition.body.windows(2).any(bare_number))
    {
        return Ok(Evidence::None);
    }
    let firm = definitions.iter().any(|definition| has_firm_operator(definition.body, text));
    let draft = lower::all(&definitions, text, options, report)?;
    let weak =
        bodies().find(|token| token.kind == Kind::other && token.span.of(text).contains(OPERATORS));
    Ok(match weak {
        _ if firm => Evidence::Firm(draft),
        Some(token) if !report.has_errors() => Evidence::Weak(token.span),
        _ => Evidence::None,
    })
}

/// Whether there is an operator that plain text would not have: `E + T`, `( E )` and `? ` prove nothing.
fn has_firm_operator(body: &[Token], text: &str) -> bool {
    let word = |at: usize| body.get(at).map_or("|", |token| token.span.of(text));
    let is_tight =
        |at: usize| at > 0 && at < body.len() && body[at - 1].span.end == body[at].span.start;
    let is_operand = |at: usize| at < body.len() && body[at].kind != Kind::other;
    let mut depth = 0usize;
    (0..body.len()).any(|at| match word(at) {
        "(" | ")" => {
            depth = if word(at) == "(" { depth + 1 } else { depth.saturating_sub(1) };
            false
        }
        "|" => depth > 0,
        "?" | "*" | "+" if at == 0 || matches!(word(at - 1), "|" | "/") => false,
        "?" | "*" | "+" => {
            !(is_operand(at + 1) || word(at + 1) == "(") || (is_tight(at) && !is_tight(at + 1))
        }
        "[" | "{" => true,
        "," => {
            at > 0
                && (body[at - 1].kind == Kind::string
                    || body.get(at + 1).is_some_and(|t| t.kind == Kind::string))
        }
        _ => body[at].kind == Kind::class,
    })
}

/// Lexes twice if there are brackets: first to learn the heads, then to use them.
fn tokenize(text: &str) -> Result<Vec<Token>, Limit> {
    let tokens = tokens::collect(lex::stream(text, &Style { is_head: &|_| false, w3c: false }))?;
    if !text.contains('[') {
        return Ok(tokens);
    }
    let defined = || tokens.windows(2).filter(|pair| pair[1].kind == Kind::define);
    let heads: FxHashSet<&str> =
        defined().map(|pair| pair[0].span.of(text).trim_matches(['<', '>'])).collect();
    let w3c = defined().any(|pair| pair[1].span.of(text) == "::=");
    tokens::collect(lex::stream(text, &Style { is_head: &|name| heads.contains(name), w3c }))
}

/// Cuts the tokens at each name that a defining symbol follows.
fn definitions<'t>(tokens: &'t [Token], text: &str, report: &mut Report) -> Vec<Definition<'t>> {
    let ends_rule = |at: usize| matches!(tokens[at].span.of(text), ";" | ".");
    let same_line = |at: usize| {
        !Span { start: tokens[at].span.end, end: tokens[at + 1].span.start }.of(text).contains('\n')
    };
    let mut starts = Vec::new();
    for define in (1..tokens.len()).filter(|&at| tokens[at].kind == Kind::define) {
        if !matches!(tokens[define - 1].kind, Kind::name | Kind::angle) {
            continue;
        }
        // An ISO name may have spaces in it; it then begins its line or follows a terminator.
        let words = (0..define - 1)
            .rev()
            .take_while(|&at| tokens[at].kind == Kind::name && same_line(at))
            .count();
        let first = define - 1 - words;
        let name = if first == 0 || ends_rule(first - 1) || !same_line(first - 1) {
            first
        } else {
            define - 1
        };
        // W3C specifications number their rules: `[12] name ::=`.
        let label = name.checked_sub(1).filter(|&at| {
            let is_number = |inside: &str| {
                inside.starts_with(|c: char| c.is_ascii_digit()) && !inside.contains('-')
            };
            tokens[at].kind == Kind::class
                && is_number(tokens[at].span.inside(text))
                && same_line(at)
        });
        let digits = name.checked_sub(3).filter(|&at| {
            tokens[at].span.of(text) == "["
                && tokens[at + 1].span.of(text).starts_with(|c: char| c.is_ascii_digit())
                && same_line(at + 2)
        });
        starts.push((label.or(digits).unwrap_or(name), name, define));
    }
    if let Some(stray) = tokens.first().filter(|_| starts.first().is_none_or(|start| start.0 > 0)) {
        report.error(stray.span, "expected a rule", lower::HINT);
    }
    let ends = starts.iter().skip(1).map(|start| start.0).chain([tokens.len()]);
    let definition = |(&(_, name, define), end): (&(usize, usize, usize), usize)| {
        let mut body = &tokens[define + 1..end.max(define + 1)];
        while let [rest @ .., last] = body {
            match last.kind {
                Kind::annotation => report.guess(Guess::Annotation, last.span.of(text), last.span),
                _ if matches!(last.span.of(text), ";" | ".") => {}
                _ => break,
            }
            body = rest;
        }
        let span = tokens[name].span.to(tokens[define - 1].span);
        Definition { name: lower::name(&tokens[name..define], text), span, body }
    };
    starts.iter().zip(ends).map(definition).collect()
}
