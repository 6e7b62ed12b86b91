"""Processes that are spawned, killed, stopped or paused, and pipes as Windows has them."""

import io
import logging
import multiprocessing
import os
import pickle
import signal
import sys
from types import SimpleNamespace

import pytest

import motjuste
from motjuste.formats.files.access import read_blocks
from motjuste.runtime import cluster, forks, stopped, workers
from motjuste.runtime.workers import in_processes

TEXT = "Je vais prendre ma décision."


def in_a_spawned_worker(model):
    return model.select(TEXT), list(in_processes(abs, [-1, -2, -3], 2))


def test_a_spawned_worker_can_use_a_model_and_do_parallel_work(toy_folder):
    model = motjuste.load(toy_folder)
    choices = model.select(TEXT)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(in_a_spawned_worker, [model]) == (choices, [1, 2, 3])


def test_the_component_is_whole_after_pickling(toy_folder):
    spacy = pytest.importorskip("spacy", reason="the spacy extra is not installed")
    nlp = spacy.blank("fr")
    pickled = pickle.dumps(nlp.add_pipe("motjuste", config={"model": str(toy_folder)}))
    spacy.tokens.Token.remove_extension("translation")
    assert pickle.loads(pickled)(nlp.make_doc(TEXT))[2]._.translation == "make"


def test_a_killed_worker_is_reported():
    with pytest.raises(motjuste.MotjusteError, match="worker process was ended"):
        list(in_processes(lambda shard: os.kill(os.getpid(), 9), range(4), 2))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
@pytest.mark.filterwarnings("ignore:.*multi-threaded")
@pytest.mark.parametrize("is_forked", [False, True])
def test_a_stopped_worker_is_named_and_can_go_on(monkeypatch, is_forked):
    def work(job):
        if job == 2:
            os.kill(os.getpid(), signal.SIGSTOP)
        return job

    monkeypatch.setattr(stopped, "PATIENCE", 0.05)
    monkeypatch.setattr(stopped.log, "warning", lambda _, worker: os.kill(worker, signal.SIGCONT))
    monkeypatch.setattr(forks, "copy_count", lambda: 2)
    results = []
    if is_forked:
        forks.Forks(work, results.append).run(range(4), bool)
    else:
        results += in_processes(work, range(4), 2)
    assert results == [0, 1, 2, 3]


def test_a_paused_cluster_is_reported(monkeypatch, caplog):
    distributed = pytest.importorskip("distributed", reason="the cluster extra is not installed")
    monkeypatch.setattr(cluster, "WITHOUT_WORKERS", 0.5)
    with distributed.LocalCluster(
        n_workers=1,
        processes=False,
        memory_limit=0,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
    ) as local:
        (worker,) = local.workers.values()
        local.loop.add_callback(setattr, worker, "status", distributed.Status.paused)
        with cluster.connected(local.scheduler_address), caplog.at_level(logging.WARNING):
            monkeypatch.setattr(cluster, "CONNECTING", 0.2)
            with pytest.raises(motjuste.MotjusteError, match="stay paused"):
                list(workers.anywhere(abs, [1], 1))
    assert "paused 1 of 1" in caplog.text


def test_a_pipe_that_calls_itself_seekable_is_not_waited_for(monkeypatch):
    class Pipe(io.BufferedReader):
        def seekable(self):
            return True

        def read(self, size):
            raise AssertionError("this would wait for a whole block")

    reading, writing = os.pipe()
    with Pipe(io.FileIO(reading)) as pipe, io.FileIO(writing, "w") as writer:
        writer.write(b"line\n")
        monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=pipe))
        assert next(read_blocks("-")) == b"line\n"
