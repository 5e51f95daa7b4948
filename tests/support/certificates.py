"""A private certificate authority, made as plainly as a factory makes one."""

import ssl
import subprocess

_NEW_KEY = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes"


class Authority:
    """`file` is its own certificate, with no key usage. `server_context` has one for `localhost`."""

    def __init__(self, folder):
        (folder / "names").write_text("subjectAltName=DNS:localhost")
        for command in (
            f"req -x509 {_NEW_KEY} -subj /CN=factory -keyout ca.key -out ca.pem",
            f"req {_NEW_KEY} -subj /CN=localhost -keyout key -out request",
            "x509 -req -in request -CA ca.pem -CAkey ca.key -set_serial 1 -extfile names -out certificate",
        ):
            subprocess.run(["openssl", *command.split()], cwd=folder, check=True, capture_output=True)
        self.file = folder / "ca.pem"
        self.server_context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        self.server_context.load_cert_chain(folder / "certificate", folder / "key")
