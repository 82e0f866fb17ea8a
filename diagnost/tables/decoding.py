"""Bytes → text, in whichever encoding the file was saved."""

import codecs
import re
import unicodedata

from diagnost.errors import InputError
from diagnost.resources import shipped_toml

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Korean comes before Chinese, which can make some sense of its bytes.
_CODE_PAGES = {
    "cp1252": "Windows-1252",
    "cp1251": "Windows-1251",
    "cp949": "Korean (cp949)",
    "gb18030": "GBK",
    "cp932": "Japanese (Shift JIS)",
    "cp950": "Big5",
}
# The rows of each code table in which everyday characters lie, and how far to trust a fit.
_EVERYDAY = {
    "cp949": ("euc_kr", {0xA1, 0xA3, *range(0xB0, 0xC9)}, 0.99),
    "gb18030": ("gb2312", {0xA1, 0xA3, *range(0xB0, 0xD8)}, 0.99),
    "cp932": ("shift_jis", {0x81, 0x82, 0x83, *range(0x88, 0x99)}, 0.98),
    "cp950": ("big5", {0xA1, *range(0xA4, 0xC7)}, 0.97),
}
_COMMON_HANGUL_SHARE = 0.6
_TELLING_SYLLABLES = 15
_SAMPLE = 200_000
_ADVICE = "Name its encoding, like --encoding cp1250, or save it as CSV UTF-8."
_FOREIGN_RUN = re.compile(r"([A-Za-z]?)([^\x00-\x7f]+)(?=([A-Za-z]?))")
_SIGNS = "°µ±²³×÷·§©®–—‘’‚“”„«»…•€£¥№™½¼¾ºª¿¡‰\u00a0"


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, and a notice if its encoding had to be worked out."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if named := marked or encoding or _unmarked_utf16(content):
        return _checked(_decode_as(content, named)), ""
    try:
        return _checked(content.decode("utf-8")), ""
    except UnicodeDecodeError as error:
        _checked(content[:_SAMPLE].decode("latin-1"))
        if len(re.findall("[^\x00-\x7f]", content[:_SAMPLE].decode("utf-8", "ignore"))) > 3 * (
            content[:_SAMPLE].decode("utf-8", "replace").count("\ufffd")
        ):
            raise _undecodable(content, "UTF-8", error) from None
    page = _code_page(content)
    notice = f"Read as {_CODE_PAGES.get(page, page)} text; if letters look wrong, name the "
    return _checked(_decode_as(content, page)), notice + "encoding with --encoding NAME."


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        raise _undecodable(content, encoding, error) from None
    except (LookupError, ValueError):
        raise InputError(
            f'there is no encoding "{encoding}".',
            advice="Try utf-8, utf-16, cp1251, cp1252 or gbk.",
        ) from None


def _undecodable(content: bytes, encoding: str, error: UnicodeDecodeError) -> InputError:
    line = content.count(b"\n", 0, error.start) + 1
    cut = error.end >= len(content) - 1
    return InputError(
        "the file ends in the middle of a character: it has been cut short."
        if cut
        else f"this is not valid {encoding} text.",
        where=f"line {line}",
        advice="Copy or save it again." if cut else _ADVICE,
    )


def _checked(text: str) -> str:
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    sample = text[:_SAMPLE]
    controls = len(re.findall("[\x01-\x06\x0e-\x1a]", sample))
    if 0 < text.count("\x00") < 3 and not controls:
        raise InputError(
            "there is a null character here, which no text file should hold.",
            where=f"line {text.count(chr(10), 0, text.index(chr(0))) + 1}",
            advice="Remove it, or save the file again.",
        )
    if "\x00" in text or controls > 5 + len(sample) / 100:
        raise InputError(
            "this is a binary file, not a spreadsheet.",
            advice="Give a csv, tsv, Markdown, xlsx, xls or ods file.",
        )
    return text


def _unmarked_utf16(content: bytes) -> str | None:
    sample = content[:4000]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) < max(len(sample) / 40, 4 * min(even, odd), 1):
        return None
    encoding = "utf-16-le" if odd > even else "utf-16-be"
    text = sample.decode(encoding, "ignore")
    return encoding if re.search("[\n,;\t]", text) else None


def _code_page(content: bytes) -> str:
    """The usual code pages by how words look in them; charset-normalizer for any other.

    It alone is unreliable on a sheet of figures with a handful of accented letters.
    """
    lines = re.findall(rb"^[\x00-\x09\x0b-\x7f]*[\x80-\xff].*", content, re.M)
    sample = b"\n".join(lines[:2000])
    scores = {page: _plausibility(sample, page) for page in _CODE_PAGES}
    best = max(scores, key=scores.__getitem__)
    if scores[best] >= 0.8:
        return best
    from charset_normalizer import from_bytes

    match = from_bytes(sample).best()
    if match is None and scores[best] < 0.5:
        raise InputError("its encoding cannot be worked out.", advice=_ADVICE)
    return best if match is None else match.encoding


def _plausibility(sample: bytes, page: str) -> float:
    """The share of the non-ASCII characters that stand in believable words."""
    try:
        runs = _FOREIGN_RUN.findall(sample.decode(page))
    except UnicodeDecodeError:
        return 0.0
    if page == "cp949" and not _reads_as_korean("".join(run for _, run, _ in runs)):
        return 0.0
    good = sum(len(run) * _believable(page, run, bool(a or b)) for a, run, b in runs)
    return float(good / max(1, sum(len(run) for _, run, _ in runs)))


def _reads_as_korean(text: str) -> bool:
    """Chinese bytes may all be Korean syllables too, but seldom the common ones."""
    syllables = re.findall("[가-힣]", text)
    # Two in five everyday Chinese characters are no syllable at all.
    if len(syllables) == len(text) and len(set(syllables)) >= _TELLING_SYLLABLES:
        return True
    common = shipped_toml("vocabulary/tables")["common_hangul"]
    return sum(each in common for each in syllables) > len(syllables) * _COMMON_HANGUL_SHARE


def _believable(page: str, run: str, touches_latin: bool) -> float:
    if page in _EVERYDAY:
        table, rows, weight = _EVERYDAY[page]
        codes = [code for char in run if len(code := char.encode(table, "ignore")) == 2]
        everyday = sum(code[0] in rows for code in codes)
        return everyday / len(run) * (0.6 if touches_latin and len(run) == 1 else weight)
    letters = run.strip(_SIGNS)
    if not letters:
        return 1.0 if len(run) < 3 else 0.5
    words = re.split(f"[{_SIGNS}]", letters)
    if not all(unicodedata.category(char) in ("Lu", "Ll") for char in "".join(words)):
        return 0.0
    if page == "cp1252":
        return (1.0 if touches_latin else 0.9 * (len(letters) == 1)) if len(letters) < 4 else 0.0
    cased = all(word.islower() or word.isupper() or word.istitle() for word in words if word)
    return 0.0 if touches_latin else 1.0 if cased and len(words) == 1 else 0.5
