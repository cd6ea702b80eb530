"""Sharing a process: with threads, with forks, and with other users of GMP."""

import itertools
import multiprocessing
import subprocess
import sys
import threading

import pytest

import isotrap


@pytest.mark.parametrize("name", ["invert", "generate", "functions", "lock"])
def test_the_gil_is_released(secret, name):
    work = {
        "invert": lambda: secret.invert(42),
        "generate": lambda: isotrap.SecretKey.generate(512, insecure=True),
        "functions": lambda: isotrap.functions(2**255 - 19, 13),
        "lock": lambda: secret.lock("x"),
    }[name]
    work()
    go, ran = threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: (go.wait(), ran.set()))
    interval = sys.getswitchinterval()
    # The other thread now runs only if this one lets go of the GIL by itself.
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        for _ in range(1000):
            work()
            if ran.is_set():
                break
        assert ran.is_set()
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_the_interpreter_exits_while_threads_work(run_python):
    run_python("""
import threading, time, isotrap

key = isotrap.SecretKey.generate(2048, seed=1)
def invert():
    while True:
        key.invert(42)

for work in (invert, lambda: isotrap.SecretKey.generate(16384, 127)):
    threading.Thread(target=work, daemon=True).start()
time.sleep(0.3)
""")


def draw_everything(public):
    return (
        isotrap.SecretKey.generate(2048).public_key(),
        isotrap.SecretKey.from_primes(2**127 - 1, 2**107 - 1, insecure=True).public_key().curve,
        *isotrap.functions(2**127 - 1, 5),
        public.encrypt(b"note"),
        public.encapsulate(),
    )


def test_forked_children_draw_different_values(public):
    ours = draw_everything(public)
    with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
        theirs = pool.map(draw_everything, [public] * 3, chunksize=1)
    for values in zip(ours, *theirs, strict=True):
        assert len(set(values)) == 4


NEIGHBOURS = """
import ctypes, importlib, os, sys

def allocators():
    # The memory functions of every shared GMP in the process.
    found = {}
    for path in {line.split()[-1] for line in open("/proc/self/maps") if "libgmp" in line}:
        pointers = [ctypes.c_void_p() for _ in range(3)]
        ctypes.CDLL(path)["__gmp_get_memory_functions"](*map(ctypes.byref, pointers))
        found[path] = [pointer.value for pointer in pointers]
    return found

def within_isotrap(address):
    spans = (line.split()[0] for line in open("/proc/self/maps") if "isotrap/_native" in line)
    return any(address in range(*(int(end, 16) for end in span.split("-"))) for span in spans)

# Global symbols are the case in which one GMP could take the place of another.
sys.setdlopenflags(os.RTLD_NOW | os.RTLD_GLOBAL)
for name in sys.argv[1:]:
    module = importlib.import_module(name)
    if name == "cypari2":
        pari = module.Pari()
    if name == "isotrap":
        before = allocators()
        secret = module.SecretKey.generate(2048, seed=1)
        assert allocators() == before

import gmpy2, isotrap
public, (p, q) = secret.public_key(), secret.primes()
assert gmpy2.mpz(p) * q == pari(p) * q == public.modulus
assert gmpy2.is_prime(p) and pari(q).ispseudoprime()
assert secret.invert(gmpy2.mpz(public.evaluate(pari(7) ** 500))) == 7**500
assert isotrap.functions(pari(2) ** 127 - 1, gmpy2.mpz(13))
assert allocators()
assert not any(within_isotrap(address) for three in allocators().values() for address in three)
"""


@pytest.mark.parametrize("order", list(itertools.permutations(["isotrap", "gmpy2", "cypari2"])))
def test_other_users_of_gmp_keep_their_allocator(run_python, order):
    run_python(NEIGHBOURS, *order)


def test_no_symbol_of_gmp_is_exported_or_imported():
    command = ["objdump", "--dynamic-syms", "--dynamic-reloc", isotrap._native.__file__]
    table = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "PyInit__native" in table
    assert "__gmp" not in table
