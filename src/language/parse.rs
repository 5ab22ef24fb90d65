//! The whole answer to "is this word in the language?".

use super::earley::{Count, Parser, Rejection};
use super::tree::{Derivation, Tree};
use crate::analysis::recursion::Side;
use crate::grammar::{Grammar, Terminal};
use crate::limits::Limit;

#[derive(Debug, Clone)]
pub struct Answer {
    pub word: Vec<String>,
    pub verdict: Verdict,
}

#[derive(Debug, Clone)]
pub enum Verdict {
    Member {
        count: Count,
        trees: Vec<Explained>,
    },
    /// The grammar lacks the terminal at this place.
    Unknown(usize),
    Stuck(Rejection),
}

/// A tree with its two derivations.
#[derive(Debug, Clone)]
pub struct Explained {
    pub tree: Tree,
    pub leftmost: Derivation,
    pub rightmost: Derivation,
}

impl From<Tree> for Explained {
    fn from(tree: Tree) -> Self {
        Explained {
            leftmost: tree.derivation(Side::Left),
            rightmost: tree.derivation(Side::Right),
            tree,
        }
    }
}

impl Answer {
    /// Parses `word`, and takes up to `trees` trees out of its forest.
    pub fn of(
        word: Vec<String>,
        trees: usize,
        grammar: &Grammar,
        parser: &mut Parser,
    ) -> Result<Self, Limit> {
        let known: Vec<Terminal> =
            word.iter().map_while(|name| grammar.names().find_terminal(name)).collect();
        if known.len() < word.len() {
            return Ok(Answer { word, verdict: Verdict::Unknown(known.len()) });
        }
        let verdict = match parser.parse(&known)? {
            Ok(parse) => {
                let mut room = crate::limits::TREE_NODES * 4;
                let explain = |tree: Tree| {
                    let explained = Explained::from(tree);
                    let size = explained.leftmost.forms.iter().map(|form| form.len() + 8).sum();
                    room = room.checked_sub(size).ok_or(Limit::Tree)?;
                    Ok(explained)
                };
                let trees =
                    parse.trees(trees)?.into_iter().map(explain).collect::<Result<_, Limit>>()?;
                Verdict::Member { count: parse.count()?, trees }
            }
            Err(matched) => Verdict::Stuck(parser.reject(&known[..matched])?),
        };
        Ok(Answer { word, verdict })
    }

    pub fn is_member(&self) -> bool {
        matches!(self.verdict, Verdict::Member { .. })
    }
}
