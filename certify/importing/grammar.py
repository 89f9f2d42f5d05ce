"""From the text of one entry to a tree. The grammar is fixed, and docs/import.md spells it out.

sum     = [sign] product {sign product}
product = power {("*" | "/" | nothing) power}
power   = atom ["^" [sign] atom]
atom    = number | "pi" | "theta" | "n" | c_k | "(" sum ")" | "frac" atom atom | function ["^" atom] argument
"""

import re
import unicodedata
from fractions import Fraction
from typing import Any, NamedTuple

from ..checker.errors import Refused, Rejected, require
from .limits import MAX_CELL, MAX_DIGITS, MAX_NESTING


class Node(NamedTuple):
    kind: str
    parts: tuple[Any, ...] = ()


FUNCTIONS = ("sin", "cos", "tan", "sqrt")
BRACKETS = {"(": ")", "[": "]", "{": "}"}
_SYMBOLS = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("×·⋅∙∗", "*")
    | dict.fromkeys("÷∕⁄", "/")
    | dict.fromkeys("π𝜋", " pi ")
    | dict.fromkeys("θϑ𝜃", " theta ")
    | dict.fromkeys("$~\u200b\u2060\u2061\u2062\ufeff", " ")
    | {"√": " sqrt ", "𝑐": "c"}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
)
_SPELLINGS = [
    (r"\\(?:text)?color\s*\{[\w!]*\}|\\(?:[hv]?phantom|hspace)\s*\{[^{}]*\}", " "),
    (r"\\(?:mathrm|operatorname|text)\s*\{\s*([a-z]+)\s*\}", r" \1 "),
    (
        r"\\(?:left|right|[bB]igg?[lr]?|q?quad|(?:display|text|script)style|math(?:bf|rm)|boldsymbol|b[fm]"
        r"|underline|textbf)(?![a-zA-Z])|\\[,;:! ()]",
        " ",
    ),
    (r"\\([{}])", r"\1"),
    (r"\\(?:cdot|times|ast)(?![a-zA-Z])", "*"),
    (r"\*\*", "^"),
    (r"\^\s*(?:\\circ|\{\s*\\circ\s*\})", "°"),
    (r"\\(?:[dtcs]|nice)frac", r"\\frac"),
    (r"\\frac\s*([0-9])", r"\\frac{\1}"),  # TeX reads \frac12 one digit at a time
    (r"(\\frac\s*(?:\{[^{}]*\}|\\pi))\s*([0-9])", r"\1{\2}"),
    (r"(?<=[0-9])\{,\}(?=[0-9])", ","),
]
_REWRITES = [(re.compile(pattern), replacement) for pattern, replacement in _SPELLINGS]
_TOKEN = re.compile(
    r"""(?P<number>(?:[0-9]++(?:[.,][0-9]++|\.)?+|\.[0-9]++)(?:e[-+]?[0-9]++)?+)
    | \\?(?P<word>sin|cos|tan|sqrt|frac|pi|theta)
    | c(?:\s*+_\s*+)?(?:(?P<index>[0-9]++)|[{(\[]\s*+(?P<signed>-?[0-9]++)\s*+[})\]])
    | (?P<mark>[-+*/^°()\[\]{}]|n(?![a-z]))
    | (?P<other>\\?[a-z_]++|\S)""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)


def parse(text: str) -> Node:
    require(len(text) <= MAX_CELL, f"the entry is longer than the limit of {MAX_CELL:,} characters", Refused)
    parser = _Parser(_tokens(_plain(text)))
    require(parser.next != "end", "the entry is empty; write 0 for a zero")
    tree = parser.sum()
    parser.expect("end")
    return tree


def _plain(text: str) -> str:
    """One spelling for each symbol. Plain NFKC would not do: it turns 3² into 32."""
    if not text.isascii():
        text = re.sub("[₀-₉₋]+", lambda low: f"_{{{unicodedata.normalize('NFKC', low[0])}}}", text)
        text = re.sub("[⁰¹²³⁴-⁹⁻]+", lambda high: f"^{{{unicodedata.normalize('NFKC', high[0])}}}", text)
        text = re.sub("[¼-¾⅐-⅞]", lambda part: _vulgar(part[0]), text)
    text = text.translate(_SYMBOLS).strip().lstrip("='")  # a spreadsheet's marks for a formula and for text
    text = re.sub(r"\s+", " ", text).replace("PI()", "pi")
    require(not re.search(r"\\sqrt ?\[", text), "only square roots are allowed")
    for pattern, replacement in _REWRITES if "\\" in text or "**" in text or "{,}" in text else ():
        text = pattern.sub(replacement, text)
    return text


def _vulgar(character: str) -> str:
    return "\\frac{{{}}}{{{}}}".format(*unicodedata.normalize("NFKC", character).split("⁄"))


def _tokens(text: str) -> list[Node]:
    tokens = []
    for match in _TOKEN.finditer(text):
        if match["number"]:
            tokens.append(_number(match["number"]))
        elif index := match["index"] or match["signed"]:
            tokens.append(Node("c", (int(_number(index).parts[0]),)))
        elif match["other"]:
            undecoded = "the text is not UTF-8; save the file as UTF-8"
            raise Rejected(undecoded if match[0] == "\ufffd" else f"unknown symbol '{match[0][:20]}'")
        else:
            tokens.append(Node((match["word"] or match["mark"]).lower()))
    return tokens


def _number(text: str) -> Node:
    digits, _, exponent = text.lower().partition("e")
    fits = len(text) <= MAX_DIGITS and len(digits) + abs(int(exponent or 0)) <= MAX_DIGITS
    require(fits, f"a number is longer than the limit of {MAX_DIGITS:,} digits", Refused)
    return Node("number", (Fraction(text.replace(",", ".")),))


class _Parser:
    def __init__(self, tokens: list[Node]) -> None:
        self.tokens = [Node("end"), *reversed(tokens)]
        self.depth = 0

    @property
    def next(self) -> str:
        return self.tokens[-1].kind

    def accept(self, *kinds: str) -> str | None:
        return self.tokens.pop().kind if self.next in kinds else None

    def unexpected(self) -> Rejected:
        names = {"end": "end of the entry", "number": "number"}
        return Rejected(f"unexpected {names.get(self.next, repr(self.next))}")

    def expect(self, kind: str) -> None:
        if not self.accept(kind):
            raise self.unexpected()

    def signed(self, sign: str | None, node: Node) -> Node:
        return Node("negative", (node,)) if sign == "-" else node

    def sum(self) -> Node:
        terms = [self.signed(self.accept("+", "-"), self.product())]
        while sign := self.accept("+", "-"):
            terms.append(self.signed(sign, self.signed(self.accept("-"), self.product())))
        return terms[0] if len(terms) == 1 else Node("sum", tuple(terms))

    def product(self) -> Node:
        factors = [self.power()]
        while True:
            if operator := self.accept("*", "/"):
                factor = self.signed(self.accept("-"), self.power())
                factors.append(factor if operator == "*" else Node("inverse", (factor,)))
            elif self.next in ("pi", "theta", "n", "c", "frac", *FUNCTIONS, *BRACKETS):
                require(factors[-1].kind != "inverse", "a/bc can be read in two ways; add brackets or a *")
                factors.append(self.power())
                mixed = factors[-2].kind == "number" and factors[-1].kind == "frac"
                mixed = mixed and all(part.kind == "number" for part in factors[-1].parts)
                require(not mixed, "a number before a fraction can be read in two ways; add a + or a *")
            else:
                return factors[0] if len(factors) == 1 else Node("product", tuple(factors))

    def power(self) -> Node:
        base = self.atom()
        if self.accept("°"):
            return Node("degrees", (base,))
        if self.accept("^"):
            return Node("power", (base, self.signed(self.accept("+", "-"), self.atom())))
        return base

    def atom(self) -> Node:
        if self.next in ("number", "c", "pi", "theta", "n"):
            return self.tokens.pop()
        self.depth += 1
        require(
            self.depth <= MAX_NESTING, f"the entry is nested deeper than the limit of {MAX_NESTING}", Refused
        )
        if opening := self.accept(*BRACKETS):
            node = self.sum()
            self.expect(BRACKETS[opening])
        elif self.accept("frac"):
            node = Node("frac", (self.atom(), self.atom()))
        elif self.accept("sqrt"):
            node = Node("sqrt", (self.atom(),))
        elif name := self.accept(*FUNCTIONS):
            exponent = self.atom() if self.accept("^") else None
            require(exponent is None or exponent.kind == "number", "inverse functions are not allowed")
            node = Node(name, (self.angle(),))
            node = node if exponent is None else Node("power", (node, exponent))
        else:
            raise self.unexpected()
        self.depth -= 1
        return node

    def angle(self) -> Node:
        """In brackets, or as in sin 3pi/9, sin 2theta, sin 20° and sin frac{3}{9} pi."""
        if self.next in BRACKETS:
            return self.atom()
        factors = [self.power()]
        while self.next in ("pi", "theta", "frac"):
            factors.append(self.atom())
        if self.accept("/"):
            plain = factors[-1].kind == "pi" and self.next in ("number", "n")
            require(plain, "the angle can be read in two ways; add brackets")
            factors.append(Node("inverse", (self.atom(),)))
        return Node("product", tuple(factors))
