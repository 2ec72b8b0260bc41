"""A local server that offers a folder of wheels to pip, as a mirror or as a proxy. It forwards nothing."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


@contextmanager
def serving(folder):
    """Gives its address, and the list of all that it is asked for."""
    wheels, fetched = {wheel.name: wheel for wheel in folder.glob("*.whl")}, []
    # pip picks the package's own files from any list.
    index = "<!DOCTYPE html>" + "".join(f'<a href="/{name}">{name}</a>' for name in wheels)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            fetched.append(self.path)
            wheel = wheels.get(self.path.rpartition("/")[2])
            content = wheel.read_bytes() if wheel else index.encode()
            self.send_response(200)
            self.send_header("Content-Type", "application/zip" if wheel else "text/html")
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content)

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", fetched
        finally:
            server.shutdown()
