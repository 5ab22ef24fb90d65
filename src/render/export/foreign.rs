//! NLTK, BNF, Yacc and JFLAP.

use std::io::{self, Write};

use super::rename::{Renamed, identifier};
use crate::grammar::{Grammar, Rule, Symbol};
use crate::read::{self, spelling};
use crate::render::escape_xml;

/// A grammar that a format can hold, ready to be written.
pub struct Export {
    grammar: Grammar,
    /// Each name that had to change, with its new form.
    pub renamed: Vec<(String, String)>,
    opening: String,
    closing: &'static str,
    variables: Vec<String>,
    terminals: Vec<String>,
    frame: Frame,
}

/// The fixed text round the symbols of a rule.
struct Frame {
    before_head: &'static str,
    after_head: &'static str,
    before_symbol: &'static str,
    empty: &'static str,
    /// What joins alternatives; without it each is a rule of its own.
    bar: Option<&'static str>,
    end: &'static str,
}

/// Why a format cannot hold a grammar.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(&'static str);

impl Export {
    fn new(
        grammar: &Grammar,
        renamed: Renamed,
        frame: Frame,
        spell: impl Fn(Symbol, &str) -> String,
    ) -> Self {
        let spell = |symbol: Symbol| spell(symbol, renamed.name(grammar, symbol));
        let variables =
            grammar.names().variables().map(|variable| spell(variable.into())).collect();
        let terminals =
            grammar.names().terminals().map(|terminal| spell(terminal.into())).collect();
        Export {
            grammar: grammar.clone(),
            renamed: renamed.list,
            opening: String::new(),
            closing: "",
            variables,
            terminals,
            frame,
        }
    }

    fn start(&self) -> &str {
        &self.variables[self.grammar.start()]
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Frame { before_head, after_head, before_symbol, empty, bar, end } = self.frame;
        out.write_all(self.opening.as_bytes())?;
        for &head in self.grammar.heads() {
            for (at, Rule { body, .. }) in self.grammar.rules_of(head).enumerate() {
                match bar.filter(|_| at > 0) {
                    Some(bar) => out.write_all(bar.as_bytes())?,
                    None => write!(
                        out,
                        "{}{before_head}{}{after_head}",
                        if at > 0 { end } else { "" },
                        self.variables[head]
                    )?,
                }
                out.write_all(if body.is_empty() { empty.as_bytes() } else { b"" })?;
                for symbol in body {
                    let name = symbol
                        .variable()
                        .map(|v| &self.variables[v])
                        .or(symbol.terminal().map(|t| &self.terminals[t]));
                    write!(out, "{before_symbol}{}", name.map_or("", String::as_str))?;
                }
            }
            out.write_all(end.as_bytes())?;
        }
        out.write_all(self.closing.as_bytes())
    }
}

const LINES: Frame = Frame {
    before_head: "",
    after_head: " ->",
    before_symbol: " ",
    empty: "",
    bar: None,
    end: "\n",
};

pub fn nltk(grammar: &Grammar) -> Result<Export, Refusal> {
    if grammar.rule_count() == 0 {
        return Err(Refusal(
            "NLTK cannot read a grammar without rules, and this language is empty",
        ));
    }
    let mut renamed = Renamed::default();
    renamed.fit(grammar, &grammar.variables(), read::is_nltk_name, identifier);
    // NLTK has no escapes.
    let can_be_quoted =
        |name: &str| read::survives_decoding(name) && !(name.contains('"') && name.contains('\''));
    renamed.fit(grammar, &grammar.terminals(), can_be_quoted, identifier);
    let mut export = Export::new(grammar, renamed, LINES, |symbol, name| match symbol.variable() {
        Some(_) => name.to_owned(),
        None if name.contains('"') => format!("'{name}'"),
        None => format!("\"{name}\""),
    });
    export.opening = format!("%start {}\n", export.start());
    Ok(export)
}

pub fn bnf(grammar: &Grammar) -> Result<Export, Refusal> {
    let frame = Frame { after_head: " ::=", empty: " \"\"", bar: Some(" |"), ..LINES };
    let mut export =
        Export::new(grammar, Renamed::default(), frame, |symbol, name| match symbol.variable() {
            Some(_) => spelling::angled(name, false),
            None => spelling::quoted(name, if name.contains('"') { '\'' } else { '"' }, false),
        });
    if spelling::needs_start(grammar) {
        export.opening = format!("%start {}\n", export.start());
    }
    Ok(export)
}

/// `is_empty` tells whether the language is.
pub fn yacc(grammar: &Grammar, is_empty: bool) -> Result<Export, Refusal> {
    if is_empty {
        return Err(Refusal(
            "Yacc needs a start symbol that derives a word, and this language is empty",
        ));
    }
    let is_identifier = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            && !["error", "YYEOF", "YYerror", "YYUNDEF", "YYEMPTY", "YYACCEPT"].contains(&name)
    };
    let (variables, terminals) = (grammar.variables(), grammar.terminals());
    let mut renamed = Renamed::default();
    renamed.fit(grammar, &variables, is_identifier, identifier);
    let can_be_quoted =
        |name: &str| (name.is_ascii() && !name.contains('\0')) || read::survives_decoding(name);
    renamed.fit(grammar, &terminals, can_be_quoted, identifier);
    let mut taken: rustc_hash::FxHashSet<String> =
        variables.iter().map(|&v| renamed.name(grammar, v).to_owned()).collect();
    let frame = Frame {
        before_head: "\n",
        after_head: "\n  :",
        empty: " %empty",
        bar: Some("\n  |"),
        end: "\n  ;\n",
        ..LINES
    };
    // A lower-case token could be a keyword of C, so it becomes the alias of a made-up one.
    let mut export = Export::new(grammar, renamed, frame, |symbol, name| match symbol.variable() {
        Some(_) => name.to_owned(),
        None if name.len() == 1 => c_literal(name, '\''),
        None if is_identifier(name)
            && name.contains(char::is_uppercase)
            && !taken.contains(name) =>
        {
            name.to_owned()
        }
        None => c_literal(name, '"'),
    });
    taken.extend(terminals.iter().map(|&terminal| export.terminals[terminal].clone()));
    let mut tokens =
        (1..).map(|number| format!("TOKEN_{number}")).filter(|token| !taken.contains(token));
    for spelled in terminals
        .iter()
        .map(|&terminal| &export.terminals[terminal])
        .filter(|s| !s.starts_with('\''))
    {
        let token = spelled.starts_with('"').then(|| tokens.next()).flatten();
        export.opening +=
            &format!("%token {}{spelled}\n", token.map_or_else(String::new, |token| token + " "));
    }
    for &variable in variables.iter().filter(|&&variable| !grammar.has_rules(variable)) {
        export.opening += &format!("%nterm {}\n", export.variables[variable]);
    }
    export.opening += &format!("%start {}\n\n%%\n", export.start());
    Ok(export)
}

fn c_literal(name: &str, quote: char) -> String {
    let escape = |c: char| match c {
        '\n' | '\t' | '\r' | '\\' => c.escape_default().to_string(),
        _ if c == quote => format!("\\{c}"),
        _ if c.is_ascii_control() => format!("\\{:03o}", c as u32),
        _ => c.to_string(),
    };
    format!("{quote}{}{quote}", name.chars().map(escape).collect::<String>())
}

pub fn jflap(grammar: &Grammar) -> Result<Export, Refusal> {
    if !grammar.has_rules(grammar.start()) {
        return Err(Refusal("JFLAP starts from the first rule, and this start symbol has none"));
    }
    // The name's own first letter is tried before the alphabet.
    let letter = |alphabet: &'static str, own: fn(&str) -> String| {
        move |name: &str, tries: usize| {
            Some(own(name).chars().take(1).chain(alphabet.chars()).nth(tries)?.to_string())
        }
    };
    let single = |name: &str| name.parse::<char>().ok();
    let is_variable = |name: &str| single(name).is_some_and(|c| c.is_ascii_uppercase());
    let is_terminal = |name: &str| {
        read::survives_decoding(name)
            && single(name).is_some_and(|c| !c.is_uppercase() && !" λε".contains(c))
    };
    let mut renamed = Renamed::default();
    renamed
        .fit(
            grammar,
            &grammar.variables(),
            is_variable,
            letter("ABCDEFGHIJKLMNOPQRSTUVWXYZ", str::to_uppercase),
        )
        .ok_or(Refusal(
            "JFLAP has only the 26 capitals for variables, and this grammar has more",
        ))?;
    renamed
        .fit(
            grammar,
            &grammar.terminals(),
            is_terminal,
            letter("abcdefghijklmnopqrstuvwxyz0123456789", str::to_lowercase),
        )
        .ok_or(Refusal(
            "a JFLAP terminal is one character, and there are too few for this grammar's",
        ))?;
    let frame = Frame {
        before_head: "\t<production>\n\t\t<left>",
        after_head: "</left>\n\t\t<right>",
        before_symbol: "",
        end: "</right>\n\t</production>\n",
        ..LINES
    };
    let mut export = Export::new(grammar, renamed, frame, |_, name| escape_xml(name));
    export.opening = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>\n\t<type>grammar</type>\n".into();
    export.closing = "</structure>\n";
    Ok(export)
}
