package dev.tandem.cli.operator;

import dev.tandem.api.Name;
import dev.tandem.files.UserError;
import dev.tandem.v1.TaskType;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One entry of a type's {@code expected_success}, written {@code fin:60%} or {@code fin:0.6}. */
record Guess(String bot, double share) {
  private static final Pattern FORM = Pattern.compile("(.+): *(\\d*\\.?\\d+) *(%?) *");

  static Guess parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw new UserError("'" + text + "' is not a bot and a share, such as fin:60%");
    }
    BigDecimal share =
        new BigDecimal(parts.group(2)).movePointLeft(parts.group(3).isEmpty() ? 0 : 2);
    return new Guess(parts.group(1), share.doubleValue());
  }

  /** Removes the guess about a bot, however its name was spelled there. */
  static void remove(TaskType.Builder type, String bot) {
    List.copyOf(type.getExpectedSuccessMap().keySet()).stream()
        .filter(key -> Name.of(key).equals(Name.of(bot)))
        .forEach(type::removeExpectedSuccess);
  }

  void putIn(TaskType.Builder type) {
    remove(type, bot);
    type.putExpectedSuccess(bot, share);
  }
}
