"""Real Slurm clusters of one node each, private to a test and listening on loopback alone."""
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
# Commands find a second cluster through the accounting database.
ACCOUNTING_PROGRAMS = ["slurmdbd", "sacctmgr", "mariadbd", "mariadb"]
PACKAGES = "slurmctld slurmd slurm-client munge slurmdbd mariadb-server-core mariadb-client-core"
CONFIGURATION = """\
ClusterName={name}
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.sock
StateSaveLocation={folder}/{name}/state
SlurmdSpoolDir={folder}/{name}/spool
SlurmctldPidFile={folder}/{name}/slurmctld.pid
SlurmdPidFile={folder}/{name}/slurmd.pid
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
PartitionName=brief Nodes=ALL MaxTime=1 State=UP
"""
ACCOUNTING = """\
AccountingStorageType=accounting_storage/slurmdbd
AccountingStorageHost=127.0.0.1
AccountingStoragePort={port}
AccountingStoragePass={folder}/munge.sock
"""
ACCOUNTING_DAEMON = """\
DbdHost={host}
DbdAddr=127.0.0.1
DbdPort={port}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
AuthInfo=socket={folder}/munge.sock
PidFile={folder}/slurmdbd.pid
StorageType=accounting_storage/mysql
StorageHost=localhost
StorageUser={user}
"""


class Unavailable(Exception):
    pass


def free_ports():
    with socket.socket() as first, socket.socket() as second:
        for listener in (first, second):
            listener.bind(("127.0.0.1", 0))
        return [listener.getsockname()[1] for listener in (first, second)]


class Cluster(contextlib.ExitStack):
    """`environment` directs Slurm's commands to the first of these clusters, and to no other."""

    def start(self, names=("test",)):
        path = os.environ["PATH"] + ":/usr/sbin:/sbin"
        host = socket.gethostname().split(".")[0]
        self.check_machine(path, host, PROGRAMS + ACCOUNTING_PROGRAMS * (len(names) > 1))
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="mtsp-slurm-")))
        self.folder.chmod(0o755)
        self.environment = {name: value for name, value in os.environ.items()
                            if not name.startswith(("SLURM", "SBATCH", "SQUEUE", "SCANCEL"))}
        self.environment.update(PATH=path, **self.on(names[0]))
        facts = {"host": host, "user": pwd.getpwuid(os.getuid()).pw_name, "folder": self.folder,
                 "port": free_ports()[0]}
        for name in names:
            (self.folder / name).mkdir()
            (self.folder / name / "slurm.conf").write_text(
                (CONFIGURATION + ACCOUNTING * (len(names) > 1)).format(
                    name=name, ports=free_ports(), **facts))
        self.start_munge()
        if len(names) > 1:
            self.start_accounting(self.folder / names[0] / "slurmdbd.conf", facts)
        for name in names:
            self.start_cluster(self.on(name))

    def on(self, name):
        """The variable that makes this cluster the local one."""
        return {"SLURM_CONF": str(self.folder / name / "slurm.conf")}

    def start_munge(self):
        self.call("mungekey", "-c", "-k", self.folder / "munge.key")
        self.daemon("munged", "-F", "--origin=127.0.0.1", f"--socket={self.folder}/munge.sock",
                    *(f"--{kind}-file={self.folder}/munge.{kind}"
                      for kind in ("key", "pid", "seed")))
        self.wait_for((self.folder / "munge.sock").exists, "munged did not start")

    def start_accounting(self, configuration, facts):
        data = self.folder / "mariadb"
        data.mkdir(mode=0o700)
        self.daemon("mariadbd", "--no-defaults", f"--user={facts['user']}", f"--datadir={data}",
                    f"--socket={data}/socket", "--skip-networking", "--skip-grant-tables",
                    "--innodb-flush-method=nosync", "--innodb-log-file-size=4M",
                    "--innodb-file-per-table=0", "--sync-frm=0")
        self.wait_for(lambda: self.call("mariadb", "--no-defaults", f"--socket={data}/socket",
                                        "-e", "SELECT 1"), "mariadbd did not start")
        configuration.write_text(ACCOUNTING_DAEMON.format(**facts))
        configuration.chmod(0o600)
        self.daemon("slurmdbd", "-D", MYSQL_UNIX_PORT=f"{data}/socket")
        self.wait_for(lambda: self.call("sacctmgr", "list", "cluster"), "slurmdbd did not start")

    def start_cluster(self, local):
        self.daemon("slurmctld", "-D", "-c", **local)
        self.daemon("slurmd", "-D", **local)
        self.wait_for(lambda: self.call("sinfo", "-h", "-o%t", **local) == "idle",
                      "the node is not idle")
        self.callback(self.drain, local)

    @staticmethod
    def check_machine(path, host, programs):
        absent = [name for name in programs if shutil.which(name, path=path) is None]
        if absent:
            raise Unavailable(f"no {absent[0]}: install {PACKAGES}")
        if os.getuid() != 0:
            raise Unavailable("only root can start slurmd")
        with contextlib.suppress(OSError):
            if socket.gethostbyname(host).startswith("127."):
                return
        raise Unavailable(f"Slurm listens where '{host}' resolves to, which is not loopback")

    def call(self, *words, **variables):
        return subprocess.run(words, env={**self.environment, **variables}, capture_output=True,
                              text=True, timeout=120).stdout.strip()

    def daemon(self, *words, **variables):
        with open(self.folder / "daemons.log", "a") as log:
            process = subprocess.Popen(words, env={**self.environment, **variables}, stdout=log,
                                       stderr=log, stdin=subprocess.DEVNULL)
        self.callback(process.wait)
        self.callback(process.terminate)

    def wait_for(self, condition, failure):
        deadline = time.monotonic() + 60
        while not condition():
            if time.monotonic() > deadline:
                log = (self.folder / "daemons.log").read_text().splitlines()
                raise Unavailable(f"{failure}: {' | '.join(log[-3:])}")
            time.sleep(0.1)

    def drain(self, local):
        self.call("scancel", f"--user={os.getuid()}", **local)
        self.wait_for(lambda: not self.call("squeue", "-h", **local), "jobs are left")
