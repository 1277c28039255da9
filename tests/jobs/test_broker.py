"""A broker only wakes workers, so nothing that it does can stop or reorder their work."""

import socket
import threading
from contextlib import closing

import pytest
from celery import Celery

from salmoncast.domain.errors import Misconfigured
from salmoncast.jobs.workers.broker import Broker
from salmoncast.settings import Settings
from tests.conftest import add_taku, need
from tests.jobs.faults import QUICK, metric, outcome, submit
from tests.servers import RABBITMQ, REDIS, Cable, eventually, execute
from tests.support import id_of


def listeners(celery, queue):
    with celery.connection_for_read() as connection:
        return celery.amqp.queues[queue](connection.channel()).queue_declare().consumer_count


@pytest.mark.parametrize("url", [REDIS, RABBITMQ], ids=["redis", "rabbitmq"])
def test_any_message_wakes_a_worker_and_none_is_left_for_the_broker_to_send_again(new_site, url):
    name = new_site("celery", broker_url=need(url)).settings["broker_queue"]
    with closing(Cable(url)) as cable:
        broker, woken = Broker(Settings(broker_url=cable.url, broker_queue=name)), []
        released = Celery(broker=url, set_as_current=False)
        released.send_task("salmoncast.run_job", ["a-job-that-is-long-gone"], queue=name)
        broker.ring()
        for expected in (2, 3):  # the second time, after an outage
            listening = threading.Thread(target=broker.listen, args=[lambda: woken.append(1)], daemon=True)
            listening.start()
            eventually(lambda expected=expected: len(woken) >= expected)
            cable.plugged_in = False
            listening.join(30)
            broker.ring()
            cable.plugged_in = True
            assert (listening.is_alive(), len(woken)) == (False, expected)
            # Until the broker learns that the listener has gone, it would hand the next message to it.
            eventually(lambda: listeners(released, name) == 0)
            broker.ring()


def test_a_broker_url_that_celery_cannot_use_is_refused_at_once():
    with pytest.raises(Misconfigured, match="SALMONCAST_BROKER_URL"):
        Broker(Settings(broker_url="rediz://127.0.0.1"))


def test_jobs_run_in_order_of_priority_with_or_without_the_broker_and_a_stall_can_be_seen(new_site):
    site = new_site("celery")
    with closing(Cable(REDIS)) as cable:
        api = site.serve(broker_url=cable.url)
        stocks = [id_of(add_taku(api)) for _ in range(5)]
        batch = api.post("/v1/batches", json={"stocks": stocks, "model": QUICK}).headers["location"]
        single = submit(api, QUICK)
        check = site.run("worker", "--check")
        assert (check.returncode, f"No worker on {socket.gethostname()}" in check.stderr) == (1, True)
        assert (metric(api, "live_workers"), metric(api, "oldest_queued_job_seconds") > 0) == (0, True)

        worker = site.start("worker", broker_url=cable.url)
        assert api.get(batch, params={"wait": 60}).json()["status"] == "finished"
        assert execute(site.database_url, "SELECT id FROM jobs ORDER BY finish_order")[0] == (id_of(single),)
        assert (metric(api, "live_workers"), metric(api, "oldest_queued_job_seconds")) == (1, 0)
        assert site.run("worker", "--check").returncode == 0

        for cable.plugged_in in (False, True):
            assert outcome(api, submit(api, QUICK)) == ("succeeded", 1, 1)
        assert "broker is unavailable" in api.process.log()
        cable.silent = True
        assert outcome(api, submit(api, QUICK)) == ("succeeded", 1, 1)
        worker.terminate()
        assert worker.wait(15) == 0
        site.close()
