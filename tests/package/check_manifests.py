"""Checks what a schema cannot: that the deployment files agree with the server and each other.

Usage: check_manifests.py SOURCE_DIRECTORY SERVER
"""

import json
import pathlib
import re
import subprocess
import sys
import unittest

import yaml

ROOT, SERVER = pathlib.Path(sys.argv[1]), sys.argv[2]
DEPLOY = ROOT / "deploy"
DEFAULT_GRACE_SECONDS = 60


def load(name):
    return yaml.safe_load((DEPLOY / name).read_text())


def flag(arguments, name):
    return next(argument.split("=", 1)[1] for argument in arguments if argument.startswith(name))


class ManifestTest(unittest.TestCase):
    def setUp(self):
        self.services = load("compose.yaml")["services"]
        documents = map(load, load("kustomization.yaml")["resources"])
        self.objects = {document["kind"]: document for document in documents}
        self.pod = self.objects["Deployment"]["spec"]["template"]
        self.container = self.pod["spec"]["containers"][0]

    def test_the_server_accepts_every_command_line(self):
        image = json.loads(re.search(r"^CMD (.*)", (ROOT / "Dockerfile").read_text(), re.M)[1])
        for arguments in image, self.services["listdec-1"]["command"], self.container["args"]:
            local = [
                argument.replace("/etc/listdec", str(DEPLOY)).replace("0.0.0.0", "127.0.0.1")
                for argument in arguments
            ]
            subprocess.run([SERVER, *local, "--check-config"], check=True, timeout=60)

    def test_nginx_names_the_replicas_of_compose(self):
        config = "".join(path.read_text() for path in DEPLOY.glob("nginx*.conf"))
        upstreams = re.findall(r"^ *server ([\w-]+):(\d+)", config, re.M)
        replicas = [
            (name, flag(service["command"], listen).split(":")[1])
            for name, service in self.services.items()
            for listen in ("--listen", "--http-listen")
            if name != "nginx"
        ]
        self.assertCountEqual(upstreams, replicas)

    def test_no_supervisor_kills_a_server_within_its_grace_period(self):
        compose = self.services["listdec-1"]["stop_grace_period"]
        self.assertGreater(int(compose.removesuffix("s")), DEFAULT_GRACE_SECONDS)
        systemd = re.search(r"TimeoutStopSec=(\d+)", (DEPLOY / "listdec.service").read_text())[1]
        self.assertGreater(int(systemd), DEFAULT_GRACE_SECONDS)
        pause = int(self.container["lifecycle"]["preStop"]["exec"]["command"][1])
        grace = int(flag(self.container["args"], "--grace-seconds"))
        self.assertGreater(self.pod["spec"]["terminationGracePeriodSeconds"], pause + grace)

    def test_probes_and_service_use_the_port_of_the_server(self):
        port = int(flag(self.container["args"], "--listen").split(":")[1])
        for probe in "startupProbe", "readinessProbe", "livenessProbe":
            self.assertEqual(self.container[probe]["grpc"]["port"], port)
        self.assertEqual(self.objects["Service"]["spec"]["ports"][0]["port"], port)

    def test_every_object_selects_the_pods(self):
        labels = self.pod["metadata"]["labels"]
        self.assertEqual(self.objects["Service"]["spec"]["selector"], labels)
        for kind in "Deployment", "PodDisruptionBudget":
            self.assertEqual(self.objects[kind]["spec"]["selector"]["matchLabels"], labels)
        target = self.objects["HorizontalPodAutoscaler"]["spec"]["scaleTargetRef"]
        self.assertEqual(target["name"], self.objects["Deployment"]["metadata"]["name"])


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
