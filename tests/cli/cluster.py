"""A real Slurm cluster of one node, private to a test and listening on loopback alone."""
import contextlib
import os
import pwd
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

PROGRAMS = ["mungekey", "munged", "slurmctld", "slurmd", "sinfo", "sbatch", "squeue", "scancel"]
CONFIGURATION = """\
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.sock
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
ReturnToService=2
SchedulerParameters=batch_sched_delay=0,sched_interval=1
NodeName={host} NodeAddr=127.0.0.1 CPUs=4 State=UNKNOWN
PartitionName=short Nodes=ALL Default=YES MaxTime=INFINITE State=UP
"""


class Unavailable(Exception):
    pass


def free_ports():
    with socket.socket() as first, socket.socket() as second:
        for listener in (first, second):
            listener.bind(("127.0.0.1", 0))
        return [listener.getsockname()[1] for listener in (first, second)]


class Cluster(contextlib.ExitStack):
    """`environment` directs Slurm's commands to this cluster, and to no other."""

    def start(self):
        path = os.environ["PATH"] + ":/usr/sbin:/sbin"
        host = socket.gethostname().split(".")[0]
        self.check_machine(path, host)
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="mtsp-slurm-")))
        self.folder.chmod(0o755)
        self.environment = {name: value for name, value in os.environ.items()
                            if not name.startswith(("SLURM", "SBATCH", "SQUEUE", "SCANCEL"))}
        self.environment.update(PATH=path, SLURM_CONF=str(self.folder / "slurm.conf"))
        (self.folder / "slurm.conf").write_text(CONFIGURATION.format(
            host=host, ports=free_ports(), user=pwd.getpwuid(os.getuid()).pw_name,
            folder=self.folder))
        self.call("mungekey", "-c", "-k", self.folder / "munge.key")
        self.daemon("munged", "-F", "--origin=127.0.0.1", f"--socket={self.folder}/munge.sock",
                    *(f"--{kind}-file={self.folder}/munge.{kind}"
                      for kind in ("key", "pid", "seed")))
        self.wait_for((self.folder / "munge.sock").exists, "munged did not start")
        self.daemon("slurmctld", "-D", "-c")
        self.daemon("slurmd", "-D")
        self.wait_for(lambda: self.call("sinfo", "-h", "-o%t") == "idle", "the node is not idle")
        self.callback(self.drain)

    @staticmethod
    def check_machine(path, host):
        absent = [name for name in PROGRAMS if shutil.which(name, path=path) is None]
        if absent:
            raise Unavailable(f"no {absent[0]}: install slurmctld, slurmd, slurm-client and munge")
        if os.getuid() != 0:
            raise Unavailable("only root can start slurmd")
        with contextlib.suppress(OSError):
            if socket.gethostbyname(host).startswith("127."):
                return
        raise Unavailable(f"Slurm listens where '{host}' resolves to, which is not loopback")

    def call(self, *words, **options):
        return subprocess.run(words, env=self.environment, capture_output=True, text=True,
                              timeout=120, **options).stdout.strip()

    def daemon(self, *words):
        with open(self.folder / "daemons.log", "a") as log:
            process = subprocess.Popen(words, env=self.environment, stdout=log, stderr=log,
                                       stdin=subprocess.DEVNULL)
        self.callback(process.wait)
        self.callback(process.terminate)

    def wait_for(self, condition, failure):
        deadline = time.monotonic() + 60
        while not condition():
            if time.monotonic() > deadline:
                log = (self.folder / "daemons.log").read_text().splitlines()
                raise Unavailable(f"{failure}: {' | '.join(log[-3:])}")
            time.sleep(0.1)

    def drain(self):
        self.call("scancel", "--partition=short")
        self.wait_for(lambda: not self.call("squeue", "-h"), "jobs are left")
