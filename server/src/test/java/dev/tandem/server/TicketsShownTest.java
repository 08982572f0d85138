package dev.tandem.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.store.Store;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the commands, the page and the metrics say of tickets' text and of second attempts. */
class TicketsShownTest {
  private static final String TWO_BOTS =
      "desk create d --policy always-bot --bot small=0.1 --bot large=0.5";

  @AutoClose private final TestServer server = Browser.serve(Store.inMemory(), TestServer.LOOPBACK);
  private final Browser browser = Browser.at(server);
  private final Shell shell = new Shell(server.server);

  @Test
  void aDeskThatUsesNeitherShowsNothingOfThem() {
    shell.out(TWO_BOTS);
    shell.out("decide d --task T1 --type billing");

    assertThat(shell.out("observe d bot-failed T1")).isEqualToIgnoringNewLines("Recorded.");
    assertThat(shell.out("desk show d") + browser.read("/"))
        .doesNotContain("tickets say", "after small", "After", "then");
    assertThat(browser.scrape().keySet().toString())
        .doesNotContain("next_attempts", "predictions", "text_model");
  }

  @Test
  void secondAttemptsAreKeptApartFromFirstOnes() {
    shell.out(TWO_BOTS + " --max-bot-attempts 2");
    for (int i = 1; i <= 4; i++) {
      shell.out("decide d --type billing --task T" + i);
      assertThat(shell.out("observe d bot-failed T" + i)).contains("goes on to bot 'large'");
      shell.out(
          "observe d %s T%d --bot large".formatted(i == 4 ? "bot-resolved" : "bot-failed", i));
    }
    assertThat(browser.read("/")).contains("large not tried first yet");
    shell.out("decide d --type billing --task T5");
    shell.out("observe d bot-resolved T5 --bot large");

    assertThat(shell.out("desk show d"))
        .containsPattern("billing +large +1 +1 +100% .* 2.5\n")
        .containsPattern("billing +large after small +4 +1 +25% ");
    assertThat(shell.out("desk decisions d")).contains("bot 'small', then bot 'large'");
    assertThat(shell.out("desk decisions d --task T4")).containsPattern("Attempt 2 +bot 'large'");
    assertThat(browser.read("/"))
        .contains(
            "Sent to a bot 100% of 5 tasks",
            "0.50 an attempt After small failed, it resolved 25% of 4 attempts.",
            "large 100% 21% to 100%, from 1 attempt After small failed",
            "T4 billing small then large");
    assertThat(browser.scrape())
        .containsEntry("tandem_desk_next_attempts{bot='large',desk='d'}", 4.0)
        .containsEntry("tandem_desk_next_attempts_resolved{bot='large',desk='d'}", 1.0)
        .containsEntry("tandem_desk_next_attempts{bot='small',desk='d'}", 0.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {"true | helping", "false | not helping, so the type's rate is used"})
  void saysWhetherTheWordsHelp(boolean telling, String verdict) {
    shell.out(TWO_BOTS);
    Random random = new Random(1);
    StringBuilder calls = new StringBuilder();
    for (int i = 0; i < 400; i++) {
      boolean easy = random.nextBoolean();
      calls.append(
          """
          calls {decide {desk: 'd' task {id: 't%1$d' type: 'billing' text: '%2$s'}}}
          calls {observe {desk: 'd' events {bot_outcome {task_id: 't%1$d' resolved: %3$b}}}}
          """
              .formatted(
                  i, easy ? "my password" : "a refund", telling ? easy : random.nextBoolean()));
    }
    server.exchange(calls.toString());

    assertThat(shell.out("desk show d"))
        .containsPattern("small .*%  " + verdict + "\n")
        .containsPattern("large +0 .* too early to tell\n");
    assertThat(browser.read("/").replace("&#39;", "'"))
        .contains(
            "0.10 an attempt What tickets say: " + verdict + " (",
            "0.50 an attempt What tickets say: too early to tell (judged on 0 recent attempts).");
    assertThat(browser.scrape())
        .containsEntry("tandem_desk_text_model_up{desk='d'}", 1.0)
        .containsEntry(
            "tandem_desk_predictions_helping{bot='small',desk='d'}", telling ? 1.0 : 0.0);
  }

  @Test
  void decideSendsTextAndAttributes() {
    shell.out(TWO_BOTS);
    shell.out("desk create e");
    shell.out("decide d --task T1 --type billing --text", "-hello, I paid twice");
    shell.out("decide e --task T1 --type billing --attribute tier=a=b --attribute note=");

    assertThat(server.snapshot("d").hasPredictions()).isTrue();
    assertThat(server.snapshot("e").hasPredictions()).isTrue();
    assertThat(shell.err("decide d --task T2 --type billing --attribute tier=" + "x".repeat(201)))
        .contains("task.attributes")
        .doesNotContain("xxx");
    assertThat(shell.out("policies")).containsPattern("Text model .*\nwords ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          decide d --agent a --text secret                                     | need --task
          decide d --task T --type t --text my secret                          | put quotes around
          decide d --task T --type t --attribute a=my -secret                  | put quotes around
          decide d --task T --type t --text secret --trget x                   | did you mean --target?
          decide d --task T --type --text=secret                               | for option '--type'
          decide d --task T --type t --text secret --text secret               | only once
          decide d --task T --type t --attribute secret                        | must be NAME=VALUE
          decide d --task T --type t --attribute =secret                       | must be NAME=VALUE
          decide d --task T --type t --attribute a=secret --attribute a=secret | same name twice
          observe d queued T --type t --text=secret                            | unknown option '--text'
          """)
  void aMistakeOnTheCommandLineQuotesNeither(String line, String problem) {
    Shell.Result result = shell.run(line);

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains(problem).doesNotContain("secret");
  }
}
