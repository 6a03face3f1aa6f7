"""Markdown as Jupyter reads it, and highlighted code, as HTML."""

import html
import re

import pygments
from markdown_it import MarkdownIt
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from optviz.site.mathml import typeset

_CODE_OR_MATH = re.compile(
    r"(?P<ticks>`+).+?(?P=ticks)|\\[\\$`]"
    r"|\$\$(?P<display>.+?)\$\$|\$(?P<inline>(?:\\.|(?!\n\n)[^$\\`])+)\$",
    re.DOTALL,
)
_MARK = "\ue000"  # A private character: it stands for a formula while the Markdown is read.


def highlighted(code: str) -> str:
    spans = pygments.highlight(code, PythonLexer(), HtmlFormatter(nowrap=True))
    return f'<pre class="code"><code>{spans}</code></pre>'


_MARKDOWN = MarkdownIt(
    "commonmark",
    {"highlight": lambda code, language, _: highlighted(code) if language == "python" else ""},
).enable(["table", "strikethrough"])


def to_html(markdown: str) -> str:
    # As in Jupyter, formulas are taken out first, so that a | or a * in one is not Markdown.
    formulas: list[str] = []

    def take_out(found: re.Match[str]) -> str:
        tex = found["display"] or found["inline"]
        if tex is None:
            return found[0]
        line = markdown[: found.start()].rpartition("\n")[2]
        if line.lstrip().startswith(">"):
            tex = re.sub(r"\n *>", "\n", tex)
        formulas.append(typeset(tex, display=bool(found["display"])))
        return f"{_MARK}{len(formulas) - 1}{_MARK}"

    text = _MARKDOWN.render(_CODE_OR_MATH.sub(take_out, markdown))
    text = re.sub(r"<h2>(.*?)</h2>", lambda h: f'<h2 id="{_anchor(h[1])}">{h[1]}</h2>', text)
    text = re.sub(rf"{_MARK}(\d+){_MARK}", lambda mark: formulas[int(mark[1])], text)
    # A comma must not start a line without the formula that it follows.
    text = re.sub(
        r"<math>(?:(?!<math).)*?</math>[,.;:?)]+", r'<span class="tied">\g<0></span>', text
    )
    return scrolling(text)


def scrolling(text: str) -> str:
    """Let a table that is wider than a phone scroll on its own."""
    return re.sub(r"(?s)<table.*?</table>", r'<div class="scroll">\g<0></div>', text)


def _anchor(heading: str) -> str:
    """JupyterLab's name for a heading, so that a link to a section works in both."""
    words = html.unescape(re.sub(rf"<.*?>|{_MARK}\d+{_MARK}", "", heading))
    return html.escape(words.strip().replace(" ", "-"))
