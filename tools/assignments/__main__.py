"""Give each student their own recordings and notebook, for the three assignments for credit."""

import argparse
import secrets
from pathlib import Path

from ..console import say
from ..set_up import set_up_cell
from ..site.links import git_url
from . import ASSIGNMENTS
from .class_list import read_class_list
from .handouts import Handouts, recipients
from .secret import Secret


def main(arguments: list[str] | None = None) -> None:
    parser = _parser()
    options = parser.parse_args(arguments)
    output = options.output
    try:
        members = read_class_list(options.class_list)
        set_up_cell(options.install_from)  # refuses a bad address before anything is written
        reached = recipients(options.send_to, members) if options.send_to else {}
        handouts = Handouts(output, _secret(options.secret, output), options.install_from)
        tasks = [(each, member) for each in ASSIGNMENTS.values() for member in members]
        new = [task for task in tasks if not handouts.is_written(*task)]
        for task in new:
            handouts.write(*task)
        uploads = [handouts.write_upload(each, reached) for each in ASSIGNMENTS.values() if reached]
    except (ValueError, OSError) as error:
        parser.error(str(error))

    say(f"{output} holds {', '.join(ASSIGNMENTS)} for {len(members)} students.")
    if len(new) < len(tasks):
        say(f"Folders that were there already, and are unchanged: {len(tasks) - len(new)}.")
    for path in uploads:
        say(f"Wrote {path}, to upload as feedback. It reaches {len(reached)} students.")
    for member in [member for member in members if member not in reached] if reached else []:
        say(f"Not in the zips: {member.name!r} ({member.key}), whose folder is {member.folder}.")
    if not options.install_from and (new or uploads):
        say(
            "These notebooks will not run on Colab, since no --install-from was given "
            "(with make, INSTALL_FROM)."
        )
    if older := sum(not handouts.installs(*task) for task in tasks):
        say(
            f"The notebooks in {older} earlier folders do not install from this address. Send "
            "those in the zips of --send-to, or move the folders away and run this again."
        )


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m tools.assignments", description=__doc__)
    add = parser.add_argument
    add("class_list", type=Path, help="from Canvas or Moodle, or one name a line")
    add("--secret", type=Path, required=True, metavar="FILE", help="made if it does not exist")
    add("--output", type=Path, default=Path("handouts"), help="default: handouts")
    add(
        "--send-to",
        type=Path,
        metavar="FILE",
        help="Moodle's grading worksheet or Canvas's download: write zips to upload as feedback",
    )
    add(
        "--install-from",
        default=git_url(),
        metavar="ADDRESS",
        help="the course's repository, as git+https://..., for Colab; default: GITHUB_REPOSITORY",
    )
    return parser


def _secret(path: Path, output: Path) -> Secret:
    if path.resolve().is_relative_to(output.resolve()):
        raise ValueError(f"the secret would be handed out; keep it outside {output}")
    if not path.exists():
        if any(output.glob("*/*/*.ipynb")):
            raise ValueError(f"{path} is missing; give the secret of {output}")
        path.touch(mode=0o600)
        path.write_text(secrets.token_hex(16) + "\n", encoding="utf-8")
        say(f"Made a new secret in {path}. Keep a copy: grading needs it.")
    return Secret.read(path)


if __name__ == "__main__":
    main()
