"""Pictures, videos and recordings are found by name, and nothing is wrong with them."""

from tests.folders import MEDIA, write_files


def test_pictures_are_counted_and_only_real_misses_are_listed(cli, cli_json, folder):
    write_files(folder, MEDIA | {"a.txt": "a pier", "empty.jpg": b""})
    assert "Skipped 1;" in cli("search", folder, "beach")[2]
    assert cli("index", folder)[1].splitlines()[::2] == [
        "1 document: 0 added, 0 updated, 0 removed, 1 skipped.",
        "Found by name: 2 pictures, 1 video.",
    ]
    for command in ("index", "status"):
        output = cli(command, folder)[1]
        assert "2 pictures, 1 video" in output
        assert "empty.jpg: empty" in output
        assert "binary" not in output
        reasons = {file["path"]: file["reason"] for file in cli_json(command, folder)["skipped"]}
        assert reasons == dict.fromkeys(MEDIA, "binary") | {"empty.jpg": "empty"}


def test_a_folder_of_pictures_alone_has_no_zeros(cli, folder):
    write_files(folder, MEDIA)
    assert cli("search", folder, "beach")[2] == ""
    assert cli("index", folder)[1] == "Found by name: 2 pictures, 1 video.\n"
    assert "Documents" not in cli("status", folder)[1]
