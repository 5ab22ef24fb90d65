//! An Earley parser with a shared forest.
//!
//! Rules with a common prefix share items ([`trie`]); nullable variables are stepped over with
//! their ε-trees made in advance (Aycock and Horspool); Leo's items make right recursion linear;
//! and one terminal of lookahead keeps out items that cannot go on.

mod chart;
mod count;
mod forest;
mod trees;
mod trie;

pub use count::Count;

use super::tree::Tree;
use crate::analysis::lookahead::Lookahead;
use crate::analysis::useful;
use crate::grammar::{Grammar, Terminal};
use crate::limits::Limit;
use chart::{Chart, Next};
use forest::{Forest, NodeId};
use trie::Trie;

/// A grammar prepared for parsing any number of words.
pub struct Parser {
    grammar: Grammar,
    trie: Trie,
    /// Missing if the sets would be too large; the parser then only does more work.
    lookahead: Option<Lookahead>,
    forest: Forest,
    /// The steps taken over all words so far.
    pub work: usize,
}

/// The trees of a word.
pub struct Parse<'a> {
    forest: &'a Forest,
    root: NodeId,
}

/// Why a word is not in the language.
#[derive(Debug, Clone)]
pub struct Rejection {
    /// The length of the longest prefix that some word of the language has.
    pub matched: usize,
    /// What could follow that prefix, by name.
    pub expected: Vec<Terminal>,
    /// Whether the prefix is a word itself.
    pub may_end: bool,
}

impl Parser {
    pub fn new(grammar: &Grammar) -> Self {
        let grammar = useful::part(grammar);
        let (trie, forest) = (Trie::of(&grammar), Forest::new(&grammar));
        Parser { lookahead: Lookahead::of(&grammar).ok(), grammar, trie, forest, work: 0 }
    }

    /// The trees of `word`, or the length of its longest viable prefix.
    pub fn parse(&mut self, word: &[Terminal]) -> Result<Result<Parse<'_>, usize>, Limit> {
        let mut chart =
            Chart::new(&self.grammar, &self.trie, self.lookahead.as_ref(), &mut self.forest);
        let outcome = chart.run(word, Next::End);
        self.work += chart.work;
        let root = outcome?.and_then(|()| chart.root().ok_or(word.len()));
        Ok(root.map(|root| Parse { forest: &self.forest, root }))
    }

    pub fn accepts(&mut self, word: &[Terminal]) -> Result<bool, Limit> {
        Ok(self.parse(word)?.is_ok())
    }

    /// Looks at all that could follow `prefix`, which must be viable.
    pub fn reject(&mut self, prefix: &[Terminal]) -> Result<Rejection, Limit> {
        let mut chart =
            Chart::new(&self.grammar, &self.trie, self.lookahead.as_ref(), &mut self.forest);
        let matched = chart.run(prefix, Next::Anything)?.err().unwrap_or(prefix.len());
        let mut expected = chart.expected();
        expected.sort_by_key(|&terminal| self.grammar.names().of(terminal));
        expected.dedup();
        Ok(Rejection { matched, expected, may_end: chart.root().is_some() })
    }
}

impl Parse<'_> {
    pub fn count(&self) -> Result<Count, Limit> {
        count::trees(self.forest, self.root)
    }

    pub fn is_ambiguous(&self) -> bool {
        count::has_choice(self.forest, self.root)
    }

    /// Up to `most` different trees.
    pub fn trees(&self, most: usize) -> Result<Vec<Tree>, Limit> {
        trees::first(self.forest, self.root, most)
    }
}
