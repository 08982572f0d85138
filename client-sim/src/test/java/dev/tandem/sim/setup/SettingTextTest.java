package dev.tandem.sim.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.contract.DeskSettings;
import dev.tandem.contract.OpenClock;
import dev.tandem.contract.Refusal;
import dev.tandem.contract.text.PolicySpec;
import dev.tandem.contract.text.ServiceLevelText;
import dev.tandem.files.DurationText;
import dev.tandem.files.UserError;
import dev.tandem.mutation.Mutator;
import dev.tandem.v1.Calendar;
import dev.tandem.v1.Desk;
import dev.tandem.v1.PolicyChoice;
import dev.tandem.v1.ServiceLevel;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Whatever is typed for a setting gives a sound value or an error that is meant for the user. */
class SettingTextTest {
  @Test
  void durations() {
    check(
        List.of("90", "500ms", "1.5m", "1h 30min", "7d"),
        DurationText::parse,
        (Duration read) -> {
          assertThat(read.isNegative()).isFalse();
          assertThat(DurationText.parse("%d.%09ds".formatted(read.getSeconds(), read.getNano())))
              .isEqualTo(read);
        });
  }

  @Test
  void policies() {
    check(
        List.of("never-bot", "ucb-dpp:v=50,delta=0.01", "a : b = c:d ,"),
        PolicySpec::parse,
        (PolicyChoice read) ->
            assertThat(PolicySpec.parse(PolicySpec.format(read))).isEqualTo(read));
  }

  @Test
  void sweeps() {
    check(
        List.of("a:share=0..1:0.25", "a:v=5|20|80,w=1", "a:v=-1.5..2", "a:target_wait=30s|2m"),
        PolicyVariant::expand,
        (List<PolicyVariant> read) -> assertThat(read).hasSizeBetween(1, 200));
  }

  @Test
  void serviceLevels() {
    check(
        List.of("80%/20s", "0.8/20s", "80/20", "99,5 % within 1m30s"),
        ServiceLevelText::parse,
        (ServiceLevel read) -> {
          assertThat(read.getShare()).isStrictlyBetween(0.0, 1.0);
          assertThat(read.getWithin().getSeconds() + read.getWithin().getNanos()).isPositive();
        });
  }

  @Test
  void openingHours() {
    long week = Duration.ofDays(7).toNanos();
    check(
        List.of("mon-fri 09:00-17:00", "Sat, Sun 22:00 – 6:30", "fri-mon 00:00-24:00"),
        SettingTextTest::clock,
        (OpenClock clock) -> assertThat(clock.between(week, 2 * week)).isBetween(1L, week));
  }

  @Test
  void aListIsHeldToTheSameLengthAsARange() {
    assertThatThrownBy(() -> PolicyVariant.expand("a:v=" + "1|".repeat(200) + "1"))
        .hasMessageContaining("up to 200 values");
  }

  /** A pattern that went back over the run for every place in it would never finish these. */
  @Test
  void aLongRunOfDigitsOrSpacesIsRefused() {
    String spaces = " ".repeat(1_000_000);

    assertThatThrownBy(() -> ServiceLevelText.parse("8".repeat(1_000_000)))
        .isInstanceOf(UserError.class);
    assertThatThrownBy(() -> ServiceLevelText.parse("80" + spaces + "x"))
        .isInstanceOf(UserError.class);
    assertThatThrownBy(() -> clock("mon" + spaces + "x")).isInstanceOf(Refusal.class);
  }

  private static OpenClock clock(String line) {
    Calendar calendar = Calendar.newBuilder().setTimeZone("UTC").addOpen(line).build();
    return OpenClock.of(
        DeskSettings.check(Desk.newBuilder().setName("d").setCalendar(calendar).build())
            .values()
            .getCalendar());
  }

  private static <T> void check(
      List<String> examples, Function<String, T> parser, Consumer<T> sound) {
    Mutator.check(
        examples,
        text -> {
          T read;
          try {
            read = parser.apply(text);
          } catch (UserError | Refusal e) {
            assertThat(text).as("an example").isNotIn(examples);
            return;
          }
          sound.accept(read);
        });
  }
}
