"""Bytes as people save them, to clean text. Every typed file comes in through here."""

from __future__ import annotations

import codecs
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from cadgen.errors import Fault, InputError

FILE_KEYS = ("extends", "landxml", "dxf", "file", "font", "template", "csv", "points", "elements", "profile")
"""The keys, in any table, whose text is the name of a file."""
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_LABELS = {"windows-31j": "cp932", "cp1361": "johab"}
_WIDER = {
    "gb2312": "gb18030", "gbk": "gb18030", "shift_jis": "cp932", "big5": "cp950", "euc_kr": "cp949",
    "ascii": "cp1252", "iso8859-1": "cp1252",
}  # fmt: skip
_LAST_TWO_BYTE = "\u07ff"
_ASIAN = re.compile("[\u3000-\ud7a3]")
_RARE_LETTER = re.compile("[\u01b1-\u02af]")
_NOT_SIMPLIFIED = re.compile("[\u2500-\u257f\u3040-\u30ff\ue000-\uf8ff]")
"""Box drawing, kana and private use, which is how Big5 reads in GB18030."""
_ACCENTED_WORDS = re.compile(rb"(?:[\x00-\x7f]|(?<=[A-Za-z])[\xdf-\xff]{1,2}(?=[a-z]))*")
"""Two accents within a word, as in Größe, are also one Chinese character."""
_KANA = re.compile("[\u3041-\u30ff]{2}")
_COMMON_BIG5 = re.compile(rb"(?:[\x00-\x7f]|[\xa1-\xc6][\x40-\xfe])*")
_PUNCTUATION = str.maketrans("【】。、−–", "[].,--", "\u200b\ufeff\x1a")
_PATH_KEY = re.compile(rf"\b({'|'.join(FILE_KEYS)})[\"']?\s*=[\s\[]*$", re.IGNORECASE)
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
    """Text with Unix line ends, from any Unicode encoding, GB18030, Shift_JIS with kana, or else Windows-1252."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    if marked is None and b"\0" in data[:400]:
        marked = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    if marked is None and _is_garbled_chinese(data):
        marked = "gb18030"
    for name in (marked,) if marked else ("utf-8", "gb18030", "cp932", "cp1252"):
        try:
            text = data.decode(name)
        except (UnicodeDecodeError, LookupError):
            if name == "utf-8" and (line := _stray_byte(data)):
                raise InputError(
                    Fault("this line has a damaged character in a UTF-8 file; type it again", (), file, line)
                ) from None
            continue
        if "\0" not in text and (marked or _is_likely(text, name)):
            return re.sub(r"\r+\n?", "\n", text.removeprefix("\ufeff"))
    raise InputError(Fault("this is not text in an encoding that cadgen knows; save it as UTF-8", file=file))


def code_page(label: str) -> str | None:
    """The codec for an encoding that a file names. Windows writes its own wider code page under the standard's name.

    >>> code_page("Shift_JIS"), code_page("ANSI_936"), code_page("windows-1251"), code_page("Klingon")
    ('cp932', 'gb18030', 'cp1251', None)
    """
    name = re.sub(r"^(ansi_|dos|windows-|ms)(?=\d+$)", "cp", label.strip().lower().removeprefix("x-"))
    try:
        codec = codecs.lookup(_OTHER_LABELS.get(name, name)).name
        b"a".decode(codec)  # Not every codec is one of text.
    except (LookupError, ValueError):
        return None
    return _WIDER.get(codec, codec)


def decoded(data: bytes, encoding: str) -> str | None:
    """None if the bytes are not in that encoding."""
    try:
        return data.decode(encoding)
    except ValueError:
        return None


def is_asian_utf8(data: bytes) -> bool:
    """Whether it is UTF-8 with Chinese, Japanese or Korean in it, which a code page hardly ever is by chance."""
    return bool(_ASIAN.search(decoded(data, "utf-8") or ""))


def likely_encoding(data: bytes, claimed: str | None = None) -> str:
    """For a few names from a file whose `claimed` code page may be wrong.

    >>> [likely_encoding(name.encode(codec)) for name, codec in (("围墙", "gbk"), ("房屋", "big5"), ("Bäume", "l1"))]
    ['gb18030', 'cp950', 'cp1252']
    """
    if decoded(data, "utf-8") is not None and not _is_garbled_chinese(data):
        return "utf-8"
    if claimed and claimed != "cp1252" and decoded(data, claimed) is not None:  # 1252 is what programs say by default.
        return claimed
    if _ACCENTED_WORDS.fullmatch(data):
        return "cp1252"
    if (text := decoded(data, "gb18030")) and _reads_as_chinese(text) and not _NOT_SIMPLIFIED.search(text):
        return "gb18030"
    return "cp950" if _COMMON_BIG5.fullmatch(data) and decoded(data, "cp950") else "cp1252"


def _is_garbled_chinese(data: bytes) -> bool:
    """Whether GB2312 is valid UTF-8 only by chance, as 围墙 is: it then reads as rare letters, or mixed alphabets."""
    text = None if data.isascii() else decoded(data, "utf-8")
    if text is None or max(text) > _LAST_TWO_BYTE or decoded(data, "gb2312") is None:
        return False
    words = re.findall(r"[^\W\x00-\xbf]{2,}", text)
    alphabets = ({unicodedata.name(letter, "?").split()[0] for letter in word} for word in words)
    return bool(_RARE_LETTER.search(text)) or any(len(used) > 1 for used in alphabets)


def _stray_byte(data: bytes) -> int | None:
    """The line of the first bad byte, if the rest is so plainly UTF-8 that a code page would only garble it."""
    text = data[:1_000_000].decode("utf-8", errors="replace")
    bad = text.count("\ufffd")
    good = len(text) - len(text.encode("ascii", errors="ignore")) - bad
    return text.count("\n", 0, text.index("\ufffd")) + 1 if 0 < 4 * bad <= good else None


def _is_likely(text: str, encoding: str) -> bool:
    if encoding == "cp932":
        return bool(_KANA.search(text))
    return encoding != "gb18030" or _reads_as_chinese(text)


def _reads_as_chinese(text: str) -> bool:
    # An accented Latin letter and the ASCII letter after it also decode as GB18030, but to a rare character.
    wide = [character.encode("gb18030") for character in text if not character.isascii()]
    return 2 * sum(len(code) == 2 and code[1] < 0x80 for code in wide) <= len(wide)


def plain(text: str) -> str:
    """Full-width letters, digits, punctuation and spaces as their ASCII twins."""
    return unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°")).translate(_PUNCTUATION)


def listed_names(typed: str | Iterable[str]) -> set[str]:
    """The names in the values of an option, each of which may hold several with commas between.

    >>> sorted(listed_names(["PDF，png", "svg"]))
    ['pdf', 'png', 'svg']
    """
    return set(re.findall(r"[^\s,，]+", (typed if isinstance(typed, str) else ",".join(typed)).lower()))


def tidy_toml(text: str, *, comments: bool = False) -> str:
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
        elif comments:
            parts.append(f"#{body[1:]}")
    return "".join(parts)
