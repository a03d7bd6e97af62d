"""Bytes as people save them, to clean text. Every typed file comes in through here."""

from __future__ import annotations

import codecs
import re
import unicodedata
from pathlib import Path

from cadgen.errors import Fault, InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PUNCTUATION = str.maketrans("【】。、−–", "[].,--", "\u200b\ufeff\x1a")
_PATH_KEY = re.compile(r"\b(extends|landxml|file|dxf|csv|font)[\"']?\s*=[\s\[]*$", re.IGNORECASE)
_VALID_ESCAPES = re.compile(r"(?:[^\\]|\\[btnfr\"\\]|\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8})*")
_TOKEN = re.compile(
    r"""(?P<kept>\"\"\"(?:[^\\]|\\.)*?\"{3,5}|'''.*?'{3,5}|'[^'\n]*')
      | "(?P<basic>(?:[^"\\\n]|\\[^\n])*)"
      | (?P<comment>[#＃][^\n]*)
      | [“”＂"](?P<curly>[^\n]*?)[“”＂"](?=[^\S\n]*(?:[\n#＃,，、\]］】}｝=＝]|\Z))
      | [‘’＇](?P<single>[^\n]*?)[‘’＇]
      | (?P<bare>[^"'#＃“”＂‘’＇\n]+|.)""",
    re.VERBOSE | re.DOTALL,
)


def read_bytes(path: Path, most_megabytes: int) -> bytes:
    """A file's content, or a fault that says why not."""
    most = most_megabytes * 2**20
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except (OSError, ValueError) as error:
        if isinstance(error, FileNotFoundError):
            problem = "there is no such file; check its name and folder"
        else:
            problem = f"cannot be read ({getattr(error, 'strerror', None) or error}); give the path of a readable file"
        raise InputError(Fault(problem, file=str(path))) from None
    if len(data) > most:
        raise InputError(Fault(f"the file is over the limit of {most_megabytes} MB; split it", file=str(path)))
    return data


def decode(data: bytes, file: str, encoding: str | None = None) -> str:
    """Text with Unix line ends, from any Unicode encoding, GB18030, or failing those Windows-1252."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    if marked is None and b"\0" in data[:400]:
        marked = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    for name in (marked,) if marked else ("utf-8", "gb18030", "cp1252"):
        try:
            text = data.decode(name)
        except (UnicodeDecodeError, LookupError):
            if name == "utf-8" and (line := _stray_byte(data)):
                raise InputError(
                    Fault("this line has a damaged character in a UTF-8 file; type it again", (), file, line)
                ) from None
            continue
        if "\0" not in text and (marked or name != "gb18030" or _reads_as_chinese(text)):
            return re.sub(r"\r+\n?", "\n", text.removeprefix("\ufeff"))
    raise InputError(Fault("this is not text in an encoding that cadgen knows; save it as UTF-8", file=file))


def _stray_byte(data: bytes) -> int | None:
    """The line of the first bad byte, if the rest is so plainly UTF-8 that a code page would only garble it."""
    text = data[:1_000_000].decode("utf-8", errors="replace")
    bad = text.count("\ufffd")
    good = len(text) - len(text.encode("ascii", errors="ignore")) - bad
    return text.count("\n", 0, text.index("\ufffd")) + 1 if 0 < 4 * bad <= good else None


def _reads_as_chinese(text: str) -> bool:
    # An accented Latin letter and the ASCII letter after it also decode as GB18030, but to a rare character.
    wide = [character.encode("gb18030") for character in text if not character.isascii()]
    return 2 * sum(len(code) == 2 and code[1] < 0x80 for code in wide) <= len(wide)


def plain(text: str) -> str:
    """Full-width letters, digits, punctuation and spaces as their ASCII twins."""
    return unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°")).translate(_PUNCTUATION)


def tidy_toml(text: str) -> str:
    """TOML as typed with a Chinese input method or on Windows, made strict. Lines keep their numbers.

    >>> print(tidy_toml('title　＝ “甲，乙”'))
    title = "甲，乙"
    """
    parts: list[str] = []
    for token in _TOKEN.finditer(text):
        kind = token.lastgroup or ""
        body = token[kind]
        if kind in ("basic", "curly", "single"):
            is_path = bool(parts and _PATH_KEY.search(parts[-1][-40:])) and "\\" in body.replace("\\\\", "")
            if is_path or kind == "single" or not _VALID_ESCAPES.fullmatch(body):
                body = body.replace("\\", "\\\\").replace('"', '\\"')
            parts.append(f'"{body}"')
        elif kind == "bare":
            parts.append(re.sub(r"(?i)\b(true|false)\b", lambda word: word[0].lower(), plain(body)))
        elif kind == "kept":
            parts.append(body)
    return "".join(parts)
