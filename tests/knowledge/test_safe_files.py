import errno

import pytest

from projectionmanager.knowledge.safe_files import file_name, replacing
from projectionmanager.model.errors import InputError


@pytest.mark.parametrize(
    ("code", "cause"), [(errno.ENOSPC, "disk is full"), (errno.EACCES, "such as Excel")]
)
def test_a_failed_export_leaves_the_old_file_whole(write, code, cause):
    path = write("old", "report.xlsx")

    def fail_halfway():
        with replacing(path) as draft:
            draft.write_text("ne")
            raise OSError(code, "")

    with pytest.raises(InputError, match=cause):
        fail_halfway()
    assert path.read_text() == "old"
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("../x", "x"),
        ("..\\..\\x", "x"),
        ("C:/a", "C-a"),
        ("CON", "_CON"),
        ("..", "untitled"),
        ("Ọ̀yọ́", "Ọ̀yọ́"),
    ],
)
def test_a_name_cannot_steer_a_file(text, name):
    assert file_name(text) == name
