"""Runs a command against a real one-node SLURM that lives only as long as the command.

    python tests/helpers/private_slurm.py COMMAND...

Needs root and Debian's slurm-wlm, munge and iproute2. The daemons listen on every address, so they get
a network namespace with nothing but loopback, and a mount namespace that hides the machine's /etc/slurm.
"""

import contextlib
import os
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

_INSIDE = "--inside-namespaces"


def configuration(state):
    host = socket.gethostname().partition(".")[0]
    settings = {
        "ClusterName": "bsffast",
        "SlurmctldHost": f"{host}(127.0.0.1)",
        "SlurmUser": "root",
        "AuthInfo": f"socket={state}/munge.socket",
        "StateSaveLocation": state / "controller",
        "SlurmdSpoolDir": state / "node",
        "SlurmctldPidFile": state / "controller.pid",
        "SlurmdPidFile": state / "node.pid",
        # No cgroups, and no wait before scheduling.
        "ProctrackType": "proctrack/linuxproc",
        "TaskPlugin": "task/none",
        "MpiDefault": "none",
        "SchedulerParameters": "batch_sched_delay=0",
        "SelectType": "select/cons_tres",
        "SelectTypeParameters": "CR_Core_Memory",
        "SlurmdParameters": "config_overrides",
        "NodeName": f"{host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=6000",
        "PartitionName": "test Nodes=ALL Default=YES State=UP",
    }
    return "".join(f"{key}={value}\n" for key, value in settings.items())


@contextlib.contextmanager
def daemon(log, *command):
    process = subprocess.Popen(command, stdout=log, stderr=log)
    try:
        yield
    finally:
        process.terminate()
        process.wait()


def wait_for(condition, what, log):
    deadline = time.monotonic() + 600  # only against a hang
    while not condition():
        if time.monotonic() > deadline:
            sys.exit(f"{what} did not come up:\n{Path(log.name).read_text()}")
        time.sleep(0.2)


def node_is_idle():
    return (
        subprocess.run(["sinfo", "--noheader", "--format=%t"], capture_output=True).stdout.strip() == b"idle"
    )


def run_inside(command):
    subprocess.check_call(["ip", "link", "set", "lo", "up"])
    # The resolver ignores IPv4 while 127.0.0.1 is the only address.
    subprocess.check_call(["ip", "address", "add", "127.0.0.2/8", "dev", "lo"])
    with contextlib.ExitStack() as stack:
        state = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="slurm")))
        for name in ("controller", "node", "etc"):
            (state / name).mkdir()
        (state / "etc/slurm.conf").write_text(configuration(state))
        # Snakemake's job steps do not see $SLURM_CONF, so the file has to be in its usual place.
        subprocess.check_call(["mount", "--bind", state / "etc", "/etc/slurm"])
        log = stack.enter_context((state / "daemons.log").open("w"))

        subprocess.check_call(["mungekey", "--create", "--keyfile", state / "munge.key"])
        files = [
            f"--{option}={state}/munge.{option.partition('-')[0]}"
            for option in ("key-file", "socket", "pid-file", "seed-file")
        ]
        stack.enter_context(daemon(log, "munged", "--foreground", "--force", *files))
        wait_for((state / "munge.socket").exists, "munge", log)
        stack.enter_context(daemon(log, "slurmctld", "-D"))
        stack.enter_context(daemon(log, "slurmd", "-D"))
        wait_for(node_is_idle, "the node", log)
        return subprocess.call(command)


if __name__ == "__main__":
    if sys.argv[1:2] == [_INSIDE]:
        sys.exit(run_inside(sys.argv[2:]))
    os.execvp("unshare", ["unshare", "--net", "--mount", sys.executable, __file__, _INSIDE, *sys.argv[1:]])
