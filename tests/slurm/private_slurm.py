"""A one-node Slurm on loopback, with its own configuration, key, socket and ports."""
import contextlib
import getpass
import os
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

CONFIGURATION = """\
ClusterName=private
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/munge
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/affinity
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
MpiDefault=none
MailProg=/bin/true
KillWait=2
{node} NodeAddr=127.0.0.1
PartitionName=main Nodes={host} Default=YES State=UP
PartitionName=other Nodes={host} State=UP
"""


def wait_for(condition, explain=str):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline, explain()
        time.sleep(0.05)
    return result


def free_ports(count):
    with contextlib.ExitStack() as sockets:
        return [sockets.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1]
                for _ in range(count)]


def daemon_path(name):
    path = shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin")
    assert path, f"{name} is missing; run mk/install-packages slurm"
    return path


class Slurm:
    def __init__(self, folder):
        self.folder = folder
        self.environment = {name: value for name, value in os.environ.items()
                            if not name.startswith(("SLURM_", "SBATCH_", "SQUEUE_", "SCANCEL_"))}
        self.environment["SLURM_CONF"] = str(folder / "slurm.conf")

    def ask(self, *command, check=True):
        return subprocess.run(command, env=self.environment, stdout=subprocess.PIPE, text=True,
                              timeout=60, check=check).stdout

    def jobs(self, columns, *options):
        return self.ask("squeue", "--noheader", "--array", f"--format={columns}",
                        *options).splitlines()

    def logs(self):
        return "".join(path.read_text()[-2000:] for path in self.folder.glob("*.log"))

    def configure(self):
        (self.folder / "munge.key").touch(0o600)
        (self.folder / "munge.key").write_bytes(os.urandom(128))
        for name in "state", "spool":
            (self.folder / name).mkdir()
        node = self.ask(daemon_path("slurmd"), "-C").splitlines()[0]
        (self.folder / "slurm.conf").write_text(CONFIGURATION.format(
            host=socket.gethostname().partition(".")[0], ports=free_ports(2),
            user=getpass.getuser(), folder=self.folder, node=node))

    @contextlib.contextmanager
    def daemon(self, name, *arguments):
        with open(self.folder / f"{name}.log", "w") as log, subprocess.Popen(
                [daemon_path(name), *arguments], env=self.environment, cwd=self.folder,
                stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                start_new_session=True) as process:
            try:
                yield
            finally:
                process.terminate()
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(10)
                process.kill()

    def cancel_jobs(self):
        if jobs := self.jobs("%i"):
            self.ask("scancel", *jobs)
        wait_for(lambda: not self.jobs("%i"), self.logs)


@contextlib.contextmanager
def private_slurm():
    """The folder is not pytest's, because a socket's path must be short and open to all."""
    with contextlib.ExitStack() as started:
        folder = Path(started.enter_context(tempfile.TemporaryDirectory(prefix="tmh-slurm-")))
        folder.chmod(0o755)
        slurm = Slurm(folder)
        slurm.configure()
        started.enter_context(slurm.daemon(
            "munged", "--foreground", f"--socket={folder}/munge.socket",
            f"--key-file={folder}/munge.key", f"--pid-file={folder}/munge.pid",
            f"--seed-file={folder}/munge.seed"))
        wait_for((folder / "munge.socket").exists, slurm.logs)
        started.enter_context(slurm.daemon("slurmctld", "-D"))
        started.enter_context(slurm.daemon("slurmd", "-D"))
        wait_for(lambda: slurm.ask("sinfo", "--noheader", "--format=%T", check=False) == "idle\n",
                 slurm.logs)
        started.callback(slurm.cancel_jobs)
        yield slurm
