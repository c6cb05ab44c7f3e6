"""`client.py PORT_FILE ROUNDS PATH...` prints the answers of a server on loopback.

It fails until the server has written its port. It then removes the file, so that no later run
takes the port of a server that has stopped.
"""

import sys
from http.client import HTTPConnection
from pathlib import Path

if __name__ == "__main__":
    file, rounds, *paths = sys.argv[1:]
    connection = HTTPConnection("127.0.0.1", int(Path(file).read_text()), timeout=120)
    Path(file).unlink()
    for path in paths * int(rounds):
        connection.request("GET", path)
        response = connection.getresponse()
        print(response.status, response.read().decode())
