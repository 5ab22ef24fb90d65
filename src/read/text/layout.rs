//! Lines of tokens → rules: heads, continuation lines, several rules on a line, terminators.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::declaration::{self, Declared, Keyword};
use super::decoration;
use super::lex::{self, Kind, Name, Token};
use crate::read::guess::Guess;
use crate::read::report::{self, Report};
use crate::read::tokens::Span;

pub struct Layout<'a> {
    pub text: &'a str,
    pub rules: Vec<Rule<'a>>,
    /// All right sides, one after another.
    pub tokens: Vec<Token>,
    pub declared: Declared<'a>,
}

pub struct Rule<'a> {
    pub head: Name<'a>,
    pub body: Range<u32>,
    /// The `,` or `;` between this rule and the next on its line.
    separator: Option<u8>,
}

impl Layout<'_> {
    pub fn body(&self, rule: &Rule) -> &[Token] {
        &self.tokens[rule.body.start as usize..rule.body.end as usize]
    }

    pub fn alternatives(&self, rule: &Rule) -> impl Iterator<Item = &[Token]> {
        self.body(rule).split(|token| token.kind == Kind::bar)
    }

    pub fn all_alternatives(&self) -> impl Iterator<Item = &[Token]> {
        self.rules.iter().flat_map(|rule| self.alternatives(rule))
    }
}

struct Reader<'a, 'r> {
    layout: Layout<'a>,
    report: &'r mut Report,
    /// Whether the file has real arrows; if not, `:` and `=` serve.
    has_arrows: bool,
    open: Option<Open<'a>>,
}

/// The rule that further lines may go on with.
#[derive(Clone, Copy)]
struct Open<'a> {
    indent: usize,
    arrow: &'a str,
    /// Nothing followed the arrow, so each indented line is an alternative.
    is_list: bool,
}

pub fn of<'a>(text: &'a str, tokens: &[Token], report: &mut Report) -> Layout<'a> {
    let lines = tokens.split(|token| token.kind == Kind::newline);
    let mut lines: Vec<&[Token]> =
        lines.filter(|line| !decoration::is_skipped(line, text)).collect();
    let indents: Vec<u32> = lines.iter().map(|line| indent(line, text)).collect();
    decoration::strip_set_braces(&mut lines, text);
    lines.iter_mut().for_each(|line| *line = decoration::strip(line, text));

    let layout =
        Layout { text, rules: Vec::new(), tokens: Vec::new(), declared: Declared::default() };
    let mut reader = Reader { layout, report, has_arrows: true, open: None };
    reader.has_arrows = lines.iter().any(|line| reader.rule_start(line).is_some());
    let heads = if text.contains('#') { reader.heads(&lines) } else { FxHashSet::default() };
    for line in &mut lines {
        let comment = decoration::comment_start(line, text, |word| heads.contains(word));
        *line = &line[..comment.unwrap_or(line.len())];
    }
    for (at, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_empty()) {
        if !reader.declaration(line, lines.get(at + 1).copied()) {
            reader.line(line, indents[at] as usize);
        }
    }
    if reader.layout.rules.is_empty()
        && reader.layout.declared.start.is_none()
        && !reader.report.has_errors()
    {
        lines.iter().take(1).for_each(|line| reader.complain(line));
    }
    reader.drop_terminators();
    reader.layout
}

fn indent(line: &[Token], text: &str) -> u32 {
    let blanks =
        text[..lex::span(line).start as usize].bytes().rev().take_while(|&byte| byte != b'\n');
    blanks.map(|byte| if byte == b'\t' { 4 } else { 1 }).sum()
}

impl<'a> Reader<'a, '_> {
    fn word(&self, token: &Token) -> &'a str {
        token.span.of(self.layout.text)
    }

    fn is_arrow(&self, token: &Token) -> bool {
        token.kind == Kind::arrow || (!self.has_arrows && matches!(self.word(token), ":" | "="))
    }

    /// The head that begins `tokens`, its arrow, and how many tokens they take.
    fn rule_start(&self, tokens: &[Token]) -> Option<(Name<'a>, &'a str, usize)> {
        let (head, mut at) = Name::leading(tokens, self.layout.text)?;
        // LaTeX aligns rules with an `&` before the arrow.
        at += usize::from(self.word(tokens.get(at)?) == "&");
        let arrow = tokens.get(at).filter(|token| self.is_arrow(token))?;
        Some((head, self.word(arrow), at + 1))
    }

    /// The rule that begins after the `,` or `;` that begins `tokens`, if one does.
    fn next_rule(&self, tokens: &[Token]) -> Option<(Name<'a>, &'a str, usize)> {
        let (separator, rest) = tokens.split_first()?;
        (separator.kind == Kind::other && matches!(self.word(separator), "," | ";"))
            .then(|| self.rule_start(rest))?
    }

    fn heads(&self, lines: &[&[Token]]) -> FxHashSet<std::borrow::Cow<'a, str>> {
        let firsts = lines.iter().filter_map(|line| self.rule_start(line));
        let others = lines
            .iter()
            .flat_map(|line| (0..line.len()).filter_map(|at| self.next_rule(&line[at..])));
        firsts.chain(others).map(|(head, ..)| head.name).collect()
    }

    /// Reads `line` if it is a declaration. Where `:` is the arrow, `start: a b` is a rule.
    fn declaration(&mut self, line: &[Token], next: Option<&[Token]>) -> bool {
        let text = self.layout.text;
        let Some((keyword, value)) = declaration::split(line, text) else { return false };
        let goes_on = next
            .and_then(<[Token]>::first)
            .is_some_and(|t| t.kind == Kind::bar || self.word(t) == ";");
        let is_rule = keyword == Keyword::Start
            && self.rule_start(line).is_some()
            && (goes_on || !self.heads_a_rule(declaration::only_name(value, text)));
        if !is_rule {
            self.layout.declared.add(keyword, line, value, text, self.report);
            self.open = None;
        }
        !is_rule
    }

    /// Whether a line of the file begins with `name`. Only a file's first `start:` is looked into.
    fn heads_a_rule(&self, name: Option<Name>) -> bool {
        let is_first = !self
            .layout
            .rules
            .iter()
            .rev()
            .take(64)
            .any(|rule| rule.head.name.eq_ignore_ascii_case("start"));
        let is_new = self.layout.declared.start.is_none();
        name.is_some_and(|name| {
            let written = name.span.of(self.layout.text);
            let begins = |line: &str| {
                line.trim_start()
                    .strip_prefix(written)
                    .is_some_and(|rest| rest.trim_start().starts_with([':', '=']))
            };
            is_first && is_new && self.layout.text.lines().any(begins)
        })
    }

    fn line(&mut self, line: &[Token], indent: usize) {
        let is_bar = |token: &Token| matches!(token.kind, Kind::bar | Kind::slash);
        let so_far = self.layout.rules.last().map_or(&[][..], |rule| self.layout.body(rule));
        let (is_empty, after_bar) = (so_far.is_empty(), so_far.last().is_some_and(is_bar));
        let open = self.open.filter(|open| {
            after_bar
                || indent > open.indent
                || is_bar(&line[0])
                || lex::span(line).of(self.layout.text) == ";"
        });
        let arrow = line.iter().find(|token| self.is_arrow(token));
        let is_operator = |arrow: &str| open.is_some_and(|open| is_operator(arrow, open.arrow));
        if let Some(start) = self.rule_start(line).filter(|start| !is_operator(start.1)) {
            return self.rules(start, line, indent);
        }
        let Some(open) = open.filter(|_| {
            is_bar(&line[0])
                || !self.has_arrows && !self.is_arrow(&line[0])
                || arrow.is_none_or(|arrow| is_operator(self.word(arrow)))
        }) else {
            return self.stray(line, indent);
        };
        let first = line[0];
        if is_bar(&first) && (is_empty || after_bar) {
            let head = self.layout.rules.last().map_or("", |rule| &rule.head.name);
            self.report.guess(Guess::BarMakesEmpty, head, first.span);
        } else if open.is_list
            && !is_bar(&first)
            && !is_empty
            && !after_bar
            && !matches!(lex::span(line).of(self.layout.text), ";" | ".")
        {
            self.layout.tokens.push(Token {
                kind: Kind::bar,
                span: Span { end: first.span.start, ..first.span },
            });
        }
        if let Some((start, rest)) = self.body(line, open.arrow) {
            self.rules(start, rest, open.indent);
        }
    }

    /// Reads the rules of a line, the first of which `start` describes.
    fn rules(&mut self, start: (Name<'a>, &'a str, usize), line: &[Token], indent: usize) {
        let mut next = Some((start, line));
        while let Some(((head, arrow, taken), tokens)) = next {
            let at = self.layout.tokens.len() as u32;
            self.layout.rules.push(Rule { head, body: at..at, separator: None });
            self.open = Some(Open { indent, arrow, is_list: taken == tokens.len() });
            next = self.body(&tokens[taken..], arrow);
        }
    }

    /// Adds `tokens` to the last rule, up to the start of another, which it returns.
    #[expect(clippy::type_complexity, reason = "a rule's start and its tokens, used once")]
    fn body<'t>(
        &mut self,
        tokens: &'t [Token],
        arrow: &str,
    ) -> Option<((Name<'a>, &'a str, usize), &'t [Token])> {
        let next = (0..tokens.len()).find_map(|at| {
            Some((at, self.next_rule(&tokens[at..]).filter(|next| !is_operator(next.1, arrow))?))
        });
        let end = next.as_ref().map_or(tokens.len(), |(at, _)| *at);
        self.layout.tokens.extend(&tokens[..end]);
        let separator = tokens.get(end).and_then(|token| self.word(token).bytes().next());
        let rule = self.layout.rules.last_mut()?;
        (rule.body.end, rule.separator) = (self.layout.tokens.len() as u32, separator);
        next.map(|(at, start)| (start, &tokens[at + 1..]))
    }

    /// A line that neither begins nor continues a rule: a title, or an error.
    fn stray(&mut self, line: &[Token], indent: usize) {
        let text = self.layout.text;
        let arrow = line.iter().position(|token| token.kind == Kind::arrow);
        let label = line[..arrow.unwrap_or(0)].iter().rposition(|token| self.word(token) == ":");
        if let Some((colon, start)) =
            label.and_then(|colon| Some((colon, self.rule_start(&line[colon + 1..])?)))
        {
            let title = lex::span(&line[..=colon]);
            self.report.guess(Guess::Title, title.of(text), title);
            self.rules(start, &line[colon + 1..], indent);
        } else if arrow.is_none() && self.layout.rules.is_empty() && line[0].kind != Kind::bar {
            self.report.guess(Guess::Title, lex::span(line).of(text), lex::span(line));
        } else {
            self.complain(line);
        }
    }

    fn complain(&mut self, line: &[Token]) {
        let Some(arrow) = line.iter().position(|token| self.is_arrow(token)) else {
            let hint = "a rule looks like `A -> a B | b`; to go on with the rule above, begin with `|` or indent";
            return self.report.error(lex::span(line), "this line has no arrow", hint);
        };
        let (left, span) = (&line[..arrow], lex::span(&line[..arrow]));
        let written = report::quote(span.of(self.layout.text));
        let (span, message, hint) = match left {
            [] => (
                line[arrow].span,
                "this rule has no head".into(),
                "put a variable before the arrow, or `|` in its place to go on with the rule above",
            ),
            [first, ..] if self.word(first) == "<" => (
                span,
                format!("the name {written} is not closed"),
                "write `<name>`, with no blank just inside the brackets",
            ),
            [_] => (
                span,
                format!("{written} cannot head a rule"),
                "a head is a variable: a name of letters and digits, or `<any name>`",
            ),
            _ => (span, not_context_free(&written), NOT_CONTEXT_FREE),
        };
        self.report.error(span, message, hint);
    }

    /// A final `.` or `;` goes if every rule has it; a final `,` if every rule but the last has.
    fn drop_terminators(&mut self) {
        let layout = &self.layout;
        let last_word = |rule: &Rule| {
            let last = layout.body(rule).last().filter(|token| token.kind == Kind::other);
            rule.separator.or_else(|| last.and_then(|token| self.word(token).bytes().next()))
        };
        let Some((last, others)) = layout.rules.split_last() else { return };
        let Some(mark @ (b'.' | b';' | b',')) = last_word(&layout.rules[0]) else { return };
        let last_goes =
            last_word(last) == Some(mark) || (mark == b',' && last_word(last) == Some(b'.'));
        let applies = if mark == b',' { !others.is_empty() } else { last_goes };
        if applies && others.iter().all(|rule| last_word(rule) == Some(mark)) {
            let count = others.len() + usize::from(last_goes);
            let ended =
                self.layout.rules[..count].iter_mut().filter(|rule| rule.separator.is_none());
            ended.for_each(|rule| rule.body.end -= 1);
        }
    }
}

pub const NOT_CONTEXT_FREE: &str = "a context-free rule has one variable on its left; write `<a name>` for a name that looks like several";

pub fn not_context_free(left: &str) -> String {
    format!("the left side {left} has several symbols, so the grammar is not context-free")
}

/// Inside a rule with another arrow, `:=` and `=>` are more likely operators of the language.
fn is_operator(arrow: &str, own: &str) -> bool {
    arrow != own && matches!(arrow, ":=" | "=>" | "=" | ":")
}
