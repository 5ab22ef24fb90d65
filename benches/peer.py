"""One job done by a peer: `peer.py simplify|cnf GRAMMAR`, or `peer.py parse GRAMMAR WORDS`.

pyformlang cannot read NLTK's format, so it gets a bare reader here, which is quicker than NLTK's.
"""

import re
import sys
from pathlib import Path


def transform(job: str, text: str) -> None:
    from pyformlang.cfg import CFG, Production, Terminal, Variable

    start, rules = None, set()
    for line in text.splitlines():
        words = re.findall(r"""#.*|"[^"]*"|'[^']*'|\S+""", line)
        words = [word for word in words if not word.startswith("#")]
        if words[:1] == ["%start"]:
            start = Variable(words[1])
        elif words:
            bars = [1, *(at for at, word in enumerate(words) if word == "|"), len(words)]
            for left, right in zip(bars, bars[1:], strict=False):
                # Terminals keep their quotes: pyformlang takes symbols of one name for equal.
                body = [
                    Terminal(w) if w[0] in "'\"" else Variable(w) for w in words[left + 1 : right]
                ]
                rules.add(Production(Variable(words[0]), body))
    grammar = CFG(start_symbol=start, productions=rules)
    if job == "cnf":
        grammar = grammar.to_normal_form()
    else:
        grammar = grammar.remove_epsilon().eliminate_unit_productions().remove_useless_symbols()
    for rule in grammar.productions:
        print(rule.head.value, "->", *(symbol.value for symbol in rule.body))


def parse(text: str, sentences: str) -> None:
    import nltk

    parser = nltk.LeftCornerChartParser(nltk.CFG.fromstring(text))
    for sentence in sentences.splitlines():
        try:
            print(sum(1 for _ in parser.parse(sentence.split())))
        except ValueError:  # The grammar lacks one of the words.
            print(0)


if __name__ == "__main__":
    texts = [Path(name).read_text(encoding="latin-1") for name in sys.argv[2:]]
    if sys.argv[1] == "parse":
        parse(texts[0], texts[1])
    else:
        transform(sys.argv[1], texts[0])
