"""What stands around Ratedesk in production, on loopback: nginx, PgBouncer, MinIO, TLS."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.support.processes.servers import free_port, is_listening, wait_for

_PATH = os.pathsep.join([os.environ["PATH"], "/usr/sbin"])


def missing(*programs):
    absent = [program for program in programs if not shutil.which(program, path=_PATH)]
    return f"not installed: {', '.join(absent)}" if absent else ""


@contextmanager
def _running(program, *arguments, port, **options):
    command = [shutil.which(program, path=_PATH), *arguments]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, **quiet, **options) as process:
        try:
            wait_for(lambda: process.poll() is not None or is_listening(port), program)
            assert process.poll() is None, f"{program} did not start"
            yield
        finally:
            process.kill()


def certificate(folder, name):
    """Self-signed, for an address or a host name. Gives its path and its key's."""
    paths = folder / f"{name}.crt", folder / f"{name}.key"
    kind = "IP" if name[0].isdigit() else "DNS"
    request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2"
    subject = ("-subj", f"/CN={name}", "-addext", f"subjectAltName={kind}:{name}")
    files = ("-out", paths[0], "-keyout", paths[1])
    subprocess.run([*request.split(), *subject, *files], check=True, capture_output=True)
    return paths


@contextmanager
def nginx(upstream_port, port=None):
    """It speaks HTTP/1.0 to the upstream, as by default, and adds the client's port."""
    port = port or free_port()
    with tempfile.TemporaryDirectory() as folder:
        spools = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        Path(folder, "nginx.conf").write_text(f"""
            daemon off; master_process off; pid pid; events {{}}
            http {{
              access_log off; client_max_body_size 0;
              {" ".join(f"{spool}_temp_path {spool};" for spool in spools)}
              server {{
                listen 127.0.0.1:{port};
                location / {{
                  proxy_pass http://127.0.0.1:{upstream_port};
                  proxy_http_version 1.0;
                  proxy_set_header Host $http_host;
                  proxy_set_header X-Forwarded-For $remote_addr:$remote_port;
                }}
              }}
            }}""")
        with _running("nginx", "-p", folder, "-c", "nginx.conf", "-e", "stderr", port=port):
            yield f"http://127.0.0.1:{port}"


@contextmanager
def pgbouncer(postgres):
    """Pools by transaction, which is the stricter mode. Gives its port."""
    port, user = free_port(), "postgres" if os.geteuid() == 0 else None
    settings = postgres.folder / "pgbouncer.ini"
    settings.write_text(
        f"[databases]\n* = host=127.0.0.1 port={postgres.port} user=ratedesk\n[pgbouncer]\n"
        f"listen_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
        "auth_type = any\npool_mode = transaction\n"
    )
    with _running("pgbouncer", settings, port=port, user=user):
        yield port


@contextmanager
def minio(folder):
    """Gives the settings of an empty bucket. Its keys are dummies."""
    port, key = free_port(), "only-for-tests"
    (folder / "filings").mkdir(parents=True)
    environment = {
        "PATH": _PATH,
        "HOME": str(folder.parent),
        **dict.fromkeys(("MINIO_ROOT_USER", "MINIO_ROOT_PASSWORD"), key),
        **dict.fromkeys(("MINIO_UPDATE", "MINIO_BROWSER"), "off"),
    }
    arguments = ("server", "--quiet", "--address", f"127.0.0.1:{port}", folder)
    with _running("minio", *arguments, port=port, env=environment):
        yield {
            "S3_BUCKET": "filings",
            "S3_ENDPOINT_URL": f"http://127.0.0.1:{port}",
            "S3_ACCESS_KEY_ID": key,
            "S3_SECRET_ACCESS_KEY": key,
            "AWS_EC2_METADATA_DISABLED": "true",
            "AWS_CONFIG_FILE": os.devnull,
            "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
            "no_proxy": "127.0.0.1",
        }
