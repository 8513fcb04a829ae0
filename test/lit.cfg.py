"""Configures lit, which supplies `config`."""

import os
import shlex
import shutil
import sys

import lit.formats

config = globals()["config"]
config.name = "hddl"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".test"]
config.test_source_root = os.path.join(config.source_dir, "test")
config.test_exec_root = os.path.join(config.build_dir, "test")
config.environment["PATH"] = os.pathsep.join(
    [
        os.path.join(config.build_dir, "bin"),
        os.path.join(config.test_source_root, "Inputs", "bin"),
        config.llvm_tools_dir,
        os.environ["PATH"],
    ]
)
config.environment["PYTHONDONTWRITEBYTECODE"] = "1"

for name, path in {
    "%{source}": config.source_dir,
    "%{build}": config.build_dir,
    "%{data}": config.data_dir,
    "%{cmake}": config.cmake,
    "%{python}": sys.executable,
    "%{examples}": os.path.join(config.source_dir, "docs", "examples"),
}.items():
    config.substitutions.append((name, shlex.quote(path)))

# `%{split}` unpacks the files of a test into a fresh folder and enters it.
config.substitutions.insert(0, ("%{split}", "rm -rf %t && split-file %s %t && cd %t"))
config.substitutions.insert(0, ("%{scratch}", "rm -rf %t && mkdir %t && cd %t"))
# `%{travel}`, `%{tea}` and so on are the domain, problem and plan of an example.
for example in ("travel", "tea", "laundry", "mower"):
    folder = os.path.join(config.source_dir, "docs", "examples", example)
    files = [os.path.join(folder, n) for n in ("domain.hddl", "problem.hddl", "original.plan")]
    config.substitutions.append(("%{" + example + "}", shlex.join(files)))
    config.substitutions.append(("%{" + example + "-model}", shlex.join(files[:2])))

for tool in ("dot", "gnuplot", "parallel", "chromium", "lowdown", "dpkg-deb"):
    if shutil.which(tool):
        config.available_features.add(tool)
if not config.sanitizers:
    config.available_features.add("plain-build")
