"""The main job, outside the checkout: installed from a built wheel, and from a git URL."""

import json
import subprocess
import sys
import venv

import pytest

from tests.needs import need
from tests.published import ROOT

pytestmark = pytest.mark.packaging


def run(*command, cwd):
    done = subprocess.run([*map(str, command)], cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def installed(folder, *requirements):
    venv.create(folder / "environment", with_pip=True)
    scripts = folder / "environment" / ("Scripts" if sys.platform == "win32" else "bin")
    run(scripts / "python", "-m", "pip", "install", "--no-compile", *requirements, cwd=folder)
    return scripts


def assert_the_main_job_runs(scripts, folder):
    run(scripts / "xl-fatigue", "new", "dfr_single", "试验 1.xlsx", "--example", cwd=folder)
    names = json.loads(run(scripts / "xl-fatigue", "calc", "试验 1.xlsx", "--json", cwd=folder))["names"]
    assert (round(names["out_dfr"], 2), round(names["out_dfr_handbook"], 2)) == (102.21, 102.24)
    run(scripts / "xl-fatigue", "addin", "built.xlam", cwd=folder)
    assert (folder / "built.xlam").stat().st_size > 10_000


def test_from_a_wheel_with_the_oldest_numpy(tmp_path):
    run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, ROOT, cwd=tmp_path)
    oldest = ["numpy==1.26.*", "scipy==1.11.*"] if sys.version_info < (3, 13) else []
    scripts = installed(tmp_path, *tmp_path.glob("*.whl"), "pytest-xdist", "hypothesis", *oldest)
    assert_the_main_job_runs(scripts, tmp_path)
    run(scripts / "python", "-m", "pytest", "-q", "tests/test_reference_values.py", "tests/cells", cwd=ROOT)


def test_from_a_git_url(tmp_path):
    need((ROOT / ".git").exists(), "A git checkout")
    assert_the_main_job_runs(installed(tmp_path, f"git+{ROOT.as_uri()}"), tmp_path)
