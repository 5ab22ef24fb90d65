//! What the searches for ambiguity and for a difference share.
//!
//! Each thread has a budget of work of its own, and results are combined in a fixed order, so
//! the answer does not depend on which thread is faster.

use std::sync::atomic::{AtomicU64, Ordering};

use fastrand::Rng;

use super::earley::Parser;
use super::sample::{Sampler, pick};
use super::table::Table;
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};
use crate::limits::{self, Limit};

#[derive(Debug, Clone, Copy)]
pub struct Search<'a> {
    /// `--max-length`: look at all words up to this length, and at no longer one.
    pub max_length: Option<u64>,
    /// The length that the exhaustive search has got to, for whoever shows progress.
    pub progress: &'a AtomicU64,
}

impl Search<'_> {
    pub(super) fn table(&self, useful: &Grammar) -> Result<Table, Limit> {
        /// A length that the user names is worth more waiting.
        const PATIENCE: usize = 20;
        Table::new(
            useful,
            usize::MAX,
            limits::SEARCH_WORK * self.max_length.map_or(1, |_| PATIENCE),
        )
    }

    pub(super) fn depth(&self) -> u64 {
        self.max_length.unwrap_or(limits::SEARCH_LENGTH as u64)
    }

    pub(super) fn reached(&self, length: u64) {
        self.progress.store(length, Ordering::Relaxed);
    }

    /// Tries the shortest word of each of `forms`, then random words that use one of `rules`,
    /// until `is_witness` or the budget ends. Returns the witness and the number of words tried.
    pub(super) fn probe(
        &self,
        sampler: &Sampler,
        forms: impl Iterator<Item = Vec<Symbol>>,
        rules: &[&[RuleId]],
        parser: &mut Parser,
        mut is_witness: impl FnMut(&mut Parser, &[Terminal]) -> Option<bool>,
    ) -> (Option<Vec<Terminal>>, usize) {
        const RANDOM_WORDS: u64 = 20_000;
        const WORDS_PER_SIZE: u64 = 500;
        let mut random = Rng::with_seed(0);
        let (mut forms, mut drawn) = (forms.fuse(), 0..RANDOM_WORDS);
        let (mut tried, mut work) = (0, 0);
        while parser.work + work < limits::PROBE_WORK {
            // The chosen words get half of the budget, so that the random ones get their turn.
            let chosen =
                (parser.work + work < limits::PROBE_WORK / 2).then(|| forms.next()).flatten();
            let (size, word) = match chosen {
                Some(form) => (form.len(), sampler.shortest.word(&sampler.grammar, &form)),
                None => {
                    let Some(nth) = drawn.next() else { break };
                    let Some(&rule) =
                        pick(rules, &mut random).and_then(|rules| pick(rules, &mut random))
                    else {
                        continue;
                    };
                    let form = sampler.form_with(
                        &sampler.random_parents(rule, random.u32(0..6), &mut random),
                        rule,
                    );
                    (
                        form.len(),
                        sampler.random(
                            &form,
                            random.u64(0..=4 + nth / WORDS_PER_SIZE),
                            &mut random,
                        ),
                    )
                }
            };
            work += 4 * size + word.as_ref().map_or(0, Vec::len) + sampler.contexts.depth();
            let Some(word) =
                word.ok().filter(|word| word.len() as u64 <= self.max_length.unwrap_or(u64::MAX))
            else {
                continue;
            };
            tried += 1;
            match is_witness(parser, &word) {
                Some(true) => return (Some(word), tried),
                Some(false) => {}
                None => break,
            }
        }
        (None, tried)
    }
}

/// Runs two jobs side by side, or one after the other if no thread can be had.
pub fn both<A, B: Send>(first: impl FnOnce() -> A, mut second: impl FnMut() -> B + Send) -> (A, B) {
    let (a, b) = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().spawn_scoped(scope, &mut second);
        (first(), thread.ok().and_then(|thread| thread.join().ok()))
    });
    (a, b.unwrap_or_else(second))
}
