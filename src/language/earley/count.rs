//! Counts the trees of a forest exactly.

use num_bigint::BigUint;

use super::forest::{Forest, NONE, NodeId};
use crate::limits::{self, Limit};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Count {
    Finite(BigUint),
    Infinite,
}

impl std::fmt::Display for Count {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Count::Finite(number) => number.fmt(f),
            Count::Infinite => f.write_str("infinite"),
        }
    }
}

/// For each node under `root`, how many links lead to it.
fn uses(forest: &Forest, root: NodeId) -> Vec<u32> {
    let mut uses = vec![0; forest.node_count()];
    uses[root as usize] = 1;
    let mut stack = vec![root];
    while let Some(node) = stack.pop() {
        for part in forest.parts(node) {
            uses[part as usize] += 1;
            stack.extend((uses[part as usize] == 1).then_some(part));
        }
    }
    uses
}

pub fn has_choice(forest: &Forest, root: NodeId) -> bool {
    let mut used = (0..).zip(uses(forest, root)).filter(|&(_, uses)| uses > 0);
    used.any(|(node, _)| forest.links(node).nth(1).is_some())
}

pub fn trees(forest: &Forest, root: NodeId) -> Result<Count, Limit> {
    let mut uses = uses(forest, root);
    // Parents before their parts. Every node has a tree, so one that a cycle holds back means
    // trees without end.
    let mut missing = uses.clone();
    missing[root as usize] -= 1;
    let mut order = Vec::from_iter((missing[root as usize] == 0).then_some(root));
    let mut next = 0;
    while let Some(&node) = order.get(next) {
        next += 1;
        for part in forest.parts(node) {
            missing[part as usize] -= 1;
            order.extend((missing[part as usize] == 0).then_some(part));
        }
    }
    if missing.iter().any(|&missing| missing > 0) {
        return Ok(Count::Infinite);
    }
    let mut counts = vec![BigUint::ZERO; forest.node_count()];
    let one = BigUint::from(1u8);
    for &node in order.iter().rev() {
        let count = |part: NodeId| if part == NONE { &one } else { &counts[part as usize] };
        let ways = forest.links(node).map(|link| count(link.left) * count(link.right));
        let sum = ways.reduce(|sum, ways| sum + ways).unwrap_or_else(|| one.clone());
        if sum.bits() > limits::COUNT_BITS {
            return Err(Limit::Count);
        }
        counts[node as usize] = sum;
        // A long word has many long numbers; each is let go after its last use.
        for part in forest.parts(node).map(|part| part as usize) {
            uses[part] -= 1;
            if uses[part] == 0 {
                counts[part] = BigUint::ZERO;
            }
        }
    }
    Ok(Count::Finite(counts.swap_remove(root as usize)))
}
