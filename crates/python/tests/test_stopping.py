"""Work ends when it is told to, or when the memory does, and no fork inherits a lock."""

import contextlib
import os
import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


@pytest.mark.parametrize(
    "work",
    [
        "bandex.exact('x+y+z+1') ** 400",
        "bandex.exact('(x+y+z+1)^400')",
        "bandex.Matrix([['sqrt(2)']]).det(digits=10**8)",
        "bandex.tridiag(1, 4, 1, n=10**15).det(digits=10**8)",
        "bandex.tridiag(1, 'i -> i/3', 1, n=10**5).eigvals()",
        "bandex.tridiag(1, 'i -> i/3', 2, n=10**5).svdvals()",
    ],
)
def test_the_threads_of_interrupted_work_end(python, work):
    program = f"""
        import faulthandler, glob, signal, threading, time, bandex
        # The whole of the work takes far longer than this.
        faulthandler.dump_traceback_later(20, exit=True)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        tasks = lambda: set(glob.glob("/proc/self/task/*"))
        before = tasks()
        threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
        try:
            with bandex.limits(result_bytes=2**40):
                {work}
        except KeyboardInterrupt:
            while tasks() - before:
                time.sleep(0.01)
            print(bandex.tridiag(-1, 2, -1, n=900).det())
    """
    assert python(program) == "901"


@pytest.mark.parametrize(
    "work",
    [
        "bandex.tridiag(1, '7/3', 1, n=150_000).charpoly()",
        "bandex.tridiag(1, '3 + I', 1, n=150_000).charpoly()",
        "bandex.band(1, 2, '7/3', 3, 1, n=100_000).svdvals(index=0)",
    ],
)
def test_the_interpreter_survives_the_end_of_the_memory(python, work):
    program = f"""
        import pathlib, resource, bandex
        bandex.set_threads(1)
        bandex.tridiag(-1, 2, -1, n=900).det()
        status = pathlib.Path("/proc/self/status").read_text()
        used = int(status.split("VmData:")[1].split()[0]) << 10
        resource.setrlimit(resource.RLIMIT_DATA, (used + (60 << 20),) * 2)
        try:
            {work}
        except bandex.LimitError as error:
            print("this process has" in str(error), bandex.tridiag(-1, 2, -1, n=900).det())
    """
    assert python(program) == "True 901"


def test_a_child_forked_during_the_first_call_computes(python):
    program = """
        import builtins, os, signal, threading, warnings, bandex
        warnings.simplefilter("ignore")
        inside, resume, plain_import = threading.Event(), threading.Event(), builtins.__import__

        # The first call imports this module, and is held there.
        def held_import(name, *rest, **options):
            if name == "bandex._hooks" and not inside.is_set():
                inside.set()
                resume.wait()
            return plain_import(name, *rest, **options)

        builtins.__import__ = held_import
        det = lambda: bandex.tridiag(-1, 2, -1, n=900).det()
        threading.Thread(target=det).start()
        assert inside.wait(20)
        if (child := os.fork()) == 0:
            signal.alarm(20)
            os._exit(det() - 894)
        resume.set()
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
    """
    assert python(program) == "7"


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_erases_the_progress_line(ending):
    screen, terminal = os.openpty()
    # It waits for its matrix, which never comes.
    with subprocess.Popen(
        [sys.executable, "-m", "bandex", "det", "-"],
        stdin=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
        preexec_fn=lambda: signal.signal(ending, signal.SIG_DFL),
    ) as command:
        os.close(terminal)
        shown = b""
        while b"reading" not in shown:
            shown += os.read(screen, 4096)
        command.send_signal(ending)
        assert command.wait(60) == -ending
    # Linux ends the text of a closed terminal with an error.
    with contextlib.suppress(OSError):
        while more := os.read(screen, 4096):
            shown += more
    os.close(screen)
    assert shown.endswith(b"\r\x1b[2K")
    assert b"\n" not in shown
