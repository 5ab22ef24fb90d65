//! Alternatives → symbols: spaced or run together, what is ε, and what unknown words are.

use std::borrow::Cow;
use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::layout::{self, Layout};
use super::lex::{self, Kind, Token};
use super::lexicon;
use super::vocabulary::Vocabulary;
use super::words::{self, Glue};
use crate::grammar::Symbol;
use crate::limits::Limit;
use crate::read::draft::Draft;
use crate::read::guess::Guess;
use crate::read::report::{self, Report};
use crate::read::tokens::Span;
use crate::read::{Options, Symbols};

struct Resolver<'a, 'r> {
    layout: &'r Layout<'a>,
    vocabulary: &'r Vocabulary<'a>,
    options: &'r Options,
    draft: &'r mut Draft,
    report: &'r mut Report,
    spaced: bool,
    /// The terminals that occur by themselves somewhere. Few files need to know.
    apart: OnceCell<FxHashSet<String>>,
    body: Vec<Symbol>,
    /// Where `e` is a whole alternative; whether that is odd depends on the rest of the file.
    lone_e: Option<Span>,
}

pub fn add_rules<'a>(
    layout: &Layout<'a>,
    vocabulary: &mut Vocabulary<'a>,
    options: &Options,
    draft: &mut Draft,
    report: &mut Report,
) -> Result<(), Limit> {
    let spaced = options
        .symbols
        .map_or_else(|| is_spaced(layout, vocabulary), |mode| mode == Symbols::Words);
    adopt_letters(layout, vocabulary, spaced, report);
    let apart = OnceCell::new();
    let body = Vec::new();
    let mut resolver =
        Resolver { layout, vocabulary, options, draft, report, spaced, apart, body, lone_e: None };
    for (rule, &head) in layout.rules.iter().zip(&vocabulary.heads) {
        for alternative in layout.alternatives(rule) {
            resolver.alternative(alternative)?;
            resolver.draft.add(head, &resolver.body)?;
        }
    }
    if let Some(span) = resolver.lone_e.filter(|_| draft.names().find_terminal("d").is_none()) {
        report.guess(Guess::MaybeEmpty, "e", span);
    }
    if !spaced {
        check_heads(layout, draft, report);
    }
    Ok(())
}

fn chunk_text<'a>(chunk: &[Token], text: &'a str) -> Cow<'a, str> {
    lexicon::plain_primes(lex::span(chunk).of(text))
}

/// The bare chunks of the file, but for those that are ε as a whole alternative.
fn bare_chunks<'l>(layout: &'l Layout) -> impl Iterator<Item = &'l [Token]> {
    let proper = layout
        .all_alternatives()
        .filter(|tokens| !lexicon::is_empty_word(lex::span(tokens).of(layout.text)));
    proper.flat_map(lex::chunks).filter(|chunk| lex::is_bare(&chunk[0]))
}

fn bare_texts<'l>(layout: &'l Layout) -> impl Iterator<Item = Cow<'l, str>> {
    bare_chunks(layout).map(|chunk| chunk_text(chunk, layout.text))
}

/// Some alternative has a space between two symbols, and no word glues a head to other letters.
fn is_spaced(layout: &Layout, vocabulary: &Vocabulary) -> bool {
    let has_space =
        |tokens: &[Token]| tokens.windows(2).any(|pair| !lex::touch(&pair[0], &pair[1]));
    let is_glued = |(word, known): words::Piece| {
        known.is_none()
            && !lexicon::is_empty_word(word)
            && words::glue(word, vocabulary) == Glue::Glued
    };
    let unknown = bare_chunks(layout).filter(|chunk| vocabulary.of_chunk(chunk, layout).is_none());
    layout.all_alternatives().any(has_space)
        && !unknown.map(|chunk| chunk_text(chunk, layout.text)).any(|chunk| {
            vocabulary.get(&chunk).is_none() && words::spaced(&chunk, vocabulary).any(is_glued)
        })
}

/// One-letter lower-case heads are variables on right sides only if nothing else could be.
fn adopt_letters(layout: &Layout, vocabulary: &mut Vocabulary, spaced: bool, report: &mut Report) {
    if vocabulary.letters.is_empty() {
        return;
    }
    let is_head = |chunk: Cow<str>| {
        vocabulary.get(&chunk).is_some() || vocabulary.letters.contains_key(&*chunk)
    };
    let has_quotes = layout
        .tokens
        .iter()
        .any(|t| t.kind == Kind::quoted && !t.span.inside(layout.text).is_empty());
    let only_heads_bare = has_quotes && bare_texts(layout).all(is_head);
    let mut words =
        bare_texts(layout).chain(layout.rules.iter().map(|rule| Cow::from(&*rule.head.name)));
    let no_capitals = spaced && !words.any(|word| word.contains(char::is_uppercase));
    if only_heads_bare || no_capitals {
        let used: FxHashSet<&str> =
            layout.tokens.iter().map(|token| token.span.of(layout.text)).collect();
        for (letter, (variable, span)) in std::mem::take(&mut vocabulary.letters) {
            if !only_heads_bare && used.contains(&*letter) {
                report.guess(Guess::LetterIsVariable, &letter, span);
            }
            vocabulary.insert(letter, variable.into());
        }
    }
}

fn terminals_apart(layout: &Layout, vocabulary: &Vocabulary, spaced: bool) -> FxHashSet<String> {
    let mut apart = FxHashSet::default();
    let mut note = |piece: &str| _ = apart.contains(piece) || apart.insert(piece.to_owned());
    for chunk in bare_texts(layout) {
        if !spaced {
            let letters =
                words::run_together(&chunk, vocabulary, true).filter(|(piece, _)| piece.len() == 1);
            letters.for_each(|(piece, _)| note(piece));
        } else if words::spaced(&chunk, vocabulary).any(|(_, known)| known.is_some()) {
            words::spaced(&chunk, vocabulary).for_each(|(piece, _)| note(piece));
        } else {
            note(&chunk);
        }
    }
    apart
}

/// In run-together text a head such as `bB` is two symbols. `Ca -> a` only names a terminal.
fn check_heads(layout: &Layout, draft: &Draft, report: &mut Report) {
    let is_variable = |c: char| draft.names().find_variable(c.encode_utf8(&mut [0; 4])).is_some();
    let declared: FxHashSet<&str> =
        layout.declared.variables.iter().map(|name| &*name.name).collect();
    for rule in
        layout.rules.iter().filter(|rule| !rule.head.angled && !declared.contains(&*rule.head.name))
    {
        let name = &*rule.head.name;
        let names_terminal = name.strip_prefix(char::is_uppercase)
            == Some(lex::span(layout.body(rule)).of(layout.text))
            && name.ends_with(char::is_lowercase);
        if lexicon::is_several_symbols(name, is_variable) && !names_terminal {
            report.error(
                rule.head.span,
                layout::not_context_free(&report::quote(name)),
                layout::NOT_CONTEXT_FREE,
            );
        }
    }
}

impl Resolver<'_, '_> {
    fn occurs_apart(&self, piece: &str) -> bool {
        let find = || terminals_apart(self.layout, self.vocabulary, self.spaced);
        self.apart.get_or_init(find).contains(piece)
    }

    fn alternative(&mut self, tokens: &[Token]) -> Result<(), Limit> {
        self.body.clear();
        let span = lex::span(tokens);
        let whole = span.of(self.layout.text);
        if self.options.epsilon.as_deref() == Some(whole) {
            return Ok(());
        }
        let is_short = tokens.len() == 1;
        if is_short && lexicon::is_empty_word(whole) && self.vocabulary.get(whole).is_none() {
            return Ok(());
        }
        if is_short && lexicon::may_be_empty_word(whole) && self.vocabulary.get(whole).is_none() {
            match whole {
                _ if self.options.epsilon.is_some() => {}
                "e" => self.lone_e = self.lone_e.or(Some(span)),
                _ => self.report.guess(Guess::MaybeEmpty, whole, span),
            }
            self.terminal(whole, span);
            return Ok(());
        }
        for chunk in lex::chunks(tokens) {
            let span = lex::span(chunk);
            match chunk[0].kind {
                Kind::quoted => {
                    let name = lexicon::unescape(span.inside(self.layout.text), false);
                    self.body.extend(
                        (!name.is_empty()).then(|| Symbol::from(self.draft.terminal(&name))),
                    );
                }
                Kind::unclosed => {
                    let hint = "close it; a quote as a terminal is written \"'\" or '\"', and a backslash '\\\\'";
                    self.report.error(span, "this quote is never closed", hint);
                }
                Kind::angle => self.angle(span),
                Kind::command => self.piece((span.of(self.layout.text), None), span),
                _ if let Some(known) = self.vocabulary.of_chunk(chunk, self.layout)
                    && self.spaced =>
                {
                    self.body.push(known)
                }
                _ if self.spaced => {
                    self.spaced_chunk(&chunk_text(chunk, self.layout.text), span)?
                }
                _ => self.run_together_chunk(&chunk_text(chunk, self.layout.text), span)?,
            }
            self.draft.check_size(self.body.len())?;
        }
        Ok(())
    }

    fn angle(&mut self, span: Span) {
        let name = lexicon::unescape(span.inside(self.layout.text), true);
        let bare = self
            .vocabulary
            .get(&name)
            .filter(|s| s.variable().is_some() && !self.vocabulary.angled.contains(&name));
        if bare.is_some() && self.vocabulary.angled.is_empty() {
            self.report.guess(Guess::AngleIsVariable, span.of(self.layout.text), span);
        }
        self.body.push(bare.unwrap_or_else(|| self.draft.variable(&name, span).into()));
    }

    /// A chunk is one symbol, unless a variable or a known terminal stands between its punctuation.
    fn spaced_chunk(&mut self, chunk: &str, span: Span) -> Result<(), Limit> {
        let vocabulary = self.vocabulary;
        if let Some(known) = vocabulary.get(chunk) {
            self.body.push(known);
            return Ok(());
        }
        let pieces = || words::spaced(chunk, vocabulary);
        let has_bracket = chunk.contains(lexicon::is_bracket) && pieces().nth(1).is_some();
        if !pieces().any(|(piece, known)| {
            known.is_some() || (has_bracket && lexicon::is_single_capital(piece))
        }) {
            if !(has_bracket && pieces().all(|(piece, _)| self.occurs_apart(piece))) {
                if has_bracket && chunk.contains(char::is_alphanumeric) && !chunk.contains("_{") {
                    self.report.guess(Guess::BracketsKept, chunk, span);
                }
                self.piece((chunk, None), span);
                return Ok(());
            }
            self.report.guess(Guess::BracketsSplit, chunk, span);
        }
        self.pieces(pieces(), span)
    }

    fn run_together_chunk(&mut self, chunk: &str, span: Span) -> Result<(), Limit> {
        let (vocabulary, guessing) = (self.vocabulary, self.options.symbols.is_none());
        let mut pieces = Vec::new();
        for (piece, known) in words::run_together(chunk, vocabulary, guessing) {
            let is_stock =
                known.is_none() && piece.len() > 1 && lexicon::STOCK_WORDS.contains(&piece);
            if is_stock && (0..piece.len()).all(|at| self.occurs_apart(&piece[at..=at])) {
                pieces.extend(words::run_together(piece, vocabulary, false));
            } else {
                pieces.push((piece, known));
                if is_stock {
                    self.report.guess(Guess::StockWord, piece, span);
                }
            }
            self.draft.check_size(pieces.len() * 4)?;
        }
        let is_letters =
            pieces.iter().all(|(piece, known)| known.is_none() && piece.chars().count() == 1);
        if guessing
            && is_letters
            && chunk.chars().all(char::is_lowercase)
            && lexicon::looks_like_word(chunk)
            && !chunk.contains(['ε', 'ϵ', 'ɛ', 'λ'])
        {
            self.report.guess(Guess::WordSplit, chunk, span);
        }
        self.pieces(pieces.into_iter(), span)
    }

    fn pieces<'p>(
        &mut self,
        pieces: impl Iterator<Item = words::Piece<'p>>,
        chunk: Span,
    ) -> Result<(), Limit> {
        let mut start = chunk.start;
        for piece in pieces {
            let end = chunk.end.min(start + piece.0.len() as u32);
            self.piece(piece, Span { start, end });
            self.draft.check_size(self.body.len())?;
            start = end;
        }
        Ok(())
    }

    fn piece(&mut self, (word, known): words::Piece, span: Span) {
        if self.options.epsilon.as_deref() == Some(word) {
        } else if let Some(symbol) = known.or_else(|| self.vocabulary.get(word)) {
            self.body.push(symbol);
        } else if lexicon::is_single_capital(word) {
            self.body.push(self.draft.variable(word, span).into());
        } else if !lexicon::vanishes(word) {
            self.terminal(word, span);
        }
    }

    /// Adds a bare terminal, and says so if it could have been something else.
    fn terminal(&mut self, word: &str, span: Span) {
        self.body.push(self.draft.terminal(word).into());
        let is_long = word.chars().nth(1).is_some();
        if word == "?" {
            self.report.guess(Guess::QuestionMark, word, span);
        } else if self.vocabulary.letters.contains_key(word) {
            self.report.guess(Guess::LetterStaysTerminal, word, span);
        } else if is_long
            && word.starts_with(char::is_uppercase)
            && !lexicon::may_be_empty_word(word)
        {
            let meant = || report::closest(word, self.draft.defined_names());
            self.report.guess_with(Guess::TokenName, word, Some(span), meant);
        } else if is_long
            && self.options.symbols.is_none()
            && word.contains(char::is_uppercase)
            && words::glue(word, self.vocabulary) == Glue::Name
        {
            self.report.guess(Guess::WordKept, word, span);
        }
    }
}
