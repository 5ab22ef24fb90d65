//! Trees in a terminal: as in a textbook if they fit, else as an indented outline.

use unicode_width::UnicodeWidthStr;

use super::tree_layout::Layout;
use crate::render::document::Outline;

pub fn lines(tree: &Outline, room: usize, ascii: bool) -> Vec<String> {
    const DEEPEST: usize = 24;
    let layout = Layout::of(tree, ascii);
    let has_remarks = tree.nodes.iter().any(|node| node.remark.is_some());
    if layout.width <= room && layout.depth <= DEEPEST && !has_remarks {
        top_down(tree, &layout, ascii)
    } else {
        outline(tree, &layout, ascii)
    }
}

fn top_down(tree: &Outline, layout: &Layout, ascii: bool) -> Vec<String> {
    let mut lines = Vec::new();
    for depth in 0..=layout.depth {
        let level: Vec<usize> =
            (0..tree.nodes.len()).filter(|&at| tree.nodes[at].depth == depth).collect();
        let (mut branches, mut labels) = (vec![' '; layout.width], String::new());
        for family in level.chunk_by(|&a, &b| layout.parents[a] == layout.parents[b]) {
            let Some(parent) = layout.parents[family[0]] else { continue };
            let (first, last) =
                (layout.centres[family[0]], layout.centres[family[family.len() - 1]]);
            for (column, cell) in branches.iter_mut().enumerate().take(last + 1).skip(first) {
                let (up, down) = (
                    column == layout.centres[parent],
                    family.iter().any(|&at| layout.centres[at] == column),
                );
                *cell = match (up, down, ascii) {
                    _ if first == last => {
                        if ascii {
                            '|'
                        } else {
                            '│'
                        }
                    }
                    (false, false, _) => {
                        if ascii {
                            '-'
                        } else {
                            '─'
                        }
                    }
                    (.., true) => '+',
                    _ if column == first => '┌',
                    _ if column == last => '┐',
                    (true, true, _) => '┼',
                    (true, false, _) => '┴',
                    (false, true, _) => '┬',
                };
            }
        }
        for &at in &level {
            let start = layout.centres[at] - layout.labels[at].width() / 2;
            labels += &" ".repeat(start.saturating_sub(labels.width()));
            labels += &layout.labels[at];
        }
        lines.extend(
            (depth > 0).then(|| branches.into_iter().collect::<String>().trim_end().to_owned()),
        );
        lines.push(labels);
    }
    lines
}

/// Past a certain depth the indentation stops growing, and the depth is written as a number.
fn outline(tree: &Outline, layout: &Layout, ascii: bool) -> Vec<String> {
    const DEEPEST: usize = 20;
    let [middle, last, through] =
        if ascii { ["|-", "`-", "| "] } else { ["├─", "└─", "│ "] };
    let mut last_child = vec![0; tree.nodes.len()];
    layout
        .parents
        .iter()
        .enumerate()
        .for_each(|(at, parent)| parent.iter().for_each(|&parent| last_child[parent] = at));
    let mut goes_on: Vec<bool> = Vec::new();
    let line = |at: usize| {
        let depth = tree.nodes[at].depth;
        let Some(parent) = layout.parents[at] else { return layout.labels[at].clone() };
        goes_on.truncate(depth - 1);
        let indent: String =
            goes_on.iter().take(DEEPEST).map(|&on| if on { through } else { "  " }).collect();
        goes_on.push(last_child[parent] != at);
        let level = if depth > DEEPEST + 1 { format!("[{depth}]") } else { String::new() };
        format!(
            "{indent}{}{level} {}",
            if last_child[parent] == at { last } else { middle },
            layout.labels[at]
        )
    };
    (0..tree.nodes.len()).map(line).collect()
}
