//! Large and deep input: an answer, or exit status 3 and the name of a limit.

use crate::run::{Folder, cfgsimp};

const MANY: usize = 100_000;

#[test]
fn long_chains_have_short_answers() {
    let chain =
        |rule: fn(usize) -> String, last: &str| (0..MANY).map(rule).collect::<String>() + last;
    let units = chain(|at| format!("A{at} -> A{}\n", at + 1), &format!("A{MANY} -> a b"));
    assert_eq!(cfgsimp("simplify", &units).text(), "A0 -> a b\n");
    assert!(cfgsimp("parse - ab", &units).text().contains("cut short"));
    let cycle = format!("{units} | A0");
    assert_eq!(cfgsimp("cnf", &cycle).text().lines().count(), 3);
    cfgsimp("analyze --is finite", &cycle).exits(0);
    cfgsimp("simplify --trace", &units).exits(3).says("trace");
    let nullables = chain(|at| format!("A{at} -> A{0} A{0}\n", at + 1), &format!("A{MANY} -> ε"));
    assert_eq!(cfgsimp("simplify", nullables).text(), "A0 -> ε\n");
}

#[test]
fn max_rules_is_exact_and_refuses_early() {
    let text = "S -> AAB\nA -> a | ε\nB -> b | c";
    assert_eq!(cfgsimp("simplify --max-rules 7 --to json", text).grammar().rules.len(), 7);
    assert_eq!(cfgsimp("simplify --max-rules 6", text).exits(3).says("--max-rules").out, "");
    let wide: String =
        (0..500).map(|at| format!("S -> t{at} {}\n", "A B C D ".repeat(4))).collect();
    let wide = wide.replace("D A", "D x A") + "A -> a | ε\nB -> b | ε\nC -> c | ε\nD -> d | ε";
    cfgsimp("simplify", wide).exits(3).says("5000000 rules");
}

#[test]
fn nesting_is_limited_to_256() {
    let nested = |depth, [open, close]: [&str; 2]| {
        format!("{}'x'{}", open.repeat(depth), close.repeat(depth))
    };
    cfgsimp("convert --from ebnf", format!("a = {};", nested(256, ["(", ")"]))).exits(0);
    for depth in [257, MANY] {
        cfgsimp("convert --from ebnf", format!("a = {};", nested(depth, ["(", ")"])))
            .exits(3)
            .says("256");
        cfgsimp("convert --from json", nested(depth, ["[", "]"])).exits(3).says("256");
        cfgsimp("convert --from jflap", nested(depth, ["<a>", "</a>"])).exits(3).says("256");
        cfgsimp("convert", format!("%%\na: {};", nested(depth, ["{", "}"]))).exits(3).says("256");
    }
}

#[test]
fn input_is_limited_to_256_mib() {
    let folder = Folder::new();
    std::fs::File::create(folder.root().join("huge")).unwrap().set_len((256 << 20) + 1).unwrap();
    cfgsimp(&format!("convert {}", folder.arg("huge")), "").exits(3).says("256 MiB");
}

/// A grammar in which `A0` derives `last` 2^70 times over.
pub fn doubling(last: &str) -> String {
    (0..70).map(|at| format!("A{at} -> A{0} A{0}\n", at + 1)).collect::<String>() + "A70 -> " + last
}

#[test]
fn answers_of_exponential_size_are_refused() {
    cfgsimp("words", doubling("a")).exits(3).says("longer than the limit");
    cfgsimp("analyze --is finite", doubling("a")).exits(0);
    cfgsimp("parse - ''", doubling("ε")).exits(3).says("nodes");
    cfgsimp("language-tree --depth 30", "S -> SS | a").exits(3).says("--depth");
}

#[test]
fn a_long_name_counts_against_the_limit_of_a_trace() {
    let rules: String = (0..2000).map(|at| format!("S -> t{at} A{at}\nA{at} -> B\n")).collect();
    let text = format!("{rules}B -> {}", "x".repeat(1 << 20));
    cfgsimp("simplify --trace", text).exits(3).says("trace");
}
