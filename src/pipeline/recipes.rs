//! Which passes each command runs, and in what order.

use super::Goal;
use crate::analysis::recursion::Side::{Left, Right};
use crate::trace::Pass::{self, *};

pub const SIMPLIFY: [Pass; 3] = [
    Null,    // No ε-rules; leaving symbols out makes unit rules.
    Unit,    // No unit rules either; skipping variables makes some unreachable.
    Useless, // Only removes rules, so it undoes neither.
];

const CHOMSKY: [Pass; 2] = [
    Binarize(Right), // At most two symbols a rule.
    NameTerminals,   // Both of them variables.
];

const OPEN_RECURSION: [Pass; 2] = [
    Expose,     // No left recursion behind a nullable symbol.
    UnitCycles, // No variable derives itself.
];

const GREIBACH: [Pass; 3] = [
    Substitute,         // Every rule begins with a terminal.
    Useless,            // Variables that only ever led a rule are gone.
    NameLaterTerminals, // The rest of each rule is variables.
];

/// The textbook's passes for `goal`, and what to try in turn if their result explodes.
pub fn usual(goal: &Goal) -> (Vec<Pass>, Vec<Vec<Pass>>) {
    match goal {
        Goal::Simplified => (SIMPLIFY.to_vec(), vec![]),
        Goal::Stages(stages) => (stages.clone(), vec![]),
        Goal::Chomsky => ([&[FreshStart][..], &SIMPLIFY, &CHOMSKY].concat(), vec![]),
        Goal::Greibach => {
            let textbook =
                [&[FreshStart][..], &SIMPLIFY, &[LeftRecursionProper], &GREIBACH].concat();
            // The textbook comes last again, for grammars that are merely large.
            (textbook.clone(), vec![left_corner_greibach(&[]), textbook])
        }
        Goal::NoLeftRecursion => {
            let with = |pass| [&OPEN_RECURSION[..], &[pass]].concat();
            (with(LeftRecursion), vec![with(LeftCorner)])
        }
        Goal::LeftFactored => (vec![Factor(Left)], vec![]),
        Goal::Shrunk => (vec![Useless], vec![]),
    }
}

fn left_corner_greibach(first: &[Pass]) -> Vec<Pass> {
    [first, &[FreshStart, Null, Useless, UnitCycles, LeftCornerAll], &SIMPLIFY, &GREIBACH].concat()
}

/// The rivals of the `usual` passes under `--small`. The fewest symbols win.
pub fn small(goal: &Goal, usual: Option<Vec<Pass>>) -> Vec<Vec<Pass>> {
    let merged = usual.map(|usual| [&usual[..], &[Useless, MergeBelowStart]].concat());
    merged.filter(|_| !matches!(goal, Goal::Stages(_))).into_iter().collect()
}
