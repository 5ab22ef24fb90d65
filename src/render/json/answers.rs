//! The answers to questions as JSON.

use std::io::{self, Write};

use fixedbitset::FixedBitSet;
use serde_json::{Map, Value, json};

use super::{Object, names_of, steps, tagged, tree, write};
use crate::analysis::classes::Class;
use crate::analysis::dependency::Dependencies;
use crate::analysis::summary::Summary;
use crate::grammar::{Grammar, Names, Terminal, Variable};
use crate::language::ambiguity::{self, Ambiguity};
use crate::language::equivalence::{self, Equivalence};
use crate::language::parse::{Answer, Verdict};
use crate::language::total_tree::{Status, TotalTree};
use crate::language::tree::Derivation;
use crate::trace::Step;

/// `steps` are those of `--trace`.
pub fn analysis(
    grammar: &Grammar,
    summary: &Summary,
    steps: &[Step],
    out: &mut dyn Write,
) -> io::Result<()> {
    let (names, variables) = (grammar.names(), grammar.variables());
    let Summary { language, usefulness, lookahead, .. } = summary;
    let those = |test: &dyn Fn(Variable) -> bool| {
        names_of(names, variables.iter().copied().filter(|&v| test(v)))
    };
    let mut object = Object::new(out);
    object.field("empty", language.shortest.is_none())?;
    object.field("finite", language.finiteness.is_finite())?;
    object.field(
        "shortest",
        language.shortest.as_ref().and_then(|(_, word)| Some(names_of(names, word.clone()?))),
    )?;
    object.field("nullable", those(&|v| lookahead.nullable.contains(v)))?;
    object.field("generating", those(&|v| usefulness.generating.contains(v)))?;
    object.field("reachable", those(&|v| summary.reachable.contains(v)))?;
    object.field("useless", those(&|v| !usefulness.variable(v)))?;
    object.field("left_recursive", names_of(names, summary.left_recursion.variables.clone()))?;
    object.field("right_recursive", names_of(names, summary.right_recursion.variables.clone()))?;
    object.field("self_embedded", names_of(names, language.finiteness.self_embedded.clone()))?;
    let members = |set: &FixedBitSet| {
        set.ones().map(|bit| lookahead.terminal(bit).map(|t| names.of(t))).collect::<Vec<_>>()
    };
    for (key, sets) in [("first", &lookahead.first), ("follow", &lookahead.follow)] {
        let mut serializer =
            serde_json::Serializer::with_formatter(object.key(key)?, super::Careful);
        serde::Serializer::collect_map(
            &mut serializer,
            variables.iter().map(|&v| (names.of(v), members(&sets[v]))),
        )?;
    }
    let forms = summary
        .forms
        .iter()
        .map(|(form, broken)| (steps::form_name(*form).to_owned(), broken.is_none().into()));
    object.field("forms", forms.collect::<Map<_, _>>())?;
    let class_name = |class| match class {
        Class::Ll1 => "ll1",
        Class::Lr0 => "lr0",
        Class::Slr1 => "slr1",
        Class::Lalr1 => "lalr1",
        Class::Lr1 => "lr1",
    };
    let classes = summary
        .classes
        .iter()
        .map(|(class, is_in)| (class_name(*class).to_owned(), is_in.decided().into()));
    object.field("classes", classes.collect::<Map<_, _>>())?;
    if !steps.is_empty() {
        object.list(
            "steps",
            steps.iter().flat_map(|step| steps::values(step, names)),
            |step, out| write(&step, out),
        )?;
    }
    object.end_line()
}

/// The forms, or `null` if there are too many symbols to write them all.
fn derivation(
    object: &mut Object,
    key: &str,
    derivation: &Derivation,
    names: &Names,
) -> io::Result<()> {
    let forms = || derivation.forms.iter().map(|form| tagged(names, form)).collect::<Vec<_>>();
    object.field(key, derivation.is_whole().then(forms))
}

pub fn parse(answer: &Answer, names: &Names, out: &mut dyn Write) -> io::Result<()> {
    let mut object = Object::new(out);
    object.field("word", &answer.word)?;
    object.field("member", answer.is_member())?;
    match &answer.verdict {
        Verdict::Member { count, trees } => {
            object.field("trees", count.to_string())?;
            if let Some(first) = trees.first() {
                tree(&first.tree, names, object.key("tree")?)?;
                derivation(&mut object, "leftmost", &first.leftmost, names)?;
                derivation(&mut object, "rightmost", &first.rightmost, names)?;
            }
            if trees.len() > 1 {
                object
                    .list("more_trees", &trees[1..], |other, out| tree(&other.tree, names, out))?;
            }
        }
        Verdict::Unknown(at) => {
            object.field("trees", "0")?;
            object.field("unknown_terminal", &answer.word[*at])?;
        }
        Verdict::Stuck(rejection) => {
            object.field("trees", "0")?;
            object.field("matched", rejection.matched)?;
            let expected = rejection.expected.iter().map(|&terminal| Some(names.of(terminal)));
            object.field(
                "expected",
                expected.chain(rejection.may_end.then_some(None)).collect::<Vec<_>>(),
            )?;
        }
    }
    object.end_line()
}

/// The answer of `analyze --is`.
pub fn is(is_yes: bool, out: &mut dyn Write) -> io::Result<()> {
    let mut object = Object::new(out);
    object.field("answer", is_yes)?;
    object.end_line()
}

/// Writes the words as they come.
pub fn words(
    all: impl Iterator<Item = io::Result<Vec<Terminal>>>,
    names: &Names,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut object = Object::new(out);
    object.list("words", all, |word, out| write(&names_of(names, word?), out))?;
    object.end_line()
}

pub fn total_tree(total: &TotalTree, names: &Names, out: &mut dyn Write) -> io::Result<()> {
    let mut object = Object::new(out);
    object.field("depth", total.depth)?;
    object.field("complete", total.is_whole())?;
    object.field(
        "words",
        total.words.iter().map(|word| names_of(names, word.clone())).collect::<Vec<_>>(),
    )?;
    object.list("nodes", &total.nodes, |node, out| {
        let status = match node.status {
            Status::Inner => "inner",
            Status::Word => "word",
            Status::Cut => "cut",
            Status::Stuck => "stuck",
        };
        write(
            &json!({"depth": node.depth, "form": tagged(names, &node.form), "status": status}),
            out,
        )
    })?;
    object.end_line()
}

pub fn ambiguity(answer: &Ambiguity, names: &Names, out: &mut dyn Write) -> io::Result<()> {
    let mut object = Object::new(out);
    match &answer.verdict {
        ambiguity::Verdict::Ambiguous { word, trees, is_shortest } => {
            object.field("verdict", "ambiguous")?;
            object.field("word", names_of(names, word.clone()))?;
            object.field("shortest", is_shortest)?;
            object.list("trees", trees, |each, out| tree(&each.tree, names, out))?;
        }
        ambiguity::Verdict::Unambiguous(proof) => {
            object.field("verdict", "unambiguous")?;
            let proof = match proof {
                ambiguity::Proof::Ll1 => "ll1",
                ambiguity::Proof::Lr1 => "lr1",
                ambiguity::Proof::Finite => "finite",
            };
            object.field("proof", proof)?;
        }
        ambiguity::Verdict::Unknown { .. } => object.field("verdict", "unknown")?,
    }
    object.field("checked_up_to", answer.checked_up_to)?;
    object.end_line()
}

pub fn equivalence(answer: &Equivalence, out: &mut dyn Write) -> io::Result<()> {
    let mut object = Object::new(out);
    match &answer.verdict {
        equivalence::Verdict::Different(witness) => {
            let names = answer.grammars[witness.only_in].names();
            object.field("verdict", "different")?;
            object.field("word", names_of(names, witness.word.clone()))?;
            object.field("only_in", ["first", "second"][witness.only_in])?;
            object.field("shortest", witness.is_shortest)?;
            object.field("only_empty", witness.only_empty)?;
            if let Some(explained) = &witness.derivation {
                tree(&explained.tree, names, object.key("tree")?)?;
                derivation(&mut object, "leftmost", &explained.leftmost, names)?;
            }
        }
        equivalence::Verdict::Equal(proof) => {
            object.field("verdict", "equal")?;
            let proof = match proof {
                equivalence::Proof::SameRules(_) => "same-rules",
                equivalence::Proof::Finite => "finite",
                equivalence::Proof::Regular => "regular",
            };
            object.field("proof", proof)?;
        }
        equivalence::Verdict::Unknown { .. } => object.field("verdict", "unknown")?,
    }
    object.field("checked_up_to", answer.checked_up_to)?;
    object.end_line()
}

pub fn graph(graph: &Dependencies, names: &Names, out: &mut dyn Write) -> io::Result<()> {
    let name = |at: usize| names.of(graph.nodes[at].variable);
    let mut object = Object::new(out);
    object.field("start", name(0))?;
    object.list("nodes", &graph.nodes, |node, out| {
        let uses: Vec<Value> = node.edges.iter().map(|edge| json!({"variable": name(edge.to), "unit": edge.unit})).collect();
        write(&json!({"variable": names.of(node.variable), "nullable": node.nullable, "useless": node.useless, "uses": uses}), out)
    })?;
    object.end_line()
}
