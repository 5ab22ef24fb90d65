//! Brute force, straight from the definitions.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::plain::{Grammar, Symbol, Word, items};

/// Applies `grow` to a set until nothing more comes.
fn closure<T: Ord>(grow: impl Fn(&BTreeSet<T>) -> Vec<T>) -> BTreeSet<T> {
    let mut set = BTreeSet::new();
    loop {
        let size = set.len();
        set.extend(grow(&set));
        if set.len() == size {
            return set;
        }
    }
}

fn heads_where(grammar: &Grammar, terminals_count: bool) -> BTreeSet<String> {
    closure(|set| {
        let holds = |s: &Symbol| s.variable().map_or(terminals_count, |name| set.contains(name));
        grammar.rules.iter().filter(|it| it.1.iter().all(holds)).map(|it| it.0.clone()).collect()
    })
}

pub fn nullable(grammar: &Grammar) -> BTreeSet<String> {
    heads_where(grammar, false)
}

pub fn generating(grammar: &Grammar) -> BTreeSet<String> {
    heads_where(grammar, true)
}

pub fn useful(grammar: &Grammar) -> BTreeSet<String> {
    let generating = generating(grammar);
    let generates =
        |body: &[Symbol]| body.iter().filter_map(Symbol::variable).all(|v| generating.contains(v));
    closure(|set| {
        let rules = grammar.rules.iter().filter(|it| set.contains(&it.0) && generates(&it.1));
        let used = rules.flat_map(|it| &it.1).filter_map(Symbol::variable);
        used.chain(generating.get(&grammar.start)).cloned().collect()
    })
}

pub fn left_recursive(grammar: &Grammar) -> BTreeSet<String> {
    let nullable = nullable(grammar);
    let mut corners = Vec::new();
    for (head, body) in &grammar.rules {
        for variable in body.iter().map_while(Symbol::variable) {
            corners.push((head, variable));
            if !nullable.contains(variable) {
                break;
            }
        }
    }
    let pairs = closure(|set: &BTreeSet<(&String, &String)>| {
        let longer =
            set.iter().flat_map(|a| corners.iter().filter(|b| b.0 == a.1).map(|b| (a.0, b.1)));
        longer.chain(corners.iter().copied()).collect()
    });
    pairs.into_iter().filter(|pair| pair.0 == pair.1).map(|pair| pair.0.clone()).collect()
}

/// In a finite language some longest word has a tree that repeats no variable on a path.
pub fn is_finite(grammar: &Grammar) -> bool {
    let longest_with_height = |height| {
        let mut longest = BTreeMap::<&String, f64>::new();
        for _ in 0..height {
            let lower = longest.clone();
            for (head, body) in &grammar.rules {
                let length = |s: &Symbol| s.variable().map_or(Some(1.0), |v| lower.get(v).copied());
                if let Some(sum) = body.iter().map(length).sum::<Option<f64>>() {
                    longest.insert(head, sum.max(longest.get(head).copied().unwrap_or(0.0)));
                }
            }
        }
        longest.get(&grammar.start).copied()
    };
    let count = grammar.variables().len() + 1;
    longest_with_height(count) == longest_with_height(5 * count)
}

/// More trees than any finite count in these tests.
const INFINITE: u128 = u128::MAX;
type Series<'a> = BTreeMap<Vec<&'a String>, u128>;

/// The words of each variable, from trees one level higher than those of `lower`.
fn higher<'a>(
    grammar: &'a Grammar,
    lower: &BTreeMap<&'a String, Series<'a>>,
    length: usize,
    most: u128,
) -> BTreeMap<&'a String, Series<'a>> {
    let mut all = BTreeMap::<_, Series>::new();
    let add = |sum: &mut u128, more: u128| *sum = sum.saturating_add(more).min(most);
    for (head, body) in &grammar.rules {
        let mut product = Series::from([(vec![], 1)]);
        for symbol in body {
            let factor = match symbol {
                Symbol::Terminal(name) => &Series::from([(vec![name], 1)]),
                Symbol::Variable(name) => lower.get(name).unwrap_or(const { &Series::new() }),
            };
            for (left, a) in std::mem::take(&mut product) {
                for (right, &b) in factor.iter().filter(|it| left.len() + it.0.len() <= length) {
                    add(
                        product.entry([&left[..], right].concat()).or_default(),
                        a.saturating_mul(b),
                    );
                }
            }
        }
        let sums = all.entry(head).or_default();
        product.into_iter().for_each(|(word, count)| add(sums.entry(word).or_default(), count));
    }
    all
}

/// The words up to `length` with their numbers of trees no higher than `height`, up to `most`.
fn series(grammar: &Grammar, length: usize, height: usize, most: u128) -> BTreeMap<Word, u128> {
    let mut all = BTreeMap::new();
    for _ in 0..height {
        let next = higher(grammar, &all, length, most);
        if std::mem::replace(&mut all, next) == all {
            break;
        }
    }
    let own = all.remove(&grammar.start).unwrap_or_default();
    own.into_iter().map(|(word, count)| (word.into_iter().cloned().collect(), count)).collect()
}

/// The words up to `length`, shortest first.
pub fn words(grammar: &Grammar, length: usize) -> Vec<Word> {
    shortest_first(series(grammar, length, usize::MAX, 1).into_keys())
}

pub fn ambiguous_words(grammar: &Grammar, length: usize) -> Vec<Word> {
    let all = series(grammar, length, usize::MAX, 2);
    shortest_first(all.into_iter().filter(|it| it.1 == 2).map(|it| it.0))
}

pub fn shortest_first(words: impl Iterator<Item = Word>) -> Vec<Word> {
    let mut words: Vec<Word> = words.collect();
    words.sort_by_key(|word| (word.len(), word.clone()));
    words
}

/// The number of trees of each word up to `length`. A tree above a certain height repeats a
/// variable over the same part of the word, and can be pumped.
pub fn counts(grammar: &Grammar, length: usize) -> BTreeMap<Word, String> {
    let height = (grammar.variables().len() + 1) * (length + 2);
    let [low, high] = [height, 2 * height].map(|height| series(grammar, length, height, INFINITE));
    let count = |word, count| {
        if count == INFINITE || low[word] != count { "infinite".into() } else { count.to_string() }
    };
    high.iter().map(|(word, &number)| (word.clone(), count(word, number))).collect()
}

/// Whether `word` is in the language, by filling in which variable derives which part of it.
pub fn accepts(grammar: &Grammar, word: &[String]) -> bool {
    let parts = closure(|known: &BTreeSet<(&String, usize, usize)>| {
        let after = |symbol: &Symbol, at: usize| match symbol {
            Symbol::Terminal(name) => {
                Vec::from_iter((word.get(at) == Some(name)).then_some(at + 1))
            }
            Symbol::Variable(name) => {
                (at..=word.len()).filter(|&to| known.contains(&(name, at, to))).collect()
            }
        };
        let mut found = Vec::new();
        for ((head, body), from) in
            grammar.rules.iter().flat_map(|it| (0..=word.len()).map(move |from| (it, from)))
        {
            let step = |ends: BTreeSet<usize>, symbol| {
                ends.into_iter().flat_map(|at| after(symbol, at)).collect()
            };
            found.extend(
                body.iter().fold([from].into(), step).into_iter().map(|to| (head, from, to)),
            );
        }
        found
    });
    parts.contains(&(&grammar.start, 0, word.len()))
}

/// Asserts that `tree` is a derivation tree of `word`.
pub fn replay_tree(grammar: &Grammar, tree: &Value, word: &[String]) {
    assert_eq!(tree["variable"], grammar.start);
    let (mut stack, mut leaves) = (vec![tree], Vec::new());
    while let Some(node) = stack.pop() {
        match Symbol::from_json(node) {
            Symbol::Terminal(name) => leaves.push(name),
            Symbol::Variable(name) => {
                let rule = (name, Symbol::all(&node["children"]));
                assert!(grammar.rules.contains(&rule), "{rule:?} is no rule");
                stack.extend(items(&node["children"]).iter().rev());
            }
        }
    }
    assert_eq!(leaves, word);
}

/// Asserts that `forms` are a leftmost, or else a rightmost, derivation of `word`.
pub fn replay_derivation(grammar: &Grammar, forms: &Value, is_leftmost: bool, word: &[String]) {
    let forms: Vec<Vec<Symbol>> = items(forms).iter().map(Symbol::all).collect();
    assert_eq!(forms[0], [Symbol::Variable(grammar.start.clone())]);
    assert_eq!(forms[forms.len() - 1], Vec::from_iter(word.iter().cloned().map(Symbol::Terminal)));
    for [old, new] in forms.array_windows() {
        let mut places = old.iter().enumerate().filter_map(|(at, s)| Some((at, s.variable()?)));
        let (at, head) = if is_leftmost { places.next() } else { places.next_back() }.unwrap();
        let body = new.strip_prefix(&old[..at]).and_then(|rest| rest.strip_suffix(&old[at + 1..]));
        assert!(grammar.rules.contains(&(head.clone(), body.unwrap().to_vec())));
    }
}

/// Asserts that `grammar` is in the form that `command` promises.
pub fn assert_form(command: &str, grammar: &Grammar) {
    let is_variable = |symbol: &Symbol| symbol.variable().is_some();
    let start_is_used = grammar.used().any(|used| *used == grammar.start);
    let (useful, mut firsts) = (useful(grammar), BTreeSet::new());
    for rule @ (head, body) in &grammar.rules {
        let is_useful = useful.contains(head)
            && body.iter().filter_map(Symbol::variable).all(|v| useful.contains(v));
        let is_allowed = match (command, &body[..]) {
            ("simplify" | "cnf" | "gnf", []) => *head == grammar.start && !start_is_used,
            ("simplify" | "cnf", [only]) => !is_variable(only) && is_useful,
            ("simplify" | "shrink", _) => is_useful,
            ("cnf", pair) => {
                pair.len() == 2 && pair.iter().all(is_variable) && is_useful && !start_is_used
            }
            ("gnf", [first, rest @ ..]) => {
                !is_variable(first) && rest.iter().all(is_variable) && is_useful
            }
            ("left-factor", body) => firsts.insert((head, body.first())),
            ("remove-left-recursion", _) => return assert_eq!(left_recursive(grammar), [].into()),
            _ => panic!("{command} has no form"),
        };
        assert!(is_allowed, "{command} left {rule:?} in {grammar:?}");
    }
}
