"""Downloading a report's outside data sets into the user's cache."""

import logging
from pathlib import Path

import pooch
import requests

from reddbook.build.disk import patiently
from reddbook.errors import BuildError
from reddbook.inputs.params import RemoteFile
from reddbook.kinds import open_report
from reddbook.project.files import fetched_folder

_TIMEOUT_SECONDS = 60


def _download(remote: RemoteFile, target: Path) -> str:
    """What went wrong, or nothing. pooch moves a file into place only once it is whole and its hash is right."""
    try:
        patiently(
            lambda: pooch.retrieve(
                remote.url,
                known_hash=remote.sha256 and f"sha256:{remote.sha256}",
                fname=target.name,
                path=target.parent,
                downloader=pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS),
            )
        )
    except requests.RequestException as error:
        status = getattr(error.response, "status_code", None)
        return f"the server answered {status}" if status else "the connection failed or was cut"
    except ValueError:
        return "its hash is not the one recorded, so it was discarded"
    return ""


def fetch(report_name: str) -> None:
    report = open_report(report_name)
    if not report.params.datasets:
        print(f"{report.name} needs no outside data.")
    pooch.get_logger().setLevel(logging.ERROR)
    failures = []
    for name, dataset in report.params.datasets.items():
        folder = fetched_folder() / name
        print(f"{name}: {dataset.credit}\nLicence: {dataset.licence}")
        for file, remote in dataset.files.items():
            fault = _download(remote, folder / file)
            if fault:
                failures.append(f"{file} ({remote.url}): {fault}.")
            state = (
                "failed" if fault else "checked" if remote.sha256 else "not checked, as no hash is recorded"
            )
            print(f"  {file}: {state}")
        print(f"Kept in {folder}")
    if failures:
        advice = f"Run 'reddbook fetch {report_name}' again; finished files are kept."
        raise BuildError("\n".join(["some files could not be fetched.", *failures, advice]))
