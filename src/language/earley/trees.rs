//! Takes trees out of a forest, even one with cycles.
//!
//! A tree is named by the places where it takes another link than the first. Going through those
//! names breadth first gives each tree once, the plainest first.

use std::collections::VecDeque;

use super::forest::{Forest, Label, NONE, NodeId};
use crate::grammar::Variable;
use crate::language::tree::{Node, Tree};
use crate::limits::{self, Limit};

/// At the choice with this number, in the order of the walk, take the link with that one.
type Detour = (usize, usize);

enum Task {
    Expand(NodeId),
    Open(Variable),
}

pub fn first(forest: &Forest, root: NodeId, most: usize) -> Result<Vec<Tree>, Limit> {
    let mut trees = Vec::new();
    let mut queue: VecDeque<Vec<Detour>> = VecDeque::from([Vec::new()]);
    let mut room = limits::TREE_NODES;
    while let Some(detours) = queue.pop_front().filter(|_| trees.len() < most) {
        let (tree, choices) = walk(forest, root, &detours, &mut room)?;
        trees.push(tree);
        let (earlier, last) = detours.split_at(detours.len().saturating_sub(1));
        let next_link = last.iter().map(|&(at, link)| (at, link + 1));
        let next_link =
            next_link.filter(|&(at, link)| forest.links(choices[at]).nth(link).is_some());
        let later = (last.first().map_or(0, |&(at, _)| at + 1)..choices.len())
            .map(|at| [&detours, &[(at, 1)][..]].concat());
        let successors = next_link.map(|detour| [earlier, &[detour]].concat()).chain(later);
        let wanted = most.min(limits::TREE_NODES).saturating_sub(trees.len() + queue.len());
        queue.extend(successors.take(wanted));
    }
    Ok(trees)
}

/// The tree that `detours` name, and the nodes on its way that offer a choice.
fn walk(
    forest: &Forest,
    root: NodeId,
    detours: &[Detour],
    room: &mut usize,
) -> Result<(Tree, Vec<NodeId>), Limit> {
    let (mut nodes, mut choices) = (Vec::new(), Vec::new());
    let mut detours = detours.iter().peekable();
    let mut stack = vec![(Task::Expand(root), 0)];
    while let Some((task, depth)) = stack.pop() {
        let (id, label) = match task {
            Task::Expand(NONE) => continue,
            Task::Expand(id) => (Some(id), forest.label(id)),
            Task::Open(variable) => (None, Label::Variable(variable)),
        };
        let symbol = match label {
            Label::Leaf(terminal) => Some(terminal.into()),
            Label::Variable(variable) => Some(variable.into()),
            Label::Prefix | Label::Chain { .. } => None,
        };
        nodes.extend(symbol.map(|symbol| Node { symbol, depth }));
        *room = room.checked_sub(usize::from(symbol.is_some())).ok_or(Limit::Tree)?;
        let Some(id) = id else { continue };
        let mut chosen = 0;
        if forest.links(id).nth(1).is_some() {
            chosen =
                detours.next_if(|detour| detour.0 == choices.len()).map_or(0, |detour| detour.1);
            choices.push(id);
        }
        let Some(link) = forest.links(id).nth(chosen) else { continue };
        let depth = depth + u32::from(symbol.is_some());
        let chain =
            if symbol.is_some() && link.right != NONE { forest.label(link.left) } else { label };
        let height = if let Label::Chain { height, .. } = chain { height } else { 0 };
        stack.push((Task::Expand(link.right), depth + height));
        if let Label::Chain { head, height: 1.. } = label {
            stack.push((Task::Open(head), depth + height - 1));
        }
        stack.push((Task::Expand(link.left), depth));
    }
    Ok((Tree { nodes }, choices))
}
