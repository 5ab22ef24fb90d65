//! Graphs and trees as SVG. Labels are set in a fixed-width font, so their size is known.

use unicode_width::UnicodeWidthStr;

use super::tree_layout::Layout;
use super::{LEGEND, Subject, marked_name};
use crate::render::document::{Atom, Document, Graph, Outline};
use crate::render::escape_xml as escape;

pub const STYLE: &str = "\
svg text { font: 14px ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; fill: var(--ink, #1f2328); white-space: pre; }
svg .middle { text-anchor: middle; }
svg .leaf { fill: var(--accent, #1d4f91); font-weight: bold; }
svg path { fill: none; stroke: var(--faint, #5f6670); stroke-width: 1.2; }
svg polygon { fill: var(--faint, #5f6670); }
svg rect { fill: var(--panel, #f4f1e9); stroke: var(--ink, #1f2328); }
svg .start { stroke-width: 3; }
svg .dashed { stroke-dasharray: 5 3; }
";

/// The width of a character and the height of a node, in pixels.
const CHARACTER: f64 = 8.6;
const NODE: f64 = 26.0;

type Point = (f64, f64);

#[derive(Default)]
pub struct Drawing {
    label: String,
    width: f64,
    height: f64,
    shapes: String,
}

impl Drawing {
    /// For a page, which brings the style. It shrinks to fit while it stays legible, then scrolls.
    pub fn inline(&self) -> String {
        let Drawing { label, width, height, shapes } = self;
        format!(
            "<div class=\"drawing\"><svg role=\"img\" aria-label=\"{}\" viewBox=\"0 0 {width:.0} {height:.0}\" style=\"max-width:{width:.0}px;min-width:{:.0}px\">\n{shapes}</svg></div>",
            escape(label),
            width * 0.55
        )
    }

    fn text(&mut self, (x, y): Point, class: &str, text: &str) {
        self.shapes += &format!(
            "<text x=\"{x:.1}\" y=\"{:.1}\" class=\"{class}\">{}</text>\n",
            y + 5.0,
            escape(text)
        );
    }

    /// A cubic curve with an arrowhead.
    fn arrow(&mut self, [from, first, second, to]: [Point; 4], dashed: bool) {
        let class = if dashed { " class=\"dashed\"" } else { "" };
        let point = |(x, y): Point| format!("{x:.1},{y:.1}");
        let (dx, dy) = direction(second, to);
        let barb = |side: f64| point((to.0 - 8.0 * dx + side * dy, to.1 - 8.0 * dy - side * dx));
        self.shapes += &format!(
            "<path{class} d=\"M{} C{} {} {}\"/>",
            point(from),
            point(first),
            point(second),
            point(to)
        );
        self.shapes +=
            &format!("<polygon points=\"{} {} {}\"/>\n", point(to), barb(3.2), barb(-3.2));
    }
}

fn direction(from: Point, to: Point) -> Point {
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let length = (dx * dx + dy * dy).sqrt().max(0.001);
    (dx / length, dy / length)
}

/// A file of its own: the drawings side by side, each under its label, over a caption.
fn file(caption: &str, drawings: &[Drawing]) -> String {
    let mut page = Drawing::default();
    let text_width = |text: &str| text.width() as f64 * CHARACTER + 20.0;
    for drawing in drawings {
        page.text((page.width + 10.0, 16.0), "", &drawing.label);
        page.shapes +=
            &format!("<g transform=\"translate({:.0},30)\">\n{}</g>\n", page.width, drawing.shapes);
        page.width += drawing.width.max(text_width(&drawing.label)) + 20.0;
        page.height = page.height.max(drawing.height + 30.0);
    }
    for sentence in caption.split_inclusive(". ") {
        page.text((10.0, page.height + 14.0), "", sentence.trim_end());
        (page.width, page.height) = (page.width.max(text_width(sentence)), page.height + 20.0);
    }
    let (width, height, shapes) = (page.width.max(1.0), page.height + 10.0, page.shapes);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\" style=\"background:#fff\">\n<style>\n{STYLE}</style>\n{shapes}</svg>\n"
    )
}

pub fn document(document: &Document) -> String {
    match Subject::of(document) {
        Subject::Graph(it) => file(LEGEND, &[graph(it)]),
        Subject::Trees(caption, all) => {
            file(&caption, &all.into_iter().map(tree).collect::<Vec<_>>())
        }
    }
}

/// As in a textbook if that is not too wide, else as an indented outline.
pub fn tree(tree: &Outline) -> Drawing {
    const WIDEST: usize = 110;
    let layout = Layout::of(tree, false);
    let is_outline = layout.width > WIDEST;
    let place = |at: usize| match tree.nodes[at].depth as f64 {
        depth if is_outline => (10.0 + depth * 18.0, 14.0 + at as f64 * 22.0),
        depth => (14.0 + layout.centres[at] as f64 * CHARACTER * 1.15, 14.0 + depth * 46.0),
    };
    let mut drawing = Drawing {
        label: if tree.caption.is_empty() { "Tree".into() } else { tree.caption.clone() },
        ..Drawing::default()
    };
    for (at, label) in layout.labels.iter().enumerate() {
        let (x, y) = place(at);
        if let Some((from_x, from_y)) = layout.parents[at].map(place) {
            drawing.shapes += &match is_outline {
                true => format!(
                    "<path d=\"M{:.1},{:.1} V{y:.1} H{:.1}\"/>",
                    from_x + 4.0,
                    from_y + 9.0,
                    x - 3.0
                ),
                false => format!(
                    "<path d=\"M{from_x:.1},{:.1} L{x:.1},{:.1}\"/>",
                    from_y + 10.0,
                    y - 11.0
                ),
            };
        }
        let is_leaf = !tree.nodes[at].label.iter().any(|atom| matches!(atom, Atom::Variable(_)));
        drawing.text(
            (x, y),
            &format!(
                "{}{}",
                if is_outline { "" } else { "middle" },
                if is_leaf { " leaf" } else { "" }
            ),
            label,
        );
        let reach = label.width() as f64 * CHARACTER * if is_outline { 1.0 } else { 0.5 };
        (drawing.width, drawing.height) =
            (drawing.width.max(x + reach + 10.0), drawing.height.max(y + 14.0));
    }
    drawing
}

/// A few short names go round a ring; more go down a column, with arcs at its sides. In neither
/// does an arrow cross a name.
pub fn graph(graph: &Graph) -> Drawing {
    const RING_NODES: usize = 8;
    const RING_NAME: usize = 4;
    let names: Vec<String> = graph.nodes.iter().map(marked_name).collect();
    let longest = names.iter().map(|name| name.width()).max().unwrap_or(0);
    let width = (longest as f64 * CHARACTER + 12.0).max(NODE);
    let mut drawing = Drawing {
        label: format!("Dependency graph {}", graph.caption.to_lowercase()),
        ..Drawing::default()
    };
    let centres = if names.len() <= RING_NODES && longest <= RING_NAME {
        ring(graph, width, &mut drawing)
    } else {
        column(graph, width, &mut drawing)
    };
    for (at, ((x, y), name)) in centres.into_iter().zip(&names).enumerate() {
        let class = format!(
            "{}{}",
            if at == 0 { "start" } else { "" },
            if graph.nodes[at].useless { " dashed" } else { "" }
        );
        drawing.shapes += &format!(
            "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{width:.1}\" height=\"{NODE}\" rx=\"9\" class=\"{class}\"/>",
            x - width / 2.0,
            y - NODE / 2.0
        );
        drawing.text((x, y), "middle", name);
    }
    drawing
}

fn ring(graph: &Graph, width: f64, drawing: &mut Drawing) -> Vec<Point> {
    let count = graph.nodes.len() as f64;
    let radius = if count < 2.0 { 0.0 } else { 30.0 + 10.0 * count };
    // Rounded, so that the last bits of a sine cannot differ between machines.
    let outward = |at: usize| {
        let (sine, cosine) = (std::f64::consts::TAU * at as f64 / count).sin_cos();
        ((-cosine * 1000.0).round() / 1000.0, (-sine * 1000.0).round() / 1000.0)
    };
    let tallest = (0..graph.nodes.len()).map(|at| outward(at).1.abs()).fold(0.0, f64::max);
    (drawing.width, drawing.height) = (
        2.0 * (radius * 1.2 + 36.0) + width,
        2.0 * (radius * tallest + 14.0 + 30.0 * tallest.max(0.4)),
    );
    let centre = |at: usize| {
        (
            drawing.width / 2.0 + radius * 1.2 * outward(at).0,
            drawing.height / 2.0 + radius * outward(at).1,
        )
    };
    let centres: Vec<Point> = (0..graph.nodes.len()).map(centre).collect();
    let border = |centre: Point, toward: Point| {
        let (dx, dy) = direction(centre, toward);
        let reach = ((width / 2.0 + 1.0) / dx.abs()).min((NODE / 2.0 + 1.0) / dy.abs());
        (centre.0 + dx * reach, centre.1 + dy * reach)
    };
    for (at, node) in graph.nodes.iter().enumerate() {
        for edge in &node.edges {
            let (from, to) = (centres[at], centres[edge.to]);
            let [first, second] = if edge.to == at {
                let (dx, dy) = outward(at);
                [-20.0, 20.0].map(|side| {
                    (from.0 + dx * (width / 2.0 + 36.0) - dy * side, from.1 + dy * 48.0 + dx * side)
                })
            } else {
                // A slight bend keeps the two directions apart.
                let (dx, dy) = direction(from, to);
                [0.4, 0.6].map(|part| {
                    (
                        from.0 + (to.0 - from.0) * part + dy * 9.0,
                        from.1 + (to.1 - from.1) * part - dx * 9.0,
                    )
                })
            };
            drawing.arrow([border(from, first), first, second, border(to, second)], edge.unit);
        }
    }
    centres
}

/// Arrows that lead down are on the right; those that lead up, and loops, on the left.
fn column(graph: &Graph, width: f64, drawing: &mut Drawing) -> Vec<Point> {
    const STEP: f64 = 36.0;
    let bulge = |from: usize, to: usize| 26.0 + 22.0 * (from.abs_diff(to) as f64).sqrt();
    let edges = || {
        graph
            .nodes
            .iter()
            .enumerate()
            .flat_map(|(at, node)| node.edges.iter().map(move |edge| (at, edge)))
    };
    let room = |down: bool| {
        edges()
            .filter(|(at, edge)| (edge.to > *at) == down)
            .map(|(at, edge)| bulge(at, edge.to) * 0.75)
            .fold(0.0, f64::max)
            + 6.0
    };
    let x = room(false) + width / 2.0;
    (drawing.width, drawing.height) =
        (x + width / 2.0 + room(true), graph.nodes.len() as f64 * STEP);
    let y = |at: usize| (at as f64 + 0.5) * STEP;
    for (at, edge) in edges() {
        let side = if edge.to > at { 1.0 } else { -1.0 };
        let (rim, far) = (x + side * width / 2.0, x + side * (width / 2.0 + bulge(at, edge.to)));
        let (from, to) = (y(at) + side * 5.0, y(edge.to) - side * 5.0);
        let spread = if edge.to == at { 9.0 } else { 0.0 };
        drawing
            .arrow([(rim, from), (far, from - spread), (far, to + spread), (rim, to)], edge.unit);
    }
    (0..graph.nodes.len()).map(|at| (x, y(at))).collect()
}
