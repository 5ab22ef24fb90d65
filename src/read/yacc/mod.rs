//! Yacc and Bison source files, read for their rules. Actions and precedence are dropped.

mod lex;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::draft::Draft;
use super::guess::Guess;
use super::report::{self, Report};
use super::tokens::Span;
use crate::grammar::Symbol;
use crate::limits::Limit;
use lex::Kind;

type Token = super::tokens::Token<Kind>;

/// What the file says, before names are resolved.
#[derive(Default)]
struct Syntax<'a> {
    /// The declared tokens, each with its string alias if it has one.
    tokens: FxHashMap<&'a str, Option<Token>>,
    nonterminals: FxHashSet<&'a str>,
    starts: Vec<Token>,
    /// Each alternative: its head, and where its symbols end in `symbols`.
    rules: Vec<(Span, usize)>,
    symbols: Vec<Token>,
    precedence: Option<Span>,
}

pub fn read(text: &str, report: &mut Report) -> Result<Draft, Limit> {
    let tokens = lex::tokens(text, report)?;
    let separator = tokens.iter().position(|token| token.kind == Kind::separator);
    let mut syntax = Syntax::default();
    let mut rest = &tokens[..separator.unwrap_or(0)];
    while !rest.is_empty() {
        rest = syntax.declaration(rest, text);
    }
    // A fragment without `%%` is taken as rules.
    syntax.rules(&tokens[separator.map_or(0, |at| at + 1)..], text, report);
    if let Some(span) = syntax.precedence {
        report.guess(Guess::Precedence, span.of(text), span);
    }
    syntax.resolve(text, report)
}

fn starts_rule(tokens: &[Token], text: &str) -> bool {
    matches!(tokens, [name, colon, ..] if name.kind == Kind::name && colon.span.of(text) == ":")
}

impl<'a> Syntax<'a> {
    /// Reads the declaration that begins `tokens`, and returns what follows it.
    fn declaration<'t>(&mut self, tokens: &'t [Token], text: &'a str) -> &'t [Token] {
        let ends = |&at: &usize| {
            tokens[at].kind == Kind::directive
                || tokens[at].span.of(text) == ";"
                || starts_rule(&tokens[at..], text)
        };
        let end = (1..tokens.len()).find(ends).unwrap_or(tokens.len());
        let directive = tokens[0].span.of(text);
        let is_precedence =
            matches!(directive, "%left" | "%right" | "%nonassoc" | "%binary" | "%precedence");
        if is_precedence {
            self.precedence.get_or_insert(tokens[0].span);
        }
        let mut last = None;
        for (at, token) in tokens.iter().enumerate().take(end).skip(1) {
            let name = token.span.of(text);
            match (directive, token.kind) {
                // `_("text")` is an alias to be translated.
                (_, Kind::name)
                    if name == "_"
                        && tokens.get(at + 1).is_some_and(|t| t.span.of(text) == "(") => {}
                ("%token" | "%term", Kind::name | Kind::character) => {
                    self.tokens.entry(name).or_default();
                    last = Some(name);
                }
                ("%token" | "%term", Kind::string) => {
                    self.tokens.extend(last.take().map(|last| (last, Some(*token))));
                }
                ("%nterm" | "%type", Kind::name) => drop(self.nonterminals.insert(name)),
                ("%start", Kind::name) => self.starts.push(*token),
                (_, Kind::name) if is_precedence => drop(self.tokens.entry(name).or_default()),
                _ => {}
            }
        }
        &tokens[end..]
    }

    fn rules(&mut self, mut rest: &[Token], text: &'a str, report: &mut Report) {
        // `open` tells whether an alternative is being read; a bar after `;` opens another.
        let (mut head, mut open) = (None, false);
        while let Some(token) = rest.first() {
            let word = token.span.of(text);
            let is_new_rule = starts_rule(rest, text);
            let in_rule = open
                && matches!(
                    word,
                    "%prec" | "%dprec" | "%merge" | "%expect" | "%expect-rr" | "%empty" | "%?"
                );
            let is_declaration = token.kind == Kind::directive && !in_rule;
            if open && (is_new_rule || is_declaration || word == "|" || word == ";") {
                self.rules.extend(head.map(|head| (head, self.symbols.len())));
                open = false;
            }
            let mut taken = 1;
            match token.kind {
                _ if is_new_rule => (head, open, taken) = (Some(token.span), true, 2),
                _ if is_declaration => taken = rest.len() - self.declaration(rest, text).len(),
                _ if word == ";" => {}
                _ if word == "|" && head.is_some() => open = true,
                Kind::directive if word == "%empty" => {}
                Kind::directive => {
                    self.precedence = self.precedence.or((word == "%prec").then_some(token.span));
                    taken = 2;
                }
                Kind::name | Kind::character | Kind::string if open => self.symbols.push(*token),
                // Old files write `= { action }`.
                _ if open && (token.kind == Kind::code || word == "=") => {}
                _ => {
                    let wanted = if open { "a symbol or an action" } else { "a rule" };
                    let hint = "a Yacc rule looks like `list: list ',' item { action } | item ;`";
                    report.error(
                        token.span,
                        format!("expected {wanted}, found {}", report::quote(word)),
                        hint,
                    );
                    taken = (1..rest.len())
                        .find(|&at| starts_rule(&rest[at..], text))
                        .unwrap_or(rest.len());
                }
            }
            rest = &rest[taken.min(rest.len())..];
        }
        self.rules.extend(head.filter(|_| open).map(|head| (head, self.symbols.len())));
    }

    fn resolve(self, text: &'a str, report: &mut Report) -> Result<Draft, Limit> {
        let mut draft = Draft::new();
        for &(head, _) in &self.rules {
            if self.tokens.contains_key(head.of(text)) {
                let message = format!(
                    "{} is declared as a token, but has rules",
                    report::quote(head.of(text))
                );
                report.error(head, message, "take it out of the declaration, or rename the rule");
            }
            draft.variable(head.of(text), head);
            draft.check_size(0)?;
        }
        let heads = draft.names().variable_count();
        let is_terminal = |token: &Token, draft: &Draft| {
            let name = token.span.of(text);
            let is_head = draft.names().find_variable(name).is_some_and(|v| v.index() < heads);
            let is_known =
                token.kind != Kind::name || name == "error" || self.tokens.contains_key(name);
            !is_head
                && (is_known
                    || !(self.nonterminals.contains(name) || name.contains(char::is_lowercase)))
        };
        let mut terminals = Terminals::default();
        for token in self.symbols.iter().filter(|token| is_terminal(token, &draft)) {
            let name = token.span.of(text);
            if token.kind == Kind::name && name != "error" && !self.tokens.contains_key(name) {
                report.guess(Guess::TokenName, name, token.span);
            }
            terminals.add(name, self.tokens.get(name).copied().flatten().unwrap_or(*token), text);
            draft.check_size(terminals.written.len())?;
        }
        let terminals = terminals.intern(&mut draft);
        let mut from = 0;
        for &(head, to) in &self.rules {
            let symbol = |token: &Token| match terminals.get(token.span.of(text)) {
                Some(&terminal) => terminal,
                None => draft.variable(token.span.of(text), token.span).into(),
            };
            let body: Vec<Symbol> = self.symbols[from..to].iter().map(symbol).collect();
            let head = draft.variable(head.of(text), head);
            draft.add(head, &body)?;
            from = to;
        }
        if let Some(start) = self.starts.first() {
            draft.start = Some(draft.variable(start.span.of(text), start.span));
            if self.starts.len() > 1 {
                report.guess(Guess::SeveralStarts, start.span.of(text), start.span);
            }
        }
        Ok(draft)
    }
}

/// The tokens of a grammar. `'['`, `"["` and a name are different tokens whatever their text.
#[derive(Default)]
struct Terminals<'a> {
    distinct: IndexSet<(Kind, String), FxBuildHasher>,
    /// Each way in which a token was written, with its index in `distinct`.
    written: IndexMap<&'a str, usize, FxBuildHasher>,
}

impl<'a> Terminals<'a> {
    fn add(&mut self, written: &'a str, meant: Token, text: &str) {
        if !self.written.contains_key(written) {
            let name = match meant.kind {
                Kind::name => meant.span.of(text).to_owned(),
                _ => lex::unescape(meant.span.inside(text)),
            };
            self.written.insert(written, self.distinct.insert_full((meant.kind, name)).0);
        }
    }

    /// Each gets its bare text as its name, unless another has it: then it keeps its quotes.
    fn intern(self, draft: &mut Draft) -> FxHashMap<&'a str, Symbol> {
        let mut symbols = vec![Symbol::default(); self.distinct.len()];
        for (kind, quote) in [(Kind::name, '\''), (Kind::character, '\''), (Kind::string, '"')] {
            for (at, (_, name)) in self.distinct.iter().enumerate().filter(|(_, key)| key.0 == kind)
            {
                let mut name = name.clone();
                while name.is_empty() || draft.names().find_terminal(&name).is_some() {
                    name = format!("{quote}{name}{quote}");
                }
                symbols[at] = draft.terminal(&name).into();
            }
        }
        self.written.into_iter().map(|(written, at)| (written, symbols[at])).collect()
    }
}
