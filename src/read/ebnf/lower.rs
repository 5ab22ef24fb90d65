//! Turns the right side of an EBNF rule into plain rules, with a stack in place of recursion.
//!
//! `list = item {"," item}` becomes `list -> item list_star`,
//! `list_star -> "," item list_star | ε`.

use rustc_hash::FxHashMap;

use super::Definition;
use super::lex::{self, Kind, Token};
use crate::grammar::{Symbol, Variable};
use crate::limits::{self, Limit};
use crate::read::Options;
use crate::read::draft::Draft;
use crate::read::guess::Guess;
use crate::read::report::{self, Report};
use crate::read::text::lexicon;
use crate::read::tokens::Span;

pub const HINT: &str =
    "an EBNF rule looks like `list = item { \",\" item } ;`, with its terminals in quotes";

type Bodies = Vec<Vec<Symbol>>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Helper {
    Group,
    Optional,
    Star,
    Plus,
}

/// What stands between a pair of brackets, so far.
#[derive(Default)]
struct Frame {
    opener: Option<Span>,
    bodies: Bodies,
    body: Vec<Symbol>,
    /// The last operand, which an operator may still claim, and how often it is to be repeated.
    operand: Option<(Bodies, usize)>,
    /// From `3 *`, for the operand to come.
    times: Option<usize>,
}

enum Stop {
    Limit(Limit),
    Error(Span, String, &'static str),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Stop::Limit(limit)
    }
}

struct Lowering<'a> {
    text: &'a str,
    draft: Draft,
    report: &'a mut Report,
    epsilon: Option<&'a str>,
    /// The most words in the name of a head.
    longest_name: usize,
    head: Variable,
    helpers: FxHashMap<(Helper, Bodies), Variable>,
    /// The helpers' rules, held back so that they follow the rule that they serve.
    pending: Vec<(Variable, Vec<Symbol>)>,
    /// Symbols made so far, including those that a repetition count multiplies.
    made: usize,
}

/// The name that `tokens` spell.
pub fn name(tokens: &[Token], text: &str) -> String {
    let word = |token: &Token| {
        if token.kind == Kind::angle { token.span.inside(text) } else { token.span.of(text) }
    };
    tokens.iter().map(word).collect::<Vec<_>>().join(" ")
}

pub fn all(
    definitions: &[Definition],
    text: &str,
    options: &Options,
    report: &mut Report,
) -> Result<Draft, Limit> {
    let mut lowering = Lowering {
        text,
        draft: Draft::new(),
        report,
        epsilon: options.epsilon.as_deref(),
        longest_name: definitions
            .iter()
            .map(|d| d.name.split(' ').count())
            .max()
            .unwrap_or(1)
            .min(16),
        head: Variable::default(),
        helpers: FxHashMap::default(),
        pending: Vec::new(),
        made: 0,
    };
    for definition in definitions {
        let head = lowering.draft.variable(&definition.name, definition.span);
        lowering.draft.declare(head);
    }
    // Every name is known before the first helper is named, so that none can collide.
    for definition in definitions {
        let mut rest = definition.body;
        while !rest.is_empty() {
            rest = &rest[lowering.symbol(rest).map_or(1, |(_, taken)| taken)..];
            lowering.draft.check_size(0)?;
        }
    }
    for definition in definitions {
        match lowering.definition(definition) {
            Ok(()) => {}
            Err(Stop::Limit(limit)) => return Err(limit),
            Err(Stop::Error(span, message, hint)) => lowering.report.error(span, message, hint),
        }
    }
    Ok(lowering.draft)
}

impl Lowering<'_> {
    fn definition(&mut self, definition: &Definition) -> Result<(), Stop> {
        self.head = self.draft.variable(&definition.name, definition.span);
        let (mut frame, mut outer) = (Frame::default(), Vec::new());
        let mut rest = definition.body;
        while let Some(token) = rest.first() {
            let (span, word) = (token.span, token.span.of(self.text));
            let next = rest.get(1).map_or("", |next| next.span.of(self.text));
            let fail = |message: &str, hint| Err(Stop::Error(span, message.to_owned(), hint));
            let mut taken = 1;
            match word {
                "(" | "[" | "{" if outer.len() == limits::NESTING => {
                    return Err(Limit::Nesting.into());
                }
                "(" | "[" | "{" => outer.push(std::mem::replace(
                    &mut frame,
                    Frame { opener: Some(span), ..Frame::default() },
                )),
                ")" | "]" | "}" => {
                    let pair = frame.opener.map(|opener| [opener.of(self.text), word].concat());
                    let (Some("()" | "[]" | "{}"), Some(parent)) = (pair.as_deref(), outer.pop())
                    else {
                        return fail(
                            &format!("this `{word}` closes nothing"),
                            "check that the brackets pair up",
                        );
                    };
                    let bodies = self.close(std::mem::replace(&mut frame, parent))?;
                    // ISO writes "one or more" as a repetition with the empty word taken out.
                    let ends =
                        rest.get(2).is_none_or(|after| ",|)]}".contains(after.span.of(self.text)));
                    taken += usize::from(word == "}" && next == "-" && ends);
                    let bodies = match word {
                        ")" => bodies,
                        "]" => self.helper(Helper::Optional, bodies),
                        _ => self
                            .helper(if taken == 2 { Helper::Plus } else { Helper::Star }, bodies),
                    };
                    self.operand(&mut frame, bodies)?;
                }
                "?" | "*" | "+" => match frame.operand.take() {
                    Some((bodies, times)) => {
                        let helper = match word {
                            "?" => Helper::Optional,
                            "*" => Helper::Star,
                            _ => Helper::Plus,
                        };
                        frame.operand = Some((self.helper(helper, bodies), times));
                    }
                    None if word == "?" => {
                        return fail(
                            "a special sequence `? … ?` is prose, not a rule",
                            "write out the terminals that it stands for",
                        );
                    }
                    None => {
                        return fail(
                            &format!("this `{word}` has nothing to repeat"),
                            "quote it if it is a terminal",
                        );
                    }
                },
                "|" | "/" | "!" => {
                    self.settle(&mut frame)?;
                    frame.bodies.push(std::mem::take(&mut frame.body));
                }
                "," => self.settle(&mut frame)?,
                "-" => {
                    return fail(
                        "the exception `-` is not context-free",
                        "list what is allowed, or quote `-` if it is a terminal",
                    );
                }
                _ if token.kind == Kind::annotation => {
                    self.report.guess(Guess::Annotation, word, span)
                }
                _ if token.kind == Kind::number && next == "*" => {
                    self.settle(&mut frame)?;
                    frame.times = Some(
                        word.parse()
                            .ok()
                            .filter(|&n| n <= limits::EBNF_RANGE)
                            .ok_or(Limit::EbnfRange)?,
                    );
                    taken = 2;
                }
                _ => {
                    let bodies;
                    (bodies, taken) = self.atom(rest)?;
                    self.operand(&mut frame, bodies)?;
                }
            }
            rest = &rest[taken..];
        }
        if let Some(opener) = frame.opener {
            let message = format!("this `{}` is never closed", opener.of(self.text));
            return Err(Stop::Error(opener, message, "check that the brackets pair up"));
        }
        for body in self.close(frame)? {
            self.draft.add(self.head, &body)?;
        }
        Ok(self.pending.drain(..).try_for_each(|(head, body)| self.draft.add(head, &body))?)
    }

    /// The name or string that begins `tokens` (`None` for ε), and how many tokens it takes.
    fn symbol(&mut self, tokens: &[Token]) -> Option<(Option<Symbol>, usize)> {
        let Token { kind, span } = tokens[0];
        let word = span.of(self.text);
        let words =
            tokens.iter().take(self.longest_name).take_while(|t| t.kind == Kind::name).count();
        for taken in (1..=words).rev() {
            if let Some(known) =
                self.draft.names().find_variable(&name(&tokens[..taken], self.text))
            {
                return Some((Some(known.into()), taken));
            }
        }
        let symbol = match kind {
            _ if self.epsilon == Some(word) => None,
            Kind::string => match span.inside(self.text) {
                "" => None,
                "\\\"" if word.starts_with('"') => Some(self.draft.terminal("\"").into()),
                "\\'" if word.starts_with('\'') => Some(self.draft.terminal("'").into()),
                inside => Some(self.draft.terminal(inside).into()),
            },
            Kind::name if lexicon::is_empty_word(word) => None,
            Kind::name if word.len() > 1 && !word.contains(char::is_lowercase) => {
                self.report.guess(Guess::TokenName, word, span);
                Some(self.draft.terminal(word).into())
            }
            Kind::name | Kind::angle => {
                Some(self.draft.variable(&name(&tokens[..1], self.text), span).into())
            }
            _ => return None,
        };
        Some((symbol, 1))
    }

    /// A symbol, a class or a range, and how many tokens it takes.
    fn atom(&mut self, tokens: &[Token]) -> Result<(Bodies, usize), Stop> {
        let (text, span) = (self.text, tokens[0].span);
        let character = |token: &Token| match token.kind {
            Kind::code_point => lex::code_point(&token.span.of(text)[2..]),
            Kind::string => token.span.inside(text).parse().ok(),
            _ => None,
        };
        let (characters, taken) = match tokens {
            [first, dots, last, ..] if dots.kind == Kind::range => {
                match character(first).zip(character(last)) {
                    Some((first, last)) => (lex::range(first, last)?, 3),
                    None => (None, 3),
                }
            }
            [class, ..] if class.kind == Kind::class => {
                let inside = span.inside(text);
                if inside.starts_with('^') {
                    let message =
                        "a negated class stands for nearly every character, too many to list";
                    return Err(Stop::Error(
                        span,
                        message.into(),
                        "list the characters that are allowed",
                    ));
                }
                if inside.len() > 2 && inside.chars().all(char::is_alphabetic) {
                    self.report.guess(Guess::CharacterClass, span.of(text), span);
                }
                (lex::class(inside)?, 1)
            }
            [code, ..] if code.kind == Kind::code_point => (character(code).map(|c| vec![c]), 1),
            _ => {
                let word = report::quote(span.of(text).lines().next().unwrap_or_default());
                let message = match (tokens[0].kind, span.of(text)) {
                    (Kind::open_comment, _) | (_, "\"" | "'") => format!("{word} is never closed"),
                    _ => format!("{word} cannot stand here"),
                };
                let (symbol, taken) =
                    self.symbol(tokens).ok_or(Stop::Error(span, message, HINT))?;
                return Ok((vec![symbol.into_iter().collect()], taken));
            }
        };
        let hint =
            "a range runs from one character to a later one: [a-z], \"a\"..\"z\" or [#x30-#x39]";
        let characters = characters
            .ok_or_else(|| Stop::Error(span, "this is not a range of characters".into(), hint))?;
        let body = |c: char| vec![self.draft.terminal(c.encode_utf8(&mut [0; 4])).into()];
        Ok((characters.into_iter().map(body).collect(), taken))
    }

    fn operand(&mut self, frame: &mut Frame, bodies: Bodies) -> Result<(), Limit> {
        self.settle(frame)?;
        self.made += bodies.len();
        frame.operand = Some((bodies, frame.times.take().unwrap_or(1)));
        Ok(())
    }

    /// Appends the last operand to the body, now that no operator can claim it.
    fn settle(&mut self, frame: &mut Frame) -> Result<(), Limit> {
        let Some((bodies, times)) = frame.operand.take() else { return Ok(()) };
        let symbols =
            if bodies.len() == 1 { bodies } else { self.helper(Helper::Group, bodies) }.concat();
        self.made += symbols.len() * times.saturating_sub(1);
        self.draft.check_size(self.made)?;
        (0..times).for_each(|_| frame.body.extend(&symbols));
        Ok(())
    }

    fn close(&mut self, mut frame: Frame) -> Result<Bodies, Limit> {
        match frame.operand.take() {
            // A choice that is a whole alternative needs no helper.
            Some((bodies, 1)) if frame.body.is_empty() => frame.bodies.extend(bodies),
            operand => {
                frame.operand = operand;
                self.settle(&mut frame)?;
                frame.bodies.push(frame.body);
            }
        }
        Ok(frame.bodies)
    }

    /// A variable for `bodies` under an operator, named after its operand or else its rule.
    fn helper(&mut self, helper: Helper, bodies: Bodies) -> Bodies {
        let key = (helper, bodies);
        if let Some(&known) = self.helpers.get(&key) {
            return vec![vec![known.into()]];
        }
        let names = self.draft.names();
        let stem = match &key.1[..] {
            [body] if body.len() == 1 && names.of(body[0]).starts_with(char::is_alphabetic) => {
                names.stem(body[0])
            }
            _ => names.stem(self.head),
        };
        let suffix = match helper {
            Helper::Group => "group",
            Helper::Optional => "opt",
            Helper::Star => "star",
            Helper::Plus => "plus",
        };
        let fresh = self.draft.fresh(&format!("{stem}_{suffix}"));
        if matches!(helper, Helper::Star | Helper::Plus) {
            let repeated = key.1.iter().filter(|body| !body.is_empty());
            self.pending.extend(repeated.map(|body| (fresh, [body, &[fresh.into()][..]].concat())));
        }
        if helper != Helper::Star {
            self.pending.extend(key.1.iter().map(|body| (fresh, body.clone())));
        }
        if matches!(helper, Helper::Star | Helper::Optional) {
            self.pending.push((fresh, Vec::new()));
        }
        self.helpers.insert(key, fresh);
        vec![vec![fresh.into()]]
    }
}
