package dev.tandem.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.server.serve.ConfigFile;
import dev.tandem.server.serve.ServeCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class ConfigFileTest {
  @TempDir Path folder;

  @Test
  void everyOptionHasAKeyThatIsInTheManual() throws IOException {
    String manual = Files.readString(Path.of("../docs/operate/configuration.md"));
    Map<Class<?>, String> samples =
        Map.of(boolean.class, "true", Duration.class, "7s", double.class, "0.7");
    for (OptionSpec option : new CommandLine(new ServeCommand()).getCommandSpec().options()) {
      String flag = option.longestName();
      if (!option.hidden() && !flag.matches("--(config|check)")) {
        String key = flag.substring(2).replace('-', '_');

        Object value = valueOf(flag, load(key + ": " + samples.getOrDefault(option.type(), "7")));

        assertThat(value).as(key).asString().containsAnyOf("7", "true");
        assertThat(manual).contains("`" + key + "`");
      }
    }
  }

  @Test
  void flagsWinAndPathsStartFromTheFile() throws IOException {
    CommandSpec serve =
        load("{port: 1, http_port: 2, plugins: jars, tokens: ~/t}", "--port", "50051");

    assertThat(valueOf("--port", serve)).isEqualTo(50051);
    assertThat(valueOf("--http-port", serve)).isEqualTo(2);
    assertThat(valueOf("--plugins", serve)).isEqualTo(folder.resolve("jars"));
    assertThat(valueOf("--tokens", serve)).isEqualTo(Path.of(System.getProperty("user.home"), "t"));
  }

  @Test
  void aDataFlagKeepsTheServerOffTheFilesDatabase() throws IOException {
    assertThat(valueOf("--store", load("store: jdbc:postgresql:live", "--data", "trial"))).isNull();
  }

  /** In each file, a slash stands for a new line. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          port: 1/prot: 2                                          | 2: prot is not a known key
          drain: 1s/port: 70000                                    | 2: port must be from 0 to 65535
          port: 1/store: mysql                                     | 2: store is refused
          port: 1/host: 0.0.0.0                                    | 2: host is refused
          port: 1/tokens: absent.yaml                              | 2: tokens is refused: cannot read
          port: 1/plugins: absent                                  | 2: plugins is refused
          port: 1/tls_key: key.pem                                 | 2: tls_key is refused: TLS needs both
          desks:/- name: a/  budget:/    limit: 1/    renews:      | 5: desks.budget.renews has no value
          desks:/- name: a/  budget: {limit: 1, renews}            | 3: desks.budget.renews has no value
          desks:/- name: a/  budget: {limit: 1, renews: ""}        | 3: desks.budget.renews
          desks:/- name: a/  budget: {limit: 1, period: }          | 3: desks.budget.period has no value
          desks:/- name: a/- policy: never-bot                     | 3: desks needs a value for name
          desks:/- name: a/- name: A                               | 3: desks.name is refused: 'A' is given twice
          desks:/- name: a/  types:/  - x/  - X                    | 5: desks.types 'X' is given twice
          desks:/- name: a/  bots:/  - name: b                     | 4: desks.bots needs a value for cost
          desks:/- name: a/  bots:/  - name: b/    cost: 1e13      | 5: desks.bots.cost must be a number from 0 to 1e12
          desks:/- name: a/  budget:/    limit: 1/    period: 0s   | 5: desks.budget.period must be more than zero
          desks:/- name: a/  budget:/    limit: 1/    renews: yearly | 5: desks.budget.renews is not valid: 'yearly' is not one of [daily, weekly, monthly]
          desks:/- name: a/  service_level:/    within: 20s/    share: 80 | 5: desks.service_level.share must be above 0 and below 1
          desks:/- name: a/  calendar:/    open:/    - mon 9:00-17:00/    - tue 9:00-17:00/    - wen 9:00-17:00 | 7: desks.calendar.open 'wen' is not one of
          desks:/- name: a/  calendar:/    holidays:/    - 2027-12-25/    - 25.12.2027 | 6: desks.calendar.holidays must be a date
          desks:/- name: a/  types:/  - name: t/    expected_success:/      bot: 50%/      gpt-4.1: 60% | 7: desks.types.expected_success.gpt-4.1 is not one of the desk's bots
          desks:/- name: a/  bots:/  - {name: b, failure_penalty: 1} | 4: desks.bots needs a value for cost
          desks:/- name: a/  shadow_policy: nope                   | 3: desks.shadow_policy is refused: unknown policy 'nope'
          desks:/- name: a/  policy: overflow:x=1                  | 3: desks.policy is refused: overflow: unknown parameter 'x'
          desks:/- name: a/  policy:/    name: ucb-dpp/    parameters:/      v: 1/      delta: 2 | 7: desks.policy.parameters.delta
          """)
  void aMistakeIsReportedByLineAndKey(String yaml, String problem) throws IOException {
    Shell.Result result = Shell.tandem("serve --check --config", write(yaml.replace('/', '\n')));

    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.err()).hasLineCount(1).contains("tandem.yaml:" + problem);
  }

  @Test
  void aNameInAGuessedCodePageIsRefusedButACommentIsNot() throws IOException {
    Path file = folder.resolve("tandem.yaml");
    Files.writeString(file, "# Café\ndesks: [{name: a}]", ISO_8859_1);
    assertThat(Shell.tandem("serve --check --config", file).exitCode()).isZero();

    Files.writeString(file, "# Café\ndesks: [{name: café}]", ISO_8859_1);
    assertThat(Shell.tandem("serve --check --config", file).err()).contains(":2:", "UTF-8");
  }

  @Test
  void aBadFileLeavesTheStoreUnopened() throws IOException {
    Path file = write("{port: 0, data: data, desks: [{name: a}, {name: b, policy: nope}]}");

    assertThat(Shell.tandem("serve --config", file).exitCode()).isEqualTo(1);
    assertThat(folder.resolve("data")).doesNotExist();
  }

  private CommandSpec load(String yaml, String... flags) throws IOException {
    CommandLine serve = new CommandLine(new ServeCommand());
    serve.parseArgs(flags);
    ConfigFile.load(write(yaml), serve);
    return serve.getCommandSpec();
  }

  private static Object valueOf(String flag, CommandSpec serve) {
    return serve.findOption(flag).getValue();
  }

  private Path write(String yaml) throws IOException {
    return Files.writeString(folder.resolve("tandem.yaml"), yaml);
  }
}
