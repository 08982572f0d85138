package dev.tandem.logs.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.files.UserError;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.DateParser;
import dev.tandem.logs.sheet.DurationParser;
import dev.tandem.logs.sheet.NumberParser;
import dev.tandem.logs.sheet.Sheet;
import dev.tandem.logs.sheet.Source;
import dev.tandem.mutation.Mutator;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowFilterTest {
  private static final Sheet SHEET =
      Sheet.find(Source.of("t.csv", "a\n0\n90\n0:02:00\n2026-03-16\nword"), List.of("a"));

  @Test
  void minusZeroIsZero() {
    assertThat(kept("a>-0")).containsExactly("90", "0:02:00");
    assertThat(kept("a<=-0")).containsExactly("0");
  }

  @ParameterizedTest
  @ValueSource(strings = {" =1", "a=>5", "a=<5"})
  void refusesASlipThatWouldMatchNothing(String written) {
    assertThatThrownBy(() -> RowFilter.parse(written)).isInstanceOf(UserError.class);
  }

  @Test
  void aLabelThatBeginsWithASignCanStillBeMatched() {
    assertThat(RowFilter.parse("a==>5").value()).isEqualTo(">5");
    assertThat(RowFilter.parse("a=<none>").value()).isEqualTo("<none>");
  }

  @Test
  void refusesAThresholdThatIsInfinite() {
    assertThatThrownBy(() -> RowFilter.parse("a<" + "9".repeat(400))).isInstanceOf(UserError.class);
  }

  @Test
  void anyTextIsRefusedOrIsAFilterThatPrintsAsItself() {
    Mutator.check(
        List.of("a=word|90", "a!=", "a > 1.5", "a<=1m30s", "a>=2026-03-16", "a==0"),
        text -> {
          RowFilter filter;
          try {
            filter = RowFilter.parse(text);
          } catch (UserError e) {
            assertThat(e).hasMessageContaining(text);
            return;
          }
          assertThat(filter.heading()).isNotBlank();
          assertThat(kept(filter.toString())).isEqualTo(kept(text));
          assertThat(RowFilter.parse(filter.toString())).isEqualTo(filter);
        });
  }

  private static List<String> kept(String filter) {
    Column column = SHEET.require("a");
    NumberParser numbers = new NumberParser(SHEET, List.of(column), Optional.empty());
    return SHEET.sample(9).stream()
        .filter(
            RowFilter.parse(filter)
                .on(
                    row -> row.get(column),
                    new DurationParser(numbers, DurationParser.Unit.SECONDS),
                    new DateParser(SHEET, List.of(column), Optional.empty(), Optional.empty())))
        .map(row -> row.get(column))
        .toList();
  }
}
