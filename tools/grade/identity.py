"""Find a student of a download in the class list."""

from ..assignments.class_list import Member, squash
from .submissions import Student


def candidates(student: Student, members: list[Member]) -> list[Member]:
    """Everyone that this student may be, going by the download alone."""
    name = squash(student.name)
    named = members if student.is_anonymous else [m for m in members if name in m.spellings]
    if student.system == "canvas":
        # Canvas's own list has every ID, so a namesake in it is someone else.
        named = [member for member in named if not member.is_from_canvas]
        return [member for member in members if member.key == student.id] or named
    if student.system == "moodle":
        # Moodle numbers its participants anew for each assignment, so the list may not know these.
        return [member for member in named if member.participant == student.id] or named
    return [m for m in members if student.name in (m.key, *m.folders)] or named
