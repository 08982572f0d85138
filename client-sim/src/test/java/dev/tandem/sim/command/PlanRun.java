package dev.tandem.sim.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.collect.Streams;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.tandem.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;

/** What {@code tandem plan} said, when run in this process. */
record PlanRun(int exitCode, String out, String err) {
  private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");

  static PlanRun of(String words, Object... more) {
    Stream<String> typed =
        WORD.matcher(words).results().map(word -> word.group(word.group(1) != null ? 1 : 2));
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exitCode =
        Main.offering(List.of(PlanCommand.class))
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err))
            .execute(
                Streams.concat(Stream.of("plan"), typed, Stream.of(more).map(Object::toString))
                    .toArray(String[]::new));
    return new PlanRun(exitCode, out.toString(), err.toString());
  }

  /**
   * Runs the command that this refusal suggests, with a time and opening hours if it asks for them.
   */
  PlanRun followed() {
    assertThat(exitCode).as(out).isEqualTo(1);
    assertThat(err).hasLineCount(1).contains(" Try: tandem plan ");
    return of(
        err.replaceFirst(".* Try: tandem plan ", "")
            .replace(" TIME", " 10m")
            .replace(" HOURS", " 'mon-fri 09:00-17:00'"));
  }

  JsonObject json() {
    assertThat(exitCode).as(err).isZero();
    return JsonParser.parseString(out).getAsJsonObject();
  }

  /** A value of the JSON, by a path such as {@code log.load}. */
  JsonElement get(String path) {
    JsonElement value = json();
    for (String name : Splitter.on('.').split(path)) {
      value = value.getAsJsonObject().get(name);
    }
    return value;
  }

  double number(String path) {
    return get(path).getAsDouble();
  }

  void assertRead(int calls, double meanHandle) {
    assertThat(number("tasks")).isEqualTo(calls);
    assertThat(number("mean_handle_seconds")).isCloseTo(meanHandle, Offset.offset(1e-6));
  }
}
