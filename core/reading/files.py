"""Paths and folders to bytes."""

import os
from collections import Counter
from collections.abc import Iterable
from pathlib import Path, PureWindowsPath

from ..notes import InputError
from ..project import File
from . import limits

Source = str | Path | File
Sources = Source | Iterable[Source]

EXTENSIONS = ("csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods")


def listed(sources: Sources) -> list[Source]:
    return [sources] if isinstance(sources, Source) else list(sources)


def load_files(sources: Sources) -> tuple[File, ...]:
    """The files themselves, each under a name of its own. A folder means its table files."""
    entries = [entry for source in listed(sources) for entry in _entries(source)]
    if not entries:
        raise InputError.of("no_files")
    limits.check(len(entries), limits.MOST_FILES, "files", "")
    files, size = [], 0
    seen: Counter[str] = Counter()
    for entry in entries:
        name = _printable(PureWindowsPath(entry.name).name)
        content = entry.content if isinstance(entry, File) else _content(entry, name)
        size += len(content)
        limits.check(size, limits.MOST_BYTES, "bytes", name)
        seen[name] += 1
        files.append(File(name if seen[name] == 1 else f"{name} ({seen[name]})", content))
    return tuple(files)


def project_name(sources: list[Source]) -> str:
    """The name of the folder, or of the first file."""
    first = sources[0]
    if isinstance(first, File):
        return _printable(PureWindowsPath(first.name).stem)
    path = Path(first).resolve()
    return _printable(path.name if path.is_dir() else path.stem)


def _entries(source: Source) -> list[Path | File]:
    if isinstance(source, File):
        return [source]
    path = Path(source)
    try:
        if not path.is_dir():
            return [path]
        inside = sorted(entry for entry in path.iterdir() if _is_table(entry))
    except (OSError, ValueError):
        raise InputError.of("unreadable_file", file=_printable(path.name)) from None
    if not inside:
        raise InputError.of("empty_folder", folder=project_name([path]), kinds=list(EXTENSIONS))
    return list(inside)


def _is_table(path: Path) -> bool:
    """Hidden files, and the lock files that Excel leaves, are not."""
    wanted = path.suffix[1:].lower() in EXTENSIONS and not path.name.startswith((".", "~$"))
    return wanted and path.is_file()


def _content(path: Path, name: str) -> bytes:
    try:
        limits.check(path.stat().st_size, limits.MOST_BYTES, "bytes", name)
        with path.open("rb") as stream:
            # A pipe has no size to check beforehand.
            return stream.read(-1 if path.is_file() else limits.MOST_BYTES + 1)
    except InputError:
        raise
    except (FileNotFoundError, ValueError):
        raise InputError.of("missing_file", file=name) from None
    except OSError:
        raise InputError.of("unreadable_file", file=name) from None


def _printable(name: str) -> str:
    """A name from disk may hold bytes that the locale could not decode."""
    try:
        name.encode()
    except UnicodeEncodeError:
        return os.fsencode(name).decode(errors="replace")
    return name
