//! What stands round the rules without being part of them.

use super::lex::{self, Kind, Name, Token};

/// Whether a line is a comment, a code fence, or LaTeX's frame round the rules.
pub fn is_skipped(line: &[Token], text: &str) -> bool {
    let line = lex::span(line).of(text);
    line.is_empty()
        || ["#", "//", "```", "~~~", "\\begin{", "\\end{"].iter().any(|mark| line.starts_with(mark))
        || matches!(line, "$$" | "\\[" | "\\]")
}

/// `line` without a number or bullet before its rule, and without `$…$` or backticks round it.
pub fn strip<'t>(line: &'t [Token], text: &str) -> &'t [Token] {
    let word = |at: usize| line.get(at).map_or("", |token| token.span.of(text));
    let is_number = |at: usize| word(at).starts_with(|c: char| c.is_ascii_digit());
    let is_label = |at: usize| {
        is_number(at) || (word(at).len() <= 3 && line.get(at).is_some_and(|t| t.kind == Kind::word))
    };
    let marker = match (word(0), word(1), word(2)) {
        ("(", _, ")") | ("[", _, "]") if is_label(1) => 3,
        (_, "." | ")", _) if is_label(0) => 2,
        (_, ":", _) if is_number(0) => 2,
        (
            "-" | "*" | "+" | "•" | "◦" | "▪" | "‣" | "·" | "●" | "–" | ">" | "\\item" | "\u{f0b7}",
            ..,
        ) => 1,
        _ => 0,
    };
    let rule = unwrap(&line[marker..], text);
    let is_arrow =
        |token: &Token| token.kind == Kind::arrow || matches!(token.span.of(text), ":" | "=");
    match Name::leading(rule, text) {
        Some((_, taken)) if rule.get(taken).is_some_and(is_arrow) => rule,
        _ => unwrap(line, text),
    }
}

fn unwrap<'t>(mut line: &'t [Token], text: &str) -> &'t [Token] {
    loop {
        line = match line {
            [rest @ .., a, b]
                if a.span.to(b.span).of(text) == "\\\\"
                    && lex::span(rest).of(text).contains('\\') =>
            {
                rest
            }
            [first, rest @ .., last]
                if matches!(first.span.of(text), "$" | "`")
                    && first.span.of(text) == last.span.of(text)
                    && !rest.is_empty() =>
            {
                rest
            }
            _ => return line,
        };
    }
}

/// Takes `P = {` and its `}` off `lines`, if they stand round the rules.
pub fn strip_set_braces(lines: &mut [&[Token]], text: &str) {
    let has_arrow = |line: &[Token]| line.iter().any(|token| token.kind == Kind::arrow);
    let Some(first_rule) = lines.iter().position(|line| has_arrow(line)) else { return };
    let opening = |line: &[Token]| {
        let words: Vec<&str> = line.iter().take(3).map(|token| token.span.of(text)).collect();
        match words[..] {
            ["{", ..] => Some(1),
            [_, "=" | ":", "{"] => Some(3),
            _ => None,
        }
    };
    let above = first_rule.checked_sub(1).filter(|&at| opening(lines[at]) == Some(lines[at].len()));
    let first = above.unwrap_or(first_rule);
    let Some(opener) = opening(lines[first]) else { return };
    let last_rule = lines.iter().rposition(|line| has_arrow(line)).unwrap_or(first_rule);
    let closing = |line: &[Token]| match line {
        [.., brace] if brace.span.of(text) == "}" => Some(1),
        [.., brace, stop] if brace.span.of(text) == "}" && ".,;)".contains(stop.span.of(text)) => {
            Some(2)
        }
        _ => None,
    };
    if let Some((last, closer)) =
        (last_rule..lines.len()).find_map(|at| Some((at, closing(lines[at])?)))
    {
        lines[last] = &lines[last][..lines[last].len() - closer];
        lines[first] = lines[first].get(opener..).unwrap_or_default();
    }
}

/// Where a comment begins in mid-line, if one does.
pub fn comment_start(line: &[Token], text: &str, is_head: impl Fn(&str) -> bool) -> Option<usize> {
    (1..line.len()).find(|&at| {
        let is_prose = |next: &Token| {
            let word = next.span.of(text);
            next.kind == Kind::word
                && !lex::touch(&line[at], next)
                && word.chars().take(3).filter(|c| c.is_alphabetic()).count() == 3
                && !is_head(word)
                && !super::lexicon::is_several_symbols(word, |c| {
                    is_head(c.encode_utf8(&mut [0; 4]))
                })
        };
        let from = &text[line[at].span.start as usize..];
        !lex::touch(&line[at - 1], &line[at])
            && (from.starts_with("//")
                || (from.starts_with('#') && line.get(at + 1).is_some_and(is_prose)))
    })
}
