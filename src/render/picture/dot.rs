//! Graphs and trees for Graphviz.

use super::{LEGEND, Subject, marked_name, tree_layout};
use crate::render::document::{Atom, Document, Graph, Outline};
use crate::render::visible;

/// Graphviz reads entities and its own escapes even between quotes.
fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    )
}

pub fn document(document: &Document) -> String {
    match Subject::of(document) {
        Subject::Graph(it) => graph(it),
        Subject::Trees(caption, all) => trees(&caption, &all),
    }
}

fn graph(graph: &Graph) -> String {
    let mut dot = format!(
        "digraph dependencies {{\n  label={};\n  fontsize=10;\n  node [shape=box, style=rounded];\n",
        quoted(LEGEND)
    );
    for (at, node) in graph.nodes.iter().enumerate() {
        let start = if at == 0 { ", penwidth=3" } else { "" };
        let useless = if node.useless { ", style=\"rounded,dashed\"" } else { "" };
        dot += &format!("  n{at} [label={}{start}{useless}];\n", quoted(&marked_name(node)));
    }
    for (at, node) in graph.nodes.iter().enumerate() {
        dot.extend(node.edges.iter().map(|edge| {
            format!("  n{at} -> n{}{};\n", edge.to, if edge.unit { " [style=dashed]" } else { "" })
        }));
    }
    dot + "}\n"
}

fn trees(caption: &str, trees: &[&Outline]) -> String {
    let mut dot = format!(
        "digraph trees {{\n  label={};\n  ordering=out;\n  node [shape=plaintext];\n  edge [arrowhead=none];\n",
        quoted(caption)
    );
    for (nth, tree) in trees.iter().enumerate() {
        dot += &format!(
            "  subgraph cluster_{nth} {{\n    label={};\n    peripheries=0;\n",
            quoted(&tree.caption)
        );
        for (at, (node, parent)) in tree.nodes.iter().zip(tree_layout::parents(tree)).enumerate() {
            let font = if matches!(node.label[..], [Atom::Terminal(_)]) {
                ", fontname=Courier"
            } else {
                ""
            };
            dot += &format!(
                "    t{nth}_{at} [label={}{font}];\n",
                quoted(&tree_layout::label(node, false))
            );
            dot.extend(parent.map(|parent| format!("    t{nth}_{parent} -> t{nth}_{at};\n")));
        }
        dot += "  }\n";
    }
    dot + "}\n"
}
