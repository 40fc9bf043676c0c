"""Bring the reader's own recording into a notebook, by a button or by name."""

import os
import tempfile
from html import escape
from pathlib import Path
from typing import Any

from hrvlib._text import plain
from hrvlib.io.any_file import read_any_file
from hrvlib.io.rr.units import UNITS
from hrvlib.recording import Recording

from .sliders import for_the_site, widget_box

_NEEDS_JUPYTER = "The upload button appears here when you run this chapter in JupyterLab."
_BOXES = {"column": "name or number", "rate": "samples a second", "channel": "name or number"}


class Upload:
    """Shows an upload button, and says at once what it makes of each file.

    Boxes under the button set the options that a message asks for. On the static site, a sentence
    stands in for all this.
    """

    def __init__(self) -> None:
        self._files: dict[str, bytes] = {}
        if for_the_site():
            print(_NEEDS_JUPYTER)
            return
        import ipywidgets
        from IPython.display import display

        self.button = ipywidgets.FileUpload(multiple=True)
        # A Label would typeset the dollar signs of a file's name as maths; HTML does not.
        self.status = ipywidgets.HTML("No file yet.")
        self.options = {"unit": ipywidgets.Dropdown(options=["", *UNITS], description="unit")}
        for name, hint in _BOXES.items():
            box = ipywidgets.Text(description=name, placeholder=hint, continuous_update=False)
            self.options[name] = box
        self.insist = ipywidgets.Checkbox(description="insist: these are intervals", indent=False)
        self.button.observe(self._receive, "value")
        boxes = [*self.options.values(), self.insist]
        for box in boxes:
            box.observe(self._report, "value")
        display(widget_box([self.button, self.status, *boxes], _NEEDS_JUPYTER))

    def read(
        self,
        *,
        unit: str | None = None,
        column: str | int | None = None,
        rate: float | None = None,
        channel: str | int | None = None,
        insist: bool | None = None,
    ) -> Recording | None:
        """Return the uploaded recording, or None if there is none. No copy stays on the disk.

        The file holds intervals, an ECG or a pulse wave. An option given here overrides its box.
        """
        if not self._files:
            return None
        given = {"unit": unit, "column": column, "rate": rate, "channel": channel}
        options: dict[str, Any] = {
            name: _typed(self.options[name].value) if value is None else value
            for name, value in given.items()
        }
        options["insist"] = self.insist.value if insist is None else insist
        # Of a WFDB record's files, its beat labels are the best to read, and then its signal.
        names = (
            [name for name in self._files if not name.endswith((".hea", ".dat"))]
            or [name for name in self._files if name.endswith(".dat")]
            or [*self._files]
        )
        stems = {Path(name).stem for name in self._files if not name.endswith(".hea")}
        if len(names) > 1 or len(stems) > 1:
            raise ValueError("upload one recording at a time (with its .hea, if it is WFDB)")
        with tempfile.TemporaryDirectory() as folder:
            for name, content in self._files.items():
                Path(folder, name).write_bytes(content)
            return read_any_file(Path(folder, names[0]), **options)

    def _receive(self, change: Any) -> None:
        files = change["new"]
        if isinstance(files, dict):  # ipywidgets 7, which a hosted notebook may have
            files = [{"name": name, **file} for name, file in files.items()]
        if self._files:
            # The last file's rate or unit would silently rescale this one.
            self._files = {}
            self.insist.value = False
            for box in self.options.values():
                box.value = ""
        self._files = {Path(file["name"]).name: bytes(file["content"]) for file in files}
        self._report()

    def _report(self, _change: Any = None) -> None:
        self._say("Reading…")
        try:
            recording = self.read()
        # Jupyter would only log an error in a widget's callback, so every kind is shown here.
        except Exception as error:
            self._say("✗ Not read.", _explain(error))
            return
        if recording is None:
            self._say("No file yet.")
            return
        found = f"{len(recording)} intervals in {recording.duration / 60:.1f} min"
        self._say(f"✓ Read {', '.join(self._files)}: {found}.", *recording.notes)

    def _say(self, *lines: str) -> None:
        text = "<br>".join(escape(plain(line)) for line in lines)
        self.status.value = (
            '<div role="status" class="tex2jax_ignore mathjax_ignore" '
            f'style="line-height: 1.4; overflow-wrap: anywhere">{text}</div>'
        )


def open_recording(
    source: Upload | str | os.PathLike[str] | tuple[str, str] | None, **options: Any
) -> Recording | None:
    """Read an upload, a file of intervals, an ECG, a pulse wave, or a PhysioNet (database, record).

    The options are those of `read_rr` and `read_ecg`, or of `load_record`. The result's ``name``
    says whose it is. With no source, or with one that cannot be read, the result is None; the
    reason is then printed, with no traceback.
    """
    from hrvlib.datasets.physionet import load_record

    recording: Recording | None
    try:
        if isinstance(source, tuple):
            recording = load_record(*source, **options)
        elif isinstance(source, Upload):
            recording = source.read(**options)
        else:
            recording = read_any_file(source, **options) if source else None
    except (OSError, ValueError) as error:
        print(f"✗ Not read. {plain(_explain(error))}")
        return None
    if recording is not None:
        owner = "PhysioNet's" if isinstance(source, tuple) else "Your file"
        recording.name = f"{owner} {plain(recording.name)}"
        recording.notes = tuple(map(plain, recording.notes))
    return recording


def _typed(text: str) -> Any:
    """Return what was typed into a box: None, a number or a name."""
    text = text.strip()
    try:
        number = float(text)
    except ValueError:
        return text or None
    return int(number) if number.is_integer() else number


def _explain(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{Path(error.filename).name}: {error.strerror}; check the file's name and folder"
    return str(error) if isinstance(error, OSError | ValueError) else f"unexpected {error!r}"
