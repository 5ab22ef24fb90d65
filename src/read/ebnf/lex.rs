//! Cuts EBNF into tokens, telling the class `[a-z]` from the option `[sign]`.

use pest::Parser;

use crate::limits::{self, Limit};
use crate::read::tokens::{self, Span};
use syntax::Lexer;
pub use syntax::Rule as Kind;

mod syntax {
    #[derive(pest_derive::Parser)]
    #[grammar = "read/ebnf/ebnf.pest"]
    pub struct Lexer;
}

pub type Token = tokens::Token<Kind>;

/// What the whole file tells about a bracket.
pub struct Style<'a> {
    pub is_head: &'a dyn Fn(&str) -> bool,
    pub w3c: bool,
}

pub fn stream<'a>(text: &'a str, style: &'a Style) -> impl Iterator<Item = Token> + 'a {
    let mut at = 0;
    std::iter::from_fn(move || {
        let pair = Lexer::parse(Kind::token, &text[at..]).ok()?.next()?;
        let (start, mut end, mut kind) =
            (at + pair.as_span().start(), at + pair.as_span().end(), pair.as_rule());
        if kind == Kind::open_comment {
            end = text.len();
        } else if let Some((bracketed, length)) =
            (pair.as_str() == "[").then(|| bracket(&text[end..], style)).flatten()
        {
            (kind, end) = (bracketed, end + length + 1);
        }
        at = end;
        Some(Token { kind, span: Span::new(start, end) })
    })
}

/// If `rest` is a class or an annotation up to its `]`, its kind and length.
fn bracket(rest: &str, style: &Style) -> Option<(Kind, usize)> {
    const LONGEST: usize = 400;
    let length = rest[..rest.floor_char_boundary(LONGEST)].find([']', '\n'])?;
    let (inside, after) = (&rest[..length], rest[length..].strip_prefix(']')?);
    let label = inside.trim_start().split_once(':').map(|(label, _)| label.to_ascii_lowercase());
    if matches!(label.as_deref(), Some("wfc" | "vc")) {
        return Some((Kind::annotation, length));
    }
    let first = inside.chars().next()?;
    let name = inside.trim_start_matches(['(', '[', '{', '<']);
    let name = &name[..name
        .find(|c: char| !(c.is_alphanumeric() || c == '_' || c == '-'))
        .unwrap_or(name.len())];
    let has_string = ['"', '\''].into_iter().any(|quote| {
        inside.matches(quote).count() > 1 || (inside.ends_with(quote) && after.starts_with(quote))
    });
    let is_word = name == inside && !name.contains('-') && name.len() > 2;
    let is_option = inside.contains(' ') && !inside.contains('\\')
        || has_string
        || (style.is_head)(name)
        || is_word && !(style.w3c && name.contains(char::is_lowercase));
    (first == '^' || !is_option).then_some((Kind::class, length))
}

pub fn code_point(digits: &str) -> Option<char> {
    u32::from_str_radix(digits, 16).ok().and_then(char::from_u32)
}

/// The characters `first..=last`; `None` if they are the wrong way round.
pub fn range(first: char, last: char) -> Result<Option<Vec<char>>, Limit> {
    if (last as usize).saturating_sub(first as usize) >= limits::EBNF_RANGE {
        return Err(Limit::EbnfRange);
    }
    Ok((first <= last).then(|| (first..=last).collect()))
}

/// The characters of a class such as `a-z_#x30`; `None` if it is malformed.
pub fn class(mut inside: &str) -> Result<Option<Vec<char>>, Limit> {
    fn one(rest: &mut &str) -> Option<char> {
        if let Some(hex) = rest.strip_prefix("#x") {
            let (digits, after) =
                hex.split_at(hex.find(|c: char| !c.is_ascii_hexdigit()).unwrap_or(hex.len()));
            *rest = after;
            return code_point(digits);
        }
        let escapes = [("\\n", '\n'), ("\\r", '\r'), ("\\t", '\t'), ("\\\\", '\\'), ("\\-", '-')];
        let first = rest.chars().next()?;
        let escape = escapes.into_iter().find(|(escape, _)| rest.starts_with(escape));
        let (length, c) = escape.map_or((first.len_utf8(), first), |(_, c)| (2, c));
        *rest = &rest[length..];
        Some(c)
    }
    let mut all = Vec::new();
    while !inside.is_empty() {
        let first = one(&mut inside);
        let last = match inside.strip_prefix('-').filter(|rest| !rest.is_empty()) {
            Some(rest) => {
                inside = rest;
                one(&mut inside)
            }
            None => first,
        };
        let Some((first, last)) = first.zip(last) else { return Ok(None) };
        let Some(some) = range(first, last)? else { return Ok(None) };
        all.extend(some);
    }
    Ok(Some(all))
}
