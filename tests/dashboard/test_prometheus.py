"""A real Prometheus server, on loopback, with the rule that the dashboard hands out."""

import json
import re
import shutil
import socket
import subprocess
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from tests.dashboard.service import USUAL, WITH_PLUGIN
from tests.dashboard.support import (
    client_for,
    eventually,
    fetch,
    fetch_json,
    guard,
    jextant_command,
    run,
    running,
)

TOKEN = "0123456789abcdef"


def tool(name):
    assert shutil.which(name), f"{name} is not on PATH; `make test-tools` installs it"
    return name


def promtool(*words, **options):
    done = subprocess.run([tool("promtool"), *words], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr


def test_promtool_accepts_the_metrics_and_the_rule_waits_for_a_lasting_fall(tmp_path):
    client = client_for(tmp_path, run(label='a"\n\\b', guards=[guard(1, 2)]))
    (tmp_path / "alerts.yml").write_text(client.get("/alerts.yml").text)
    shutil.copy(Path(__file__).with_name("alerts_test.yml"), tmp_path)

    promtool("check", "metrics", input=client.get("/metrics").text)
    promtool("test", "rules", "alerts_test.yml", cwd=tmp_path)


@contextmanager
def prometheus(folder, urls, rules):
    """Only the rule's times are shortened, from minutes to seconds."""
    quick, changes = re.subn(r"(\[10|for: 5)m", r"\1s", rules)
    assert changes == 7
    (folder / "rules.yml").write_text(quick)
    job = {"job_name": "jextant", "authorization": {"credentials": TOKEN}}
    job["static_configs"] = [{"targets": [urlsplit(url).netloc for url in urls]}]
    times = {"scrape_interval": "1s", "evaluation_interval": "1s"}
    settings = {"global": times, "rule_files": ["rules.yml"], "scrape_configs": [job]}
    (folder / "prometheus.yml").write_text(json.dumps(settings))
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    command = [tool("prometheus"), "--config.file=prometheus.yml", "--storage.tsdb.path=data"]
    with running([*command, f"--web.listen-address={address}"], cwd=folder) as process:

        def query(expression, label="sessionid"):
            assert process.poll() is None
            with suppress(ConnectionError):
                if fetch(f"http://{address}/-/ready")[0] == 200:
                    path = f"api/v1/query?{urlencode({'query': expression})}"
                    found = fetch_json(f"http://{address}/", path)["data"]["result"]
                    return {each["metric"][label]: float(each["value"][1]) for each in found}
            return {}

        yield query


def test_it_scrapes_several_jvms_and_the_alert_fires_for_the_one_that_drifts(compositor, tmp_path):
    (tmp_path / "token").write_text(TOKEN)
    folders = {"web1": "fleet", "web2": "fleet", "web3": "alone"}
    scenes = dict.fromkeys(folders, USUAL)
    with ExitStack() as stack:
        services, urls = {}, []
        for name, folder in folders.items():
            (tmp_path / folder).mkdir(exist_ok=True)
            file = tmp_path / folder / f"{name}.jxp"
            agent = f"mode=guards,sessionid={name},interval=1s,destfile={file}"
            services[name] = stack.enter_context(compositor.serving(agent))
        for words in (["monitor", "fleet"], ["dashboard", "alone"]):
            command = jextant_command(*words, "--port", "0", "--token-file", "token")
            urls.append(
                stack.enter_context(running(command, cwd=tmp_path)).stdout.readline().strip()
            )
        _, rules = fetch(urls[1], "alerts.yml", Authorization=f"Bearer {TOKEN}")
        query = stack.enter_context(prometheus(tmp_path, urls, rules))

        def after_work(expression):
            for name, service in services.items():
                service.render(scenes[name])
            return query(expression)

        ratio, healthy = "sessionid:jextant_guard_hit_ratio:rate10m", dict.fromkeys(folders, 1)
        eventually(lambda: after_work(ratio) == healthy)
        assert query("ALERTS") == {}

        scenes["web2"] = WITH_PLUGIN
        firing = 'ALERTS{alertname="JextantGuardsMiss", alertstate="firing"}'
        assert eventually(lambda: after_work(firing)) == {"web2": 1}
        assert list(query('jextant_class_misses_total{standing="outside"}', "class")) == [
            "late.Overlay"
        ]
