package jextant.agent.control;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import py4j.Protocol;
import py4j.Py4JException;
import py4j.commands.AuthCommand;
import py4j.commands.CallCommand;

/** One Py4J client. It may give the token and then call the controls; anything else ends it. */
final class Connection {
  private static final int TOKEN_WAIT_MILLIS = 5000;
  private static final int MOST_BYTES_A_COMMAND = 512;

  private final Socket socket;
  private final AuthCommand authentication;
  private int allowance = MOST_BYTES_A_COMMAND;

  Connection(Socket socket, String token) {
    this.socket = socket;
    this.authentication = new AuthCommand(token);
  }

  void serve() {
    try {
      BufferedReader reader =
          new BufferedReader(new InputStreamReader(new Rationed(), StandardCharsets.UTF_8));
      BufferedWriter writer =
          new BufferedWriter(
              new OutputStreamWriter(socket.getOutputStream(), StandardCharsets.UTF_8));
      socket.setSoTimeout(TOKEN_WAIT_MILLIS);
      authentication.execute(reader.readLine(), reader, writer);
      socket.setSoTimeout(0);
      serveCalls(reader, writer);
    } catch (IOException | Py4JException over) {
      // A client's mistakes do not belong on the program's stderr.
    } finally {
      close();
    }
  }

  boolean isAuthenticated() {
    return authentication.isAuthenticated();
  }

  boolean isClosed() {
    return socket.isClosed();
  }

  /** Takes no further command, but lets an answer that is on its way arrive. */
  void finish() {
    Cleanup.close(socket::shutdownInput);
  }

  void close() {
    Cleanup.close(socket);
  }

  private void serveCalls(BufferedReader reader, BufferedWriter writer) throws IOException {
    CallCommand call = new ControlCall();
    while (true) {
      allowance = MOST_BYTES_A_COMMAND;
      String command = reader.readLine();
      if (!call.getCommandName().equals(command)) {
        if (command != null) {
          writer.write(Protocol.getOutputErrorCommand(ControlCall.REFUSAL));
          writer.flush();
        }
        return;
      }
      call.execute(command, reader, writer);
    }
  }

  /** Py4J reads whole lines, and an endless one would fill the program's heap. */
  private final class Rationed extends InputStream {
    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      if (allowance <= 0) {
        throw new IOException("the command is too long");
      }
      int count = socket.getInputStream().read(buffer, offset, Math.min(length, allowance));
      allowance -= Math.max(count, 0);
      return count;
    }
  }
}
