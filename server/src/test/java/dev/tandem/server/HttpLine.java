package dev.tandem.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One connection to the HTTP port, on which a test writes and reads at its own pace. */
final class HttpLine implements AutoCloseable {
  static final String JSON = "content-type: application/json";
  private static final Pattern LENGTH = Pattern.compile("content-length: (\\d+)");

  private final Socket socket;
  private final InputStream in;

  HttpLine(Browser browser) {
    try {
      socket = browser.connect();
      in = new BufferedInputStream(socket.getInputStream());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The head of a call to a method such as {@code PolicyService/Decide}. */
  static String head(String method, String... headers) {
    return "POST /tandem.v1.%s HTTP/1.1\r\n%s\r\n"
        .formatted(
            method,
            Arrays.stream(headers).map(line -> line + "\r\n").collect(Collectors.joining()));
  }

  /** A whole call, whose JSON is written with single quotes. */
  static String request(String method, String json, String... headers) {
    String[] all = Arrays.copyOf(headers, headers.length + 2);
    all[headers.length] = JSON;
    all[headers.length + 1] = "content-length: " + json.getBytes(UTF_8).length;
    return head(method, all) + json.replace('\'', '"');
  }

  Browser.Reply call(String method, String json, String... headers) {
    return write(request(method, json, headers)).read();
  }

  HttpLine write(String text) {
    return write(text.getBytes(UTF_8));
  }

  HttpLine write(byte[] bytes) {
    try {
      socket.getOutputStream().write(bytes);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Closes the connection for sending only. */
  HttpLine finish() throws IOException {
    socket.shutdownOutput();
    return this;
  }

  /** Breaks the connection, so that the server knows for certain that the client has gone. */
  void reset() throws IOException {
    socket.setSoLinger(true, 0);
    socket.close();
  }

  Browser.Reply read() {
    try {
      String head = readHead();
      Matcher length = LENGTH.matcher(head);
      byte[] body = in.readNBytes(length.find() ? Integer.parseInt(length.group(1)) : 0);
      return new Browser.Reply(
          Integer.parseInt(head.substring(9, 12)), head, new String(body, UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String readHead() throws IOException {
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n") < 0) {
      int next = in.read();
      if (next < 0) {
        throw new EOFException("closed after: " + head);
      }
      head.append((char) next);
    }
    return head.toString();
  }

  /** Waits for the server's next move, and tells whether it was to close. */
  boolean isClosedByServer() throws IOException {
    return in.read() < 0;
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
