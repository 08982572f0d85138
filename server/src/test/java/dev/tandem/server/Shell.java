package dev.tandem.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.tandem.cli.Main;
import dev.tandem.cli.operator.DecideCommand;
import dev.tandem.cli.operator.DeskCommand;
import dev.tandem.cli.operator.ObserveCommand;
import dev.tandem.cli.operator.PluginsCommand;
import dev.tandem.cli.operator.PoliciesCommand;
import dev.tandem.server.serve.ServeCommand;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Stream;

/** Runs the operator's commands in this process, against one server. */
record Shell(TandemServer server) {
  private static final List<Class<?>> COMMANDS =
      List.of(
          ServeCommand.class,
          DeskCommand.class,
          DecideCommand.class,
          ObserveCommand.class,
          PoliciesCommand.class,
          PluginsCommand.class);

  record Result(int exitCode, String out, String err) {}

  /** Runs the words of a line, and then any that must not be split. */
  static Result tandem(String line, Object... more) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words =
        Stream.concat(Stream.of(line.split(" ", -1)), Stream.of(more).map(Object::toString))
            .toArray(String[]::new);
    int exitCode =
        Main.offering(COMMANDS, words)
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(words);
    return new Result(exitCode, out.toString(), err.toString());
  }

  Result run(String line, Object... more) {
    return tandem(
        line, Stream.concat(Stream.of(more), Stream.of("--target", server.address())).toArray());
  }

  /** The output of a command that must succeed. */
  String out(String line, Object... more) {
    Result result = run(line, more);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result.out();
  }

  /** The one line of a command that must fail. */
  String err(String line, Object... more) {
    Result result = run(line, more);
    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.err()).hasLineCount(1);
    return result.err();
  }

  JsonObject json(String line) {
    return JsonParser.parseString(out(line, "--json")).getAsJsonObject();
  }

  JsonObject settings(String desk) {
    JsonObject settings = json("desk show " + desk).getAsJsonObject("desk");
    settings.addProperty("etag", "any");
    return settings;
  }
}
