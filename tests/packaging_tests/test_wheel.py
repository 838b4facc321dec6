import json
import os
import subprocess
import sys
import zipfile

from hatchling.builders.wheel import WheelBuilder

from bootstrap.shell import CHECKOUT

_SEARCH_THE_SAMPLE = """
import json, lmdesk, lmdesk.locations
sample = lmdesk.locations.resource("sample")
with lmdesk.Index(sample) as index:
    index.update()
    print(json.dumps([str(sample), len(index.search("war").hits)]))
"""


def test_the_wheel_works_outside_the_checkout_with_its_resources(tmp_path):
    (wheel,) = WheelBuilder(str(CHECKOUT)).build(directory=str(tmp_path), versions=["standard"])
    site = tmp_path.resolve() / "site"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    command = [sys.executable, "-P", "-c", _SEARCH_THE_SAMPLE]
    answer = subprocess.check_output(command, cwd=site, env=os.environ | {"PYTHONPATH": str(site)})
    sample, hits = json.loads(answer)
    assert sample == str(site / "lmdesk/resources/sample")
    assert hits > 0
    assert (site / "lmdesk/resources/icons/lmdesk.svg").is_file()
